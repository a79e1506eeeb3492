//! Lists without the items that are the same as given ones.

use super::pairs::second_is_a_list;
use super::unfolding::{Stop, twin};
use crate::builtins::Family;
use crate::runtime::Call;
use crate::term::Equivalence::{self, Eq, Equal, Eqv};
use crate::term::{Builtin, Fault, Library, Logic, Mutability, Table, Term, Truth, Value};

pub const REMOVE_EACH: Builtin = Builtin::unfold("(remove* values list [same?]) -> list", remove_each)
    .offered_in(Library::RACKET)
    .help("The list without any item that is equal? to one of the values.", "(remove* '(1 2) '(1 2 3 2))");
const REMOVE_ON: Builtin = twin("remove", remove_on);
const REMOVE_EACH_ON: Builtin = twin("remove*", remove_each_on);

macro_rules! delete_entries {
    ($name:literal, $equivalence:ident, $comparison:literal) => {
        Builtin::compute(concat!("(", $name, " key pairs) -> list"), |call| {
            without_entries(call, $equivalence)
        })
        .offered_in(Library::SCHEME)
        .help(
            concat!("The list without the pairs whose first part is ", $comparison, " to the key."),
            concat!("(", $name, " 'a '((a 1) (b 2)))"),
        )
    };
}

pub static FAMILY: Family = &[
    Builtin::compute("(remove value list) -> list", |call| {
        second_is_a_list(call).and_then(|()| without_first(call, Equal))
    })
    .offered_in(Library::STUDENT)
    .help("The list without the first item that is equal? to the value.", "(remove 2 (list 1 2 3 2))"),
    Builtin::compute("(remove-all value list) -> list", remove_all)
        .offered_in(Library::STUDENT)
        .help("The list without any item that is equal? to the value.", "(remove-all 2 (list 1 2 3 2))"),
    Builtin::unfold("(remove value list [same?]) -> list", remove)
        .offered_in(Library::RACKET)
        .help("The list without the first item that is equal? to the value.", "(remove 2 '(1 2 3 2))"),
    Builtin::compute("(remq value list) -> list", |call| without_first(call, Eq))
        .offered_in(Library::RACKET)
        .help("The list without the first item that is eq? to the value.", "(remq 'b '(a b c b))"),
    Builtin::compute("(remv value list) -> list", |call| without_first(call, Eqv))
        .offered_in(Library::RACKET)
        .help("The list without the first item that is eqv? to the value.", "(remv 2 '(1 2 3 2))"),
    REMOVE_EACH,
    Builtin::compute("(remq* values list) -> list", |call| without_each(call, Eq))
        .offered_in(Library::RACKET)
        .help("The list without any item that is eq? to one of the values.", "(remq* '(a b) '(a b c b))"),
    Builtin::compute("(remv* values list) -> list", |call| without_each(call, Eqv))
        .offered_in(Library::RACKET)
        .help("The list without any item that is eqv? to one of the values.", "(remv* '(1 2) '(1 2 3 2))"),
    Builtin::compute("(delete value list) -> list", |call| without_any(call, Equal))
        .also_called(&["delete!"])
        .offered_in(Library::SCHEME)
        .help("The list without any item that is equal? to the value.", "(delete 2 '(1 2 3 2))"),
    Builtin::compute("(delq value list) -> list", |call| without_any(call, Eq))
        .also_called(&["delq!"])
        .offered_in(Library::SCHEME)
        .help("The list without any item that is eq? to the value.", "(delq 'b '(a b c b))"),
    delete_entries!("del-assq", Eq, "eq?"),
    delete_entries!("del-assv", Eqv, "eqv?"),
    delete_entries!("del-assoc", Equal, "equal?"),
];

fn without_first(call: &mut Call, equivalence: Equivalence) -> Result<Value, Fault> {
    let (list, mut passed) = (call.whole_list(1)?, Vec::new());
    let mut here = list.clone();
    while let Some((item, rest)) = call.split(&here) {
        call.spend(1);
        if equivalence.holds(&call.arguments[0], &item, call.store())? {
            return Ok(Value::list_onto(passed, rest));
        }
        passed.push(item);
        here = rest;
    }
    Ok(list.clone())
}

/// The items of the second argument, less those that `is_dropped`.
fn without(
    call: &mut Call,
    mut is_dropped: impl FnMut(&Call, &Value) -> Result<bool, Fault>,
) -> Result<Value, Fault> {
    let mut kept = Vec::new();
    for item in call.list(1)? {
        if !is_dropped(call, &item)? {
            kept.push(item);
        }
    }
    Ok(Value::list(kept))
}

fn without_any(call: &mut Call, equivalence: Equivalence) -> Result<Value, Fault> {
    without(call, |call, item| equivalence.holds(&call.arguments[0], item, call.store()))
}

fn remove_all(call: &mut Call) -> Result<Value, Fault> {
    second_is_a_list(call)?;
    call.name = REMOVE_EACH.name;
    without_any(call, Equal)
}

fn without_each(call: &mut Call, equivalence: Equivalence) -> Result<Value, Fault> {
    let mut unwanted = Table::new(equivalence, Mutability::Immutable);
    for value in call.list(0)? {
        unwanted.insert(value, Value::Void, call.store())?;
    }
    without(call, |call, item| Ok(unwanted.get(item, call.store())?.is_some()))
}

fn without_entries(call: &mut Call, equivalence: Equivalence) -> Result<Value, Fault> {
    without(call, |call, entry| {
        let (key, _) = call.split(entry).ok_or_else(|| call.expects(1, "(listof pair?)"))?;
        equivalence.holds(&call.arguments[0], &key, call.store())
    })
}

fn remove(call: &mut Call) -> Result<Term, Fault> {
    if call.arguments.len() == 2 {
        return without_first(call, Equal).map(Term::from);
    }
    call.whole_list(1).and_then(|_| call.mapping(2, 2))?;
    remove_on(call)
}

/// `(remove v '(1 2) =)` → `(if (= v 1) '(2) (cons 1 (remove v '(2) =)))`.
fn remove_on(call: &mut Call) -> Result<Term, Fault> {
    let Some(Stop { item, rest, onward }) = call.stop(1, &REMOVE_ON) else { return Ok(Value::Empty.into()) };
    let question = call.site.call(&call.arguments[2], [&call.arguments[0], &item]);
    Ok(call.site.if_else(Truth::AnyValue, question, rest.into(), call.consing(item, onward)))
}

fn remove_each(call: &mut Call) -> Result<Term, Fault> {
    if call.arguments.len() == 2 {
        return without_each(call, Equal).map(Term::from);
    }
    call.whole_list(0).and_then(|_| call.whole_list(1)).and_then(|_| call.mapping(2, 2))?;
    remove_each_on(call)
}

fn remove_each_on(call: &mut Call) -> Result<Term, Fault> {
    let Some(Stop { item, onward, .. }) = call.stop(1, &REMOVE_EACH_ON) else {
        return Ok(Value::Empty.into());
    };
    let mut questions: Vec<Term> =
        call.list(0)?.iter().map(|value| call.site.call(&call.arguments[2], [value, &item])).collect();
    let question = if questions.len() == 1 {
        questions.swap_remove(0)
    } else {
        call.site.connect(Logic::Or, Truth::AnyValue, questions)
    };
    Ok(call.site.if_else(Truth::AnyValue, question, onward.clone(), call.consing(item, onward)))
}
