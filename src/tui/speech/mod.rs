//! The interface in words: what a screen reader says, and what a line of text asks for.

pub mod commands;
pub mod readings;
pub mod step;
pub mod words;
