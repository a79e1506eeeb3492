//! `local` and the `let` family, which lift their bindings to the top level.

use super::{described, described_as_name, repeated};
use crate::language::Operators;
use crate::reader::{Identifier, Syntax};
use crate::source::Diagnostic;
use crate::syntax::bodies::{Item, binder_shape, lift};
use crate::syntax::names::Meaning;
use crate::syntax::parser::Parser;
use crate::syntax::{Form, Grammar, Parsed, Use};
use crate::term::{Kind, Library, Scope, ScopeKind, Shape, Spelling, Target, Term};

const FROM_ISL: Library = Library::FROM_ISL;

const LOCAL: Form = Form::expression("local", FROM_ISL.union(Library::RACKET), local).help(
    "(local [definition ...] body)",
    "The body, with definitions that only it and they can see.",
    "(local [(define side 3)] (* side side))",
);
pub const LET: Form = Form::expression("let", FROM_ISL, plain_let).help(
    "(let ([name expression] ...) body)",
    "The body, with each name standing for its expression's value.",
    "(let ([a 1] [b 2]) (+ a b))",
);
pub const LET_STAR: Form = Form::expression("let*", FROM_ISL, sequential_let).help(
    "(let* ([name expression] ...) body)",
    "Like let, but each expression can use the names before it.",
    "(let* ([a 1] [b (+ a 1)]) (* a b))",
);
pub const LETREC: Form =
    Form::expression("letrec", FROM_ISL, |parser, used| lifting_let(parser, used, Recursion::Allowed)).help(
        "(letrec ([name expression] ...) body)",
        "Like let, but every expression can use every name, so functions can call themselves.",
        "(letrec ([down (lambda (n) (if (zero? n) 'done (down (- n 1))))]) (down 3))",
    );
pub const TIME: Form = Form::expression("time", FROM_ISL, |parser, used| {
    let timed = parser.expression(used.single(used.parts, "after time")?)?;
    Ok(parser.node(used.syntax, Kind::Time(timed), []))
})
.help(
    "(time expression)",
    "The expression's value, after printing how many milliseconds it took.",
    "(time (+ 1 2))",
);

pub static FORMS: &[Form] = &[
    LOCAL,
    LET,
    LET_STAR,
    LETREC,
    TIME,
    Form::expression("recur", Library::FROM_ISL_PLUS, recur).help(
        "(recur name ([parameter expression] ...) body)",
        "Defines a function and calls it at once with the expressions' values.",
        "(recur loop ([n 4]) (if (zero? n) 1 (* n (loop (- n 1)))))",
    ),
];

#[derive(PartialEq)]
enum Recursion {
    Allowed,
    Not,
}

struct Binding<'s> {
    whole: &'s Syntax,
    name: &'s Syntax,
    identifier: Identifier,
    value: &'s Syntax,
}

/// DrRacket reports some mistakes in what it finds among definitions before it says that this is none:
/// a test, a keyword on its own, and a call that lacks the name that its language wants at its head.
fn outermost_mistake(parser: &mut Parser, syntax: &Syntax) -> Option<Diagnostic> {
    let head = syntax.items().and_then(<[Syntax]>::first).unwrap_or(syntax);
    let comes_first = match (head.identifier(), parser.meaning_at_head(head)) {
        (None, _) => parser.language().operators == Operators::Names,
        (_, Some(Meaning::Form(form))) => {
            syntax.items().is_none() || matches!(form.grammar, Grammar::Test(_))
        }
        _ => false,
    };
    let is_outermost =
        |mistake: &Diagnostic| [syntax, head].iter().any(|part| mistake.span == Some(part.span()));
    comes_first.then(|| parser.expression(syntax).err().filter(is_outermost))?
}

fn local(parser: &mut Parser, used: Use) -> Parsed {
    const EXPECTED: &str = "expected at least one definition (in square brackets) after local, but";
    let Some((list, body)) = used.parts.split_first() else {
        return Err(used.error(format_args!("{EXPECTED} nothing's there")));
    };
    let definitions = list
        .items()
        .ok_or_else(|| used.error_at(list, format_args!("{EXPECTED} found {}", described(list))))?;
    parser.scoped(ScopeKind::Block, |parser, scope| {
        let items = parser.scan_all(definitions)?;
        if let Some(other) = items.iter().find(|item| !item.defines()).map(Item::syntax) {
            if let Some(mistake) = outermost_mistake(parser, other) {
                return Err(mistake);
            }
            return Err(
                used.error_at(other, format_args!("expected a definition, but found {}", described(other)))
            );
        }
        let single = (!parser.language().has_long_bodies)
            .then(|| used.single(body, "after the local definitions"))
            .transpose()?;
        let definitions = parser.finish_all(items)?;
        let body = match single {
            Some(single) => parser.expression(single)?,
            None => parser.body(used, body)?,
        };
        Ok(lift(
            "local",
            scope.clone(),
            Term::pending(definitions, body),
            parser.written(used.syntax),
            used.span(),
        ))
    })
}

/// The bindings and the body that `parts` should be.
fn let_parts<'s>(
    parser: &Parser,
    used: Use<'s>,
    parts: &'s [Syntax],
) -> Parsed<(Vec<Binding<'s>>, &'s Syntax)> {
    let expected = format!("expected at least one binding (in parentheses) after {}, but", used.name);
    let Some((list, body)) = parts.split_first() else {
        return Err(used.error(format_args!("{expected} nothing's there")));
    };
    let all = list
        .items()
        .ok_or_else(|| used.error_at(list, format_args!("{expected} found {}", described(list))))?;
    let mut bindings = Vec::new();
    for whole in all {
        let Some([name, value @ ..]) = whole.items() else {
            return Err(used.error_at(
                whole,
                format_args!(
                    "expected a binding with a variable and an expression, but found {}",
                    described(whole)
                ),
            ));
        };
        let Some(identifier) = parser.bindable(name) else {
            return Err(used.error_at(
                name,
                format_args!("expected a variable for the binding, but found {}", described_as_name(name)),
            ));
        };
        let value =
            Use { syntax: whole, ..used }.single(value, &format!("after the name {}", identifier.name))?;
        bindings.push(Binding { whole, name, identifier, value });
    }
    if let Some((place, name)) =
        repeated(bindings.iter().map(|binding| binding.name)).filter(|_| used.name != "let*")
    {
        return Err(used.error_at(place, format_args!("{name} was defined locally more than once")));
    }
    Ok((bindings, used.single(body, "after the bindings")?))
}

fn plain_let(parser: &mut Parser, used: Use) -> Parsed {
    match used.parts.first().and_then(|name| parser.bindable(name)) {
        Some(_) if parser.language().has_named_let => named_loop(parser, used),
        _ => lifting_let(parser, used, Recursion::Not),
    }
}

fn lifting_let(parser: &mut Parser, used: Use, recursion: Recursion) -> Parsed {
    let (bindings, body) = let_parts(parser, used, used.parts)?;
    if bindings.is_empty() && recursion == Recursion::Allowed {
        return parser.expression(body);
    }
    let outer = parser.place.scope.clone();
    parser.scoped(ScopeKind::Block, |parser, scope| {
        let locals: Vec<_> = bindings.iter().filter_map(|binding| parser.bind(scope, binding.name)).collect();
        let seen_by_values = if recursion == Recursion::Allowed { Some(scope.clone()) } else { outer };
        let mut definitions = Vec::new();
        for (binding, local) in bindings.iter().zip(locals) {
            let value = parser.within(seen_by_values.clone(), |parser| {
                parser.student_right_hand_side(binding.identifier, binding.value)
            })?;
            definitions.push(parser.lifted_definition(Target::Local(local), value, binding.whole.span()));
        }
        let contents = Term::pending(definitions, parser.expression(body)?);
        Ok(lift(used.name, scope.clone(), contents, parser.written(used.syntax), used.span()))
    })
}

fn sequential_let(parser: &mut Parser, used: Use) -> Parsed {
    let (bindings, body) = let_parts(parser, used, used.parts)?;
    let mut levels = Vec::new();
    let body = parser.within(parser.place.scope.clone(), |parser| {
        for binding in &bindings {
            let value = parser.student_right_hand_side(binding.identifier, binding.value)?;
            let scope = Scope::new(parser.place.scope.take(), ScopeKind::Block);
            let local = parser.bind(&scope, binding.name).map(Target::Local);
            levels.extend(local.map(|target| {
                (scope.clone(), parser.lifted_definition(target, value, binding.whole.span()))
            }));
            parser.place.scope = Some(scope);
        }
        parser.expression(body)
    })?;
    let shape = parser.written(used.syntax);
    Ok(levels.into_iter().enumerate().rfold(body, |body, (index, (scope, definition))| {
        lift(
            used.name,
            scope,
            Term::pending(vec![definition], body),
            from_binding(&shape, index),
            used.span(),
        )
    }))
}

/// The shape of a `let*` without the bindings before `index`.
pub fn from_binding(shape: &Shape, index: usize) -> Shape {
    match shape.items().get(1) {
        Some(list) if index > 0 => shape.with_item(1, list.with_items(list.items()[index..].iter().cloned())),
        _ => shape.clone(),
    }
}

fn recur(parser: &mut Parser, used: Use) -> Parsed {
    match used.parts {
        [] => Err(used.error("expected a function name after recur, but nothing's there")),
        [name, ..] if parser.bindable(name).is_none() => Err(used.error(format_args!(
            "expected a function name after recur, but found {}",
            described_as_name(name)
        ))),
        [_, list, ..] if list.items().is_some_and(|all| all.len() < parser.language().fewest_parameters) => {
            Err(used.error_at(
                list,
                "expected at least one binding (in parentheses) after the function name, but found none",
            ))
        }
        _ => named_loop(parser, used),
    }
}

fn named_loop(parser: &mut Parser, used: Use) -> Parsed {
    let (bindings, body) = let_parts(parser, used, &used.parts[1..])?;
    let values = bindings.iter().map(|binding| parser.expression(binding.value)).collect::<Parsed<_>>()?;
    let parameters: Vec<Syntax> = bindings.iter().map(|binding| binding.name.clone()).collect();
    let name = used.parts[0].identifier().map(|identifier| identifier.name);
    parser.looping(used, values, |parser| {
        parser.function(name, &parameters, body, Spelling::Header, used.syntax)
    })
}

impl Parser<'_> {
    /// A named `let`: lifts the function that `parse` gives under the form's first part,
    /// and calls it with `values`.
    pub fn looping(
        &mut self,
        used: Use,
        values: Vec<Term>,
        parse: impl FnOnce(&mut Parser) -> Parsed,
    ) -> Parsed {
        self.scoped(ScopeKind::Block, |parser, scope| {
            let target = Target::Local(parser.bind(scope, &used.parts[0]).ok_or_else(|| used.bad_syntax())?);
            let function = parse(parser)?;
            let text = function.written.shape.items();
            let header =
                Shape::list(std::iter::once(binder_shape(&target)).chain(text[1].items().iter().cloned()));
            let shape = Shape::form("define", std::iter::once(header).chain(text[2..].iter().cloned()));
            let call =
                parser.implied_call(used.syntax, parser.term_for(&target, used.parts[0].span()), values);
            let contents =
                Term::pending(vec![parser.definition(target, function.clone(), shape, used.span())], call);
            Ok(lift(used.name, scope.clone(), contents, parser.written(used.syntax), used.span()))
        })
    }
}
