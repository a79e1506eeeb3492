//! Making lists, and measuring them.

use super::pairs::legal_rest;
use crate::builtins::Family;
use crate::term::{Arity, Builtin, Call, Fault, Library, Value};

const fn appending(run: fn(&mut Call) -> Result<Value, Fault>) -> Builtin {
    Builtin::compute("append", Arity::at_least(0), run).help(
        "(append list ...) -> list",
        "One list with the items of all the lists, in order.",
        "(append (list 1 2) (list 3) (list 4 5))",
    )
}

pub const APPEND: Builtin =
    appending(|call| append(call, call.arguments)).offered_in(Library::RACKET_AND_SCHEME);

pub static FAMILY: Family = &[
    Builtin::compute("length", Arity::exactly(1), length).offered_in(Library::EVERYWHERE).help(
        "(length list) -> natural",
        "How many items a list has.",
        "(length (list 7 8 9))",
    ),
    APPEND,
    appending(student_append).variant(Library::BSL, Arity::at_least(2)),
    appending(student_append).offered_in(Library::FROM_ISL),
    appending(cs61a_append).offered_in(Library::CS61A),
];

fn length(call: &mut Call) -> Result<Value, Fault> {
    let length = call.store().items(call.whole_list(0)?).count();
    call.spend(length / 8);
    Ok(length.into())
}

/// Copies all the lists but the last, which may be any value.
pub fn append(call: &mut Call, lists: &[Value]) -> Result<Value, Fault> {
    let Some((last, others)) = lists.split_last() else { return Ok(Value::Empty) };
    let mut items = Vec::new();
    for (index, list) in others.iter().enumerate() {
        if !call.store().is_list(list) {
            let is_cs61a = call.dialect.tradition == crate::term::Tradition::Cs61a;
            return Err(call.rejects(list, "list?", is_cs61a.then_some(index)));
        }
        items.extend(call.store().items(list).cloned());
        if items.len() > crate::builtins::arguments::MOST_ITEMS {
            break;
        }
    }
    call.reserve_items(items.len())?;
    Ok(Value::list_onto(items, last.clone()))
}

fn last_is_a_list(call: &Call) -> Result<(), Fault> {
    match call.arguments.last().filter(|last| !last.starts_like_a_list()) {
        Some(last) => {
            Err(call.complains(format!("last argument must be a list, but received {}", call.show(last))))
        }
        None => Ok(()),
    }
}

fn student_append(call: &mut Call) -> Result<Value, Fault> {
    last_is_a_list(call)?;
    append(call, call.arguments)
}

fn cs61a_append(call: &mut Call) -> Result<Value, Fault> {
    let joined = append(call, call.arguments)?;
    if let (Value::Pair(_), Some(last)) = (&joined, call.arguments.last()) {
        legal_rest(call, last)?;
    }
    Ok(joined)
}
