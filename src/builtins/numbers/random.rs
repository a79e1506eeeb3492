//! Random numbers. The generator is part of the state, so stepping back and forward draws the same ones.

use num_bigint::{BigInt, BigUint};

use super::Family;
use super::operands::{Domain, fault, give};
use crate::builtins::ASL_AND_RACKET;
use crate::number::Number;
use crate::runtime::{Call, Random};
use crate::term::{Arity, Builtin, Fault, Library, Value};

/// The most integers that Racket chooses among.
const WIDEST: i64 = 4_294_967_087;

pub static FAMILY: Family = &[
    Builtin::compute("(random limit) -> natural", student_random)
        .offered_in(Library::STUDENT.difference(Library::ASL))
        .help("A natural number below the limit, chosen at random.", "(random 6)"),
    Builtin::compute("(random [[least] limit]) -> number", random)
        .taking(Arity::between(0, 3))
        .offered_in(ASL_AND_RACKET)
        .help(
            "An integer from the least, or 0, up to but not including the limit, chosen at random. \
             With no limit, an inexact number between 0 and 1.",
            "(random 1 7)",
        ),
    Builtin::compute("(random limit) -> number", scheme_random).offered_in(Library::SCHEME).help(
        "A number from 0 up to but not including the limit, chosen at random. It is an integer if \
             the limit is an exact one.",
        "(random 6)",
    ),
    Builtin::compute("(random-seed natural) -> void", seed).offered_in(Library::RACKET).help(
        "Restarts the random numbers, so that the same seed is followed by the same ones.",
        "(random-seed 42)",
    ),
];

fn random(call: &mut Call) -> Result<Value, Fault> {
    match call.arguments.len() {
        0 => Ok(call.effects.random.fraction().into()),
        1 => below_limit(call),
        _ => in_range(call),
    }
}

fn student_random(call: &mut Call) -> Result<Value, Fault> {
    let limit = &call.arguments[0];
    if !limit.as_number().is_some_and(|limit| limit.is_exact() && limit.is_integer() && limit.is_positive()) {
        return Err(call.complains(format_args!("expected a positive integer; given {}", call.show(limit))));
    }
    below_limit(call)
}

fn below_limit(call: &mut Call) -> Result<Value, Fault> {
    match call.arguments[0] {
        Value::Number(Number::Small(limit @ 1..=WIDEST)) => {
            Ok((call.effects.random.below(limit as u64) as i64).into())
        }
        _ => Err(call.expects(0, &format!("(or/c (integer-in 1 {WIDEST}) pseudo-random-generator?)"))),
    }
}

fn in_range(call: &mut Call) -> Result<Value, Fault> {
    let integer = |index, contract| {
        Domain::ExactInteger.take(call, index).map_err(|_| call.expects_at(index, contract))
    };
    let least = integer(0, "exact-integer?")?;
    let has_generator = call.arguments.len() > 2;
    let limit = integer(
        1,
        if has_generator { "exact-integer?" } else { "(or/c exact-integer? pseudo-random-generator?)" },
    )?;
    let shown = |index: usize| call.show(&call.arguments[index]);
    match limit.minus(least).map_err(|error| fault(call, error))? {
        width if !width.is_positive() => Err(call.expects_at(1, &format!("(>/c {})", shown(0)))),
        Number::Small(1..=WIDEST) if has_generator => Err(call.expects_at(2, "pseudo-random-generator?")),
        Number::Small(width @ 1..=WIDEST) => {
            let offset = call.effects.random.below(width as u64) as i64;
            give(call, least.plus(&offset.into()))
        }
        _ => Err(call.complains(format_args!(
            "difference between arguments is greater than {WIDEST}\n  min: {}\n  max: {}",
            shown(0),
            shown(1)
        ))),
    }
}

/// SICP's tests of primality need limits of any size, as MIT Scheme allows.
fn scheme_random(call: &mut Call) -> Result<Value, Fault> {
    match call.arguments[0].as_number().and_then(Number::to_big) {
        Some(limit) if limit > WIDEST.into() => {
            // Two more pieces than the limit has make the bias of the remainder too small to meet.
            let pieces =
                (0..limit.iter_u32_digits().len() + 2).map(|_| call.effects.random.next_word() as u32);
            let drawn = BigInt::from(BigUint::new(pieces.collect())) % limit;
            give(call, Ok(drawn.into()))
        }
        Some(_) => below_limit(call),
        None => {
            let fraction = call.effects.random.fraction().into();
            call.on_behalf_of("*", |call| Domain::Any.try_map(call, move |limit| limit.times(&fraction)))
        }
    }
}

fn seed(call: &mut Call) -> Result<Value, Fault> {
    match call.arguments[0].as_natural().filter(|seed| *seed < 1 << 31) {
        Some(seed) => call.effects.random = Random(seed as u64),
        None => return Err(call.expects(0, "(integer-in 0 (sub1 (expt 2 31)))")),
    }
    Ok(Value::Void)
}
