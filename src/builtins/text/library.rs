//! `racket/string`: searching, splitting, joining and trimming.

use super::{Family, as_string, concatenate, made, searched};
use crate::runtime::{Call, PatternSyntax};
use crate::term::{Builtin, Fault, Library, Value};

pub const FAMILY: Family = &[
    Builtin::compute("(non-empty-string? value) -> boolean", |call| {
        Ok(as_string(call, &call.arguments[0]).is_some_and(|text| !text.is_empty()).into())
    })
    .offered_in(Library::STRING)
    .help("Whether the value is a string with at least one character.", r#"(non-empty-string? "")"#),
    Builtin::compute("(string-contains? whole part) -> boolean", |call| {
        search(call, |whole, part| whole.contains(part))
    })
    .offered_in(Library::STRING)
    .help(
        "Whether the part can be found somewhere inside the whole. The whole comes first.",
        r#"(string-contains? "substep" "step")"#,
    ),
    Builtin::compute("(string-prefix? whole start) -> boolean", |call| {
        search(call, |whole, part| whole.starts_with(part))
    })
    .offered_in(Library::STRING)
    .help("Whether the first string starts with the second.", r#"(string-prefix? "substep" "sub")"#),
    Builtin::compute("(string-suffix? whole end) -> boolean", |call| {
        search(call, |whole, part| whole.ends_with(part))
    })
    .offered_in(Library::STRING)
    .help("Whether the first string ends with the second.", r#"(string-suffix? "substep" "step")"#),
    Builtin::compute("(string-append* string ... list) -> string", append_spread)
        .offered_in(Library::STRING)
        .help(
            "The strings, and then those in the list, as one string.",
            r#"(string-append* "a" (list "b" "c"))"#,
        ),
    Builtin::compute("(string-join list [separator]) -> string", join)
        .with_keywords(&["before-first", "before-last", "after-last"])
        .offered_in(Library::STRING)
        .help(
            "The strings in the list, with a space or the separator between each two.",
            r#"(string-join (list "red" "green" "blue") ", ")"#,
        ),
    Builtin::compute("(string-split string [separator]) -> list", split)
        .with_keywords(&["trim?", "repeat?"])
        .offered_in(Library::STRING)
        .help(
            "The pieces of the string between its spaces, or between the separators.",
            r#"(string-split "one small step")"#,
        ),
    Builtin::compute("(string-trim string [separator]) -> string", trim)
        .with_keywords(&["left?", "right?", "repeat?"])
        .offered_in(Library::STRING)
        .help("The string without the spaces, or the separator, at its ends.", r#"(string-trim "  tidy  ")"#),
    Builtin::compute("(string-normalize-spaces string [separator space]) -> string", normalize_spaces)
        .with_keywords(&["trim?", "repeat?"])
        .offered_in(Library::STRING)
        .help(
            "The string with one space between its words and none at its ends.",
            r#"(string-normalize-spaces " one   step ")"#,
        ),
    Builtin::compute("(string-replace string old new) -> string", replace)
        .with_keywords(&["all?"])
        .offered_in(Library::STRING)
        .help(
            "The string with the new text wherever the old appears.",
            r#"(string-replace "banana" "an" "op")"#,
        ),
];

/// What strings are split at and trimmed of.
#[derive(Clone, Copy)]
enum Separator<'a> {
    Spaces,
    Once(&'a str),
    Repeated(&'a str),
}

fn not_a_separator(call: &Call) -> Fault {
    if PatternSyntax::of(&call.arguments[1], call.store()).is_none() {
        return call.expects(1, "(or/c string? regexp?)");
    }
    let name = call.name;
    Fault::unsupported(format!(
        "{name}: a regular expression is unsupported in substep here; use regexp-split or regexp-replace*"
    ))
}

fn is_space(c: char) -> bool {
    c.is_ascii_whitespace()
}

impl<'a> Separator<'a> {
    /// The second argument, if there is one.
    fn of(call: &'a Call) -> Result<Separator<'a>, Fault> {
        let Some(value) = call.arguments.get(1) else { return Ok(Separator::Spaces) };
        let text = as_string(call, value).ok_or_else(|| not_a_separator(call))?;
        let repeats = call.keyword("repeat?").is_some_and(|flag| !flag.is_false());
        match text {
            // Racket looks for a separator with a regular expression, and cannot repeat an empty one.
            "" if repeats => Err(Fault::contract(
                "regexp: `*`, `+`, or `{...}` operand could be empty\n  pattern: \"(?:)+\"",
            )),
            _ if repeats => Ok(Separator::Repeated(text)),
            _ => Ok(Separator::Once(text)),
        }
    }

    fn without_start(self, text: &str) -> &str {
        match self {
            Separator::Spaces => text.trim_start_matches(is_space),
            Separator::Once(separator) => text.strip_prefix(separator).unwrap_or(text),
            Separator::Repeated(separator) => text.trim_start_matches(separator),
        }
    }

    fn without_end(self, text: &str) -> &str {
        match self {
            Separator::Spaces => text.trim_end_matches(is_space),
            Separator::Once(separator) => text.strip_suffix(separator).unwrap_or(text),
            Separator::Repeated(separator) => text.trim_end_matches(separator),
        }
    }

    /// Each end is found in the whole text, so the two may overlap.
    fn without_ends(self, text: &str) -> &str {
        let start = text.len() - self.without_start(text).len();
        &text[start..self.without_end(text).len().max(start)]
    }

    fn split(self, text: &'a str) -> Box<dyn Iterator<Item = &'a str> + 'a> {
        match self {
            Separator::Once(separator) => Box::new(text.split(separator)),
            Separator::Repeated(separator) => Box::new(without_inner_gaps(text.split(separator))),
            Separator::Spaces => Box::new(without_inner_gaps(text.split(is_space))),
        }
    }
}

/// Where a run of separators counts as one, only the first and last pieces can be empty.
fn without_inner_gaps<'a>(mut pieces: impl Iterator<Item = &'a str>) -> impl Iterator<Item = &'a str> {
    pieces.next().into_iter().chain(std::iter::from_fn(move || {
        let mut piece = pieces.next()?;
        while piece.is_empty()
            && let Some(next) = pieces.next()
        {
            piece = next;
        }
        Some(piece)
    }))
}

/// Whether a keyword that is on unless switched off is on.
fn is_on(call: &Call, keyword: &str) -> bool {
    call.keyword(keyword).is_none_or(|flag| !flag.is_false())
}

fn search(call: &mut Call, finds: fn(&str, &str) -> bool) -> Result<Value, Fault> {
    searched(call, finds(call.string(0)?, call.string(1)?))
}

fn append_spread(call: &mut Call) -> Result<Value, Fault> {
    let last = call.arguments.len() - 1;
    let spread = call.on_behalf_of("apply", |call| call.list(last))?;
    call.on_behalf_of("string-append", |call| concatenate(call, &[&call.arguments[..last], &spread].concat()))
}

fn join(call: &mut Call) -> Result<Value, Fault> {
    let items = call.list(0).ok().filter(|items| items.iter().all(|item| matches!(item, Value::String(_))));
    let items = items.ok_or_else(|| call.expects(0, "(listof string?)"))?;
    join_with(call, items, call.arguments.get(1))
}

fn join_with(call: &mut Call, items: Vec<Value>, separator: Option<&Value>) -> Result<Value, Fault> {
    let (first, last) = (call.keyword("before-first"), call.keyword("after-last"));
    if let Some(other) =
        [first, separator, last].into_iter().flatten().find(|value| as_string(call, value).is_none())
    {
        return Err(call.rejects(other, "string?", None));
    }
    let separator = separator.cloned().unwrap_or_else(|| " ".into());
    let (before_last, count) = (call.keyword("before-last").unwrap_or(&separator), items.len());
    let mut parts = Vec::from_iter(first.cloned());
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            parts.push(if index + 1 == count { before_last } else { &separator }.clone());
        }
        parts.push(item);
    }
    parts.extend(last.cloned());
    call.on_behalf_of("string-append", |call| concatenate(call, &parts))
}

fn pieces(call: &mut Call) -> Result<Vec<Value>, Fault> {
    fn each<'a>(call: &'a Call) -> Result<impl Iterator<Item = &'a str>, Fault> {
        let (separator, whole) = (Separator::of(call)?, call.string(0)?);
        Ok(separator.split(if is_on(call, "trim?") { separator.without_ends(whole) } else { whole }))
    }
    let count = each(call)?.count();
    call.reserve_items(count)?;
    // One empty piece counts as none.
    Ok(each(call)?.filter(|piece| count > 1 || !piece.is_empty()).map(Value::from).collect())
}

fn split(call: &mut Call) -> Result<Value, Fault> {
    pieces(call).map(Value::list)
}

fn normalize_spaces(call: &mut Call) -> Result<Value, Fault> {
    let words = pieces(call)?;
    call.on_behalf_of("string-join", |call| join_with(call, words, call.arguments.get(2)))
}

fn trim(call: &mut Call) -> Result<Value, Fault> {
    let (separator, text) = (Separator::of(call)?, call.string(0)?);
    let trimmed = match (is_on(call, "left?"), is_on(call, "right?")) {
        (true, true) => separator.without_ends(text),
        (true, false) => separator.without_start(text),
        (false, true) => separator.without_end(text),
        (false, false) => text,
    };
    made(call, trimmed.to_owned())
}

fn replace(call: &mut Call) -> Result<Value, Fault> {
    let most = if is_on(call, "all?") { usize::MAX } else { 1 };
    let (text, new) = (call.string(0)?, call.string(2)?);
    let old = call.string(1).map_err(|_| not_a_separator(call))?;
    let count = text.matches(old).take(most).count();
    call.reserve_bytes((text.len() - count * old.len()).saturating_add(count.saturating_mul(new.len())))?;
    Ok(call.string(0)?.replacen(call.string(1)?, call.string(2)?, most).into())
}
