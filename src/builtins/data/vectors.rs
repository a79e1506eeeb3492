//! Making vectors, reading them and changing them.

use std::ops::Range;
use std::rc::Rc;

use crate::builtins::{ASL_AND_RACKET, Family, WITH_EFFECTS};
use crate::runtime::Call;
use crate::term::{
    Arity, Behaviour, Binary, Builtin, BuiltinKind, Constructor, Equivalence, Fault, Library, Mutability,
    Record, RecordKind, Unary, Value, Wording,
};

pub const VECTOR: Builtin = Builtin::new(
    "(vector item ...) -> vector",
    Behaviour::Construct(Constructor::Record, |call| Ok(vector_of(call.arguments.iter().cloned()))),
)
.offered_in(WITH_EFFECTS)
.help("A row of items, each of which can be reached and changed by its index.", "(vector 1 2 3)");
pub const LIST_TO_VECTOR: Builtin =
    Builtin::compute("(list->vector list) -> vector", |call| call.list(0).map(vector_of))
        .offered_in(WITH_EFFECTS)
        .help("A vector of a list's items.", "(list->vector (list 1 2 3))");
pub const VECTOR_SET: Builtin = Builtin::compute("(vector-set! vector index item) -> void", vector_set)
    .offered_in(WITH_EFFECTS)
    .help("Changes the item at an index.", "(let ([v (vector 1 2)]) (begin (vector-set! v 0 9) v))");
const TO_LIST: Builtin =
    Builtin::compute("(vector->list vector) -> list", |call| stretch(call, 0).map(Value::list))
        .offered_in(ASL_AND_RACKET)
        .help("A list of a vector's items.", "(vector->list (vector 1 2 3))");

pub static FAMILY: Family = &[
    VECTOR,
    Builtin::new(
        "(vector-immutable item ...) -> vector",
        Behaviour::Construct(Constructor::Record, |call| {
            Ok(Value::record(RecordKind::Vector(Mutability::Immutable), call.arguments.iter().cloned()))
        }),
    )
    .offered_in(Library::RACKET)
    .help("A vector that cannot be changed.", "(vector-immutable 1 2 3)"),
    Builtin::compute("(make-vector length [item]) -> vector", make_vector)
        .offered_in(WITH_EFFECTS)
        .help("A vector that has the item, or 0, at every index.", "(make-vector 3 \"a\")"),
    Builtin::compute("(vector? value) -> boolean", |call| Ok(as_vector(&call.arguments[0]).is_some().into()))
        .offered_in(WITH_EFFECTS)
        .help("Whether the value is a vector.", "(vector? (list 1))"),
    Builtin::compute("(vector-length vector) -> natural", |call| Ok(vector(call, 0)?.field_count().into()))
        .unary(Unary::VectorLength)
        .offered_in(WITH_EFFECTS)
        .help("How many items a vector has.", "(vector-length (vector 7 8 9))"),
    Builtin::compute("(vector-empty? vector) -> boolean", |call| {
        Ok((vector(call, 0)?.field_count() == 0).into())
    })
    .offered_in(Library::RACKET)
    .help("Whether a vector has no items.", "(vector-empty? (vector))"),
    Builtin::compute("(vector-ref vector index) -> any", vector_ref)
        .that(BuiltinKind::SelectsGivenField)
        .binary(Binary::VectorRef)
        .offered_in(WITH_EFFECTS)
        .help("The item at an index. The first item's index is 0.", "(vector-ref (vector 7 8 9) 1)"),
    VECTOR_SET,
    LIST_TO_VECTOR,
    TO_LIST,
    TO_LIST.variant(Library::SCHEME, Arity::between(1, 3)),
    Builtin::compute("(vector-fill! vector item) -> void", fill).offered_in(Library::RACKET_AND_SCHEME).help(
        "Changes every item of a vector to the given one.",
        "(let ((v (vector 1 2))) (vector-fill! v 0) v)",
    ),
    Builtin::compute("(vector-copy vector [start end]) -> vector", |call| stretch(call, 0).map(vector_of))
        .offered_in(Library::RACKET_AND_SCHEME)
        .help(
            "A new vector of the items from the start up to, but not including, the end.",
            "(vector-copy (vector 7 8 9) 1)",
        ),
    Builtin::compute("(subvector vector start end) -> vector", |call| stretch(call, 0).map(vector_of))
        .offered_in(Library::SCHEME)
        .help(
            "A new vector of the items from the start up to, but not including, the end.",
            "(subvector (vector 7 8 9) 0 2)",
        ),
    Builtin::compute("(vector-copy! target index source [start end]) -> void", copy_into)
        .offered_in(Library::RACKET_AND_SCHEME)
        .help(
            "Changes the target's items, from the index on, to those of the source.",
            "(let ((v (vector 1 2 3))) (vector-copy! v 1 (vector 8 9)) v)",
        ),
    Builtin::compute("(vector-append vector ...) -> vector", append)
        .offered_in(Library::RACKET_AND_SCHEME)
        .help(
            "A new vector with the items of all the vectors, in order.",
            "(vector-append (vector 1) (vector 2 3))",
        ),
    Builtin::compute("(vector-take vector count) -> vector", |call| Ok(vector_of(cut(call)?.0)))
        .offered_in(Library::RACKET)
        .help("A new vector of the first so many items.", "(vector-take (vector 7 8 9) 2)"),
    Builtin::compute("(vector-drop vector count) -> vector", |call| Ok(vector_of(cut(call)?.1)))
        .offered_in(Library::RACKET)
        .help("A new vector of all but the first so many items.", "(vector-drop (vector 7 8 9) 2)"),
    Builtin::compute("(vector-member value vector) -> natural or false", member)
        .offered_in(Library::RACKET)
        .help(
            "The index of the first item that is equal? to the value, or false if none is.",
            "(vector-member 8 (vector 7 8 9))",
        ),
];

fn vector_of(items: impl IntoIterator<Item = Value>) -> Value {
    Value::record(RecordKind::Vector(Mutability::Mutable), items)
}

#[inline]
fn as_vector(value: &Value) -> Option<&Rc<Record>> {
    value.as_record().filter(|record| matches!(record.kind, RecordKind::Vector(_)))
}

#[inline]
fn vector<'a>(call: &Call<'a>, index: usize) -> Result<&'a Rc<Record>, Fault> {
    as_vector(&call.arguments[index]).ok_or_else(|| call.expects(index, "vector?"))
}

#[inline]
pub fn mutable_vector<'a>(call: &Call<'a>, index: usize) -> Result<&'a Rc<Record>, Fault> {
    let vector = call.arguments[index]
        .as_record()
        .filter(|record| matches!(record.kind, RecordKind::Vector(Mutability::Mutable)));
    vector.ok_or_else(|| call.expects(index, "(and/c vector? (not/c immutable?))"))
}

/// The items of the vector at `index`.
pub fn items(call: &mut Call, index: usize) -> Result<Vec<Value>, Fault> {
    let vector = vector(call, index)?;
    copied(call, vector, 0..vector.field_count())
}

fn copied(call: &mut Call, vector: &Rc<Record>, range: Range<usize>) -> Result<Vec<Value>, Fault> {
    call.reserve_items(range.len())?;
    Ok(range.map(|index| call.store().field(vector, index).clone()).collect())
}

/// The argument at `index`, which Racket calls `what`, lies outside `valid` for the vector at `vector`.
#[cold]
fn out_of_range(call: &Call, what: &str, index: usize, valid: Range<usize>, vector: usize) -> Fault {
    let (given, vector) = (call.show(&call.arguments[index]), call.show(&call.arguments[vector]));
    call.complains(if valid.is_empty() {
        format!("{what} is out of range for empty vector\n  {what}: {given}\n  vector: {vector}")
    } else {
        let (least, most) = (valid.start, valid.end - 1);
        format!(
            "{what} is out of range\n  {what}: {given}\n  valid range: [{least}, {most}]\n  vector: {vector}"
        )
    })
}

/// The second argument, as an index into the first.
#[inline]
fn position(call: &Call, vector: &Record) -> Result<usize, Fault> {
    match call.arguments[1].as_natural() {
        Some(index) if index < vector.field_count() => Ok(index),
        Some(_) => Err(out_of_range(call, "index", 1, 0..vector.field_count(), 0)),
        None if call.dialect.wording == Wording::Student => Err(call.not_an_index()),
        None => Err(call.expects_at(1, "exact-nonnegative-integer?")),
    }
}

/// The items of the vector at `index`, between the optional start and end that follow it.
fn stretch(call: &mut Call, index: usize) -> Result<Vec<Value>, Fault> {
    let vector = vector(call, index)?;
    let length = vector.field_count();
    let bound =
        |at: usize, what, least, usual| match call.arguments.get(at).map(|_| call.natural(at)).transpose()? {
            Some(bound) if !(least..=length).contains(&bound) => {
                Err(out_of_range(call, what, at, least..length + 1, index))
            }
            bound => Ok(bound.unwrap_or(usual)),
        };
    let start = bound(index + 1, "starting index", 0, 0)?;
    let end = bound(index + 2, "ending index", start, length)?;
    copied(call, vector, start..end)
}

fn make_vector(call: &mut Call) -> Result<Value, Fault> {
    let length = call.natural(0)?;
    call.reserve_items(length)?;
    Ok(vector_of(std::iter::repeat_n(call.arguments.get(1).cloned().unwrap_or(0i64.into()), length)))
}

fn vector_ref(call: &mut Call) -> Result<Value, Fault> {
    let vector = vector(call, 0)?;
    Ok(call.store().field(vector, position(call, vector)?).clone())
}

fn vector_set(call: &mut Call) -> Result<Value, Fault> {
    let vector = mutable_vector(call, 0)?;
    let index = position(call, vector)?;
    call.effects.store.set_field(vector, index, call.arguments[2].clone());
    Ok(Value::Void)
}

fn overwrite(call: &mut Call, vector: &Rc<Record>, start: usize, items: Vec<Value>) -> Value {
    call.spend(items.len());
    for (index, item) in (start..).zip(items) {
        call.effects.store.set_field(vector, index, item);
    }
    Value::Void
}

fn fill(call: &mut Call) -> Result<Value, Fault> {
    let vector = mutable_vector(call, 0)?;
    Ok(overwrite(call, vector, 0, vec![call.arguments[1].clone(); vector.field_count()]))
}

fn copy_into(call: &mut Call) -> Result<Value, Fault> {
    let (target, start, items) = (mutable_vector(call, 0)?, call.natural(1)?, stretch(call, 2)?);
    let length = target.field_count();
    let room =
        length.checked_sub(start).ok_or_else(|| out_of_range(call, "starting index", 1, 0..length + 1, 0))?;
    if items.len() > room {
        let details = [("target length", &length.into()), ("needed length", &(start + items.len()).into())];
        return Err(call.complains_of("not enough room in target vector", &details));
    }
    Ok(overwrite(call, target, start, items))
}

fn append(call: &mut Call) -> Result<Value, Fault> {
    let vectors: Vec<_> =
        (0..call.arguments.len()).map(|index| vector(call, index)).collect::<Result<_, _>>()?;
    call.reserve_items(vectors.iter().map(|vector| vector.field_count()).sum())?;
    Ok(vector_of(vectors.into_iter().flat_map(|vector| call.store().fields(vector)).cloned()))
}

/// The items before the position that the second argument gives, and those from there on.
fn cut(call: &mut Call) -> Result<(Vec<Value>, Vec<Value>), Fault> {
    let (mut front, count) = (items(call, 0)?, call.natural(1)?);
    if count > front.len() {
        return Err(out_of_range(call, "index", 1, 0..front.len() + 1, 0));
    }
    let back = front.split_off(count);
    Ok((front, back))
}

fn member(call: &mut Call) -> Result<Value, Fault> {
    for (index, item) in items(call, 1)?.iter().enumerate() {
        if Equivalence::Equal.holds(&call.arguments[0], item, call.store())? {
            return Ok(index.into());
        }
    }
    Ok(false.into())
}
