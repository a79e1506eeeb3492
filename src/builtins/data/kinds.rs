//! Values that are one of a kind, and questions about what kind a value is.

use crate::builtins::{Family, STUDENT_AND_RACKET, WITH_EFFECTS};
use crate::runtime::Call;
use crate::term::{Appearance, Builtin, Fault, Library, RecordKind, Value};

pub static FAMILY: Family = &[
    Builtin::compute("(void value ...) -> void", |_| Ok(Value::Void))
        .offered_in(WITH_EFFECTS)
        .help("The value that stands for no result. Any arguments are ignored.", "(void? (void))"),
    Builtin::compute("(void? value) -> boolean", |call| Ok(matches!(call.arguments[0], Value::Void).into()))
        .offered_in(WITH_EFFECTS)
        .help("Whether the value is the one that stands for no result.", "(void? (void))"),
    Builtin::constant("undefined", || Value::Void)
        .offered_in(Library::CS61A)
        .help("The value that stands for no result.", "(list undefined)"),
    Builtin::constant("eof", || Value::Eof)
        .offered_in(STUDENT_AND_RACKET)
        .help("The value that marks the end of a file.", "(eof-object? eof)"),
    Builtin::compute("(eof-object? value) -> boolean", |call| {
        Ok(matches!(call.arguments[0], Value::Eof).into())
    })
    .offered_in(Library::ALL_BUT_CS61A)
    .help("Whether the value is the one that marks the end of a file.", "(eof-object? 5)"),
    Builtin::compute("(procedure? value) -> boolean", |call| Ok(call.arguments[0].is_procedure().into()))
        .offered_in(Library::EVERYWHERE.difference(Library::BSL))
        .help("Whether the value is a function.", "(procedure? +)"),
    Builtin::compute("(struct? value) -> boolean", is_student_struct)
        .offered_in(Library::STUDENT)
        .help("Whether the value is a structure.", "(struct? (make-posn 3 4))"),
    Builtin::compute("(struct? value) -> boolean", is_transparent_struct)
        .offered_in(Library::RACKET)
        .help("Whether the value is a structure whose fields can be seen.", "(struct? (list 1))"),
    Builtin::compute("(atom? value) -> boolean", is_atom).offered_in(Library::CS61A).help(
        "Whether the value is a boolean, a number, a symbol, a string or the empty list.",
        "(atom? 'a)",
    ),
];

/// To the student languages, whatever they have no other name for is a structure.
fn is_student_struct(call: &mut Call) -> Result<Value, Fault> {
    let is_struct = match &call.arguments[0] {
        Value::Record(record) => !matches!(record.kind, RecordKind::Vector(_)),
        other => matches!(other, Value::Table(_) | Value::Picture(_) | Value::Keyword(_) | Value::Assigned),
    };
    Ok(is_struct.into())
}

fn is_transparent_struct(call: &mut Call) -> Result<Value, Fault> {
    let kind = call.arguments[0].as_record().and_then(|record| record.struct_type());
    Ok(kind.is_some_and(|kind| kind.appearance == Appearance::Transparent).into())
}

fn is_atom(call: &mut Call) -> Result<Value, Fault> {
    use Value::{Boolean, Empty, Number, String, Symbol};
    Ok(matches!(call.arguments[0], Boolean(_) | Number(_) | Symbol(_) | String(_) | Empty).into())
}
