//! Making whole strings, and taking them apart.

use super::{Family, as_character, case, character, concatenate, list_characters, made, repeat};
use crate::builtins::STUDENT_AND_RACKET;
use crate::runtime::Call;
use crate::term::{Arity, Builtin, Fault, Library, Shape, Term, Value};

/// Each character is first a whole call, and all those are in memory at once.
const LONGEST_BUILT: usize = 1_000_000;

const APPEND: Builtin =
    Builtin::compute("(string-append string ...) -> string", |call| concatenate(call, call.arguments))
        .help("The strings one after another, as one string.", r#"(string-append "sub" "step")"#);

pub const BUILD: Builtin = Builtin::unfold("(build-string length function) -> string", build).help(
    "A string whose characters are what the function gives for 0, 1, 2 and so on.",
    "(define (letter i) (integer->char (+ 97 i))) (build-string 3 letter)",
);

/// Takes the function that `build-string` was given, then all that it gave.
const FINISH_BUILDING: Builtin = Builtin::compute("(build-string _ _ ...)", |call| {
    call.on_behalf_of("string-set!", |call| from_characters(call, &call.arguments[1..]))
});

pub const FAMILY: Family = &[
    Builtin::compute("(string? value) -> boolean", |call| {
        Ok(matches!(call.arguments[0], Value::String(_)).into())
    })
    .offered_in(Library::EVERYWHERE)
    .help("Whether the value is a string.", r#"(string? "seven")"#),
    APPEND.offered_in(Library::ALL_BUT_CS61A.difference(Library::BSL)),
    APPEND.variant(Library::BSL, Arity::at_least(2)),
    Builtin::compute("(string char ...) -> string", |call| from_characters(call, call.arguments))
        .offered_in(Library::ALL_BUT_CS61A)
        .help("A string of these characters.", r"(string #\o #\k)"),
    Builtin::compute("(make-string length char) -> string", make)
        .taking(Arity::between(1, 2))
        .offered_in(Library::ALL_BUT_CS61A)
        .help("A string of one character, repeated.", r"(make-string 5 #\-)"),
    BUILD.offered_in(Library::RACKET),
    Builtin::compute("(string-copy string) -> string", |call| convert(call, str::to_owned))
        .offered_in(Library::ALL_BUT_CS61A)
        .help("A new string with the same characters.", r#"(string-copy "twin")"#),
    Builtin::compute("(string-upcase string) -> string", |call| convert(call, str::to_uppercase))
        .offered_in(STUDENT_AND_RACKET)
        .help("The string in capitals.", r#"(string-upcase "Loud")"#),
    Builtin::compute("(string-downcase string) -> string", |call| convert(call, str::to_lowercase))
        .offered_in(STUDENT_AND_RACKET)
        .help("The string in small letters.", r#"(string-downcase "QUIET")"#),
    Builtin::compute("(string-titlecase string) -> string", |call| convert(call, case::title))
        .offered_in(Library::RACKET)
        .help(
            "The string with a capital at the start of each word only.",
            r#"(string-titlecase "one small STEP")"#,
        ),
    Builtin::compute("(string-foldcase string) -> string", |call| convert(call, case::fold_string))
        .offered_in(Library::RACKET)
        .help("The string that stands for this one when case is ignored.", r#"(string-foldcase "Straße")"#),
    Builtin::compute("(string->list string) -> list", |call| list_characters(call, Value::from))
        .offered_in(Library::ALL_BUT_CS61A)
        .help("The string's characters, as a list.", r#"(string->list "cat")"#),
    Builtin::compute("(list->string list) -> string", |call| {
        call.list(0).and_then(|items| from_characters(call, &items))
    })
    .offered_in(Library::ALL_BUT_CS61A)
    .help("A string of the characters in the list.", r"(list->string (list #\c #\a #\t))"),
];

fn convert(call: &mut Call, conversion: fn(&str) -> String) -> Result<Value, Fault> {
    made(call, conversion(call.string(0)?))
}

pub fn from_characters(call: &mut Call, characters: &[Value]) -> Result<Value, Fault> {
    made(call, characters.iter().map(|value| as_character(call, value)).collect::<Result<_, _>>()?)
}

fn make(call: &mut Call) -> Result<Value, Fault> {
    let length = call.natural(0)?;
    let filler = if call.arguments.len() > 1 { character(call, 1)? } else { '\0' };
    repeat(call, filler.encode_utf8(&mut [0; 4]), length)
}

fn build(call: &mut Call) -> Result<Term, Fault> {
    let length = call.natural(0)?;
    if !call.arguments[1].accepts(1) {
        return Err(call.expects(1, "(exact-nonnegative-integer? . -> . char?)"));
    }
    unfold_building(call, length, &FINISH_BUILDING)
}

/// `(build-string 2 f)` → `(string (f 0) (f 1))`, where `finish` acts as `string` and words its errors.
pub fn unfold_building(call: &mut Call, length: usize, finish: &'static Builtin) -> Result<Term, Fault> {
    if length > LONGEST_BUILT {
        return Err(Fault::limit(format!("build-string: the limit is {LONGEST_BUILT} characters")));
    }
    call.reserve_items(length)?;
    let function = Term::from(&call.arguments[1]);
    let calls: Vec<Term> =
        (0..length).map(|index| call.site.call(function.clone(), [Value::from(index)])).collect();
    let shape = Shape::form("string", calls.iter().map(Shape::from));
    Ok(call.site.call_shown_as(shape, finish, std::iter::once(function).chain(calls)))
}
