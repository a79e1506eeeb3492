//! `substep [FILE]`: the interface.

use std::path::PathBuf;

use clap::Args;

use super::options::Options;
use super::status::{Failure, Status};
use super::trace;

#[derive(Args)]
pub struct Arguments {
    /// The program to step; `-` is standard input
    file: Option<PathBuf>,
}

pub fn run(arguments: Arguments, options: &Options) -> Result<Status, Failure> {
    let mut traced = trace::Arguments::default();
    traced.file = arguments.file;
    trace::run(traced, options)
}
