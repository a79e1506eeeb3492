//! The one reducer. `context` finds the next redex, `rules` rewrite it, and `machine` does that again and again.

mod aside;
mod choice;
mod context;
mod machine;
mod program;
mod redex;
mod rule;
mod rules;
mod state;
mod tally;

pub use context::Watch;
pub use program::{Program, Settings};
pub use rule::Rule;
pub use state::{Ending, Event, Report, Reported, State};
pub use tally::Tally;
