//! Stopping a program on purpose.

use super::Family;
use super::format::formatted;
use crate::print::{Manner, ordinal};
use crate::runtime::Call;
use crate::term::{Arity, Builtin, Exception, Fault, FaultKind, Library, Value};

const EXIT: Builtin = Builtin::compute("(exit)", |_| Err(FaultKind::Exit.into()))
    .offered_in(Library::STUDENT.union(Library::CS61A))
    .help("Ends the program at once.", "(exit)");

pub static FAMILY: Family = &[
    Builtin::compute("(error [name] part ...)", student_error).offered_in(Library::STUDENT).help(
        "Stops the program with a message made of the parts. A symbol in first place names the function \
         that complains.",
        "(check-error (error 'half \"cannot halve \" 3) \"half: cannot halve 3\")",
    ),
    Builtin::compute("(error message value ...) or (error name format value ...)", |call| {
        racket_error(call, Exception::Fail)
    })
    .offered_in(Library::RACKET)
    .help(
        "Raises an exception. Its message is a string and the values, or a symbol and a string as for \
             format.",
        "(with-handlers ([exn:fail? exn-message]) (error 'half \"cannot halve ~a\" 3))",
    ),
    Builtin::compute("(error message value ...)", scheme_error)
        .taking(Arity::at_least(0))
        .offered_in(Library::SCHEME)
        .help(
            "Stops the program with the message, followed by the values.",
            "(if (odd? 4) (error \"cannot halve\" 4) 2)",
        ),
    Builtin::compute("(error [message])", |call| Err(Fault::failure(shown(call, call.arguments).concat())))
        .offered_in(Library::CS61A)
        .help("Abandons the expression and prints the message.", "(if (odd? 4) (error 'odd) 2)"),
    Builtin::compute("(raise-user-error message value ...)", |call| racket_error(call, Exception::User))
        .offered_in(Library::RACKET)
        .help(
            "Like error, for a mistake of the program's user and not of its author.",
            "(with-handlers ([exn:fail:user? exn-message]) (raise-user-error \"no such page:\" 7))",
        ),
    Builtin::compute(
        "(raise-argument-error name expected value) or (raise-argument-error name expected index value \
             ...)",
        argument_error,
    )
    .taking(Arity::at_least(3))
    .offered_in(Library::RACKET)
    .help(
        "Complains of a wrong argument in the words that the built-ins use.",
        "(with-handlers ([exn:fail? exn-message]) (raise-argument-error 'half \"even?\" 3))",
    ),
    Builtin::compute("(raise-arguments-error name message label value ...)", arguments_error)
        .taking(Arity::at_least(2))
        .offered_in(Library::RACKET)
        .help(
            "Complains of arguments that do not go together, with a line for each label and its value.",
            "(with-handlers ([exn:fail? exn-message]) (raise-arguments-error 'span \"out of order\" \
             \"from\" 9 \"to\" 2))",
        ),
    EXIT,
    EXIT.variant(Library::RACKET_AND_SCHEME, Arity::between(0, 1)),
];

pub(super) fn shown(call: &Call, values: &[Value]) -> Vec<String> {
    values.iter().map(|value| call.show(value)).collect()
}

fn student_error(call: &mut Call) -> Result<Value, Fault> {
    let mut message = String::new();
    for (index, part) in call.arguments.iter().enumerate() {
        match part {
            Value::Symbol(name) if index == 0 => message = format!("{name}: "),
            Value::String(_) => message += call.string(index)?,
            other => message += &call.show(other),
        }
        call.reserve_bytes(message.len())?;
    }
    Err(Fault::failure(message))
}

fn racket_error(call: &mut Call, exception: Exception) -> Result<Value, Fault> {
    let message = match call.arguments {
        [Value::Symbol(name)] => format!("error: {name}"),
        [Value::Symbol(name), ..] => format!("{name}: {}", formatted(call, 1)?),
        [Value::String(_), values @ ..] => {
            [vec![call.string(0)?.to_owned()], shown(call, values)].concat().join(" ")
        }
        _ => return Err(call.expects(0, "(or/c symbol? string?)")),
    };
    Err(FaultKind::Message(exception, message).into())
}

fn scheme_error(call: &mut Call) -> Result<Value, Fault> {
    let bare = |value| call.printer().text(value, Manner::Display);
    let (start, values) = match call.arguments {
        [Value::Symbol(name), message @ Value::String(_), values @ ..] => {
            (format!("{}: {}", name.as_str().trim_end_matches(':'), bare(message)?), values)
        }
        [message, values @ ..] => (bare(message)?, values),
        [] => (call.name.into(), call.arguments),
    };
    let message = [vec![start], shown(call, values)].concat().join(" ");
    Err(FaultKind::WithArguments(message, Value::list(call.arguments.iter().cloned())).into())
}

fn argument_error(call: &mut Call) -> Result<Value, Fault> {
    let (name, expected) = (call.symbol(0)?, call.string(1)?);
    let (index, mut values) = match &call.arguments[2..] {
        given @ [_] => (0, shown(call, given)),
        all => (call.natural(2)?, shown(call, &all[1..])),
    };
    if index >= values.len() {
        return Err(call.complains(format_args!(
            "position index >= provided argument count\n  position index: {}\n  provided argument count: {}",
            call.show(&call.arguments[2]),
            values.len()
        )));
    }
    let mut message =
        format!("{name}: contract violation\n  expected: {expected}\n  given: {}", values.remove(index));
    if !values.is_empty() {
        let (position, others) = (ordinal(index + 1), values.join("\n   "));
        message += &format!("\n  argument position: {position}\n  other arguments...:\n   {others}");
    }
    Err(Fault::contract(message))
}

fn arguments_error(call: &mut Call) -> Result<Value, Fault> {
    let mut message = format!("{}: {}", call.symbol(0)?, call.string(1)?);
    for index in (2..call.arguments.len()).step_by(2) {
        let label = call.string(index)?;
        let missing =
            || call.complains(format_args!("missing value after field string\n  field string: {label:?}"));
        message += &format!("\n  {label}: {}", call.show(call.arguments.get(index + 1).ok_or_else(missing)?));
    }
    Err(Fault::contract(message))
}
