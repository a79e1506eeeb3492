//! Adding, subtracting, multiplying and dividing.

use super::operands::Domain;
use super::{Family, MATH, TOWER};
use crate::builtins::STUDENT_AND_RACKET;
use crate::number::{Computed, Number};
use crate::runtime::Call;
use crate::term::{Arity, Binary, Builtin, Fault, Library, Unary, Value};

/// Where `+`, `*`, `/` and `=` take fewer than two arguments too.
pub const PAST_BEGINNING: Library = TOWER.difference(Library::BSL);

const PLUS: Builtin =
    Builtin::compute("(+ number ...) -> number", |call| Domain::Any.fold(call, 0, Number::plus))
        .binary(Binary::Add)
        .offered_in(PAST_BEGINNING)
        .help("The sum of the numbers.", "(+ 2 3 1/2)");
const TIMES: Builtin =
    Builtin::compute("(* number ...) -> number", |call| Domain::Any.fold(call, 1, Number::times))
        .binary(Binary::Multiply)
        .offered_in(PAST_BEGINNING)
        .help("The product of the numbers.", "(* 2 3 7)");
const DIVIDE: Builtin = Builtin::compute("(/ number number ...) -> number", divide)
    .binary(Binary::Divide)
    .offered_in(PAST_BEGINNING)
    .help(
        "The first number divided by each of the others. Exact numbers give an exact fraction.",
        "(/ 10 6)",
    );
const ADD1: Builtin = Builtin::compute("(add1 number) -> number", |call| shift_by(call, 1))
    .unary(Unary::Add1)
    .offered_in(STUDENT_AND_RACKET)
    .help("The number plus one.", "(add1 41)");
const SUB1: Builtin = Builtin::compute("(sub1 number) -> number", |call| shift_by(call, -1))
    .unary(Unary::Sub1)
    .offered_in(STUDENT_AND_RACKET)
    .help("The number minus one.", "(sub1 43)");
const SQUARE: Builtin = Builtin::compute("(sqr number) -> number", |call| Domain::Any.try_map(call, square))
    .offered_in(MATH)
    .help("The number times itself.", "(sqr 7)");

pub static FAMILY: Family = &[
    PLUS,
    PLUS.variant(Library::BSL, Arity::at_least(2)),
    TIMES,
    TIMES.variant(Library::BSL, Arity::at_least(2)),
    DIVIDE,
    DIVIDE.variant(Library::BSL, Arity::at_least(2)),
    Builtin::compute("(- number number ...) -> number", |call| Domain::Any.fold(call, 0, Number::minus))
        .binary(Binary::Subtract)
        .offered_in(TOWER)
        .help("The first number less all the others, or the negation of a lone number.", "(- 10 3 2)"),
    ADD1,
    ADD1.also_called(&["inc", "1+"]).variant(Library::SCHEME, Arity::exactly(1)),
    SUB1,
    SUB1.also_called(&["dec", "-1+"]).variant(Library::SCHEME, Arity::exactly(1)),
    SQUARE,
    Builtin { help: SQUARE.help, ..Builtin::compute("(sqr _)", student_square).offered_in(Library::STUDENT) },
    Builtin::compute("(square number) -> number", |call| {
        call.on_behalf_of("*", |call| Domain::Any.try_map(call, square))
    })
    .offered_in(Library::SCHEME)
    .help("The number times itself.", "(square 7)"),
    Builtin::compute("(cube number) -> number", |call| {
        call.on_behalf_of("*", |call| Domain::Any.try_map(call, |n| square(n)?.times(n)))
    })
    .offered_in(Library::SCHEME)
    .help("The number to the third power.", "(cube 3)"),
    Builtin::compute("(abs real) -> real", |call| Domain::Real.map(call, Number::magnitude))
        .offered_in(TOWER)
        .help("The number without its sign.", "(abs -12)"),
    Builtin::compute("(sgn real) -> real", |call| Domain::Real.map(call, sign))
        .offered_in(Library::STUDENT.union(MATH))
        .help("1 for a positive number, -1 for a negative one and 0 for zero.", "(sgn -12)"),
];

#[inline]
fn divide(call: &mut Call) -> Result<Value, Fault> {
    if call.arguments.len() > 1 {
        Domain::Any.take_from_right(call)?;
    }
    Domain::Any.fold(call, 1, Number::divided_by)
}

#[inline]
fn shift_by(call: &mut Call, amount: i64) -> Result<Value, Fault> {
    if let [Value::Number(Number::Small(small))] = call.arguments
        && let Some(sum) = small.checked_add(amount)
    {
        return Ok(sum.into());
    }
    Domain::Any.try_map(call, move |number| number.plus(&Number::Small(amount)))
}

fn square(number: &Number) -> Computed {
    number.times(number)
}

fn student_square(call: &mut Call) -> Result<Value, Fault> {
    match &call.arguments[0] {
        Value::Number(_) => Domain::Any.try_map(call, square),
        other => Err(call.complains(format_args!("expected a number; given {}", call.show(other)))),
    }
}

fn sign(real: &Number) -> Number {
    match real {
        _ if real.is_zero() => real.clone(),
        Number::Float(float) => float.signum().into(),
        _ => Number::Small(if real.is_negative() { -1 } else { 1 }),
    }
}
