//! The tokens of CS 61A's Scheme.

use super::{Lexer, Token, is_blank};
use crate::number::Number;
use crate::reader::problem::{EscapeProblem, Mistake, Problem};
use crate::reader::{Bracket, Datum, List, Symbol};
use crate::source::Span;

impl Lexer<'_> {
    pub(super) fn cs61a_token(&mut self) -> Result<Option<(Token, Span)>, Mistake> {
        self.skip_blanks_and_line_comments();
        if self.offset >= self.checked {
            self.check_line()?;
        }
        self.unchecked_token()
    }

    /// An illegal token cancels its whole line, even the forms before it.
    fn check_line(&mut self) -> Result<(), Mistake> {
        self.checked = self.rest().find('\n').map_or(self.text.len(), |length| self.offset + length);
        let mut line = Lexer { text: &self.text[..self.checked], ..*self };
        while line.unchecked_token()?.is_some() {}
        Ok(())
    }

    fn unchecked_token(&mut self) -> Result<Option<(Token, Span)>, Mistake> {
        self.skip_blanks_and_line_comments();
        let start = self.offset;
        let Some(first) = self.peek() else { return Ok(None) };
        let token = match self.punctuation() {
            Some(token) => token,
            None if first == '"' => self.python_string()?,
            None => self.word()?,
        };
        Ok(Some((token, self.since(start))))
    }

    fn word(&mut self) -> Result<Token, Mistake> {
        let start = self.offset;
        let written = self.take_while(|c| !is_blank(c) && !"()[]'`,\";".contains(c));
        let word = written.to_ascii_lowercase();
        let datum = match word.as_str() {
            "." => return Ok(Token::Dot),
            "#t" | "#f" if word == written => Datum::Boolean(word == "#t"),
            "true" | "false" => Datum::Boolean(word == "true"),
            "nil" => Datum::List(List { bracket: Bracket::Round, items: Vec::new(), tail: None }),
            _ if let Some(number) = Number::parse_python(&word) => Datum::Number(number),
            _ if word.chars().all(|c| c.is_ascii_alphanumeric() || "!$%&*/:<=>?@^_~+-.".contains(c)) => {
                return Ok(Token::Atom(Datum::Identifier(Symbol::new(&word).into()), None));
            }
            _ => return Err(Problem::BadToken.at(self.since(start))),
        };
        Ok(Token::Atom(datum, Some(word.into())))
    }

    fn python_string(&mut self) -> Result<Token, Mistake> {
        let start = self.offset;
        self.offset += 1;
        let invalid = Problem::Escape(EscapeProblem::Unknown).at(self.since(start));
        let mut string = String::new();
        loop {
            string.push_str(self.take_while(|c| c != '"' && c != '\\'));
            match (self.advance(), self.peek()) {
                (Some('"'), _) => return Ok(self.spelled(Datum::String(string.into()), start)),
                (None, _) => return Err(invalid),
                (_, Some(letter)) if "abtnvfrxuU01234567'\"\\".contains(letter) => match self.escape() {
                    Ok(escaped) => string.push(escaped),
                    Err(_) => return Err(invalid),
                },
                // Python keeps a backslash that starts no escape.
                _ => string.push('\\'),
            }
        }
    }
}
