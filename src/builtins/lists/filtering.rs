//! Functions that keep some of a list's items, and unfold one question at a time.

use super::checks::{student_list, student_question};
use super::pairs::CONS;
use crate::builtins::Family;
use crate::term::{Arity, Builtin, Call, Fault, Library, Term, Tradition, Value};

const FILTER: Builtin = Builtin::unfold("filter", Arity::exactly(2), filter)
    .offered_in(Library::RACKET_AND_SCHEME.union(Library::CS61A))
    .help(
        "(filter question list) -> list",
        "The items for which the function answers true.",
        "(filter odd? (list 1 2 3))",
    );

const FILTER_ON: Builtin = Builtin::unfold("filter", Arity::exactly(2), filter_on);

pub static FAMILY: Family = &[FILTER, FILTER.variant(Library::FROM_ISL, Arity::at_least(1))];

fn filter(call: &mut Call) -> Result<Term, Fault> {
    match call.dialect.tradition {
        Tradition::Student if call.arguments.len() != 2 => {
            return Err(call.complains(format!("expected only 2 arguments, found {}", call.arguments.len())));
        }
        Tradition::Student => student_question(call, 0, 1).and_then(|()| student_list(call, 1))?,
        Tradition::Racket => call.mapping(0, 1).map(drop)?,
        Tradition::Scheme | Tradition::Cs61a => call.procedure(0).map(drop)?,
    }
    call.whole_list(1)?;
    filter_on(call)
}

/// `(filter p (list 1 2))` → `(if (p 1) (cons 1 (filter p (list 2))) (filter p (list 2)))`.
fn filter_on(call: &mut Call) -> Result<Term, Fault> {
    let (site, question) = (call.site, &call.arguments[0]);
    let Some((item, rest)) = call.split(&call.arguments[1]) else { return Ok(Value::Empty.into()) };
    let onward = || site.call(&FILTER_ON, [question, &rest]);
    let kept = site.call(&CONS, [Term::from(&item), onward()]);
    Ok(site.if_else(call.truth_from(question), site.call(question, [item]), kept, onward()))
}
