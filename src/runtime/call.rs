//! What a built-in is given when it is called.

use super::{Effects, Outside};
use crate::reader::Symbol;
use crate::term::{Dialect, Site, Value};

/// One call of a built-in, whose arity has been checked.
pub struct Call<'a> {
    pub name: &'static str,
    pub arguments: &'a [Value],
    pub keywords: &'a [(Symbol, Value)],
    pub effects: &'a mut Effects,
    pub dialect: &'a Dialect,
    pub outside: &'a Outside,
    pub site: Site,
    /// How many frames wait for the result.
    pub depth: usize,
}
