//! What the screens draw with, and the panes of the usual screen. Drawing changes nothing but the `Canvas`.

pub mod bars;
pub mod canvas;
pub mod code;
pub mod dialog;
mod explanation;
mod hints;
pub mod image_cache;
mod notes;
pub mod page;
pub mod painter;
pub mod pictures;
mod source;
mod source_lines;
mod stack;
pub mod stepper;
mod terms;
pub mod text;
pub mod theme;
