//! `substep calls`: a program's calls and their results, as a tree.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;

use super::filters::functions_named;
use super::options::Options;
use super::report::{errors, failures};
use super::status::{Failure, Status};
use crate::debug::{Call, Halt, NEVER, Recorder, RepeatWatch, approach, observe};
use crate::reduce::{Event, State};
use crate::runtime::{Feed, Keyboard, memory_limit_message};
use crate::source::{Diagnostic, printable};

const USUAL_MOST_STEPS: u64 = 10_000;
const SLICE: u64 = 20_000;
/// A call is printed with its result. When this many wait for theirs, the run is taken ahead to find them.
const MOST_HELD_CALLS: usize = 20_000;
/// Deeper calls are numbered rather than indented further.
const MOST_INDENTS: usize = 24;

#[derive(Args)]
pub struct Arguments {
    /// The program; `-` is standard input
    file: Option<PathBuf>,
    /// Show only the calls of these functions
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    only: Vec<String>,
    /// Show calls at most this many levels deep
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    depth: Option<u32>,
}

/// Why a run is not followed further.
enum Stop {
    /// It has ended, or the recorder has all that it wants.
    Done,
    CutOff(String),
}

struct Run {
    state: State,
    repeats: RepeatWatch,
    most_steps: u64,
}

impl Run {
    fn new(state: State, most_steps: u64) -> Run {
        Run { repeats: RepeatWatch::new(&state), state, most_steps }
    }

    fn slice(&mut self, recorder: &mut Recorder, feed: &mut Feed) -> Option<Stop> {
        let (steps, most_steps) = (self.state.steps(), self.most_steps);
        // Slices start small, so that a loop which never ends is not printed at length.
        let mut fuel = (most_steps - steps).min(steps / 4).clamp(1, SLICE);
        if steps == most_steps && matches!(self.state.clone().advance(), Event::Step(_)) {
            // Some calls may return before the step that is not going to happen.
            approach(&mut self.state, recorder);
            return Some(Stop::CutOff(format!(
                "stopped after {most_steps} steps; --max-steps raises the limit"
            )));
        } else if fuel == SLICE && self.state.program.outside.is_out_of_memory() {
            return Some(Stop::CutOff(memory_limit_message()));
        }
        match observe(&mut self.state, recorder, &mut fuel, NEVER) {
            Some(Halt::At(_) | Halt::End) => return Some(Stop::Done),
            Some(Halt::Waiting(need)) => feed.meet(need, &self.state.program.outside),
            None => {}
        }
        self.repeats.check(&self.state).map(|repeat| Stop::CutOff(repeat.to_string()))
    }
}

pub fn run(arguments: &Arguments, options: &Options) -> Result<Status, Failure> {
    let program = options.load(arguments.file.as_deref())?;
    let only = functions_named("--only", &arguments.only, &program)?;
    let mut recorder = Recorder::new(only, arguments.depth.map_or(usize::MAX, |depth| depth as usize));
    let mut run = Run::new(State::start(program), options.max_steps.unwrap_or(USUAL_MOST_STEPS));
    let (mut feed, mut out) =
        (options.feed(Keyboard::StandardInput), io::BufWriter::new(io::stdout().lock()));
    let mut has_calls = false;
    let stop = loop {
        let stop = run.slice(&mut recorder, &mut feed);
        has_calls |= recorder.held() > 0;
        if let Some(stop) = stop {
            break stop;
        } else if recorder.held() > MOST_HELD_CALLS {
            let mut ahead = Run::new(run.state.clone(), run.most_steps);
            recorder.look_ahead(|scout| while ahead.slice(scout, &mut feed).is_none() {});
        }
        recorder.take_finished().try_for_each(|call| writeln!(out, "{}", line(&call, options.ascii)))?;
        out.flush()?;
    };
    recorder.into_calls().try_for_each(|call| writeln!(out, "{}", line(&call, options.ascii)))?;
    if let Stop::CutOff(reason) = &stop {
        writeln!(out, "{} {reason}", if options.ascii { "..." } else { "…" })?;
    }
    out.flush()?;
    let status = if matches!(stop, Stop::Done) { Status::of(&run.state) } else { Status::Limit };
    let nothing = (!has_calls && status == Status::Success).then(|| "there are no calls to show".to_owned());
    report(&run.state, nothing.into_iter().chain(run.state.program.outside.held_back()), options)?;
    options.save_turtle(&run.state)?;
    Ok(status)
}

fn line(call: &Call, is_ascii: bool) -> String {
    let [guide, turn, arrow] = if is_ascii { ["| ", "\\ ", "->"] } else { ["│ ", "↳ ", "→"] };
    let guides = guide.repeat(call.level.min(MOST_INDENTS));
    let number = if call.level > MOST_INDENTS { format!("[{}] ", call.level + 1) } else { String::new() };
    let line = format!(
        "{guides}{number}{}{} {arrow} {}",
        if call.is_tail { turn } else { "" },
        call.text,
        call.outcome
    );
    if is_ascii { line.replace('…', "...") } else { line }
}

/// Tells of the errors and the first failed test, which explain the exit status.
fn report(state: &State, notes: impl Iterator<Item = String>, options: &Options) -> io::Result<()> {
    let mut out = io::stderr();
    let mut failures = failures(state.verdicts().into_iter().chain(&state.effects.violations))
        .map(|(failure, span)| Diagnostic::new(failure.message.clone(), span));
    for diagnostic in failures.next().iter().chain(errors(state)) {
        writeln!(out, "{}", diagnostic.render(&state.program.sources, options.colour(&out)).trim_end())?;
    }
    let others = Some(failures.count()).filter(|count| *count > 0);
    let others = others.map(|count| format!("{count} more failed; `substep run` reports every test"));
    others.into_iter().chain(notes).try_for_each(|note| writeln!(out, "note: {}", printable(&note)))
}
