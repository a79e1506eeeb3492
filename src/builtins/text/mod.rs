//! Strings, characters and symbols.

mod case;
mod characters;
mod compare;
mod indexed;
mod library;
mod matching;
mod strings;
mod student;
pub mod symbols;

use super::Family;
use crate::runtime::Call;
use crate::term::{Fault, Value};

pub const FAMILIES: &[Family] = &[
    characters::FAMILY,
    compare::FAMILY,
    indexed::FAMILY,
    library::FAMILY,
    matching::FAMILY,
    strings::FAMILY,
    student::FAMILY,
    symbols::FAMILY,
];

/// About how many bytes can be searched or compared in the time of a step.
const BYTES_PER_STEP: usize = 64;

fn character(call: &Call, index: usize) -> Result<char, Fault> {
    as_character(call, &call.arguments[index])
}

fn as_character(call: &Call, value: &Value) -> Result<char, Fault> {
    match value {
        Value::Character(c) => Ok(*c),
        _ => Err(call.rejects(value, "char?", None)),
    }
}

fn as_string<'a>(call: &'a Call, value: &'a Value) -> Option<&'a str> {
    match value {
        Value::String(text) => Some(call.store().text(text).as_str()),
        _ => None,
    }
}

/// The character with this code, if there is one.
fn with_code(code: &Value) -> Option<char> {
    char::from_u32(code.as_natural()?.try_into().ok()?)
}

/// Accounts for a string that is at most a few times as long as what it was made from.
fn made(call: &mut Call, text: String) -> Result<Value, Fault> {
    call.reserve_bytes(text.len())?;
    Ok(text.into())
}

/// Accounts for a look through the strings among the arguments, which gave this answer.
fn searched(call: &mut Call, answer: bool) -> Result<Value, Fault> {
    let bytes: usize = call.arguments.iter().filter_map(|value| as_string(call, value)).map(str::len).sum();
    call.spend(bytes / BYTES_PER_STEP);
    Ok(answer.into())
}

/// Joins strings, once it is known that the whole is not too long.
fn concatenate(call: &mut Call, parts: &[Value]) -> Result<Value, Fault> {
    let mut bytes = 0_usize;
    for part in parts {
        let text = as_string(call, part).ok_or_else(|| call.rejects(part, "string?", None))?;
        bytes = bytes.saturating_add(text.len());
    }
    call.reserve_bytes(bytes)?;
    let mut whole = String::with_capacity(bytes);
    whole.extend(parts.iter().filter_map(|part| as_string(call, part)));
    Ok(whole.into())
}

fn repeat(call: &mut Call, text: &str, count: usize) -> Result<Value, Fault> {
    call.reserve_bytes(text.len().saturating_mul(count))?;
    Ok(text.repeat(count).into())
}

/// A list with an item for each character of the first argument.
fn list_characters(call: &mut Call, item: fn(char) -> Value) -> Result<Value, Fault> {
    call.reserve_items(call.string(0)?.chars().count())?;
    Ok(Value::list(call.string(0)?.chars().map(item)))
}
