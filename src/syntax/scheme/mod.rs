//! The forms of Racket and Scheme.

pub(super) mod bindings;
pub(super) mod conditionals;
pub(super) mod control;
pub(super) mod extensions;
pub(super) mod functions;
pub(super) mod records;

use super::Parsed;
use super::parser::Parser;
use crate::reader::Syntax;
use crate::term::Library;

const BOTH: Library = Library::RACKET_AND_SCHEME;

impl Parser<'_> {
    /// The right-hand side that `name` is bound to. A function there is known by that name.
    fn value_named(&mut self, name: &Syntax, value: &Syntax) -> Parsed {
        self.naming = name.identifier().map(|name| (value.address(), name.name));
        self.expression(value)
    }
}
