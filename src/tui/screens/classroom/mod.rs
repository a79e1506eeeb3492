//! The screens for teaching: the projector, practice, and the dialog that exports a trace.

pub mod blackboard;
pub mod exporter;
pub mod practice;
pub mod projector;
