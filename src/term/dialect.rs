//! What the printer and the built-ins need to know of a language. Each field is one way in which languages differ.

use super::Pair;
use crate::number::Notation;
use crate::reader::{Edition, ReadStyle};
use crate::source::{Constants, OutputStyle, Sharing};

#[derive(Clone, Copy)]
pub struct Dialect {
    pub wording: Wording,
    pub reading: ReadStyle,
    pub printing: Printing,
    pub lists: Lists,
    pub functions: Functions,
    pub sharing: Sharing,
    pub numbers: Notation,
    pub constants: Constants,
    /// Whether a question must give a boolean, or anything but false counts as true.
    pub needs_booleans: bool,
    pub has_rest_parameters: bool,
    /// Whether `map` and its kin look at a function's arity before they call it.
    pub checks_arity_early: bool,
    /// Whether they stop at the end of the shortest list, or refuse lists of different lengths.
    pub stops_at_shortest: bool,
    /// Whether `set-cdr!` can make a pair that is no list.
    pub has_improper_lists: bool,
    /// Whether a stream is a pair whose rest is a promise, or a type of its own.
    pub has_pairs_as_streams: bool,
    /// Whether a loop takes a string apart into strings, as `explode` does, or into characters.
    pub has_strings_as_letters: bool,
}

/// Whose error messages a language gives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wording {
    Student,
    Racket,
    Cs61a(Edition),
}

/// How results are written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Printing {
    /// Usually as the calls that would build them: `(make-posn #true (list 1))`.
    Student(OutputStyle),
    /// As Racket's `print` does: `(posn #t '(1))`.
    Print,
    /// As Scheme's `write` does: `(1 #t)`.
    Write,
    Cs61a,
}

/// How a term shows a list that is a value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lists {
    /// `(cons 1 (cons 2 '()))`
    Cons,
    /// `(list 1 2)`
    List,
    /// Either of those, as the program wrote it. Both are values.
    AsWritten,
    /// `'(1 2)`
    Quoted,
    /// `` `(1 2) ``
    Quasiquoted,
}

impl Lists {
    /// Whether a list that starts with `pair` is written with `cons`.
    pub fn spells_out(self, pair: &Pair) -> bool {
        self == Lists::Cons || (self == Lists::AsWritten && pair.is_written_with_cons.get())
    }
}

/// How a function prints as a result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Functions {
    /// `function:f`
    Prefixed,
    /// `f`, or `(lambda (a1) ...)` if it has no name.
    Named,
    /// `#<procedure:f>`
    Opaque,
    /// Its text, and `#[car]` for a built-in.
    Source,
}
