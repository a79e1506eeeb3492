//! Functions that call a function on each item of a vector.

use super::vectors::{LIST_TO_VECTOR, VECTOR, VECTOR_SET, items, mutable_vector};
use crate::builtins::lists::arguments::side_by_side;
use crate::builtins::lists::filtering::FILTER;
use crate::builtins::lists::mapping::{counted_calls, counting};
use crate::builtins::lists::sorting::sorting;
use crate::builtins::{ASL_AND_RACKET, Family};
use crate::runtime::Call;
use crate::term::{Arity, Builtin, Fault, Library, Term, Value};

const BUILD_VECTOR: Builtin = Builtin::unfold("(build-vector count function) -> vector", |call| {
    counted_calls(call).map(|calls| call.site.call(&VECTOR, calls))
})
.offered_in(ASL_AND_RACKET)
.help("A vector of the results of calling the function on 0, 1, 2 and so on.", "(build-vector 4 sqr)");

pub static FAMILY: Family = &[
    BUILD_VECTOR,
    Builtin::new("(make-initialized-vector count function) -> vector", BUILD_VECTOR.behaviour)
        .offered_in(Library::SCHEME)
        .help(
            "A vector of the results of calling the function on 0, 1, 2 and so on.",
            "(make-initialized-vector 4 square)",
        ),
    Builtin::unfold("(vector-map function vector ...) -> vector", |call| {
        calls(call).map(|calls| call.site.call(&VECTOR, calls))
    })
    .taking(Arity::at_least(2))
    .offered_in(Library::RACKET_AND_SCHEME)
    .help(
        "A new vector of the results of calling the function on each item.",
        "(vector-map abs (vector -1 2))",
    ),
    Builtin::unfold("(vector-map! function vector ...) -> vector", map_in_place)
        .taking(Arity::at_least(2))
        .offered_in(Library::RACKET)
        .help(
            "Changes each item of the first vector to the function's result for it.",
            "(vector-map! abs (vector -1 2))",
        ),
    Builtin::unfold("(vector-for-each function vector ...)", |call| {
        calls(call).map(|calls| call.for_effect(calls))
    })
    .taking(Arity::at_least(2))
    .offered_in(Library::SCHEME)
    .help(
        "Calls the function on each item in turn, only for its effects.",
        "(vector-for-each display (vector 1 2))",
    ),
    Builtin::unfold("(vector-count question vector ...) -> natural", |call| {
        calls(call).map(|calls| counting(call, calls))
    })
    .taking(Arity::at_least(2))
    .offered_in(Library::RACKET_AND_SCHEME)
    .help("For how many items the function answers true.", "(vector-count odd? (vector 1 2 3))"),
    Builtin::unfold("(vector-filter question vector) -> vector", filter).offered_in(Library::RACKET).help(
        "A new vector of the items for which the function answers true.",
        "(vector-filter odd? (vector 1 2 3))",
    ),
    Builtin::unfold("(vector-sort vector before? [#:key function]) -> vector", sort)
        .with_free_steps()
        .with_keywords(&["key", "cache-keys?"])
        .offered_in(Library::RACKET)
        .help(
            "A new vector of the items in the order that the comparison says.",
            "(vector-sort (vector 3 1 2) <)",
        ),
];

/// `(f a ...)` for each row of the vectors that follow the function `f`.
fn calls(call: &mut Call) -> Result<Vec<Term>, Fault> {
    let function = call.function(0, call.arguments.len() - 1)?;
    let rows = side_by_side(call, 1, items, |call, _, _| call.complains("all vectors must have same size"))?;
    Ok(rows.into_iter().map(|row| call.site.call(function, row)).collect())
}

/// `(vector-map! f v)` → `(begin (vector-set! v 0 (f a)) ... v)`.
fn map_in_place(call: &mut Call) -> Result<Term, Fault> {
    mutable_vector(call, 1)?;
    let (calls, vector) = (calls(call)?, &call.arguments[1]);
    let change = |(index, item): (usize, Term)| {
        call.site.call(&VECTOR_SET, [vector.into(), Value::from(index).into(), item])
    };
    Ok(call.site.begin(calls.into_iter().enumerate().map(change).collect(), vector.into()))
}

/// `(vector-filter p (vector 1 2))` → `(list->vector (filter p '(1 2)))`.
fn filter(call: &mut Call) -> Result<Term, Fault> {
    let (question, items) = (call.mapping(0, 1)?, items(call, 1)?);
    Ok(call.site.call(&LIST_TO_VECTOR, [call.site.call(&FILTER, [question, &Value::list(items)])]))
}

/// Sorts a list of the items, inside a `list->vector`.
fn sort(call: &mut Call) -> Result<Term, Fault> {
    let items = items(call, 0)?;
    let sorted = sorting(call, &items)?;
    Ok(call.site.call(&LIST_TO_VECTOR, [sorted]))
}
