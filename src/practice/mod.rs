//! Marking students' own steps: one at a time in practice, a whole calculation from a file, or a class's papers.

mod bare;
mod calculation_file;
mod exercise;
mod flat_term;
mod following;
mod free_steps;
#[cfg(any(test, fuzzing))]
pub mod fuzzing;
mod hint;
mod judge;
mod marking;
mod named_calls;
mod question;
mod run;
mod scanner;
mod signed;
#[cfg(test)]
mod tests;
mod typography;

pub use calculation_file::{CalculationFile, Layout, language_of, rules_of};
pub use exercise::{Exercise, Mark, Unfit, Verdict};
pub use following::{Grade, Marked, Progress, Skips, Standard};
pub use hint::Hint;
pub use marking::Marker;
pub use question::{Question, Score};
pub use typography::as_typed;
