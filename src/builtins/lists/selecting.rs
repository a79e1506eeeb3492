//! Picking one part out of a list.

use super::LIST_AND_SCHEME;
use super::arguments::links;
use crate::builtins::Family;
use crate::builtins::arguments::MOST_ITEMS;
use crate::runtime::Call;
use crate::term::{Builtin, BuiltinKind, Fault, Library, Unary, Value};

macro_rules! path {
    ($name:literal, $libraries:ident, $meaning:literal, $example:literal) => {
        Builtin::compute(concat!("(", $name, " pair) -> any"), follow_path)
            .that(BuiltinKind::SelectsPath($name))
            .unary(Unary::path($name))
            .offered_in(Library::$libraries)
            .help(concat!("Short for ", $meaning, "."), concat!("(", $name, " ", $example, ")"))
    };
}

macro_rules! ordinal {
    ($name:literal, $libraries:expr, $run:ident, $place:literal) => {
        Builtin::compute(concat!("(", $name, " list) -> any"), $run::<$place>)
            .that(BuiltinKind::SelectsItem($place - 1))
            .offered_in($libraries)
            .help(
                concat!("The ", $name, " item of a list."),
                concat!("(", $name, " (list 1 2 3 4 5 6 7 8 9 10))"),
            )
    };
}

pub const SECOND: Builtin = ordinal!("second", LIST_AND_SCHEME, nth, 2);

pub static FAMILY: Family = &[
    path!("caar", ALL_BUT_CS61A, "(car (car pair))", "(list (list 1 2))"),
    path!("cadr", ALL_BUT_CS61A, "(car (cdr pair))", "(list 1 2 3)"),
    path!("cdar", ALL_BUT_CS61A, "(cdr (car pair))", "(list (list 1 2))"),
    path!("cddr", ALL_BUT_CS61A, "(cdr (cdr pair))", "(list 1 2 3)"),
    path!("caaar", ALL_BUT_CS61A, "(car (car (car pair)))", "(list (list (list 1 2)))"),
    path!("caadr", ALL_BUT_CS61A, "(car (car (cdr pair)))", "(list 1 (list 2 3))"),
    path!("cadar", ALL_BUT_CS61A, "(car (cdr (car pair)))", "(list (list 1 2 3))"),
    path!("caddr", ALL_BUT_CS61A, "(car (cdr (cdr pair)))", "(list 1 2 3 4)"),
    path!("cdaar", ALL_BUT_CS61A, "(cdr (car (car pair)))", "(list (list (list 1 2)))"),
    path!("cdadr", ALL_BUT_CS61A, "(cdr (car (cdr pair)))", "(list 1 (list 2 3))"),
    path!("cddar", ALL_BUT_CS61A, "(cdr (cdr (car pair)))", "(list (list 1 2 3))"),
    path!("cdddr", ALL_BUT_CS61A, "(cdr (cdr (cdr pair)))", "(list 1 2 3 4)"),
    path!("caaaar", RACKET_AND_SCHEME, "(car (car (car (car pair))))", "(list (list (list (list 1 2))))"),
    path!("caaadr", RACKET_AND_SCHEME, "(car (car (car (cdr pair))))", "(list 1 (list (list 2 3)))"),
    path!("caadar", RACKET_AND_SCHEME, "(car (car (cdr (car pair))))", "(list (list 1 (list 2 3)))"),
    path!("caaddr", RACKET_AND_SCHEME, "(car (car (cdr (cdr pair))))", "(list 1 2 (list 3 4))"),
    path!("cadaar", RACKET_AND_SCHEME, "(car (cdr (car (car pair))))", "(list (list (list 1 2 3)))"),
    path!("cadadr", RACKET_AND_SCHEME, "(car (cdr (car (cdr pair))))", "(list 1 (list 2 3 4))"),
    path!("caddar", RACKET_AND_SCHEME, "(car (cdr (cdr (car pair))))", "(list (list 1 2 3 4))"),
    path!("cadddr", ALL_BUT_CS61A, "(car (cdr (cdr (cdr pair))))", "(list 1 2 3 4 5)"),
    path!("cdaaar", RACKET_AND_SCHEME, "(cdr (car (car (car pair))))", "(list (list (list (list 1 2))))"),
    path!("cdaadr", RACKET_AND_SCHEME, "(cdr (car (car (cdr pair))))", "(list 1 (list (list 2 3)))"),
    path!("cdadar", RACKET_AND_SCHEME, "(cdr (car (cdr (car pair))))", "(list (list 1 (list 2 3)))"),
    path!("cdaddr", RACKET_AND_SCHEME, "(cdr (car (cdr (cdr pair))))", "(list 1 2 (list 3 4))"),
    path!("cddaar", RACKET_AND_SCHEME, "(cdr (cdr (car (car pair))))", "(list (list (list 1 2 3)))"),
    path!("cddadr", RACKET_AND_SCHEME, "(cdr (cdr (car (cdr pair))))", "(list 1 (list 2 3 4))"),
    path!("cdddar", RACKET_AND_SCHEME, "(cdr (cdr (cdr (car pair))))", "(list (list 1 2 3 4))"),
    path!("cddddr", RACKET_AND_SCHEME, "(cdr (cdr (cdr (cdr pair))))", "(list 1 2 3 4 5)"),
    ordinal!("second", Library::STUDENT, student_nth, 2),
    ordinal!("third", Library::STUDENT, student_nth, 3),
    ordinal!("fourth", Library::STUDENT, student_nth, 4),
    ordinal!("fifth", Library::STUDENT, student_nth, 5),
    ordinal!("sixth", Library::STUDENT, student_nth, 6),
    ordinal!("seventh", Library::STUDENT, student_nth, 7),
    ordinal!("eighth", Library::STUDENT, student_nth, 8),
    SECOND,
    ordinal!("third", LIST_AND_SCHEME, nth, 3),
    ordinal!("fourth", LIST_AND_SCHEME, nth, 4),
    ordinal!("fifth", LIST_AND_SCHEME, nth, 5),
    ordinal!("sixth", LIST_AND_SCHEME, nth, 6),
    ordinal!("seventh", LIST_AND_SCHEME, nth, 7),
    ordinal!("eighth", LIST_AND_SCHEME, nth, 8),
    ordinal!("ninth", LIST_AND_SCHEME, nth, 9),
    ordinal!("tenth", LIST_AND_SCHEME, nth, 10),
    Builtin::compute("(list-ref list index) -> any", list_ref)
        .that(BuiltinKind::SelectsGivenItem)
        .offered_in(Library::ALL_BUT_CS61A)
        .help("The item at an index. The first item's index is 0.", "(list-ref (list 7 8 9) 1)"),
    Builtin::compute("(list-tail list count) -> list", list_tail)
        .offered_in(Library::RACKET_AND_SCHEME)
        .help("What is left of a list after so many items.", "(list-tail '(a b c) 1)"),
    Builtin::compute("(last list) -> any", last)
        .that(BuiltinKind::Chooses)
        .offered_in(LIST_AND_SCHEME)
        .help("The last item of a list that is not empty.", "(last '(a b c))"),
    Builtin::compute("(last-pair pair) -> pair", |call| last_pair(call, 0))
        .offered_in(LIST_AND_SCHEME)
        .help("The last pair in a chain of pairs.", "(last-pair '(a b c))"),
];

/// The letters of a name such as `cadr` say which way to go, from right to left.
fn follow_path(call: &mut Call) -> Result<Value, Fault> {
    let (store, path) = (call.store(), &call.name[1..call.name.len() - 1]);
    let part = path.bytes().try_rfold(&call.arguments[0], |here, letter| {
        here.as_pair().map(|pair| if letter == b'a' { store.first(pair) } else { store.rest(pair) })
    });
    part.cloned().ok_or_else(|| {
        let contract = path.bytes().skip(1).fold("pair?".to_owned(), |inner, letter| match letter {
            b'a' => format!("(cons/c {inner} any/c)"),
            _ => format!("(cons/c any/c {inner})"),
        });
        call.expects(0, &contract)
    })
}

fn student_nth<const N: usize>(call: &mut Call) -> Result<Value, Fault> {
    let list = &call.arguments[0];
    let item = call.store().items(list).nth(N - 1).cloned();
    item.ok_or_else(|| {
        call.complains(format!("expects a list with {N} or more items; given: {}", call.show(list)))
    })
}

fn nth<const N: usize>(call: &mut Call) -> Result<Value, Fault> {
    let list = call.whole_list(0)?;
    let item = call.store().items(list).nth(N - 1).cloned();
    item.ok_or_else(|| call.complains_of("list contains too few elements", &[("list", list)]))
}

/// What follows `count` pairs of the first argument, or else the end that came sooner.
pub fn skip(call: &mut Call, count: usize) -> Result<Result<Value, Value>, Fault> {
    let (store, mut here) = (call.store(), &call.arguments[0]);
    if count > MOST_ITEMS && store.end_of(here).is_none() {
        return Err(Fault::limit(format!(
            "{}: the index is more than {MOST_ITEMS} items along a cyclic list",
            call.name
        )));
    }
    for _ in 0..count {
        let Value::Pair(pair) = here else { return Ok(Err(here.clone())) };
        here = store.rest(pair);
    }
    let rest = here.clone();
    call.spend(count / 8);
    Ok(Ok(rest))
}

fn runs_out(call: &Call, end: &Value) -> Fault {
    let complaint =
        if matches!(end, Value::Empty) { "index too large for list" } else { "index reaches a non-pair" };
    call.complains_of(complaint, &[("index", &call.arguments[1]), ("in", &call.arguments[0])])
}

fn list_tail(call: &mut Call) -> Result<Value, Fault> {
    let count = call.natural(1)?;
    skip(call, count)?.map_err(|end| runs_out(call, &end))
}

fn list_ref(call: &mut Call) -> Result<Value, Fault> {
    call.natural(1)?;
    call.arguments[0].as_pair().ok_or_else(|| call.expects(0, "pair?"))?;
    let tail = list_tail(call)?;
    tail.as_pair().map(|pair| call.store().first(pair).clone()).ok_or_else(|| runs_out(call, &tail))
}

fn last(call: &mut Call) -> Result<Value, Fault> {
    let last = call.list(0).ok().and_then(|mut items| items.pop());
    last.ok_or_else(|| call.expects(0, "(and/c list? (not/c empty?))"))
}

pub fn last_pair(call: &mut Call, index: usize) -> Result<Value, Fault> {
    let list = &call.arguments[index];
    if call.store().end_of(list).is_none() {
        return Err(call.complains_of("a cyclic list has no last pair", &[("list", list)]));
    }
    let last =
        links(call.store(), list).enumerate().last().map(|(count, pair)| (count, Value::Pair(pair.clone())));
    let (count, last) = last.ok_or_else(|| call.expects(index, "pair?"))?;
    call.spend(count / 8);
    Ok(last)
}
