//! An algebraic stepper and tracing debugger.

mod builtins;
mod cli;
mod dropping;
mod export;
mod headroom;
mod language;
mod number;
mod picture;
mod print;
mod reader;
mod reduce;
mod source;
mod syntax;
mod term;
mod trace;

#[doc(hidden)]
pub use cli::main;
