//! Marking students' own steps: one at a time in practice, or a whole calculation from a file.

mod free_steps;
mod hint;
mod judge;
mod marking;
mod paper;
mod question;
#[cfg(test)]
mod tests;
mod words;

pub use hint::Hint;
pub use marking::{Grade, Marked, Marker};
pub use paper::{Paper, language_of};
pub use question::{Question, Score};
