//! The interface. `app` and `session` hold the state, `commands` and `actions` change it, `draw` shows it,
//! and only `terminal` touches the real terminal.

mod actions;
mod app;
mod breakpoints;
mod classroom;
mod commands;
mod document;
mod draw;
mod editor;
mod examples;
mod field;
mod graphics;
mod hunt;
mod input;
mod keys;
mod lens;
mod menu;
mod mode;
mod outline;
mod pictures;
mod prompt;
mod reload;
mod searches;
mod selection;
mod session;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod travel;
mod tree;
mod watch;
mod world;

pub use app::App;
pub use commands::Command;
pub use document::{Document, Setup};
pub use examples::{EXAMPLES, Example};
pub use graphics::Graphics;
pub use terminal::run;
pub use theme::{Alphabet, Depth, Look, Theme};
