//! `rackunit`'s suites, and the `(test)` of the student languages' test engine.

use std::rc::Rc;

use super::Family;
use crate::builtins::structures::{build, instance, structure};
use crate::runtime::Call;
use crate::term::{
    Behaviour, Builtin, Check, Constructor, Fault, Kind, Library, Progress, RecordKind, Shape, Site, Term,
    Value,
};

structure!(SUITE, "test-suite", 2, Sealed);
// How many tests a suite ran.
structure!(TALLY, "test-results", 1, Sealed);

/// Takes a suite's name and the promise of its body.
pub const MAKE_SUITE: Builtin = Builtin::new(
    "(test-suite _ _)",
    Behaviour::Construct(Constructor::Record, |call| {
        call.string(0).map(|_| build(&SUITE, call.arguments.to_vec()))
    }),
);

/// Takes how many verdicts there were before, whether to print, and the suite's tally.
const SUMMARISE: Builtin = Builtin::compute("(run-tests _ _ _)", |call| {
    let verdicts = &call.effects.verdicts;
    let failed =
        (call.natural(0)?..verdicts.len()).filter(|index| verdicts[*index].failure.is_some()).count();
    // Racket sends any other summary to its error port. Here the report of failed tests stands for that.
    if failed == 0 && !call.arguments[1].is_false() {
        let ran = tally(call, &call.arguments[2]).unwrap_or(0);
        call.effects.ports.write(&format!("{ran} success(es) 0 failure(s) 0 error(s) {ran} test(s) run\n"));
    }
    Ok(failed.into())
});

/// The loader puts the tests before a call of this.
pub const TEST: Builtin =
    Builtin::compute("(test) -> void", |_| Ok(Value::Void)).offered_in(Library::TEST_ENGINE).help(
        "At the top level, runs the tests that stand above it. All tests run at the end of the file too.",
        "(check-expect (+ 1 1) 2) (test)",
    );

pub static FAMILY: Family = &[
    Builtin::unfold("(run-tests suite [verbosity]) -> natural", run_tests)
        .offered_in(Library::RACKUNIT)
        .help(
            "Runs the suite, and counts the tests that failed. If none did it prints a summary, unless the \
         verbosity is 'quiet.",
            "(run-tests (test-suite \"sums\" (check-equal? (+ 1 1) 2)))",
        ),
    Builtin::compute("(test-suite? value) -> boolean", |call| {
        Ok(instance(&SUITE, &call.arguments[0]).is_some().into())
    })
    .offered_in(Library::RACKUNIT)
    .help("Whether the value is a suite of tests.", "(test-suite? (test-suite \"none\"))"),
    TEST,
];

fn tally(call: &Call, value: &Value) -> Option<usize> {
    call.store().field(instance(&TALLY, value)?, 0).as_natural()
}

/// The term that runs `suite`.
fn body(call: &Call, suite: &Value) -> Option<Term> {
    match &call.store().field(instance(&SUITE, suite)?, 1).as_record()?.kind {
        RecordKind::Promise(body) => Some(body.clone().into()),
        _ => None,
    }
}

fn run_tests(call: &mut Call) -> Result<Term, Fault> {
    let body = body(call, &call.arguments[0]).ok_or_else(|| call.expects(0, "test-suite?"))?;
    let is_loud = match call.arguments.get(1).map(|_| call.symbol(1).map(|verbosity| verbosity.as_str())) {
        None | Some(Ok("normal" | "verbose")) => true,
        Some(Ok("quiet")) => false,
        Some(_) => return Err(call.expects(1, "(or/c 'quiet 'normal 'verbose)")),
    };
    let shape = Shape::form(
        call.name,
        std::iter::once(Shape::from(&body)).chain(call.arguments.get(1).cloned().map(Shape::Value)),
    );
    let kept = [Value::from(call.effects.verdicts.len()), is_loud.into()].map(Term::from);
    Ok(call.site.call_shown_as(shape, &SUMMARISE, kept.into_iter().chain([body])))
}

/// A suite that is being run. Its operand is the form before `next`, or the suite that this form gave.
#[derive(Clone)]
struct Running {
    name: Shape,
    forms: Rc<[Term]>,
    next: usize,
    /// How many tests have been run, and how many verdicts there were after the last.
    ran: usize,
    verdicts: usize,
}

/// The body of a suite whose name is written as `name`.
pub fn suite_body(site: Site, name: Shape, forms: Vec<Term>) -> Term {
    site.resume(Running { name, forms: forms.into(), next: 0, ran: 0, verdicts: 0 }, [])
}

fn is_case(mut form: &Term) -> bool {
    while let Kind::Expand(expansion) = &form.kind {
        form = expansion;
    }
    matches!(form.kind, Kind::Check(Check::Case))
}

impl Progress for Running {
    fn name(&self) -> &'static str {
        MAKE_SUITE.name
    }

    fn shape(&self, operands: &[Term]) -> Shape {
        let forms = operands.iter().chain(&self.forms[self.next..]).map(Shape::from);
        Shape::form(self.name(), std::iter::once(self.name.clone()).chain(forms))
    }

    fn resume(&self, call: &mut Call) -> Result<Term, Fault> {
        let verdicts = call.effects.verdicts.len();
        let tests = match call.arguments.first() {
            None => 0,
            Some(given) if let Some(inner) = body(call, given) => {
                return Ok(call.site.resume(self.clone(), [inner]));
            }
            Some(given) if let Some(tests) = tally(call, given) => tests,
            Some(_) if is_case(&self.forms[self.next - 1]) => 1,
            Some(_) => verdicts.saturating_sub(self.verdicts),
        };
        let ran = self.ran + tests;
        Ok(match self.forms.get(self.next) {
            Some(form) => call
                .site
                .resume(Running { next: self.next + 1, ran, verdicts, ..self.clone() }, [form.clone()]),
            None => build(&TALLY, [ran.into()]).into(),
        })
    }
}
