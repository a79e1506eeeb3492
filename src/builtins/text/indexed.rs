//! Reading and changing a string at given positions.

use std::rc::Rc;

use super::{Family, character, made};
use crate::runtime::Call;
use crate::term::{Builtin, Fault, Library, Mutability, Text, Unary, Value};

pub const FAMILY: Family = &[
    Builtin::compute("(string-length string) -> natural", |call| Ok(text(call)?.length().into()))
        .unary(Unary::StringLength)
        .offered_in(Library::ALL_BUT_CS61A)
        .help("How many characters the string has.", r#"(string-length "hello")"#),
    Builtin::compute("(string-ref string index) -> char", reference)
        .offered_in(Library::ALL_BUT_CS61A)
        .help("The character at this position. The first is at 0.", r#"(string-ref "hello" 1)"#),
    Builtin::compute("(substring string start [end]) -> string", substring)
        .offered_in(Library::ALL_BUT_CS61A)
        .help(
            "The characters from position start up to, but not including, position end. The first is at 0, \
             and without an end it takes the rest.",
            r#"(substring "stepper" 1 4)"#,
        ),
    Builtin::compute("(string-set! string index char) -> void", set)
        .offered_in(Library::RACKET_AND_SCHEME)
        .help(
            "Changes the character at this position.",
            r#"(let ((s (string-copy "cat"))) (string-set! s 0 #\b) s)"#,
        ),
    Builtin::compute("(string-fill! string char) -> void", fill).offered_in(Library::RACKET_AND_SCHEME).help(
        "Changes every character of the string to this one.",
        r#"(let ((s (string-copy "cat"))) (string-fill! s #\*) s)"#,
    ),
];

/// The first argument as it is now.
fn text<'a>(call: &'a Call) -> Result<&'a Text, Fault> {
    match &call.arguments[0] {
        Value::String(text) => Ok(call.store().text(text)),
        _ => Err(call.expects(0, "string?")),
    }
}

fn mutable<'a>(call: &Call<'a>) -> Result<&'a Rc<Text>, Fault> {
    match &call.arguments[0] {
        Value::String(text) if text.mutability == Mutability::Mutable => Ok(text),
        _ => Err(call.expects(0, "mutable-string?")),
    }
}

/// The second argument, as the position of one of the first's characters.
fn position(call: &Call) -> Result<usize, Fault> {
    let length = text(call)?.length();
    let index = call.arguments[1].as_natural().ok_or_else(|| call.not_an_index())?;
    match length.checked_sub(1) {
        Some(last) if index <= last => Ok(index),
        last => Err(out_of_range(
            call,
            if last.is_some() { "index is out of range" } else { "index is out of range for empty string" },
            &[("index", 1)],
            last,
        )),
    }
}

/// `culprits` are the arguments to list, each with its label.
fn out_of_range(call: &Call, complaint: &str, culprits: &[(&str, usize)], last: Option<usize>) -> Fault {
    let detail =
        |&(label, index): &(&str, usize)| format!("\n  {label}: {}", call.show(&call.arguments[index]));
    let culprits: String = culprits.iter().map(detail).collect();
    let range = last.map(|last| format!("\n  valid range: [0, {last}]")).unwrap_or_default();
    call.complains(format_args!("{complaint}{culprits}{range}{}", detail(&("string", 0))))
}

fn reference(call: &mut Call) -> Result<Value, Fault> {
    let index = position(call)?;
    Ok(text(call)?.slice(index, index + 1).chars().next().unwrap_or_default().into())
}

fn substring(call: &mut Call) -> Result<Value, Fault> {
    const START: (&str, usize) = ("starting index", 1);
    const END: (&str, usize) = ("ending index", 2);
    let (text, start) = (text(call)?, call.natural(1)?);
    let end = if call.arguments.len() > 2 { call.natural(2)? } else { text.length() };
    let refuse = |complaint, culprits| Err(out_of_range(call, complaint, culprits, Some(text.length())));
    if start > text.length() {
        refuse("starting index is out of range", &[START])
    } else if end > text.length() {
        refuse("ending index is out of range", &[END])
    } else if end < start {
        refuse("ending index is smaller than starting index", &[END, START])
    } else {
        made(call, text.slice(start, end).to_owned())
    }
}

fn set(call: &mut Call) -> Result<Value, Fault> {
    let (string, index, c, text) = (mutable(call)?, position(call)?, character(call, 2)?, text(call)?);
    let changed = format!("{}{c}{}", text.slice(0, index), text.slice(index + 1, text.length()));
    replace(call, string, changed)
}

fn fill(call: &mut Call) -> Result<Value, Fault> {
    let (string, filler) = (mutable(call)?, character(call, 1)?);
    replace(call, string, String::from(filler).repeat(text(call)?.length()))
}

fn replace(call: &mut Call, string: &Rc<Text>, contents: String) -> Result<Value, Fault> {
    call.reserve_bytes(contents.len())?;
    call.effects.store.replace_text(string, contents);
    Ok(Value::Void)
}
