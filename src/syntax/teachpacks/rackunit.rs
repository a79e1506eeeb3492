//! The forms of `rackunit`.

use crate::builtins::offered_by;
use crate::builtins::teachpacks::rackunit::{ANSWERED, PASS};
use crate::builtins::teachpacks::suites::{MAKE_SUITE, suite_body};
use crate::reader::{Datum, Symbol, Syntax};
use crate::syntax::bodies::{Deferred, lambda_term, nothing};
use crate::syntax::parser::Parser;
use crate::syntax::scheme::functions::Formals;
use crate::syntax::{Form, Parsed, Use};
use crate::term::{Check, Kind, Lambda, Library, Shape, Site, Target, Term, Value};

const RACKUNIT: Library = Library::RACKUNIT;

macro_rules! shortcut {
    ($ending:literal, $parts:literal, $example:literal) => {
        Form::expression(concat!("test-", $ending), RACKUNIT, |parser, used| {
            shortcut(parser, used, concat!("check-", $ending))
        })
        .help(
            concat!("(test-", $ending, " name ", $parts, ")"),
            concat!("A test-case that holds one check-", $ending, "."),
            concat!("(test-", $ending, " \"example\" ", $example, ")"),
        )
    };
}

pub static FORMS: &[Form] = &[
    Form::expression("test-case", RACKUNIT, |parser, used| test_case(parser, used, 1)).help(
        "(test-case name body ...)",
        "A named group of checks. It ends at the first that fails, or at an error, and the program goes on.",
        "(test-case \"sums\" (check-equal? (+ 1 1) 2) (check-equal? (+ 2 2) 4))",
    ),
    Form::expression("test-begin", RACKUNIT, |parser, used| test_case(parser, used, 0)).help(
        "(test-begin body ...)",
        "A test-case without a name.",
        "(test-begin (define two (+ 1 1)) (check-equal? two 2))",
    ),
    Form::expression("test-suite", RACKUNIT, |parser, used| {
        let (name, forms) = used.parts.split_first().ok_or_else(|| used.bad_syntax())?;
        let name = parser.expression(name)?;
        suite(parser, used, name, forms)
    })
    .help(
        "(test-suite name test ...)",
        "Checks, cases and other suites, which wait for run-tests.",
        "(run-tests (test-suite \"sums\" (check-equal? (+ 1 1) 2)))",
    ),
    Form::definition("define-test-suite", RACKUNIT, define_suite).help(
        "(define-test-suite name test ...)",
        "Defines the name as a suite of the tests.",
        "(define-test-suite sums (check-equal? (+ 1 1) 2)) (run-tests sums)",
    ),
    Form::definition("define-check", RACKUNIT, |parser, used| define_check(parser, used, Outcome::Failures))
        .help(
            "(define-check (name parameter ...) body ...)",
            "Defines a check, which passes unless its body calls fail-check or another check fails.",
            "(define-check (check-even n) (when (odd? n) (fail-check \"odd\"))) (check-even 2)",
        ),
    Form::definition("define-simple-check", RACKUNIT, |parser, used| {
        define_check(parser, used, Outcome::Result)
    })
    .help(
        "(define-simple-check (name parameter ...) body ...)",
        "Defines a check, which passes unless its body is false.",
        "(define-simple-check (check-even n) (even? n)) (check-even 2)",
    ),
    Form::definition("define-binary-check", RACKUNIT, |parser, used| {
        define_check(parser, used, Outcome::Result)
    })
    .help(
        "(define-binary-check (name actual expected) body ...) or (define-binary-check (name comparison \
         actual expected))",
        "Defines a check of two values, which passes unless its body or the comparison is false.",
        "(define-binary-check (check-less < a b)) (check-less 1 2)",
    ),
    Form::expression("test-check", RACKUNIT, |parser, used| shortcut(parser, used, "check")).help(
        "(test-check name comparison actual expected)",
        "A test-case that holds one check.",
        "(test-check \"example\" < 1 2)",
    ),
    shortcut!("equal?", "actual expected", "(list 1) '(1)"),
    shortcut!("eqv?", "actual expected", "(+ 1 1) 2"),
    shortcut!("eq?", "actual expected", "'a 'a"),
    shortcut!("=", "actual expected tolerance", "(sqrt 2) 1.41 0.01"),
    shortcut!("within", "actual expected tolerance", "(list (sqrt 2)) '(1.41) 0.01"),
    shortcut!("true", "actual", "(< 1 2)"),
    shortcut!("false", "actual", "(< 2 1)"),
    shortcut!("not-false", "actual", "(member 2 '(1 2))"),
    shortcut!("pred", "predicate actual", "even? 2"),
    shortcut!("exn", "predicate thunk", "exn:fail? (lambda () (/ 1 0))"),
    shortcut!("not-exn", "thunk", "(lambda () (/ 1 2))"),
];

/// `(keyword name ... body)`, which ends at the first failure in `body`.
fn case(keyword: &str, mut operands: Vec<Term>, body: Term, site: Site) -> Term {
    operands.push(body);
    let shape = Shape::form(keyword, operands.iter().map(Shape::from));
    Term::new(Kind::Check(Check::Case), operands, shape, site.0)
}

/// The first `names` parts come before the body.
fn test_case(parser: &mut Parser, used: Use, names: usize) -> Parsed {
    let (names, forms) = used.parts.split_at_checked(names).ok_or_else(|| used.bad_syntax())?;
    let names = parser.expressions(names)?;
    let body = if forms.is_empty() { nothing(used.span()) } else { parser.body(used, forms)? };
    Ok(case(used.name, names, body, Site(used.span())))
}

fn shortcut(parser: &mut Parser, used: Use, check: &str) -> Parsed {
    let (mut parts, site) = (parser.expressions(used.parts)?, Site(used.span()));
    let check =
        offered_by(RACKUNIT).find(|builtin| builtin.name == check && builtin.arity.least + 1 == parts.len());
    let checking = site.call(check.ok_or_else(|| used.bad_syntax())?, parts.split_off(1));
    Ok(parser.node(used.syntax, Kind::Expand(case("test-case", parts, checking, site)), []))
}

fn suite(parser: &mut Parser, used: Use, name: Term, forms: &[Syntax]) -> Parsed {
    let site = Site(used.span());
    let terms = parser.expressions(forms)?;
    let shape = Shape::form(MAKE_SUITE.name, std::iter::once(&name).chain(&terms).map(Shape::from));
    let body = suite_body(site, Shape::from(&name), terms);
    let delayed = Term::new(Kind::Delay(body.clone()), [], Shape::from(&body), site.0);
    Ok(site.call_shown_as(shape, &MAKE_SUITE, [name, delayed]))
}

fn define_suite(parser: &mut Parser, used: Use) -> Parsed<Deferred> {
    let (name, forms) = used.parts.split_first().ok_or_else(|| used.bad_syntax())?;
    let target = parser.declare_written(used, name)?;
    let title = Value::from(name.name().unwrap_or_default());
    let (syntax, keyword, forms) = (used.syntax.clone(), used.name, forms.to_vec());
    Ok(Box::new(move |parser| {
        let suite =
            suite(parser, Use { syntax: &syntax, name: keyword, parts: &forms }, title.into(), &forms)?;
        Ok(parser.definition(target, suite, parser.written(&syntax), syntax.span()))
    }))
}

/// What decides whether a check of the program's own passes.
#[derive(Clone, Copy)]
enum Outcome {
    Failures,
    Result,
}

fn define_check(parser: &mut Parser, used: Use, outcome: Outcome) -> Parsed<Deferred> {
    let (header, span) = (used.parts.first().and_then(Syntax::items), used.span());
    let (name, mut parameters, forms) = match (header, used.parts) {
        (Some([name, call @ ..]), [_]) if call.len() == 3 => {
            (name, call[1..].to_vec(), vec![Syntax::list(call.to_vec(), span)])
        }
        (Some([name, parameters @ ..]), [_, forms @ ..]) => (name, parameters.to_vec(), forms.to_vec()),
        _ => return Err(used.bad_syntax()),
    };
    let (target, name) = (parser.declare_written(used, name)?, name.identifier().map(|name| name.name));
    let message = Syntax::new(Datum::Identifier(Symbol::generated("message").into()), span);
    parameters.push(Syntax::list(vec![message, Syntax::new(Datum::Boolean(false), span)], span));
    let (syntax, keyword, site) = (used.syntax.clone(), used.name, Site(span));
    Ok(Box::new(move |parser| {
        let used = Use { syntax: &syntax, name: keyword, parts: &forms };
        let lambda = parser.procedure(used, name, &[Formals { items: parameters, rest: None }], &forms)?;
        let body = match outcome {
            Outcome::Failures => {
                let checks = site.begin(vec![lambda.body.clone()], site.call(&PASS, Term::NONE));
                case("test-begin", Vec::new(), checks, site)
            }
            Outcome::Result => {
                let note = parser.within(Some(lambda.scope.clone()), |parser| {
                    Ok(lambda
                        .scope
                        .locals()
                        .last()
                        .map(|message| parser.term_for(&Target::Local(message), span)))
                })?;
                let question = Value::from(format!("The body of {}", name.map_or(keyword, Symbol::as_str)));
                let shape = Shape::form(ANSWERED.name, [Shape::from(&lambda.body)]);
                site.call_shown_as(
                    shape,
                    &ANSWERED,
                    [lambda.body.clone(), question.into()].into_iter().chain(note),
                )
            }
        };
        let function = lambda_term(Lambda { body, ..lambda }, used.span());
        Ok(parser.definition(target, function, parser.written(&syntax), span))
    }))
}
