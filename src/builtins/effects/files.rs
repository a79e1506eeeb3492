//! Files. A path is relative to the source file that names it.

use super::input::lines;
use super::ports::{self, Port};
use super::{Family, around_thunk};
use crate::builtins::WITH_EFFECTS;
use crate::print::Manner;
use crate::runtime::Call;
use crate::term::{Arity, Builtin, Exception, Fault, FaultKind, Library, Term, Value};

const EXISTS: &[&str] = &["exists"];

const END_CAPTURE: Builtin = Builtin::compute("(with-output-to-file _ _)", |call| {
    let (path, text) = (call.string(0)?.to_owned(), call.effects.ports.end_capture());
    append(call, &path, &text).map(|()| call.arguments[1].clone())
});

const CLOSE: Builtin = Builtin::compute("(close-port _ _)", |call| {
    ports::close(call);
    Ok(call.arguments[1].clone())
});

pub static FAMILY: Family = &[
    Builtin::unfold("(with-input-from-file path thunk) -> any", with_input_from_file)
        .taking(Arity::at_least(0))
        .offered_in(WITH_EFFECTS)
        .help(
            "Calls a function of no arguments, which reads from the file in place of the keyboard.",
            "(begin (with-output-to-file \"answer.txt\" (lambda () (write 42))) (with-input-from-file \
             \"answer.txt\" read))",
        ),
    Builtin::unfold("(with-output-to-file path thunk) -> any", with_output_to_file)
        .taking(Arity::at_least(0))
        .with_keywords(EXISTS)
        .offered_in(WITH_EFFECTS)
        .help(
            "Calls a function of no arguments, and puts what it prints in a new file.",
            "(begin (with-output-to-file \"answer.txt\" (lambda () (write 42))) (with-input-from-file \
             \"answer.txt\" read))",
        ),
    Builtin::compute("(file-exists? path) -> boolean", |call| {
        path(call, 0).and_then(|path| exists(call, &path)).map(Value::from)
    })
    .offered_in(Library::RACKET_AND_SCHEME.union(Library::BATCH_IO))
    .help("Whether there is a file to read at the path.", "(file-exists? \"no-such-file.txt\")"),
    Builtin::compute("(file->string path) -> string", |call| Ok(contents(call, 0)?.into()))
        .offered_in(Library::RACKET)
        .help(
            "All the text of a file.",
            "(begin (display-to-file \"one two\" \"words.txt\") (file->string \"words.txt\"))",
        ),
    Builtin::compute("(file->lines path) -> list", |call| Ok(lines(&contents(call, 0)?)))
        .offered_in(Library::RACKET)
        .help(
            "The lines of a file, as strings.",
            "(begin (display-to-file \"one\\ntwo\" \"words.txt\") (file->lines \"words.txt\"))",
        ),
    Builtin::compute("(display-to-file value path [#:exists mode]) -> void", display_to_file)
        .with_keywords(EXISTS)
        .offered_in(Library::RACKET)
        .help(
            "Displays the value in a new file. The mode 'replace or 'append allows a file that is already \
             there.",
            "(begin (display-to-file 42 \"answer.txt\") (file->string \"answer.txt\"))",
        ),
    Builtin::compute("(open-input-file path) -> port", open_input)
        .offered_in(Library::RACKET_AND_SCHEME)
        .help(
            "A port that reads from the file.",
            "(begin (with-output-to-file \"answer.txt\" (lambda () (write 42))) (read (open-input-file \
         \"answer.txt\")))",
        ),
    Builtin::compute("(open-output-file path) -> port", open_output)
        .with_keywords(EXISTS)
        .offered_in(Library::RACKET_AND_SCHEME)
        .help(
            "A port that writes to a new file.",
            "(begin (write 42 (open-output-file \"answer.txt\")) (with-input-from-file \"answer.txt\" read))",
        ),
    Builtin::unfold("(call-with-input-file path function) -> any", |call| call_with_file(call, open_input))
        .offered_in(Library::RACKET_AND_SCHEME)
        .help(
            "Calls the function with a port that reads from the file, and then closes the port.",
            "(begin (with-output-to-file \"answer.txt\" (lambda () (write 42))) (call-with-input-file \
             \"answer.txt\" read))",
        ),
    Builtin::unfold("(call-with-output-file path function) -> any", |call| call_with_file(call, open_output))
        .with_keywords(EXISTS)
        .offered_in(Library::RACKET_AND_SCHEME)
        .help(
            "Calls the function with a port that writes to a new file, and then closes the port.",
            "(begin (call-with-output-file \"answer.txt\" (lambda (port) (write 42 port))) (file-exists? \
             \"answer.txt\"))",
        ),
];

/// The argument at `index`, as a path that the host can follow.
pub fn path(call: &Call, index: usize) -> Result<String, Fault> {
    let path = call.string(index).ok().filter(|path| !path.is_empty() && !path.contains('\0'));
    Ok(call.outside.resolve(path.ok_or_else(|| call.expects(index, "path-string?"))?, call.site.0.file))
}

fn trouble(who: &str, complaint: &str, path: &str, reason: Option<String>) -> Fault {
    let reason = reason.map(|reason| format!("\n  system error: {reason}")).unwrap_or_default();
    FaultKind::Message(Exception::Filesystem, format!("{who}: {complaint}\n  path: {path}{reason}")).into()
}

/// The text of the file at `path`. An inner error is the system's reason.
pub fn read(call: &mut Call, path: &str) -> Result<Result<String, String>, Fault> {
    let bytes = call.effects.read_file(call.outside, path)?;
    call.reserve_bytes(bytes.as_ref().map_or(0, |bytes| bytes.len()))?;
    Ok(bytes.map(|bytes| String::from_utf8_lossy(&bytes).into_owned()))
}

pub fn write(call: &mut Call, path: &str, text: &str) -> Result<(), Fault> {
    call.reserve_bytes(text.len())?;
    let outcome = call.effects.write_file(call.outside, path, text.as_bytes())?;
    outcome.map_err(|reason| trouble("open-output-file", "cannot open output file", path, Some(reason)))
}

pub(super) fn append(call: &mut Call, path: &str, text: &str) -> Result<(), Fault> {
    let whole = read(call, path)?.unwrap_or_default() + text;
    write(call, path, &whole)
}

fn exists(call: &mut Call, path: &str) -> Result<bool, Fault> {
    Ok(call.effects.read_file(call.outside, path)?.is_ok())
}

fn contents(call: &mut Call, index: usize) -> Result<String, Fault> {
    let path = path(call, index)?;
    let who = if call.name.starts_with("file->") { call.name } else { "open-input-file" };
    read(call, &path)?.map_err(|reason| trouble(who, "cannot open input file", &path, Some(reason)))
}

/// Readies the file that the argument at `index` names for text to be appended, and gives its path.
fn create(call: &mut Call, index: usize) -> Result<String, Fault> {
    let path = path(call, index)?;
    let mode = match call.keyword("exists") {
        None => "error",
        Some(Value::Symbol(mode)) => mode.as_str(),
        Some(_) => "",
    };
    match mode {
        "error" if exists(call, &path)? => {
            return Err(trouble("open-output-file", "file exists", &path, None));
        }
        "error" | "replace" | "truncate" | "truncate/replace" => write(call, &path, "")?,
        "append" => append(call, &path, "")?,
        _ => {
            let given = call.keyword("exists").cloned().unwrap_or_default();
            return Err(call.rejects(
                &given,
                "(or/c 'error 'append 'replace 'truncate 'truncate/replace)",
                None,
            ));
        }
    }
    Ok(path)
}

/// Checks a path and a thunk. DrRacket rewords no complaint that mentions `keywords`, even for students.
fn thunk_for_file<'a>(call: &Call<'a>, keywords: &str) -> Result<&'a Value, Fault> {
    let [_, thunk] = call.arguments else {
        let listed: String =
            call.arguments.iter().map(|argument| format!("\n   {}", call.show(argument))).collect();
        let heading = if listed.is_empty() { "" } else { "\n  arguments...:" };
        return Err(call.arity_mismatch(format_args!(
            "expected: 2 plus {keywords}\n  given: {}{heading}{listed}",
            call.arguments.len()
        )));
    };
    path(call, 0)?;
    if thunk.accepts(0) { Ok(thunk) } else { Err(call.expects(1, "(-> any)")) }
}

fn with_input_from_file(call: &mut Call) -> Result<Term, Fault> {
    thunk_for_file(call, "an optional argument with keyword #:mode")?;
    let text = contents(call, 0)?;
    Ok(ports::reading_from(call, text.into()))
}

fn with_output_to_file(call: &mut Call) -> Result<Term, Fault> {
    let thunk = thunk_for_file(
        call,
        "optional arguments with keywords #:exists, #:mode, #:permissions, and #:replace-permissions?",
    )?;
    let path = create(call, 0)?;
    call.effects.ports.begin_capture(call.depth);
    Ok(around_thunk(call, &call.arguments[..1], thunk, &END_CAPTURE, [path.into()]))
}

fn display_to_file(call: &mut Call) -> Result<Value, Fault> {
    let text = call.printer().text(&call.arguments[0], Manner::Display)?;
    let path = create(call, 1)?;
    append(call, &path, &text).map(|()| Value::Void)
}

fn open_input(call: &mut Call) -> Result<Value, Fault> {
    Ok(Port::FileIn.open(contents(call, 0)?.into()))
}

fn open_output(call: &mut Call) -> Result<Value, Fault> {
    Ok(Port::FileOut.open(create(call, 0)?.into()))
}

fn call_with_file(call: &mut Call, open: fn(&mut Call) -> Result<Value, Fault>) -> Result<Term, Fault> {
    let function = path(call, 0).and(call.function(1, 1))?;
    let port = open(call)?;
    Ok(ports::with_port(call, port, function, &CLOSE))
}
