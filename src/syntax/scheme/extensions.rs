//! What SICP and R7RS add to R5RS that a bundled macro cannot: `amb`, `import` and `cond-expand`.

use std::rc::Rc;

use crate::reader::{Datum, Syntax};
use crate::syntax::bodies::{Deferred, nothing};
use crate::syntax::parser::Parser;
use crate::syntax::{Form, Grammar, Parsed, Use};
use crate::term::{Choice, Kind, Library, Term, Written};

const LATER: Library = Library::LATER_SCHEME;

/// What `cond-expand` may ask about and be told yes.
const FEATURES: [&str; 7] =
    ["substep", "r7rs", "exact-closed", "exact-complex", "exact-rational", "ratios", "full-unicode"];
const STANDARD_LIBRARIES: [&str; 15] = [
    "base",
    "case-lambda",
    "char",
    "complex",
    "cxr",
    "eval",
    "file",
    "inexact",
    "lazy",
    "load",
    "process-context",
    "r5rs",
    "read",
    "time",
    "write",
];
const SRFIS: [i64; 9] = [0, 1, 2, 6, 8, 9, 23, 39, 69];

pub static FORMS: &[Form] = &[
    Form::expression("amb", LATER, amb).help(
        "(amb choice ...)",
        "The first choice. (amb) fails: the program goes back to the latest amb that has a choice left, and takes it.",
        "(let ((n (amb 1 2 3))) (if (even? n) n (amb)))",
    ),
    Form::definition("import", LATER, import).help(
        "(import (scheme base) ...)",
        "Names the standard libraries that the program uses. Their names are there already.",
        "(import (scheme base) (scheme write)) (+ 1 2)",
    ),
    Form::new("cond-expand", LATER, Grammar::Rewritten(cond_expand)).help(
        "(cond-expand (feature form ...) ... (else form ...))",
        "The forms of the first clause whose feature this Scheme has.",
        "(cond-expand (guile 'guile) (else 'another))",
    ),
    Form::new("define-logger", Library::RACKET, Grammar::Rewritten(define_logger)).help(
        "(define-logger name)",
        "Defines log-name-debug, log-name-info and log-name-warning. As in Racket, they print nothing unless someone listens.",
        "(define-logger search) (log-search-info \"found it\") 'done",
    ),
];

fn define_logger(_: &mut Parser, used: Use) -> Parsed<Syntax> {
    let [topic] = used.parts else { return Err(used.error("its options are unsupported in substep")) };
    let topic = topic.name().ok_or_else(|| used.bad_syntax())?;
    let (word, list) =
        (|name: &str| Syntax::word(name, used.span()), |items| Syntax::list(items, used.span()));
    let silent = |level| {
        let pattern = list(vec![word(&format!("log-{topic}-{level}")), word("part"), word("...")]);
        list(vec![word("define-syntax-rule"), pattern, list(vec![word("void")])])
    };
    Ok(list([word("begin")].into_iter().chain(["debug", "info", "warning"].map(silent)).collect()))
}

fn amb(parser: &mut Parser, used: Use) -> Parsed {
    let (choices, open) = (parser.expressions(used.parts)?, parser.names.open_choices());
    let shape = parser.written(used.syntax);
    let from = |index: usize, first, others| {
        let written = Written { shape: shape.clone(), dropped: 1..1 + index as u32 };
        Term::new(Kind::Amb(Rc::new(Choice { first, others, open: open.clone() })), [], written, used.span())
    };
    let whole = choices
        .into_iter()
        .enumerate()
        .rfold(None, |others, (index, first)| Some(from(index, Some(first), others)));
    Ok(whole.unwrap_or_else(|| from(0, None, None)))
}

fn is_library(name: &Syntax) -> bool {
    let Some([family, member]) = name.items() else { return false };
    match (family.name(), member.datum()) {
        (Some("scheme"), _) => member.name().is_some_and(|member| STANDARD_LIBRARIES.contains(&member)),
        (Some("srfi"), Datum::Number(number)) => SRFIS.iter().any(|srfi| number.to_f64() == *srfi as f64),
        _ => false,
    }
}

fn import(_: &mut Parser, used: Use) -> Parsed<Deferred> {
    for mut set in used.parts {
        while let Some([head, inner, ..]) = set.items()
            && matches!(head.name(), Some("only" | "except"))
        {
            set = inner;
        }
        if !is_library(set) {
            let error =
                used.error_at(set, "this library, or this way to import it, is unsupported in substep");
            return Err(
                error.with_hint("substep has R7RS's (scheme ...) libraries, whole or with only or except")
            );
        }
    }
    let span = used.span();
    Ok(Box::new(move |_| Ok(nothing(span))))
}

fn holds(parser: &mut Parser, used: Use, requirement: &Syntax) -> Parsed<bool> {
    if let Some(name) = requirement.name() {
        let srfi = name.strip_prefix("srfi-").and_then(|number| number.parse().ok());
        return Ok(name == "else"
            || FEATURES.contains(&name)
            || srfi.is_some_and(|srfi| SRFIS.contains(&srfi)));
    }
    let malformed = || used.error_at(requirement, "bad syntax (not a feature)");
    let (head, parts) = requirement.items().and_then(<[_]>::split_first).ok_or_else(malformed)?;
    let mut answers = || {
        let answer = |part| parser.deeper(part, |parser| holds(parser, used, part));
        parts.iter().map(answer).collect::<Parsed<Vec<bool>>>()
    };
    match (head.name(), parts) {
        (Some("library"), [name]) => Ok(is_library(name)),
        (Some("and"), _) => Ok(!answers()?.contains(&false)),
        (Some("or"), _) => Ok(answers()?.contains(&true)),
        (Some("not"), [_]) => Ok(!answers()?[0]),
        _ => Err(malformed()),
    }
}

fn cond_expand(parser: &mut Parser, used: Use) -> Parsed<Syntax> {
    let mut chosen = vec![Syntax::word("begin", used.span())];
    for clause in used.parts {
        let parts = clause.items().and_then(<[_]>::split_first);
        let (requirement, forms) = parts.ok_or_else(|| used.error_at(clause, "bad syntax (not a clause)"))?;
        if holds(parser, used, requirement)? {
            chosen.extend_from_slice(forms);
            break;
        }
    }
    Ok(Syntax::list(chosen, used.span()))
}
