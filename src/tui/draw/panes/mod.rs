//! The parts of the usual screen. `layout` shares the room among them.

pub mod bars;
pub mod diagram;
pub mod explanation;
pub mod hints;
pub mod layout;
pub mod notes;
pub mod pictures;
pub mod source;
pub mod stack;
pub mod terms;
pub mod transcript;
