//! The string functions that only the student languages have, which word their own errors.

use super::strings::{BUILD, from_characters, unfold_building};
use super::{Family, as_string, case, concatenate, list_characters, repeat, searched, with_code};
use crate::runtime::Call;
use crate::term::{Behaviour, Builtin, Fault, Library, Term, Value};

/// Takes the function that `build-string` was given, then all that it gave.
const FINISH_BUILDING: Builtin = Builtin::compute("(build-string _ _ ...)", finish_building);

pub const FAMILY: Family = &[
    Builtin::compute("(string-ith string index) -> string", ith)
        .offered_in(Library::STUDENT)
        .help("The one-letter string at this position. The first is at 0.", r#"(string-ith "hello" 1)"#),
    Builtin::compute("(replicate count string) -> string", replicate)
        .offered_in(Library::STUDENT)
        .help("The string this many times over.", r#"(replicate 3 "ha")"#),
    Builtin::compute("(int->string code) -> string", from_code)
        .offered_in(Library::STUDENT)
        .help("The one-letter string that has this number in Unicode.", "(int->string 65)"),
    Builtin::compute("(string->int letter) -> natural", to_code)
        .offered_in(Library::STUDENT)
        .help("The number in Unicode of a one-letter string.", r#"(string->int "A")"#),
    Builtin::compute("(explode string) -> list", explode)
        .offered_in(Library::STUDENT)
        .help("The string as a list of one-letter strings.", r#"(explode "cat")"#),
    Builtin::compute("(implode letters) -> string", implode)
        .offered_in(Library::STUDENT)
        .help("A list of one-letter strings, as one string.", r#"(implode (list "c" "a" "t"))"#),
    Builtin::compute("(string-numeric? string) -> boolean", |call| consists_of(call, char::is_numeric))
        .offered_in(Library::STUDENT)
        .help("Whether every character is a digit or another numeral.", r#"(string-numeric? "2048")"#),
    Builtin::compute("(string-alphabetic? string) -> boolean", |call| consists_of(call, char::is_alphabetic))
        .offered_in(Library::STUDENT)
        .help("Whether every character is a letter.", r#"(string-alphabetic? "two words")"#),
    Builtin::compute("(string-whitespace? string) -> boolean", |call| consists_of(call, char::is_whitespace))
        .offered_in(Library::STUDENT)
        .help(
            "Whether every character is a space, a tab, a line break or the like.",
            r#"(string-whitespace? "  ")"#,
        ),
    Builtin::compute("(string-upper-case? string) -> boolean", |call| consists_of(call, char::is_uppercase))
        .offered_in(Library::STUDENT)
        .help("Whether every character is a capital letter.", r#"(string-upper-case? "LOUD")"#),
    Builtin::compute("(string-lower-case? string) -> boolean", |call| consists_of(call, char::is_lowercase))
        .offered_in(Library::STUDENT)
        .help("Whether every character is a small letter.", r#"(string-lower-case? "quiet")"#),
    Builtin::compute("(string-contains? part whole) -> boolean", |call| {
        contains(call, |part, whole| whole.contains(part))
    })
    .offered_in(Library::STUDENT)
    .help(
        "Whether the part can be found somewhere inside the whole. The part comes first.",
        r#"(string-contains? "step" "substep")"#,
    ),
    Builtin::compute("(string-contains-ci? part whole) -> boolean", contains_folded)
        .offered_in(Library::STUDENT)
        .help(
            "Like string-contains?, but capital and small letters count as the same.",
            r#"(string-contains-ci? "STEP" "substep")"#,
        ),
    Builtin { behaviour: Behaviour::Unfold(build), ..BUILD }.offered_in(Library::FROM_ISL),
];

/// `wanted` has its article, and says which argument where DrRacket does.
fn unexpected(call: &Call, index: usize, wanted: &str) -> Fault {
    call.complains(format_args!("expected {wanted}, but received {}", call.show(&call.arguments[index])))
}

fn string<'a>(call: &'a Call, index: usize) -> Result<&'a str, Fault> {
    call.string(index).map_err(|_| unexpected(call, index, "a string"))
}

fn ith(call: &mut Call) -> Result<Value, Fault> {
    let Value::String(text) = &call.arguments[0] else {
        return Err(unexpected(call, 0, "a string for the first argument"));
    };
    let refuse = |wanted: &str| unexpected(call, 1, &format!("{wanted} for the second argument"));
    let index = call.arguments[1].as_whole_number().ok_or_else(|| refuse("a natural number"))?;
    let (text, index) = (call.store().text(text), index.to_f64() as usize);
    let length = text.length();
    if index >= length {
        return Err(refuse(&format!(
            "an exact integer in [0, {length}) (i.e., less than the length of the given string)"
        )));
    }
    // DrRacket lets an inexact index through, for Racket's function to refuse.
    if call.arguments[1].as_natural().is_none() {
        return Err(call.on_behalf_of("string-ref", |call| call.not_an_index()));
    }
    Ok(text.slice(index, index + 1).into())
}

fn replicate(call: &mut Call) -> Result<Value, Fault> {
    let count = call.arguments[0].as_natural().ok_or_else(|| unexpected(call, 0, "a natural number"))?;
    let text = string(call, 1)?.to_owned();
    repeat(call, &text, count)
}

fn from_code(call: &mut Call) -> Result<Value, Fault> {
    let letter = with_code(&call.arguments[0]).map(|c| String::from(c).into());
    letter.ok_or_else(|| unexpected(call, 0, "an exact integer in [0,55295] or [57344 1114111]"))
}

fn only_letter(text: &str) -> Option<char> {
    text.parse().ok()
}

fn to_code(call: &mut Call) -> Result<Value, Fault> {
    let text = call.string(0).map_err(|_| {
        let given = call.show(&call.arguments[0]);
        call.complains(format_args!("expected a 1-letter string, but received a string: {given}"))
    })?;
    only_letter(text).map(|c| (c as usize).into()).ok_or_else(|| unexpected(call, 0, "a 1-letter string"))
}

fn explode(call: &mut Call) -> Result<Value, Fault> {
    string(call, 0)?;
    list_characters(call, |c| String::from(c).into())
}

fn implode(call: &mut Call) -> Result<Value, Fault> {
    const WANTED: &str = "a list of 1-letter strings";
    let refuse = |call: &Call, detail: &str| {
        call.complains(format_args!(
            "expected {WANTED}, but received: {}{detail}",
            call.show(&call.arguments[0])
        ))
    };
    let letters = call.list(0).map_err(|_| refuse(call, ""))?;
    if let Some(other) = letters.iter().find(|letter| as_string(call, letter).is_none()) {
        return Err(refuse(
            call,
            &format!("\n which contains the non-1-letter string: {}", call.show(other)),
        ));
    }
    if letters.iter().any(|letter| as_string(call, letter).and_then(only_letter).is_none()) {
        return Err(unexpected(call, 0, WANTED));
    }
    concatenate(call, &letters)
}

fn consists_of(call: &mut Call, kind: fn(char) -> bool) -> Result<Value, Fault> {
    searched(call, string(call, 0)?.chars().all(kind))
}

fn contains(call: &mut Call, is_within: fn(&str, &str) -> bool) -> Result<Value, Fault> {
    searched(call, is_within(string(call, 0)?, string(call, 1)?))
}

fn contains_folded(call: &mut Call) -> Result<Value, Fault> {
    call.on_behalf_of("string-contains?", |call| {
        contains(call, |part, whole| case::fold_string(whole).contains(&case::fold_string(part)))
    })
}

fn build(call: &mut Call) -> Result<Term, Fault> {
    let refuse =
        |index, rule| call.complains(format_args!("{rule}, given {}", call.show(&call.arguments[index])));
    if !call.arguments[1].accepts(1) {
        return Err(refuse(1, "second argument must be a function that accepts one argument"));
    }
    call.arguments[0]
        .as_whole_number()
        .ok_or_else(|| refuse(0, "first argument must be a natural number"))?;
    unfold_building(call, call.natural(0)?, &FINISH_BUILDING)
}

fn finish_building(call: &mut Call) -> Result<Value, Fault> {
    let (function, results) = (&call.arguments[0], &call.arguments[1..]);
    match results.iter().position(|result| !matches!(result, Value::Character(_))) {
        None => from_characters(call, results),
        Some(index) => Err(call.complains(format_args!(
            "the second argument must be a function that produces a character, given {}, which produced {} \
             when given {index}",
            call.show(function),
            call.show(&results[index])
        ))),
    }
}
