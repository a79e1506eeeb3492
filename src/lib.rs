//! An algebraic stepper for the How to Design Programs student languages, Racket and Scheme.
//!
//! Load a [`Program`], and iterate or seek the steps of its [`Trace`]:
//!
//! ```
//! let program = substep::Program::from_text("bsl", "(define (area r) (* 3 r r)) (+ 1 (area 2))")?;
//! let mut trace = program.trace();
//!
//! let first = trace.next().unwrap();
//! assert_eq!(first.before().to_string(), "(+ 1 {(area 2)})");
//! assert_eq!(first.after()[0].to_string(), "(+ 1 {(* 3 2 2)})");
//!
//! assert_eq!(trace.seek(3).unwrap().after()[0].text(), "13");
//! assert!(trace.next().is_none());
//! assert_eq!(trace.results(), [Ok("13".to_owned())]);
//! # Ok::<(), substep::Error>(())
//! ```

#![cfg_attr(not(target_family = "wasm"), forbid(unsafe_code))]
// The browser build has no command line, so what only that uses lies idle.
#![cfg_attr(target_family = "wasm", deny(unsafe_code), allow(dead_code, unused_imports))]

mod builtins;
#[cfg(not(target_family = "wasm"))]
mod cli;
mod debug;
mod diagram;
mod dropping;
mod export;
#[cfg(not(target_family = "wasm"))]
mod facade;
mod headroom;
mod host;
mod interruption;
mod language;
mod number;
mod picture;
mod practice;
mod print;
mod reader;
mod reduce;
mod runtime;
mod session;
mod source;
mod syntax;
mod term;
#[cfg(test)]
mod testing;
mod trace;
mod tui;

#[cfg(not(target_family = "wasm"))]
pub use cli::main as run_command_line;
#[cfg(not(target_family = "wasm"))]
pub use facade::{Error, Form, Program, Step, Trace};
#[cfg(fuzzing)]
pub use host::web::fuzzing::{open_any_course_tests, open_any_link};
#[cfg(fuzzing)]
pub use practice::fuzzing::mark_any_paper;
