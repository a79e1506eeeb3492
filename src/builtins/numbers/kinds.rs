//! Telling kinds of numbers apart, and turning one kind into another.

use super::operands::{Domain, give};
use super::{Family, MATH, TOWER};
use crate::number::Number;
use crate::runtime::Call;
use crate::term::{Builtin, Fault, Library, Unary, Value};

/// Racket's fixnums have this many bits besides the sign.
const FIXNUM_BITS: u32 = 60;

pub static FAMILY: Family = &[
    Builtin::compute("(number? value) -> boolean", |call| is(call, Domain::Any))
        .unary(Unary::IsNumber)
        .offered_in(Library::EVERYWHERE)
        .help("Whether the value is a number.", "(number? \"42\")"),
    Builtin::compute("(complex? value) -> boolean", |call| is(call, Domain::Any))
        .offered_in(TOWER)
        .help("Whether the value is a complex number, as every number is.", "(complex? 1+2i)"),
    Builtin::compute("(real? value) -> boolean", |call| is(call, Domain::Real))
        .offered_in(TOWER)
        .help("Whether the value is a number with no imaginary part.", "(real? (sqrt -4))"),
    Builtin::compute("(rational? value) -> boolean", |call| is(call, Domain::Rational))
        .offered_in(TOWER)
        .help("Whether the value is a real number other than an infinity or +nan.0.", "(rational? 2/3)"),
    Builtin::compute("(integer? value) -> boolean", |call| is(call, Domain::Integer))
        .offered_in(Library::EVERYWHERE)
        .help("Whether the value is a whole number, exact or not.", "(integer? 2.5)"),
    Builtin::compute("(exact-integer? value) -> boolean", |call| is(call, Domain::ExactInteger))
        .offered_in(Library::RACKET)
        .help("Whether the value is an exact whole number.", "(exact-integer? 2.0)"),
    Builtin::compute("(exact-nonnegative-integer? value) -> boolean", |call| {
        is_such(call, Domain::ExactInteger, |n| !n.is_negative())
    })
    .offered_in(Library::RACKET)
    .help(
        "Whether the value is one of the exact numbers 0, 1, 2 and so on.",
        "(exact-nonnegative-integer? 0)",
    ),
    Builtin::compute("(natural? value) -> boolean", |call| {
        is_such(call, Domain::ExactInteger, |n| !n.is_negative())
    })
    .offered_in(MATH)
    .help("Whether the value is one of the exact numbers 0, 1, 2 and so on.", "(natural? -1)"),
    Builtin::compute("(exact-positive-integer? value) -> boolean", |call| {
        is_such(call, Domain::ExactInteger, Number::is_positive)
    })
    .offered_in(Library::RACKET)
    .help("Whether the value is one of the exact numbers 1, 2, 3 and so on.", "(exact-positive-integer? 0)"),
    Builtin::compute("(positive-integer? value) -> boolean", |call| {
        is_such(call, Domain::Integer, Number::is_positive)
    })
    .offered_in(MATH)
    .help("Whether the value is a whole number above zero.", "(positive-integer? 2.0)"),
    Builtin::compute("(negative-integer? value) -> boolean", |call| {
        is_such(call, Domain::Integer, Number::is_negative)
    })
    .offered_in(MATH)
    .help("Whether the value is a whole number below zero.", "(negative-integer? -2)"),
    Builtin::compute("(nonnegative-integer? value) -> boolean", |call| {
        is_such(call, Domain::Integer, |n| !n.is_negative())
    })
    .offered_in(MATH)
    .help("Whether the value is a whole number that is zero or more.", "(nonnegative-integer? 0)"),
    Builtin::compute("(nonpositive-integer? value) -> boolean", |call| {
        is_such(call, Domain::Integer, |n| !n.is_positive())
    })
    .offered_in(MATH)
    .help("Whether the value is a whole number that is zero or less.", "(nonpositive-integer? 1)"),
    Builtin::compute("(inexact-real? value) -> boolean", |call| {
        is_such(call, Domain::Real, |n| !n.is_exact())
    })
    .offered_in(Library::RACKET)
    .help("Whether the value is an inexact real number.", "(inexact-real? 1.5)"),
    Builtin::compute("(flonum? value) -> boolean", |call| is_such(call, Domain::Real, |n| !n.is_exact()))
        .offered_in(Library::RACKET)
        .help("Whether the value is a floating-point number.", "(flonum? 1.5)"),
    Builtin::compute("(double-flonum? value) -> boolean", |call| {
        is_such(call, Domain::Real, |n| !n.is_exact())
    })
    .offered_in(Library::RACKET)
    .help("Whether the value is a 64-bit float.", "(double-flonum? 1.5)"),
    Builtin::compute("(fixnum? value) -> boolean", |call| {
        is_such(call, Domain::Any, |n| matches!(n.to_i64().map(|small| small >> FIXNUM_BITS), Some(0 | -1)))
    })
    .offered_in(Library::RACKET)
    .help("Whether the value is an exact integer that fits in a machine word.", "(fixnum? (expt 2 100))"),
    Builtin::compute("(byte? value) -> boolean", |call| {
        is_such(call, Domain::Any, |n| matches!(n, Number::Small(0..=255)))
    })
    .offered_in(Library::RACKET)
    .help("Whether the value is an exact integer from 0 to 255.", "(byte? 256)"),
    Builtin::compute("(exact? number) -> boolean", |call| Domain::Any.ask(call, Number::is_exact))
        .offered_in(TOWER)
        .help("Whether the number is exact, and not an approximation.", "(exact? (sqrt 2))"),
    Builtin::compute("(inexact? number) -> boolean", |call| Domain::Any.ask(call, |n| !n.is_exact()))
        .offered_in(TOWER)
        .help("Whether the number is an approximation.", "(inexact? (sqrt 2))"),
    Builtin::compute("(nan? real) -> boolean", |call| {
        Domain::Real.ask(call, |n| matches!(n, Number::Float(float) if float.is_nan()))
    })
    .offered_in(MATH)
    .help("Whether the number is +nan.0, the result of an undefined calculation.", "(nan? (/ 0.0 0.0))"),
    Builtin::compute("(infinite? real) -> boolean", |call| {
        Domain::Real.ask(call, |n| matches!(n, Number::Float(float) if float.is_infinite()))
    })
    .offered_in(MATH)
    .help("Whether the number is +inf.0 or -inf.0.", "(infinite? (/ 1.0 0.0))"),
    Builtin::compute("(exact->inexact number) -> number", |call| Domain::Any.map(call, Number::to_inexact))
        .offered_in(TOWER)
        .help("The nearest inexact number.", "(exact->inexact 1/3)"),
    Builtin::compute("(inexact->exact number) -> number", to_exact)
        .offered_in(TOWER)
        .help("The exact number with just the same value.", "(inexact->exact (floor (sqrt 50)))"),
    Builtin::compute("(real->double-flonum real) -> real", |call| Domain::Real.map(call, Number::to_inexact))
        .offered_in(Library::RACKET)
        .help("The nearest floating-point number.", "(real->double-flonum 1/4)"),
    Builtin::compute("(make-rectangular real real) -> number", make_rectangular)
        .offered_in(TOWER)
        .help("The complex number with these real and imaginary parts.", "(make-rectangular 3 4)"),
    Builtin::compute("(make-polar magnitude angle) -> number", |call| {
        Ok(Number::polar(Domain::Real.take(call, 0)?, Domain::Real.take(call, 1)?).into())
    })
    .offered_in(TOWER)
    .help("The complex number at this distance from zero, and this angle in radians.", "(make-polar 2 1)"),
    Builtin::compute("(real-part number) -> real", |call| {
        Domain::Complex.map(call, |z| z.real_part().clone())
    })
    .offered_in(TOWER)
    .help("The real part of a complex number.", "(real-part 3+4i)"),
    Builtin::compute("(imag-part number) -> real", |call| {
        Domain::Complex.map(call, |z| z.imaginary_part().clone())
    })
    .offered_in(TOWER)
    .help("The imaginary part of a complex number.", "(imag-part 3+4i)"),
    Builtin::compute("(magnitude number) -> real", |call| Domain::Complex.map(call, Number::magnitude))
        .offered_in(TOWER)
        .help("The distance of the number from zero.", "(magnitude 3+4i)"),
    Builtin::compute("(angle number) -> real", |call| Domain::Complex.try_map(call, Number::angle))
        .offered_in(TOWER)
        .help("The angle, in radians, from the positive real axis to the number.", "(angle 3+4i)"),
    Builtin::compute("(conjugate number) -> number", |call| Domain::Any.map(call, Number::conjugate))
        .offered_in(Library::STUDENT.union(MATH))
        .help("The number with the sign of its imaginary part turned round.", "(conjugate 3+4i)"),
];

#[inline]
fn is(call: &Call, domain: Domain) -> Result<Value, Fault> {
    is_such(call, domain, |_| true)
}

#[inline]
fn is_such(call: &Call, domain: Domain, condition: impl FnOnce(&Number) -> bool) -> Result<Value, Fault> {
    Ok(call.arguments[0]
        .as_number()
        .is_some_and(|number| domain.contains(number) && condition(number))
        .into())
}

fn to_exact(call: &mut Call) -> Result<Value, Fault> {
    let number = Domain::Any.take(call, 0)?;
    match [number.real_part(), number.imaginary_part()].into_iter().find(|part| !part.is_finite()) {
        Some(part) => Err(Fault::contract(format!(
            "{}: no exact representation for {}",
            call.name,
            call.show(&part.clone().into())
        ))),
        None => give(call, number.to_exact()),
    }
}

fn make_rectangular(call: &mut Call) -> Result<Value, Fault> {
    let (real, imaginary) = Domain::Real.take_from_right(call)?;
    Ok(Number::rectangular(real.clone(), imaginary.clone()).into())
}
