//! Marking students' own steps: one at a time in practice, or a whole calculation from a file.

mod calculation_file;
mod flat_term;
mod free_steps;
mod hint;
mod judge;
mod marking;
mod question;
#[cfg(test)]
mod tests;

pub use calculation_file::{CalculationFile, language_of};
pub use hint::Hint;
pub use marking::{Grade, Marked, Marker};
pub use question::{Question, Score};
