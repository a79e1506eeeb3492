//! Ports as values, and redirection to and from strings.

use std::rc::Rc;

use super::{Family, around_thunk, files};
use crate::builtins::WITH_EFFECTS;
use crate::reader::Symbol;
use crate::runtime::{Call, Input};
use crate::term::{Appearance, Builtin, Fault, Library, Record, Shape, StructType, Term, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Port {
    /// Holds how many redirections lie between it and the screen.
    Screen,
    /// Holds the pieces that were written, the latest first.
    StringOut,
    /// Holds the path.
    FileOut,
    /// Holds how many redirections lie between it and the keyboard.
    Keyboard,
    /// Holds the text, as `FileIn` does.
    StringIn,
    FileIn,
}

const PORTS: [(Port, &str); 6] = [
    (Port::Screen, "output-port"),
    (Port::StringOut, "output-port:string"),
    (Port::FileOut, "output-port:file"),
    (Port::Keyboard, "input-port"),
    (Port::StringIn, "input-port:string"),
    (Port::FileIn, "input-port:file"),
];

// The fields of every port.
const HELD: usize = 0;
const IS_OPEN: usize = 1;
const OFFSET: usize = 2;

thread_local! {
    static TYPES: [Rc<StructType>; 6] =
        PORTS.map(|(_, name)| Rc::new(StructType::provided(name, name, 3, Appearance::Sealed)));
}

const END_CAPTURE: Builtin = Builtin::compute("(with-output-to-string _)", |call| {
    let text = call.effects.ports.end_capture();
    call.reserve_bytes(text.len()).map(|()| text.into())
});

pub const END_INPUT: Builtin = Builtin::compute("(with-input-from-string _)", |call| {
    call.effects.ports.end_input();
    Ok(call.arguments[0].clone())
});

const COLLECT: Builtin = Builtin::compute("(call-with-output-string _ _)", written_text);

pub static FAMILY: Family = &[
    Builtin::unfold("(with-output-to-string thunk) -> string", with_output_to_string)
        .offered_in(WITH_EFFECTS)
        .help(
            "Calls a function of no arguments and gives what it printed, none of which reaches the screen.",
            "(with-output-to-string (lambda () (display 42)))",
        ),
    Builtin::unfold("(with-input-from-string string thunk) -> any", with_input_from_string)
        .offered_in(WITH_EFFECTS)
        .help(
            "Calls a function of no arguments, which reads from the string in place of the keyboard.",
            "(with-input-from-string \"(1 2) 3\" read)",
        ),
    Builtin::compute("(current-output-port) -> port", |call| {
        Ok(Port::Screen.open(call.effects.ports.output_level().into()))
    })
    .offered_in(Library::RACKET_AND_SCHEME)
    .help("The port that output goes to now.", "(display 1 (current-output-port))"),
    Builtin::compute("(current-error-port) -> port", |_| Ok(Port::Screen.open(0usize.into())))
        .offered_in(Library::RACKET_AND_SCHEME)
        .help("A port that always leads to the screen.", "(display 1 (current-error-port))"),
    Builtin::compute("(current-input-port) -> port", |call| {
        Ok(Port::Keyboard.open(call.effects.ports.input_level().into()))
    })
    .offered_in(Library::RACKET_AND_SCHEME)
    .help("The port that input comes from now.", "(input-port? (current-input-port))"),
    Builtin::compute("(open-input-string string) -> port", |call| {
        Ok(Port::StringIn.open(call.string(0)?.into()))
    })
    .offered_in(Library::RACKET_AND_SCHEME)
    .help("A port that reads from the string.", "(read (open-input-string \"(1 2)\"))"),
    Builtin::compute("(open-output-string) -> port", |_| Ok(Port::StringOut.open(Value::Empty)))
        .offered_in(Library::RACKET_AND_SCHEME)
        .help("A port that keeps what is written to it.", "(output-port? (open-output-string))"),
    Builtin::compute("(get-output-string port) -> string", written_text)
        .offered_in(Library::RACKET_AND_SCHEME)
        .help(
            "All that has been written to a string port.",
            "(let ([port (open-output-string)]) (write 'a port) (get-output-string port))",
        ),
    Builtin::unfold("(call-with-output-string function) -> string", |call| {
        Ok(with_port(call, Port::StringOut.open(Value::Empty), call.function(0, 1)?, &COLLECT))
    })
    .offered_in(Library::RACKET_AND_SCHEME)
    .help(
        "Calls the function with a new string port, and gives what it wrote there.",
        "(call-with-output-string (lambda (port) (write 'a port)))",
    ),
    Builtin::compute("(input-port? value) -> boolean", |call| {
        Ok(port_at(call, 0, Port::reads).is_some().into())
    })
    .offered_in(Library::RACKET_AND_SCHEME)
    .help("Whether the value is a port to read from.", "(input-port? (open-input-string \"\"))"),
    Builtin::compute("(output-port? value) -> boolean", |call| {
        Ok(port_at(call, 0, Port::writes).is_some().into())
    })
    .offered_in(Library::RACKET_AND_SCHEME)
    .help("Whether the value is a port to write to.", "(output-port? \"paper\")"),
    Builtin::compute("(port? value) -> boolean", |call| Ok(port_at(call, 0, |_| true).is_some().into()))
        .offered_in(Library::RACKET_AND_SCHEME)
        .help("Whether the value is a port of either kind.", "(port? (current-output-port))"),
    Builtin::compute("(close-input-port port) -> void", |call| check_input(call, 0).map(|_| close(call)))
        .offered_in(Library::RACKET_AND_SCHEME)
        .help("Ends all reading from the port.", "(close-input-port (open-input-string \"\"))"),
    Builtin::compute("(close-output-port port) -> void", |call| check_output(call, 0).map(|_| close(call)))
        .offered_in(Library::RACKET_AND_SCHEME)
        .help("Ends all writing to the port.", "(close-output-port (open-output-string))"),
];

impl Port {
    pub fn open(self, held: Value) -> Value {
        TYPES.with(|types| types[self as usize].instance([held, true.into(), 0usize.into()]))
    }

    fn writes(self) -> bool {
        matches!(self, Port::Screen | Port::StringOut | Port::FileOut)
    }

    fn reads(self) -> bool {
        !self.writes()
    }
}

type Found<'a> = (Port, &'a Rc<Record>);

fn port_at<'a>(call: &Call<'a>, index: usize, is_wanted: fn(Port) -> bool) -> Option<Found<'a>> {
    let record = call.arguments[index].as_record()?;
    let position = TYPES.with(|types| types.iter().position(|kind| record.is_a(kind)))?;
    Some((PORTS[position].0, record)).filter(|(port, _)| is_wanted(*port))
}

pub(super) fn check_output<'a>(call: &Call<'a>, index: usize) -> Result<Found<'a>, Fault> {
    port_at(call, index, Port::writes).ok_or_else(|| call.expects(index, "output-port?"))
}

fn check_input<'a>(call: &Call<'a>, index: usize) -> Result<Found<'a>, Fault> {
    port_at(call, index, Port::reads).ok_or_else(|| call.expects(index, "input-port?"))
}

/// Closes the port that is the first argument.
pub(super) fn close(call: &mut Call) -> Value {
    if let Some((_, record)) = port_at(call, 0, |_| true) {
        call.effects.store.set_field(record, IS_OPEN, false.into());
    }
    Value::Void
}

/// What an open port holds.
fn held(call: &Call, (port, record): Found) -> Result<Value, Fault> {
    if call.store().field(record, IS_OPEN).is_false() {
        let direction = if port.writes() { "output" } else { "input" };
        return Err(Fault::failure(format!("{}: {direction} port is closed", call.name)));
    }
    Ok(call.store().field(record, HELD).clone())
}

pub(super) fn write(call: &mut Call, index: usize, text: &str) -> Result<(), Fault> {
    let (port, record) = check_output(call, index)?;
    match (port, held(call, (port, record))?) {
        (Port::Screen, level) => call.effects.ports.write_at(level.as_natural().unwrap_or(0), text),
        (_, Value::String(path)) => files::append(call, path.as_str(), text)?,
        (_, pieces) => call.effects.store.set_field(record, HELD, Value::cons(text.into(), pieces)),
    }
    Ok(())
}

fn written_text(call: &mut Call) -> Result<Value, Fault> {
    let (_, record) = port_at(call, 0, |port| port == Port::StringOut)
        .ok_or_else(|| call.expects(0, "(and/c output-port? string-port?)"))?;
    let pieces: Vec<Value> = call.store().items(call.store().field(record, HELD)).cloned().collect();
    let texts = || {
        pieces
            .iter()
            .rev()
            .filter_map(|piece| if let Value::String(text) = piece { Some(text.as_str()) } else { None })
    };
    call.reserve_bytes(texts().map(str::len).sum())?;
    Ok(texts().collect::<String>().into())
}

/// What a reader made of the text ahead, and how many bytes it used. None if it must see more.
pub(super) type Scanned = Option<(Result<Value, Fault>, usize)>;

/// Reads from the port that is the first argument if there is one, or else from wherever input comes from now.
/// `scan` is told whether the text ahead is all that will come.
pub(super) fn read(call: &mut Call, scan: impl Fn(&str, bool) -> Scanned) -> Result<Value, Fault> {
    let mut level = call.effects.ports.input_level();
    if !call.arguments.is_empty() {
        let (port, record) = check_input(call, 0)?;
        match held(call, (port, record))? {
            Value::String(text) => {
                let offset = call.store().field(record, OFFSET).as_natural().unwrap_or(0);
                let (result, used) = scan(&text.as_str()[offset..], true).unwrap_or((Ok(Value::Eof), 0));
                call.spend(used / 16);
                call.effects.store.set_field(record, OFFSET, (offset + used).into());
                return result;
            }
            own => level = own.as_natural().unwrap_or(0),
        }
    }
    loop {
        let Input { text, offset, is_complete } = call.effects.ports.input_at(level);
        match scan(&text[*offset..], *is_complete) {
            Some((result, used)) => {
                *offset += used;
                call.spend(used / 16);
                return result;
            }
            None if *is_complete => return Ok(Value::Eof),
            None => call.effects.await_input_line(call.outside)?,
        }
    }
}

/// `(name ... (lambda (port) (function #<port>)))`, whose port and result go to `finish`.
pub(super) fn with_port(call: &Call, port: Value, function: &Value, finish: &'static Builtin) -> Term {
    let body = call.site.call(function, [&port]);
    let parameters = Shape::list([Shape::Name(Symbol::new("port"))]);
    let others = call.arguments[..call.arguments.len() - 1].iter().cloned().map(Shape::Value);
    let shape =
        Shape::form(call.name, others.chain([Shape::form("lambda", [parameters, Shape::from(&body)])]));
    call.site.call_shown_as(shape, finish, [port.into(), body])
}

fn with_output_to_string(call: &mut Call) -> Result<Term, Fault> {
    let thunk = &call.arguments[0];
    if !thunk.accepts(0) {
        return Err(call.expects(0, "(-> any)"));
    }
    call.effects.ports.begin_capture(call.depth);
    Ok(around_thunk(call, &[], thunk, &END_CAPTURE, []))
}

fn with_input_from_string(call: &mut Call) -> Result<Term, Fault> {
    let text = call.string(0).map_err(|_| call.expects_at(0, "string?"))?.into();
    if !call.arguments[1].accepts(0) {
        return Err(call.expects_at(1, "(-> any)"));
    }
    Ok(reading_from(call, text))
}

/// Calls the thunk that is the second argument, with `text` for its input.
pub(super) fn reading_from(call: &mut Call, text: Rc<str>) -> Term {
    call.spend(text.len() / 64);
    call.effects.ports.begin_input(call.depth, text);
    around_thunk(call, &call.arguments[..1], &call.arguments[1], &END_INPUT, [])
}
