//! `define` and `lambda`, with rest, optional and keyword parameters.

use std::rc::Rc;

use super::SCHEMES;
use crate::builtins::DEFAULT;
use crate::reader::{Datum, Symbol, Syntax};
use crate::syntax::bodies::{Deferred, lambda_term};
use crate::syntax::parser::Parser;
use crate::syntax::student::definitions::DEFINE;
use crate::syntax::{Form, Parsed, Use};
use crate::term::{
    Definition, Flavour, Kind, Lambda, Library, Naming, OptionalParameter, ScopeKind, Shape, Spelling,
};

/// In MIT Scheme, the parameters after this may be left out.
const OPTIONAL: &str = "#!optional";

pub const LAMBDA: Form = Form::expression("lambda", SCHEMES, lambda).help(
    "(lambda (parameter ...) body ...)",
    "A procedure without a name. A last parameter after a dot gets a list of the remaining arguments.",
    "((lambda (n) (* 2 n)) 21)",
);

pub static FORMS: &[Form] = &[
    Form::definition("define", SCHEMES, define).like(&DEFINE),
    Form::definition("define-values", SCHEMES, define_values).help(
        "(define-values (name ...) expression)",
        "Gives a name to each of the expression's values.",
        "(define-values (a b) (values 1 2)) (+ a b)",
    ),
    LAMBDA,
    Form::expression("λ", SCHEMES, lambda).like(&LAMBDA),
    Form::expression("thunk", Library::RACKET, |parser, used| {
        let lambda = parser.procedure(used, None, &[Formals::default()], used.parts)?;
        Ok(lambda_term(Lambda { shape: parser.written(used.syntax), ..lambda }, used.span()))
    })
    .help("(thunk body ...)", "A procedure of no arguments.", "((thunk (+ 1 2)))"),
    Form::expression("case-lambda", SCHEMES, case_lambda).help(
        "(case-lambda [(parameter ...) body ...] ...)",
        "A procedure that uses the first clause that can take its arguments.",
        "((case-lambda [(a) a] [(a b) (+ a b)]) 1 2)",
    ),
];

/// The text of a procedure's parameters.
#[derive(Clone, Default)]
pub struct Formals {
    pub items: Vec<Syntax>,
    pub rest: Option<Syntax>,
}

struct Parameters<'s> {
    required: Vec<&'s Syntax>,
    /// Each with its keyword and its default.
    optional: Vec<(Option<Symbol>, &'s Syntax, Option<&'s Syntax>)>,
}

impl<'s> Parameters<'s> {
    fn names(&self) -> impl Iterator<Item = &'s Syntax> {
        self.required.iter().copied().chain(self.optional.iter().map(|(_, name, _)| *name))
    }
}

impl Formals {
    fn of(syntax: &Syntax) -> Formals {
        match syntax.datum() {
            Datum::List(list) => Formals { items: list.items.clone(), rest: list.tail.clone() },
            _ => Formals { items: Vec::new(), rest: Some(syntax.clone()) },
        }
    }

    fn parameters(&self, used: Use) -> Parsed<Parameters<'_>> {
        let (mut required, mut optional) = (Vec::new(), Vec::new());
        let mut items = self.items.iter();
        while let Some(item) = items.next() {
            if item.name() == Some(OPTIONAL) {
                optional.extend(items.by_ref().map(|name| (None, name, Some(item))));
                break;
            }
            let (keyword, item) = match item.datum() {
                Datum::Keyword(keyword) => (Some(*keyword), items.next().ok_or_else(|| used.bad_syntax())?),
                _ => (None, item),
            };
            match (keyword, item.items()) {
                (_, Some([name, default])) => optional.push((keyword, name, Some(default))),
                (Some(_), _) => optional.push((keyword, item, None)),
                (None, _) if optional.iter().any(|(keyword, ..)| keyword.is_none()) => {
                    return Err(used.error_at(item, "default-value expression missing"));
                }
                (None, _) => required.push(item),
            }
        }
        let parameters = Parameters { required, optional };
        let other = parameters.names().chain(&self.rest).find(|name| name.identifier().is_none());
        match other {
            Some(other) => Err(used.error_at(
                other,
                "not an identifier, identifier with default, or keyword for procedure argument",
            )),
            None => Ok(parameters),
        }
    }

    fn shape(&self, parser: &Parser) -> Shape {
        let rest = self.rest.iter().flat_map(|rest| [Shape::Name(Symbol::new(".")), parser.shape_of(rest)]);
        match &self.rest {
            Some(rest) if self.items.is_empty() => parser.shape_of(rest),
            _ => Shape::list(self.items.iter().map(|item| parser.shape_of(item)).chain(rest)),
        }
    }
}

fn lambda(parser: &mut Parser, used: Use) -> Parsed {
    let [formals, body @ ..] = used.parts else { return Err(used.bad_syntax()) };
    let lambda = parser.procedure(used, parser.inferred_name(used), &[Formals::of(formals)], body)?;
    Ok(lambda_term(
        Lambda { spelling: Spelling::Lambda, shape: parser.written(used.syntax), ..lambda },
        used.span(),
    ))
}

fn case_lambda(parser: &mut Parser, used: Use) -> Parsed {
    let name = parser.inferred_name(used);
    let clause = |clause: &Syntax| match clause.items() {
        Some([formals, body @ ..]) => parser.procedure(used, name, &[Formals::of(formals)], body),
        _ => Err(used.bad_syntax()),
    };
    let clauses = used.parts.iter().map(clause).collect::<Parsed<Vec<_>>>()?;
    let first = clauses
        .into_iter()
        .rev()
        .reduce(|later, clause| Lambda { otherwise: Some(Rc::new(later)), ..clause })
        .ok_or_else(|| used.bad_syntax())?;
    Ok(lambda_term(
        Lambda { spelling: Spelling::Lambda, shape: parser.written(used.syntax), ..first },
        used.span(),
    ))
}

fn define(parser: &mut Parser, used: Use) -> Parsed<Deferred> {
    let Some(mut name) = used.parts.first() else { return Err(used.bad_syntax()) };
    // A curried header holds the first parameters innermost.
    let mut headers = Vec::new();
    while let Datum::List(list) = name.datum() {
        let (first, items) = list.items.split_first().ok_or_else(|| used.bad_syntax())?;
        headers.insert(0, Formals { items: items.to_vec(), rest: list.tail.clone() });
        name = first;
    }
    match used.parts.len() {
        1 if headers.is_empty() => return Err(used.error("bad syntax (missing expression after identifier)")),
        3.. if headers.is_empty() => {
            return Err(used.error("bad syntax (multiple expressions after identifier)"));
        }
        _ => {}
    }
    headers.iter().try_for_each(|header| header.parameters(used).map(drop))?;
    let (target, name, syntax) = (parser.declare_written(used, name)?, name.clone(), used.syntax.clone());
    Ok(Box::new(move |parser| {
        let parts = &syntax.items().unwrap_or_default()[1..];
        let used = Use { syntax: &syntax, name: "define", parts };
        let value = if headers.is_empty() {
            parser.expression_named(&name, &parts[1])?
        } else {
            lambda_term(
                parser.procedure(used, name.identifier().map(|name| name.name), &headers, &parts[1..])?,
                used.span(),
            )
        };
        Ok(parser.definition(target, value, parser.written(&syntax), syntax.span()))
    }))
}

fn define_values(parser: &mut Parser, used: Use) -> Parsed<Deferred> {
    let [names, value] = used.parts else { return Err(used.bad_syntax()) };
    let targets = names
        .items()
        .ok_or_else(|| used.bad_syntax())?
        .iter()
        .map(|name| parser.declare_written(used, name))
        .collect::<Parsed<_>>()?;
    let (syntax, value) = (used.syntax.clone(), value.clone());
    Ok(Box::new(move |parser| {
        let value = parser.expression(&value)?;
        Ok(parser.node(
            &syntax,
            Kind::Define(Box::new(Definition { targets, naming: Naming::Several })),
            [value],
        ))
    }))
}

impl Parser<'_> {
    /// A procedure of the first of `headers`, which gives one of the next, and so on.
    pub fn procedure(
        &mut self,
        used: Use,
        name: Option<Symbol>,
        headers: &[Formals],
        forms: &[Syntax],
    ) -> Parsed<Lambda> {
        let formals = &headers[0];
        let parameters = formals.parameters(used)?;
        self.scoped(ScopeKind::Function(name), |parser, scope| {
            let bind = |parser: &mut Parser, name: &Syntax| {
                parser
                    .bind(scope, name)
                    .map(drop)
                    .ok_or_else(|| used.error_at(name, "duplicate argument identifier"))
            };
            parameters.required.iter().try_for_each(|name| bind(parser, name))?;
            let mut optional = Vec::new();
            // A default sees only the parameters before its own.
            for &(keyword, name, default) in &parameters.optional {
                let default = default.map(|default| match default.name() {
                    Some(OPTIONAL) => Ok(DEFAULT.value().into()),
                    _ => parser.expression(default),
                });
                optional.push(OptionalParameter { keyword, default: default.transpose()? });
                bind(parser, name)?;
            }
            formals.rest.iter().try_for_each(|name| bind(parser, name))?;
            let (body, shapes) = if headers.len() > 1 {
                let inner = lambda_term(
                    parser
                        .deeper(used.syntax, |parser| parser.procedure(used, None, &headers[1..], forms))?,
                    used.span(),
                );
                (inner.clone(), vec![Shape::from(&inner)])
            } else {
                (parser.body(used, forms)?, forms.iter().map(|form| parser.shape_of(form)).collect())
            };
            let shape = Shape::form("lambda", [formals.shape(parser)].into_iter().chain(shapes));
            let plain = Lambda::plain(scope.clone(), body, shape, Flavour::Lexical);
            Ok(Lambda {
                required: parameters.required.len(),
                optional,
                has_rest: formals.rest.is_some(),
                name,
                spelling: Spelling::Header,
                ..plain
            })
        })
    }
}
