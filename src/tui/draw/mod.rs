//! What the screens draw with, and the panes of the usual screen. Drawing changes nothing but the `Canvas`.

pub mod canvas;
pub mod code;
pub mod dialog;
pub mod image_cache;
mod kitty;
mod lettering;
pub mod page;
pub mod painter;
pub mod panes;
#[cfg(not(target_family = "wasm"))]
mod protocols;
mod source_lines;
pub mod text;
pub mod theme;
