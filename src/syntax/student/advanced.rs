//! The forms that Advanced Student adds.

use super::shared::shared;
use super::{described, described_as_name, repeated};
use crate::builtins::teachpacks::implied_function;
use crate::reader::{Datum, Identifier, Symbol, Syntax};
use crate::source::Diagnostic;
use crate::syntax::bodies::{Deferred, lambda_term};
use crate::syntax::names::{Annotation, Meaning};
use crate::syntax::parser::Parser;
use crate::syntax::{Form, Parsed, Use, value_of};
use crate::term::{
    Case, Conditional, Kind, Lambda, Library, Logic, Otherwise, ScopeKind, Shape, Site, Spelling, Target,
    Term, Truth, Value,
};

const ASL: Library = Library::ASL;

pub const SET: Form = Form::expression("set!", ASL, assignment).help(
    "(set! name expression)",
    "Changes the definition of the name to the expression's value.",
    "(define count 0) (set! count (+ count 1)) count",
);
pub const BEGIN: Form = Form::expression("begin", ASL, |parser, used| parser.begin(used)).help(
    "(begin expression ...)",
    "Evaluates the expressions in order, and gives the value of the last.",
    "(begin (display \"sum: \") (+ 1 2))",
);
pub const WHEN: Form = Form::expression("when", ASL, one_armed).help(
    "(when question answer)",
    "The answer if the question is true, and otherwise void.",
    "(when (< 1 2) \"yes\")",
);
pub const UNLESS: Form = Form::expression("unless", ASL, one_armed).help(
    "(unless question answer)",
    "The answer if the question is false, and otherwise void.",
    "(unless (< 2 1) \"no\")",
);
pub const CASE: Form = Form::expression("case", ASL, case).help(
    "(case expression [(choice ...) answer] ... [else answer])",
    "The answer of the first clause that has the expression's value among its choices.",
    "(case (* 2 3) [(2 3 5) 'prime] [else 'other])",
);
pub const DELAY: Form = Form::expression("delay", ASL, |parser, used| {
    let delayed = parser.expression(used.single(used.parts, "after delay")?)?;
    Ok(parser.node(used.syntax, Kind::Delay(delayed), []))
})
.help(
    "(delay expression)",
    "A promise to evaluate the expression, once, when force asks for it.",
    "(force (delay (list 1 2)))",
);

pub static FORMS: &[Form] = &[
    SET,
    BEGIN,
    WHEN,
    UNLESS,
    CASE,
    DELAY,
    Form::expression("begin0", ASL.union(Library::RACKET), |parser, used| {
        let terms = some_expressions(parser, used)?;
        Ok(parser.node(used.syntax, Kind::Begin0, terms))
    })
    .help(
        "(begin0 expression ...)",
        "Evaluates the expressions in order, and gives the value of the first.",
        "(begin0 1 (display \"after\"))",
    ),
    Form::expression("shared", ASL.union(Library::RACKET), shared).help(
        "(shared ([name expression] ...) body)",
        "Like letrec, but data built by constructors may use the names, and so contain itself.",
        "(shared ([ones (cons 1 ones)]) ones)",
    ),
    Form::definition("define-datatype", ASL, define_datatype).help(
        "(define-datatype name [variant field ...] ...)",
        "Defines a structure for each variant, and name? to recognise any of them.",
        "(define-datatype shape [disc radius] [slab width height]) (shape? (make-disc 1))",
    ),
];

fn some_expressions(parser: &mut Parser, used: Use) -> Parsed<Vec<Term>> {
    if used.parts.is_empty() {
        return Err(used.error(format_args!(
            "expected at least one expression after {}, but nothing's there",
            used.name
        )));
    }
    parser.expressions(used.parts)
}

fn assignment(parser: &mut Parser, used: Use) -> Parsed {
    const EXPECTED: &str = "expected a variable after set!, but";
    let Some((place, value)) = used.parts.split_first() else {
        return Err(used.error(format_args!("{EXPECTED} nothing's there")));
    };
    let identifier = place
        .identifier()
        .ok_or_else(|| used.error_at(place, format_args!("{EXPECTED} found {}", described(place))))?;
    let name = identifier.name;
    let fixed = || {
        used.error_at(
            place,
            format_args!(
                "expected a mutable variable after set!, but found a variable that cannot be modified: {name}"
            ),
        )
    };
    let target = match parser.resolve(identifier) {
        None => return Err(Diagnostic::new(format!("{name}: this variable is not defined"), place.span())),
        Some(Meaning::Form(_)) => return Err(used.error_at(place, format_args!("{EXPECTED} found a {name}"))),
        Some(Meaning::Variable(target))
            if matches!(parser.names.annotation(&target), Some(Annotation::StructName(_))) =>
        {
            return Err(used.error_at(place, format_args!("{EXPECTED} found a {name}")));
        }
        Some(Meaning::Variable(Target::Local(local))) if local.scope.kind != ScopeKind::Block => {
            return Err(
                fixed().with_hint("a parameter cannot be assigned; copy it into a `local` definition")
            );
        }
        Some(Meaning::Variable(target)) if parser.is_own(&target) => target,
        Some(_) => return Err(fixed()),
    };
    let value = used.single(value, "for the new value")?;
    parser.assignment(used, target, value, Value::Assigned)
}

impl Parser<'_> {
    pub fn begin(&mut self, used: Use) -> Parsed {
        let mut terms = some_expressions(self, used)?;
        let last = terms.remove(terms.len() - 1);
        Ok(Site(used.span()).begin_shown_as(&self.written(used.syntax), terms, last))
    }

    /// `(set! target value)`, which gives `result`.
    pub fn assignment(&mut self, used: Use, target: Target, value: &Syntax, result: Value) -> Parsed {
        if let Target::Local(local) = &target {
            local.note_assignment();
        }
        let place = &used.parts[0];
        self.record(place, Shape::from(&self.term_for(&target, place.span())));
        let value = self.expression(value)?;
        Ok(self.node(used.syntax, Kind::Assign(target, result), [value]))
    }

    /// A `when` or an `unless`.
    pub fn one_armed(&self, used: Use, truth: Truth, question: Term, answer: Term) -> Term {
        let (then, otherwise) = if used.name == "when" { (Some(answer), None) } else { (None, Some(answer)) };
        self.node(used.syntax, Kind::If(Conditional { truth, then, otherwise }), [question])
    }
}

fn one_armed(parser: &mut Parser, used: Use) -> Parsed {
    let found = match used.parts {
        [question, answer] => {
            let (question, answer) = (parser.expression(question)?, parser.expression(answer)?);
            return Ok(parser.one_armed(used, Truth::Boolean(used.name), question, answer));
        }
        [] => "nothing's there".into(),
        [_] => "found only one part".into(),
        parts => format!("found {} parts", parts.len()),
    };
    Err(used.error(format_args!("expected a question and an answer, but {found}")))
}

fn case(parser: &mut Parser, used: Use) -> Parsed {
    const CLAUSE: &str = "expected a clause with at least one choice (in parentheses) and an answer";
    const CHOICE: &str = "expected a symbol (without its quote) or a number as a choice, but";
    let (subject, all) = match used.parts {
        [] => return Err(used.error("expected an expression after case, but nothing's there")),
        [_] => return Err(used.error(format_args!("{CLAUSE} after the expression, but nothing's there"))),
        [subject, all @ ..] => (subject, all),
    };
    let mut checked = Vec::new();
    for (index, clause) in all.iter().enumerate() {
        let Some([choices, answer @ ..]) = clause.items() else {
            let found = if clause.items().is_some() { "an empty part" } else { described(clause) };
            return Err(used.error_at(clause, format_args!("{CLAUSE}, but found {found}")));
        };
        let listed = match choices.items() {
            _ if parser.is_word(choices, "else") && index + 1 < all.len() => {
                return Err(used.error_at(
                    clause,
                    "found an else clause that isn't the last clause in its case expression",
                ));
            }
            _ if parser.is_word(choices, "else") => None,
            None => {
                return Err(used.error_at(
                    choices,
                    format_args!(
                        "expected at least one choice (in parentheses), but found {}",
                        described(choices)
                    ),
                ));
            }
            Some([]) => return Err(used.error_at(choices, format_args!("{CHOICE} nothing's there"))),
            listed => listed,
        };
        if let Some(wrong) = listed
            .into_iter()
            .flatten()
            .find(|choice| !matches!(choice.datum(), Datum::Number(_) | Datum::Identifier(_)))
        {
            return Err(used.error_at(wrong, format_args!("{CHOICE} found {}", described(wrong))));
        }
        checked.push((
            listed,
            Use { syntax: clause, ..used }.single(answer, "for the answer in the case clause")?,
        ));
    }
    let subject = parser.expression(subject)?;
    let mut case = Case { clauses: Vec::new(), otherwise: Otherwise::Complain };
    for (listed, answer) in checked {
        let answer = parser.expression(answer)?;
        match listed {
            Some(choices) => {
                case.clauses.push((choices.iter().map(value_of).collect::<Parsed<_>>()?, answer))
            }
            None => case.otherwise = Otherwise::Rest(answer),
        }
    }
    Ok(parser.node(used.syntax, Kind::Case(Box::new(case)), [subject]))
}

fn define_datatype(parser: &mut Parser, used: Use) -> Parsed<Deferred> {
    const EXPECTED: &str = "expected a datatype type name after `define-datatype', but";
    let Some((name, all)) = used.parts.split_first() else {
        return Err(used.error(format_args!("{EXPECTED} nothing's there")));
    };
    let identifier = parser
        .bindable(name)
        .ok_or_else(|| used.error_at(name, format_args!("{EXPECTED} found {}", described_as_name(name))))?;
    let mut variants = Vec::new();
    for variant in all {
        let Some([name, fields @ ..]) = variant.items() else {
            return Err(used.error_at(
                variant,
                format_args!(
                    "expected a variant after the datatype type name in `define-datatype', but found {}",
                    described(variant)
                ),
            ));
        };
        let own = parser
            .bindable(name)
            .ok_or_else(|| {
                used.error_at(
                    name,
                    format_args!("expected a variant name, found {}", described_as_name(name)),
                )
            })?
            .name;
        if let Some((place, field)) = repeated(fields) {
            return Err(used.error_at(
                place,
                format_args!("in variant `{own}': found a field name that is used more than once: {field}"),
            ));
        }
        let field_name = |field: &Syntax| {
            field.identifier().map(|field| field.name).ok_or_else(|| {
                used.error_at(
                    field,
                    format_args!("in variant `{own}': expected a field name, found {}", described(field)),
                )
            })
        };
        variants.push((name, fields.iter().map(field_name).collect::<Parsed<Vec<_>>>()?));
    }
    if let Some((place, name)) = repeated(variants.iter().map(|(name, _)| *name)) {
        return Err(
            used.error_at(place, format_args!("found a variant name that is used more than once: {name}"))
        );
    }
    let term = parser.datatype(used, identifier, &variants)?;
    Ok(Box::new(|_| Ok(term)))
}

impl Parser<'_> {
    /// Defines a structure type for each variant, and a predicate that recognises them all.
    fn datatype(&mut self, used: Use, name: Identifier, variants: &[(&Syntax, Vec<Symbol>)]) -> Parsed {
        let (span, recogniser) = (used.span(), Symbol::new(&format!("{}?", name.name)));
        let target = self.declare(used.name, &used.parts[0], Identifier { name: recogniser, ..name })?;
        let (mut definitions, mut infos) = (Vec::new(), Vec::new());
        for (variant, fields) in variants {
            let shape = |parser: &Parser| {
                Shape::form(
                    "define-struct",
                    [parser.shape_of(variant), Shape::list(fields.iter().copied().map(Shape::Name))],
                )
            };
            let (definition, info) = self.student_struct(used, variant, fields, shape)?;
            definitions.push(definition);
            infos.push(info);
        }
        let (site, outer) = (Site(span), self.place.scope.clone());
        let lambda = implied_function(Some(recogniser), outer, [Symbol::new("value")], site, |value| {
            let asked =
                infos.iter().map(|info| site.call(self.term_for(&info.predicate, span), value.clone()));
            site.connect(Logic::Or, Truth::AnyValue, asked.collect())
        });
        let function = lambda_term(Lambda { spelling: Spelling::Header, ..lambda }, span);
        Ok(Term::pending(definitions, self.lifted_definition(target, function, span)))
    }
}
