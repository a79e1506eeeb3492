//! Comparing numbers with each other and with zero.

use std::cmp::Ordering;

use super::arithmetic::PAST_BEGINNING;
use super::operands::{Domain, give, two_small_integers};
use super::{Family, TOWER};
use crate::number::Number;
use crate::runtime::Call;
use crate::term::{Arity, Binary, Builtin, BuiltinKind, Fault, Library, Unary, Value};

const EQUALS: Builtin =
    Builtin::compute("(= number number ...) -> boolean", |call| chain(call, Domain::Any, Number::equals))
        .binary(Binary::Equals)
        .offered_in(PAST_BEGINNING)
        .help("Whether the numbers are all equal, be they exact or not.", "(= 1/2 2/4)");

pub static FAMILY: Family = &[
    EQUALS,
    EQUALS.variant(Library::BSL, Arity::at_least(2)),
    Builtin::compute("(< real real ...) -> boolean", |call| ordered(call, Ordering::is_lt))
        .binary(Binary::Less)
        .offered_in(TOWER)
        .help("Whether each number is less than the next.", "(< 1 2 3)"),
    Builtin::compute("(<= real real ...) -> boolean", |call| ordered(call, Ordering::is_le))
        .binary(Binary::AtMost)
        .offered_in(TOWER)
        .help("Whether each number is at most the next.", "(<= 1 2 2)"),
    Builtin::compute("(> real real ...) -> boolean", |call| descending(call, Ordering::is_gt))
        .binary(Binary::Greater)
        .offered_in(TOWER)
        .help("Whether each number is greater than the next.", "(> 3 2 2)"),
    Builtin::compute("(>= real real ...) -> boolean", |call| descending(call, Ordering::is_ge))
        .binary(Binary::AtLeast)
        .offered_in(TOWER)
        .help("Whether each number is at least the next.", "(>= 3 2 2)"),
    Builtin::compute("(=~ number number tolerance) -> boolean", nearly_equal)
        .offered_in(Library::STUDENT)
        .help("Whether the two numbers differ by no more than the tolerance.", "(=~ (sqrt 2) 1.41 0.01)"),
    Builtin::compute("(max real real ...) -> real", |call| extreme(call, Ordering::Greater))
        .that(BuiltinKind::Chooses)
        .offered_in(TOWER)
        .help("The largest of the numbers. It is inexact if any of them is.", "(max 3 9 4)"),
    Builtin::compute("(min real real ...) -> real", |call| extreme(call, Ordering::Less))
        .that(BuiltinKind::Chooses)
        .offered_in(TOWER)
        .help("The smallest of the numbers. It is inexact if any of them is.", "(min 3 9 4)"),
    Builtin::compute("(zero? number) -> boolean", |call| Domain::Any.ask(call, Number::is_zero))
        .unary(Unary::IsZero)
        .offered_in(TOWER)
        .help("Whether the number is zero.", "(zero? (- 3 3))"),
    Builtin::compute("(positive? real) -> boolean", |call| Domain::Real.ask(call, Number::is_positive))
        .offered_in(TOWER)
        .help("Whether the number is above zero.", "(positive? 0)"),
    Builtin::compute("(negative? real) -> boolean", |call| Domain::Real.ask(call, Number::is_negative))
        .offered_in(TOWER)
        .help("Whether the number is below zero.", "(negative? -2)"),
];

#[inline]
fn ordered(call: &Call, holds: impl Fn(Ordering) -> bool) -> Result<Value, Fault> {
    chain(call, Domain::Real, |left, right| left.compare(right).is_some_and(&holds))
}

/// As [`ordered`], where Racket looks at the second argument first.
#[inline]
fn descending(call: &Call, holds: impl Fn(Ordering) -> bool) -> Result<Value, Fault> {
    if call.arguments.len() > 1 {
        Domain::Real.take_from_right(call)?;
    }
    ordered(call, holds)
}

/// Whether each argument is related to the next. All are checked, even once the answer is known.
#[inline]
fn chain(call: &Call, domain: Domain, related: impl Fn(&Number, &Number) -> bool) -> Result<Value, Fault> {
    if let Some((left, right)) = two_small_integers(call) {
        return Ok(related(left, right).into());
    }
    let (mut previous, mut holds) = (domain.take(call, 0)?, true);
    for index in 1..call.arguments.len() {
        let next = domain.take(call, index)?;
        holds = holds && related(previous, next);
        previous = next;
    }
    Ok(holds.into())
}

fn extreme(call: &mut Call, direction: Ordering) -> Result<Value, Fault> {
    let mut best = Domain::Real.take(call, 0)?.clone();
    for index in 1..call.arguments.len() {
        best = best.extreme(Domain::Real.take(call, index)?, direction);
    }
    give(call, Ok(best))
}

fn nearly_equal(call: &mut Call) -> Result<Value, Fault> {
    let is_tolerance = |number: &Number| number.compare(&Number::ZERO).is_some_and(Ordering::is_ge);
    let (place, kind) = match [0, 1, 2].map(|index| call.arguments[index].as_number()) {
        [None, ..] => ("first", "number"),
        [_, None, _] => ("second", "number"),
        [Some(left), Some(right), Some(tolerance)] if is_tolerance(tolerance) => {
            return Ok(left.is_within(right, tolerance).into());
        }
        _ => ("third", "non-negative-real"),
    };
    let [a, b, c] = [0, 1, 2].map(|index| call.show(&call.arguments[index]));
    Err(call.complains(format_args!("{place} argument must be of a {kind}, given {a}, {b}, and {c}")))
}
