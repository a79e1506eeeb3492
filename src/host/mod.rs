//! The real machine. Only this folder names the terminal, signals, threads, the clock, the disk or a child process.

pub mod batch;
mod computer;
mod saving;
mod signals;
pub mod terminal;

pub use computer::Computer;
