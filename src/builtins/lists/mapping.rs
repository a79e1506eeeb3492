//! Functions that unfold into one call for each item.

use super::LIST_AND_SCHEME;
use super::arguments::{
    even_rows, mapped_rows, side_by_side, student_list, student_question, student_traversal,
};
use super::building::APPEND;
use super::unfolding::{PIECE, VALUES, twin};
use crate::builtins::Family;
use crate::runtime::Call;
use crate::term::{Arity, Builtin, Fault, FaultKind, Library, Logic, Term, Value, Wording};

const MAP: Builtin = Builtin::unfold("(map function list ...) -> list", map)
    .taking(Arity::at_least(2))
    .offered_in(Library::RACKET_AND_SCHEME)
    .help(
        "The results of calling the function on each item. With several lists, it gets one item from each.",
        "(map abs (list -1 2 -3))",
    );

pub const APPLY: Builtin = Builtin::unfold("(apply function argument ... list) -> any", apply)
    .offered_in(Library::RACKET_AND_SCHEME)
    .help("Calls the function with the list's items as its last arguments.", "(apply + (list 1 2 3))");

const ANDMAP: Builtin =
    Builtin::unfold("(andmap question list ...) -> boolean", |call| connect(call, Logic::And))
        .taking(Arity::at_least(2))
        .offered_in(Library::RACKET)
        .help(
            "Whether the function answers true for every item. It stops at the first false.",
            "(andmap odd? (list 1 3 4))",
        );
const ORMAP: Builtin =
    Builtin::unfold("(ormap question list ...) -> boolean", |call| connect(call, Logic::Or))
        .taking(Arity::at_least(2))
        .offered_in(Library::RACKET)
        .help(
            "Whether the function answers true for some item. It stops at the first true.",
            "(ormap even? (list 1 3 4))",
        );

/// These two take `values`, and the list of a function's answers.
const COUNT_TRUE: Builtin = Builtin::compute("(count _ _)", |call| Ok(true_answers(call)?.len().into()));
const KEEP_TRUE: Builtin = Builtin::compute("(filter _ _)", |call| true_answers(call).map(Value::list));

pub static FAMILY: Family = &[
    MAP,
    MAP.variant(Library::FROM_ISL, Arity::at_least(1)),
    MAP.variant(Library::CS61A, Arity::exactly(2)),
    Builtin::unfold("(for-each function list ...) -> void", for_each)
        .taking(Arity::at_least(2))
        .offered_in(Library::FROM_ISL_PLUS.union(Library::RACKET_AND_SCHEME))
        .help(
            "Calls the function on each item in turn, only for its effects.",
            "(for-each add1 (list 1 2 3))",
        ),
    ANDMAP,
    ANDMAP.variant(Library::FROM_ISL, Arity::at_least(1)),
    ORMAP,
    ORMAP.variant(Library::FROM_ISL, Arity::at_least(1)),
    Builtin::unfold("(every question list ...) -> any", |call| connect(call, Logic::And))
        .taking(Arity::at_least(2))
        .offered_in(Library::SCHEME)
        .help(
            "Whether the function answers true for every item. It stops at the first false.",
            "(every odd? '(1 3 4))",
        ),
    Builtin::unfold("(any question list ...) -> any", |call| connect(call, Logic::Or))
        .taking(Arity::at_least(2))
        .offered_in(Library::SCHEME)
        .help(
            "Whether the function answers true for some item. It stops at the first true.",
            "(any even? '(1 3 4))",
        ),
    Builtin::unfold("(build-list count function) -> list", build_list)
        .offered_in(Library::FROM_ISL.union(Library::RACKET))
        .help(
            "The results of calling the function on 0, 1, 2 and so on, as many as the count.",
            "(build-list 4 sqr)",
        ),
    Builtin::unfold("(list-tabulate count function) -> list", build_list)
        .also_called(&["make-initialized-list"])
        .offered_in(Library::SCHEME)
        .help(
            "The results of calling the function on 0, 1, 2 and so on, as many as the count.",
            "(list-tabulate 4 square)",
        ),
    Builtin::unfold("(append-map function list ...) -> list", append_map)
        .taking(Arity::at_least(2))
        .offered_in(LIST_AND_SCHEME)
        .help(
            "Appends the lists that the function gives for the items.",
            "(append-map (lambda (x) (list x x)) '(1 2))",
        ),
    Builtin::unfold("(filter-map function list ...) -> list", filter_map)
        .taking(Arity::at_least(2))
        .offered_in(LIST_AND_SCHEME)
        .help(
            "The function's results for the items, except those that are false.",
            "(filter-map (lambda (x) (and (odd? x) (* x 10))) '(1 2 3))",
        ),
    Builtin::unfold("(count question list ...) -> natural", |call| {
        answers(call).map(|answers| counting(call, answers))
    })
    .taking(Arity::at_least(2))
    .offered_in(LIST_AND_SCHEME)
    .help("For how many items the function answers true.", "(count odd? '(1 2 3))"),
    APPLY,
    APPLY.variant(Library::FROM_ISL, Arity::at_least(1)),
    APPLY.variant(Library::CS61A, Arity::exactly(2)),
];

/// `(f a ...)` for each row of the lists that follow the function `f`.
fn calls(call: &mut Call) -> Result<Vec<Term>, Fault> {
    let rows = mapped_rows(call)?;
    let function = Term::from(&call.arguments[0]);
    Ok(rows.into_iter().map(|row| call.site.call(function.clone(), row)).collect())
}

/// `(map f (list 1 2))` → `(list (f 1) (f 2))`.
fn map(call: &mut Call) -> Result<Term, Fault> {
    if call.dialect.wording == Wording::Student {
        student_traversal(call, 1)?;
    }
    let (calls, rest) = first_calls(call, &MAP)?;
    let front = call.listing(calls);
    Ok(rest.into_iter().fold(front, |front, rest| call.site.call(&APPEND, [front, rest])))
}

/// The calls for the first piece of a list, and the call of `builtin` on the rest if there is any.
fn first_calls(call: &mut Call, builtin: &'static Builtin) -> Result<(Vec<Term>, Option<Term>), Fault> {
    let Some((front, rest)) = call.pieces(2) else { return Ok((calls(call)?, None)) };
    Ok((call.with_last(front, calls)?, Some(call.site.call(builtin, [&call.arguments[0], &rest]))))
}

/// `(for-each f (list 1 2))` → `(begin (f 1) (f 2) (void))`.
fn for_each(call: &mut Call) -> Result<Term, Fault> {
    const ONWARD: Builtin = twin("for-each", for_each);
    let (calls, rest) = first_calls(call, &ONWARD)?;
    Ok(call.site.begin(calls, rest.unwrap_or_else(|| Value::Void.into())))
}

/// `(apply f 1 (list 2 3))` → `(f 1 2 3)`.
fn apply(call: &mut Call) -> Result<Term, Fault> {
    let last = call.arguments.len() - 1;
    if last == 0 {
        return Err(too_few(&APPLY));
    }
    if matches!(call.dialect.wording, Wording::Cs61a(_)) && !call.store().is_list(&call.arguments[last]) {
        return Err(Fault::contract(format!(
            "arguments are not in a list: {}",
            call.show(&call.arguments[last])
        )));
    }
    let spread = call.list(last).map_err(|_| call.not_a_list(&call.arguments[last], last))?;
    Ok(call.site.call(&call.arguments[0], call.arguments[1..last].iter().cloned().chain(spread)))
}

/// `(andmap p (list 1 2))` → `(and (p 1) (p 2))`.
fn connect(call: &mut Call, operator: Logic) -> Result<Term, Fault> {
    if call.dialect.wording == Wording::Student {
        student_questions(call)?;
    }
    let (mut questions, rest) = first_calls(call, if operator == Logic::And { &ANDMAP } else { &ORMAP })?;
    questions.extend(rest);
    let truth = call.truth_from(&call.arguments[0]);
    let unit = Term::from(Value::from(operator == Logic::And));
    match questions.len() {
        0 => return Ok(unit),
        // The student languages' `and` and `or` take at least two questions.
        1 if call.dialect.needs_booleans => questions.push(unit),
        _ => {}
    }
    Ok(call.site.connect(operator, truth, questions))
}

fn student_questions(call: &mut Call) -> Result<(), Fault> {
    let lists = 1..call.arguments.len();
    student_question(call, 0, lists.len())?;
    if lists.is_empty() {
        return Err(too_few(if call.name == ANDMAP.name { &ANDMAP } else { &ORMAP }));
    }
    lists.clone().try_for_each(|index| student_list(call, index))?;
    if lists.len() > 1 {
        // DrRacket's complaint about lengths shows the wrapper that it puts around the function.
        const WRAPPER: Builtin = VALUES.called("g");
        even_rows(call, &Value::from(&WRAPPER))?;
    }
    Ok(())
}

/// The student languages let one argument through to Racket's `function`, which wants more.
fn too_few(function: &'static Builtin) -> Fault {
    FaultKind::ArgumentCount { function: function.into(), expected: function.arity, given: 1 }.into()
}

/// `(f 0)`, `(f 1)` and so on, for a count and a function `f`.
pub fn counted_calls(call: &mut Call) -> Result<Vec<Term>, Fault> {
    let count = call.natural(0)?;
    let function =
        call.function(1, 1).map_err(|_| call.expects(1, "(exact-nonnegative-integer? . -> . any/c)"))?;
    call.reserve_calls(count)?;
    let function = Term::from(function);
    Ok((0..count).map(|index| call.site.call(function.clone(), [Value::from(index)])).collect())
}

/// `(build-list 2 f)` → `(list (f 0) (f 1))`.
fn build_list(call: &mut Call) -> Result<Term, Fault> {
    let count = call.natural(0)?;
    if count <= PIECE || !call.arguments[1].accepts(1) {
        return counted_calls(call).map(|calls| call.listing(calls));
    }
    call.reserve_items(count)?;
    Ok(call.site.call(&MAP, [call.arguments[1].clone(), Value::list((0..count).map(Value::from))]))
}

/// `(append-map f '(1 2))` → `(append (f 1) (f 2))`.
fn append_map(call: &mut Call) -> Result<Term, Fault> {
    call.name = MAP.name;
    calls(call).map(|calls| call.site.call(&APPEND, calls))
}

/// `(count values (list answer ...))`.
pub fn counting(call: &Call, answers: Vec<Term>) -> Term {
    call.site.call(&COUNT_TRUE, [Term::from(&VALUES), call.listing(answers)])
}

/// `(filter-map f '(1 2))` → `(filter values (list (f 1) (f 2)))`.
fn filter_map(call: &mut Call) -> Result<Term, Fault> {
    answers(call).map(|answers| call.site.call(&KEEP_TRUE, [Term::from(&VALUES), call.listing(answers)]))
}

/// As [`calls`], with the complaints of `racket/list`.
fn answers(call: &mut Call) -> Result<Vec<Term>, Fault> {
    let (function, count) = (call.procedure_at(0)?, call.arguments.len() - 1);
    if !function.accepts(count) {
        let details = [("procedure", function), ("expected arity", &count.into())];
        return Err(call.complains_of("mismatch between procedure arity and argument count", &details));
    }
    call.lists_from(1)?;
    let rows =
        side_by_side(call, 1, Call::list, |call, _, _| call.complains("all lists must have same size"))?;
    Ok(rows.into_iter().map(|row| call.site.call(function, row)).collect())
}

fn true_answers(call: &mut Call) -> Result<Vec<Value>, Fault> {
    Ok(call.list(1)?.into_iter().filter(|answer| !answer.is_false()).collect())
}
