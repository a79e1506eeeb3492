//! From text to S-expressions.

mod symbol;
mod syntax;

pub use symbol::Symbol;
pub use syntax::{Bracket, Datum, Identifier, List, Mark, Syntax};
