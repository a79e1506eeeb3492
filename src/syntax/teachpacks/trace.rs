//! The forms of `racket/trace`.

use crate::builtins::teachpacks::trace::{TRACED, UNTRACED};
use crate::reader::Syntax;
use crate::syntax::bodies::{name_in_header, sequence};
use crate::syntax::names::Meaning;
use crate::syntax::parser::Parser;
use crate::syntax::{Form, Grammar, Parsed, Use};
use crate::term::{Builtin, Kind, Library, Shape, Site, Target, Term, Value};

pub static FORMS: &[Form] = &[
    Form::expression("trace", Library::TRACE, |parser, used| reassign(parser, used, &TRACED)).help(
        "(trace name ...)",
        "Makes each of the functions print its calls and their results, indented by their depth.",
        "(define (fact n) (if (zero? n) 1 (* n (fact (- n 1))))) (trace fact) (fact 2)",
    ),
    Form::expression("untrace", Library::TRACE, |parser, used| reassign(parser, used, &UNTRACED)).help(
        "(untrace name ...)",
        "Makes each of the functions quiet again.",
        "(define (double n) (* 2 n)) (trace double) (untrace double) (double 2)",
    ),
    Form::new("trace-define", Library::TRACE, Grammar::Rewritten(trace_define)).help(
        "(trace-define (name parameter ...) body ...)",
        "Defines a function, and traces it.",
        "(trace-define (double n) (* 2 n)) (double 2)",
    ),
    Form::new("trace-let", Library::TRACE, Grammar::Rewritten(trace_let)).help(
        "(trace-let name ([variable expression] ...) body ...)",
        "A named let whose turns are traced.",
        "(trace-let down ([n 2]) (if (zero? n) 0 (down (- n 1))))",
    ),
];

/// `(trace f)` → `(set! f (traced 'f f))`.
fn reassign(parser: &mut Parser, used: Use, change: &'static Builtin) -> Parsed {
    let (site, mut assignments) = (Site(used.span()), Vec::new());
    for name in used.parts {
        let identifier = name.identifier().ok_or_else(|| used.error_at(name, "not an identifier"))?;
        let function = parser.expression(name)?;
        let target = match parser.resolve(identifier) {
            Some(Meaning::Variable(target)) if parser.is_own(&target) => target,
            _ => return Err(used.error_at(name, format_args!("cannot {} an imported identifier", used.name))),
        };
        if let Target::Local(local) = &target {
            local.note_assignment();
        }
        let changed = site.call(change, [Value::from(identifier.name).into(), function]);
        let shape =
            Shape::form("set!", [Shape::from(&parser.term_for(&target, name.span())), Shape::from(&changed)]);
        assignments.push(Term::new(Kind::Assign(target, Value::Void), [changed], shape, site.0));
    }
    Ok(parser.node(used.syntax, Kind::Expand(sequence(site.0, assignments)), []))
}

fn form(used: Use, keyword: &str, parts: &[Syntax]) -> Syntax {
    Syntax::list([&[Syntax::word(keyword, used.span())], parts].concat(), used.span())
}

/// `(trace name)`, where the name is a piece of text of its own, since each piece has one shape.
fn trace(used: Use, name: &Syntax) -> Syntax {
    form(used, "trace", &[copy(name)])
}

fn copy(name: &Syntax) -> Syntax {
    Syntax::new(name.datum().clone(), name.span())
}

fn trace_define(_: &mut Parser, used: Use) -> Parsed<Syntax> {
    let name = used.parts.first().and_then(name_in_header).ok_or_else(|| used.bad_syntax())?;
    Ok(form(used, "begin", &[form(used, "define", used.parts), trace(used, name)]))
}

fn trace_let(_: &mut Parser, used: Use) -> Parsed<Syntax> {
    let [name, bindings, body @ ..] = used.parts else { return Err(used.bad_syntax()) };
    let pair = |binding: &Syntax| {
        if let [variable, value] = binding.items()? { Some((variable.clone(), value.clone())) } else { None }
    };
    let pairs = bindings.items().and_then(|all| all.iter().map(pair).collect::<Option<(Vec<_>, Vec<_>)>>());
    let (variables, values) =
        pairs.filter(|_| name.identifier().is_some()).ok_or_else(|| used.bad_syntax())?;
    let list = |items| Syntax::list(items, used.span());
    let definition =
        form(used, "define", &[&[list([vec![name.clone()], variables].concat())], body].concat());
    let function = form(used, "let", &[list(Vec::new()), definition, trace(used, name), copy(name)]);
    Ok(list([vec![function], values].concat()))
}
