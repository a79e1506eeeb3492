//! `2htdp/batch-io`: whole files as strings, lines, words and rows.

use super::Family;
use super::complaints::no_network;
use crate::builtins::effects::{files, ports, rest_of_input, split_lines};
use crate::builtins::lists::unfolding::thunk_around;
use crate::number::{Decimals, Number};
use crate::runtime::Call;
use crate::term::{Builtin, Fault, Library, Shape, Term, Value};

const BATCH_IO: Library = Library::BATCH_IO;

macro_rules! reader {
    ($name:literal, $read:expr, $purpose:literal, $lines:literal) => {
        Builtin::compute(concat!("(", $name, " path)"), |call| {
            text_of(call).and_then(|text| $read(call, text.as_str()))
        })
        .offered_in(BATCH_IO)
        .help($purpose, concat!("(simulate-file ", $name, " ", $lines, ")"))
    };
}

macro_rules! refused {
    ($name:literal, $purpose:literal) => {
        Builtin::compute(concat!("(", $name, " address)"), |call| Err(no_network(call.name)))
            .offered_in(BATCH_IO)
            .help(
                concat!($purpose, " substep refuses, since it does not use the network."),
                concat!("(procedure? ", $name, ")"),
            )
    };
}

pub static FAMILY: Family = &[
    reader!(
        "read-file",
        |_, text| Ok(unended(text).into()),
        "All of a file as one string, without its last line break. The path 'stdin means the keyboard.",
        "\"one\" \"two\""
    ),
    reader!("read-1strings", letters, "The characters of a file, each as a string.", "\"hi\""),
    reader!(
        "read-lines",
        |_, text| Ok(Value::list(split_lines(text).map(Value::from))),
        "The lines of a file.",
        "\"one\" \"two\""
    ),
    reader!(
        "read-words",
        |_, text| Ok(Value::list(split_lines(text).flat_map(words).map(Value::from))),
        "The words of a file.",
        "\"one two\" \"three\""
    ),
    reader!(
        "read-words/line",
        |_, text| Ok(words_by_line(text, |word| word.into())),
        "A list of words for each line of a file.",
        "\"one two\" \"three\""
    ),
    reader!(
        "read-words-and-numbers/line",
        words_and_numbers,
        "A list of words for each line of a file. A word that spells a number becomes that number.",
        "\"pears 3\" \"plums 12\""
    ),
    reader!(
        "read-csv-file",
        |_, text| rows(text).map(Value::list),
        "A list of strings for each line of a file of comma-separated values.",
        "\"pears, 3\" \"plums, 12\""
    ),
    Builtin::unfold("(read-csv-file/rows path function) -> list", map_rows).offered_in(BATCH_IO).help(
        "The function's result for each row of a file of comma-separated values.",
        "(simulate-file (lambda (path) (read-csv-file/rows path first)) \"pears, 3\" \"plums, 12\")",
    ),
    Builtin::compute("(write-file path string) -> path", write_file).offered_in(BATCH_IO).help(
        "Makes the string the whole of a file. The path 'stdout means the screen.",
        "(write-file 'stdout \"hello\\n\")",
    ),
    Builtin::unfold("(simulate-file reader line ...) -> any", simulate_file).offered_in(BATCH_IO).help(
        "What the reader would give for a file with these lines.",
        "(simulate-file read-lines \"one\" \"two\")",
    ),
    refused!("read-xexpr/web", "Asks for a web page as an X-expression."),
    refused!("read-plain-xexpr/web", "Asks for a web page as an X-expression without white space."),
    refused!("url-exists?", "Asks whether there is a web page at the address."),
    refused!("url-html-neighbors", "Asks for the pages that a web page links to."),
    Builtin::compute("(show-file path)", |_| {
        Err(Fault::unsupported("show-file: opening a browser is unsupported in substep"))
    })
    .offered_in(BATCH_IO)
    .help("Asks for a file to be shown in a browser, which substep refuses.", "(procedure? show-file)"),
];

/// Whether the first argument is one of `devices`. If not, it must be a string.
fn is_device(call: &Call, devices: [&str; 2]) -> Result<bool, Fault> {
    let is_device = call.symbol(0).is_ok_and(|name| devices.contains(&name.as_str()));
    call.insist(
        is_device || call.string(0).is_ok(),
        0,
        &format!("a string or one of: '{}", devices.join(", '")),
    )?;
    Ok(is_device)
}

/// The text of the file or device that the first argument names.
pub(super) fn text_of(call: &mut Call) -> Result<String, Fault> {
    if is_device(call, ["stdin", "standard-in"])? {
        return rest_of_input(call);
    }
    let path = files::path(call, 0)?;
    let text = files::read(call, &path)?.map_err(|_| {
        let folder = Some(call.outside.resolve("", call.site.0.file)).filter(|folder| !folder.is_empty());
        let folder = folder.unwrap_or_else(|| "./".to_owned());
        let (name, folder) = (call.show(&call.arguments[0]), call.show(&folder.into()));
        Fault::failure(format!("{}: file {name} not found in {folder} [the program's folder]", call.name))
    })?;
    // Each character may become an item of a list.
    call.reserve_items(if call.name == "read-1strings" { text.len() } else { text.len() / 8 })?;
    Ok(text)
}

fn unended(text: &str) -> &str {
    text.strip_suffix('\n').unwrap_or(text)
}

fn letters(_: &Call, text: &str) -> Result<Value, Fault> {
    Ok(Value::list(unended(text).chars().map(|letter| letter.to_string().into())))
}

/// Only spaces part words, though any white space may come before the first.
fn words(line: &str) -> impl DoubleEndedIterator<Item = &str> {
    line.trim_start().split(' ').filter(|word| !word.is_empty())
}

fn words_by_line(text: &str, value: impl Fn(&str) -> Value) -> Value {
    Value::list(split_lines(text).map(|line| Value::list(words(line).map(&value))))
}

pub(super) fn number_in(call: &Call, word: &str) -> Option<Value> {
    let decimals = if call.dialect.reading.is_student() { Decimals::Exact } else { Decimals::Inexact };
    Number::parse(word, 10, decimals).ok()?.map(Value::from)
}

fn words_and_numbers(call: &Call, text: &str) -> Result<Value, Fault> {
    Ok(words_by_line(text, |word| number_in(call, word).unwrap_or_else(|| word.into())))
}

fn rows(text: &str) -> Result<Vec<Value>, Fault> {
    let is_blank = |letter: char| letter.is_whitespace() && !matches!(letter, '\r' | '\n');
    let (mut rest, mut rows, mut row) = (text, Vec::new(), Vec::new());
    while !(rest.is_empty() && row.is_empty()) {
        let (field, after) = field(rest.trim_start_matches(is_blank));
        row.push(Value::from(field));
        let mut letters = after.trim_start_matches(is_blank).chars();
        let separator = letters.next();
        rest = letters.as_str();
        match separator {
            Some(',') => continue,
            Some('\r') => rest = rest.strip_prefix('\n').unwrap_or(rest),
            Some('\n') | None => {}
            Some(junk) => {
                let junk = crate::reader::write_character(junk);
                return Err(Fault::failure(format!(
                    "[csv-reader] : Erroneous CSV format: Junk after close of quoted field: {junk}"
                )));
            }
        }
        rows.push(Value::list(std::mem::take(&mut row)));
    }
    Ok(rows)
}

/// The field that `text` starts with, and what follows it.
fn field(text: &str) -> (String, &str) {
    if !text.starts_with('"') {
        let (field, rest) = text.split_at(text.find([',', '\r', '\n']).unwrap_or(text.len()));
        return (field.trim_end().into(), rest);
    }
    let (mut pieces, mut rest) = (Vec::new(), text);
    // A doubled quote ends one piece and starts the next.
    while let Some(inside) = rest.strip_prefix('"') {
        let (piece, after) = inside.split_once('"').unwrap_or((inside, ""));
        pieces.push(piece);
        rest = after;
    }
    (pieces.join("\""), rest)
}

fn map_rows(call: &mut Call) -> Result<Term, Fault> {
    let function = &call.arguments[1];
    call.insist_on_function("read-csv-file", function, "second", 1)?;
    let calls = rows(&text_of(call)?)?.into_iter().map(|row| call.site.call(function, [row]));
    Ok(call.listing(calls.collect()))
}

fn write_file(call: &mut Call) -> Result<Value, Fault> {
    let is_device = is_device(call, ["stdout", "standard-out"])?;
    call.insist(call.string(1).is_ok(), 1, "a string")?;
    let text = call.string(1)?.to_owned();
    if is_device {
        call.effects.ports.write(&text);
    } else {
        let path = files::path(call, 0)?;
        files::write(call, &path, &text)?;
    }
    Ok(call.arguments[0].clone())
}

/// `(simulate-file reader "a")` → `(with-input-from-string "a\n" (lambda () (reader 'stdin)))`.
fn simulate_file(call: &mut Call) -> Result<Term, Fault> {
    let (reader, mut text) = (&call.arguments[0], String::new());
    call.insist_on_function(call.name, reader, "reader", 1)?;
    for (index, line) in call.arguments.iter().enumerate().skip(1) {
        call.insist_for(call.name, call.string(index).is_ok(), line, "", "a sequence of strings")?;
        text.extend([call.string(index)?, "\n"]);
        call.reserve_bytes(text.len())?;
    }
    call.effects.ports.begin_input(call.depth, text.as_str().into());
    let reading = call.site.call(reader, [Value::symbol("stdin")]);
    let shape = Shape::form(ports::END_INPUT.name, [Shape::Value(text.into()), thunk_around(&reading)]);
    Ok(call.site.call_shown_as(shape, &ports::END_INPUT, [reading]))
}
