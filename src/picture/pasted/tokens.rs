//! The little of Racket's written notation that a pasted image uses.
//! The program reader will not do: this has byte strings, and labels for shared parts.

use crate::picture::Real;
use crate::reader::STRING_ESCAPES;

#[derive(Debug, PartialEq)]
pub enum Token<'a> {
    /// The start of a list, a vector or a hash table.
    Open,
    Close,
    /// `#1=`, which names the next datum.
    Label(u32),
    /// `#1#`.
    Reference(u32),
    Number(Real),
    /// A symbol or a boolean.
    Word(&'a str),
    Text(String),
    Bytes(Vec<u8>),
}

pub struct Tokens<'a> {
    pub rest: &'a str,
}

impl<'a> Tokens<'a> {
    /// The next token, or nothing if the text is at its end or is broken.
    pub fn read(&mut self) -> Option<Token<'a>> {
        self.rest = self.rest.trim_start();
        if ["(", "#(", "#hash("].iter().any(|opener| self.skip(opener)) {
            return Some(Token::Open);
        } else if self.skip(")") {
            return Some(Token::Close);
        } else if self.skip("\"") {
            return Some(Token::Text(self.quoted()?));
        } else if self.skip("#\"") {
            return self
                .quoted()?
                .chars()
                .map(|byte| u8::try_from(byte).ok())
                .collect::<Option<_>>()
                .map(Token::Bytes);
        } else if self
            .rest
            .strip_prefix('#')
            .is_some_and(|rest| rest.starts_with(|it: char| it.is_ascii_digit()))
        {
            self.skip("#");
            let label = self.digits(10, 9)?;
            return if self.skip("=") {
                Some(Token::Label(label))
            } else {
                self.skip("#").then_some(Token::Reference(label))
            };
        }
        let length = self.rest.find(|it: char| it.is_whitespace() || "()\"".contains(it))?;
        let word;
        (word, self.rest) = self.rest.split_at(length);
        Some(number(word).map_or(Token::Word(word), Token::Number))
    }

    fn skip(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    fn character(&mut self) -> Option<char> {
        let character = self.rest.chars().next()?;
        self.rest = &self.rest[character.len_utf8()..];
        Some(character)
    }

    fn digits(&mut self, radix: u32, most: usize) -> Option<u32> {
        let length = self.rest.chars().take(most).take_while(|digit| digit.is_digit(radix)).count();
        let digits;
        (digits, self.rest) = self.rest.split_at(length);
        u32::from_str_radix(digits, radix).ok()
    }

    fn quoted(&mut self) -> Option<String> {
        let mut text = String::new();
        loop {
            text.push(match self.character()? {
                '"' => return Some(text),
                '\\' => self.escaped()?,
                plain => plain,
            });
        }
    }

    fn escaped(&mut self) -> Option<char> {
        if let Some(code) = self.digits(8, 3) {
            return char::from_u32(code);
        }
        match self.character()? {
            'u' => char::from_u32(self.digits(16, 4)?),
            'U' => char::from_u32(self.digits(16, 8)?),
            letter => {
                let known = STRING_ESCAPES.iter().find(|(escape, _)| *escape == letter);
                Some(known.map_or(letter, |(_, meaning)| *meaning))
            }
        }
    }
}

fn number(word: &str) -> Option<Real> {
    let (numerator, denominator) = word.split_once('/').unwrap_or((word, "1"));
    match (numerator.parse::<i64>(), denominator.parse::<i64>()) {
        (Ok(numerator), Ok(denominator)) => Some(Real::ratio(numerator.into(), denominator.into())),
        _ => Some(Real::Inexact(numerator.parse::<f64>().ok()? / denominator.parse::<f64>().ok()?)),
    }
    .filter(|number| number.float().is_finite())
}
