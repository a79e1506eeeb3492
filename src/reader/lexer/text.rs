//! Racket's strings and characters.

use super::Lexer;
use crate::reader::ReadStyle;
use crate::reader::problem::{EscapeProblem, Mistake, Problem};

/// Where a character has two names, Racket writes the first.
pub const CHARACTER_NAMES: [(&str, char); 11] = [
    ("nul", '\0'),
    ("null", '\0'),
    ("backspace", '\x08'),
    ("tab", '\t'),
    ("newline", '\n'),
    ("linefeed", '\n'),
    ("vtab", '\x0b'),
    ("page", '\x0c'),
    ("return", '\r'),
    ("space", ' '),
    ("rubout", '\x7f'),
];

/// R7RS's and MIT Scheme's other names for characters.
const SCHEME_CHARACTER_NAMES: [(&str, char); 4] =
    [("alarm", '\x07'), ("altmode", '\x1b'), ("escape", '\x1b'), ("delete", '\x7f')];

/// The letter after a backslash, and the character that it stands for.
pub const STRING_ESCAPES: [(char, char); 10] = [
    ('a', '\x07'),
    ('b', '\x08'),
    ('t', '\t'),
    ('n', '\n'),
    ('v', '\x0b'),
    ('f', '\x0c'),
    ('r', '\r'),
    ('e', '\x1b'),
    ('"', '"'),
    ('\\', '\\'),
];

impl<'a> Lexer<'a> {
    pub(super) fn string(&mut self) -> Result<String, Mistake> {
        let quote = self.span(self.offset, self.offset + 1);
        self.offset += 1;
        let mut string = String::new();
        loop {
            string.push_str(self.take_while(|c| c != '"' && c != '\\'));
            let start = self.offset;
            match self.advance() {
                Some('"') => return Ok(string),
                _ if self.eat("\n") => {}
                _ if self.rest().is_empty() => return Err(Problem::UnclosedString.at(quote)),
                _ => string
                    .push(self.escape().map_err(|problem| Problem::Escape(problem).at(self.since(start)))?),
            }
        }
    }

    /// What follows a backslash.
    pub(super) fn escape(&mut self) -> Result<char, EscapeProblem> {
        if let Some(code) = self.code(8, 3) {
            return u8::try_from(code).map(char::from).map_err(|_| EscapeProblem::OutOfRange);
        }
        let most_digits = match self.advance() {
            Some('x') => 2,
            Some('u') => 4,
            Some('U') => 8,
            Some('\'') => return Ok('\''),
            letter => {
                let known = STRING_ESCAPES.iter().find(|(escape, _)| Some(*escape) == letter);
                return known.map(|(_, meaning)| *meaning).ok_or(EscapeProblem::Unknown);
            }
        };
        match self.code(16, most_digits).ok_or(EscapeProblem::NoDigit)? {
            high @ 0xd800..0xdc00 if most_digits == 4 => {
                let low = if self.eat("\\u") { self.code(16, 4) } else { None };
                let mut pair = char::decode_utf16([high as u16, low.unwrap_or(0) as u16]);
                pair.next().and_then(Result::ok).ok_or(EscapeProblem::LoneSurrogate)
            }
            code => char::from_u32(code).ok_or(EscapeProblem::OutOfRange),
        }
    }

    /// The value of the digits here, if there are any.
    fn code(&mut self, radix: u32, most_digits: usize) -> Option<u32> {
        let length = self.rest().chars().take(most_digits).take_while(|c| c.is_digit(radix)).count();
        let code = u32::from_str_radix(&self.rest()[..length], radix).ok();
        self.offset += length;
        code
    }

    /// What follows the `#\` at `start`.
    pub(super) fn character(&mut self, start: usize) -> Result<char, Mistake> {
        let name_start = self.offset;
        let first = self.advance().ok_or(Problem::NoCharacter.at(self.since(start)))?;
        let is_scheme = matches!(self.style, ReadStyle::Scheme(_));
        let character = match (first, self.peek()) {
            ('0'..='7', Some('0'..='7')) => {
                self.offset = name_start;
                let code = self.code(8, 3).filter(|_| self.offset == name_start + 3);
                code.and_then(|code| u8::try_from(code).ok()).map(char::from)
            }
            ('u' | 'U', Some(digit)) if digit.is_ascii_hexdigit() => {
                self.code(16, if first == 'u' { 4 } else { 8 }).and_then(char::from_u32)
            }
            ('x', Some(digit)) if is_scheme && digit.is_ascii_hexdigit() => {
                self.code(16, 8).and_then(char::from_u32)
            }
            (_, Some(second)) if first.is_alphabetic() && second.is_alphabetic() => {
                self.take_while(char::is_alphabetic);
                let written = &self.text[name_start..self.offset];
                let others = SCHEME_CHARACTER_NAMES.iter().filter(|_| is_scheme);
                CHARACTER_NAMES
                    .iter()
                    .chain(others)
                    .find(|(name, _)| name.eq_ignore_ascii_case(written))
                    .map(|(_, c)| *c)
            }
            _ => Some(first),
        };
        character.ok_or(Problem::BadCharacter.at(self.since(start)))
    }

    /// The lines after the `#<<END` at `start`, up to the line `END`.
    pub(super) fn here_string(&mut self, start: usize) -> Result<&'a str, Mistake> {
        let terminator = self.take_while(|c| c != '\n');
        let unclosed = Problem::UnclosedHereString.at(self.since(start));
        let body_start = self.offset + 1;
        while self.eat("\n") {
            let body_end = (self.offset - 1).max(body_start);
            if self.take_while(|c| c != '\n') == terminator {
                return Ok(&self.text[body_start..body_end]);
            }
        }
        Err(unclosed)
    }
}
