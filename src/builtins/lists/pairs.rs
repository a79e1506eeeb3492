//! Making pairs, recognising them, taking them apart and changing them.

use std::rc::Rc;

use crate::builtins::{Family, SCHEMES, STUDENT_AND_RACKET};
use crate::runtime::Call;
use crate::term::{Behaviour, Builtin, BuiltinKind, Constructor, Fault, Library, Pair, Unary, Value};

const STUDENT_AND_LIST: Library = Library::STUDENT.union(Library::LIST);

const fn cons(run: fn(&mut Call) -> Result<Value, Fault>) -> Builtin {
    Builtin::new("(cons item list) -> list", Behaviour::Construct(Constructor::Cons, run))
        .help("The list with one more item at its front.", "(cons 1 (cons 2 '()))")
}

pub const CONS: Builtin =
    Builtin::new("(cons first rest) -> pair", Behaviour::Construct(Constructor::Cons, |call| Ok(join(call))))
        .offered_in(Library::RACKET_AND_SCHEME)
        .help("A pair of two values. It is a list if the second one is.", "(cons 1 (cons 2 '()))");

pub const LIST: Builtin = Builtin::new(
    "(list item ...) -> list",
    Behaviour::Construct(Constructor::List, |call| Ok(Value::list(call.arguments.iter().cloned()))),
)
.offered_in(Library::EVERYWHERE)
.help("A list of the given items.", "(list 1 2 3)");

const fn first(run: fn(&mut Call) -> Result<Value, Fault>) -> Builtin {
    Builtin::compute("(first list) -> any", run)
        .that(BuiltinKind::SelectsField(0))
        .help("The first item of a list that is not empty.", "(first (list 1 2 3))")
}

const fn rest(run: fn(&mut Call) -> Result<Value, Fault>) -> Builtin {
    Builtin::compute("(rest list) -> list", run)
        .that(BuiltinKind::SelectsField(1))
        .help("A list without its first item.", "(rest (list 1 2 3))")
}

pub const FIRST: Builtin = first(|call| Ok(call.store().first(front(call)?).clone()))
    .unary(Unary::FirstOfList)
    .offered_in(Library::LIST);

pub static FAMILY: Family = &[
    CONS,
    cons(student_cons).offered_in(Library::STUDENT),
    cons(|call| legal_rest(call, &call.arguments[1]).map(|()| join(call))).offered_in(Library::CS61A_2020),
    CONS.variant(Library::CS61A_2024, CONS.arity),
    LIST,
    Builtin::constant("empty", || Value::Empty)
        .offered_in(STUDENT_AND_LIST)
        .help("The list with no items.", "(cons 1 empty)"),
    Builtin::constant("null", || Value::Empty)
        .offered_in(STUDENT_AND_RACKET)
        .help("The list with no items.", "(cons 1 null)"),
    Builtin::constant("nil", || Value::Empty)
        .offered_in(SCHEMES)
        .help("The list with no items.", "(cons 1 nil)"),
    Builtin::compute("(empty? value) -> boolean", is_empty)
        .unary(Unary::IsEmpty)
        .offered_in(STUDENT_AND_LIST)
        .help("Whether the value is the empty list.", "(empty? (list 1))"),
    Builtin::compute("(null? value) -> boolean", is_empty)
        .unary(Unary::IsEmpty)
        .offered_in(Library::EVERYWHERE)
        .help("Whether the value is the empty list.", "(null? '())"),
    Builtin::compute("(cons? value) -> boolean", is_pair)
        .unary(Unary::IsPair)
        .offered_in(STUDENT_AND_LIST)
        .help("Whether the value was made by cons, as every list but the empty one is.", "(cons? (list 1))"),
    Builtin::compute("(pair? value) -> boolean", is_pair)
        .unary(Unary::IsPair)
        .offered_in(SCHEMES.union(Library::RACKET))
        .help("Whether the value was made by cons, as every list but the empty one is.", "(pair? (list 1))"),
    Builtin::compute("(list? value) -> boolean", |call| Ok(call.arguments[0].starts_like_a_list().into()))
        .offered_in(Library::STUDENT)
        .help("Whether the value is a list, empty or not.", "(list? 5)"),
    Builtin::compute("(list? value) -> boolean", |call| Ok(call.store().is_list(&call.arguments[0]).into()))
        .offered_in(Library::EVERYWHERE.difference(Library::STUDENT))
        .help(
            "Whether the value is the empty list, or a chain of pairs that ends in it.",
            "(list? (list 1 2))",
        ),
    Builtin::compute("(car pair) -> any", car)
        .that(BuiltinKind::SelectsField(0))
        .unary(Unary::First)
        .offered_in(Library::EVERYWHERE)
        .help("The first part of a pair: a list's first item.", "(car (list 1 2 3))"),
    Builtin::compute("(cdr pair) -> any", cdr)
        .that(BuiltinKind::SelectsField(1))
        .unary(Unary::Rest)
        .offered_in(Library::EVERYWHERE)
        .help("The second part of a pair: a list without its first item.", "(cdr (list 1 2 3))"),
    FIRST,
    rest(|call| Ok(call.store().rest(front(call)?).clone()))
        .unary(Unary::RestOfList)
        .offered_in(Library::LIST),
    first(|call| Ok(call.store().first(student_front(call)?).clone()))
        .unary(Unary::First)
        .offered_in(Library::STUDENT),
    rest(|call| Ok(call.store().rest(student_front(call)?).clone()))
        .unary(Unary::Rest)
        .offered_in(Library::STUDENT),
    first(car).unary(Unary::First).offered_in(Library::SCHEME),
    rest(cdr).unary(Unary::Rest).offered_in(Library::SCHEME),
    Builtin::compute("(set-car! pair value)", set_car)
        .offered_in(SCHEMES)
        .help("Changes the first part of a pair.", "(let ((p (list 1 2))) (set-car! p 0) p)"),
    Builtin::compute("(set-cdr! pair value)", set_cdr)
        .offered_in(SCHEMES)
        .help("Changes the second part of a pair.", "(let ((p (list 1 2))) (set-cdr! p '()) p)"),
];

fn join(call: &Call) -> Value {
    Value::cons(call.arguments[0].clone(), call.arguments[1].clone())
}

fn student_cons(call: &mut Call) -> Result<Value, Fault> {
    second_is_a_list(call)?;
    Ok(join(call))
}

/// The student languages' check of a function that takes an item and a list.
#[inline]
pub fn second_is_a_list(call: &Call) -> Result<(), Fault> {
    if call.arguments[1].starts_like_a_list() {
        return Ok(());
    }
    let [item, other] = [0, 1].map(|index| call.show(&call.arguments[index]));
    Err(call.complains(format!("second argument must be a list, but received {item} and {other}")))
}

fn can_follow_in_cs61a(rest: &Value) -> bool {
    rest.starts_like_a_list() || rest.as_promise().is_some()
}

/// CS 61A has no dotted pairs.
pub fn legal_rest(call: &Call, rest: &Value) -> Result<(), Fault> {
    if can_follow_in_cs61a(rest) {
        return Ok(());
    }
    Err(Fault::contract(format!("cdr can only be a pair, nil, or a promise but was {}", call.show(rest))))
}

fn is_empty(call: &mut Call) -> Result<Value, Fault> {
    Ok(matches!(call.arguments[0], Value::Empty).into())
}

fn is_pair(call: &mut Call) -> Result<Value, Fault> {
    Ok(call.arguments[0].as_pair().is_some().into())
}

#[inline]
fn pair<'a>(call: &Call<'a>) -> Result<&'a Rc<Pair>, Fault> {
    call.arguments[0].as_pair().ok_or_else(|| call.expects(0, "pair?"))
}

fn car(call: &mut Call) -> Result<Value, Fault> {
    Ok(call.store().first(pair(call)?).clone())
}

fn cdr(call: &mut Call) -> Result<Value, Fault> {
    Ok(call.store().rest(pair(call)?).clone())
}

/// The pair at the front of a list that is not empty.
#[inline]
fn front<'a>(call: &Call<'a>) -> Result<&'a Rc<Pair>, Fault> {
    let list = &call.arguments[0];
    list.as_pair()
        .filter(|_| call.store().is_list(list))
        .ok_or_else(|| call.expects(0, "(and/c list? (not/c empty?))"))
}

#[inline]
fn student_front<'a>(call: &Call<'a>) -> Result<&'a Rc<Pair>, Fault> {
    let list = &call.arguments[0];
    list.as_pair()
        .ok_or_else(|| call.complains(format!("expects a non-empty list; given: {}", call.show(list))))
}

fn set_car(call: &mut Call) -> Result<Value, Fault> {
    let pair = pair(call)?;
    call.effects.store.set_first(pair, call.arguments[1].clone());
    Ok(Value::Void)
}

fn set_cdr(call: &mut Call) -> Result<Value, Fault> {
    let (pair, rest) = (pair(call)?, &call.arguments[1]);
    if !call.dialect.has_improper_lists && !can_follow_in_cs61a(rest) {
        return Err(call.expects(1, "list?"));
    }
    call.effects.store.set_rest(pair, rest.clone());
    Ok(Value::Void)
}
