//! Printing.

use super::format::formatted;
use super::{Family, ports};
use crate::builtins::{ASL_AND_RACKET, WITH_EFFECTS};
use crate::print::{Budget, Doc, Manner};
use crate::runtime::Call;
use crate::term::{Arity, Builtin, Fault, Kind, Library, Term, Value};

const PRETTY_WIDTH: usize = 79;

const NEWLINE: Builtin = Builtin::compute("(newline) -> void", |call| emit(call, Some(0), "\n"))
    .taking(Arity::between(0, 1))
    .offered_in(WITH_EFFECTS)
    .help("Ends the line of output.", "(begin (display 1) (newline) (display 2))");

pub static FAMILY: Family = &[
    Builtin::compute("(display value) -> void", |call| put(call, Manner::Display, ""))
        .taking(Arity::between(1, 2))
        .offered_in(WITH_EFFECTS)
        .help(
            "Prints the value for people to read: strings and characters come without their quotes.",
            "(display (list \"a\" 1))",
        ),
    Builtin::compute("(write value) -> void", |call| put(call, Manner::Write, ""))
        .taking(Arity::between(1, 2))
        .offered_in(WITH_EFFECTS)
        .help("Prints the value so that read could read it back.", "(write (list \"a\" 1))"),
    Builtin::compute("(print value) -> void", |call| put(call, Manner::Print, ""))
        .taking(Arity::between(1, 2))
        .offered_in(ASL_AND_RACKET)
        .help("Prints the value as it would be shown as a result.", "(print (list \"a\" 1))"),
    Builtin::compute("(displayln value) -> void", |call| put(call, Manner::Display, "\n"))
        .taking(Arity::between(1, 2))
        .offered_in(Library::RACKET)
        .help("Like display, and then ends the line.", "(displayln \"hello\")"),
    Builtin::compute("(writeln value) -> void", write_line)
        .taking(Arity::between(1, 2))
        .offered_in(Library::RACKET)
        .help("Like write, and then ends the line.", "(writeln \"hello\")"),
    Builtin::compute("(write-line value)", write_line)
        .taking(Arity::between(1, 2))
        .offered_in(Library::SCHEME)
        .help("Like write, and then ends the line.", "(write-line \"hello\")"),
    Builtin::compute("(println value) -> void", |call| put(call, Manner::Print, "\n"))
        .taking(Arity::between(1, 2))
        .offered_in(Library::RACKET)
        .help("Like print, and then ends the line.", "(println '(a b))"),
    NEWLINE,
    NEWLINE.variant(Library::CS61A, Arity::exactly(0)),
    Builtin::compute("(fresh-line)", |call| {
        emit(call, None, if call.effects.ports.is_mid_line() { "\n" } else { "" })
    })
    .offered_in(Library::SCHEME)
    .help(
        "Ends the line of output, unless it is empty.",
        "(begin (display 1) (fresh-line) (fresh-line) (display 2))",
    ),
    Builtin::compute("(write-char character) -> void", write_char)
        .taking(Arity::between(1, 2))
        .offered_in(Library::RACKET_AND_SCHEME)
        .help("Prints the character itself.", "(write-char #\\a)"),
    Builtin::compute("(write-string string)", |call| write_string(call).map(|()| Value::Void))
        .taking(Arity::between(1, 2))
        .offered_in(Library::SCHEME)
        .help("Prints the string's characters.", "(write-string \"hello\")"),
    Builtin::compute("(write-string string) -> natural", |call| {
        write_string(call).and(Ok(call.string(0)?.chars().count().into()))
    })
    .taking(Arity::between(1, 2))
    .offered_in(Library::RACKET)
    .help("Prints the string's characters, and counts them.", "(write-string \"hello\")"),
    Builtin::compute("(printf pattern value ...) -> void", |call| {
        formatted(call, 0).and_then(|text| emit(call, None, &text))
    })
    .offered_in(ASL_AND_RACKET)
    .help("Prints what format makes of the pattern and the values.", "(printf \"~a + ~a = ~a~n\" 1 2 3)"),
    Builtin::compute("(fprintf port pattern value ...) -> void", |call| {
        ports::check_output(call, 0)?;
        formatted(call, 1).and_then(|text| emit(call, Some(0), &text))
    })
    .offered_in(Library::RACKET)
    .help("Like printf, to the given port.", "(fprintf (current-output-port) \"~a!\" \"hello\")"),
    Builtin::compute("(eprintf pattern value ...) -> void", |call| {
        let text = formatted(call, 0)?;
        call.effects.ports.write_at(0, &text);
        Ok(Value::Void)
    })
    .offered_in(Library::RACKET)
    .help(
        "Like printf, but to the screen even while other output is being collected.",
        "(eprintf \"careful: ~a\" 13)",
    ),
    Builtin::compute("(flush-output [port]) -> void", |call| emit(call, Some(0), ""))
        .offered_in(Library::RACKET_AND_SCHEME)
        .help("Changes nothing here, since output never waits.", "(flush-output)"),
    Builtin::compute("(pretty-print value) -> void", |call| pretty(call, Manner::Write))
        .offered_in(Library::ASL)
        .help(
            "Like write, but breaks a long value into indented lines, and ends the last.",
            "(pretty-print (list \"a\" (list 1 2)))",
        ),
    Builtin::compute("(pretty-print value) -> void", |call| pretty(call, Manner::Print))
        .taking(Arity::between(1, 2))
        .offered_in(Library::RACKET)
        .help(
            "Like println, but breaks a long value into indented lines.",
            "(pretty-print (list \"a\" (list 1 2)))",
        ),
    Builtin::compute("(pretty-write value) -> void", |call| pretty(call, Manner::Write))
        .taking(Arity::between(1, 2))
        .offered_in(Library::RACKET)
        .help(
            "Like writeln, but breaks a long value into indented lines.",
            "(pretty-write (list \"a\" (list 1 2)))",
        ),
    Builtin::compute("(pretty-display value) -> void", |call| pretty(call, Manner::Display))
        .taking(Arity::between(1, 2))
        .offered_in(Library::RACKET)
        .help(
            "Like displayln, but breaks a long value into indented lines.",
            "(pretty-display (list \"a\" (list 1 2)))",
        ),
    Builtin::compute("(pp value)", pp)
        .taking(Arity::between(1, 2))
        .offered_in(Library::SCHEME)
        .help("Prints data, or the text of a procedure, in indented lines.", "(pp (lambda (x) (* x x)))"),
    Builtin::compute("(display value ...)", |call| put_all(call, Manner::Display, ""))
        .offered_in(Library::CS61A)
        .help(
            "Prints the values with spaces between. A string comes without its quotes.",
            "(display \"hello\")",
        ),
    Builtin::compute("(displayln value ...)", |call| put_all(call, Manner::Display, "\n"))
        .offered_in(Library::CS61A)
        .help("Like display, and then ends the line.", "(displayln \"hello\")"),
    Builtin::compute("(print value ...)", |call| put_all(call, Manner::Print, "\n"))
        .offered_in(Library::CS61A)
        .help("Prints the values on one line as the prompt would show them.", "(print \"hello\" '(1 2))"),
    Builtin::compute("(print-then-return shown result) -> any", |call| {
        let text = call.printer().text(&call.arguments[0], Manner::Print)? + "\n";
        emit(call, None, &text).map(|_| call.arguments[1].clone())
    })
    .offered_in(Library::CS61A)
    .help("Prints the first value and gives the second.", "(print-then-return 1 2)"),
];

/// Sends `text` to the port that is the argument at `port` if there is one, or else to wherever output goes now.
pub(super) fn emit(call: &mut Call, port: Option<usize>, text: &str) -> Result<Value, Fault> {
    call.reserve_bytes(text.len())?;
    match port.filter(|index| *index < call.arguments.len()) {
        Some(index) => ports::write(call, index, text)?,
        None => call.effects.ports.write(text),
    }
    Ok(Value::Void)
}

fn put(call: &mut Call, manner: Manner, ending: &str) -> Result<Value, Fault> {
    let text = call.printer().text(&call.arguments[0], manner)? + ending;
    emit(call, Some(1), &text)
}

fn put_all(call: &mut Call, manner: Manner, ending: &str) -> Result<Value, Fault> {
    let texts = call.arguments.iter().map(|value| call.printer().text(value, manner));
    let text = texts.collect::<Result<Vec<_>, _>>()?.join(" ") + ending;
    emit(call, None, &text)
}

fn write_line(call: &mut Call) -> Result<Value, Fault> {
    put(call, Manner::Write, "\n")
}

fn write_char(call: &mut Call) -> Result<Value, Fault> {
    let Value::Character(letter) = call.arguments[0] else { return Err(call.expects(0, "char?")) };
    emit(call, Some(1), letter.encode_utf8(&mut [0; 4]))
}

fn write_string(call: &mut Call) -> Result<(), Fault> {
    let text = call.string(0)?.to_owned();
    emit(call, Some(1), &text).map(drop)
}

fn pretty(call: &mut Call, manner: Manner) -> Result<Value, Fault> {
    let doc = call.printer().within(Budget::WHOLE).value(&call.arguments[0], manner);
    put_lines(call, &doc)
}

fn pp(call: &mut Call) -> Result<Value, Fault> {
    let Value::Closure(closure) = &call.arguments[0] else { return pretty(call, Manner::Write) };
    let lambda = &closure.lambda;
    let text = Term::new(Kind::Lambda(lambda.clone()), [], lambda.shape.clone(), call.site.0);
    put_lines(call, &call.printer().term(&text, &closure.env))
}

/// The indented lines of `doc`.
pub fn laid_out(doc: &Doc, width: usize) -> Result<Vec<String>, Fault> {
    if doc.is_abridged {
        return Err(Fault::limit("this value is too large to print"));
    }
    Ok(doc
        .layout(width)
        .into_iter()
        .map(|line| " ".repeat(line.indent) + &doc.text[doc.bytes(line.tokens)])
        .collect())
}

fn put_lines(call: &mut Call, doc: &Doc) -> Result<Value, Fault> {
    emit(call, Some(1), &(laid_out(doc, PRETTY_WIDTH)?.join("\n") + "\n"))
}
