//! Reading. The keyboard is asked for a line only when what has been typed is not enough.

use super::Family;
use super::ports::{self, Scanned};
use crate::builtins::WITH_EFFECTS;
use crate::reader::{Failure, ReadStyle, Reader};
use crate::runtime::{Call, value_of};
use crate::source::{Diagnostic, FileId};
use crate::term::{Arity, Builtin, Fault, FaultKind, Library, Value};

pub static FAMILY: Family = &[
    Builtin::compute("(read) -> any", read).taking(Arity::between(0, 1)).offered_in(WITH_EFFECTS).help(
        "Reads one S-expression from the input, as data. At the end of the input it gives eof.",
        "(with-input-from-string \"(a 1) b\" read)",
    ),
    Builtin::compute("(read-line [port]) -> string", read_line)
        .taking(Arity::between(0, 2))
        .offered_in(Library::RACKET_AND_SCHEME)
        .help(
            "Reads the rest of the line, without its ending. At the end of the input it gives eof.",
            "(read-line (open-input-string \"one\\ntwo\"))",
        ),
    Builtin::compute("(read-char [port]) -> character", |call| character(call, char::len_utf8))
        .offered_in(Library::RACKET_AND_SCHEME)
        .help(
            "Reads one character. At the end of the input it gives eof.",
            "(read-char (open-input-string \"one\"))",
        ),
    Builtin::compute("(peek-char [port]) -> character", |call| character(call, |_| 0))
        .offered_in(Library::RACKET_AND_SCHEME)
        .help(
            "The character that read-char would give, which stays unread.",
            "(peek-char (open-input-string \"one\"))",
        ),
    Builtin::compute("(port->string [port]) -> string", |call| rest(call, Value::from))
        .offered_in(Library::RACKET)
        .help("Reads all that is left.", "(port->string (open-input-string \"one two\"))"),
    Builtin::compute("(port->lines [port]) -> list", |call| rest(call, |text| lines(&text)))
        .offered_in(Library::RACKET)
        .help("Reads all the lines that are left.", "(port->lines (open-input-string \"one\\ntwo\"))"),
];

/// A line ends at a line feed, a return, or both together.
pub fn split_lines(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    text.split_terminator('\n').flat_map(|line| line.strip_suffix('\r').unwrap_or(line).split('\r'))
}

pub(super) fn lines(text: &str) -> Value {
    Value::list(split_lines(text).map(Value::from))
}

fn read(call: &mut Call) -> Result<Value, Fault> {
    let style = call.dialect.reading;
    ports::read(call, |text, is_complete| datum(text, is_complete, style))
}

fn datum(text: &str, is_complete: bool, style: ReadStyle) -> Scanned {
    let mut reader = Reader::new(text, 0, FileId::default(), style);
    let value = match reader.next()? {
        Err(_) if reader.failure() == Some(Failure::Unfinished) && !is_complete => return None,
        syntax => syntax.and_then(|syntax| value_of(&syntax)),
    };
    let fault = |mistake: Diagnostic| match mistake.message.strip_prefix("read-syntax") {
        Some(complaint) => Fault::failure(format!("read{complaint}")),
        None => FaultKind::Invalid(Diagnostic { span: None, ..mistake }).into(),
    };
    Some((value.map_err(fault), reader.offset() as usize))
}

fn read_line(call: &mut Call) -> Result<Value, Fault> {
    let endings: &[&str] = match call.arguments.get(1).map(|_| call.symbol(1).map(|mode| mode.as_str())) {
        None | Some(Ok("linefeed")) => &["\n"],
        Some(Ok("return")) => &["\r"],
        Some(Ok("return-linefeed")) => &["\r\n"],
        Some(Ok("any")) => &["\r\n", "\r", "\n"],
        Some(Ok("any-one")) => &["\r", "\n"],
        Some(_) => return Err(call.expects(1, "(or/c 'linefeed 'return 'return-linefeed 'any 'any-one)")),
    };
    ports::read(call, |text, is_complete| {
        let ending_at =
            |(end, _)| Some((end, endings.iter().find(|ending| text[end..].starts_with(**ending))?.len()));
        let last = (is_complete && !text.is_empty()).then_some((text.len(), 0));
        let (end, ending) = text.char_indices().find_map(ending_at).or(last)?;
        Some((Ok(text[..end].into()), end + ending))
    })
}

fn character(call: &mut Call, used: fn(char) -> usize) -> Result<Value, Fault> {
    ports::read(call, |text, _| text.chars().next().map(|letter| (Ok(letter.into()), used(letter))))
}

fn rest(call: &mut Call, value: fn(String) -> Value) -> Result<Value, Fault> {
    ports::read(call, |text, is_complete| is_complete.then(|| (Ok(value(text.into())), text.len())))
}

/// All that is left of the present input.
pub fn rest_of_input(call: &mut Call) -> Result<String, Fault> {
    let mut plain = Call { arguments: &[], effects: call.effects, ..*call };
    Ok(match rest(&mut plain, Value::from)? {
        Value::String(text) => text.as_str().into(),
        _ => String::new(),
    })
}
