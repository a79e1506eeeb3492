//! The hash tables of MIT Scheme and SRFI 69: Racket's mutable tables, under other names.

use std::rc::Rc;

use super::table_changes::{change, clear, remove, set_in_place, setting};
use super::tables::{as_table, copy, for_each, listed, look_up};
use crate::builtins::Family;
use crate::runtime::Call;
use crate::term::Equivalence::{self, Eq, Equal, Eqv};
use crate::term::Mutability::Mutable;
use crate::term::{Builtin, BuiltinKind, Fault, Library, Table, Term, Value};

macro_rules! maker {
    ($name:literal, $equivalence:ident, $comparison:literal) => {
        Builtin::compute(concat!("(", $name, " [size]) -> table"), |_| {
            Ok(Table::new($equivalence, Mutable).into())
        })
        .offered_in(Library::SCHEME)
        .help(
            concat!("An empty table that compares keys with ", $comparison, "."),
            concat!("(hash-table-size (", $name, "))"),
        )
    };
}

/// An example that does `$use` with a table `t` in which `a` has the value 1.
macro_rules! example {
    ($use:literal) => {
        concat!("(let ((t (make-equal-hash-table))) (hash-table-set! t 'a 1) ", $use, ")")
    };
}

const SET: Builtin =
    Builtin::compute("(hash-table-set! table key value) -> void", |call| on_table(call, set_in_place))
        .also_called(&["hash-table/put!", "1d-table/put!"])
        .that(BuiltinKind::FillsTable)
        .offered_in(Library::SCHEME)
        .help("Changes a table so that it has the value for the key.", example!("(hash-table->alist t)"));

pub static FAMILY: Family = &[
    maker!("make-equal-hash-table", Equal, "equal?").also_called(&["make-string-hash-table"]),
    maker!("make-strong-eqv-hash-table", Eqv, "eqv?").also_called(&["make-eqv-hash-table", "make-1d-table"]),
    maker!("make-strong-eq-hash-table", Eq, "eq?").also_called(&["make-eq-hash-table"]),
    Builtin::compute("(make-hash-table [same? hash]) -> table", |call| {
        Ok(Table::new(comparison(call)?, Mutable).into())
    })
    .offered_in(Library::SCHEME)
    .help(
        "An empty table that compares keys with equal?, or with eq?, eqv? or string=? if it is given one of them.",
        "(hash-table-size (make-hash-table eqv?))",
    ),
    Builtin::compute("(hash-table? value) -> boolean", |call| Ok(as_table(call).is_some().into()))
        .offered_in(Library::SCHEME)
        .help("Whether the value is a hash table.", "(hash-table? (make-equal-hash-table))"),
    SET,
    Builtin::unfold("(hash-table-ref table key [fail succeed]) -> any", |call| {
        match (found(call)?, call.arguments.get(3)) {
            (Some(value), Some(succeed)) => Ok(call.site.call(succeed, [value])),
            (found, _) => found_or_failure(call, found, 2),
        }
    })
    .that(BuiltinKind::LooksUp)
    .offered_in(Library::SCHEME)
    .help(
        "The key's value, or what succeed makes of it. If it has none, the result of calling fail.",
        example!("(hash-table-ref t 'b (lambda () 0))"),
    ),
    Builtin::compute("(hash-table-ref/default table key default) -> any", |call| found_or_default(call, 2))
        .also_called(&["hash-table/get", "1d-table/get"])
        .that(BuiltinKind::LooksUp)
        .offered_in(Library::SCHEME)
        .help("The key's value, or else the default.", example!("(hash-table-ref/default t 'b 0)")),
    Builtin::unfold("(hash-table-update! table key function [fail]) -> void", |call| {
        updating(call, found_or_failure(call, found(call)?, 3)?)
    })
    .offered_in(Library::SCHEME)
    .help(
        "Changes the key's value to the function's result for it. If it has none, calling fail gives one.",
        example!("(hash-table-update! t 'b inc (lambda () 0)) (hash-table->alist t)"),
    ),
    Builtin::unfold("(hash-table-update!/default table key function default) -> void", |call| {
        updating(call, found_or_default(call, 3)?.into())
    })
    .offered_in(Library::SCHEME)
    .help(
        "Changes the key's value to the function's result for it. A missing key starts from the default.",
        example!("(hash-table-update!/default t 'a inc 0) (hash-table->alist t)"),
    ),
    Builtin::compute("(hash-table-contains? table key) -> boolean", |call| {
        Ok(found(call)?.is_some().into())
    })
    .also_called(&["hash-table-exists?"])
    .offered_in(Library::SCHEME)
    .help("Whether the table has a value for the key.", example!("(hash-table-contains? t 'a)")),
    Builtin::compute("(hash-table-delete! table key) -> void", |call| {
        on_table(call, |call| change(call, Mutable, remove))
    })
    .also_called(&["hash-table/remove!", "1d-table/remove!"])
    .offered_in(Library::SCHEME)
    .help("Takes the key out of the table.", example!("(hash-table-delete! t 'a) (hash-table-size t)")),
    Builtin::compute("(hash-table-clear! table) -> void", |call| {
        on_table(call, |call| change(call, Mutable, clear))
    })
    .also_called(&["hash-table/clear!"])
    .offered_in(Library::SCHEME)
    .help("Takes every key out of the table.", example!("(hash-table-clear! t) (hash-table-size t)")),
    Builtin::compute("(hash-table-size table) -> natural", |call| {
        Ok(call.store().table(table(call)?).count().into())
    })
    .also_called(&["hash-table/count"])
    .offered_in(Library::SCHEME)
    .help("How many keys the table has.", example!("(hash-table-size t)")),
    Builtin::compute("(hash-table-copy table) -> table", |call| on_table(call, copy))
        .offered_in(Library::SCHEME)
        .help("A new table with the same keys and values.", example!("(hash-table->alist (hash-table-copy t))")),
    Builtin::compute("(hash-table-keys table) -> list", |call| on_table(call, |call| listed(call, |key, _| key)))
        .also_called(&["hash-table/key-list"])
        .offered_in(Library::SCHEME)
        .help("The table's keys.", example!("(hash-table-keys t)")),
    Builtin::compute("(hash-table-values table) -> list", |call| {
        on_table(call, |call| listed(call, |_, value| value))
    })
    .also_called(&["hash-table/datum-list"])
    .offered_in(Library::SCHEME)
    .help("The table's values.", example!("(hash-table-values t)")),
    Builtin::compute("(hash-table->alist table) -> list", |call| on_table(call, |call| listed(call, Value::cons)))
        .offered_in(Library::SCHEME)
        .help("A pair for each key and its value.", example!("(hash-table->alist t)")),
    Builtin::unfold("(hash-table-walk table function) -> void", |call| on_table(call, for_each))
        .also_called(&["hash-table-for-each"])
        .offered_in(Library::SCHEME)
        .help(
            "Calls the function on each key and its value, only for its effects.",
            example!("(hash-table-walk t (lambda (key value) (display key)))"),
        ),
];

#[inline]
fn table<'a>(call: &Call<'a>) -> Result<&'a Rc<Table>, Fault> {
    as_table(call).ok_or_else(|| call.expects(0, "hash-table?"))
}

/// Does Racket's `work`, but complains of what is no table in Scheme's words.
#[inline]
fn on_table<T>(call: &mut Call, work: impl FnOnce(&mut Call) -> Result<T, Fault>) -> Result<T, Fault> {
    table(call).and_then(|_| work(call))
}

fn comparison(call: &Call) -> Result<Equivalence, Fault> {
    match call.arguments.first() {
        None => Ok(Equal),
        Some(Value::Builtin(same)) if ["equal?", "string=?"].contains(&same.name) => Ok(Equal),
        Some(Value::Builtin(same)) if same.name == "eqv?" => Ok(Eqv),
        Some(Value::Builtin(same)) if same.name == "eq?" => Ok(Eq),
        Some(other) => Err(Fault::unsupported(format!(
            "make-hash-table: comparing keys with {} is unsupported in substep",
            call.show(other)
        ))),
    }
}

/// The value that the first argument has for the second.
fn found(call: &Call) -> Result<Option<Value>, Fault> {
    table(call).and_then(|_| look_up(call))
}

fn found_or_default(call: &Call, default: usize) -> Result<Value, Fault> {
    Ok(found(call)?.unwrap_or_else(|| call.arguments[default].clone()))
}

/// What was found, or a call of the argument at `fail`.
fn found_or_failure(call: &Call, found: Option<Value>, fail: usize) -> Result<Term, Fault> {
    match (found, call.arguments.get(fail)) {
        (Some(value), _) => Ok(value.into()),
        (None, Some(given)) if !given.is_false() => Ok(call.site.call(call.function(fail, 0)?, Term::NONE)),
        _ => Err(call.complains_of("no value found for key", &[("key", &call.arguments[1])])),
    }
}

/// `(hash-table-set! table key (function old))`.
fn updating(call: &Call, old: Term) -> Result<Term, Fault> {
    Ok(setting(call, &SET, call.site.call(call.function(2, 1)?, [old])))
}
