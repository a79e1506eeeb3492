//! The sequences that `for` loops walk.

use std::cmp::Ordering;
use std::rc::Rc;

use super::Family;
use super::data::streams::{STREAM_FIRST, STREAM_REST};
use crate::number::Number;
use crate::runtime::{Call, Store};
use crate::term::{
    Appearance, Arity, Builtin, Collection, Fault, Library, Record, RecordKind, StructType, Term, Value,
};

thread_local! {
    /// The next number, the end and the stride.
    static RANGE: Rc<StructType> = Rc::new(StructType::provided("stream", "in-range", 3, Appearance::Opaque));
    /// The next number.
    static NATURALS: Rc<StructType> = Rc::new(StructType::provided("stream", "in-naturals", 1, Appearance::Opaque));
    /// A vector, the next index in it.
    static VECTOR: Rc<StructType> = Rc::new(StructType::provided("sequence", "in-vector", 2, Appearance::Opaque));
    /// A stream whose first item has had its turn. Its rest is not asked for until that turn is over.
    static REST: Rc<StructType> = Rc::new(StructType::provided("sequence", "stream-rest", 1, Appearance::Opaque));
}

const LOOPS: Library = Library::RACKET.union(Library::ABSTRACTION);

macro_rules! as_itself {
    ($name:literal, $contract:literal, $pattern:pat $(if $guard:expr)?, $what:literal, $example:literal) => {
        Builtin::compute(concat!("(", $name, " value) -> sequence"), |call| match &call.arguments[0] {
            $pattern $(if $guard)? => Ok(call.arguments[0].clone()),
            _ => Err(call.expects(0, $contract)),
        }).offered_in(Library::RACKET).help(concat!("For a loop: ", $what, "."), $example)
    };
}

pub static FAMILY: Family = &[
    Builtin::compute("(in-range [start] end [stride]) -> sequence", range)
        .taking(Arity::between(1, 3))
        .offered_in(LOOPS)
        .help(
            "For a loop: the numbers from the start up to, but not including, the end.",
            "(for/list ([i (in-range 0 10 3)]) i)",
        ),
    Builtin::compute("(in-naturals [start]) -> sequence", naturals).offered_in(LOOPS).help(
        "For a loop: the natural numbers from the start on, without end.",
        "(for/list ([i (in-naturals 1)] [c \"ab\"]) i)",
    ),
    Builtin::compute("(in-list value) -> sequence", |call| call.whole_list(0).cloned())
        .offered_in(Library::RACKET)
        .help("For a loop: a list's items.", "(for/sum ([n (in-list '(1 2))]) n)"),
    as_itself!(
        "in-string",
        "string?",
        Value::String(_),
        "a string's characters",
        "(for/list ([c (in-string \"ab\")]) c)"
    ),
    as_itself!(
        "in-vector",
        "vector?",
        Value::Record(record) if matches!(record.kind, RecordKind::Vector(_)),
        "a vector's items",
        "(for/sum ([n (in-vector (vector 1 2))]) n)"
    ),
    as_itself!(
        "in-hash",
        "hash?",
        Value::Table(table) if table.collection == Collection::Hash,
        "a table's keys and values",
        "(for/list ([(k v) (in-hash (hash 1 2))]) v)"
    ),
    as_itself!(
        "in-stream",
        "stream?",
        Value::Record(_) | Value::Pair(_) | Value::Empty,
        "a stream's items",
        "(for/sum ([n (in-stream (stream 1 2))]) n)"
    ),
    as_itself!(
        "in-mlist",
        "mpair?",
        Value::Record(_) | Value::Empty,
        "the items of a list of mutable pairs",
        "(for/sum ([n (in-mlist (mcons 1 '()))]) n)"
    ),
    Builtin::compute("(in-value value) -> sequence", |call| Ok(Value::list([call.arguments[0].clone()])))
        .offered_in(Library::RACKET)
        .help("For a loop: just the one value.", "(for*/list ([i 2] [j (in-value (* i 10))]) j)"),
];

fn range(call: &mut Call) -> Result<Value, Fault> {
    if let Some(index) = call.arguments.iter().position(|bound| bound.as_real().is_none()) {
        return Err(call.expects(index, "real?"));
    }
    let bounds = match call.arguments {
        [end] => vec![0i64.into(), end.clone(), 1i64.into()],
        [start, end] => vec![start.clone(), end.clone(), 1i64.into()],
        all => all.to_vec(),
    };
    Ok(RANGE.with(|range| range.instance(bounds)))
}

fn naturals(call: &mut Call) -> Result<Value, Fault> {
    let start = match call.arguments.first() {
        None => Number::ZERO.into(),
        Some(start) => call.natural(0).map(|_| start.clone())?,
    };
    Ok(NATURALS.with(|naturals| naturals.instance([start])))
}

/// What one turn of a loop takes from a sequence.
pub enum Turn {
    Next {
        item: Value,
        rest: Value,
    },
    End,
    /// A part of a stream has yet to be evaluated. The term does that, and gives the sequence to go on with.
    Unforced(Term),
    NotASequence,
}

/// The first item of `sequence`, and a sequence of the others. A table's item is two values.
pub fn next(sequence: &Value, call: &Call) -> Turn {
    let store = call.store();
    let letter = |letter: char| {
        if call.dialect.has_strings_as_letters { letter.to_string().into() } else { letter.into() }
    };
    let as_list = |items: Vec<Value>| next(&Value::list(items), call);
    match sequence {
        Value::Empty => Turn::End,
        Value::Pair(pair) if store.rest(pair).starts_like_a_list() => {
            Turn::Next { item: store.first(pair).clone(), rest: store.rest(pair).clone() }
        }
        Value::String(text) => as_list(store.text(text).as_str().chars().map(letter).collect()),
        Value::Table(table) => as_list(
            store
                .table(table)
                .entries()
                .map(|(key, value)| match table.collection {
                    Collection::Hash => Value::values(vec![key.clone(), value.clone()]),
                    Collection::Set => key.clone(),
                })
                .collect(),
        ),
        Value::Number(_) if sequence.as_natural().is_some() => {
            next(&RANGE.with(|range| range.instance([0i64.into(), sequence.clone(), 1i64.into()])), call)
        }
        Value::Record(record) => match &record.kind {
            RecordKind::Vector(_) => next_in_vector(sequence, 0, store),
            RecordKind::MutablePair => {
                Turn::Next { item: store.field(record, 0).clone(), rest: store.field(record, 1).clone() }
            }
            RecordKind::Stream => match forced_first(record, store) {
                Some(item) => Turn::Next {
                    item: item.clone(),
                    rest: REST.with(|kind| kind.instance([sequence.clone()])),
                },
                None => Turn::Unforced(
                    call.site.begin(vec![call.site.call(&STREAM_FIRST, [sequence])], sequence.into()),
                ),
            },
            RecordKind::Struct(kind) => {
                let fields: Vec<&Value> = store.fields(record).collect();
                let is = |wanted: &Rc<StructType>| Rc::ptr_eq(kind, wanted);
                match fields[..] {
                    [vector, index] if VECTOR.with(is) => {
                        next_in_vector(vector, index.as_natural().unwrap_or(0), store)
                    }
                    [stream] if REST.with(is) => Turn::Unforced(call.site.call(&STREAM_REST, [stream])),
                    [Value::Number(here)] if NATURALS.with(is) => count(kind, here, &Number::Small(1), &[]),
                    [Value::Number(here), last @ Value::Number(end), step @ Value::Number(stride)]
                        if RANGE.with(is) =>
                    {
                        let rises = stride.compare(&Number::ZERO).is_some_and(Ordering::is_ge);
                        let onward = if rises { Ordering::Greater } else { Ordering::Less };
                        if end.compare(here) == Some(onward) {
                            count(kind, here, stride, &[last, step])
                        } else {
                            Turn::End
                        }
                    }
                    _ => Turn::NotASequence,
                }
            }
            _ => Turn::NotASequence,
        },
        _ => Turn::NotASequence,
    }
}

fn forced_first<'a>(stream: &'a Rc<Record>, store: &'a Store) -> Option<&'a Value> {
    let first = store.field(stream, 0);
    match first.as_record() {
        Some(promise) if matches!(promise.kind, RecordKind::Promise(_)) => store.forced(promise),
        _ => Some(first),
    }
}

fn count(kind: &Rc<StructType>, here: &Number, stride: &Number, others: &[&Value]) -> Turn {
    let Ok(following) = here.plus(stride) else { return Turn::End };
    let fields = std::iter::once(following.into()).chain(others.iter().copied().cloned());
    Turn::Next { item: here.clone().into(), rest: kind.instance(fields) }
}

/// A loop sees the changes that its body makes to a vector, so the items are read one at a time.
fn next_in_vector(vector: &Value, index: usize, store: &Store) -> Turn {
    match vector.as_record().filter(|record| index < record.field_count()) {
        Some(record) => Turn::Next {
            item: store.field(record, index).clone(),
            rest: VECTOR.with(|kind| kind.instance([vector.clone(), (index + 1).into()])),
        },
        None => Turn::End,
    }
}
