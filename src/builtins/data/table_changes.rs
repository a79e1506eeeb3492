//! Changing a mutable hash table, and making a changed copy of an immutable one.

use std::rc::Rc;

use super::tables::{HASH_REF, as_table, fallback, insert_arguments, look_up};
use crate::builtins::{ASL_AND_RACKET, Family};
use crate::runtime::Call;
use crate::term::Mutability::{self, Immutable, Mutable};
use crate::term::{Arity, Builtin, BuiltinKind, Fault, Library, Table, Term, Value};

const SET: Builtin =
    Builtin::compute("(hash-set hash key value) -> hash", |call| change(call, Immutable, insert))
        .that(BuiltinKind::FillsTable)
        .offered_in(ASL_AND_RACKET)
        .help(
            "A table like the given immutable one, with the value for the key.",
            "(hash-set (make-immutable-hash) 'a 1)",
        );
const SET_IN_PLACE: Builtin = Builtin::compute("(hash-set! hash key value) -> void", set_in_place)
    .that(BuiltinKind::FillsTable)
    .offered_in(ASL_AND_RACKET)
    .help(
        "Changes a table so that it has the value for the key.",
        "(let ([h (make-hash)]) (begin (hash-set! h 'a 1) h))",
    );

pub static FAMILY: Family = &[
    SET,
    SET_IN_PLACE,
    Builtin::compute("(hash-set* hash key value ...) -> hash", |call| change(call, Immutable, insert))
        .taking(Arity::at_least(1))
        .that(BuiltinKind::FillsTable)
        .offered_in(Library::RACKET)
        .help("Like hash-set, for any number of keys and values.", "(hash-set* (hash) 'a 1 'b 2)"),
    Builtin::compute("(hash-set*! hash key value ...) -> void", |call| change(call, Mutable, insert))
        .taking(Arity::at_least(1))
        .that(BuiltinKind::FillsTable)
        .offered_in(Library::RACKET)
        .help(
            "Like hash-set!, for any number of keys and values.",
            "(let ([h (make-hash)]) (hash-set*! h 'a 1 'b 2) h)",
        ),
    Builtin::compute("(hash-remove hash key) -> hash", |call| change(call, Immutable, remove))
        .offered_in(ASL_AND_RACKET)
        .help(
            "A table like the given immutable one, without the key.",
            "(hash-remove (make-immutable-hash (list (list 'a 1) (list 'b 2))) 'a)",
        ),
    Builtin::compute("(hash-remove! hash key) -> void", |call| change(call, Mutable, remove))
        .offered_in(ASL_AND_RACKET)
        .help(
            "Changes a table so that it does not have the key.",
            "(let ([h (make-hash (list (list 'a 1)))]) (begin (hash-remove! h 'a) h))",
        ),
    Builtin::compute("(hash-clear hash) -> hash", |call| change(call, Immutable, clear))
        .offered_in(Library::RACKET)
        .help(
            "An empty table that compares keys as the given immutable one does.",
            "(hash-clear (hasheq 'a 1))",
        ),
    Builtin::compute("(hash-clear! hash) -> void", |call| change(call, Mutable, clear))
        .offered_in(Library::RACKET)
        .help(
            "Changes a table so that it has no keys.",
            "(let ([h (make-hash '((a . 1)))]) (hash-clear! h) h)",
        ),
    Builtin::unfold("(hash-update hash key function [otherwise]) -> hash", |call| {
        update(call, Immutable, &SET)
    })
    .offered_in(ASL_AND_RACKET)
    .help(
        "A table like the given immutable one, where the key's value has gone through the function. A \
             missing key starts from the last argument.",
        "(hash-update (make-immutable-hash) 'a add1 0)",
    ),
    Builtin::unfold("(hash-update! hash key function [otherwise]) -> void", |call| {
        update(call, Mutable, &SET_IN_PLACE)
    })
    .offered_in(ASL_AND_RACKET)
    .help(
        "Changes the key's value to the function's result for it. A missing key starts from the last \
             argument.",
        "(let ([h (make-hash)]) (begin (hash-update! h 'a add1 0) h))",
    ),
    Builtin::unfold("(hash-ref! hash key otherwise) -> any", ref_or_set)
        .offered_in(ASL_AND_RACKET)
        .help("Like hash-ref, but a missing key is also added to the table.", "(hash-ref! (make-hash) 'a 0)"),
];

const fn contract(mutability: Mutability) -> &'static str {
    match mutability {
        Mutable => "(and/c hash? (not/c immutable?))",
        Immutable => "(and/c hash? immutable?)",
    }
}

fn table<'a>(call: &Call<'a>, mutability: Mutability) -> Result<&'a Rc<Table>, Fault> {
    as_table(call)
        .filter(|table| table.mutability == mutability)
        .ok_or_else(|| call.expects_at(0, contract(mutability)))
}

pub fn change(
    call: &mut Call,
    mutability: Mutability,
    edit: fn(&Call, &mut Table) -> Result<(), Fault>,
) -> Result<Value, Fault> {
    let table = table(call, mutability)?;
    let mut contents = call.store().table(table).clone();
    edit(call, &mut contents)?;
    if mutability == Immutable {
        return Ok(contents.into());
    }
    call.effects.store.replace_table(table, contents);
    Ok(Value::Void)
}

pub fn set_in_place(call: &mut Call) -> Result<Value, Fault> {
    let (table, [key, value]) = (table(call, Mutable)?, [1, 2].map(|index| call.arguments[index].clone()));
    call.effects.store.set_entry(table, key, value).map(|()| Value::Void)
}

fn insert(call: &Call, table: &mut Table) -> Result<(), Fault> {
    insert_arguments(call, table, 1)
}

pub fn remove(call: &Call, table: &mut Table) -> Result<(), Fault> {
    table.remove(&call.arguments[1], call.store())
}

pub fn clear(_: &Call, table: &mut Table) -> Result<(), Fault> {
    *table = Table::new(table.equivalence, table.mutability);
    Ok(())
}

/// `(set hash key value)`, for the hash and key of `call`.
pub fn setting(call: &Call, set: &'static Builtin, value: Term) -> Term {
    call.site.call(set, call.arguments[..2].iter().map(Term::from).chain([value]))
}

/// `(hash-update h k f)` → `(hash-set h k (f v))`, where `v` is the key's value.
fn update(call: &Call, mutability: Mutability, set: &'static Builtin) -> Result<Term, Fault> {
    table(call, mutability).map_err(|_| call.expects(0, contract(mutability)))?;
    let function = call.mapping(2, 1)?;
    let Some(old) = look_up(call)?.map(Term::from).or_else(|| fallback(call, 3)) else {
        return Err(call.complains(format!("no value found for key: {}", call.show(&call.arguments[1]))));
    };
    Ok(setting(call, set, call.site.call(function, [old])))
}

/// For a missing key, `(hash-ref! h k v)` → `(begin (hash-set! h k v) (hash-ref h k))`.
fn ref_or_set(call: &mut Call) -> Result<Term, Fault> {
    table(call, Mutable)?;
    Ok(look_up(call)?.map(Term::from).unwrap_or_else(|| {
        let change = fallback(call, 2).map(|value| setting(call, &SET_IN_PLACE, value));
        call.site.begin(change.into_iter().collect(), call.site.call(&HASH_REF, &call.arguments[..2]))
    }))
}
