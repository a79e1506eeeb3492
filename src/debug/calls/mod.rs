//! The calls of a run: those under way, and the tree of all of them.

pub mod notation;
pub mod recorder;
pub mod stack;
pub mod tree;
