//! The real machine. Only this folder names the terminal, a browser, signals, threads, the clock, the disk or a
//! child process.

#[cfg(not(target_family = "wasm"))]
pub mod batch;
#[cfg(not(target_family = "wasm"))]
mod computer;
#[cfg(not(target_family = "wasm"))]
mod editor;
#[cfg(not(target_family = "wasm"))]
pub mod plain;
#[cfg(not(target_family = "wasm"))]
mod saving;
#[cfg(not(target_family = "wasm"))]
mod signals;
#[cfg(not(target_family = "wasm"))]
pub mod terminal;
// It is compiled everywhere, so that no change to the interface can break it unseen.
#[allow(dead_code)]
pub mod web;

#[cfg(not(target_family = "wasm"))]
pub use computer::Computer;
