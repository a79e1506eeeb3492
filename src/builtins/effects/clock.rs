//! The clock. Each reading is recorded, so a replay sees the same times.

use super::Family;
use crate::builtins::{ASL_AND_RACKET, STUDENT_AND_RACKET};
use crate::runtime::Call;
use crate::term::{Builtin, Fault, Library, Value};

pub static FAMILY: Family = &[
    Builtin::compute("(current-seconds) -> integer", |call| whole(call, 0.001))
        .offered_in(STUDENT_AND_RACKET)
        .help("The seconds that have passed since 1970 began.", "(positive? (current-seconds))"),
    Builtin::compute("(current-milliseconds) -> integer", |call| whole(call, 1.0))
        .offered_in(ASL_AND_RACKET)
        .help(
            "The whole milliseconds that have passed since 1970 began.",
            "(positive? (current-milliseconds))",
        ),
    Builtin::compute("(current-inexact-milliseconds) -> real", milliseconds)
        .offered_in(Library::RACKET)
        .help(
            "The milliseconds that have passed since 1970 began, with their fraction.",
            "(inexact? (current-inexact-milliseconds))",
        ),
    Builtin::compute("(runtime) -> integer", |call| whole(call, 1000.0)).offered_in(Library::SCHEME).help(
        "A clock that counts microseconds. Subtract two readings to time something.",
        "(integer? (runtime))",
    ),
    Builtin::compute("(real-time) -> real", milliseconds)
        .offered_in(Library::SCHEME)
        .help("A clock that counts milliseconds, with their fraction.", "(inexact? (real-time))"),
    Builtin::compute("(sleep [seconds]) -> void", sleep)
        .offered_in(ASL_AND_RACKET)
        .help("Moves the program's clock on by so many seconds. Nobody has to wait for them.", "(sleep 60)"),
];

fn milliseconds(call: &mut Call) -> Result<Value, Fault> {
    Ok(call.effects.now(call.outside)?.into())
}

fn whole(call: &mut Call, units_per_millisecond: f64) -> Result<Value, Fault> {
    Ok(((call.effects.now(call.outside)? * units_per_millisecond) as i64).into())
}

fn sleep(call: &mut Call) -> Result<Value, Fault> {
    let seconds = match call.arguments.first() {
        None => 0.0,
        Some(Value::Number(seconds)) if seconds.is_real() && seconds.to_f64() >= 0.0 => seconds.to_f64(),
        Some(_) => return Err(call.expects(0, "(>=/c 0)")),
    };
    if seconds.is_infinite() {
        return Err(Fault::limit("sleep: the program would never wake"));
    }
    call.effects.slept += 1000.0 * seconds;
    Ok(Value::Void)
}
