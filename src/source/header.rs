//! The `#lang` line, or the three lines that DrRacket writes in its place.

use std::ops::Range;

use super::Preferences;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Header {
    /// What follows `#lang`, or the stem of DrRacket's reader, such as `htdp-beginner-abbr`.
    pub language: String,
    pub span: Range<u32>,
    /// Module paths, such as `2htdp/image`.
    pub teachpacks: Vec<String>,
    pub preferences: Option<Preferences>,
}

/// After these, the language's name has a second word.
const INDIRECT_LANGUAGES: [&str; 4] = ["planet", "s-exp", "at-exp", "reader"];

impl Header {
    pub(super) fn find(text: &str) -> Option<Header> {
        let header = skip_comments(text);
        let (language, settings, rest) = if let Some(rest) = header.strip_prefix("#reader") {
            let (reader, rest) = first_list(rest)?;
            let (settings, rest) = first_list(rest)?;
            (reader_name(&reader)?, settings, rest)
        } else {
            let after_lang =
                header.strip_prefix("#lang").filter(|rest| rest.starts_with(char::is_whitespace));
            let (language, rest) = language_name(after_lang.or_else(|| header.strip_prefix("#!"))?)?;
            (language, Vec::new(), rest)
        };
        let offset_of = |rest: &str| (text.len() - rest.len()) as u32;
        let (teachpacks, preferences) = (teachpacks(&settings), preferences(&settings));
        Some(Header { language, span: offset_of(header)..offset_of(rest), teachpacks, preferences })
    }
}

/// The length of the `#| ... |#` that starts this text, with those nested in it, unless it never ends.
pub fn block_comment_length(text: &str) -> Option<usize> {
    let (mut depth, mut length) = (1, 2);
    while depth > 0 {
        match text.as_bytes().get(length..length + 2)? {
            b"#|" => (depth, length) = (depth + 1, length + 2),
            b"|#" => (depth, length) = (depth - 1, length + 2),
            _ => length += 1,
        }
    }
    Some(length)
}

fn skip_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        if [";", "#!/", "#! "].iter().any(|opener| text.starts_with(opener)) {
            text = text.trim_start_matches(|c| c != '\n');
        } else if text.starts_with("#|")
            && let Some(length) = block_comment_length(text)
        {
            text = &text[length..];
        } else {
            return text;
        }
    }
}

fn language_name(text: &str) -> Option<(String, &str)> {
    let (name, rest) = word_on_this_line(text)?;
    match word_on_this_line(rest) {
        Some((second, rest)) if INDIRECT_LANGUAGES.contains(&name) => {
            Some((format!("{name} {second}"), rest))
        }
        _ => Some((name.to_owned(), rest)),
    }
}

fn word_on_this_line(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start_matches(|c: char| c.is_whitespace() && c != '\n');
    let length = text.find(|c: char| c.is_whitespace() || c == ';').unwrap_or(text.len());
    (length > 0).then(|| text.split_at(length))
}

/// As much of an S-expression as a header needs.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Token<'a> {
    Open,
    Close,
    Word(&'a str),
    String(&'a str),
}

/// The tokens of the list that starts this text, and the text after it.
fn first_list(mut text: &str) -> Option<(Vec<Token<'_>>, &str)> {
    let (mut tokens, mut depth) = (Vec::new(), 0_usize);
    loop {
        let (token, rest) = first_token(text.trim_start())?;
        match token {
            Token::Open => depth += 1,
            Token::Close => depth = depth.checked_sub(1)?,
            _ if depth == 0 => return None,
            _ => {}
        }
        tokens.push(token);
        text = rest;
        if depth == 0 {
            return Some((tokens, text));
        }
    }
}

fn first_token(text: &str) -> Option<(Token<'_>, &str)> {
    match text.split_at_checked(1) {
        Some(("(", rest)) => Some((Token::Open, rest)),
        Some((")", rest)) => Some((Token::Close, rest)),
        Some(("\"", rest)) => rest.split_once('"').map(|(string, rest)| (Token::String(string), rest)),
        _ => {
            // The module's name is the file's, which may have brackets between bars or after backslashes.
            let (mut in_bars, mut escaped) = (false, false);
            let length = text.find(|c: char| {
                let is_literal = in_bars || escaped;
                in_bars ^= c == '|' && !escaped;
                escaped = c == '\\' && !is_literal;
                !is_literal && (c.is_whitespace() || "()\"".contains(c))
            })?;
            Some((Token::Word(&text[..length]), &text[length..]))
        }
    }
}

fn reader_name(reader: &[Token]) -> Option<String> {
    let [Token::Open, Token::Word("lib"), Token::String(path), folders @ ..] = reader else { return None };
    let stem = without_extension(path.rsplit('/').next()?).strip_suffix("-reader")?;
    // Its levels have names like those of the student languages.
    let is_german = path.starts_with("deinprogramm/") || folders.contains(&Token::String("deinprogramm"));
    Some(if is_german { format!("DeinProgramm {stem}") } else { stem.into() })
}

fn teachpacks(settings: &[Token]) -> Vec<String> {
    let key = [Token::Open, Token::Word("teachpacks"), Token::Open];
    let Some(start) = settings.windows(key.len()).position(|window| window == key) else { return Vec::new() };
    settings[start + key.len()..]
        .split(|token| *token == Token::Close)
        .take_while(|path| !path.is_empty())
        .filter_map(module_path)
        .collect()
}

fn preferences(settings: &[Token]) -> Option<Preferences> {
    let key = [Token::Word("htdp-settings"), Token::Word("#"), Token::Open];
    let start = settings.windows(key.len()).position(|window| window == key)? + key.len();
    let (mut items, mut depth) = (Vec::new(), 0);
    for token in &settings[start..] {
        match token {
            Token::Close if depth == 0 => break,
            Token::Close => depth -= 1,
            // The teachpacks are listed again, as one item.
            Token::Open => {
                items.extend((depth == 0).then_some("()"));
                depth += 1;
            }
            Token::Word(word) | Token::String(word) => items.extend((depth == 0).then_some(*word)),
        }
    }
    Preferences::from_settings(&items)
}

/// `(lib "image.rkt" "teachpack" "2htdp")` is `2htdp/image`.
fn module_path(path: &[Token]) -> Option<String> {
    let mut strings = path.iter().filter_map(|token| match token {
        Token::String(string) => Some(*string),
        _ => None,
    });
    let file = without_extension(strings.next()?);
    let path = strings.chain([file]).collect::<Vec<_>>().join("/");
    Some(path.strip_prefix("teachpack/").unwrap_or(&path).to_owned())
}

fn without_extension(file: &str) -> &str {
    file.rsplit_once('.').map_or(file, |(stem, _)| stem)
}
