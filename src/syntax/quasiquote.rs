//! `quote` and `quasiquote`.

use super::macros::identifiers;
use super::parser::Parser;
use super::{Form, Grammar, Parsed, Use};
use crate::reader::{Datum, Syntax};
use crate::runtime::value_among;
use crate::source::Diagnostic;
use crate::term::{Kind, Library, Lists, Template, Term, Value, Wording};

const SCHEMES: Library = Library::RACKET_AND_SCHEME;
const QUASIQUOTERS: Library = Library::ABBREVIATIONS.union(SCHEMES).union(Library::CS61A);

pub(super) const QUOTE: Form = Form::expression("quote", SCHEMES, |parser, used| match used.parts {
    [quoted] => parser.literal(used.syntax, quoted),
    _ => Err(used.bad_syntax()),
})
.help("'datum", "The text itself as data: a name is a symbol, and brackets make a list.", "'apple");

const UNQUOTE: Form = Form::new("unquote", SCHEMES, Grammar::Auxiliary("not in quasiquote")).help(
    ",expression",
    "Under a quasiquote: the expression's value goes here.",
    "`(1 ,(+ 1 1))",
);

const SPLICE: Form = Form::new("unquote-splicing", SCHEMES, Grammar::Auxiliary("not in quasiquote")).help(
    ",@expression",
    "Under a quasiquote: the items of the expression's list go here.",
    "`(1 ,@(list 2 3))",
);

fn outside_quasiquote(_: &mut Parser, used: Use) -> Parsed {
    Err(Diagnostic::new("unquote outside of quasiquote", used.span()))
}

pub static FORMS: &[Form] = &[
    QUOTE,
    Form::expression("quasiquote", QUASIQUOTERS, quasiquote).help(
        "`datum",
        "Like a quote, except that the parts marked with a comma are evaluated.",
        "`(1 ,(+ 1 1) ,@(list 3 4))",
    ),
    UNQUOTE,
    SPLICE,
    Form::new(
        "unquote",
        Library::ABBREVIATIONS,
        Grammar::Auxiliary("misuse of a comma or unquote, not under a quasiquoting backquote"),
    )
    .like(&UNQUOTE),
    Form::new(
        "unquote-splicing",
        Library::ABBREVIATIONS,
        Grammar::Auxiliary("misuse of ,@ or unquote-splicing, not under a quasiquoting backquote"),
    )
    .like(&SPLICE),
    Form::expression("unquote", Library::CS61A, outside_quasiquote).like(&UNQUOTE),
    Form::expression("unquote-splicing", Library::CS61A, outside_quasiquote).like(&SPLICE),
];

fn quasiquote(parser: &mut Parser, used: Use) -> Parsed {
    let [quoted] = used.parts else {
        return Err(if parser.language().is_for_students() {
            used.error("misuse of quasiquote")
        } else {
            used.bad_syntax()
        });
    };
    let mut holes = Vec::new();
    let template = template(parser, quoted, 0, &mut holes)?;
    // DrRacket takes steps to build a quasiquoted list even when nothing in it is unquoted.
    let takes_a_step = parser.language().unquotes_lists
        && parser.language().dialect.lists != Lists::Quasiquoted
        && quoted.items().is_some_and(|items| !items.is_empty());
    if holes.is_empty() && !takes_a_step {
        return parser.literal(used.syntax, quoted);
    }
    Ok(parser.node(used.syntax, Kind::Quasiquote(template), holes))
}

/// What `(word part)` has for its part.
fn under<'s>(word: &str, items: &'s [Syntax]) -> Option<&'s Syntax> {
    match items {
        [head, part] if head.name() == Some(word) => Some(part),
        _ => None,
    }
}

fn has_unquote(syntax: &Syntax) -> bool {
    identifiers(syntax).any(|word| matches!(word.name.as_str(), "unquote" | "unquote-splicing"))
}

/// `depth` counts the quasiquotes between this and the one being parsed.
fn template(parser: &mut Parser, syntax: &Syntax, depth: usize, holes: &mut Vec<Term>) -> Parsed<Template> {
    let misuse = |what| {
        Err(Diagnostic::new(
            format!("quasiquote: misuse of {what} within a quasiquoting backquote"),
            syntax.span(),
        ))
    };
    parser.deeper(syntax, |parser| match syntax.datum() {
        _ if syntax.literal_notation().is_some() && has_unquote(syntax) => Err(Diagnostic::new(
            "quasiquote: a comma inside this kind of literal is unsupported in substep",
            syntax.span(),
        )),
        Datum::List(list) if syntax.literal_notation().is_none() => {
            list_template(parser, syntax, &list.items, list.tail.as_ref(), depth, holes)
        }
        Datum::Vector(items) => {
            Ok(Template::Vector(Box::new(list_template(parser, syntax, items, None, depth, holes)?)))
        }
        _ if parser.language().is_for_students() && parser.is_word(syntax, "unquote") => misuse("unquote"),
        _ if parser.language().is_for_students() && parser.is_word(syntax, "unquote-splicing") => {
            misuse(",@ or unquote-splicing")
        }
        _ => value_among(syntax, &mut parser.names.literals).map(Template::Constant),
    })
}

fn list_template(
    parser: &mut Parser,
    syntax: &Syntax,
    items: &[Syntax],
    tail: Option<&Syntax>,
    depth: usize,
    holes: &mut Vec<Term>,
) -> Parsed<Template> {
    let end = || Box::new(Template::Constant(Value::Empty));
    let nested = [
        ("unquote", depth.checked_sub(1)),
        ("unquote-splicing", depth.checked_sub(1)),
        ("quasiquote", Some(depth + 1)),
    ];
    for (word, inner_depth) in nested.into_iter().filter(|_| tail.is_none()) {
        match (under(word, items), inner_depth) {
            (None, _) => {}
            (Some(part), Some(depth)) => {
                let mut parts = vec![Template::Constant(Value::symbol(word))];
                parts.push(item_template(parser, part, depth, holes)?);
                return Ok(Template::List(parts, end()));
            }
            (Some(part), None) if word == "unquote" => {
                holes.push(parser.expression(part)?);
                return Ok(Template::Hole);
            }
            (Some(_), None) => return Err(misplaced_splice(parser, syntax)),
        }
    }
    // `(a . ,b)` reads as `(a unquote b)`.
    let split = items
        .len()
        .checked_sub(2)
        .filter(|start| tail.is_none() && under("unquote", &items[*start..]).is_some());
    let (own, dotted) = items.split_at(split.unwrap_or(items.len()));
    let parts = own.iter().map(|item| item_template(parser, item, depth, holes)).collect::<Parsed<_>>()?;
    let tail = match tail {
        Some(tail) => Box::new(template(parser, tail, depth, holes)?),
        None if dotted.is_empty() => end(),
        None => Box::new(list_template(parser, syntax, dotted, None, depth, holes)?),
    };
    Ok(Template::List(parts, tail))
}

fn item_template(
    parser: &mut Parser,
    item: &Syntax,
    depth: usize,
    holes: &mut Vec<Term>,
) -> Parsed<Template> {
    match item.items().and_then(|items| under("unquote-splicing", items)).filter(|_| depth == 0) {
        Some(spliced) => {
            holes.push(parser.expression(spliced)?);
            Ok(Template::Splice)
        }
        None => template(parser, item, depth, holes),
    }
}

fn misplaced_splice(parser: &Parser, syntax: &Syntax) -> Diagnostic {
    let message = match parser.language().dialect.wording {
        Wording::Student => {
            "quasiquote: misuse of ,@ or unquote-splicing within a quasiquoting backquote".into()
        }
        Wording::Cs61a(_) => format!("unquote-splicing not in list template: {}", parser.printed(syntax)),
        _ => "unquote-splicing: invalid context within quasiquote".into(),
    };
    Diagnostic::new(message, syntax.span())
}
