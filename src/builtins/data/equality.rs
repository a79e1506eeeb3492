//! The ways in which two values can be the same.

use crate::builtins::Family;
use crate::number::Number;
use crate::runtime::Call;
use crate::term::{Binary, Builtin, Equivalence, Fault, Library, Value};

pub static FAMILY: Family = &[
    Builtin::compute("(equal? value value) -> boolean", |call| equal(call, |_, _| None))
        .binary(Binary::Same)
        .offered_in(Library::ALL_BUT_CS61A)
        .help(
            "Whether two values have the same contents, part by part.",
            "(equal? (list 1 \"a\") (list 1 \"a\"))",
        ),
    Builtin::compute("(eqv? value value) -> boolean", |call| compare(call, Equivalence::Eqv))
        .binary(Binary::Same)
        .offered_in(Library::ALL_BUT_CS61A)
        .help("Whether two values are the same object, or the same number.", "(eqv? 1/2 2/4)"),
    Builtin::compute("(eq? value value) -> boolean", |call| compare(call, Equivalence::Eq))
        .binary(Binary::Same)
        .offered_in(Library::ALL_BUT_CS61A)
        .help("Whether two values are one and the same object, not just alike.", "(eq? (list 1) (list 1))"),
    Builtin::compute("(equal~? value value tolerance) -> boolean", nearly_equal)
        .offered_in(Library::STUDENT)
        .help(
            "Like equal?, but numbers may differ by as much as the tolerance.",
            "(equal~? (list 1 2) (list 1.05 2) 0.1)",
        ),
    Builtin::compute("(equal? value value) -> boolean", |call| equal(call, Value::equals_as_a_number))
        .offered_in(Library::CS61A)
        .help("Whether two values have the same contents, part by part.", "(equal? (list 1 2) (list 1 2.0))"),
    Builtin::compute("(eq? value value) -> boolean", cs61a_eq).offered_in(Library::CS61A_2020).help(
        "Whether two values are the same object, or the same number or string.",
        "(eq? (list 1) (list 1))",
    ),
    Builtin::compute("(eq? value value) -> boolean", cs61a_eqv)
        .offered_in(Library::CS61A_2024)
        .help("Whether two values are the same object, or equal numbers.", "(eq? 3 3.0)"),
    Builtin::compute("(eqv? value value) -> boolean", cs61a_eqv)
        .offered_in(Library::CS61A_2024)
        .help("Whether two values are the same object, or equal numbers.", "(eqv? 3 3.0)"),
];

#[inline]
fn compare(call: &mut Call, equivalence: Equivalence) -> Result<Value, Fault> {
    Ok(equivalence.holds(&call.arguments[0], &call.arguments[1], call.store())?.into())
}

/// Compares the arguments part by part, except where `judge` decides.
#[inline]
fn equal(call: &mut Call, judge: impl Fn(&Value, &Value) -> Option<bool>) -> Result<Value, Fault> {
    let mut parts = 0;
    let verdict = call.store().compare(&call.arguments[0], &call.arguments[1], |a, b| {
        parts += 1;
        Ok(judge(a, b))
    })?;
    call.spend(parts / 4);
    Ok(verdict.into())
}

fn cs61a_eq(call: &mut Call) -> Result<Value, Fault> {
    match call.arguments[0] {
        Value::Number(_) | Value::String(_) => equal(call, Value::equals_as_a_number),
        _ => compare(call, Equivalence::Eq),
    }
}

fn cs61a_eqv(call: &mut Call) -> Result<Value, Fault> {
    let (a, b) = (&call.arguments[0], &call.arguments[1]);
    Ok(a.equals_as_a_number(b).unwrap_or_else(|| a.eqv(b)).into())
}

fn nearly_equal(call: &mut Call) -> Result<Value, Fault> {
    let [left, right, last] = [0, 1, 2].map(|index| &call.arguments[index]);
    let is_tolerance =
        |number: &&Number| number.is_real() && number.compare(&Number::ZERO).is_some_and(|sign| sign.is_ge());
    let Some(tolerance) = last.as_number().filter(is_tolerance) else {
        let [left, right, last] = [left, right, last].map(|value| call.show(value));
        return Err(call.complains(format!(
            "third argument must be of a non-negative-real, given {left}, {right}, and {last}"
        )));
    };
    let function = |position: &str, part: &Value| {
        let mut message =
            format!("{position} argument of equality cannot be a function, given {}", call.show(part));
        if !part.eqv(left) && !part.eqv(right) {
            message += &format!(" (originally comparing {} and {})", call.show(left), call.show(right));
        }
        Fault::contract(message)
    };
    let verdict = call.store().compare(left, right, |a, b| match a.as_number() {
        Some(a) => Ok(Some(b.as_number().is_some_and(|b| a.is_within(b, tolerance)))),
        None if a.is_procedure() => Err(function("first", a)),
        None if b.is_procedure() => Err(function("second", b)),
        None => Ok(None),
    });
    Ok(verdict?.into())
}
