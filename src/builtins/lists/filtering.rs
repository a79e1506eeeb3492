//! Functions that keep some of a list's items, and unfold one question at a time.

use super::arguments::{student_list, student_question};
use super::unfolding::{Stop, twin};
use crate::builtins::Family;
use crate::runtime::Call;
use crate::term::{Arity, Builtin, Fault, Library, Term, Truth, Value, Wording};

pub const FILTER: Builtin = Builtin::unfold("(filter question list) -> list", filter)
    .offered_in(Library::RACKET_AND_SCHEME.union(Library::CS61A))
    .help("The items for which the function answers true.", "(filter odd? (list 1 2 3))");

const TAKEF: Builtin = Builtin::unfold("(takef list question) -> list", |call| take_while(call, 0, &TAKEF))
    .offered_in(Library::LIST)
    .help(
        "The items at the front of the list for which the function answers true.",
        "(takef '(1 3 4 5) odd?)",
    );
const DROPF: Builtin = Builtin::unfold("(dropf list question) -> list", |call| drop_while(call, 0, &DROPF))
    .offered_in(Library::LIST)
    .help("The list from the first item on for which the function answers false.", "(dropf '(1 3 4 5) odd?)");
const TAKE_WHILE: Builtin =
    Builtin::unfold("(take-while question list) -> list", |call| take_while(call, 1, &TAKE_WHILE))
        .offered_in(Library::SCHEME)
        .help(
            "The items at the front of the list for which the function answers true.",
            "(take-while odd? '(1 3 4 5))",
        );
const DROP_WHILE: Builtin =
    Builtin::unfold("(drop-while question list) -> list", |call| drop_while(call, 1, &DROP_WHILE))
        .offered_in(Library::SCHEME)
        .help(
            "The list from the first item on for which the function answers false.",
            "(drop-while odd? '(1 3 4 5))",
        );

const FILTER_ON: Builtin = twin("filter", filter_on);
const FILTER_NOT_ON: Builtin = twin("filter-not", |call| Ok(reject_on(call, &FILTER_NOT_ON)));
const REMF_ALL_ON: Builtin = twin("remf*", |call| Ok(reject_on(call, &REMF_ALL_ON)));
const REMOVE_ON: Builtin = twin("remove", |call| Ok(reject_on(call, &REMOVE_ON)));
const REMF_ON: Builtin = twin("remf", remf_on);

pub static FAMILY: Family = &[
    FILTER,
    FILTER.variant(Library::FROM_ISL, Arity::at_least(1)),
    Builtin::unfold("(filter-not question list) -> list", |call| reject(call, &FILTER_NOT_ON))
        .offered_in(Library::LIST)
        .help("The items for which the function answers false.", "(filter-not odd? '(1 2 3))"),
    Builtin::unfold("(remf* question list) -> list", |call| reject(call, &REMF_ALL_ON))
        .offered_in(Library::LIST)
        .help("The list without any item for which the function answers true.", "(remf* odd? '(1 2 3))"),
    Builtin::unfold("(remove question list) -> list", |call| reject(call, &REMOVE_ON))
        .offered_in(Library::SCHEME)
        .help("The list without any item for which the function answers true.", "(remove odd? '(1 2 3))"),
    Builtin::unfold("(remf question list) -> list", |call| {
        question_and_list(call).and_then(|()| remf_on(call))
    })
    .offered_in(Library::LIST)
    .help("The list without the first item for which the function answers true.", "(remf odd? '(1 2 3))"),
    TAKEF,
    DROPF,
    TAKE_WHILE,
    DROP_WHILE,
];

fn filter(call: &mut Call) -> Result<Term, Fault> {
    match call.dialect.wording {
        Wording::Student if call.arguments.len() != 2 => {
            return Err(call.complains(format!("expected only 2 arguments, found {}", call.arguments.len())));
        }
        Wording::Student => student_question(call, 0, 1).and_then(|()| student_list(call, 1))?,
        _ if call.dialect.checks_arity_early => call.mapping(0, 1).map(drop)?,
        _ => call.procedure(0).map(drop)?,
    }
    call.whole_list(1)?;
    filter_on(call)
}

/// `(filter p (list 1 2))` → `(if (p 1) (cons 1 (filter p (list 2))) (filter p (list 2)))`.
fn filter_on(call: &mut Call) -> Result<Term, Fault> {
    let Some(Stop { item, onward, .. }) = call.stop(1, &FILTER_ON) else { return Ok(Value::Empty.into()) };
    let question = &call.arguments[0];
    let asked = call.site.call(question, [&item]);
    Ok(call.site.if_else(call.truth_from(question), asked, call.consing(item, onward.clone()), onward))
}

pub fn question_and_list(call: &Call) -> Result<(), Fault> {
    call.function(0, 1).map_err(|_| call.expects_at(0, "(any/c . -> . any/c)"))?;
    call.whole_list(1).map(drop).map_err(|_| call.expects_at(1, "list?"))
}

/// `(if (p item) then otherwise)`, where the function is the argument that the list at `list` is not.
fn branch(call: &Call, list: usize, item: &Value, then: Term, otherwise: Term) -> Term {
    call.site.if_else(Truth::AnyValue, call.site.call(&call.arguments[1 - list], [item]), then, otherwise)
}

fn reject(call: &Call, twin: &'static Builtin) -> Result<Term, Fault> {
    question_and_list(call).map(|()| reject_on(call, twin))
}

fn reject_on(call: &Call, twin: &'static Builtin) -> Term {
    let Some(Stop { item, onward, .. }) = call.stop(1, twin) else { return Value::Empty.into() };
    branch(call, 1, &item, onward.clone(), call.consing(&item, onward))
}

fn remf_on(call: &mut Call) -> Result<Term, Fault> {
    let Some(Stop { item, rest, onward }) = call.stop(1, &REMF_ON) else { return Ok(Value::Empty.into()) };
    Ok(branch(call, 1, &item, rest.into(), call.consing(&item, onward)))
}

fn take_while(call: &Call, list: usize, itself: &'static Builtin) -> Result<Term, Fault> {
    call.procedure_at(1 - list)?;
    let Some(Stop { item, onward, .. }) = call.stop(list, itself) else { return Ok(Value::Empty.into()) };
    Ok(branch(call, list, &item, call.consing(&item, onward), Value::Empty.into()))
}

fn drop_while(call: &Call, list: usize, itself: &'static Builtin) -> Result<Term, Fault> {
    call.procedure_at(1 - list)?;
    let whole = Term::from(&call.arguments[list]);
    let Some(Stop { item, onward, .. }) = call.stop(list, itself) else { return Ok(whole) };
    Ok(branch(call, list, &item, onward, whole))
}
