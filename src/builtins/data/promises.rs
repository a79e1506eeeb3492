//! Promises, whose bodies are reduced in the place that forces them.

use std::rc::Rc;

use crate::builtins::lists::unfolding::sketch;
use crate::builtins::{Family, WITH_EFFECTS};
use crate::runtime::Call;
use crate::term::{
    Behaviour, Builtin, Env, Fault, Library, Record, RecordKind, Shape, Suspension, Term, Value,
};

const FORCE: Builtin =
    Builtin::unfold("(force promise) -> any", |call| Ok(force(call, &FULFIL))).offered_in(WITH_EFFECTS).help(
        "The value of the promise's expression, which is evaluated only the first time.",
        "(force (delay (+ 1 2)))",
    );

/// These take a promise, and the value that its body has come to.
pub const FULFIL: Builtin = Builtin::compute("(force _ _)", fulfil);
pub const FULFIL_WITH_A_LIST: Builtin = Builtin::compute("(force _ _)", fulfil_with_a_list);

pub static FAMILY: Family = &[
    FORCE,
    Builtin {
        behaviour: Behaviour::Unfold(|call| cs61a_force(call, &FULFIL)),
        libraries: Library::CS61A_2024,
        ..FORCE
    },
    Builtin::unfold("(force promise) -> list", |call| cs61a_force(call, &FULFIL_WITH_A_LIST))
        .offered_in(Library::CS61A_2020)
        .help(
            "The value of the promise's expression, which is evaluated only the first time. It must be \
             a pair or the empty list.",
            "(force (delay (list 1 2)))",
        ),
    Builtin::compute("(promise? value) -> boolean", |call| {
        Ok(call.arguments[0].as_promise().is_some().into())
    })
    .offered_in(WITH_EFFECTS.union(Library::CS61A))
    .help("Whether the value is a promise, as delay makes.", "(promise? (delay 1))"),
    Builtin::compute("(promise-forced? promise) -> boolean", is_forced)
        .offered_in(Library::RACKET_AND_SCHEME)
        .help("Whether the promise's value is known already.", "(promise-forced? (delay 1))"),
    Builtin::compute("(make-promise value) -> promise", make_promise)
        .offered_in(Library::SCHEME)
        .help("A promise whose value is known already.", "(force (make-promise 5))"),
];

/// The value of `promise`, or else its body, which stands where `surround` puts it until it has a value.
/// What is not a promise is its own value.
pub fn forcing(
    call: &Call,
    promise: &Value,
    finish: &'static Builtin,
    surround: impl FnOnce(Shape) -> Shape,
) -> Term {
    let Some(record) = promise.as_record() else { return promise.into() };
    let RecordKind::Promise(body) = &record.kind else { return promise.into() };
    if let Some(value) = call.store().forced(record) {
        return value.into();
    }
    let body = Term::from(body.clone());
    call.site.call_shown_as(surround(Shape::from(&body)), finish, [promise.into(), body])
}

/// `(force p)` → `(force (delay body))`, with the body ready to step.
fn force(call: &Call, finish: &'static Builtin) -> Term {
    forcing(call, &call.arguments[0], finish, |body| sketch("(force (delay _))", [body]))
}

fn cs61a_force(call: &mut Call, finish: &'static Builtin) -> Result<Term, Fault> {
    if call.arguments[0].as_promise().is_none() {
        // The course's interpreter does call `force` this.
        call.name = "promise";
        return Err(call.expects(0, "promise?"));
    }
    Ok(force(call, finish))
}

pub fn fulfil(call: &mut Call) -> Result<Value, Fault> {
    let (promise, value) = (promise(call)?, &call.arguments[1]);
    // The body may have forced its own promise, and the first value stands.
    if let Some(earlier) = call.store().forced(promise) {
        return Ok(earlier.clone());
    }
    call.effects.store.fulfil(promise, value.clone());
    Ok(value.clone())
}

fn fulfil_with_a_list(call: &mut Call) -> Result<Value, Fault> {
    if call.arguments[1].starts_like_a_list() {
        return fulfil(call);
    }
    let value = call.show(&call.arguments[1]);
    Err(Fault::contract(format!("result of forcing a promise should be a pair or nil, but was {value}")))
}

fn promise<'a>(call: &Call<'a>) -> Result<&'a Rc<Record>, Fault> {
    call.arguments[0].as_promise().ok_or_else(|| call.expects(0, "promise?"))
}

fn is_forced(call: &mut Call) -> Result<Value, Fault> {
    Ok(call.store().forced(promise(call)?).is_some().into())
}

fn make_promise(call: &mut Call) -> Result<Value, Fault> {
    let value = &call.arguments[0];
    if value.as_promise().is_some() {
        return Ok(value.clone());
    }
    let promise = Value::promise(Suspension { term: value.into(), env: Env::default() });
    promise.as_promise().into_iter().for_each(|record| call.effects.store.fulfil(record, value.clone()));
    Ok(promise)
}
