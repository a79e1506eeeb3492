//! Making hash tables, and reading them.

use std::rc::Rc;

use crate::builtins::{ASL_AND_RACKET, Family};
use crate::runtime::Call;
use crate::term::Equivalence::{self, Eq, Equal, Eqv};
use crate::term::Mutability::{self, Immutable, Mutable};
use crate::term::{Arity, Builtin, BuiltinKind, Collection, Fault, Library, Table, Term, Value};

/// A constructor that takes a list of entries: lists of two for students, and pairs in Racket.
macro_rules! from_entries {
    ($name:literal, $equivalence:ident, $mutability:ident, $purpose:literal) => {
        Builtin::compute(concat!("(", $name, " [entries]) -> hash"), |call| {
            from_entries(call, $equivalence, $mutability)
        })
        .taking(Arity::at_least(0))
        .that(BuiltinKind::FillsTable)
        .offered_in(ASL_AND_RACKET)
        .help($purpose, concat!("(", $name, " (list (list 'a 1) (list 'b 2)))"))
    };
}

macro_rules! from_arguments {
    ($name:literal, $equivalence:ident, $comparison:literal) => {
        Builtin::compute(concat!("(", $name, " key value ...) -> hash"), |call| {
            from_arguments(call, $equivalence)
        })
        .taking(Arity::at_least(0))
        .that(BuiltinKind::FillsTable)
        .offered_in(Library::RACKET)
        .help(
            concat!("An immutable table of the keys and values. It compares keys with ", $comparison, "."),
            concat!("(", $name, " 'a 1 'b 2)"),
        )
    };
}

macro_rules! compares_by {
    ($name:literal, $equivalence:ident, $comparison:literal) => {
        Builtin::compute(concat!("(", $name, " hash) -> boolean"), |call| {
            Ok((table(call)?.equivalence == $equivalence).into())
        })
        .offered_in(ASL_AND_RACKET)
        .help(
            concat!("Whether the table compares keys with ", $comparison, "."),
            concat!("(", $name, " (make-hash))"),
        )
    };
}

pub const HASH_REF: Builtin = Builtin::unfold("(hash-ref hash key [otherwise]) -> any", hash_ref)
    .that(BuiltinKind::LooksUp)
    .offered_in(ASL_AND_RACKET)
    .help(
        "The value that the table has for the key. If it has none, the last argument is the result, or is \
         called if it is a function.",
        "(hash-ref (make-hash (list (list 'a 1))) 'b 0)",
    );

pub static FAMILY: Family = &[
    from_entries!("make-hash", Equal, Mutable, "A table that can be changed, and compares keys with equal?."),
    from_entries!("make-hasheqv", Eqv, Mutable, "A table that can be changed, and compares keys with eqv?."),
    from_entries!("make-hasheq", Eq, Mutable, "A table that can be changed, and compares keys with eq?."),
    from_entries!(
        "make-immutable-hash",
        Equal,
        Immutable,
        "An immutable table that compares keys with equal?."
    ),
    from_entries!(
        "make-immutable-hasheqv",
        Eqv,
        Immutable,
        "An immutable table that compares keys with eqv?."
    ),
    from_entries!("make-immutable-hasheq", Eq, Immutable, "An immutable table that compares keys with eq?."),
    from_arguments!("hash", Equal, "equal?"),
    from_arguments!("hasheqv", Eqv, "eqv?"),
    from_arguments!("hasheq", Eq, "eq?"),
    Builtin::compute("(hash? value) -> boolean", |call| Ok(as_table(call).is_some().into()))
        .offered_in(ASL_AND_RACKET)
        .help("Whether the value is a hash table.", "(hash? (make-hash))"),
    compares_by!("hash-equal?", Equal, "equal?"),
    compares_by!("hash-eqv?", Eqv, "eqv?"),
    compares_by!("hash-eq?", Eq, "eq?"),
    HASH_REF,
    Builtin::compute("(hash-has-key? hash key) -> boolean", |call| Ok(look_up(call)?.is_some().into()))
        .offered_in(ASL_AND_RACKET)
        .help(
            "Whether the table has a value for the key.",
            "(hash-has-key? (make-hash (list (list 'a 1))) 'a)",
        ),
    Builtin::compute("(hash-count hash) -> natural", |call| Ok(table(call)?.count().into()))
        .offered_in(ASL_AND_RACKET)
        .help("How many keys a table has.", "(hash-count (make-hash (list (list 'a 1))))"),
    Builtin::compute("(hash-empty? hash) -> boolean", |call| Ok((table(call)?.count() == 0).into()))
        .offered_in(Library::RACKET)
        .help("Whether a table has no keys.", "(hash-empty? (hash))"),
    Builtin::compute("(hash-copy hash) -> hash", copy).offered_in(ASL_AND_RACKET).help(
        "A new table with the same keys and values, which can be changed.",
        "(hash-copy (make-immutable-hash (list (list 'a 1))))",
    ),
    Builtin::compute("(hash-keys hash) -> list", |call| listed(call, |key, _| key))
        .taking(Arity::between(1, 2))
        .also_called(&["in-hash-keys"])
        .offered_in(Library::RACKET)
        .help("A table's keys.", "(hash-keys (hash 'a 1))"),
    Builtin::compute("(hash-values hash) -> list", |call| listed(call, |_, value| value))
        .taking(Arity::between(1, 2))
        .also_called(&["in-hash-values"])
        .offered_in(Library::RACKET)
        .help("A table's values.", "(hash-values (hash 'a 1))"),
    Builtin::compute("(hash->list hash) -> list", |call| listed(call, Value::cons))
        .taking(Arity::between(1, 2))
        .also_called(&["in-hash-pairs"])
        .offered_in(Library::RACKET)
        .help("A pair for each key and its value.", "(hash->list (hash 'a 1))"),
    Builtin::unfold("(hash-map hash function) -> list", |call| calls(call).map(|calls| call.listing(calls)))
        .taking(Arity::between(2, 3))
        .offered_in(ASL_AND_RACKET)
        .help(
            "The results of calling the function on each key and its value.",
            "(hash-map (make-hash (list (list 1 2))) +)",
        ),
    Builtin::unfold("(hash-for-each hash function) -> void", for_each)
        .taking(Arity::between(2, 3))
        .offered_in(ASL_AND_RACKET)
        .help(
            "Calls the function on each key and its value, only for its effects.",
            "(hash-for-each (make-hash (list (list \"~a\" 2))) printf)",
        ),
];

/// The first argument, if it is a table. Its contents are those that the store has for it.
pub fn as_table<'a>(call: &Call<'a>) -> Option<&'a Rc<Table>> {
    match &call.arguments[0] {
        Value::Table(table) if table.collection == Collection::Hash => Some(table),
        _ => None,
    }
}

fn table<'c>(call: &'c Call) -> Result<&'c Table, Fault> {
    as_table(call).map(|table| call.store().table(table)).ok_or_else(|| call.expects(0, "hash?"))
}

/// The value that the first argument has for the second.
pub fn look_up(call: &Call) -> Result<Option<Value>, Fault> {
    let table = table(call).map_err(|_| call.expects_at(0, "hash?"))?;
    Ok(table.get(&call.arguments[1], call.store())?.cloned())
}

/// What stands in for a missing value: the argument at `index`, or a call of it.
pub fn fallback(call: &Call, index: usize) -> Option<Term> {
    let otherwise = call.arguments.get(index)?;
    Some(if otherwise.is_procedure() { call.site.call(otherwise, Term::NONE) } else { otherwise.into() })
}

fn hash_ref(call: &mut Call) -> Result<Term, Fault> {
    match (look_up(call)?, call.arguments.get(2)) {
        (Some(value), _) => Ok(value.into()),
        (None, Some(function)) if function.is_procedure() && !function.accepts(0) => Err(call.complains_of(
            "arity mismatch for failure procedure;\n given procedure does not accept zero arguments",
            &[("procedure", function)],
        )),
        (None, _) => fallback(call, 2)
            .ok_or_else(|| call.complains_of("no value found for key", &[("key", &call.arguments[1])])),
    }
}

fn from_entries(call: &mut Call, equivalence: Equivalence, mutability: Mutability) -> Result<Value, Fault> {
    let entries = match call.arguments.len() {
        0 => Vec::new(),
        1 if !call.dialect.has_improper_lists => student_entries(call)?,
        1 => {
            let pairs =
                call.list(0).ok().and_then(|pairs| pairs.iter().map(|pair| call.split(pair)).collect());
            pairs.ok_or_else(|| call.expects(0, "(listof pair?)"))?
        }
        _ => return Err(call.no_such_form()),
    };
    let mut table = Table::new(equivalence, mutability);
    entries.into_iter().try_for_each(|(key, value)| table.insert(key, value, call.store()))?;
    Ok(table.into())
}

/// DrRacket leaves the complaints to the functions that it takes the entries apart with.
fn student_entries(call: &mut Call) -> Result<Vec<(Value, Value)>, Fault> {
    call.name = "map";
    let entries = call.list(0)?;
    let parts = |entry: &Value| {
        call.name = "car";
        let (key, rest) = call.split(entry).ok_or_else(|| call.rejects(entry, "pair?", None))?;
        call.name = "cadr";
        let (value, _) =
            call.split(&rest).ok_or_else(|| call.rejects(entry, "(cons/c any/c pair?)", None))?;
        Ok((key, value))
    };
    entries.iter().map(parts).collect()
}

/// Adds the arguments from `first` on to `table`, as keys and values in turn.
pub fn insert_arguments(call: &Call, table: &mut Table, first: usize) -> Result<(), Fault> {
    let (entries, left_over) = call.arguments[first..].as_chunks::<2>();
    if let [key] = left_over {
        let complaint = "key does not have a value (i.e., an odd number of arguments were provided)";
        return Err(call.complains_of(complaint, &[("key", key)]));
    }
    entries.iter().try_for_each(|[key, value]| table.insert(key.clone(), value.clone(), call.store()))
}

fn from_arguments(call: &Call, equivalence: Equivalence) -> Result<Value, Fault> {
    let mut table = Table::new(equivalence, Immutable);
    insert_arguments(call, &mut table, 0)?;
    Ok(table.into())
}

pub fn copy(call: &mut Call) -> Result<Value, Fault> {
    let mut copy = table(call)?.clone();
    copy.mutability = Mutable;
    Ok(copy.into())
}

/// The first argument's entries. An optional argument at `in_order` asks for the order of their keys.
fn entries(call: &mut Call, in_order: usize) -> Result<Vec<(Value, Value)>, Fault> {
    call.reserve_items(table(call)?.count())?;
    let entries: Vec<_> = table(call)?.entries().cloned().collect();
    if entries.len() > 1 && is_asked(call, in_order) {
        return Err(Fault::unsupported(format!(
            "{}: asking for the keys in order is unsupported in substep; use sort",
            call.name
        )));
    }
    Ok(entries)
}

pub fn listed(call: &mut Call, item: fn(Value, Value) -> Value) -> Result<Value, Fault> {
    Ok(Value::list(entries(call, 1)?.into_iter().map(|(key, value)| item(key, value))))
}

/// `(f key value)` for each entry.
fn calls(call: &mut Call) -> Result<Vec<Term>, Fault> {
    let (entries, function) = (entries(call, 2)?, call.function(1, 2)?);
    Ok(entries.into_iter().map(|(key, value)| call.site.call(function, [key, value])).collect())
}

fn is_asked(call: &Call, option: usize) -> bool {
    call.arguments.get(option).is_some_and(|answer| !answer.is_false())
}

pub fn for_each(call: &mut Call) -> Result<Term, Fault> {
    let mut calls = calls(call)?;
    // Asked for the keys in order, Racket gives the last call's result.
    let last = calls.pop_if(|_| is_asked(call, 2));
    Ok(call.site.begin(calls, last.unwrap_or_else(|| Value::Void.into())))
}
