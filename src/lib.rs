//! An algebraic stepper and tracing debugger.

mod dropping;
mod number;
mod picture;
mod reader;
mod source;
