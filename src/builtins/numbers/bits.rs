//! Exact integers as rows of bits, in two's complement.

use num_bigint::BigInt;

use super::Family;
use super::operands::{Domain, give};
use crate::number::{Notation, Number};
use crate::runtime::Call;
use crate::term::{Builtin, Fault, Library, Value};

pub static FAMILY: Family = &[
    Builtin::compute("(bitwise-and integer ...) -> integer", |call| {
        Domain::ExactInteger.fold(call, -1, |a, b| Ok(bitwise(a, b, |a, b| a & b, |a, b| a & b)))
    })
    .offered_in(Library::RACKET)
    .help("The bits that are set in all of the integers.", "(bitwise-and 12 10)"),
    Builtin::compute("(bitwise-ior integer ...) -> integer", |call| {
        Domain::ExactInteger.fold(call, 0, |a, b| Ok(bitwise(a, b, |a, b| a | b, |a, b| a | b)))
    })
    .offered_in(Library::RACKET)
    .help("The bits that are set in any of the integers.", "(bitwise-ior 12 10)"),
    Builtin::compute("(bitwise-xor integer ...) -> integer", |call| {
        Domain::ExactInteger.fold(call, 0, |a, b| Ok(bitwise(a, b, |a, b| a ^ b, |a, b| a ^ b)))
    })
    .offered_in(Library::RACKET)
    .help("The bits that are set in an odd number of the integers.", "(bitwise-xor 12 10)"),
    Builtin::compute("(bitwise-not integer) -> integer", |call| {
        Domain::ExactInteger.try_map(call, |n| Number::Small(-1).minus(n))
    })
    .offered_in(Library::RACKET)
    .help("The integer with every bit flipped.", "(bitwise-not 5)"),
    Builtin::compute("(bitwise-bit-set? integer index) -> boolean", is_bit_set)
        .offered_in(Library::RACKET)
        .help("Whether the bit at the index is set. The lowest bit has index 0.", "(bitwise-bit-set? 5 2)"),
    Builtin::compute("(arithmetic-shift integer places) -> integer", shift).offered_in(Library::RACKET).help(
        "The bits moved left by so many places, or right if the places are negative.",
        "(arithmetic-shift 3 4)",
    ),
    Builtin::compute("(integer-length integer) -> integer", |call| Domain::ExactInteger.map(call, length))
        .offered_in(Library::RACKET)
        .help("How many bits the integer needs, besides its sign.", "(integer-length 255)"),
];

fn bits(integer: &Number) -> BigInt {
    integer.to_big().unwrap_or_default()
}

fn bitwise(
    left: &Number,
    right: &Number,
    small: fn(i64, i64) -> i64,
    big: fn(BigInt, BigInt) -> BigInt,
) -> Number {
    match (left, right) {
        (Number::Small(left), Number::Small(right)) => small(*left, *right).into(),
        _ => big(bits(left), bits(right)).into(),
    }
}

fn is_bit_set(call: &mut Call) -> Result<Value, Fault> {
    let (integer, index) = (Domain::ExactInteger.take(call, 0)?, Domain::ExactInteger.take(call, 1)?);
    if index.is_negative() {
        return Err(call.complains(format_args!("invalid bit index {}", index.to_text(Notation::Racket))));
    }
    Ok(bits(integer).bit(index.to_f64() as u64).into())
}

fn shift(call: &mut Call) -> Result<Value, Fault> {
    let (integer, places) = Domain::ExactInteger.take_from_right(call)?;
    give(call, integer.shifted(places))
}

fn length(integer: &Number) -> Number {
    let size = if integer.is_negative() { !bits(integer) } else { bits(integer) };
    BigInt::from(size.bits()).into()
}
