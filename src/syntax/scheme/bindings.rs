//! The `let` family, which substitutes as a call does, and `set!`.

use std::rc::Rc;

use super::SCHEMES;
use super::functions::Formals;
use crate::language::TopLevel;
use crate::reader::Syntax;
use crate::syntax::bodies::{lambda_term, lift};
use crate::syntax::names::Meaning;
use crate::syntax::parser::Parser;
use crate::syntax::student::advanced::SET;
use crate::syntax::student::bindings::{LET, LET_STAR, LETREC, from_binding};
use crate::syntax::{Form, Parsed, Use};
use crate::term::{Kind, Let, Local, Order, Scope, ScopeKind, Shape, Target, Term, Value};

const LET_VALUES: Form = Form::expression("let-values", SCHEMES, parallel_let).help(
    "(let-values ([(name ...) expression] ...) body ...)",
    "Like let, with a name for each of an expression's values.",
    "(let-values ([(a b) (values 1 2)]) (+ a b))",
);

pub static FORMS: &[Form] = &[
    Form::expression("let", SCHEMES, parallel_let).like(&LET),
    Form::expression("let*", SCHEMES, sequential_let).like(&LET_STAR),
    Form::expression("letrec", SCHEMES, recursive_let).like(&LETREC),
    Form::expression("letrec*", SCHEMES, recursive_let).like(&LETREC),
    LET_VALUES,
    Form::expression("let*-values", SCHEMES, sequential_let).like(&LET_VALUES),
    Form::expression("set!", SCHEMES, assignment).like(&SET),
];

/// Each binding's names and right-hand side.
type Bindings<'s> = Vec<(&'s [Syntax], &'s Syntax)>;

fn let_parts<'s>(used: Use, parts: &'s [Syntax]) -> Parsed<(Bindings<'s>, &'s [Syntax])> {
    let [list, body @ ..] = parts else {
        return Err(used.error("bad syntax (missing binding pairs or body)"));
    };
    let binding = |binding: &'s Syntax| {
        match binding.items() {
            Some([names, value]) if used.name.ends_with("values") => {
                names.items().map(|names| (names, value))
            }
            Some([name, value]) => Some((std::slice::from_ref(name), value)),
            _ => None,
        }
        .ok_or_else(|| used.error_at(binding, "bad syntax (not an identifier and expression for a binding)"))
    };
    let all = list.items().ok_or_else(|| {
        used.error_at(list, "bad syntax (not a sequence of identifier--expression bindings)")
    })?;
    Ok((all.iter().map(binding).collect::<Parsed<_>>()?, body))
}

fn bind_all(parser: &mut Parser, used: Use, scope: &Rc<Scope>, names: &[Syntax]) -> Parsed<()> {
    for name in names {
        let complaint = if name.identifier().is_some() {
            "duplicate identifier"
        } else {
            "bad syntax (not an identifier)"
        };
        parser.bind(scope, name).ok_or_else(|| used.error_at(name, complaint))?;
    }
    Ok(())
}

fn right_hand_side(parser: &mut Parser, names: &[Syntax], value: &Syntax) -> Parsed {
    if let [name] = names { parser.expression_named(name, value) } else { parser.expression(value) }
}

fn counts(used: Use, bindings: &[(&[Syntax], &Syntax)]) -> Option<Vec<usize>> {
    used.name.ends_with("values").then(|| bindings.iter().map(|(names, _)| names.len()).collect())
}

impl Parser<'_> {
    pub fn substituting_let(&self, form: Let, values: Vec<Term>, shape: Shape, used: Use) -> Term {
        if self.language().is_lazy && form.counts.is_none() {
            // As in DrRacket, whose stepper lifts every `let`.
            let define = |(local, value): (_, Term)| {
                self.lifted_definition(Target::Local(local), value.clone(), value.span)
            };
            let contents = Term::pending(form.scope.locals().zip(values).map(define).collect(), form.body);
            return lift(used.name, form.scope, contents, shape, used.span());
        }
        let is_lazy = self.names.order != Order::Applicative && form.counts.is_none();
        Term::new(
            if is_lazy { Kind::LazyLet(form.into()) } else { Kind::Let(form.into()) },
            values,
            shape,
            used.span(),
        )
    }
}

fn parallel_let(parser: &mut Parser, used: Use) -> Parsed {
    let name = used.parts.first().and_then(Syntax::identifier).filter(|_| used.name == "let");
    let (bindings, body) = let_parts(used, &used.parts[usize::from(name.is_some())..])?;
    let values =
        bindings.iter().map(|(names, value)| right_hand_side(parser, names, value)).collect::<Parsed<_>>()?;
    if let Some(name) = name {
        let formals =
            Formals { items: bindings.iter().map(|(names, _)| names[0].clone()).collect(), rest: None };
        return parser.looping(used, values, |parser| {
            Ok(lambda_term(parser.procedure(used, Some(name.name), &[formals], body)?, used.span()))
        });
    }
    parser.scoped(ScopeKind::Block, |parser, scope| {
        bindings.iter().try_for_each(|(names, _)| bind_all(parser, used, scope, names))?;
        let form =
            Let { scope: scope.clone(), counts: counts(used, &bindings), body: parser.body(used, body)? };
        Ok(parser.substituting_let(form, values, parser.written(used.syntax), used))
    })
}

fn sequential_let(parser: &mut Parser, used: Use) -> Parsed {
    let (bindings, body) = let_parts(used, used.parts)?;
    if bindings.is_empty() {
        return parallel_let(parser, used);
    }
    let mut levels = Vec::new();
    let body = parser.within(parser.place.scope.clone(), |parser| {
        for (names, value) in &bindings {
            let value = right_hand_side(parser, names, value)?;
            let scope = Scope::new(parser.place.scope.take(), ScopeKind::Block);
            bind_all(parser, used, &scope, names)?;
            parser.place.scope = Some(scope.clone());
            levels.push((scope, value));
        }
        parser.body(used, body)
    })?;
    let shape = parser.written(used.syntax);
    Ok(levels.into_iter().enumerate().rfold(body, |body, (index, (scope, value))| {
        let form = Let { scope, counts: counts(used, &bindings[index..=index]), body };
        parser.substituting_let(form, vec![value], from_binding(&shape, index), used)
    }))
}

fn recursive_let(parser: &mut Parser, used: Use) -> Parsed {
    let (bindings, body) = let_parts(used, used.parts)?;
    parser.scoped(ScopeKind::Block, |parser, scope| {
        bindings.iter().try_for_each(|(names, _)| bind_all(parser, used, scope, names))?;
        let mut definitions = Vec::new();
        for ((names, value), local) in bindings.iter().zip(scope.locals()) {
            let mut term = right_hand_side(parser, names, value)?;
            if parser.language().binds_letrec_together && parser.names.captures_continuations {
                term = rebinding(scope.locals().take(local.index).collect(), term);
            }
            definitions.push(parser.lifted_definition(Target::Local(local), term, value.span()));
        }
        let contents = Term::pending(definitions, parser.body(used, body)?);
        Ok(lift(used.name, scope.clone(), contents, parser.written(used.syntax), used.span()))
    })
}

/// `value`, as the right-hand side that follows those of the `earlier` variables.
fn rebinding(earlier: Vec<Local>, value: Term) -> Term {
    if earlier.is_empty() || matches!(value.kind, Kind::Lambda(_) | Kind::Constant(_)) {
        return value;
    }
    let peek = |local: &Local| {
        Term::new(Kind::Peek(local.clone()), [], Shape::Binder(local.clone()), Default::default())
    };
    let operands: Vec<Term> = earlier.iter().map(peek).chain([value.clone()]).collect();
    Term::new(Kind::Rebind(earlier), operands, Shape::from(&value), value.span)
}

fn assignment(parser: &mut Parser, used: Use) -> Parsed {
    let [place, value] = used.parts else { return Err(used.bad_syntax()) };
    let identifier = place.identifier().ok_or_else(|| used.error_at(place, "not an identifier"))?;
    let is_module = parser.language().top_level == TopLevel::Module;
    let target = match parser.resolve(identifier) {
        Some(Meaning::Variable(target))
            if parser.is_own(&target) || identifier.mark != Default::default() =>
        {
            target
        }
        None | Some(Meaning::Builtin(_)) if !is_module => {
            Target::Global(parser.names.global(parser.place.module, identifier.name.into()))
        }
        None => return Err(used.error_at(place, "unbound identifier")),
        Some(_) => return Err(used.error_at(place, "cannot mutate module-required identifier")),
    };
    parser.assignment(used, target, value, Value::Void)
}
