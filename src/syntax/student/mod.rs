//! The forms of the five student languages, with DrRacket's messages.

pub(super) mod advanced;
pub(super) mod bindings;
pub(super) mod definitions;
pub(super) mod expressions;
mod shared;
pub(super) mod signatures;
pub(super) mod tests;

use super::names::Meaning;
use super::parser::Parser;
use super::{Grammar, Parsed, Use};
use crate::reader::{Datum, Identifier, Symbol, Syntax};
use crate::term::Library;

/// What DrRacket calls a piece of text that is not what it expected.
pub(super) fn described(syntax: &Syntax) -> &'static str {
    match syntax.datum() {
        Datum::Number(_) => "a number",
        Datum::String(_) => "a string",
        Datum::List(_) => "a part",
        Datum::Pasted(_) => "an image",
        _ => "something else",
    }
}

/// As [`described`], where a name would have done.
fn described_as_name(syntax: &Syntax) -> &'static str {
    if syntax.identifier().is_some() { "a keyword" } else { described(syntax) }
}

fn extra_parts(count: usize) -> String {
    format!("{count} extra part{}", if count > 1 { "s" } else { "" })
}

impl<'a> Use<'a> {
    fn distinct_variables<'s>(self, names: impl IntoIterator<Item = &'s Syntax>) -> Parsed<()> {
        match repeated(names) {
            Some((place, name)) => {
                Err(self
                    .error_at(place, format_args!("found a variable that is used more than once: {name}")))
            }
            None => Ok(()),
        }
    }

    /// The one expression that `parts` should be. `place` says where, as in "for the function body".
    pub(in crate::syntax) fn single(self, parts: &'a [Syntax], place: &str) -> Parsed<&'a Syntax> {
        match parts {
            [only] => Ok(only),
            [] => Err(self.error(format_args!("expected an expression {place}, but nothing's there"))),
            [_, extra, ..] => Err(self.error_at(
                extra,
                format_args!(
                    "expected only one expression {place}, but found {}",
                    extra_parts(parts.len() - 1)
                ),
            )),
        }
    }
}

impl Parser<'_> {
    /// The name that `syntax` is, unless a student may not bind it.
    fn bindable(&self, syntax: &Syntax) -> Option<Identifier> {
        let identifier = syntax.identifier()?;
        let is_reserved = match self.resolve(identifier) {
            Some(Meaning::Form(form)) => {
                form.libraries.intersects(Library::STUDENT | Library::ABBREVIATIONS)
                    && !matches!(form.grammar, Grammar::Test(_))
                    && !signatures::is_signature_word(form.name)
            }
            Some(Meaning::Builtin(_)) => matches!(identifier.name.as_str(), "true" | "false" | "empty"),
            _ => false,
        };
        (!is_reserved).then_some(identifier)
    }
}

/// The first name that an earlier one repeats.
fn repeated<'s>(names: impl IntoIterator<Item = &'s Syntax>) -> Option<(&'s Syntax, Symbol)> {
    let mut seen = rustc_hash::FxHashSet::default();
    names.into_iter().find_map(|name| {
        name.identifier()
            .filter(|identifier| !seen.insert(*identifier))
            .map(|identifier| (name, identifier.name))
    })
}
