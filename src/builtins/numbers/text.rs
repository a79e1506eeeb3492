//! Numbers to strings and back.

use super::operands::{Domain, fault, give, work_on};
use super::{Family, TOWER};
use crate::number::{Decimals, Notation, Number, NumberError, Rounding, with_point};
use crate::runtime::Call;
use crate::term::{Arity, Builtin, Fault, Library, Value};

pub static FAMILY: Family = &[
    Builtin::compute("(number->string number [radix]) -> string", number_to_string).offered_in(TOWER).help(
        "The number written out. An exact one can also be written in radix 2, 8 or 16.",
        "(number->string 42)",
    ),
    Builtin::compute("(string->number string [radix]) -> number or false", string_to_number)
        .taking(Arity::between(1, 4))
        .offered_in(TOWER)
        .help("The number that the string spells, or false if it spells none.", "(string->number \"-2/3\")"),
    Builtin::compute("(real->decimal-string rational [places]) -> string", decimal_string)
        .offered_in(Library::RACKET)
        .help("The number rounded to so many decimal places, or to two.", "(real->decimal-string 2/3 3)"),
];

fn number_to_string(call: &mut Call) -> Result<Value, Fault> {
    let radix = call.arguments.get(1).map_or(Some(10), Value::as_natural);
    if let (None, Some(2 | 8 | 16)) = (call.arguments[0].as_number(), radix) {
        return call.on_behalf_of("inexact?", |call| Err(call.expects(0, "number?")));
    }
    let number = Domain::Any.take(call, 0)?;
    let text = match radix {
        Some(10) => work_on(call, [number; 2], |number, _| number.to_text(Notation::Racket))?,
        Some(radix @ (2 | 8 | 16)) => number.to_text_in_radix(radix as u32).ok_or_else(|| {
            let number = number.to_text(Notation::Racket);
            call.complains(format_args!(
                "inexact numbers can only be printed in base 10\n  \
                 number: {number}\n  requested base: {radix}"
            ))
        })?,
        _ => return Err(call.expects(1, "(or/c 2 8 10 16)")),
    };
    call.reserve_bytes(text.len())?;
    Ok(text.into())
}

/// Which of two symbols an optional argument is, if it is there: `true` for the second.
fn mode(call: &Call, index: usize, [first, second]: [&str; 2]) -> Result<Option<bool>, Fault> {
    match call.arguments.get(index) {
        None => Ok(None),
        Some(Value::Symbol(mode)) if [first, second].contains(&mode.as_str()) => {
            Ok(Some(mode.as_str() == second))
        }
        Some(_) => Err(call.expects(index, &format!("(or/c '{first} '{second})"))),
    }
}

fn string_to_number(call: &mut Call) -> Result<Value, Fault> {
    let text = call.string(0)?;
    let Some(radix @ 2..=16) = call.arguments.get(1).map_or(Some(10), Value::as_natural) else {
        return Err(call.expects(1, "(integer-in 2 16)"));
    };
    let explains = mode(call, 2, ["number-or-false", "read"])? == Some(true);
    let decimals = match mode(call, 3, ["decimal-as-inexact", "decimal-as-exact"])? {
        Some(true) => Decimals::Exact,
        Some(false) => Decimals::Inexact,
        None if call.dialect.reading.is_student() => Decimals::Exact,
        None => Decimals::Inexact,
    };
    match Number::parse(text, radix as u32, decimals).transpose() {
        Some(result @ (Ok(_) | Err(NumberError::TooLarge))) => give(call, result),
        Some(Err(error)) if explains => Ok(format!("{error} in `{text}`").into()),
        _ => Ok(false.into()),
    }
}

fn decimal_string(call: &mut Call) -> Result<Value, Fault> {
    let number = Domain::Rational.take(call, 0)?;
    let places = if call.arguments.len() > 1 { call.natural(1)? } else { 2 };
    let scaled = Number::Small(10)
        .expt(&places.into())
        .and_then(|scale| number.magnitude().to_exact()?.times(&scale))
        .map_err(|error| fault(call, error))?;
    let digits = scaled.rounded(Rounding::Nearest).to_text(Notation::Racket);
    call.reserve_bytes(digits.len().max(places))?;
    let sign = if number.to_f64().is_sign_negative() { "-" } else { "" };
    Ok(format!("{sign}{}", with_point(&digits, places)).into())
}
