//! `substep check --exercise`: marks a class's papers against the teacher's program.

use std::io::{self, Write};
use std::path::Path;
use std::rc::Rc;
use std::time::Duration;

use super::gradebook::{Gradebook, decode, encode};
use super::{Arguments, standard};
use crate::cli::options::Options;
use crate::cli::status::{Failure, Status};
use crate::host::{Computer, batch};
use crate::practice::{Exercise, Mark, Skips, Unfit, Verdict};
use crate::reduce::{Program, Settings};
use crate::runtime::{FileKind, Host, Keyboard};
use crate::source::{Colour, printable};

/// As many as a worksheet has at most.
const USUAL_MOST_STEPS: u64 = 10_000;
const LARGEST_PAPER: u64 = 4 << 20;
/// A paper's own terms are run for a limited number of steps, but one step on a huge number can take seconds.
const MOST_SECONDS: u64 = 60;

fn load(path: &Path, arguments: &Arguments, options: &Options) -> Result<(Exercise, Rc<Program>), Failure> {
    if path == "-" || Computer.look_at(path).is_some_and(|facts| facts.kind == FileKind::Stream) {
        return Err(Failure::usage("the exercise is read again for each paper, so it must be a plain file"));
    }
    // Every paper must meet the same random numbers.
    let settings = Settings { seed: options.seed.unwrap_or_default(), ..options.settings()? };
    let source = Computer.open_source(path).map_err(|error| Failure::usage(error.to_string()))?;
    let program = Program::load(source, &settings, Rc::new(Computer));
    let skips = if arguments.allow_skips { Skips::Anywhere } else { Skips::Nowhere };
    let (most_steps, name) = (options.max_steps.unwrap_or(USUAL_MOST_STEPS), path.display());
    let exercise =
        Exercise::of(program.clone(), options.feed(Keyboard::Absent), standard(skips, options), most_steps);
    let refusal = |unfit| match unfit {
        Unfit::Error(error) => {
            format!("the exercise cannot be run\n{}", error.render(&program.sources, Colour::Plain))
        }
        Unfit::NoExpression => {
            format!("{name} has no expression that takes a step; give the exercise's with -e")
        }
        Unfit::TooLong => {
            format!("the exercise takes more than {most_steps} steps; --max-steps raises the limit")
        }
    };
    Ok((exercise.map_err(refusal).map_err(Failure::usage)?, program))
}

fn unreadable(reason: impl Into<String>) -> Mark {
    Mark::new(Verdict::Unreadable, None, reason)
}

fn mark(exercise: &Exercise, paper: &Path) -> Mark {
    match Computer.look_at(paper) {
        // Nobody may ever write to a pipe, or stop writing.
        Some(facts) if facts.kind == FileKind::Stream => unreadable("it is not a plain file"),
        Some(facts) if facts.size > LARGEST_PAPER => {
            unreadable(format!("it is larger than {} MB", LARGEST_PAPER >> 20))
        }
        _ => Computer
            .open_source(paper)
            .map_or_else(|error| unreadable(error.reason), |source| exercise.mark(&source)),
    }
}

pub fn run(path: &Path, arguments: &Arguments, options: &Options) -> Result<Status, Failure> {
    let (exercise, program) = load(path, arguments, options)?;
    if let Some((paper, _)) = batch::own_file() {
        let too_slow = unreadable(format!("it could not be marked in {MOST_SECONDS} seconds"));
        batch::give_up_after(Duration::from_secs(MOST_SECONDS), encode(&too_slow).to_string());
        writeln!(io::stdout(), "{}", encode(&mark(&exercise, &paper)))?;
        return Ok(Status::Success);
    } else if let Some(notice) = &program.notice {
        writeln!(io::stderr(), "note: {}", printable(notice))?;
    }
    let mut gradebook = Gradebook::new(&exercise, &arguments.files, arguments.format);
    gradebook.begin(&mut io::stdout())?;
    batch::run_all(&arguments.files, Colour::Plain, Status::Success as u8, |paper, outcome| {
        let mark =
            outcome.and_then(|(_, report)| decode(&report).ok_or_else(|| "substep gave it no mark".into()));
        gradebook.add(paper, &mark.unwrap_or_else(unreadable), &mut io::stdout())
    })?;
    gradebook.end(&mut io::stdout())?;
    Ok(if gradebook.is_all_right() { Status::Success } else { Status::Mistake })
}
