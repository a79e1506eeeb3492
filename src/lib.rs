//! An algebraic stepper and tracing debugger.

mod builtins;
mod dropping;
mod number;
mod picture;
mod print;
mod reader;
mod source;
mod term;
