//! The forms of CS 61A Scheme, where nothing is checked or resolved until it is reached.

use std::rc::Rc;

use super::bodies::{lambda_term, sequence};
use super::parser::Parser;
use super::quasiquote::QUOTE;
use super::scheme::conditionals::{conditional, connective};
use super::scheme::control::CONS_STREAM;
use super::scheme::functions::LAMBDA;
use super::student::{advanced, bindings, definitions, expressions};
use super::{Form, Parsed, Use, value_of};
use crate::print::Printer;
use crate::reader::{Datum, Edition, Identifier, List, Symbol, Syntax};
use crate::runtime::Store;
use crate::source::Diagnostic;
use crate::term::{
    Answer, Check, FaultKind, Flavour, Kind, Lambda, LateName, Let, Library, Logic, Scope, ScopeKind, Shape,
    Spelling, Target, Term, Truth, Value, Wording,
};

const fn form(name: &'static str, parse: fn(&mut Parser, Use) -> Parsed) -> Form {
    Form::expression(name, Library::CS61A, parse)
}

pub static FORMS: &[Form] = &[
    form("define", define).like(&definitions::DEFINE),
    form("lambda", |parser, used| anonymous(parser, used, Flavour::Lexical)).like(&LAMBDA),
    form("mu", |parser, used| anonymous(parser, used, Flavour::Dynamic)).help(
        "(mu (parameter ...) body ...)",
        "Like lambda, but the body's other names mean what they do where the procedure is called.",
        "(define add-y (mu (x) (+ x y))) (let ((y 10)) (add-y 1))",
    ),
    form("define-macro", define_macro).help(
        "(define-macro (name parameter ...) body ...)",
        "Defines a macro: the body gets the operands unevaluated, and gives an expression to evaluate in \
         their place.",
        "(define-macro (twice e) (list '+ e e)) (twice 21)",
    ),
    form("if", |parser, used| counted(used, used.parts, 2, 3).and_then(|_| conditional(parser, used)))
        .like(&expressions::IF),
    form("cond", cond).like(&expressions::COND),
    form("and", |parser, used| connective(parser, used, Logic::And)).like(&expressions::AND),
    form("or", |parser, used| connective(parser, used, Logic::Or)).like(&expressions::OR),
    form("let", plain_let).like(&bindings::LET),
    form("begin", |parser, used| counted(used, used.parts, 1, usize::MAX).and_then(|_| parser.begin(used)))
        .like(&advanced::BEGIN),
    form("quote", |parser, used| parser.literal(used.syntax, &counted(used, used.parts, 1, 1)?[0]))
        .like(&QUOTE),
    form("set!", assignment).like(&advanced::SET),
    form("delay", |parser, used| {
        let delayed = parser.expression(&counted(used, used.parts, 1, 1)?[0])?;
        Ok(parser.node(used.syntax, Kind::Delay(delayed), []))
    })
    .like(&advanced::DELAY),
    form("cons-stream", |parser, used| {
        let parts = parser.expressions(counted(used, used.parts, 2, 2)?)?;
        Ok(parser.node(used.syntax, Kind::ConsStream(parts[1].clone()), [parts[0].clone()]))
    })
    .like(&CONS_STREAM),
    Form::expression("expect", Library::CS61A_2024, expect).help(
        "(expect expression value)",
        "Tests that the expression gives the value, which is not evaluated, and prints how that came out.",
        "(expect (list 1 (+ 1 1)) (1 2))",
    ),
    form("variadic", |_, used| Err(Diagnostic::new("Cannot evaluate variadic symbol", used.span()))).help(
        "(variadic name) or . name",
        "As the last parameter: a list of the remaining arguments.",
        "(define (count . items) (length items)) (count 1 2 3)",
    ),
];

fn counted<'s>(used: Use, parts: &'s [Syntax], least: usize, most: usize) -> Parsed<&'s [Syntax]> {
    match parts.len() {
        count if count < least => Err(Diagnostic::new("too few operands in form", used.span())),
        count if count > most => Err(Diagnostic::new("too many operands in form", used.span())),
        _ => Ok(parts),
    }
}

impl Parser<'_> {
    /// `syntax` as the language prints the data that it is.
    pub fn printed(&self, syntax: &Syntax) -> String {
        value_of(syntax)
            .map(|value| Printer::new(&Store::default(), &self.language().dialect).brief(&value))
            .unwrap_or_default()
    }

    pub fn late_error(&self, complaint: &str, syntax: &Syntax) -> Diagnostic {
        Diagnostic::new(format!("{complaint}: {}", self.printed(syntax)), syntax.span())
    }

    /// `list` is no list of parameters. If it is a header, they come after its first item.
    fn not_parameters(&self, list: &Syntax, header: Option<&List>) -> Diagnostic {
        let parameters = value_of(list).unwrap_or_default();
        let given = match (header, parameters.as_pair()) {
            (Some(_), Some(pair)) => Store::default().rest(pair).clone(),
            _ => parameters,
        };
        let dialect = &self.language().dialect;
        let fault = FaultKind::Contract {
            who: "LambdaProcedure",
            expected: "list?".into(),
            given,
            position: Some(0),
        };
        let message = match dialect.wording {
            Wording::Cs61a(Edition::Of2020) => "Formals must be a list".into(),
            _ => Printer::new(&Store::default(), dialect).message(&fault.into()),
        };
        Diagnostic::new(message, list.span())
    }

    /// Refuses a header such as `(f . rest)`.
    fn undotted<'s>(&self, header: &'s Syntax) -> Parsed<&'s Syntax> {
        match header.datum() {
            Datum::List(list) if list.tail.is_some() => Err(self.not_parameters(header, Some(list))),
            _ => Ok(header),
        }
    }

    fn late_name(&mut self, identifier: Identifier) -> Rc<LateName> {
        let scope = self
            .place
            .scope
            .iter()
            .flat_map(Scope::outward)
            .find(|scope| scope.position(identifier).is_some())
            .cloned();
        Rc::new(LateName { global: self.names.global(self.place.module, identifier), scope })
    }

    pub fn late_variable(&mut self, syntax: &Syntax, identifier: Identifier) -> Term {
        let target = Target::Late(self.late_name(identifier));
        self.term_for(&target, syntax.span())
    }

    pub fn late_call(&mut self, syntax: &Syntax, items: &[Syntax]) -> Parsed {
        let operands = self.expressions(items)?;
        Ok(self.node(
            syntax,
            Kind::LateCall(syntax.clone(), self.names.order, self.language().operator_check),
            operands,
        ))
    }

    fn late_binder(&mut self, scope: &Rc<Scope>, name: &Syntax) -> Parsed<()> {
        let complaint = if name.identifier().is_some() { "duplicate symbol" } else { "non-symbol" };
        self.bind(scope, name).map(drop).ok_or_else(|| self.late_error(complaint, name))
    }

    /// The names that the body defines join its scope, so that no outer value is shown in their place.
    fn late_body(&mut self, used: Use, scope: &Rc<Scope>, forms: &[Syntax]) -> Parsed {
        for form in forms {
            if let (Some("define" | "define-macro"), Some([_, target, ..])) =
                (self.form_of(form).map(|form| form.name), form.items())
                && let Some(name) =
                    target.items().map_or(Some(target), <[_]>::first).and_then(Syntax::identifier)
                && scope.position(name).is_none()
            {
                scope.declare(name);
            }
        }
        Ok(sequence(used.span(), self.expressions(forms)?))
    }
}

/// `name` is that of a function defined with a header.
fn procedure(
    parser: &mut Parser,
    used: Use,
    name: Option<Symbol>,
    parameters: &[Syntax],
    flavour: Flavour,
) -> Parsed {
    let own_name = name.or(parser.inferred_name(used));
    let outer = parser.place.scope.clone().filter(|_| flavour != Flavour::Dynamic);
    let scope = Scope::new(outer, ScopeKind::Function(own_name));
    let rest = parameters.last().and_then(|last| match last.items() {
        Some([head, rest]) if parser.is_word(head, "variadic") => Some(rest),
        _ => None,
    });
    let required = &parameters[..parameters.len() - usize::from(rest.is_some())];
    required.iter().chain(rest).try_for_each(|parameter| parser.late_binder(&scope, parameter))?;
    let body =
        parser.within(Some(scope.clone()), |parser| parser.late_body(used, &scope, &used.parts[1..]))?;
    let shapes = |all: &[Syntax]| all.iter().map(|syntax| parser.shape_of(syntax)).collect::<Vec<_>>();
    let (spelling, shape) = match name {
        Some(_) => (
            Spelling::Header,
            Shape::form(
                "lambda",
                [Shape::list(shapes(parameters))].into_iter().chain(shapes(&used.parts[1..])),
            ),
        ),
        None => (Spelling::Lambda, parser.written(used.syntax)),
    };
    let plain = Lambda::plain(scope, body, shape, flavour);
    let lambda =
        Lambda { required: required.len(), has_rest: rest.is_some(), name: own_name, spelling, ..plain };
    Ok(lambda_term(lambda, used.span()))
}

fn anonymous(parser: &mut Parser, used: Use, flavour: Flavour) -> Parsed {
    let list = &counted(used, used.parts, 2, usize::MAX)?[0];
    let parameters = list.items().ok_or_else(|| parser.not_parameters(list, None))?;
    procedure(parser, used, None, parameters, flavour)
}

fn definition(parser: &mut Parser, used: Use, name: Identifier, value: Term) -> Term {
    let name = parser.late_name(name);
    parser.node(used.syntax, Kind::DefineLate(name), [value])
}

fn define(parser: &mut Parser, used: Use) -> Parsed {
    let target = parser.undotted(&counted(used, used.parts, 2, usize::MAX)?[0])?;
    if let Some(name) = target.identifier() {
        let value = &counted(used, used.parts, 2, 2)?[1];
        let value = parser.expression_named(target, value)?;
        return Ok(definition(parser, used, name, value));
    }
    let (name, parameters) = target.items().and_then(<[_]>::split_first).unwrap_or((target, &[]));
    let identifier = name.identifier().ok_or_else(|| parser.late_error("non-symbol", name))?;
    let value = procedure(parser, used, Some(identifier.name), parameters, Flavour::Lexical)?;
    Ok(definition(parser, used, identifier, value))
}

fn define_macro(parser: &mut Parser, used: Use) -> Parsed {
    let header =
        parser.undotted(&counted(used, used.parts, 2, usize::MAX)?[0])?.items().and_then(<[_]>::split_first);
    let Some((name, parameters)) =
        header.and_then(|(name, parameters)| Some((name.identifier()?, parameters)))
    else {
        return Err(Diagnostic::new("improper form for define-macro", used.span()));
    };
    let value = procedure(parser, used, Some(name.name), parameters, Flavour::Macro)?;
    Ok(definition(parser, used, name, value))
}

fn cond(parser: &mut Parser, used: Use) -> Parsed {
    let mut clauses = Vec::new();
    for (index, clause) in used.parts.iter().enumerate() {
        let mistake = match clause.items() {
            None => parser.late_error("badly formed expression", clause),
            Some([]) => Diagnostic::new("too few operands in form", clause.span()),
            Some([question, ..]) if parser.is_word(question, "else") && index + 1 < used.parts.len() => {
                Diagnostic::new("else must be last", clause.span())
            }
            Some([question, answer @ ..]) => {
                let question =
                    if parser.is_word(question, "else") { None } else { Some(parser.expression(question)?) };
                clauses.push(match (question, answer) {
                    (None, []) => (None, Answer::Term(Value::from(true).into())),
                    (question, []) => (question, Answer::Question),
                    (question, answer) => (question, Answer::Term(parser.sequence(used, answer)?)),
                });
                continue;
            }
        };
        let failure = parser.failure(clause, FaultKind::Invalid(mistake).into());
        parser.record(clause, Shape::from(&failure));
        clauses.push((Some(failure), Answer::Question));
    }
    Ok(parser.cond(used, clauses, &Truth::AnyValue))
}

fn plain_let(parser: &mut Parser, used: Use) -> Parsed {
    let list = &counted(used, used.parts, 2, usize::MAX)?[0];
    let scope = Scope::new(parser.place.scope.clone(), ScopeKind::Block);
    let mut values = Vec::new();
    for binding in
        list.items().ok_or_else(|| Diagnostic::new("bad bindings list in let form", list.span()))?
    {
        let parts = counted(
            used,
            binding.items().ok_or_else(|| parser.late_error("badly formed expression", binding))?,
            2,
            2,
        )?;
        values.push(parser.expression(&parts[1])?);
        parser.late_binder(&scope, &parts[0])?;
    }
    let body =
        parser.within(Some(scope.clone()), |parser| parser.late_body(used, &scope, &used.parts[1..]))?;
    Ok(parser.substituting_let(Let { scope, counts: None, body }, values, parser.written(used.syntax), used))
}

fn assignment(parser: &mut Parser, used: Use) -> Parsed {
    let parts = counted(used, used.parts, 2, usize::MAX)?;
    let Datum::Identifier(identifier) = parts[0].datum() else {
        return Err(parser.late_error("bad argument", &parts[0]));
    };
    let name = parser.late_name(*identifier);
    let local = name.scope.as_ref().and_then(|scope| scope.find(*identifier));
    let target = Target::Late(name);
    if let Some(local) = local {
        local.note_assignment();
        parser.record(&parts[0], Shape::from(&parser.term_for(&target, parts[0].span())));
    }
    let value = parser.expression(&parts[1])?;
    Ok(parser.node(used.syntax, Kind::Assign(target, Value::Void), [value]))
}

fn expect(parser: &mut Parser, used: Use) -> Parsed {
    let parts = counted(used, used.parts, 2, 2)?;
    let (tested, expected) = (parser.expression(&parts[0])?, Term::from(value_of(&parts[1])?));
    let check = Check::Announced(Symbol::new(&parser.printed(&parts[0])));
    Ok(parser.node(used.syntax, Kind::Check(check), [expected, tested]))
}
