//! Putting values into strings.

use super::Family;
use super::errors::shown;
use super::output::emit;
use crate::builtins::STUDENT_AND_RACKET;
use crate::print::Manner;
use crate::runtime::Call;
use crate::term::{Arity, Builtin, Fault, Library, Value, Wording};

/// Where `~e` and `~.a` cut a value short.
const BRIEF_LENGTH: usize = 256;
const PADDING: &[&str] =
    &["separator", "width", "min-width", "max-width", "limit-marker", "align", "pad-string"];

pub static FAMILY: Family = &[
    Builtin::compute("(format pattern value ...) -> string", |call| Ok(formatted(call, 0)?.into()))
        .offered_in(STUDENT_AND_RACKET)
        .help(
            "Fills the pattern with the values: ~a shows one bare, ~s with its quotes and ~v as a \
             result. ~n is a new line.",
            "(format \"~a has ~a legs\" \"a spider\" 8)",
        ),
    Builtin::compute("(format [destination] pattern value ...) -> string", scheme_format)
        .taking(Arity::at_least(1))
        .offered_in(Library::SCHEME)
        .help(
            "Fills the pattern's ~a and ~s with the values. The destination #t prints the text, and #f \
             gives it.",
            "(format #f \"~a has ~a legs\" \"a spider\" 8)",
        ),
    Builtin::compute(
        "(~a value ... [#:separator #:width #:min-width #:max-width #:align #:pad-string]) -> string",
        |call| joined(call, Manner::Display, "", ""),
    )
    .with_keywords(PADDING)
    .offered_in(Library::RACKET)
    .help(
        "Joins the values as display shows them, padded or cut to a width if one is given.",
        "(~a 42 #:min-width 5 #:align 'right)",
    ),
    Builtin::compute("(~s value ...) -> string", |call| joined(call, Manner::Write, " ", "..."))
        .with_keywords(PADDING)
        .offered_in(Library::RACKET)
        .help("Like ~a, but as write shows the values, with spaces between.", "(~s \"a\" 'b)"),
    Builtin::compute("(~v value ...) -> string", |call| joined(call, Manner::Print, " ", "..."))
        .with_keywords(PADDING)
        .offered_in(Library::RACKET)
        .help("Like ~a, but as print shows the values, with spaces between.", "(~v \"a\" 'b)"),
];

enum Piece {
    Literal(char),
    Hole(Hole),
}

#[derive(Clone, Copy)]
enum Hole {
    Whole(Manner),
    Brief(Manner),
    Character,
    Digits(u32),
}

/// An error explains what is wrong with the pattern.
fn pieces(pattern: &str) -> Result<Vec<Piece>, String> {
    let manner = |tag: char| match tag.to_ascii_lowercase() {
        'a' => Some(Manner::Display),
        's' => Some(Manner::Write),
        'v' => Some(Manner::Print),
        _ => None,
    };
    let (mut letters, mut pieces) = (pattern.chars().peekable(), Vec::new());
    while let Some(letter) = letters.next() {
        if letter != '~' {
            pieces.push(Piece::Literal(letter));
            continue;
        }
        let tag = letters.next().ok_or("cannot end in `~`")?;
        pieces.push(match tag.to_ascii_lowercase() {
            '~' => Piece::Literal('~'),
            'n' | '%' => Piece::Literal('\n'),
            'e' => Piece::Hole(Hole::Brief(Manner::Print)),
            'c' => Piece::Hole(Hole::Character),
            'b' => Piece::Hole(Hole::Digits(2)),
            'o' => Piece::Hole(Hole::Digits(8)),
            'x' => Piece::Hole(Hole::Digits(16)),
            '.' => {
                let manner = letters.next().and_then(manner);
                Piece::Hole(Hole::Brief(manner.ok_or("tag `~.` not followed by `a`, `s`, or `v`")?))
            }
            // Skips white space, up to a second line break.
            _ if tag.is_whitespace() => {
                let mut has_broken = tag == '\n';
                while let Some(space) =
                    letters.next_if(|next| next.is_whitespace() && !(has_broken && *next == '\n'))
                {
                    has_broken |= space == '\n';
                }
                continue;
            }
            _ => Piece::Hole(Hole::Whole(manner(tag).ok_or_else(|| format!("tag `~{tag}` not allowed"))?)),
        });
    }
    Ok(pieces)
}

/// The pattern at `index`, filled with the arguments after it.
pub(super) fn formatted(call: &mut Call, index: usize) -> Result<String, Fault> {
    let values = &call.arguments[index + 1..];
    let complain = |call: &Call, complaint: String| {
        let listed = if values.is_empty() { "" } else { "; arguments were: " };
        call.complains(format_args!("{complaint}{listed}{}", shown(call, values).join(" ")))
    };
    let pieces = pieces(call.string(index)?)
        .map_err(|why| complain(call, format!("ill-formed pattern string\n  explanation: {why}")))?;
    let holes = pieces.iter().filter(|piece| matches!(piece, Piece::Hole(_))).count();
    if holes != values.len() {
        return Err(complain(
            call,
            format!("format string requires {holes} arguments, given {}", values.len()),
        ));
    }
    let (mut text, mut used) = (String::new(), 0);
    for piece in pieces {
        match piece {
            Piece::Literal(letter) => text.push(letter),
            Piece::Hole(hole) => {
                let value = &values[used];
                text += &filled(call, hole, value)?.map_err(|wanted| {
                    let bad = call.show(value);
                    complain(
                        call,
                        format!(
                            "format string requires a {wanted}, given something else\n  bad argument: {bad}"
                        ),
                    )
                })?;
                used += 1;
                call.reserve_bytes(text.len())?;
            }
        }
    }
    Ok(text)
}

/// An inner error names the kind of value that the hole takes.
fn filled(call: &Call, hole: Hole, value: &Value) -> Result<Result<String, &'static str>, Fault> {
    Ok(match (hole, value) {
        (Hole::Whole(manner), _) => Ok(call.printer().text(value, manner)?),
        // The student languages show all of a value in an error.
        (Hole::Brief(Manner::Print), _) if call.dialect.wording == Wording::Student => Ok(call.show(value)),
        (Hole::Brief(manner), _) => Ok(cut(call.printer().text(value, manner)?, BRIEF_LENGTH, "...")),
        (Hole::Character, Value::Character(letter)) => Ok(letter.to_string()),
        (Hole::Character, _) => Err("character"),
        (Hole::Digits(radix), _) => {
            let exact = value.as_number().filter(|number| number.is_exact());
            exact.and_then(|number| number.to_text_in_radix(radix)).ok_or("exact integer")
        }
    })
}

/// At most `most` characters, which end in `marker` if any were left out.
fn cut(text: String, most: usize, marker: &str) -> String {
    if text.chars().nth(most).is_none() {
        return text;
    }
    text.chars().take(most.saturating_sub(marker.chars().count())).chain(marker.chars()).take(most).collect()
}

fn scheme_format(call: &mut Call) -> Result<Value, Fault> {
    match call.arguments {
        [Value::Boolean(false), _, ..] => Ok(formatted(call, 1)?.into()),
        [Value::Boolean(true), _, ..] => formatted(call, 1).and_then(|text| emit(call, None, &text)),
        _ => Ok(formatted(call, 0)?.into()),
    }
}

fn text_option(call: &Call, keyword: &str, default: &str) -> Result<String, Fault> {
    match call.keyword(keyword) {
        None => Ok(default.into()),
        Some(Value::String(text)) => Ok(call.store().text(text).as_str().into()),
        Some(other) => Err(call.rejects(other, "string?", None)),
    }
}

fn width_option(call: &Call, keyword: &str) -> Result<Option<usize>, Fault> {
    let given = call.keyword(keyword).or(call.keyword("width"));
    let is_endless = |width: &&Value| width.as_number().is_some_and(|width| !width.is_finite());
    let natural = |width: &Value| {
        width.as_natural().ok_or_else(|| call.rejects(width, "exact-nonnegative-integer?", None))
    };
    given.filter(|width| !width.is_false() && !is_endless(width)).map(natural).transpose()
}

fn joined(call: &mut Call, manner: Manner, separator: &str, marker: &str) -> Result<Value, Fault> {
    let (separator, mut text) = (text_option(call, "separator", separator)?, String::new());
    for (index, value) in call.arguments.iter().enumerate() {
        text += if index == 0 { "" } else { &separator };
        text += &call.printer().text(value, manner)?;
        call.reserve_bytes(text.len())?;
    }
    let most = width_option(call, "max-width")?.unwrap_or(usize::MAX);
    let text = cut(text, most, &text_option(call, "limit-marker", marker)?);
    let missing = width_option(call, "min-width")?.unwrap_or(0).saturating_sub(text.chars().count());
    call.reserve_bytes(missing)?;
    let before = match call.keyword("align") {
        None => 0,
        Some(Value::Symbol(side)) if side.as_str() == "left" => 0,
        Some(Value::Symbol(side)) if side.as_str() == "center" => missing / 2,
        Some(Value::Symbol(side)) if side.as_str() == "right" => missing,
        Some(other) => return Err(call.rejects(other, "(or/c 'left 'right 'center)", None)),
    };
    let pad = text_option(call, "pad-string", " ")?;
    let pad_length = pad.chars().count();
    if pad_length == 0 {
        return Err(call.rejects(&pad.into(), "non-empty-string?", None));
    }
    // The padding on the right ends with a whole copy of the pad.
    let (after, padding) = (missing - before, pad.chars().cycle());
    let right = padding.clone().skip(pad_length - after % pad_length).take(after);
    Ok(padding.take(before).chain(text.chars()).chain(right).collect::<String>().into())
}
