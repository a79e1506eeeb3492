//! The functions that CS 61A takes from Python's `math` module.

use std::f64::consts::{LN_2, LN_10};

use super::Family;
use super::cs61a::{float, integer, math_error, operand};
use crate::number::{Rounding, exponentials};
use crate::runtime::Call;
use crate::term::{Builtin, Fault, Library, Value};

pub static FAMILY: Family = &[
    Builtin::compute("(sqrt number) -> float", |call| apply(call, f64::sqrt))
        .offered_in(Library::CS61A)
        .help("The square root of a number that is not negative.", "(sqrt 49)"),
    Builtin::compute("(sin number) -> float", |call| apply(call, f64::sin))
        .offered_in(Library::CS61A)
        .help("The sine of an angle in radians.", "(sin 1)"),
    Builtin::compute("(cos number) -> float", |call| apply(call, f64::cos))
        .offered_in(Library::CS61A)
        .help("The cosine of an angle in radians.", "(cos 0)"),
    Builtin::compute("(tan number) -> float", |call| apply(call, f64::tan))
        .offered_in(Library::CS61A)
        .help("The tangent of an angle in radians.", "(tan 1)"),
    Builtin::compute("(asin number) -> float", |call| apply(call, f64::asin))
        .offered_in(Library::CS61A)
        .help("The angle, in radians, that has this sine.", "(asin 1)"),
    Builtin::compute("(acos number) -> float", |call| apply(call, f64::acos))
        .offered_in(Library::CS61A)
        .help("The angle, in radians, that has this cosine.", "(acos -1)"),
    Builtin::compute("(atan number) -> float", |call| apply(call, f64::atan))
        .offered_in(Library::CS61A)
        .help("The angle, in radians, that has this tangent.", "(atan 1)"),
    Builtin::compute("(atan2 y x) -> float", |call| apply_to_two(call, f64::atan2))
        .offered_in(Library::CS61A)
        .help("The direction, in radians, of the point (x, y) from the origin.", "(atan2 1 -1)"),
    Builtin::compute("(sinh number) -> float", |call| apply(call, exponentials::sinh))
        .offered_in(Library::CS61A)
        .help("The hyperbolic sine.", "(sinh 1)"),
    Builtin::compute("(cosh number) -> float", |call| apply(call, exponentials::cosh))
        .offered_in(Library::CS61A)
        .help("The hyperbolic cosine.", "(cosh 1)"),
    Builtin::compute("(tanh number) -> float", |call| apply(call, f64::tanh))
        .offered_in(Library::CS61A)
        .help("The hyperbolic tangent.", "(tanh 1)"),
    Builtin::compute("(asinh number) -> float", |call| {
        apply(call, |x| without_overflow(exponentials::asinh, x.abs()).copysign(x))
    })
    .offered_in(Library::CS61A)
    .help("The number that has this hyperbolic sine.", "(asinh 1)"),
    Builtin::compute("(acosh number) -> float", |call| apply(call, |x| without_overflow(f64::acosh, x)))
        .offered_in(Library::CS61A)
        .help("The number that has this hyperbolic cosine.", "(acosh 2)"),
    Builtin::compute("(atanh number) -> float", |call| {
        apply(call, |x| if x.abs() == 1.0 { f64::NAN } else { x.abs().atanh().copysign(x) })
    })
    .offered_in(Library::CS61A)
    .help("The number that has this hyperbolic tangent.", "(atanh 0.5)"),
    Builtin::compute("(degrees number) -> float", |call| Ok(float(operand(call, 0)?)?.to_degrees().into()))
        .offered_in(Library::CS61A)
        .help("An angle in radians, measured in degrees.", "(degrees 1)"),
    Builtin::compute("(radians number) -> float", |call| apply(call, f64::to_radians))
        .offered_in(Library::CS61A)
        .help("An angle in degrees, measured in radians.", "(radians 180)"),
    Builtin::compute("(log number [base]) -> float", log)
        .offered_in(Library::CS61A)
        .help("The logarithm of the number. Without a base it is the natural one.", "(log 8 2)"),
    Builtin::compute("(log2 number) -> float", |call| logarithm(call, 0, f64::log2, LN_2).map(Value::from))
        .offered_in(Library::CS61A)
        .help("The logarithm to base 2.", "(log2 1024)"),
    Builtin::compute("(log10 number) -> float", |call| {
        logarithm(call, 0, f64::log10, LN_10).map(Value::from)
    })
    .offered_in(Library::CS61A)
    .help("The logarithm to base 10.", "(log10 1000)"),
    Builtin::compute("(log1p number) -> float", |call| {
        apply(call, |x| if x == -1.0 { f64::NAN } else { x.ln_1p() })
    })
    .offered_in(Library::CS61A)
    .help(
        "The natural logarithm of one plus the number, accurate even when the number is tiny.",
        "(log1p 1e-20)",
    ),
    Builtin::compute("(copysign size sign) -> float", |call| apply_to_two(call, f64::copysign))
        .offered_in(Library::CS61A)
        .help("The first number with the sign of the second.", "(copysign 3 -1)"),
    Builtin::compute("(floor number) -> integer", |call| round(call, Rounding::Floor))
        .offered_in(Library::CS61A)
        .help("The greatest integer that is not above the number.", "(floor -2.5)"),
    Builtin::compute("(ceil number) -> integer", |call| round(call, Rounding::Ceiling))
        .offered_in(Library::CS61A)
        .help("The least integer that is not below the number.", "(ceil 2.1)"),
    Builtin::compute("(trunc number) -> integer", |call| round(call, Rounding::Truncate))
        .offered_in(Library::CS61A)
        .help("The number without its fractional part.", "(trunc -2.7)"),
];

fn apply(call: &Call, function: fn(f64) -> f64) -> Result<Value, Fault> {
    let argument = float(operand(call, 0)?)?;
    let result = function(argument);
    let has_failed =
        if result.is_nan() { !argument.is_nan() } else { result.is_infinite() && argument.is_finite() };
    if has_failed { Err(math_error(result)) } else { Ok(result.into()) }
}

/// `asinh` and `acosh` overflow on doubling a huge argument. There, both are the logarithm of that double.
fn without_overflow(function: fn(f64) -> f64, x: f64) -> f64 {
    if x > f64::MAX / 4.0 { x.ln() + LN_2 } else { function(x) }
}

fn apply_to_two(call: &Call, function: fn(f64, f64) -> f64) -> Result<Value, Fault> {
    let (first, second) = (operand(call, 0)?, operand(call, 1)?);
    Ok(function(float(first)?, float(second)?).into())
}

/// A logarithm takes even an integer that is too large for a float.
fn logarithm(call: &Call, index: usize, of_float: fn(f64) -> f64, log_of_base: f64) -> Result<f64, Fault> {
    let number = operand(call, index)?;
    if number.is_zero() || number.is_negative() {
        return Err(math_error(f64::NAN));
    }
    Ok(float(number).map_or_else(|_| number.real_log() / log_of_base, of_float))
}

fn log(call: &mut Call) -> Result<Value, Fault> {
    let natural = |index| logarithm(call, index, exponentials::ln, 1.0);
    if call.arguments.len() == 1 {
        return Ok(natural(0)?.into());
    }
    match (natural(0)?, natural(1)?) {
        (_, 0.0) => Err(Fault::failure("float division by zero")),
        (of_number, of_base) => Ok((of_number / of_base).into()),
    }
}

fn round(call: &Call, rounding: Rounding) -> Result<Value, Fault> {
    integer(&operand(call, 0)?.rounded(rounding)).map(Value::from)
}
