//! The screens for teaching: the projector, practice, and the dialog that exports a trace.

mod blackboard;
mod exporter;
mod page;
mod practice;
mod projector;
#[cfg(test)]
mod tests;

pub use exporter::Exporter;
pub use practice::Practice;
pub use projector::Projector;
