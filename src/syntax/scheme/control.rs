//! Sequencing, delaying, escaping and handling.

use super::SCHEMES;
use crate::syntax::parser::Parser;
use crate::syntax::student::advanced::{BEGIN, DELAY};
use crate::syntax::student::bindings::TIME;
use crate::syntax::{Form, Grammar, Parsed, Use};
use crate::term::{Kind, Let, Library, ScopeKind, Term};

pub const CONS_STREAM: Form = Form::expression("cons-stream", Library::SCHEME, |parser, used| {
    let [first, rest] = used.parts else { return Err(used.bad_syntax()) };
    let (first, rest) = (parser.expression(first)?, parser.expression(rest)?);
    Ok(parser.node(used.syntax, Kind::ConsStream(rest), [first]))
})
.help(
    "(cons-stream first rest)",
    "A pair of the first item and a promise of the rest, which is not evaluated until it is asked for.",
    "(car (cons-stream 1 (/ 1 0)))",
);

const LET_CC: Form = Form::expression("let/cc", SCHEMES, let_continuation).help(
    "(let/cc name body ...)",
    "The body, with the name standing for the present context, as a procedure that goes back to it.",
    "(+ 1 (let/cc k (* 100 (k 2))))",
);

pub static FORMS: &[Form] = &[
    Form::new(
        "begin",
        SCHEMES,
        Grammar::Splice(
            |parser, used| if used.parts.is_empty() { Err(used.bad_syntax()) } else { parser.begin(used) },
        ),
    )
    .like(&BEGIN),
    Form::expression("delay", SCHEMES, |parser, used| {
        let delayed = parser.body(used, used.parts)?;
        Ok(parser.node(used.syntax, Kind::Delay(delayed), []))
    })
    .like(&DELAY),
    Form::expression("time", SCHEMES, |parser, used| {
        let timed = parser.body(used, used.parts)?;
        Ok(parser.node(used.syntax, Kind::Time(timed), []))
    })
    .like(&TIME),
    CONS_STREAM,
    Form::expression("stream-cons", Library::RACKET, |parser, used| {
        let [first, rest] = used.parts else { return Err(used.bad_syntax()) };
        let kind = Kind::StreamCons(parser.expression(first)?, parser.expression(rest)?);
        Ok(parser.node(used.syntax, kind, []))
    })
    .help(
        "(stream-cons first rest)",
        "A stream, neither part of which is evaluated until it is asked for.",
        "(stream-first (stream-cons 1 (/ 1 0)))",
    ),
    Form::expression("stream", Library::RACKET, stream).help(
        "(stream expression ...)",
        "A stream of the expressions' values, each evaluated when it is asked for.",
        "(stream-first (stream 1 (/ 1 0)))",
    ),
    LET_CC,
    Form::expression("let/ec", SCHEMES, let_continuation).like(&LET_CC),
    Form::expression("with-handlers", Library::RACKET, with_handlers).help(
        "(with-handlers ([predicate handler] ...) body ...)",
        "The body's value. If it raises something, the first handler whose predicate accepts that is called \
         instead.",
        "(with-handlers ([exn:fail? exn-message]) (/ 1 0))",
    ),
];

fn stream(parser: &mut Parser, used: Use) -> Parsed {
    use crate::term::{Shape, Term, Value, Written};
    let items = parser.expressions(used.parts)?;
    let shape = parser.written(used.syntax);
    let end = Term::new(Kind::Constant(Value::Empty), [], Shape::form(used.name, []), used.span());
    Ok(items.into_iter().enumerate().rfold(end, |rest, (index, first)| {
        Term::new(
            Kind::StreamCons(first, rest),
            [],
            Written { shape: shape.clone(), dropped: 1..1 + index as u32 },
            used.span(),
        )
    }))
}

fn let_continuation(parser: &mut Parser, used: Use) -> Parsed {
    let Some((name, body)) = used.parts.split_first() else { return Err(used.bad_syntax()) };
    parser.scoped(ScopeKind::Block, |parser, scope| {
        parser.bind(scope, name).ok_or_else(|| used.bad_syntax())?;
        let form = Let { scope: scope.clone(), counts: None, body: parser.body(used, body)? };
        Ok(parser.node(used.syntax, Kind::LetCc(form.into()), []))
    })
}

fn with_handlers(parser: &mut Parser, used: Use) -> Parsed {
    let Some((list, forms)) = used.parts.split_first() else { return Err(used.bad_syntax()) };
    let mut operands = Vec::new();
    for clause in list.items().ok_or_else(|| used.bad_syntax())? {
        operands.extend(parser.expressions(
            clause.items().filter(|parts| parts.len() == 2).ok_or_else(|| used.bad_syntax())?,
        )?);
    }
    let body = parser.body(used, forms)?;
    // Work goes on inside the body, so however many forms it has, it is shown as one.
    let written = parser.written(used.syntax);
    let shape = written.with_items(written.items()[..2].iter().cloned().chain([(&body).into()]));
    operands.push(body);
    Ok(Term::new(Kind::Handle, operands, shape, used.span()))
}
