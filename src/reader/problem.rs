//! What can go wrong in reading, and the words for it.

use super::lexer::Prefix;
use super::{Bracket, DEEPEST_NESTING, ReadStyle};
use crate::number::NumberError;
use crate::source::Span;

/// The kinds of reading error that callers treat differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The text ended inside a datum, so more of it could mend the error.
    Unfinished,
    /// A bracket or a dot is out of place.
    Structure,
    /// Some characters make no token.
    Token,
}

pub struct Mistake {
    pub problem: Problem,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum Problem {
    UnclosedList(Bracket),
    UnclosedString,
    UnclosedComment,
    UnclosedHereString,
    /// The text ends after this `|` or `\`.
    UnclosedSymbol(char),
    NothingAfter(&'static Prefix),
    NothingToCommentOut,
    NoCharacter,
    Unexpected(Bracket),
    Mismatched {
        open: Bracket,
        found: Bracket,
    },
    Dot(DotProblem),
    TooDeep,
    BadToken,
    /// A `#` and a letter are not followed by one of these.
    Expected(&'static str),
    BadCharacter,
    Escape(EscapeProblem),
    Number(NumberError),
    BadNumber,
    /// A `#lang` or `#reader` that is not the file's header.
    StrayHeader,
    Unsupported(&'static str),
}

#[derive(Clone, Copy)]
pub enum DotProblem {
    Misplaced,
    First,
    NotOneAfter,
}

#[derive(Clone, Copy)]
pub enum EscapeProblem {
    Unknown,
    NoDigit,
    OutOfRange,
    LoneSurrogate,
}

impl Problem {
    pub fn at(self, span: Span) -> Mistake {
        Mistake { problem: self, span }
    }

    pub fn failure(self) -> Failure {
        match self {
            Self::UnclosedList(_)
            | Self::UnclosedString
            | Self::UnclosedComment
            | Self::UnclosedHereString
            | Self::UnclosedSymbol(_)
            | Self::NothingAfter(_)
            | Self::NothingToCommentOut
            | Self::NoCharacter => Failure::Unfinished,
            Self::Unexpected(_) | Self::Mismatched { .. } | Self::Dot(_) | Self::TooDeep => {
                Failure::Structure
            }
            _ => Failure::Token,
        }
    }

    pub fn is_limit(self) -> bool {
        matches!(self, Self::TooDeep | Self::Number(NumberError::TooLarge))
    }

    /// The message, given the text at the error's place.
    pub fn message(self, culprit: &str, style: ReadStyle) -> String {
        match style {
            ReadStyle::Cs61a(_) => self.cs61a_message(culprit),
            _ => format!("read-syntax: {}", self.racket_message(culprit)),
        }
    }

    fn racket_message(self, culprit: &str) -> String {
        match self {
            Self::UnclosedList(open) => {
                format!("expected a `{}` to close `{}`", open.closer(), open.opener())
            }
            Self::UnclosedString => "expected a closing `\"`".into(),
            Self::UnclosedComment => "end of file in `#|` comment".into(),
            Self::UnclosedHereString => {
                format!("found end-of-file before terminating `{}`", culprit.trim_start_matches("#<<"))
            }
            Self::UnclosedSymbol(quoter) => format!("end-of-file following `{quoter}` in symbol"),
            Self::NothingAfter(prefix) => {
                format!("expected an element for {}, found end-of-file", prefix.purpose)
            }
            Self::NothingToCommentOut => {
                "expected a commented-out element for `#;`, but found end-of-file".into()
            }
            Self::NoCharacter => "expected a character after `#\\`".into(),
            Self::Unexpected(found) | Self::Mismatched { found, .. } => {
                format!("unexpected `{}`", found.closer())
            }
            Self::Dot(_) => "illegal use of `.`".into(),
            Self::TooDeep => format!("the nesting is too deep (the limit is {DEEPEST_NESTING} levels)"),
            Self::BadToken => format!("bad syntax `{culprit}`"),
            Self::Expected(choices) => format!("expected {choices} after `{culprit}`"),
            Self::BadCharacter => format!("bad character constant `{culprit}`"),
            Self::Escape(EscapeProblem::Unknown) => format!("unknown escape sequence `{culprit}` in string"),
            Self::Escape(EscapeProblem::NoDigit) => format!("no hex digit following `{culprit}`"),
            Self::Escape(EscapeProblem::OutOfRange) => {
                format!("escape sequence `{culprit}` is out of range in string")
            }
            Self::Escape(EscapeProblem::LoneSurrogate) => {
                format!("bad or incomplete surrogate-style encoding at `{culprit}`")
            }
            Self::Number(NumberError::DivisionByZero) => format!("division by zero in `{culprit}`"),
            Self::Number(NumberError::NoExactForm) => {
                format!("no exact representation for {}", digits(culprit))
            }
            Self::Number(too_large) => too_large.to_string(),
            Self::BadNumber => bad_number(culprit),
            Self::StrayHeader if culprit == "#reader" => "`#reader` not enabled".into(),
            Self::StrayHeader => format!(
                "`{culprit}` not enabled\n  possible reason: not allowed again inside a module that already \
                 starts `#lang`, or not enabled for interactive evaluation"
            ),
            Self::Unsupported(what) => format!("substep does not support {what} (`{culprit}`)"),
        }
    }

    fn cs61a_message(self, culprit: &str) -> String {
        match self {
            Self::UnclosedList(_) | Self::NothingAfter(_) => "unexpected end of file".into(),
            Self::Unexpected(_) | Self::Dot(DotProblem::Misplaced) => format!("unexpected token: {culprit}"),
            Self::Mismatched { open, found } => {
                format!(
                    "Expected {} to match with {} but got {}",
                    open.closer(),
                    open.opener(),
                    found.closer()
                )
            }
            Self::Dot(DotProblem::First) => ". cannot be the first token in a list".into(),
            Self::Dot(DotProblem::NotOneAfter) => "expected one element after .".into(),
            Self::BadToken => format!("invalid numeral or symbol: {culprit}"),
            Self::Escape(_) => format!("invalid string: {culprit}"),
            _ => self.racket_message(culprit),
        }
    }
}

/// A number without its prefixes for radix and exactness.
fn digits(mut number: &str) -> &str {
    while let Some(rest) = number.strip_prefix('#').and_then(|rest| rest.get(1..)) {
        number = rest;
    }
    number
}

fn bad_number(number: &str) -> String {
    let digits = digits(number);
    let prefixes = number[..number.len() - digits.len()].to_ascii_lowercase();
    let radixes = [('x', 16), ('o', 8), ('b', 2)];
    let radix = radixes.iter().find(|(letter, _)| prefixes.contains(*letter)).map_or(10, |(_, radix)| *radix);
    match digits.chars().find(|c| !c.is_digit(radix) && !"+-./".contains(*c)) {
        Some(digit) => format!("bad digit `{digit}`"),
        None if digits.is_empty() => "no digits".into(),
        None => format!("bad number `{number}`"),
    }
}
