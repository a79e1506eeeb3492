//! An algebraic stepper and tracing debugger.

mod builtins;
mod dropping;
mod language;
mod number;
mod picture;
mod print;
mod reader;
mod source;
mod syntax;
mod term;
