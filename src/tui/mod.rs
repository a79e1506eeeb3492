//! The interface. It has no loop and no terminal of its own: a host gives an `App` events, lets it work,
//! and asks it to draw.

mod actions;
mod app;
mod draw;
mod input;
mod narrator;
mod screens;
mod speech;
#[cfg(test)]
mod tests;

pub use app::{App, Request};
pub use draw::image_cache::{Graphics, GraphicsSupport};
pub use draw::theme::{Alphabet, Depth, Look, Theme, ascii_for, rgb_of};
pub use input::commands::Command;
pub use input::events::{Button, Input, Key, Mouse, Time};
pub use narrator::Narrator;
pub use screens::hunt::HUNT_ANSWERS;
