//! `substep trace`: a program's steps, written out.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;

use super::options::Options;
use super::status::{Failure, Status};
use crate::export::write_jsonl;
use crate::reduce::{Ending, State};
use crate::system::Keyboard;

#[derive(Args, Default)]
pub struct Arguments {
    /// The program; `-` is standard input
    pub file: Option<PathBuf>,
    #[arg(long)]
    format: Option<String>,
}

pub fn run(arguments: Arguments, options: &Options) -> Result<Status, Failure> {
    let program = options.load(arguments.file.as_deref())?.program;
    let (mut state, mut feed) = (State::start(program.clone()), options.feed(Keyboard::StandardInput));
    let mut out = io::BufWriter::new(io::stdout().lock());
    let ending = write_jsonl(
        &mut state,
        options.max_steps.unwrap_or(10_000),
        &mut |need| feed.meet(need, &program.outside),
        &mut out,
    )?;
    out.flush()?;
    Ok(if ending == Ending::ReachedLimit { Status::Limit } else { Status::of(&state) })
}
