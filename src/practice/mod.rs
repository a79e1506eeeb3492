//! Marking students' own steps: one at a time in practice, or a whole calculation from a file.

mod calculation_file;
mod flat_term;
mod following;
mod free_steps;
mod hint;
mod judge;
mod marking;
mod named_calls;
mod question;
mod run;
#[cfg(test)]
mod tests;

pub use calculation_file::{CalculationFile, language_of};
pub use following::{Grade, Marked, Progress, Skips, Standard};
pub use hint::Hint;
pub use marking::Marker;
pub use question::{Question, Score};
