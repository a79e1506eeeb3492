//! How a language shows values and words its errors.

use crate::number::Notation;
use crate::reader::ReadStyle;

#[derive(Clone, Copy)]
pub struct Dialect {
    pub tradition: Tradition,
    pub lists: Lists,
    pub functions: Functions,
    pub sharing: Sharing,
    pub numbers: Notation,
    pub reading: ReadStyle,
}

/// Whose printed forms and messages a language follows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tradition {
    Student,
    Racket,
    Scheme,
    Cs61a,
}

/// How a term shows a list that is a value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lists {
    /// `(cons 1 (cons 2 '()))`
    Cons,
    /// `(list 1 2)`
    List,
    /// `'(1 2)`
    Quoted,
}

/// How a function prints as a result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Functions {
    /// `function:f`
    Named,
    /// `(lambda (a1) ...)`
    Outlined,
    /// `#<procedure:f>`
    Opaque,
    /// Its text, and `#[car]` for a built-in.
    Source,
}

/// Which parts of a result are given a label.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sharing {
    Cycles,
    Everything,
}
