//! Patterns, in which all the spellings of the same data are one.

use crate::reader::{Datum, Symbol, Syntax};
use crate::runtime::value_of;
use crate::term::Value;

pub enum Pattern {
    Hole,
    /// `...`: any number of items.
    More,
    /// A value with no parts.
    Literal(Value),
    Name(Symbol),
    /// A chain of pairs. With no tail it ends in the empty list; a tail is never itself a `List`.
    List(Vec<Pattern>, Option<Box<Pattern>>),
    /// Any other bracketed form.
    Form(Vec<Pattern>),
}

impl Pattern {
    pub fn of(syntax: &Syntax) -> Pattern {
        let name = |syntax: &Syntax| syntax.identifier().map(|identifier| identifier.name.as_str());
        match (name(syntax), syntax.items()) {
            (Some("empty" | "null" | "nil"), _) => Pattern::List(Vec::new(), None),
            (Some(boolean @ ("true" | "false")), _) => Pattern::Literal((boolean == "true").into()),
            (Some("_" | "..." | "…"), _) => Pattern::quoted(syntax),
            (Some(other), _) => Pattern::Name(Symbol::new(other)),
            (_, Some([head, rest @ ..])) => match (name(head), rest) {
                (Some("quote"), [quoted]) => Pattern::quoted(quoted),
                (Some("list"), items) => Pattern::chain(items.iter().map(Pattern::of).collect(), None),
                (Some("cons"), [first, rest]) => {
                    Pattern::chain(vec![Pattern::of(first)], Some(Pattern::of(rest)))
                }
                _ => Pattern::Form(std::iter::once(head).chain(rest).map(Pattern::of).collect()),
            },
            _ => Pattern::quoted(syntax),
        }
    }

    fn quoted(syntax: &Syntax) -> Pattern {
        match syntax.datum() {
            Datum::Identifier(identifier) if identifier.name.as_str() == "_" => Pattern::Hole,
            Datum::Identifier(identifier) if matches!(identifier.name.as_str(), "..." | "…") => {
                Pattern::More
            }
            Datum::List(list) => Pattern::chain(
                list.items.iter().map(Pattern::quoted).collect(),
                list.tail.as_ref().map(Pattern::quoted),
            ),
            Datum::Vector(items) => {
                let head = Pattern::Name(Symbol::new("vector"));
                Pattern::Form(std::iter::once(head).chain(items.iter().map(Pattern::quoted)).collect())
            }
            _ => value_of(syntax).map_or(Pattern::Hole, Pattern::Literal),
        }
    }

    fn chain(mut items: Vec<Pattern>, tail: Option<Pattern>) -> Pattern {
        let is_open = items.pop_if(|last| matches!(last, Pattern::More)).is_some();
        match tail {
            _ if is_open => Pattern::List(items, Some(Box::new(Pattern::Hole))),
            Some(Pattern::List(more, tail)) => Pattern::List(items.into_iter().chain(more).collect(), tail),
            tail => Pattern::List(items, tail.map(Box::new)),
        }
    }

    /// The most frames, the redex's own included, that it can span.
    pub fn height(&self) -> usize {
        let tallest = |items: &[Pattern]| items.iter().map(Pattern::height).max().unwrap_or(0);
        match self {
            Pattern::Form(items) => 1 + tallest(items),
            Pattern::List(items, tail) => {
                items.len() + tallest(items).max(tail.as_deref().map_or(0, Pattern::height))
            }
            _ => 0,
        }
    }
}
