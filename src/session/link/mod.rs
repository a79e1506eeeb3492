//! A program with its options and a place in its run: all that another machine needs to show the same step.

pub(super) mod address;
mod contents;
mod fragment;
mod json;
#[cfg(test)]
mod tests;

pub use address::{Address, Site};
pub use contents::{Link, LinkedFile, Mode, plain_name};
