//! The clauses of a `big-bang`, and what each must hold.

use crate::builtins::teachpacks::complaints::no_network;
use crate::reader::{Bracket, Symbol};
use crate::runtime::Call;
use crate::term::{Fault, Shape, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keyword {
    Tick,
    Key,
    Release,
    Pad,
    Mouse,
    Receive,
    Draw,
    StopWhen,
    CheckWith,
    Name,
    State,
    Record,
    DisplayMode,
    CloseOnStop,
    Port,
    Register,
}

/// Each keyword's spelling, the most expressions that may follow it,
/// and what Racket adds when it complains of them.
const KEYWORDS: [(&str, Keyword, usize, &str); 17] = [
    ("on-tick", Keyword::Tick, 3, ""),
    ("on-key", Keyword::Key, 1, ""),
    ("on-release", Keyword::Release, 1, ""),
    ("on-pad", Keyword::Pad, 1, ""),
    ("on-mouse", Keyword::Mouse, 1, ""),
    ("on-receive", Keyword::Receive, 1, ""),
    ("to-draw", Keyword::Draw, 3, ""),
    ("on-draw", Keyword::Draw, 3, ""),
    ("stop-when", Keyword::StopWhen, 2, ""),
    ("check-with", Keyword::CheckWith, 1, ""),
    ("name", Keyword::Name, 1, ": expected a string"),
    ("state", Keyword::State, 1, ": expected a boolean or a string"),
    ("record?", Keyword::Record, 1, ": "),
    ("display-mode", Keyword::DisplayMode, 2, ": expected a display mode ('normal, 'fullscreen)"),
    ("close-on-stop", Keyword::CloseOnStop, 1, ": expected a boolean or a natural number"),
    ("port", Keyword::Port, 1, ": expected a port number"),
    ("register", Keyword::Register, 1, ": expected a host (ip address)"),
];

impl Keyword {
    pub fn named(name: &str) -> Option<Keyword> {
        KEYWORDS.iter().find(|(spelling, ..)| *spelling == name).map(|(_, keyword, ..)| *keyword)
    }

    /// The complaint about a clause with `count` expressions, if there is one.
    pub fn objection(self, count: usize) -> Option<String> {
        let (.., most, detail) = KEYWORDS.iter().find(|(_, keyword, ..)| *keyword == self)?;
        let is_fine = (1..=*most).contains(&count) && (self, count) != (Keyword::Draw, 2);
        (!is_fine).then(|| format!("illegal specification{detail}"))
    }
}

/// A clause as it was written, whose parts are terms before the world starts and values after.
#[derive(Clone)]
pub struct Clause<Part> {
    pub keyword: Keyword,
    pub word: Symbol,
    pub bracket: Bracket,
    pub parts: Vec<Part>,
}

impl<Part> Clause<Part> {
    pub(super) fn shape(&self, parts: impl IntoIterator<Item = Shape>) -> Shape {
        Shape::bracketed(self.bracket, std::iter::once(Shape::Word(self.word)).chain(parts))
    }
}

impl Clause<Value> {
    pub(super) fn implied(word: &str, keyword: Keyword, parts: impl Into<Vec<Value>>) -> Clause<Value> {
        Clause { keyword, word: Symbol::new(word), bracket: Bracket::Square, parts: parts.into() }
    }

    pub(super) fn check(&self, call: &Call) -> Result<(), Fault> {
        let who = self.word.as_str();
        let function = |index: usize, position, count| {
            self.parts.get(index).map_or(Ok(()), |part| call.insist_on_function(who, part, position, count))
        };
        let other = |index: usize, position, expected, is_fine: &dyn Fn(&Value) -> bool| {
            self.parts
                .get(index)
                .map_or(Ok(()), |part| call.insist_for(who, is_fine(part), part, position, expected))
        };
        let is_natural = |part: &Value| part.as_whole_number().is_some();
        let is_positive =
            |part: &Value| part.as_number().is_some_and(|number| number.is_real() && number.is_positive());
        match self.keyword {
            Keyword::Tick => function(0, "first", 1)
                .and(other(1, "rate", "a positive number", &is_positive))
                .and(other(2, "limit", "a positive integer", &|part| is_natural(part) && is_positive(part))),
            Keyword::Key | Keyword::Release | Keyword::Pad | Keyword::Receive => function(0, "first", 2),
            Keyword::Mouse => function(0, "first", 4),
            Keyword::Draw => function(0, "first", 1)
                .and(other(1, "width", "a natural number", &is_natural))
                .and(other(2, "height", "a natural number", &is_natural)),
            Keyword::StopWhen | Keyword::CheckWith => function(0, "first", 1).and(function(1, "second", 1)),
            Keyword::Name => other(0, "first", "a symbol or string", &|part| {
                matches!(part, Value::String(_) | Value::Symbol(_))
            }),
            Keyword::DisplayMode => {
                let is_mode =
                    |part: &Value| ["normal", "fullscreen"].iter().any(|mode| part.eqv(&Value::symbol(mode)));
                other(0, "first", "a display mode ['normal, 'fullscreen]", &is_mode)
                    .and(function(1, "second", 3))
            }
            Keyword::CloseOnStop => other(0, "first", "a boolean or natural number", &|part| {
                matches!(part, Value::Boolean(_)) || is_natural(part)
            }),
            Keyword::Port => other(0, "port", "a natural number", &is_natural),
            Keyword::Register => Err(no_network("register")),
            Keyword::State | Keyword::Record => Ok(()),
        }
    }
}
