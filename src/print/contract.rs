//! Puts a contract into the words that DrRacket uses for students.

use crate::reader::{Datum, ReadStyle, Reader, Syntax};
use crate::source::FileId;

/// `a number` for `number?`, `a string or a symbol` for `(or/c string? symbol?)`.
pub(super) fn in_words(contract: &str) -> String {
    match Reader::new(contract, 0, FileId::default(), ReadStyle::Racket).next() {
        Some(Ok(syntax)) => describe(&syntax, contract),
        _ => contract.into(),
    }
}

/// What has no words of its own is described by the `whole` contract's text.
fn describe(part: &Syntax, whole: &str) -> String {
    if let Some(noun) = part.name().and_then(|name| name.strip_suffix('?')) {
        return format!("{} {noun}", if noun.starts_with(['a', 'e', 'i', 'o', 'u']) { "an" } else { "a" });
    }
    let Some([head, parts @ ..]) = part.items() else {
        return if matches!(part.datum(), Datum::Boolean(false)) { "false" } else { whole }.into();
    };
    let described = || parts.iter().map(|part| describe(part, whole)).collect::<Vec<_>>();
    let is_zero = matches!(parts.first().map(Syntax::datum), Some(Datum::Number(bound)) if bound.is_zero());
    match head.name().unwrap_or_default() {
        "or/c" => enumerate(described(), "or"),
        "and/c" => format!("a value that is {}", enumerate(described(), "and")),
        "not/c" => format!("a value that is not {}", described().concat()),
        ">/c" if is_zero => "a positive number".into(),
        "</c" if is_zero => "a negative number".into(),
        ">=/c" if is_zero => "a non-negative number".into(),
        _ => whole.into(),
    }
}

fn enumerate(mut items: Vec<String>, conjunction: &str) -> String {
    let last = items.pop().unwrap_or_default();
    match items.len() {
        0 => last,
        1 => format!("{} {conjunction} {last}", items[0]),
        _ => format!("{}, {conjunction} {last}", items.join(", ")),
    }
}
