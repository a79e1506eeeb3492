//! Continuations, multiple values, `eval` and `load`.

use super::lists::unfolding::{VALUES, thunk_around};
use super::{Family, SCHEMES};
use crate::runtime::Call;
use crate::term::{Arity, Behaviour, Builtin, Control, Fault, Kind, Library, Shape, Term, Value};

/// Hands all the values of its second argument to its first.
const RECEIVE: Builtin = Builtin::unfold("(call-with-values _ _)", |call| {
    Ok(call.site.call(&call.arguments[0], call.store().spread(&call.arguments[1])))
});

pub const EVAL_HERE: Builtin = Builtin::new("(eval expression) -> any", Behaviour::Control(Control::Eval))
    .offered_in(Library::CS61A)
    .help(
        "Runs a list as a program, with the variables that are in scope at the call.",
        "(eval (list '+ 1 2))",
    );

pub const CALL_WITH_VALUES: Builtin =
    Builtin::unfold("(call-with-values producer consumer) -> any", call_with_values)
        .offered_in(Library::RACKET_AND_SCHEME)
        .help(
            "Calls the producer, and then the consumer with all the values that it gave.",
            "(call-with-values (lambda () (values 1 2)) list)",
        );

pub static FAMILY: Family = &[
    Builtin::new("(call/cc function) -> any", Behaviour::Control(Control::CallWithContinuation))
        .also_called(&["call-with-current-continuation", "call/ec", "call-with-escape-continuation"])
        .offered_in(Library::RACKET_AND_SCHEME)
        .help(
            "Calls the function with the present context, as a function that goes back to that context.",
            "(+ 1 (call/cc (lambda (k) (* 100 (k 2)))))",
        ),
    VALUES
        .offered_in(Library::RACKET_AND_SCHEME)
        .help("Gives several values at once.", "(call-with-values (lambda () (values 1 2)) +)"),
    CALL_WITH_VALUES,
    Builtin::unfold("(dynamic-wind before during after) -> any", dynamic_wind)
        .offered_in(Library::RACKET_AND_SCHEME)
        .help(
            "Calls the second function, with a call of the first on each way in and of the third on each \
             way out.",
            "(dynamic-wind (lambda () (display 1)) (lambda () (display 2)) (lambda () (display 3)))",
        ),
    Builtin::new("(eval expression [environment]) -> any", Behaviour::Control(Control::Eval))
        .offered_in(Library::RACKET_AND_SCHEME)
        .help("Runs a list as a program, at the top level.", "(eval (list '+ 1 2))"),
    EVAL_HERE,
    Builtin::new("(load file)", Behaviour::Control(Control::Load))
        .taking(Arity::between(1, 2))
        .offered_in(SCHEMES)
        .help(
            "Runs the definitions and expressions of a file, which is found beside the one that names it.",
            "(procedure? load)",
        ),
    Builtin::compute("(interaction-environment)", |_| Ok(Value::symbol("top-level")))
        .taking(Arity::between(0, 1))
        .also_called(&["scheme-report-environment", "make-base-namespace", "the-environment"])
        .offered_in(Library::RACKET_AND_SCHEME)
        .help("Names the top level, for eval.", "(eval '(+ 1 2) (interaction-environment))"),
    Builtin::constant("system-global-environment", || Value::symbol("top-level"))
        .also_called(&["user-initial-environment"])
        .offered_in(Library::SCHEME)
        .help("Names the top level, for eval.", "(eval '(+ 1 2) system-global-environment)"),
];

fn call_with_values(call: &mut Call) -> Result<Term, Fault> {
    let producing = call.site.call(call.function(0, 0)?, Term::NONE);
    let consumer = &call.arguments[1];
    let shape = Shape::form(call.name, [thunk_around(&producing), Shape::Value(consumer.clone())]);
    Ok(call.site.call_shown_as(shape, &RECEIVE, [consumer.into(), producing]))
}

fn dynamic_wind(call: &mut Call) -> Result<Term, Fault> {
    let [before, during, after] = [call.function(0, 0)?, call.function(1, 0)?, call.function(2, 0)?];
    call.effects.has_wound = true;
    let body = call.site.call(during, Term::NONE);
    let shape = Shape::form(
        call.name,
        [Shape::Value(before.clone()), thunk_around(&body), Shape::Value(after.clone())],
    );
    let wound = Term::new(Kind::Wind, [before.into(), after.into(), body], shape, call.site.0);
    Ok(call.site.begin(vec![call.site.call(before, Term::NONE)], wound))
}
