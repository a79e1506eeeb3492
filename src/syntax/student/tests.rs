//! The seven `check-` forms.

use crate::print::argument_count;
use crate::syntax::parser::Parser;
use crate::syntax::{Form, Grammar, Parsed, Use};
use crate::term::{Arity, Check, Kind, Library, Shape, Term};

const fn test(name: &'static str, parse: fn(&mut Parser, Use) -> Parsed) -> Form {
    Form::new(name, Library::STUDENT.union(Library::TEST_ENGINE), Grammar::Test(parse))
}

pub static FORMS: &[Form] = &[
    test("check-expect", |parser, used| check(parser, used, Check::Expect, Arity::exactly(2))).help(
        "(check-expect expression expected)",
        "Tests that the expression has the expected value.",
        "(check-expect (+ 1 2) 3)",
    ),
    test("check-within", |parser, used| check(parser, used, Check::Within, Arity::exactly(3))).help(
        "(check-within expression expected tolerance)",
        "Tests that each number in the value is no further than the tolerance from the expected one.",
        "(check-within (sqrt 2) 1.41 0.01)",
    ),
    test("check-random", |parser, used| check(parser, used, Check::Random, Arity::exactly(2))).help(
        "(check-random expression expected)",
        "Like check-expect, but both sides draw the same random numbers.",
        "(check-random (+ 1 (random 6)) (add1 (random 6)))",
    ),
    test("check-member-of", |parser, used| check(parser, used, Check::MemberOf, Arity::at_least(2))).help(
        "(check-member-of expression expected ...)",
        "Tests that the expression has one of the expected values.",
        "(check-member-of (random 2) 0 1)",
    ),
    test("check-range", |parser, used| check(parser, used, Check::Range, Arity::exactly(3))).help(
        "(check-range expression low high)",
        "Tests that the expression is a number from low to high, both included.",
        "(check-range (sqrt 2) 1 2)",
    ),
    test("check-error", |parser, used| {
        check(
            parser,
            used,
            Check::Error,
            if used.parts.is_empty() { Arity::at_least(1) } else { Arity::between(1, 2) },
        )
    })
    .help(
        "(check-error expression [message])",
        "Tests that the expression ends in an error, with exactly this message if one is given.",
        "(check-error (/ 1 0) \"/: division by zero\")",
    ),
    test("check-satisfied", |parser, used| {
        let name =
            used.parts.get(1).and_then(|predicate| predicate.identifier()).map(|predicate| predicate.name);
        check(parser, used, Check::Satisfied(name), Arity::exactly(2))
    })
    .help(
        "(check-satisfied expression predicate)",
        "Tests that the predicate is true of the expression's value.",
        "(check-satisfied (+ 1 1) even?)",
    ),
];

fn check(parser: &mut Parser, used: Use, check: Check, arity: Arity) -> Parsed {
    if !arity.admits(used.parts.len()) {
        return Err(used.error(argument_count(arity, used.parts.len())));
    }
    let (tested, expected) = (&used.parts[0], &used.parts[1..]);
    // A mistake in the tested expression fails that test and stops nothing else.
    let actual = parser.postponing(tested, |parser| parser.expression(tested))?;
    parser.record(tested, Shape::from(&actual));
    let mut operands = match check {
        Check::Satisfied(_) => vec![parser.function_or_expression(&expected[0])?],
        _ => parser.expressions(expected)?,
    };
    operands.push(actual);
    if check == Check::Random {
        for (operand, syntax) in operands.iter_mut().zip([&expected[0], tested]) {
            *operand = Term::new(Kind::Reseed(operand.clone()), [], Shape::from(&*operand), operand.span);
            parser.record(syntax, Shape::from(&*operand));
        }
    }
    Ok(parser.node(used.syntax, Kind::Check(check), operands))
}
