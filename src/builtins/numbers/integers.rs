//! Rounding, whole division and the parts of fractions.

use super::operands::{Domain, fault, give, two_small_integers, undefined, work_on};
use super::{Family, MATH, TOWER};
use crate::builtins::STUDENT_AND_RACKET;
use crate::number::{Division, Number, NumberError, Rounding};
use crate::runtime::Call;
use crate::term::{Binary, Builtin, Fault, Library, Unary, Value};

pub static FAMILY: Family = &[
    Builtin::compute("(quotient integer integer) -> integer", |call| divide(call, Division::Quotient))
        .binary(Binary::Quotient)
        .offered_in(TOWER)
        .help(
            "How many whole times the second goes into the first, rounded towards zero.",
            "(quotient 17 5)",
        ),
    Builtin::compute("(remainder integer integer) -> integer", |call| divide(call, Division::Remainder))
        .binary(Binary::Remainder)
        .offered_in(TOWER)
        .help(
            "What is left of the first after dividing by the second. It has the sign of the first.",
            "(remainder -17 5)",
        ),
    Builtin::compute("(modulo integer integer) -> integer", |call| divide(call, Division::Modulo))
        .binary(Binary::Modulo)
        .offered_in(TOWER)
        .help(
            "What is left of the first after dividing by the second. It has the sign of the second.",
            "(modulo -17 5)",
        ),
    Builtin::compute("(quotient/remainder integer integer) -> integer integer", quotient_and_remainder)
        .offered_in(Library::RACKET)
        .help("The quotient and the remainder, as two values.", "(quotient/remainder 17 5)"),
    Builtin::compute("(even? integer) -> boolean", |call| Domain::Integer.ask(call, Number::is_even))
        .unary(Unary::IsEven)
        .offered_in(TOWER)
        .help("Whether two divides the integer.", "(even? 10)"),
    Builtin::compute("(odd? integer) -> boolean", |call| Domain::Integer.ask(call, |n| !n.is_even()))
        .unary(Unary::IsOdd)
        .offered_in(TOWER)
        .help("Whether dividing the integer by two leaves a remainder.", "(odd? 10)"),
    Builtin::compute("(gcd integer ...) -> integer", |call| Domain::Rational.fold(call, 0, Number::gcd))
        .offered_in(TOWER)
        .help("The greatest number that divides all of them.", "(gcd 12 18)"),
    Builtin::compute("(lcm integer ...) -> integer", least_common_multiple)
        .offered_in(TOWER)
        .help("The least positive number that all of them divide.", "(lcm 4 6)"),
    Builtin::compute("(numerator rational) -> integer", |call| {
        Domain::Fraction.try_map(call, Number::numerator)
    })
    .offered_in(TOWER)
    .help("The top of the fraction in its lowest terms.", "(numerator 6/8)"),
    Builtin::compute("(denominator rational) -> integer", |call| {
        Domain::Fraction.try_map(call, Number::denominator)
    })
    .offered_in(TOWER)
    .help("The bottom of the fraction in its lowest terms.", "(denominator 6/8)"),
    Builtin::compute("(floor real) -> integer", |call| {
        Domain::Real.map(call, |n| n.rounded(Rounding::Floor))
    })
    .offered_in(TOWER)
    .help("The greatest integer that is not above the number.", "(floor -2.5)"),
    Builtin::compute("(ceiling real) -> integer", |call| {
        Domain::Real.map(call, |n| n.rounded(Rounding::Ceiling))
    })
    .offered_in(TOWER)
    .help("The least integer that is not below the number.", "(ceiling 2.1)"),
    Builtin::compute("(round real) -> integer", |call| {
        Domain::Real.map(call, |n| n.rounded(Rounding::Nearest))
    })
    .offered_in(TOWER)
    .help("The nearest integer, or the even one of two that are as near.", "(round 2.5)"),
    Builtin::compute("(truncate real) -> integer", |call| {
        Domain::Real.map(call, |n| n.rounded(Rounding::Truncate))
    })
    .offered_in(Library::RACKET_AND_SCHEME)
    .help("The number without its fractional part.", "(truncate -2.7)"),
    Builtin::compute("(exact-floor rational) -> integer", |call| round_exactly(call, Rounding::Floor))
        .offered_in(MATH)
        .help("Rounds as floor does, and makes the result exact.", "(exact-floor -2.5)"),
    Builtin::compute("(exact-ceiling rational) -> integer", |call| round_exactly(call, Rounding::Ceiling))
        .offered_in(MATH)
        .help("Rounds as ceiling does, and makes the result exact.", "(exact-ceiling 2.1)"),
    Builtin::compute("(exact-round rational) -> integer", |call| round_exactly(call, Rounding::Nearest))
        .offered_in(MATH)
        .help("Rounds as round does, and makes the result exact.", "(exact-round 2.5)"),
    Builtin::compute("(exact-truncate rational) -> integer", |call| round_exactly(call, Rounding::Truncate))
        .offered_in(MATH)
        .help("Rounds as truncate does, and makes the result exact.", "(exact-truncate -2.7)"),
    Builtin::compute("(integer-sqrt integer) -> number", |call| {
        Domain::Integer.try_map(call, Number::integer_sqrt)
    })
    .offered_in(STUDENT_AND_RACKET)
    .help("The whole part of the square root.", "(integer-sqrt 50)"),
    Builtin::compute("(integer-sqrt/remainder integer) -> number integer", root_and_remainder)
        .offered_in(Library::RACKET)
        .help(
            "The whole part of the square root, and what its square falls short by, as two values.",
            "(integer-sqrt/remainder 50)",
        ),
    Builtin::compute("(order-of-magnitude real) -> integer", order_of_magnitude).offered_in(MATH).help(
        "The exponent of the greatest power of ten that is not above the number.",
        "(order-of-magnitude 12345)",
    ),
    Builtin::compute("(rationalize real tolerance) -> real", rationalize)
        .offered_in(Library::RACKET_AND_SCHEME)
        .help(
            "The simplest fraction that lies within the tolerance of the number.",
            "(rationalize 314159/100000 1/100)",
        ),
];

#[inline]
fn divide(call: &mut Call, division: Division) -> Result<Value, Fault> {
    if let Some(Ok(result)) = two_small_integers(call).map(|(left, right)| left.divide_whole(right, division))
    {
        return Ok(Value::Number(result));
    }
    if division == Division::Modulo {
        Domain::Integer.take(call, 0)?;
    }
    let divisor = match Domain::Integer.take(call, 1)? {
        Number::Small(0) => return Err(fault(call, NumberError::DivisionByZero)),
        divisor => divisor,
    };
    let dividend = Domain::Integer.take(call, 0)?;
    if divisor.is_zero() {
        return Err(undefined(call.name, format_args!("undefined for {}", call.show(&call.arguments[1]))));
    }
    give(call, work_on(call, [dividend, divisor], move |left, right| left.divide_whole(right, division))?)
}

fn quotient_and_remainder(call: &mut Call) -> Result<Value, Fault> {
    Domain::Integer.take(call, 0)?;
    let who =
        if Domain::Integer.take(call, 1)?.is_exact_zero() { "$quotient-remainder" } else { "remainder" };
    call.on_behalf_of(who, |call| {
        Ok(Value::values(vec![divide(call, Division::Quotient)?, divide(call, Division::Remainder)?]))
    })
}

fn least_common_multiple(call: &mut Call) -> Result<Value, Fault> {
    match call.arguments.len() {
        1 => Domain::Rational.map(call, Number::magnitude),
        _ => Domain::Rational.fold(call, 1, Number::lcm),
    }
}

fn round_exactly(call: &mut Call, rounding: Rounding) -> Result<Value, Fault> {
    Domain::Rational.try_map(call, move |number| number.rounded(rounding).to_exact())
}

fn root_and_remainder(call: &mut Call) -> Result<Value, Fault> {
    let integer = Domain::Integer.take(call, 0)?;
    let root = integer.integer_sqrt();
    let rest = root.clone().and_then(|root| Ok(integer.minus(&root.times(&root)?)?.real_part().clone()));
    Ok(Value::values(vec![give(call, root)?, give(call, rest)?]))
}

fn order_of_magnitude(call: &mut Call) -> Result<Value, Fault> {
    match call.arguments[0].as_number().filter(|number| number.is_finite() && number.is_positive()) {
        Some(number) => give(call, number.order_of_magnitude().map(Number::Small)),
        None => Err(call.expects(0, "(and/c (>/c 0.0) (not/c +inf.0))")),
    }
}

fn rationalize(call: &mut Call) -> Result<Value, Fault> {
    let result = Domain::Real.take(call, 0)?.rationalize(Domain::Real.take(call, 1)?);
    give(call, result)
}
