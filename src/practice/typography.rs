//! Undoes what a word processor does to a calculation: curly quotes, dashes, fractions and special spaces.

use std::borrow::Cow;

use crate::source::Source;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Inside {
    Code,
    /// It has straight quotes, so what is in it was meant.
    String,
    CurlyString,
}

/// What was typed to get `c`.
fn typed_for(c: char) -> Option<&'static str> {
    Some(match c {
        '‘' | '’' | '‚' | '‛' | '′' | '´' => "'",
        '“' | '”' | '„' | '‟' | '″' => "\"",
        '‐'..='―' | '−' => "-",
        '½' => "1/2",
        '¼' => "1/4",
        '¾' => "3/4",
        // Word's own arrows are letters of a symbol font.
        '\u{f0e0}' => "->",
        '\u{f0e8}' | '\u{f0de}' => "=>",
        // A soft hyphen, spaces of no width, marks of direction, an underline, and the end of a DOS file.
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{332}' | '\u{1a}' => "",
        '\u{b}' | '\u{85}' | '\u{2028}' | '\u{2029}' => "\n",
        _ if c.is_whitespace() && !matches!(c, ' ' | '\t' | '\n') => " ",
        _ => return None,
    })
}

/// A name or a string, made the same whether or not it has been through a word processor.
pub fn plain(word: &str) -> Cow<'_, str> {
    if word.is_ascii() {
        return word.into();
    }
    word.chars()
        .map(|c| typed_for(c).map_or(c.into(), String::from))
        .collect::<String>()
        .replace('→', "->")
        .into()
}

pub fn straightened(text: &str) -> String {
    let (mut typed, mut inside) = (String::with_capacity(text.len()), Inside::Code);
    let mut characters = text.chars().peekable();
    while let Some(c) = characters.next() {
        let is_in_name = inside == Inside::Code && typed.ends_with(char::is_alphanumeric);
        match typed_for(c).filter(|_| inside != Inside::String) {
            Some("'") if is_in_name => typed.push(c),
            Some(original) => typed += original,
            None => typed.push(c),
        }
        inside = match (c, inside) {
            ('\\', _) => {
                typed.extend(characters.next_if(|next| *next != '\n'));
                inside
            }
            // A stray quotation mark misleads only to the end of its line.
            _ if typed.ends_with('\n') => Inside::Code,
            ('"', Inside::Code) => Inside::String,
            ('"', _) => Inside::Code,
            (_, Inside::Code) if typed_for(c) == Some("\"") => Inside::CurlyString,
            (_, Inside::CurlyString) if typed_for(c) == Some("\"") => Inside::Code,
            _ => inside,
        };
    }
    typed
}

/// `source` as it was typed, with a name or a title above its `#lang` line made a comment.
pub fn as_typed(source: &Source) -> Source {
    let typed = source.with_text(straightened(source.text()));
    let is_header =
        |line: &&str| ["#lang ", "#reader"].iter().any(|word| line.trim_start().starts_with(word));
    let lines = || typed.text().split_inclusive('\n');
    let title =
        lines().take_while(|line| !is_header(line) && !line.trim_start().starts_with("(define")).count();
    if typed.header().is_some() || !lines().nth(title).as_ref().is_some_and(is_header) {
        return typed;
    }
    let commented = |(index, line)| [if index < title { "; " } else { "" }, line];
    typed.with_text(lines().enumerate().flat_map(commented).collect())
}
