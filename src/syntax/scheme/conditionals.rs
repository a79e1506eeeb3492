//! Choosing, where any value but false is true.

use super::SCHEMES;
use crate::language::TopLevel;
use crate::reader::Syntax;
use crate::syntax::parser::Parser;
use crate::syntax::student::advanced::{CASE, UNLESS, WHEN};
use crate::syntax::student::expressions::{AND, COND, ELSE, IF, OR};
use crate::syntax::{Form, Grammar, Parsed, Use, value_of};
use crate::term::{Answer, Case, Conditional, Connective, Kind, Logic, Otherwise, Passed, Truth};

pub static FORMS: &[Form] = &[
    Form::expression("if", SCHEMES, if_else).like(&IF),
    Form::expression("cond", SCHEMES, cond).like(&COND),
    Form::new("else", SCHEMES, Grammar::Auxiliary("not allowed as an expression")).like(&ELSE),
    Form::expression("case", SCHEMES, case).like(&CASE),
    Form::expression("and", SCHEMES, |parser, used| connective(parser, used, Logic::And)).like(&AND),
    Form::expression("or", SCHEMES, |parser, used| connective(parser, used, Logic::Or)).like(&OR),
    Form::expression("when", SCHEMES, one_armed).like(&WHEN),
    Form::expression("unless", SCHEMES, one_armed).like(&UNLESS),
];

fn if_else(parser: &mut Parser, used: Use) -> Parsed {
    match used.parts.len() {
        2 if parser.language().top_level == TopLevel::Module => {
            Err(used.error("missing an \"else\" expression"))
        }
        2 | 3 => conditional(parser, used),
        _ => Err(used.bad_syntax()),
    }
}

/// An `if` that is known to have two parts or three.
pub fn conditional(parser: &mut Parser, used: Use) -> Parsed {
    let mut parts = parser.expressions(used.parts)?.into_iter();
    let (question, then, otherwise) = (parts.next(), parts.next(), parts.next());
    Ok(parser.node(used.syntax, Kind::If(Conditional { truth: Truth::AnyValue, then, otherwise }), question))
}

/// A clause's first part, or none for `else`, and its other parts.
fn clause_parts<'s>(
    parser: &Parser,
    used: Use,
    clause: &'s Syntax,
) -> Parsed<(Option<&'s Syntax>, &'s [Syntax])> {
    let is_last = used.parts.last().is_some_and(|last| last.address() == clause.address());
    match clause.items() {
        Some([first, ..]) if parser.is_word(first, "else") && !is_last => {
            Err(used.error_at(clause, "bad syntax (`else' clause must be last)"))
        }
        Some([first, rest @ ..]) => Ok((Some(first).filter(|first| !parser.is_word(first, "else")), rest)),
        _ => Err(used.error_at(clause, "bad syntax (clause is not a test-value pair)")),
    }
}

fn cond(parser: &mut Parser, used: Use) -> Parsed {
    let mut clauses = Vec::new();
    for clause in used.parts {
        let (question, rest) = clause_parts(parser, used, clause)?;
        let question = question.map(|question| parser.expression(question)).transpose()?;
        let answer = match rest {
            [] if question.is_some() => Answer::Question,
            [arrow, receiver] if question.is_some() && parser.is_word(arrow, "=>") => {
                Answer::Receiver(parser.expression(receiver)?)
            }
            body => Answer::Term(parser.body(used, body)?),
        };
        clauses.push((question, answer));
    }
    Ok(parser.cond(used, clauses, &Truth::AnyValue))
}

fn case(parser: &mut Parser, used: Use) -> Parsed {
    let Some((subject, clauses)) = used.parts.split_first() else { return Err(used.bad_syntax()) };
    let subject = parser.expression(subject)?;
    let mut case = Case { clauses: Vec::new(), otherwise: Otherwise::Void };
    for clause in clauses {
        let (choices, body) = clause_parts(parser, used, clause)?;
        let body = parser.body(used, body)?;
        match choices.map(Syntax::items) {
            None => case.otherwise = Otherwise::Rest(body),
            Some(Some(choices)) => {
                case.clauses.push((choices.iter().map(value_of).collect::<Parsed<_>>()?, body))
            }
            Some(None) => return Err(used.error_at(clause, "bad syntax (not a datum sequence)")),
        }
    }
    Ok(parser.node(used.syntax, Kind::Case(Box::new(case)), [subject]))
}

pub fn connective(parser: &mut Parser, used: Use, operator: Logic) -> Parsed {
    let parts = parser.expressions(used.parts)?;
    Ok(parser.node(
        used.syntax,
        Kind::Connective(Connective { operator, truth: Truth::AnyValue, passed: Passed::Kept }),
        parts,
    ))
}

fn one_armed(parser: &mut Parser, used: Use) -> Parsed {
    let Some((question, body)) = used.parts.split_first() else { return Err(used.bad_syntax()) };
    let (question, answer) = (parser.expression(question)?, parser.body(used, body)?);
    Ok(parser.one_armed(used, Truth::AnyValue, question, answer))
}
