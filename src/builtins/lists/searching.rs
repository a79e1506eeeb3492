//! Looking through a list for an item or an association.

use super::arguments::links;
use super::pairs::second_is_a_list;
use super::unfolding::Stop;
use crate::builtins::Family;
use crate::runtime::Call;
use crate::term::Equivalence::{self, Eq, Equal, Eqv};
use crate::term::{Arity, Builtin, Fault, Library, Term, Truth, Value};

const MEMBER: Builtin = Builtin::unfold("(member value list [same?]) -> list or false", member)
    .offered_in(Library::RACKET_AND_SCHEME)
    .help(
        "The list from the first item on that is equal? to the value, or false if none is.",
        "(member 2 '(1 2 3))",
    );
const ASSOC: Builtin = Builtin::unfold("(assoc key lists) -> list or false", assoc)
    .taking(Arity::between(2, 3))
    .offered_in(Library::ALL_BUT_CS61A)
    .help(
        "The first of the lists that starts with something equal? to the key, or false if none does.",
        "(assoc 2 (list (list 1 \"one\") (list 2 \"two\")))",
    );
const MEMF: Builtin = Builtin::unfold("(memf question list) -> list or false", memf)
    .offered_in(Library::FROM_ISL.union(Library::RACKET))
    .help(
        "The list from the first item on for which the function answers true, or false if there is none.",
        "(memf even? (list 1 2 3))",
    );
const FINDF: Builtin = Builtin::unfold("(findf question list) -> any", |call| find(call, &FINDF))
    .offered_in(Library::RACKET)
    .help(
        "The first item for which the function answers true, or false if there is none.",
        "(findf even? '(1 2 3))",
    );
const FIND: Builtin = Builtin::unfold("(find question list) -> any", |call| find(call, &FIND))
    .offered_in(Library::SCHEME)
    .help(
        "The first item for which the function answers true, or false if there is none.",
        "(find even? '(1 2 3))",
    );
const ASSF: Builtin =
    Builtin::unfold("(assf question pairs) -> pair or false", assf).offered_in(Library::RACKET).help(
        "The first pair about whose first part the function answers true, or false if there is none.",
        "(assf even? '((1 one) (2 two)))",
    );

macro_rules! is_member {
    ($name:literal, $equivalence:ident, $comparison:literal) => {
        Builtin::compute(concat!("(", $name, " value list) -> boolean"), |call| {
            student_member(call, $equivalence)
        })
        .offered_in(Library::STUDENT)
        .help(
            concat!("Whether one of the list's items is ", $comparison, " to the value."),
            concat!("(", $name, " 2 (list 1 2 3))"),
        )
    };
}

pub static FAMILY: Family = &[
    is_member!("member", Equal, "equal?"),
    is_member!("member?", Equal, "equal?"),
    is_member!("memq", Eq, "eq?"),
    is_member!("memq?", Eq, "eq?"),
    MEMBER,
    Builtin::compute("(memq value list) -> list or false", |call| tail_from(call, Eq))
        .offered_in(Library::RACKET_AND_SCHEME)
        .help(
            "The list from the first item on that is eq? to the value, or false if none is.",
            "(memq 'b '(a b c))",
        ),
    Builtin::compute("(memv value list) -> list or false", |call| tail_from(call, Eqv))
        .offered_in(Library::ALL_BUT_CS61A)
        .help(
            "The list from the first item on that is eqv? to the value, or false if none is.",
            "(memv 2 (list 1 2 3))",
        ),
    ASSOC,
    Builtin::compute("(assq key lists) -> list or false", |call| association(call, Eq))
        .offered_in(Library::ALL_BUT_CS61A)
        .help(
            "The first of the lists that starts with something eq? to the key, or false if none does.",
            "(assq 'b (list (list 'a 1) (list 'b 2)))",
        ),
    Builtin::compute("(assv key pairs) -> pair or false", |call| association(call, Eqv))
        .offered_in(Library::RACKET_AND_SCHEME)
        .help(
            "The first pair whose first part is eqv? to the key, or false if there is none.",
            "(assv 2 '((1 one) (2 two)))",
        ),
    MEMF,
    FINDF,
    FIND,
    ASSF,
    Builtin::unfold("(index-of list value [same?]) -> natural or false", index_of)
        .offered_in(Library::LIST)
        .help(
            "The index of the first item that is equal? to the value, or false if none is.",
            "(index-of '(a b c) 'b)",
        ),
    Builtin::compute("(indexes-of list value) -> list", indexes_of)
        .offered_in(Library::LIST)
        .help("The indexes of all the items that are equal? to the value.", "(indexes-of '(a b a) 'a)"),
    Builtin::unfold("(index-where list question) -> natural or false", |call| index_where(call, 0, 1))
        .offered_in(Library::LIST)
        .help(
            "The index of the first item for which the function answers true, or false if there is none.",
            "(index-where '(1 2 3) even?)",
        ),
    Builtin::unfold("(list-index question list) -> natural or false", |call| index_where(call, 1, 0))
        .offered_in(Library::SCHEME)
        .help(
            "The index of the first item for which the function answers true, or false if there is none.",
            "(list-index even? '(1 2 3))",
        ),
];

/// The second argument from its first item on that `is_wanted`, or nothing if there is none.
fn search(
    call: &mut Call,
    is_wanted: impl Fn(&Call, &Value) -> Result<bool, Fault>,
) -> Result<Option<Value>, Fault> {
    let (mut found, mut count) = (None, 0);
    for pair in links(call.store(), &call.arguments[1]) {
        count += 1;
        if is_wanted(call, call.store().first(pair))? {
            found = Some(Value::Pair(pair.clone()));
            break;
        }
    }
    call.spend(count / 4);
    Ok(found)
}

/// What a search gives that has come to the end of the second argument.
fn not_found(call: &Call) -> Result<Value, Fault> {
    let list = &call.arguments[1];
    if call.store().is_list(list) {
        return Ok(false.into());
    }
    Err(call.complains(format!("not a proper list: {}", call.show(list))))
}

fn tail_from(call: &mut Call, equivalence: Equivalence) -> Result<Value, Fault> {
    match search(call, |call, item| equivalence.holds(&call.arguments[0], item, call.store()))? {
        Some(tail) => Ok(tail),
        None => {
            not_found(call).map_err(|_| call.complains_of("not a proper list", &[("in", &call.arguments[1])]))
        }
    }
}

fn student_member(call: &mut Call, equivalence: Equivalence) -> Result<Value, Fault> {
    second_is_a_list(call)?;
    call.name = call.name.trim_end_matches('?');
    Ok((!tail_from(call, equivalence)?.is_false()).into())
}

fn key_of<'a>(call: &'a Call, entry: &'a Value) -> Result<&'a Value, Fault> {
    let key = entry.as_pair().map(|pair| call.store().first(pair));
    key.ok_or_else(|| {
        call.complains_of("non-pair found in list", &[("non-pair", entry), ("list", &call.arguments[1])])
    })
}

fn association(call: &mut Call, equivalence: Equivalence) -> Result<Value, Fault> {
    let tail = search(call, |call, entry| {
        equivalence.holds(&call.arguments[0], key_of(call, entry)?, call.store())
    })?;
    tail.and_then(|tail| call.split(&tail)).map_or_else(|| not_found(call), |(entry, _)| Ok(entry))
}

/// `(if question found onward)`, where `ask` makes the first two from an item of the second argument.
fn ask_along(
    call: &Call,
    twin: &'static Builtin,
    ask: impl Fn(&Value) -> Result<(Term, Value), Fault>,
) -> Result<Term, Fault> {
    let Some(Stop { item, onward, .. }) = call.stop(1, twin) else { return not_found(call).map(Term::from) };
    let (question, found) = ask(&item)?;
    Ok(call.site.if_else(Truth::AnyValue, question, found.into(), onward))
}

fn member(call: &mut Call) -> Result<Term, Fault> {
    let [wanted, list, _] = call.arguments else { return tail_from(call, Equal).map(Term::from) };
    let same = call.function(2, 2)?;
    ask_along(call, &MEMBER, |item| Ok((call.site.call(same, [wanted, item]), list.clone())))
}

fn assoc(call: &mut Call) -> Result<Term, Fault> {
    let [wanted, _, _] = call.arguments else { return association(call, Equal).map(Term::from) };
    let same = call.mapping(2, 2)?;
    ask_along(call, &ASSOC, |entry| Ok((call.site.call(same, [wanted, key_of(call, entry)?]), entry.clone())))
}

/// `(memf p (list 1 2))` → `(if (p 1) (list 1 2) (memf p (list 2)))`.
fn memf(call: &mut Call) -> Result<Term, Fault> {
    // Racket's message does lack a dot.
    let question = call.function(0, 1).map_err(|_| call.expects(0, "(any/c . -> any/c)"))?;
    ask_along(call, &MEMF, |item| Ok((call.site.call(question, [item]), call.arguments[1].clone())))
}

fn find(call: &Call, itself: &'static Builtin) -> Result<Term, Fault> {
    let question = call.mapping(0, 1)?;
    ask_along(call, itself, |item| Ok((call.site.call(question, [item]), item.clone())))
}

fn assf(call: &mut Call) -> Result<Term, Fault> {
    let question = call.mapping(0, 1)?;
    ask_along(call, &ASSF, |entry| Ok((call.site.call(question, [key_of(call, entry)?]), entry.clone())))
}

fn indexes_of(call: &mut Call) -> Result<Value, Fault> {
    let mut indexes = Vec::new();
    for (index, item) in call.list_at(0)?.iter().enumerate() {
        if Equal.holds(item, &call.arguments[1], call.store())? {
            indexes.push(index.into());
        }
    }
    Ok(Value::list(indexes))
}

/// `(if (p a) 0 (if (p b) 1 #f))`.
fn first_index(call: &Call, items: &[Value], ask: impl Fn(&Value) -> Term) -> Term {
    items.iter().enumerate().rfold(Value::from(false).into(), |later, (index, item)| {
        call.site.if_else(Truth::AnyValue, ask(item), Value::from(index).into(), later)
    })
}

fn index_of(call: &mut Call) -> Result<Term, Fault> {
    let [_, wanted, _] = call.arguments else {
        let indexes = indexes_of(call)?;
        return Ok(call.split(&indexes).map_or(false.into(), |(first, _)| first).into());
    };
    let (items, same) = (call.list_at(0)?, call.mapping(2, 2)?);
    Ok(first_index(call, &items, |item| call.site.call(same, [item, wanted])))
}

fn index_where(call: &mut Call, list: usize, question: usize) -> Result<Term, Fault> {
    let (items, question) = (call.list_at(list)?, call.unary_at(question)?);
    Ok(first_index(call, &items, |item| call.site.call(question, [item])))
}
