//! The debugger's engine: ways to find the one step that matters. It knows no terminal.
//!
//! Everything reads the reducer's events through `scan`. Whatever may take long is a job that does a
//! slice of work at each call, and can be dropped between two slices.

mod breakpoint;
mod condition;
mod filter;
mod hunt;
mod notation;
mod origin;
mod outline;
mod recorder;
mod repeat;
mod scan;
mod search;
mod seek;
mod sieve;
mod stack;
mod stops;
mod sweep;
#[cfg(test)]
mod tests;
mod tree;

pub use breakpoint::{Breakpoint, Breakpoints};
pub use filter::{Filter, StepKind};
pub use hunt::{Answer, BugHunt, Finding};
pub use notation::Outcome;
pub use origin::{OriginSearch, Selectable, Selection, Side, selectables};
pub use outline::{check_names, required_functions};
pub use recorder::{Call, Recorder};
pub use repeat::{Repeat, RepeatWatch};
pub use scan::{Halt, NEVER, is_in_definition, scan};
pub use search::Query;
pub use seek::{Direction, Goal, Progress, Seek};
pub use sieve::Sieve;
pub use stack::{Activation, stack};
pub use tree::{CallTree, Fold, Row};
