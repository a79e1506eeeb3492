//! From bytes to text, and places in that text.

mod span;

pub use span::{FileId, Span};
