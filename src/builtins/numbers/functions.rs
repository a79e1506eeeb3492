//! Roots, powers, logarithms and trigonometry.

use std::f64::consts::{E, PI};

use super::operands::{Domain, fault, give, undefined};
use super::{Family, MATH, TOWER};
use crate::number::{Computed, Number, NumberError};
use crate::runtime::Call;
use crate::term::{Builtin, Fault, Library, Value};

/// The exponent from which a power may take some milliseconds.
const LONG_POWER: f64 = 20_000.0;

pub static FAMILY: Family = &[
    Builtin::constant("pi : number", || PI.into())
        .offered_in(Library::STUDENT.union(MATH))
        .help("About 3.14159, as an inexact number: half a turn, in radians.", "pi"),
    Builtin::constant("e : number", || E.into())
        .offered_in(Library::STUDENT)
        .help("The base of natural logarithms.", "e"),
    Builtin::compute("(sqrt number) -> number", |call| Domain::Any.map(call, Number::sqrt))
        .offered_in(TOWER)
        .help(
            "The square root, which is exact if it can be. That of a negative number is imaginary.",
            "(sqrt 16/9)",
        ),
    Builtin::compute("(expt base power) -> number", expt)
        .offered_in(TOWER)
        .help("The base raised to the power.", "(expt 2 10)"),
    Builtin::compute("(exp number) -> number", |call| Domain::Any.map(call, Number::exp))
        .offered_in(TOWER)
        .help("The number e raised to this power.", "(exp 1)"),
    Builtin::compute("(log number [base]) -> number", log)
        .offered_in(TOWER)
        .help("The logarithm of the number. Without a base it is the natural one.", "(log 8 2)"),
    Builtin::compute("(sin number) -> number", |call| Domain::Any.map(call, Number::sin))
        .offered_in(TOWER)
        .help("The sine of an angle in radians.", "(sin 1)"),
    Builtin::compute("(cos number) -> number", |call| Domain::Any.map(call, Number::cos))
        .offered_in(TOWER)
        .help("The cosine of an angle in radians.", "(cos 0)"),
    Builtin::compute("(tan number) -> number", |call| Domain::Any.map(call, Number::tan))
        .offered_in(TOWER)
        .help("The tangent of an angle in radians.", "(tan 1)"),
    Builtin::compute("(asin number) -> number", |call| Domain::Any.map(call, Number::asin))
        .offered_in(TOWER)
        .help("The angle, in radians, that has this sine.", "(asin 1)"),
    Builtin::compute("(acos number) -> number", |call| Domain::Any.map(call, Number::acos))
        .offered_in(TOWER)
        .help("The angle, in radians, that has this cosine.", "(acos -1)"),
    Builtin::compute("(atan number [x]) -> number", atan).offered_in(TOWER).help(
        "The angle, in radians, that has this tangent. Given y and x, the direction of the point \
             (x, y) from the origin.",
        "(atan 1 -1)",
    ),
    Builtin::compute("(sinh number) -> number", |call| Domain::Any.map(call, Number::sinh))
        .offered_in(Library::STUDENT.union(MATH))
        .help("The hyperbolic sine.", "(sinh 1)"),
    Builtin::compute("(cosh number) -> number", |call| Domain::Any.map(call, Number::cosh))
        .offered_in(Library::STUDENT.union(MATH))
        .help("The hyperbolic cosine.", "(cosh 1)"),
    Builtin::compute("(tanh number) -> number", |call| Domain::Any.map(call, Number::tanh))
        .offered_in(MATH)
        .help("The hyperbolic tangent.", "(tanh 1)"),
    Builtin::compute("(degrees->radians real) -> real", |call| {
        Domain::Real.try_map(call, |angle| angle.times(&(PI / 180.0).into()))
    })
    .offered_in(MATH)
    .help("An angle in degrees, measured in radians.", "(degrees->radians 180)"),
    Builtin::compute("(radians->degrees real) -> real", |call| {
        Domain::Real.try_map(call, |angle| angle.times(&(180.0 / PI).into()))
    })
    .offered_in(MATH)
    .help("An angle in radians, measured in degrees.", "(radians->degrees pi)"),
];

/// Gives the result, or names the arguments for which `who` has none.
fn give_if_defined(call: &mut Call, who: &str, result: Computed) -> Result<Value, Fault> {
    if !matches!(result, Err(NumberError::DivisionByZero)) {
        return give(call, result);
    }
    let texts: Vec<_> = call.arguments.iter().map(|value| call.show(value)).collect();
    let values = if texts.len() > 1 { "values " } else { "" };
    Err(undefined(who, format_args!("undefined for {values}{}", texts.join(" and "))))
}

fn expt(call: &mut Call) -> Result<Value, Fault> {
    let (base, power) = Domain::Any.take_from_right(call)?;
    let is_long = base.is_exact() && power.to_f64().abs() * (base.words() + 1) as f64 > LONG_POWER;
    let result = if is_long { call.aside([base, power], Number::expt)? } else { base.expt(power) };
    give_if_defined(call, "expt", result)
}

fn log(call: &mut Call) -> Result<Value, Fault> {
    if call.arguments.len() == 1 {
        return Domain::Any.try_map(call, Number::log);
    }
    let log_of = |index| Domain::Any.take(call, index)?.log().map_err(|error| fault(call, error));
    let (of_base, of_number) = (log_of(1)?, log_of(0)?);
    call.on_behalf_of("/", |call| give(call, of_number.divided_by(&of_base)))
}

fn atan(call: &mut Call) -> Result<Value, Fault> {
    let (who, result) = match call.arguments.len() {
        1 => ("atan", Domain::Any.take(call, 0)?.atan()),
        _ => ("atan2", Number::direction(Domain::Real.take(call, 0)?, Domain::Real.take(call, 1)?)),
    };
    give_if_defined(call, who, result)
}
