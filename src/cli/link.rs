//! `substep link`: the address that opens a program at a step, in the browser build.

use std::io::{self, Write};

use clap::Args;

use super::options::Options;
use super::status::{Failure, Status};
use super::stepper::Opening;
use crate::session::{Site, grouped};
use crate::source::printable;
use crate::tui::Theme;

const USUAL_MOST_STEPS: u64 = 100_000_000;

#[derive(Args)]
pub struct Arguments {
    /// Where the browser build is served
    #[arg(long, value_name = "URL", env = "SUBSTEP_SITE")]
    site: Site,
    #[command(flatten)]
    opening: Opening,
}

pub fn run(Arguments { site, opening }: Arguments, options: &Options) -> Result<Status, Failure> {
    let mut app = opening.open(options, Theme::default())?;
    let workspace = &mut app.workspace;
    if workspace.is_empty() {
        return Err(Failure::usage("name a FILE, or give an expression with -e"));
    }
    // The run shows which files the program reads, and whether it has such a step.
    let most_steps = options.max_steps.unwrap_or(USUAL_MOST_STEPS);
    while workspace.session().has_work() {
        let session = workspace.session_mut();
        if session.is_busy() && opening.step.is_none() && session.timeline().furthest().steps() > most_steps {
            let complaint = format!("the run reaches no breakpoint in {} steps", grouped(most_steps));
            return Err(Failure::Message(Status::Limit, complaint));
        }
        session.work();
    }
    let (session, reached) = (workspace.session(), workspace.session().step().number());
    if let Some(step) = opening.step.filter(|step| *step > reached) {
        let fate = if session.need().is_some() { "waits for input or an event" } else { "stops" };
        return Err(Failure::usage(format!(
            "--step {step}: the program {fate} at step {}",
            grouped(reached)
        )));
    }
    let notice = session.notice.as_ref().map(|notice| notice.text.clone());
    let address = app.address(&site, opening.mode());
    let address = address.map_err(|complaint| Failure::Message(Status::Limit, complaint))?;
    writeln!(io::stdout(), "{}", address.text)?;
    for remark in notice.iter().chain(&address.remarks) {
        writeln!(io::stderr(), "note: {}", printable(remark.trim_start_matches("Note: ")))?;
    }

    Ok(Status::Success)
}
