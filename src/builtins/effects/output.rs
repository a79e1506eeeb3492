//! Printing.

use super::format::formatted;
use super::{ADVANCED_AND_RACKET, FROM_ADVANCED, Family, ports};
use crate::print::{Budget, Doc, Manner};
use crate::runtime::Call;
use crate::term::{Arity, Builtin, Fault, Kind, Library, Term, Value};

/// A value, and perhaps a port.
const VALUE: Arity = Arity::between(1, 2);
const PRETTY_WIDTH: usize = 79;

const NEWLINE: Builtin = Builtin::compute("newline", Arity::between(0, 1), |call| emit(call, Some(0), "\n"))
    .offered_in(FROM_ADVANCED)
    .help("(newline) -> void", "Ends the line of output.", "(begin (display 1) (newline) (display 2))");

pub static FAMILY: Family = &[
    Builtin::compute("display", VALUE, |call| put(call, Manner::Display, "")).offered_in(FROM_ADVANCED).help(
        "(display value) -> void",
        "Prints the value for people to read: strings and characters come without their quotes.",
        "(display (list \"a\" 1))",
    ),
    Builtin::compute("write", VALUE, |call| put(call, Manner::Write, "")).offered_in(FROM_ADVANCED).help(
        "(write value) -> void",
        "Prints the value so that read could read it back.",
        "(write (list \"a\" 1))",
    ),
    Builtin::compute("print", VALUE, |call| put(call, Manner::Print, ""))
        .offered_in(ADVANCED_AND_RACKET)
        .help(
            "(print value) -> void",
            "Prints the value as it would be shown as a result.",
            "(print (list \"a\" 1))",
        ),
    Builtin::compute("displayln", VALUE, |call| put(call, Manner::Display, "\n"))
        .offered_in(Library::RACKET)
        .help("(displayln value) -> void", "Like display, and then ends the line.", "(displayln \"hello\")"),
    Builtin::compute("writeln", VALUE, write_line).offered_in(Library::RACKET).help(
        "(writeln value) -> void",
        "Like write, and then ends the line.",
        "(writeln \"hello\")",
    ),
    Builtin::compute("write-line", VALUE, write_line).offered_in(Library::SCHEME).help(
        "(write-line value)",
        "Like write, and then ends the line.",
        "(write-line \"hello\")",
    ),
    Builtin::compute("println", VALUE, |call| put(call, Manner::Print, "\n"))
        .offered_in(Library::RACKET)
        .help("(println value) -> void", "Like print, and then ends the line.", "(println '(a b))"),
    NEWLINE,
    NEWLINE.variant(Library::CS61A, Arity::exactly(0)),
    Builtin::compute("write-char", VALUE, write_char).offered_in(Library::RACKET_AND_SCHEME).help(
        "(write-char character) -> void",
        "Prints the character itself.",
        "(write-char #\\a)",
    ),
    Builtin::compute("write-string", VALUE, |call| write_string(call).map(|()| Value::Void))
        .offered_in(Library::SCHEME)
        .help("(write-string string)", "Prints the string's characters.", "(write-string \"hello\")"),
    Builtin::compute("write-string", VALUE, |call| {
        write_string(call).and(Ok(call.string(0)?.chars().count().into()))
    })
    .offered_in(Library::RACKET)
    .help(
        "(write-string string) -> natural",
        "Prints the string's characters, and counts them.",
        "(write-string \"hello\")",
    ),
    Builtin::compute("printf", Arity::at_least(1), |call| {
        formatted(call, 0).and_then(|text| emit(call, None, &text))
    })
    .offered_in(ADVANCED_AND_RACKET)
    .help(
        "(printf pattern value ...) -> void",
        "Prints what format makes of the pattern and the values.",
        "(printf \"~a + ~a = ~a~n\" 1 2 3)",
    ),
    Builtin::compute("fprintf", Arity::at_least(2), |call| {
        ports::check_output(call, 0)?;
        formatted(call, 1).and_then(|text| emit(call, Some(0), &text))
    })
    .offered_in(Library::RACKET)
    .help(
        "(fprintf port pattern value ...) -> void",
        "Like printf, to the given port.",
        "(fprintf (current-output-port) \"~a!\" \"hello\")",
    ),
    Builtin::compute("eprintf", Arity::at_least(1), |call| {
        let text = formatted(call, 0)?;
        call.effects.ports.write_at(0, &text);
        Ok(Value::Void)
    })
    .offered_in(Library::RACKET)
    .help(
        "(eprintf pattern value ...) -> void",
        "Like printf, but to the screen even while other output is being collected.",
        "(eprintf \"careful: ~a\" 13)",
    ),
    Builtin::compute("flush-output", Arity::between(0, 1), |call| emit(call, Some(0), ""))
        .offered_in(Library::RACKET_AND_SCHEME)
        .help(
            "(flush-output [port]) -> void",
            "Changes nothing here, since output never waits.",
            "(flush-output)",
        ),
    Builtin::compute("pretty-print", Arity::exactly(1), |call| pretty(call, Manner::Write))
        .offered_in(Library::ASL)
        .help(
            "(pretty-print value) -> void",
            "Like write, but breaks a long value into indented lines, and ends the last.",
            "(pretty-print (list \"a\" (list 1 2)))",
        ),
    Builtin::compute("pretty-print", VALUE, |call| pretty(call, Manner::Print))
        .offered_in(Library::RACKET)
        .help(
            "(pretty-print value) -> void",
            "Like println, but breaks a long value into indented lines.",
            "(pretty-print (list \"a\" (list 1 2)))",
        ),
    Builtin::compute("pretty-write", VALUE, |call| pretty(call, Manner::Write))
        .offered_in(Library::RACKET)
        .help(
            "(pretty-write value) -> void",
            "Like writeln, but breaks a long value into indented lines.",
            "(pretty-write (list \"a\" (list 1 2)))",
        ),
    Builtin::compute("pretty-display", VALUE, |call| pretty(call, Manner::Display))
        .offered_in(Library::RACKET)
        .help(
            "(pretty-display value) -> void",
            "Like displayln, but breaks a long value into indented lines.",
            "(pretty-display (list \"a\" (list 1 2)))",
        ),
    Builtin::compute("pp", VALUE, pp).offered_in(Library::SCHEME).help(
        "(pp value)",
        "Prints data, or the text of a procedure, in indented lines.",
        "(pp (lambda (x) (* x x)))",
    ),
    Builtin::compute("display", Arity::at_least(0), |call| put_all(call, Manner::Display, ""))
        .offered_in(Library::CS61A)
        .help(
            "(display value ...)",
            "Prints the values with spaces between. A string comes without its quotes.",
            "(display \"hello\")",
        ),
    Builtin::compute("displayln", Arity::at_least(0), |call| put_all(call, Manner::Display, "\n"))
        .offered_in(Library::CS61A)
        .help("(displayln value ...)", "Like display, and then ends the line.", "(displayln \"hello\")"),
    Builtin::compute("print", Arity::at_least(0), |call| put_all(call, Manner::Print, "\n"))
        .offered_in(Library::CS61A)
        .help(
            "(print value ...)",
            "Prints the values on one line as the prompt would show them.",
            "(print \"hello\" '(1 2))",
        ),
    Builtin::compute("print-then-return", Arity::exactly(2), |call| {
        let text = call.printer().text(&call.arguments[0], Manner::Print)? + "\n";
        emit(call, None, &text).map(|_| call.arguments[1].clone())
    })
    .offered_in(Library::CS61A)
    .help(
        "(print-then-return shown result) -> any",
        "Prints the first value and gives the second.",
        "(print-then-return 1 2)",
    ),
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
