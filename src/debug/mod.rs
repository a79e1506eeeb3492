//! The debugger's engine: ways to find the one step that matters. It knows no terminal.
//!
//! Everything reads the reducer's events through `observe`. Whatever may take long is a job that does a
//! slice of work at each call, and can be dropped between two slices.

mod calls;
mod coverage;
mod filter;
mod filtered_steps;
mod hunt;
mod moves;
mod observer;
mod origin;
mod program_names;
mod repeat;
mod replay;
mod search;
#[cfg(test)]
mod tests;
mod values;

pub use calls::notation::Outcome;
pub use calls::recorder::{Call, Recorder};
pub use calls::stack::{Activation, active_calls, stack};
pub use calls::tree::{CallTree, Fold, Row};
pub use coverage::Coverage;
pub use filter::{Filter, StepKind};
pub use filtered_steps::FilteredSteps;
pub use hunt::{Answer, BugHunt, Complaint, Finding, Grievance, Question};
pub use moves::breakpoint::{Breakpoint, Breakpoints};
pub use moves::{Direction, Goal, Move, Progress};
pub use observer::{Halt, NEVER, Observer, approach, is_in_definition, observe};
pub use origin::{OriginSearch, Selectable, Selection, Side, selectables};
pub use program_names::{check_names, required_functions};
pub use repeat::{Repeat, RepeatWatch};
pub use search::Query;
pub use values::{Sighting, Subject, ValueHistory, subjects};
