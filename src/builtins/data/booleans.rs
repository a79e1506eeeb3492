//! True and false.

use crate::builtins::Family;
use crate::runtime::Call;
use crate::term::{Arity, Builtin, Fault, Library, Unary, Value};

pub const NOT: Builtin = Builtin::compute("(not value) -> boolean", is_false)
    .unary(Unary::Not)
    .offered_in(Library::EVERYWHERE.difference(Library::STUDENT))
    .help("True for false, and false for every other value.", "(not (< 1 2))");

pub static FAMILY: Family = &[
    Builtin::constant("true", || true.into())
        .offered_in(Library::EVERYWHERE)
        .help("The boolean that means yes.", "true"),
    Builtin::constant("false", || false.into())
        .offered_in(Library::EVERYWHERE)
        .help("The boolean that means no.", "false"),
    NOT,
    Builtin::compute("(not boolean) -> boolean", |call| Ok((!only_boolean(call)?).into()))
        .unary(Unary::Not)
        .offered_in(Library::STUDENT)
        .help("The opposite of a boolean.", "(not (< 1 2))"),
    Builtin::compute("(boolean? value) -> boolean", |call| {
        Ok(matches!(call.arguments[0], Value::Boolean(_)).into())
    })
    .offered_in(Library::EVERYWHERE)
    .help("Whether the value is true or false.", "(boolean? 0)"),
    Builtin::compute("(false? value) -> boolean", is_false)
        .offered_in(Library::ALL_BUT_CS61A)
        .help("Whether the value is false.", "(false? (< 2 1))"),
    Builtin::compute("(boolean=? boolean boolean) -> boolean", |call| {
        Ok((boolean(call, 0)? == boolean(call, 1)?).into())
    })
    .offered_in(Library::ALL_BUT_CS61A)
    .help("Whether two booleans are the same.", "(boolean=? (< 1 2) (< 2 1))"),
    Builtin::compute("(boolean->string boolean) -> string", |call| {
        Ok(if only_boolean(call)? { "#true" } else { "#false" }.into())
    })
    .offered_in(Library::STUDENT)
    .help("How a boolean is written.", "(boolean->string (< 1 2))"),
    Builtin::compute("(assert value)", assert)
        .taking(Arity::at_least(1))
        .offered_in(Library::SCHEME)
        .help("Stops the program with an error if the value is false.", "(begin (assert (< 1 2)) 'fine)"),
    Builtin::compute("(xor value value) -> any", xor)
        .offered_in(Library::RACKET)
        .help("The one value that is not false, if there is exactly one; otherwise false.", "(xor 5 #f)"),
];

fn is_false(call: &mut Call) -> Result<Value, Fault> {
    Ok(call.arguments[0].is_false().into())
}

fn boolean(call: &Call, index: usize) -> Result<bool, Fault> {
    match call.arguments[index] {
        Value::Boolean(boolean) => Ok(boolean),
        _ => Err(call.expects_at(index, "boolean?")),
    }
}

fn only_boolean(call: &Call) -> Result<bool, Fault> {
    match &call.arguments[0] {
        Value::Boolean(boolean) => Ok(*boolean),
        other => Err(call.complains(format!("expected either #true or #false; given {}", call.show(other)))),
    }
}

fn xor(call: &mut Call) -> Result<Value, Fault> {
    Ok(match call.arguments {
        [Value::Boolean(false), other] | [other, Value::Boolean(false)] => other.clone(),
        _ => false.into(),
    })
}

fn assert(call: &mut Call) -> Result<Value, Fault> {
    if call.arguments[0].is_false() { Err(Fault::failure("Assertion failed")) } else { Ok(Value::Void) }
}
