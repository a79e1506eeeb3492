//! CS 61A's arithmetic, which is Python's: unbounded integers and floats, and no fractions.

use std::cmp::Ordering;

use super::Family;
use super::operands::{Combine, fault, give, two_small_integers};
use crate::number::{Division, Number, exponentials, nearest_float};
use crate::runtime::Call;
use crate::term::{Builtin, Fault, Library, Value};

pub static FAMILY: Family = &[
    Builtin::compute("(+ number ...) -> number", |call| exact_fold(call, 0, Number::plus))
        .offered_in(Library::CS61A)
        .help("The sum of the numbers. A whole result is an integer.", "(+ 1.5 2.5 3)"),
    Builtin::compute("(- number number ...) -> number", |call| exact_fold(call, 0, Number::minus))
        .offered_in(Library::CS61A)
        .help("The first number less all the others, or the negation of a lone number.", "(- 10 3 2)"),
    Builtin::compute("(* number ...) -> number", |call| exact_fold(call, 1, Number::times))
        .offered_in(Library::CS61A)
        .help("The product of the numbers. A whole result is an integer.", "(* 2.5 4)"),
    Builtin::compute("(/ number number ...) -> number", |call| fold(call, 1, true_quotient))
        .offered_in(Library::CS61A)
        .help(
            "The first number divided by each of the others in turn, or one over a lone number.",
            "(/ 7 2)",
        ),
    Builtin::compute("(quotient number number) -> number", |call| divide_whole(call, Division::Quotient))
        .offered_in(Library::CS61A)
        .help(
            "How many whole times the second goes into the first, rounded towards zero.",
            "(quotient -17 5)",
        ),
    Builtin::compute("(remainder number number) -> number", |call| divide_whole(call, Division::Remainder))
        .offered_in(Library::CS61A)
        .help(
            "What is left of the first after dividing by the second. It has the sign of the first.",
            "(remainder -17 5)",
        ),
    Builtin::compute("(modulo number number) -> number", |call| divide_whole(call, Division::Modulo))
        .offered_in(Library::CS61A)
        .help(
            "What is left of the first after dividing by the second. It has the sign of the second.",
            "(modulo -17 5)",
        ),
    Builtin::compute("(expt base power) -> number", expt)
        .offered_in(Library::CS61A)
        .help("The base raised to the power.", "(expt 2 10)"),
    Builtin::compute("(abs number) -> number", |call| Ok(operand(call, 0)?.magnitude().into()))
        .offered_in(Library::CS61A)
        .help("The number without its sign.", "(abs -12)"),
    Builtin::compute("(= number number) -> boolean", |call| compare(call, Ordering::is_eq))
        .offered_in(Library::CS61A)
        .help("Whether the two numbers are equal.", "(= 3 3.0)"),
    Builtin::compute("(< number number) -> boolean", |call| compare(call, Ordering::is_lt))
        .offered_in(Library::CS61A)
        .help("Whether the first number is less than the second.", "(< 1 2)"),
    Builtin::compute("(<= number number) -> boolean", |call| compare(call, Ordering::is_le))
        .offered_in(Library::CS61A)
        .help("Whether the first number is at most the second.", "(<= 2 2)"),
    Builtin::compute("(> number number) -> boolean", |call| compare(call, Ordering::is_gt))
        .offered_in(Library::CS61A)
        .help("Whether the first number is greater than the second.", "(> 1 2)"),
    Builtin::compute("(>= number number) -> boolean", |call| compare(call, Ordering::is_ge))
        .offered_in(Library::CS61A)
        .help("Whether the first number is at least the second.", "(>= 2 2)"),
    Builtin::compute("(zero? number) -> boolean", |call| Ok(operand(call, 0)?.is_zero().into()))
        .offered_in(Library::CS61A)
        .help("Whether the number is zero.", "(zero? 0.0)"),
    Builtin::compute("(even? number) -> boolean", |call| Ok(operand(call, 0)?.is_even().into()))
        .offered_in(Library::CS61A)
        .help("Whether the number is an even integer.", "(even? 10)"),
    Builtin::compute("(odd? number) -> boolean", |call| {
        operand(call, 0).map(|n| (n.is_integer() && !n.is_even()).into())
    })
    .offered_in(Library::CS61A)
    .help("Whether the number is an odd integer.", "(odd? 2.5)"),
];

#[inline]
pub fn operand<'a>(call: &Call<'a>, index: usize) -> Result<&'a Number, Fault> {
    call.arguments[index].as_number().ok_or_else(|| not_a_number(call, index))
}

#[cold]
fn not_a_number(call: &Call, index: usize) -> Fault {
    let shown = match &call.arguments[index] {
        Value::Boolean(true) => "True".into(),
        Value::Boolean(false) => "False".into(),
        Value::Void => "None".into(),
        other => call.show(other),
    };
    Fault::contract(format!("operand {index} ({shown}) is not a number"))
}

pub fn float(number: &Number) -> Result<f64, Fault> {
    let float = number.to_f64();
    if number.is_exact() && float.is_infinite() {
        Err(Fault::failure("int too large to convert to float"))
    } else {
        Ok(float)
    }
}

/// The integer that a whole number equals.
pub fn integer(whole: &Number) -> Result<Number, Fault> {
    let name = || if whole.to_f64().is_nan() { "NaN" } else { "infinity" };
    whole.to_exact().map_err(|_| Fault::failure(format!("cannot convert float {} to integer", name())))
}

#[inline]
fn compare(call: &Call, holds: impl FnOnce(Ordering) -> bool) -> Result<Value, Fault> {
    Ok(operand(call, 0)?.compare(operand(call, 1)?).is_some_and(holds).into())
}

/// Folds with an operation that keeps integers exact.
#[inline]
fn exact_fold(call: &mut Call, unit: i64, combine: Combine) -> Result<Value, Fault> {
    if let Some(Ok(result)) = two_small_integers(call).map(|(left, right)| combine(left, right)) {
        return Ok(Value::Number(result));
    }
    fold(call, unit, |call, left, right| {
        let result = match left.is_exact() && right.is_exact() {
            true => combine(left, right),
            false => combine(&float(left)?.into(), &float(right)?.into()),
        };
        result.map_err(|error| fault(call, error))
    })
}

/// Combines the arguments from the left, after `unit` if there is just one. A whole result is an integer.
fn fold(
    call: &mut Call,
    unit: i64,
    combine: impl Fn(&Call, &Number, &Number) -> Result<Number, Fault>,
) -> Result<Value, Fault> {
    let count = call.arguments.len();
    (0..count).try_for_each(|index| operand(call, index).map(drop))?;
    let mut result = if count > 1 { operand(call, 0)?.clone() } else { Number::Small(unit) };
    for index in usize::from(count > 1)..count {
        result = combine(call, &result, operand(call, index)?)?;
    }
    give(call, Ok(if result.is_integer() || !result.is_finite() { integer(&result)? } else { result }))
}

fn true_quotient(_: &Call, dividend: &Number, divisor: &Number) -> Result<Number, Fault> {
    let (Some(top), Some(bottom)) = (dividend.to_big(), divisor.to_big()) else {
        let (top, bottom) = (float(dividend)?, float(divisor)?);
        return if bottom == 0.0 {
            Err(Fault::failure("float division by zero"))
        } else {
            Ok((top / bottom).into())
        };
    };
    if divisor.is_zero() {
        return Err(Fault::failure("division by zero"));
    }
    match nearest_float(top, bottom) {
        quotient if quotient.is_finite() => Ok(quotient.into()),
        _ => Err(Fault::failure("integer division result too large for a float")),
    }
}

fn divide_whole(call: &mut Call, division: Division) -> Result<Value, Fault> {
    let (dividend, divisor) = (operand(call, 0)?, operand(call, 1)?);
    let are_integers = dividend.is_exact() && divisor.is_exact();
    if divisor.is_zero() {
        return Err(Fault::failure(match (division, are_integers) {
            (Division::Quotient, true) => "integer division or modulo by zero",
            (Division::Quotient, false) => "float floor division by zero",
            (_, true) => "integer modulo by zero",
            (_, false) => "float modulo",
        }));
    } else if are_integers {
        return give(call, dividend.divide_whole(divisor, division));
    }
    let (dividend, divisor) = (float(dividend)?, float(divisor)?);
    Ok(match division {
        // What is left over goes first, so that 0.1 goes into 1 only nine times.
        Division::Quotient => {
            ((dividend - dividend % divisor) / divisor).round().copysign(dividend / divisor)
        }
        _ if dividend % divisor == 0.0 => 0f64.copysign(divisor),
        _ => division.of_floats(dividend, divisor),
    }
    .into())
}

fn expt(call: &mut Call) -> Result<Value, Fault> {
    let (base, power) = (operand(call, 0)?, operand(call, 1)?);
    if base.is_exact() && power.is_exact() && !power.is_negative() {
        return give(call, base.expt(power));
    }
    let (base, power) = (float(base)?, float(power)?);
    match exponentials::pow(base, power) {
        result if result.is_finite() || !base.is_finite() || !power.is_finite() => Ok(result.into()),
        _ if base == 0.0 => Err(Fault::failure("0.0 cannot be raised to a negative power")),
        result => Err(math_error(result)),
    }
}

/// Why finite arguments gave a result that is not finite.
pub fn math_error(result: f64) -> Fault {
    Fault::failure(if result.is_nan() { "math domain error" } else { "math range error" })
}
