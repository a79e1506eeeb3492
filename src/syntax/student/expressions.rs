//! The expressions that Beginning Student has.

use super::described;
use crate::print::argument_count;
use crate::reader::Syntax;
use crate::syntax::bodies::nothing;
use crate::syntax::parser::Parser;
use crate::syntax::quasiquote::QUOTE;
use crate::syntax::{Form, Grammar, Parsed, Use};
use crate::term::{
    Answer, Arity, Clause, Conditional, Connective, Kind, Library, Logic, Otherwise, Term, Truth, Written,
};

const STUDENT: Library = Library::STUDENT;

pub const COND: Form = Form::expression("cond", STUDENT, cond).help(
    "(cond [question answer] ... [else answer])",
    "The answer of the first clause whose question is true.",
    "(cond [(< 3 2) \"less\"] [else \"not less\"])",
);
pub const ELSE: Form = Form::new(
    "else",
    STUDENT,
    Grammar::Auxiliary("not allowed here, because this is not a question in a clause"),
)
.help(
    "[else answer]",
    "Begins the last clause, which applies when no other does.",
    "(cond [(< 3 2) \"less\"] [else \"not less\"])",
);
pub const IF: Form = Form::expression("if", STUDENT, if_else).help(
    "(if question then otherwise)",
    "The second part if the question is true, and the third if it is false.",
    "(if (< 1 2) \"yes\" \"no\")",
);
pub const AND: Form = Form::expression("and", STUDENT, |parser, used| connective(parser, used, Logic::And))
    .help(
        "(and question ...)",
        "Whether all the questions are true. It stops at the first false one.",
        "(and (< 1 2) (< 2 3))",
    );
pub const OR: Form = Form::expression("or", STUDENT, |parser, used| connective(parser, used, Logic::Or))
    .help(
        "(or question ...)",
        "Whether any of the questions is true. It stops at the first true one.",
        "(or (< 2 1) (< 2 3))",
    );

const fn template(dots: &'static str) -> Form {
    Form::new(dots, STUDENT, Grammar::Template).help(
        "...",
        "Stands for a part that is not written yet. It is an error only if it is evaluated.",
        "(define (area side) (... side ...)) \"not called\"",
    )
}

pub static FORMS: &[Form] = &[
    COND,
    ELSE,
    IF,
    AND,
    OR,
    Form::expression("quote", STUDENT, quote).like(&QUOTE),
    template(".."),
    template("..."),
    template("...."),
    template("....."),
    template("......"),
];

fn cond(parser: &mut Parser, used: Use) -> Parsed {
    if used.parts.is_empty() {
        return Err(used.error("expected a clause after cond, but nothing's there"));
    }
    let mut clauses = Vec::new();
    let mut parse = |parser: &mut Parser, question: &Syntax, answer: &Syntax| -> Parsed<()> {
        let question =
            if parser.is_word(question, "else") { None } else { Some(parser.expression(question)?) };
        clauses.push((question, Answer::Term(parser.expression(answer)?)));
        Ok(())
    };
    // DrRacket looks at the shape of every clause first, but for a wrong one reports earlier mistakes instead.
    for (index, clause) in used.parts.iter().enumerate() {
        let found = match clause.items() {
            Some([question, _]) if parser.is_word(question, "else") && index + 1 < used.parts.len() => {
                return Err(used.error_at(
                    clause,
                    "found an else clause that isn't the last clause in its cond expression",
                ));
            }
            Some([_, _]) => continue,
            Some([]) => "an empty part".into(),
            Some([_]) => "a clause with only one part".into(),
            Some(parts) => format!("a clause with {} parts", parts.len()),
            None => described(clause).into(),
        };
        for earlier in used.parts[..=index].iter().filter(|_| clause.items().is_some()) {
            if let Some([question, answer, ..]) = earlier.items() {
                parse(parser, question, answer)?;
            }
        }
        return Err(used.error_at(
            clause,
            format_args!("expected a clause with a question and an answer, but found {found}"),
        ));
    }
    for clause in used.parts.iter().filter_map(Syntax::items) {
        parse(parser, &clause[0], &clause[1])?;
    }
    Ok(parser.cond(used, clauses, &Truth::Boolean("cond")))
}

impl Parser<'_> {
    /// A `cond` of clauses that have been parsed. An `else` clause has no question.
    pub fn cond(&self, used: Use, clauses: Vec<(Option<Term>, Answer)>, truth: &Truth) -> Term {
        let shape = self.written(used.syntax);
        let may_end = matches!(truth, Truth::AnyValue) && !self.language().is_lazy;
        let last = if may_end { Otherwise::Void } else { Otherwise::Complain };
        let chain = clauses.into_iter().enumerate().rfold(last, |otherwise, (index, (question, answer))| {
            let written = Written { shape: shape.clone(), dropped: 1..1 + index as u32 };
            Otherwise::Rest(Term::new(
                Kind::Cond(Clause { truth: truth.clone(), answer, otherwise }),
                question,
                written,
                used.span(),
            ))
        });
        match chain {
            Otherwise::Rest(whole) => whole,
            _ => self.node(
                used.syntax,
                Kind::Cond(Clause {
                    truth: truth.clone(),
                    answer: Answer::Term(nothing(used.span())),
                    otherwise: Otherwise::Void,
                }),
                [],
            ),
        }
    }
}

fn if_else(parser: &mut Parser, used: Use) -> Parsed {
    let found = match used.parts {
        [question, then, otherwise] => {
            let question = parser.expression(question)?;
            let (then, otherwise) = (Some(parser.expression(then)?), Some(parser.expression(otherwise)?));
            return Ok(parser.node(
                used.syntax,
                Kind::If(Conditional { truth: Truth::Boolean("if"), then, otherwise }),
                [question],
            ));
        }
        [] => "nothing's there".into(),
        [_] => "found only 1 part".into(),
        [_, _] => "found only 2 parts".into(),
        parts => format!("found {} parts", parts.len()),
    };
    Err(used.error(format_args!("expected a question and two answers, but {found}")))
}

fn connective(parser: &mut Parser, used: Use, operator: Logic) -> Parsed {
    if used.parts.len() < 2 {
        return Err(used.error(argument_count(Arity::at_least(2), used.parts.len())));
    }
    let parts = parser.expressions(used.parts)?;
    Ok(parser.node(
        used.syntax,
        Kind::Connective(Connective {
            operator,
            truth: Truth::Boolean(used.name),
            passed: parser.language().rules.passed_parts,
        }),
        parts,
    ))
}

fn quote(parser: &mut Parser, used: Use) -> Parsed {
    if parser.language().libraries.contains(Library::ABBREVIATIONS) {
        return parser.literal(used.syntax, used.single(used.parts, "after quote")?);
    }
    match used.parts {
        [quoted] if quoted.identifier().is_some() || quoted.items().is_some_and(<[_]>::is_empty) => {
            parser.literal(used.syntax, quoted)
        }
        [quoted] => {
            let error = used.error(format_args!(
                "expected the name of a symbol or () after the quote, but found {}",
                described(quoted)
            ));
            Err(if quoted.items().is_some() {
                error.with_hint("a quoted list needs Beginning Student with List Abbreviations")
            } else {
                error
            })
        }
        _ => Err(used.error("expected an open parenthesis before quote, but found none")),
    }
}
