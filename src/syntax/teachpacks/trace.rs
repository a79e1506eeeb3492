//! The forms of `racket/trace` that define a function and trace it.

use crate::reader::Syntax;
use crate::syntax::bodies::name_in_header;
use crate::syntax::parser::Parser;
use crate::syntax::{Form, Grammar, Parsed, Use};
use crate::term::Library;

pub static FORMS: &[Form] = &[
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
