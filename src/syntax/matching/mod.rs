//! `match`, and the forms that bind names by a pattern.

pub mod patterns;

use std::rc::Rc;

use self::patterns::{PatternParser, Patterns};
use super::bodies::{Deferred, lambda_term, nothing};
use super::names::Expansion;
use super::parser::Parser;
use super::student::bindings::from_binding;
use super::student::described;
use super::{Form, Parsed, Use};
use crate::reader::{Identifier, Mark, Symbol, Syntax};
use crate::term::{
    Flavour, Kind, Lambda, Library, MatchClause, Otherwise, Pattern, Scope, ScopeKind, Shape, Target, Term,
    Value, Written,
};

const MATCH: Form = Form::expression("match", Library::RACKET.union(Library::ABSTRACTION), |parser, used| {
    matching(parser, used, Patterns::All)
})
.help(
    "(match expression [pattern answer] ...)",
    "The answer of the first clause whose pattern fits the value, with the pattern's names standing for the \
     parts.",
    "(match (list 1 2) [(list a b) (+ a b)])",
);

pub static FORMS: &[Form] = &[
    MATCH,
    Form::expression("match", Library::ASL, |parser, used| matching(parser, used, Patterns::Student))
        .like(&MATCH),
    Form::expression("match-lambda", Library::RACKET, function).help(
        "(match-lambda [pattern answer] ...)",
        "A function that matches its one argument.",
        "((match-lambda [(list a b) (+ a b)]) (list 1 2))",
    ),
    Form::expression("match-let", Library::RACKET, |parser, used| binding(parser, used, usize::MAX)).help(
        "(match-let ([pattern expression] ...) body ...)",
        "Like let, with a pattern in the place of each name.",
        "(match-let ([(list a b) (list 1 2)]) (+ a b))",
    ),
    Form::expression("match-let*", Library::RACKET, |parser, used| binding(parser, used, 1)).help(
        "(match-let* ([pattern expression] ...) body ...)",
        "Like let*, with a pattern in the place of each name.",
        "(match-let* ([(list a) (list 1)] [b (+ a 1)]) b)",
    ),
    Form::definition("match-define", Library::RACKET, definition).help(
        "(match-define pattern expression)",
        "Defines the pattern's names as the parts of the value.",
        "(match-define (list a b) (list 1 2)) (+ a b)",
    ),
];

fn matching(parser: &mut Parser, used: Use, patterns: Patterns) -> Parsed {
    let subject = match used.parts {
        [] => return Err(used.error("expected an expression after `match', but nothing's there")),
        [_] => {
            return Err(used.error(
                "expected a pattern--answer clause after the expression following `match', but nothing's \
                 there",
            ));
        }
        [subject, ..] => parser.expression(subject)?,
    };
    let clauses = clauses(parser, Use { parts: &used.parts[1..], ..used }, patterns)?;
    chain(used, clauses, &subject, &parser.written(used.syntax), 2)
}

/// A clause with no guard, and none after it. `who` complains if it does not fit.
pub(super) fn sole_clause(who: &'static str, pattern: Pattern, scope: Rc<Scope>, body: Term) -> MatchClause {
    MatchClause { who, pattern, scope, guard: None, body, otherwise: Otherwise::Complain }
}

fn clauses(parser: &mut Parser, used: Use, patterns: Patterns) -> Parsed<Vec<MatchClause>> {
    let clause = |clause: &Syntax| {
        let Some([pattern, answer @ ..]) = clause.items() else {
            let found = if clause.items().is_some() { "an empty clause" } else { described(clause) };
            return Err(
                used.error_at(clause, format_args!("expected a pattern--answer clause, but found {found}"))
            );
        };
        let scope = Scope::new(parser.place.scope.clone(), ScopeKind::Block);
        let pattern = PatternParser::new(&scope, patterns).pattern(parser, pattern)?;
        parser.within(Some(scope.clone()), |parser| {
            let (guard, answer) = match answer {
                [when, guard, answer @ ..] if when.keyword() == Some("when") => {
                    (Some(parser.expression(guard)?), answer)
                }
                _ => (None, answer),
            };
            let body = match patterns {
                Patterns::Student => parser.expression(
                    Use { syntax: clause, ..used }.single(answer, "for the answer in a `match' clause")?,
                )?,
                Patterns::All => parser.body(used, answer)?,
            };
            Ok(MatchClause { guard, ..sole_clause(used.name, pattern, scope, body) })
        })
    };
    used.parts.iter().map(clause).collect()
}

/// Each clause, giving way to the next. `shape` is the whole form, and its item `first` the first clause.
pub(super) fn chain(
    used: Use,
    clauses: Vec<MatchClause>,
    subject: &Term,
    shape: &Shape,
    first: u32,
) -> Parsed {
    let chain = clauses.into_iter().enumerate().rfold(None, |rest: Option<Term>, (index, clause)| {
        let clause = MatchClause { otherwise: rest.map_or(Otherwise::Complain, Otherwise::Rest), ..clause };
        let written = Written { shape: shape.clone(), dropped: first..first + index as u32 };
        Some(Term::new(Kind::Match(Rc::new(clause)), [subject.clone()], written, used.span()))
    });
    chain.ok_or_else(|| used.bad_syntax())
}

/// A call of `(match-lambda clause ...)` steps to `(match argument clause ...)`.
fn function(parser: &mut Parser, used: Use) -> Parsed {
    let name = parser.inferred_name(used);
    // A mark of its own keeps the parameter from the clauses.
    let mark = parser.names.new_mark(Expansion { earlier: Mark::default(), place: parser.place.clone() });
    parser.scoped(ScopeKind::Function(name), |parser, scope| {
        let parameter = scope.declare(Identifier { name: Symbol::new("argument"), mark });
        let subject = parser.term_for(&Target::Local(parameter), used.span());
        let clauses = clauses(parser, used, Patterns::All)?;
        let written = parser.written(used.syntax);
        let shape =
            Shape::form("match", [Shape::from(&subject)].into_iter().chain(written.items()[1..].to_vec()));
        let body = chain(used, clauses, &subject, &shape, 2)?;
        Ok(lambda_term(
            Lambda { name, ..Lambda::plain(scope.clone(), body, written, Flavour::Lexical) },
            used.span(),
        ))
    })
}

/// Matches the bindings so many `at_once`, each group in the scope of those before.
fn binding(parser: &mut Parser, used: Use, at_once: usize) -> Parsed {
    let [list, body @ ..] = used.parts else { return Err(used.bad_syntax()) };
    let bindings = list.items().and_then(|all| all.iter().map(|one| one.items()?.try_into().ok()).collect());
    let bindings: Vec<&[Syntax; 2]> = bindings.ok_or_else(|| used.bad_syntax())?;
    let mut groups = Vec::new();
    let body = parser.within(parser.place.scope.clone(), |parser| {
        for group in bindings.chunks(at_once).chain(bindings.is_empty().then_some(&[][..])) {
            let values =
                group.iter().map(|[_, value]| parser.expression(value)).collect::<Parsed<Vec<_>>>()?;
            let scope = Scope::new(parser.place.scope.clone(), ScopeKind::Block);
            let patterns: Vec<Syntax> = group.iter().map(|[pattern, _]| pattern.clone()).collect();
            let mut reader = PatternParser::new(&scope, Patterns::All);
            let pattern = match &patterns[..] {
                [only] => reader.pattern(parser, only)?,
                all => reader.list(parser, all, PatternParser::pattern, Pattern::Equal(Value::Empty))?,
            };
            parser.place.scope = Some(scope.clone());
            groups.push((pattern, scope, values));
        }
        parser.body(used, body)
    })?;
    let shape = parser.written(used.syntax);
    Ok(groups.into_iter().enumerate().rfold(body, |body, (index, (pattern, scope, values))| {
        let clause = sole_clause(used.name, pattern, scope, body);
        Term::new(Kind::Match(Rc::new(clause)), values, from_binding(&shape, index), used.span())
    }))
}

/// `(match-define (list a b) '(1 2))` steps to `(define a 1) (define b 2)`.
fn definition(parser: &mut Parser, used: Use) -> Parsed<Deferred> {
    let [pattern, value] = used.parts else { return Err(used.bad_syntax()) };
    let scope = Scope::new(parser.place.scope.clone(), ScopeKind::Block);
    let mut reader = PatternParser::new(&scope, Patterns::All);
    let pattern = reader.pattern(parser, pattern)?;
    let targets =
        reader.binders.iter().map(|name| parser.declare_written(used, name)).collect::<Parsed<Vec<_>>>()?;
    let (syntax, value, name, span) = (used.syntax.clone(), value.clone(), used.name, used.span());
    Ok(Box::new(move |parser| {
        let value = parser.expression(&value)?;
        let mut definitions = parser.within(Some(scope.clone()), |parser| {
            let define = |(target, part)| {
                parser.lifted_definition(target, parser.term_for(&Target::Local(part), span), span)
            };
            Ok(targets.into_iter().zip(scope.locals()).map(define).collect::<Vec<_>>())
        })?;
        let last = definitions.pop().unwrap_or_else(|| nothing(span));
        let clause = sole_clause(name, pattern, scope, Term::pending(definitions, last));
        Ok(parser.node(&syntax, Kind::Match(Rc::new(clause)), [value]))
    }))
}
