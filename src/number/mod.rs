//! Racket's numeric tower: small and big integers, rationals, floats and complex numbers.

use std::rc::Rc;

use num_bigint::BigInt;
use num_rational::BigRational;

/// A number in its simplest form: a `Big` never fits a `Small`, a `Ratio` is never whole,
/// and a `Complex` never has an exact zero as its imaginary part.
#[derive(Clone, Debug)]
pub enum Number {
    Small(i64),
    Float(f64),
    Big(Rc<BigInt>),
    Ratio(Rc<BigRational>),
    Complex(Rc<Complex>),
}

/// Both parts are real, and both exact or both inexact.
#[derive(Debug)]
pub struct Complex {
    pub real: Number,
    pub imaginary: Number,
}

/// What a decimal point means in a literal with no `#e` or `#i`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decimals {
    Exact,
    Inexact,
}

/// How a language writes numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// `0.5`, `1/3`, `#i1.5`.
    Student,
    /// `1/2`, `1.5`, as `number->string` gives.
    Racket,
    /// CS 61A's: `1e-05`, `6.0`.
    Python,
}
