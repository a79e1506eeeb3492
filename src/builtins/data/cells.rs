//! Boxes, and Racket's mutable pairs.

use std::rc::Rc;

use super::mutable_lists::as_mutable_pair;
use crate::builtins::{ASL_AND_RACKET, Family};
use crate::runtime::Call;
use crate::term::{
    Arity, Behaviour, Builtin, BuiltinKind, Constructor, Fault, Library, Record, RecordKind, Value,
};

pub const MCONS: Builtin = Builtin::new(
    "(mcons first rest) -> mpair",
    Behaviour::Construct(Constructor::Record, |call| construct(call, RecordKind::MutablePair)),
)
.offered_in(Library::RACKET)
.help("A pair whose parts can be changed.", "(mcons 1 2)");
const SET_FIRST: Builtin = Builtin::compute("(set-mcar! mpair value) -> void", |call| set_part(call, 0))
    .offered_in(Library::RACKET)
    .help("Changes the first part of a mutable pair.", "(let ([p (mcons 1 2)]) (set-mcar! p 0) p)");
const SET_REST: Builtin = Builtin::compute("(set-mcdr! mpair value) -> void", |call| set_part(call, 1))
    .offered_in(Library::RACKET)
    .help("Changes the second part of a mutable pair.", "(let ([p (mcons 1 2)]) (set-mcdr! p 0) p)");

pub static FAMILY: Family = &[
    Builtin::new(
        "(box value) -> box",
        Behaviour::Construct(Constructor::Record, |call| construct(call, RecordKind::Box)),
    )
    .offered_in(ASL_AND_RACKET)
    .help("A container for one value, which can be changed.", "(box 5)"),
    Builtin::compute("(box? value) -> boolean", |call| Ok(as_box(call).is_some().into()))
        .offered_in(ASL_AND_RACKET)
        .help("Whether the value is a box.", "(box? (box 5))"),
    Builtin::compute("(unbox box) -> any", unbox)
        .that(BuiltinKind::SelectsField(0))
        .offered_in(ASL_AND_RACKET)
        .help("The value that is in a box.", "(unbox (box 5))"),
    Builtin::compute("(set-box! box value) -> void", set_box)
        .offered_in(ASL_AND_RACKET)
        .help("Changes what is in a box.", "(let ([b (box 5)]) (begin (set-box! b 6) b))"),
    MCONS,
    Builtin::compute("(mpair? value) -> boolean", |call| {
        Ok(as_mutable_pair(&call.arguments[0]).is_some().into())
    })
    .offered_in(Library::RACKET)
    .help("Whether the value was made by mcons.", "(mpair? (cons 1 2))"),
    Builtin::compute("(mcar mpair) -> any", |call| part(call, 0))
        .that(BuiltinKind::SelectsField(0))
        .offered_in(Library::RACKET)
        .help("The first part of a mutable pair.", "(mcar (mcons 1 2))"),
    Builtin::compute("(mcdr mpair) -> any", |call| part(call, 1))
        .that(BuiltinKind::SelectsField(1))
        .offered_in(Library::RACKET)
        .help("The second part of a mutable pair.", "(mcdr (mcons 1 2))"),
    SET_FIRST,
    SET_REST,
    SET_FIRST.called("set-car!").variant(Library::MUTABLE_PAIRS, Arity::exactly(2)),
    SET_REST.called("set-cdr!").variant(Library::MUTABLE_PAIRS, Arity::exactly(2)),
];

fn construct(call: &Call, kind: RecordKind) -> Result<Value, Fault> {
    Ok(Value::record(kind, call.arguments.iter().cloned()))
}

fn as_box<'a>(call: &Call<'a>) -> Option<&'a Rc<Record>> {
    call.arguments[0].as_record().filter(|record| matches!(record.kind, RecordKind::Box))
}

fn unbox(call: &mut Call) -> Result<Value, Fault> {
    let cell = as_box(call).ok_or_else(|| call.expects(0, "box?"))?;
    Ok(call.store().field(cell, 0).clone())
}

fn set_box(call: &mut Call) -> Result<Value, Fault> {
    let cell = as_box(call).ok_or_else(|| call.expects(0, "(and/c box? (not/c immutable?))"))?;
    call.effects.store.set_field(cell, 0, call.arguments[1].clone());
    Ok(Value::Void)
}

fn mutable_pair<'a>(call: &Call<'a>) -> Result<&'a Rc<Record>, Fault> {
    as_mutable_pair(&call.arguments[0]).ok_or_else(|| call.expects(0, "mpair?"))
}

fn part(call: &Call, index: usize) -> Result<Value, Fault> {
    Ok(call.store().field(mutable_pair(call)?, index).clone())
}

fn set_part(call: &mut Call, index: usize) -> Result<Value, Fault> {
    call.name = ["set-mcar!", "set-mcdr!"][index];
    let pair = mutable_pair(call)?;
    call.effects.store.set_field(pair, index, call.arguments[1].clone());
    Ok(Value::Void)
}
