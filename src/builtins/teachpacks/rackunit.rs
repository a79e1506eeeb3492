//! The checks of `rackunit`. Each is a test of its own.

use super::Family;
use crate::builtins::lists::unfolding::thunk_around;
use crate::print::{Budget, Manner, Printer};
use crate::runtime::{Call, Failure};
use crate::term::{Builtin, BuiltinKind, Equivalence, Fault, FaultKind, Kind, Library, Shape, Term, Value};

const RACKUNIT: Library = Library::RACKUNIT;

/// A check of `count` values, which a message may follow.
const fn check(signature: &'static str, run: fn(&mut Call) -> Result<Value, Fault>) -> Builtin {
    Builtin::compute(signature, run).offered_in(RACKUNIT).that(BuiltinKind::Checks)
}

const fn unfolding(signature: &'static str, run: fn(&mut Call) -> Result<Term, Fault>) -> Builtin {
    Builtin::unfold(signature, run).offered_in(RACKUNIT).that(BuiltinKind::Checks)
}

pub const PASS: Builtin = Builtin::compute("pass", |call| conclude(call, None));
/// The predicate of a handler that takes everything.
const ANYTHING: Builtin = Builtin::compute("(raised? _)", |_| Ok(true.into()));

const WRONG_EXCEPTION: Builtin = Builtin::compute("(fail _)", |call| {
    let raised = call.printer().message(&FaultKind::Raised(call.arguments[0].clone()).into());
    conclude(
        call,
        Some(complaint(format!(
            "The function raised something that the check does not allow.\n  :: {raised}"
        ))),
    )
});

const NO_EXCEPTION: Builtin = Builtin::compute("(check-exn _ [_])", |call| {
    let given = call.show(&call.arguments[0]);
    judge(call, 1, |_| Ok(Some(complaint(format!("No exception was raised; the function gave {given}.")))))
});

/// Takes a question's answer and the text of the question.
pub const ANSWERED: Builtin = check("(check-not-false answer question [message])", |call| {
    judge(call, 2, |call| {
        Ok(call.arguments[0].is_false().then_some(complaint(format!("{} is false.", call.string(1)?))))
    })
});

pub static FAMILY: Family = &[
    check("(check-equal? actual expected [message])", |call| compare(call, Equivalence::Equal, true))
        .that(BuiltinKind::Compares)
        .help("Tests that the two values are equal?.", "(check-equal? (list 1 (+ 1 1)) '(1 2))"),
    check("(check-eqv? actual expected [message])", |call| compare(call, Equivalence::Eqv, true))
        .that(BuiltinKind::Compares)
        .help("Tests that the two values are eqv?.", "(check-eqv? (+ 1 1) 2)"),
    check("(check-eq? actual expected [message])", |call| compare(call, Equivalence::Eq, true))
        .that(BuiltinKind::Compares)
        .help("Tests that the two are the very same value.", "(check-eq? (car '(a)) 'a)"),
    check("(check-not-equal? actual other [message])", |call| compare(call, Equivalence::Equal, false))
        .help("Tests that the two values are not equal?.", "(check-not-equal? 1 2)"),
    check("(check-not-eqv? actual other [message])", |call| compare(call, Equivalence::Eqv, false))
        .help("Tests that the two values are not eqv?.", "(check-not-eqv? 1 1.0)"),
    check("(check-not-eq? actual other [message])", |call| compare(call, Equivalence::Eq, false))
        .help("Tests that the two are not the very same value.", "(check-not-eq? (list 1) (list 1))"),
    check("(check-true actual [message])", |call| {
        is(call, "is not #t", |value| matches!(value, Value::Boolean(true)))
    })
    .that(BuiltinKind::Compares)
    .help("Tests that the value is #t itself.", "(check-true (< 1 2))"),
    check("(check-false actual [message])", |call| is(call, "is not #f", Value::is_false))
        .that(BuiltinKind::Compares)
        .help("Tests that the value is #f.", "(check-false (< 2 1))"),
    check("(check-not-false actual [message])", |call| is(call, "is false", |value| !value.is_false()))
        .help("Tests that the value is anything but #f.", "(check-not-false (member 2 '(1 2)))"),
    check("(check-= actual expected tolerance [message])", |call| within(call, 0..3))
        .that(BuiltinKind::Compares)
        .help(
            "Tests that two numbers are no further apart than the tolerance.",
            "(check-= (sqrt 2) 1.41 0.01)",
        ),
    check("(check-within actual expected tolerance [message])", |call| within(call, 2..3))
        .that(BuiltinKind::Compares)
        .help(
            "Like check-equal?, but the numbers inside the values may differ by the tolerance.",
            "(check-within (list (sqrt 2)) '(1.41) 0.01)",
        ),
    unfolding("(check-pred predicate actual [message])", |call| Ok(ask(call, 1)))
        .help("Tests that the predicate is true of the value.", "(check-pred even? (+ 1 1))"),
    unfolding("(check comparison actual expected [message])", |call| Ok(ask(call, 2)))
        .help("Tests that the comparison is true of the two values.", "(check < 1 2)"),
    unfolding("(check-exn predicate thunk [message])", check_exn).help(
        "Tests that calling the function of no arguments raises something of which the predicate is true.",
        "(check-exn exn:fail? (lambda () (/ 1 0)))",
    ),
    unfolding("(check-not-exn thunk [message])", |call| Ok(guarded(call, 0, Vec::new(), &PASS))).help(
        "Tests that calling the function of no arguments raises nothing.",
        "(check-not-exn (lambda () (/ 1 2)))",
    ),
    check("(fail [message])", |call| {
        judge(call, 0, |_| Ok(Some(complaint("This check always fails.".into()))))
    })
    .that(BuiltinKind::Other)
    .also_called(&["fail-check"])
    .help(
        "A test that fails whenever it is reached.",
        "(if (< 1 2) (check-true #t) (fail \"out of order\"))",
    ),
];

fn complaint(message: String) -> Failure {
    Failure::new(message, None)
}

fn conclude(call: &mut Call, failure: Option<Failure>) -> Result<Value, Fault> {
    let has_failed = failure.is_some();
    call.effects.judge(call.site.0, failure);
    if has_failed { Err(FaultKind::FailedCheck.into()) } else { Ok(Value::Void) }
}

/// Records what `find` finds wrong with the first `count` arguments, and the author's message if one follows them.
fn judge(
    call: &mut Call,
    count: usize,
    find: impl FnOnce(&Call) -> Result<Option<Failure>, Fault>,
) -> Result<Value, Fault> {
    let note = match call.arguments.get(count) {
        None | Some(Value::Boolean(false)) => Ok(""),
        Some(_) => call.string(count).map_err(|_| call.expects(count, "(or/c #f string?)")),
    };
    let noted = |failure: Failure, note: &str| Failure {
        message: format!("{} {note}", failure.message).trim_end().into(),
        ..failure
    };
    let failure = match note.and_then(|note| Ok(find(call)?.map(|failure| noted(failure, note)))) {
        Err(fault) if fault.can_be_caught() => Some(encountered(call.name, &fault, &call.printer())),
        found => found?,
    };
    conclude(call, failure)
}

/// How the check `name` fails when it comes to `fault`.
pub fn encountered(name: &str, fault: &Fault, printer: &Printer) -> Failure {
    complaint(format!("{name} encountered an error.\n  :: {}", printer.message(fault)))
}

fn about_actual(call: &Call, what: &str) -> Failure {
    let actual = &call.arguments[0];
    Failure::new(format!("Actual value {} {what}.", call.show(actual)), Some(actual))
}

fn is(call: &mut Call, otherwise: &str, holds: fn(&Value) -> bool) -> Result<Value, Fault> {
    judge(call, 1, |call| Ok((!holds(&call.arguments[0])).then(|| about_actual(call, otherwise))))
}

fn compare(call: &mut Call, equivalence: Equivalence, should_hold: bool) -> Result<Value, Fault> {
    judge(call, 2, |call| {
        let (actual, other, store) = (&call.arguments[0], &call.arguments[1], call.store());
        if equivalence.holds(actual, other, store)? == should_hold {
            return Ok(None);
        }
        let shown = call.show(other);
        let what = if !should_hold {
            format!("is the same as {shown}, from which it should differ")
        } else if Equivalence::Equal.holds(actual, other, store)? {
            format!("is only a copy of {shown}, the expected value")
        } else {
            format!("differs from {shown}, the expected value")
        };
        Ok(Some(call.printer().against(about_actual(call, &what), other, None)))
    })
}

/// The arguments at `numbers` must be numbers.
fn within(call: &mut Call, mut numbers: std::ops::Range<usize>) -> Result<Value, Fault> {
    judge(call, 3, |call| {
        numbers.try_for_each(|index| call.number(index).map(drop))?;
        let (expected, tolerance) = (&call.arguments[1], call.number(2)?);
        let is_near = |a: &Value, b: &Value| {
            Ok(a.as_number().zip(b.as_number()).map(|(a, b)| a.is_within(b, tolerance)))
        };
        let what = || {
            format!(
                "is not within {} of expected value {}",
                call.show(&call.arguments[2]),
                call.show(expected)
            )
        };
        Ok((!call.store().compare(&call.arguments[0], expected, is_near)?)
            .then(|| call.printer().against(about_actual(call, &what()), expected, Some(tolerance))))
    })
}

/// `(check-pred p v)` → `(check-not-false (p v))`.
fn ask(call: &Call, count: usize) -> Term {
    let (function, (values, note)) = (&call.arguments[0], call.arguments[1..].split_at(count));
    let question = call.site.call(function, values);
    let shown = values
        .iter()
        .map(|value| format!(" {}", call.printer().within(Budget::SCREEN).value(value, Manner::Print).text));
    let text =
        format!("({}{})", function.procedure_name().unwrap_or("the predicate"), shown.collect::<String>());
    let shape = Shape::form(
        ANSWERED.name,
        std::iter::once(Shape::from(&question)).chain(note.iter().cloned().map(Shape::Value)),
    );
    call.site.call_shown_as(
        shape,
        &ANSWERED,
        [question, Value::from(text).into()].into_iter().chain(note.iter().map(Term::from)),
    )
}

fn check_exn(call: &mut Call) -> Result<Term, Fault> {
    if let Err(fault) = call.function(0, 1).and(call.function(1, 0)) {
        return judge(call, 2, |_| Err(fault)).map(Term::from);
    }
    Ok(guarded(call, 1, vec![(&call.arguments[0]).into(), (&PASS).into()], &NO_EXCEPTION))
}

/// Calls the thunk at `index` under `handlers`. Its result goes to `finish`, and whatever they do not take
/// fails the test.
fn guarded(call: &Call, index: usize, mut handlers: Vec<Term>, finish: &'static Builtin) -> Term {
    let (site, note) = (call.site, &call.arguments[index + 1..]);
    let calling = site.call(&call.arguments[index], Term::NONE);
    let body = site.call_shown_as(
        Shape::from(&calling),
        finish,
        std::iter::once(calling).chain(note.iter().map(Term::from)),
    );
    let mut shapes: Vec<Shape> = call.arguments.iter().cloned().map(Shape::Value).collect();
    shapes[index] = thunk_around(&body);
    handlers.extend([(&ANYTHING).into(), (&WRONG_EXCEPTION).into(), body]);
    Term::new(Kind::Handle, handlers, Shape::form(call.name, shapes), site.0)
}
