//! Cutting lists at a position, and replacing the item there.

use super::LIST_AND_SCHEME;
use super::selecting::skip;
use crate::builtins::Family;
use crate::runtime::Call;
use crate::term::{Builtin, Fault, Library, Term, Value};

pub static FAMILY: Family = &[
    Builtin::compute("(take list count) -> list", take)
        .offered_in(LIST_AND_SCHEME)
        .help("The first so many items of a list.", "(take '(a b c) 2)"),
    Builtin::compute("(list-head list count) -> list", take)
        .offered_in(Library::SCHEME)
        .help("The first so many items of a list.", "(list-head '(a b c) 2)"),
    Builtin::compute("(drop list count) -> list", |call| after(call, call.count_at(1)?))
        .offered_in(LIST_AND_SCHEME)
        .help("A list without its first so many items.", "(drop '(a b c) 2)"),
    Builtin::compute("(take-right list count) -> list", take_right)
        .offered_in(LIST_AND_SCHEME)
        .help("The last so many items of a list.", "(take-right '(a b c) 2)"),
    Builtin::compute("(drop-right list count) -> list", drop_right)
        .offered_in(LIST_AND_SCHEME)
        .help("A list without its last so many items.", "(drop-right '(a b c) 2)"),
    Builtin::unfold("(split-at list count) -> list list", |call| split(call, call.count_at(1)?))
        .offered_in(LIST_AND_SCHEME)
        .help(
            "Two values: the first so many items, and the others.",
            "(call-with-values (lambda () (split-at '(a b c) 1)) list)",
        ),
    Builtin::unfold("(split-at-right list count) -> list list", split_at_right)
        .offered_in(Library::LIST)
        .help(
            "Two values: the items before the last so many, and those last ones.",
            "(call-with-values (lambda () (split-at-right '(a b c) 1)) list)",
        ),
    Builtin::compute("(sublist list start end) -> list", sublist)
        .offered_in(Library::SCHEME)
        .help("The items from one index up to, but not including, another.", "(sublist '(a b c d) 1 3)"),
    Builtin::compute("(except-last-pair list) -> list", except_last)
        .offered_in(Library::SCHEME)
        .help("A list without its last item.", "(except-last-pair '(a b c))"),
    Builtin::compute("(list-set list index item) -> list", list_set)
        .offered_in(Library::LIST)
        .help("A list like the given one, with another item at the index.", "(list-set '(a b c) 1 'x)"),
    Builtin::unfold("(list-update list index function) -> list", list_update).offered_in(Library::LIST).help(
        "Calls the function on the item at the index, and gives a new list with the answer in that place.",
        "(list-update '(1 2 3) 1 add1)",
    ),
    Builtin::compute("(list-prefix? prefix list) -> boolean", is_prefix).offered_in(Library::LIST).help(
        "Whether the second list starts with the items of the first.",
        "(list-prefix? '(1 2) '(1 2 3))",
    ),
];

const LIST_SET: Builtin = Builtin::compute("(list-set _ _ _)", list_set);

fn too_short(call: &Call, count: usize) -> Fault {
    if call.store().is_list(&call.arguments[0]) {
        call.expects(0, &format!("a list with at least {count} elements"))
    } else {
        call.expects(0, &format!("a (possibly improper) list with at least {count} pairs"))
    }
}

fn after(call: &mut Call, count: usize) -> Result<Value, Fault> {
    skip(call, count)?.map_err(|_| too_short(call, count))
}

fn before(call: &mut Call, count: usize) -> Result<Vec<Value>, Fault> {
    after(call, count)?;
    call.reserve_items(count)?;
    Ok(call.store().items(&call.arguments[0]).take(count).cloned().collect())
}

/// How many items stand before those that the second argument counts from the end.
fn from_the_right(call: &Call) -> Result<usize, Fault> {
    let (list, count) = (&call.arguments[0], call.count_at(1)?);
    call.store().end_of(list).ok_or_else(|| call.expects(0, "list?"))?;
    call.store().items(list).count().checked_sub(count).ok_or_else(|| too_short(call, count))
}

fn take(call: &mut Call) -> Result<Value, Fault> {
    before(call, call.count_at(1)?).map(Value::list)
}

fn take_right(call: &mut Call) -> Result<Value, Fault> {
    after(call, from_the_right(call)?)
}

fn drop_right(call: &mut Call) -> Result<Value, Fault> {
    before(call, from_the_right(call)?).map(Value::list)
}

fn split(call: &mut Call, count: usize) -> Result<Term, Fault> {
    let (front, back) = (before(call, count)?, after(call, count)?);
    Ok(call.both(Value::list(front), back))
}

fn split_at_right(call: &mut Call) -> Result<Term, Fault> {
    split(call, from_the_right(call)?)
}

fn sublist(call: &mut Call) -> Result<Value, Fault> {
    let (start, end) = (call.natural(1)?, call.natural(2)?);
    if start > end {
        return Err(call.complains_of(
            "the start is after the end",
            &[("start", &call.arguments[1]), ("end", &call.arguments[2])],
        ));
    }
    Ok(Value::list(before(call, end)?.split_off(start)))
}

fn except_last(call: &mut Call) -> Result<Value, Fault> {
    let mut items = call.list(0)?;
    items.pop().ok_or_else(|| call.expects(0, "pair?"))?;
    Ok(Value::list(items))
}

fn list_and_index(call: &Call) -> Result<usize, Fault> {
    call.whole_list(0).map_err(|_| call.expects_at(0, "list?"))?;
    call.count_at(1)
}

/// The item at `index` and what follows it. Racket runs off the end of a short list.
fn item_at(call: &mut Call, index: usize) -> Result<(Value, Value), Fault> {
    let tail = skip(call, index)?.unwrap_or(Value::Empty);
    call.split(&tail).ok_or_else(|| {
        call.name = "car";
        call.rejects(&tail, "pair?", None)
    })
}

fn list_set(call: &mut Call) -> Result<Value, Fault> {
    let index = list_and_index(call)?;
    let (_, rest) = item_at(call, index)?;
    Ok(Value::list_onto(before(call, index)?, Value::cons(call.arguments[2].clone(), rest)))
}

/// `(list-update '(1 2) 1 f)` → `(list-set '(1 2) 1 (f 2))`.
fn list_update(call: &mut Call) -> Result<Term, Fault> {
    let (index, function) = (list_and_index(call)?, call.unary_at(2)?);
    let (item, _) = item_at(call, index)?;
    let updated = call.site.call(function, [item]);
    Ok(call.site.call(&LIST_SET, call.arguments[..2].iter().map(Term::from).chain([updated])))
}

fn is_prefix(call: &mut Call) -> Result<Value, Fault> {
    let (prefix, mut items) = (call.list_at(0)?, call.list_at(1)?);
    items.truncate(prefix.len());
    Ok(call.store().compare(&Value::list(prefix), &Value::list(items), |_, _| Ok(None))?.into())
}
