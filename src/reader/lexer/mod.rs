//! From text to tokens.

mod cs61a;
mod racket;
mod text;

use std::rc::Rc;

pub use racket::{LITERAL_PREFIXES, is_delimiter};
pub use text::{CHARACTER_NAMES, STRING_ESCAPES};

use super::problem::Mistake;
use super::{Bracket, Datum, ReadStyle};
use crate::source::{FileId, Placeholder, Span};

pub enum Token {
    /// With its spelling, if that is worth keeping.
    Atom(Datum, Option<Rc<str>>),
    Open(Bracket),
    OpenVector(Bracket),
    Close(Bracket),
    Prefix(&'static Prefix),
    Dot,
    CommentOut,
}

/// A mark that wraps the next datum in a list.
pub struct Prefix {
    pub spelling: &'static str,
    pub head: &'static str,
    /// How messages name it.
    pub purpose: &'static str,
}

const fn prefix(spelling: &'static str, head: &'static str, purpose: &'static str) -> Prefix {
    Prefix { spelling, head, purpose }
}

static QUOTES: [Prefix; 4] = [
    prefix("'", "quote", "quoting \"'\""),
    prefix("`", "quasiquote", "quasiquoting \"`\""),
    prefix(",@", "unquote-splicing", "unquoting `,@`"),
    prefix(",", "unquote", "unquoting `,`"),
];

pub struct Lexer<'a> {
    pub text: &'a str,
    pub offset: usize,
    pub style: ReadStyle,
    pub pictures: &'a [Placeholder],
    file: FileId,
    /// CS 61A checks a whole line's tokens before it uses any. This is where the checked ones end.
    checked: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, start: usize, file: FileId, style: ReadStyle) -> Lexer<'a> {
        Lexer { text, offset: text.floor_char_boundary(start), style, pictures: &[], file, checked: 0 }
    }

    /// The next token, or none at the end of the text.
    pub fn token(&mut self) -> Result<Option<(Token, Span)>, Mistake> {
        match self.style {
            ReadStyle::Cs61a(_) => self.cs61a_token(),
            _ => self.racket_token(),
        }
    }

    pub fn skip_line(&mut self) {
        self.take_while(|c| c != '\n');
    }

    pub fn span(&self, start: usize, end: usize) -> Span {
        Span { file: self.file, start: start as u32, end: end as u32 }
    }

    pub fn text_at(&self, span: Span) -> &'a str {
        &self.text[span.start as usize..span.end as usize]
    }

    fn since(&self, start: usize) -> Span {
        self.span(start, self.offset)
    }

    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    fn advance(&mut self) -> Option<char> {
        self.peek().inspect(|c| self.offset += c.len_utf8())
    }

    fn eat(&mut self, expected: &str) -> bool {
        let is_there = self.rest().starts_with(expected);
        if is_there {
            self.offset += expected.len();
        }
        is_there
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.offset += length;
        &rest[..length]
    }

    fn skip_blanks_and_line_comments(&mut self) {
        self.take_while(is_blank);
        while self.eat(";") {
            self.skip_line();
            self.take_while(is_blank);
        }
    }

    fn prefix(&mut self, prefixes: &'static [Prefix]) -> Option<Token> {
        prefixes.iter().find(|prefix| self.eat(prefix.spelling)).map(Token::Prefix)
    }

    /// A bracket or a quote mark.
    fn punctuation(&mut self) -> Option<Token> {
        let token = match self.peek()? {
            '(' => Token::Open(Bracket::Round),
            '[' => Token::Open(Bracket::Square),
            ')' => Token::Close(Bracket::Round),
            ']' => Token::Close(Bracket::Square),
            '{' if !self.style.is_cs61a() => Token::Open(Bracket::Curly),
            '}' if !self.style.is_cs61a() => Token::Close(Bracket::Curly),
            '\'' | '`' | ',' => return self.prefix(&QUOTES),
            _ => return None,
        };
        self.offset += 1;
        Some(token)
    }

    /// An atom that is spelled as the text since `start`.
    fn spelled(&self, datum: Datum, start: usize) -> Token {
        Token::Atom(datum, Some(self.text[start..self.offset].into()))
    }
}

fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
}
