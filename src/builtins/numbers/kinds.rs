//! Telling kinds of numbers apart, and turning one kind into another.

use super::operands::{Domain, give};
use super::{Family, MATH, ONE, TOWER, TWO};
use crate::number::Number;
use crate::runtime::Call;
use crate::term::{Builtin, Fault, Library, Value};

/// Racket's fixnums have this many bits besides the sign.
const FIXNUM_BITS: u32 = 60;

pub static FAMILY: Family = &[
    Builtin::compute("number?", ONE, |call| is(call, Domain::Any)).offered_in(Library::EVERYWHERE).help(
        "(number? value) -> boolean",
        "Whether the value is a number.",
        "(number? \"42\")",
    ),
    Builtin::compute("complex?", ONE, |call| is(call, Domain::Any)).offered_in(TOWER).help(
        "(complex? value) -> boolean",
        "Whether the value is a complex number, as every number is.",
        "(complex? 1+2i)",
    ),
    Builtin::compute("real?", ONE, |call| is(call, Domain::Real)).offered_in(TOWER).help(
        "(real? value) -> boolean",
        "Whether the value is a number with no imaginary part.",
        "(real? (sqrt -4))",
    ),
    Builtin::compute("rational?", ONE, |call| is(call, Domain::Rational)).offered_in(TOWER).help(
        "(rational? value) -> boolean",
        "Whether the value is a real number other than an infinity or +nan.0.",
        "(rational? 2/3)",
    ),
    Builtin::compute("integer?", ONE, |call| is(call, Domain::Integer)).offered_in(Library::EVERYWHERE).help(
        "(integer? value) -> boolean",
        "Whether the value is a whole number, exact or not.",
        "(integer? 2.5)",
    ),
    Builtin::compute("exact-integer?", ONE, |call| is(call, Domain::ExactInteger))
        .offered_in(Library::RACKET)
        .help(
            "(exact-integer? value) -> boolean",
            "Whether the value is an exact whole number.",
            "(exact-integer? 2.0)",
        ),
    Builtin::compute("exact-nonnegative-integer?", ONE, |call| {
        is_such(call, Domain::ExactInteger, |n| !n.is_negative())
    })
    .offered_in(Library::RACKET)
    .help(
        "(exact-nonnegative-integer? value) -> boolean",
        "Whether the value is one of the exact numbers 0, 1, 2 and so on.",
        "(exact-nonnegative-integer? 0)",
    ),
    Builtin::compute("natural?", ONE, |call| is_such(call, Domain::ExactInteger, |n| !n.is_negative()))
        .offered_in(MATH)
        .help(
            "(natural? value) -> boolean",
            "Whether the value is one of the exact numbers 0, 1, 2 and so on.",
            "(natural? -1)",
        ),
    Builtin::compute("exact-positive-integer?", ONE, |call| {
        is_such(call, Domain::ExactInteger, Number::is_positive)
    })
    .offered_in(Library::RACKET)
    .help(
        "(exact-positive-integer? value) -> boolean",
        "Whether the value is one of the exact numbers 1, 2, 3 and so on.",
        "(exact-positive-integer? 0)",
    ),
    Builtin::compute("positive-integer?", ONE, |call| is_such(call, Domain::Integer, Number::is_positive))
        .offered_in(MATH)
        .help(
            "(positive-integer? value) -> boolean",
            "Whether the value is a whole number above zero.",
            "(positive-integer? 2.0)",
        ),
    Builtin::compute("negative-integer?", ONE, |call| is_such(call, Domain::Integer, Number::is_negative))
        .offered_in(MATH)
        .help(
            "(negative-integer? value) -> boolean",
            "Whether the value is a whole number below zero.",
            "(negative-integer? -2)",
        ),
    Builtin::compute("nonnegative-integer?", ONE, |call| {
        is_such(call, Domain::Integer, |n| !n.is_negative())
    })
    .offered_in(MATH)
    .help(
        "(nonnegative-integer? value) -> boolean",
        "Whether the value is a whole number that is zero or more.",
        "(nonnegative-integer? 0)",
    ),
    Builtin::compute("nonpositive-integer?", ONE, |call| {
        is_such(call, Domain::Integer, |n| !n.is_positive())
    })
    .offered_in(MATH)
    .help(
        "(nonpositive-integer? value) -> boolean",
        "Whether the value is a whole number that is zero or less.",
        "(nonpositive-integer? 1)",
    ),
    Builtin::compute("inexact-real?", ONE, |call| is_such(call, Domain::Real, |n| !n.is_exact()))
        .offered_in(Library::RACKET)
        .help(
            "(inexact-real? value) -> boolean",
            "Whether the value is an inexact real number.",
            "(inexact-real? 1.5)",
        ),
    Builtin::compute("flonum?", ONE, |call| is_such(call, Domain::Real, |n| !n.is_exact()))
        .offered_in(Library::RACKET)
        .help("(flonum? value) -> boolean", "Whether the value is a floating-point number.", "(flonum? 1.5)"),
    Builtin::compute("double-flonum?", ONE, |call| is_such(call, Domain::Real, |n| !n.is_exact()))
        .offered_in(Library::RACKET)
        .help(
            "(double-flonum? value) -> boolean",
            "Whether the value is a 64-bit float.",
            "(double-flonum? 1.5)",
        ),
    Builtin::compute("fixnum?", ONE, |call| {
        is_such(call, Domain::Any, |n| matches!(n.to_i64().map(|small| small >> FIXNUM_BITS), Some(0 | -1)))
    })
    .offered_in(Library::RACKET)
    .help(
        "(fixnum? value) -> boolean",
        "Whether the value is an exact integer that fits in a machine word.",
        "(fixnum? (expt 2 100))",
    ),
    Builtin::compute("byte?", ONE, |call| {
        is_such(call, Domain::Any, |n| matches!(n, Number::Small(0..=255)))
    })
    .offered_in(Library::RACKET)
    .help(
        "(byte? value) -> boolean",
        "Whether the value is an exact integer from 0 to 255.",
        "(byte? 256)",
    ),
    Builtin::compute("exact?", ONE, |call| Domain::Any.ask(call, Number::is_exact)).offered_in(TOWER).help(
        "(exact? number) -> boolean",
        "Whether the number is exact, and not an approximation.",
        "(exact? (sqrt 2))",
    ),
    Builtin::compute("inexact?", ONE, |call| Domain::Any.ask(call, |n| !n.is_exact()))
        .offered_in(TOWER)
        .help(
            "(inexact? number) -> boolean",
            "Whether the number is an approximation.",
            "(inexact? (sqrt 2))",
        ),
    Builtin::compute("nan?", ONE, |call| {
        Domain::Real.ask(call, |n| matches!(n, Number::Float(float) if float.is_nan()))
    })
    .offered_in(MATH)
    .help(
        "(nan? real) -> boolean",
        "Whether the number is +nan.0, the result of an undefined calculation.",
        "(nan? (/ 0.0 0.0))",
    ),
    Builtin::compute("infinite?", ONE, |call| {
        Domain::Real.ask(call, |n| matches!(n, Number::Float(float) if float.is_infinite()))
    })
    .offered_in(MATH)
    .help(
        "(infinite? real) -> boolean",
        "Whether the number is +inf.0 or -inf.0.",
        "(infinite? (/ 1.0 0.0))",
    ),
    Builtin::compute("exact->inexact", ONE, |call| Domain::Any.map(call, Number::to_inexact))
        .offered_in(TOWER)
        .help("(exact->inexact number) -> number", "The nearest inexact number.", "(exact->inexact 1/3)"),
    Builtin::compute("inexact->exact", ONE, to_exact).offered_in(TOWER).help(
        "(inexact->exact number) -> number",
        "The exact number with just the same value.",
        "(inexact->exact (floor (sqrt 50)))",
    ),
    Builtin::compute("real->double-flonum", ONE, |call| Domain::Real.map(call, Number::to_inexact))
        .offered_in(Library::RACKET)
        .help(
            "(real->double-flonum real) -> real",
            "The nearest floating-point number.",
            "(real->double-flonum 1/4)",
        ),
    Builtin::compute("make-rectangular", TWO, make_rectangular).offered_in(TOWER).help(
        "(make-rectangular real real) -> number",
        "The complex number with these real and imaginary parts.",
        "(make-rectangular 3 4)",
    ),
    Builtin::compute("make-polar", TWO, |call| {
        Ok(Number::polar(Domain::Real.take(call, 0)?, Domain::Real.take(call, 1)?).into())
    })
    .offered_in(TOWER)
    .help(
        "(make-polar magnitude angle) -> number",
        "The complex number at this distance from zero, and this angle in radians.",
        "(make-polar 2 1)",
    ),
    Builtin::compute("real-part", ONE, |call| Domain::Complex.map(call, |z| z.real_part().clone()))
        .offered_in(TOWER)
        .help("(real-part number) -> real", "The real part of a complex number.", "(real-part 3+4i)"),
    Builtin::compute("imag-part", ONE, |call| Domain::Complex.map(call, |z| z.imaginary_part().clone()))
        .offered_in(TOWER)
        .help("(imag-part number) -> real", "The imaginary part of a complex number.", "(imag-part 3+4i)"),
    Builtin::compute("magnitude", ONE, |call| Domain::Complex.map(call, Number::magnitude))
        .offered_in(TOWER)
        .help("(magnitude number) -> real", "The distance of the number from zero.", "(magnitude 3+4i)"),
    Builtin::compute("angle", ONE, |call| Domain::Complex.try_map(call, Number::angle))
        .offered_in(TOWER)
        .help(
            "(angle number) -> real",
            "The angle, in radians, from the positive real axis to the number.",
            "(angle 3+4i)",
        ),
    Builtin::compute("conjugate", ONE, |call| Domain::Any.map(call, Number::conjugate))
        .offered_in(Library::STUDENT.union(MATH))
        .help(
            "(conjugate number) -> number",
            "The number with the sign of its imaginary part turned round.",
            "(conjugate 3+4i)",
        ),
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
            "exact: no exact representation for {}",
            call.show(&part.clone().into())
        ))),
        None => give(call, number.to_exact()),
    }
}

fn make_rectangular(call: &mut Call) -> Result<Value, Fault> {
    let (real, imaginary) = Domain::Real.take_from_right(call)?;
    Ok(Number::rectangular(real.clone(), imaginary.clone()).into())
}
