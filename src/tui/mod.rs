//! The interface. `app` and `session` hold the state, `commands` and `actions` change it, `draw` shows it,
//! and only `terminal` touches the real terminal.

mod actions;
mod app;
mod classroom;
mod commands;
mod document;
mod draw;
mod examples;
mod field;
mod input;
mod keys;
mod menu;
mod mode;
mod outline;
mod prompt;
mod session;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod travel;

pub use app::Launch;
pub use commands::Command;
pub use document::{Document, Setup};
pub use examples::{EXAMPLES, Example};
pub use terminal::run;
pub use theme::{Alphabet, Depth, Look, Theme};
