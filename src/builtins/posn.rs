//! The student languages' structure for points.

use std::rc::Rc;

use super::Family;
use crate::runtime::Call;
use crate::term::{
    Appearance, Behaviour, Builtin, BuiltinKind, Constructor, Fault, Library, Mutability, Record, StructType,
    Value,
};

thread_local! {
    static POSN: Rc<StructType> = Rc::new(StructType {
        mutability: Mutability::Mutable,
        ..StructType::provided("posn", "make-posn", 2, Appearance::Transparent)
    });
}

const OFFERED: Library = Library::STUDENT.union(Library::POSN);
const MUTABLE: Library = Library::ASL.union(Library::POSN);

pub const MAKE_POSN: Builtin =
    Builtin::new("(make-posn x y) -> posn", Behaviour::Construct(Constructor::Record, construct));

pub const IS_POSN: Builtin =
    Builtin::compute("(posn? value) -> boolean", |call| Ok(as_posn(&call.arguments[0]).is_some().into()))
        .offered_in(OFFERED)
        .help("Whether the value is a posn.", "(posn? (make-posn 3 4))");

pub static FAMILY: Family = &[
    MAKE_POSN.offered_in(OFFERED).help("A point with the given coordinates.", "(make-posn 3 4)"),
    IS_POSN,
    Builtin::compute("(posn-x posn) -> any", |call| coordinate(call, 0))
        .that(BuiltinKind::SelectsField(0))
        .offered_in(OFFERED)
        .help("The first coordinate of a posn.", "(posn-x (make-posn 3 4))"),
    Builtin::compute("(posn-y posn) -> any", |call| coordinate(call, 1))
        .that(BuiltinKind::SelectsField(1))
        .offered_in(OFFERED)
        .help("The second coordinate of a posn.", "(posn-y (make-posn 3 4))"),
    Builtin::compute("(set-posn-x! posn x) -> void", |call| set_coordinate(call, 0))
        .offered_in(MUTABLE)
        .help("Changes the first coordinate of a posn.", "(set-posn-x! (make-posn 3 4) 0)"),
    Builtin::compute("(set-posn-y! posn y) -> void", |call| set_coordinate(call, 1))
        .offered_in(MUTABLE)
        .help("Changes the second coordinate of a posn.", "(set-posn-y! (make-posn 3 4) 0)"),
];

pub fn make_posn(x: Value, y: Value) -> Value {
    POSN.with(|posn| posn.instance([x, y]))
}

pub fn as_posn(value: &Value) -> Option<&Rc<Record>> {
    POSN.with(|posn| value.as_instance_of(posn))
}

fn construct(call: &mut Call) -> Result<Value, Fault> {
    Ok(make_posn(call.arguments[0].clone(), call.arguments[1].clone()))
}

fn posn<'a>(call: &Call<'a>) -> Result<&'a Rc<Record>, Fault> {
    as_posn(&call.arguments[0]).ok_or_else(|| call.expects(0, "posn?"))
}

fn coordinate(call: &mut Call, index: usize) -> Result<Value, Fault> {
    Ok(call.store().field(posn(call)?, index).clone())
}

fn set_coordinate(call: &mut Call, index: usize) -> Result<Value, Fault> {
    let posn = posn(call)?;
    call.effects.store.set_field(posn, index, call.arguments[1].clone());
    Ok(Value::Void)
}
