//! `substep diagram`: the environments and the data at one step.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::options::{Options, USUAL_WIDTH};
use super::status::{Failure, Status};
use crate::diagram::{Diagram, RECENT_EVENTS, USUAL_ROOM};
use crate::export::{diagram_document, write_safely};
use crate::reduce::{Ending, Reported};
use crate::runtime::{Keyboard, memory_limit_message};
use crate::source::printable;
use crate::term::Moment;
use crate::trace::{Frontier, Step, Timeline};
use crate::tui::ascii_for;

const USUAL_MOST_STEPS: u64 = 100_000_000;
const SLICE: u64 = 200_000;
const WHOLE_ROOM: usize = 300;

#[derive(Args)]
pub struct Arguments {
    /// The program; `-` is standard input
    file: Option<PathBuf>,
    /// The step to draw the state after; 0 is the start [default: the last]
    #[arg(long, value_name = "N")]
    step: Option<u64>,
    /// What to write [default: as the ending of --output says, or text]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// The file to write, in place of standard output
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    /// Also draw the latest frames that nothing reaches any more
    #[arg(long)]
    all_frames: bool,
    /// Draw up to 300 nodes for each variable, in place of 12
    #[arg(long)]
    whole: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Svg,
    /// A whole document
    #[value(alias = "tex")]
    Latex,
}

/// Runs as far as step `wanted`, or else to the end.
fn run_to(timeline: &mut Timeline, wanted: Option<u64>, options: &Options) -> Result<(), Failure> {
    let (mut feed, most) =
        (options.feed(Keyboard::StandardInput), options.max_steps.unwrap_or(USUAL_MOST_STEPS));
    loop {
        let steps = timeline.furthest().steps();
        if wanted.is_some_and(|wanted| wanted <= steps) {
            return Ok(());
        } else if steps > most && wanted.is_none() {
            return Err(Failure::Message(
                Status::Limit,
                format!("there is no last step among the first {most}; choose one with --step"),
            ));
        } else if timeline.program().outside.is_out_of_memory() {
            return Err(Failure::Message(Status::Limit, memory_limit_message()));
        }
        match timeline.explore(wanted.map_or(SLICE, |wanted| (wanted - steps).min(SLICE))) {
            Frontier::Open => {}
            Frontier::Waiting(need) => feed.meet(need, &timeline.program().outside),
            Frontier::End => return Ok(()),
        }
    }
}

pub fn run(arguments: &Arguments, options: &Options) -> Result<Status, Failure> {
    let destination = arguments.output.as_deref().filter(|path| path.as_os_str() != "-");
    let format = match (arguments.format, destination.and_then(|path| path.extension())) {
        (Some(format), _) => format,
        (None, None) => Format::Text,
        (None, Some(ending)) if ending.eq_ignore_ascii_case("txt") => Format::Text,
        (None, Some(ending)) => Format::from_str(&ending.to_string_lossy(), true).map_err(|_| {
            Failure::usage("--output does not end in .txt, .svg or .tex; say which is meant with --format")
        })?,
    };
    let mut timeline = Timeline::new(options.load(arguments.file.as_deref())?);
    let program = timeline.program().clone();
    if let Some(mistake) = &program.mistake {
        writeln!(io::stderr(), "{}", mistake.render(&program.sources, options.colour(&io::stderr())))?;
        return Ok(Status::Mistake);
    }
    run_to(&mut timeline, arguments.step, options)?;
    let (last, room) = (timeline.furthest().steps(), if arguments.whole { WHOLE_ROOM } else { USUAL_ROOM });
    let moment = match arguments.step.unwrap_or(last) {
        0 => None,
        number => Some(
            timeline
                .moment_of_step(number)
                .ok_or_else(|| Failure::usage(format!("there is no step {number}; the last is {last}")))?,
        ),
    };
    let step: Step = timeline.step_at(moment.unwrap_or(timeline.start())).told(program.usual_telling());
    let diagram = match moment {
        None => Diagram::before(&step, room),
        Some(Moment(now)) if arguments.all_frames => {
            Diagram::since(timeline.state_at(Moment(now.saturating_sub(RECENT_EVENTS))), &step, room)
        }
        Some(_) => Diagram::after(&step, room),
    };
    let drawing = diagram.drawing(if destination.is_some() {
        options.width.map_or(USUAL_WIDTH, usize::from)
    } else {
        options.width()
    });
    let text = match format {
        Format::Text if options.ascii => drawing
            .lines()
            .iter()
            .flat_map(|line| line.chars().map(|letter| ascii_for(&letter.to_string())).chain(['\n']))
            .collect(),
        Format::Text => drawing.lines().join("\n") + "\n",
        Format::Svg => drawing.to_svg(),
        Format::Latex => diagram_document(&drawing),
    };
    match destination {
        Some(path) => {
            write_safely(&program, path, &mut |out| out.write_all(text.as_bytes())).map_err(Failure::usage)?
        }
        None => io::stdout().write_all(text.as_bytes())?,
    }
    let end = timeline.furthest();
    let error =
        end.reports.back().filter(|_| arguments.step.is_none() && end.ending != Some(Ending::Finished));
    if let Some(Reported::Error(error)) = error.map(|report| &report.content) {
        writeln!(io::stderr(), "note: the program stops here: {}", printable(&error.message))?;
    }
    Ok(if arguments.step.is_some() { Status::Success } else { Status::of(end) })
}
