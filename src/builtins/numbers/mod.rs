//! Numbers.

mod arithmetic;
mod bits;
mod comparison;
mod cs61a;
mod cs61a_math;
mod formatted;
mod functions;
mod integers;
mod kinds;
mod operands;
mod random;
mod text;

pub(super) use cs61a::operand;

use super::Family;
use crate::term::Library;

pub static FAMILIES: &[Family] = &[
    arithmetic::FAMILY,
    comparison::FAMILY,
    kinds::FAMILY,
    integers::FAMILY,
    functions::FAMILY,
    bits::FAMILY,
    text::FAMILY,
    formatted::FAMILY,
    random::FAMILY,
    cs61a::FAMILY,
    cs61a_math::FAMILY,
];

/// Where Racket's numeric tower is.
const TOWER: Library = Library::ALL_BUT_CS61A;
/// `racket/math`, which `#lang racket` includes.
const MATH: Library = Library::MATH;
