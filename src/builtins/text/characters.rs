//! What kind a character is, its case and its code.

use unicode_general_category::get_general_category;

use super::{Family, case, character, with_code};
use crate::reader::is_graphic;
use crate::runtime::Call;
use crate::term::{Builtin, Fault, Library, Value};

pub const FAMILY: Family = &[
    Builtin::compute("(char? value) -> boolean", |call| {
        Ok(matches!(call.arguments[0], Value::Character(_)).into())
    })
    .offered_in(Library::ALL_BUT_CS61A)
    .help("Whether the value is a character.", r"(char? #\a)"),
    Builtin::compute("(char-alphabetic? char) -> boolean", |call| of_character(call, char::is_alphabetic))
        .offered_in(Library::ALL_BUT_CS61A)
        .help("Whether the character is a letter.", r"(char-alphabetic? #\q)"),
    Builtin::compute("(char-numeric? char) -> boolean", |call| of_character(call, char::is_numeric))
        .offered_in(Library::ALL_BUT_CS61A)
        .help("Whether the character is a digit or another numeral.", r"(char-numeric? #\7)"),
    Builtin::compute("(char-whitespace? char) -> boolean", |call| of_character(call, char::is_whitespace))
        .offered_in(Library::ALL_BUT_CS61A)
        .help(
            "Whether the character is a space, a tab, a line break or the like.",
            r"(char-whitespace? #\tab)",
        ),
    Builtin::compute("(char-upper-case? char) -> boolean", |call| of_character(call, char::is_uppercase))
        .offered_in(Library::ALL_BUT_CS61A)
        .help("Whether the character is a capital letter.", r"(char-upper-case? #\Q)"),
    Builtin::compute("(char-lower-case? char) -> boolean", |call| of_character(call, char::is_lowercase))
        .offered_in(Library::ALL_BUT_CS61A)
        .help("Whether the character is a small letter.", r"(char-lower-case? #\q)"),
    Builtin::compute("(char-punctuation? char) -> boolean", |call| {
        of_character(call, |c| is_in_category(c, "P"))
    })
    .offered_in(Library::RACKET)
    .help("Whether the character is a punctuation mark.", r"(char-punctuation? #\!)"),
    Builtin::compute("(char-symbolic? char) -> boolean", |call| {
        of_character(call, |c| is_in_category(c, "S"))
    })
    .offered_in(Library::RACKET)
    .help("Whether the character is a sign, such as + or $.", r"(char-symbolic? #\+)"),
    Builtin::compute("(char-blank? char) -> boolean", |call| {
        of_character(call, |c| c == '\t' || is_in_category(c, "Zs"))
    })
    .offered_in(Library::RACKET)
    .help("Whether the character is a gap within a line.", r"(char-blank? #\space)"),
    Builtin::compute("(char-graphic? char) -> boolean", |call| of_character(call, is_graphic))
        .offered_in(Library::RACKET)
        .help("Whether the character leaves a mark when printed.", r"(char-graphic? #\space)"),
    Builtin::compute("(char-iso-control? char) -> boolean", |call| of_character(call, char::is_control))
        .offered_in(Library::RACKET)
        .help("Whether the character is a control code.", r"(char-iso-control? #\newline)"),
    Builtin::compute("(char-upcase char) -> char", |call| of_character(call, case::upper))
        .offered_in(Library::ALL_BUT_CS61A)
        .help("The character as a capital, if it has one.", r"(char-upcase #\q)"),
    Builtin::compute("(char-downcase char) -> char", |call| of_character(call, case::lower))
        .offered_in(Library::ALL_BUT_CS61A)
        .help("The character as a small letter, if it has one.", r"(char-downcase #\Q)"),
    Builtin::compute("(char-foldcase char) -> char", |call| of_character(call, case::fold))
        .offered_in(Library::RACKET)
        .help("The character that stands for this one when case is ignored.", r"(char-foldcase #\Q)"),
    Builtin::compute("(char->integer char) -> natural", |call| of_character(call, |c| c as usize))
        .offered_in(Library::ALL_BUT_CS61A)
        .help("The character's number in Unicode.", r"(char->integer #\A)"),
    Builtin::compute("(integer->char code) -> char", from_code)
        .offered_in(Library::ALL_BUT_CS61A)
        .help("The character that has this number in Unicode.", "(integer->char 65)"),
];

fn of_character<T: Into<Value>>(call: &Call, function: fn(char) -> T) -> Result<Value, Fault> {
    Ok(function(character(call, 0)?).into())
}

fn is_in_category(c: char, abbreviation: &str) -> bool {
    get_general_category(c).abbreviation().starts_with(abbreviation)
}

fn from_code(call: &mut Call) -> Result<Value, Fault> {
    with_code(&call.arguments[0])
        .map(Value::from)
        .ok_or_else(|| call.expects(0, "(and/c (integer-in 0 #x10FFFF) (not/c (integer-in #xD800 #xDFFF)))"))
}
