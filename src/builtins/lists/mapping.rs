//! Functions that unfold into one call for each item.

use super::checks::{mapped_rows, student_traversal};
use super::pairs::LIST;
use crate::builtins::Family;
use crate::term::{Arity, Builtin, Call, Fault, Library, Term, Tradition, Value};

const MAP: Builtin =
    Builtin::unfold("map", Arity::at_least(2), map).offered_in(Library::RACKET_AND_SCHEME).help(
        "(map function list ...) -> list",
        "The results of calling the function on each item. With several lists, it gets one item from each.",
        "(map abs (list -1 2 -3))",
    );

const APPLY: Builtin = Builtin::unfold("apply", Arity::at_least(2), apply)
    .offered_in(Library::FROM_ISL.union(Library::RACKET_AND_SCHEME))
    .help(
        "(apply function argument ... list) -> any",
        "Calls the function with the list's items as its last arguments.",
        "(apply + (list 1 2 3))",
    );

pub static FAMILY: Family = &[
    MAP,
    MAP.variant(Library::FROM_ISL, Arity::at_least(1)),
    MAP.variant(Library::CS61A, Arity::exactly(2)),
    APPLY,
    APPLY.variant(Library::CS61A, Arity::exactly(2)),
];

/// `(list item ...)`, or the empty list itself.
pub fn listing(call: &Call, items: Vec<Term>) -> Term {
    if items.is_empty() { Value::Empty.into() } else { call.site.call(&LIST, items) }
}

/// `(f a ...)` for each row of the lists that follow the function `f`.
pub fn calls(call: &mut Call) -> Result<Vec<Term>, Fault> {
    let rows = mapped_rows(call)?;
    let function = Term::from(&call.arguments[0]);
    Ok(rows.into_iter().map(|row| call.site.call(function.clone(), row)).collect())
}

/// `(map f (list 1 2))` → `(list (f 1) (f 2))`.
fn map(call: &mut Call) -> Result<Term, Fault> {
    if call.is_for_students() {
        student_traversal(call, 1)?;
    }
    let calls = calls(call)?;
    Ok(listing(call, calls))
}

/// `(apply f 1 (list 2 3))` → `(f 1 2 3)`.
fn apply(call: &mut Call) -> Result<Term, Fault> {
    let last = call.arguments.len() - 1;
    if call.dialect.tradition == Tradition::Cs61a && !call.store().is_list(&call.arguments[last]) {
        return Err(Fault::contract(format!(
            "arguments are not in a list: {}",
            call.show(&call.arguments[last])
        )));
    }
    let spread = call.list(last)?;
    Ok(call.site.call(&call.arguments[0], call.arguments[1..last].iter().cloned().chain(spread)))
}
