//! The tokens of Racket and the student languages.

use std::borrow::Cow;

use super::{Lexer, Prefix, Token, is_blank, prefix};
use crate::number::{Decimals, Number};
use crate::reader::problem::{Mistake, Problem};
use crate::reader::{Datum, ReadStyle, Symbol};
use crate::source::{Span, block_comment_length};

static SYNTAX_QUOTES: [Prefix; 4] = [
    prefix("#'", "syntax", "quoting #'"),
    prefix("#`", "quasisyntax", "quasiquoting #`"),
    prefix("#,@", "unsyntax-splicing", "unquoting #,@"),
    prefix("#,", "unsyntax", "unquoting #,"),
];

/// Literals that are read as a prefix and a datum, and made into values, or refused, later.
pub static LITERAL_PREFIXES: [Prefix; 9] = [
    prefix("#rx", "#%regexp", "regular expressions"),
    prefix("#px", "#%pregexp", "regular expressions"),
    prefix("#hash", "#%hash", "hash table literals"),
    prefix("#hasheq", "#%hasheq", "hash table literals"),
    prefix("#hasheqv", "#%hasheqv", "hash table literals"),
    prefix("#hashalw", "#%hashalw", "hash table literals"),
    prefix("#s", "#%prefab", "prefab structure literals"),
    prefix("#&", "#%box", "box literals"),
    prefix("#", "#%bytes", "byte strings"),
];

const HASH_WORDS: [&str; 5] = ["true", "false", "lang", "reader", "hash"];

pub fn is_delimiter(c: char) -> bool {
    is_blank(c) || matches!(c, '(' | ')' | '[' | ']' | '{' | '}' | '"' | ',' | '\'' | '`' | ';')
}

impl<'a> Lexer<'a> {
    pub(super) fn racket_token(&mut self) -> Result<Option<(Token, Span)>, Mistake> {
        self.skip_comments()?;
        let start = self.offset;
        let Some(first) = self.peek() else { return Ok(None) };
        let token = match self.punctuation() {
            Some(token) => token,
            None if first == '"' => Token::Atom(Datum::String(self.string()?.into()), None),
            None if first == '#' && !self.rest().starts_with("#%") => self.after_hash()?,
            None => self.symbol_or_number()?,
        };
        Ok(Some((token, self.since(start))))
    }

    fn skip_comments(&mut self) -> Result<(), Mistake> {
        loop {
            self.skip_blanks_and_line_comments();
            if self.rest().starts_with("#|") {
                let unclosed = Problem::UnclosedComment.at(self.span(self.offset, self.offset + 2));
                self.offset += block_comment_length(self.rest()).ok_or(unclosed)?;
            } else if self.eat("#!/") || self.eat("#! ") {
                self.skip_line();
            } else {
                return Ok(());
            }
        }
    }

    fn symbol_or_number(&mut self) -> Result<Token, Mistake> {
        let start = self.offset;
        let name = self.name()?;
        let plain = match &self.text[start..self.offset] {
            "." => Some(Token::Dot),
            written if written.contains(['|', '\\']) => None,
            _ => self.number(start)?,
        };
        Ok(plain.unwrap_or_else(|| Token::Atom(Datum::Identifier(Symbol::new(&name).into()), None)))
    }

    /// The characters up to a delimiter. Bars and backslashes quote any character.
    fn name(&mut self) -> Result<Cow<'a, str>, Mistake> {
        let is_plain = |c| !is_delimiter(c) && c != '|' && c != '\\';
        let folds_case = self.style.folds_case();
        let cased = |text: &'a str| if folds_case { text.to_lowercase().into() } else { Cow::Borrowed(text) };
        let mut name = cased(self.take_while(is_plain));
        while let Some(quoter @ ('|' | '\\')) = self.peek() {
            let unclosed = Problem::UnclosedSymbol(quoter).at(self.span(self.offset, self.offset + 1));
            self.offset += 1;
            if quoter == '|' {
                name.to_mut().push_str(self.take_while(|c| c != '|'));
                self.advance().ok_or(unclosed)?;
            } else {
                name.to_mut().push(self.advance().ok_or(unclosed)?);
            }
            name.to_mut().push_str(&cased(self.take_while(is_plain)));
        }
        Ok(name)
    }

    /// The text since `start`, if it is a number.
    fn number(&self, start: usize) -> Result<Option<Token>, Mistake> {
        let decimals = if self.style.is_student() { Decimals::Exact } else { Decimals::Inexact };
        let number = Number::parse(&self.text[start..self.offset], 10, decimals)
            .map_err(|error| Problem::Number(error).at(self.since(start)))?;
        Ok(number.map(|number| self.spelled(Datum::Number(number), start)))
    }

    fn after_hash(&mut self) -> Result<Token, Mistake> {
        let start = self.offset;
        if let Some(token) = self.picture().or_else(|| self.prefix(&SYNTAX_QUOTES)) {
            return Ok(token);
        }
        if let Some(prefix) = LITERAL_PREFIXES.iter().find(|prefix| starts_literal(prefix, self.rest())) {
            self.offset += prefix.spelling.len();
            return Ok(Token::Prefix(prefix));
        }
        self.offset += 1;
        let datum = match self.peek() {
            Some('(' | '[' | '{') if let Some(Token::Open(bracket)) = self.punctuation() => {
                return Ok(Token::OpenVector(bracket));
            }
            _ if self.eat(";") => return Ok(Token::CommentOut),
            _ if self.eat("\\") => Datum::Character(self.character(start)?),
            _ if self.eat(":") => Datum::Keyword(Symbol::new(&self.name()?)),
            _ if self.eat("<<") => Datum::String(self.here_string(start)?.into()),
            _ => return self.hash_word(start),
        };
        Ok(Token::Atom(datum, None))
    }

    fn picture(&mut self) -> Option<Token> {
        let index = self.pictures.binary_search_by_key(&self.offset, |place| place.range.start).ok()?;
        let place = &self.pictures[index];
        self.offset = place.range.end;
        Some(Token::Atom(Datum::Pasted(place.picture.clone()), None))
    }

    /// A boolean or a number, after the `#` at `start`.
    fn hash_word(&mut self, start: usize) -> Result<Token, Mistake> {
        let word = self.take_while(|c| !is_delimiter(c));
        let whole = self.since(start);
        let up_to = |length: usize| self.span(start, self.text.ceil_char_boundary(start + 1 + length));
        let agreeing = |name: &str| word.bytes().zip(name.bytes()).take_while(|(a, b)| a == b).count();
        Err(match (word, word.bytes().next().map(|first| first.to_ascii_lowercase())) {
            ("t" | "T" | "true", _) => return Ok(self.spelled(Datum::Boolean(true), start)),
            ("f" | "F" | "false", _) => return Ok(self.spelled(Datum::Boolean(false), start)),
            (_, Some(b'e' | b'i' | b'x' | b'o' | b'b' | b'd')) => {
                return self.number(start)?.ok_or(Problem::BadNumber.at(whole));
            }
            ("!optional" | "!default", _) if matches!(self.style, ReadStyle::Scheme(_)) => {
                return Ok(self.spelled(Datum::Identifier(Symbol::new(&format!("#{word}")).into()), start));
            }
            ("lang" | "reader", _) => Problem::StrayHeader.at(whole),
            (_, Some(b'!')) => Problem::StrayHeader.at(up_to(1)),
            ("ci" | "cs", _) => Problem::Unsupported("switching case sensitivity").at(whole),
            ("fl" | "fx", _) => Problem::Unsupported("flonum and fixnum vectors").at(whole),
            (_, Some(b'0'..=b'9')) if word.contains(['=', '#']) => {
                Problem::Unsupported("graph notation").at(whole)
            }
            (_, Some(b'0'..=b'9')) if self.rest().starts_with(['(', '[', '{']) => {
                Problem::Unsupported("vectors with a stated length").at(whole)
            }
            (_, Some(b'c')) => Problem::Expected("`s', `S`, `i`, or `I`").at(up_to(1)),
            (_, Some(b's')) => Problem::Expected("`(`, `[`, or `{`").at(up_to(1)),
            // Racket quotes the text up to the first character that it did not expect.
            (_, Some(first))
                if let Some(known) = HASH_WORDS.iter().find(|known| known.as_bytes()[0] == first) =>
            {
                Problem::BadToken.at(up_to(word.len().min(agreeing(known).max(1) + 1)))
            }
            _ => Problem::BadToken.at(up_to(1)),
        })
    }
}

fn starts_literal(prefix: &Prefix, text: &str) -> bool {
    text.strip_prefix(prefix.spelling).is_some_and(|rest| match prefix.spelling {
        "#&" => !rest.trim_start().is_empty(),
        "#" => rest.starts_with('"'),
        "#rx" | "#px" => rest.starts_with('"') || rest.starts_with("#\""),
        _ => rest.starts_with(['(', '[', '{']),
    })
}
