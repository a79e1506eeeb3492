//! The errors of `define-type` and `type-case`. Steps show their calls, and a step must read back as a program.

use super::Family;
use crate::term::{Builtin, Fault, FaultKind, Library};

/// Takes the names of a variant and of a predicate, and the value that failed it.
pub const WRONG_FIELD: Builtin = Builtin::compute("(wrong-field variant predicate value)", |call| {
    let (who, expected) = (call.symbol(0)?.as_str(), call.symbol(1)?.to_string());
    Err(FaultKind::Contract { who, expected, given: call.arguments[2].clone(), position: None }.into())
})
.offered_in(Library::ABSTRACTION)
.giving_way()
.help(
    "In the steps of a define-type's constructor: the error for a field that fails its predicate.",
    "(check-error (wrong-field 'disk 'number? \"wide\"))",
);

/// Takes a type's name, its predicate's answer and a value that no clause took.
pub const NO_CASE: Builtin = Builtin::compute("(no-case type is-of-type? value)", |call| {
    let (name, value) = (call.symbol(0)?, &call.arguments[2]);
    Err(Fault::failure(
        match value
            .as_record()
            .and_then(|record| record.struct_type())
            .filter(|_| !call.arguments[1].is_false())
        {
            Some(variant) => format!(
                "type-case: syntax error; probable cause: you did not include a case for the {} variant, or \
                 no else-branch was present",
                variant.name
            ),
            None => format!("type-case: expected a value from type {name}, got: {}", call.show(value)),
        },
    ))
})
.offered_in(Library::ABSTRACTION)
.giving_way()
.help(
    "In the steps of a type-case: the error for a value that no clause takes.",
    "(check-error (no-case 'shape #false 1))",
);

pub static FAMILY: Family = &[WRONG_FIELD, NO_CASE];
