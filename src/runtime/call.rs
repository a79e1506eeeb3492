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

impl Call<'_> {
    /// Complains in the name of the function that Racket leaves this work to.
    #[inline]
    pub fn on_behalf_of<T>(&mut self, name: &'static str, work: impl FnOnce(&mut Self) -> T) -> T {
        let own = std::mem::replace(&mut self.name, name);
        let result = work(self);
        self.name = own;
        result
    }
}
