//! The one reducer. `context` finds the next redex, and the other files hold the named rules.

mod aside;
mod calls;
mod checks;
mod choices;
mod context;
mod control;
mod data;
mod definitions;
mod errors;
mod evaluation;
mod loops;
mod matching;
mod program;
mod redex;
mod rule;
mod state;
mod tally;

pub use program::{Program, Settings};
pub use rule::Rule;
pub use state::{Ending, Event, Report, Reported, State};
pub use tally::Tally;
