//! The debugger's engine: ways to find the one step that matters. It knows no terminal.

mod filter;
mod outline;
mod scan;
mod sieve;

pub use filter::{Filter, StepKind};
pub use outline::check_names;
pub use sieve::Sieve;
