//! `substep run`: what DrRacket's Run button prints.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::options::Options;
use super::report::{
    Streams, coverage_report, errors, json_places, json_report, json_without_a_run, stops_the_program,
    text_report,
};
use super::status::{Failure, Status};
use crate::debug::{Coverage, RepeatWatch};
use crate::host::batch;
use crate::reduce::{Ending, Event, Reported, State};
use crate::runtime::{Feed, Keyboard, memory_limit_message};
use crate::source::{Cause, Colour, Diagnostic, printable};

const USUAL_MOST_STEPS: u64 = 1_000_000_000;
/// Output is passed on, and memory is looked at, after this much work.
const SLICE: u64 = 200_000;
/// The most output that is held for a report.
const MOST_HELD_BYTES: usize = 64 << 20;

#[derive(Args)]
pub struct Arguments {
    /// The programs; `-` is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// How to report
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Also show the code that never ran
    #[arg(long)]
    coverage: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Text,
    /// One line for each file
    Json,
}

pub fn run(arguments: &Arguments, options: &Options) -> Result<Status, Failure> {
    let (colours, format) =
        ([options.colour(&io::stdout()), options.colour(&io::stderr())], arguments.format);
    if arguments.coverage && options.expression.is_some() {
        return Err(Failure::usage("--coverage is about a file and its tests, so it cannot go with -e"));
    } else if let Some((file, colour)) = batch::own_file() {
        return run_among_others(&file, arguments, options, colour);
    } else if arguments.files.len() <= 1 {
        let (mut out, mut errors) = (io::BufWriter::new(io::stdout().lock()), io::stderr());
        let mut streams = Streams { out: &mut out, errors: &mut errors, colours, most_bytes: usize::MAX };
        let file = arguments.files.first().map(PathBuf::as_path);
        let status = run_file(file, arguments, options, Keyboard::StandardInput, &mut streams);
        out.flush()?;
        return status;
    }
    options.settings()?;
    let mut highest = Status::Success;
    batch::run_all(&arguments.files, colours[0], Status::Limit as u8, |file, outcome| {
        let lost = |message: String| match format {
            Format::Text => format!("{}\n{message}\n\n", heading(file)),
            Format::Json => format!("{}\n", json_without_a_run(file, &message)),
        };
        let (code, report) =
            outcome.unwrap_or_else(|message| (Status::Limit as u8, lost(message).into_bytes()));
        highest = highest.max(Status::with_code(code));
        io::stdout().write_all(&report)
    })?;
    Ok(highest)
}

fn heading(file: &Path) -> String {
    format!("== {} ==", printable(&file.to_string_lossy()))
}

fn run_among_others(
    file: &Path,
    arguments: &Arguments,
    options: &Options,
    colour: Colour,
) -> Result<Status, Failure> {
    let format = arguments.format;
    let (mut out, mut errors) = (io::BufWriter::new(io::stdout().lock()), Vec::new());
    if format == Format::Text {
        writeln!(out, "{}", heading(file))?;
    }
    let mut streams =
        Streams { out: &mut out, errors: &mut errors, colours: [colour; 2], most_bytes: MOST_HELD_BYTES };
    let status = match run_file(Some(file), arguments, options, Keyboard::Absent, &mut streams) {
        Err(Failure::Message(status, message)) => {
            writeln!(errors, "{}", printable(&message)).map(|()| status)?
        }
        outcome => outcome?,
    };
    // A teacher reads each file's errors under its name.
    if format == Format::Text {
        errors.push(b'\n');
        out.write_all(&errors)?;
    }
    out.flush()?;
    Ok(status)
}

fn run_file(
    file: Option<&Path>,
    &Arguments { format, coverage, .. }: &Arguments,
    options: &Options,
    keyboard: Keyboard,
    streams: &mut Streams,
) -> Result<Status, Failure> {
    let program = match (options.load(file), file) {
        (Err(Failure::Message(status, message)), Some(file)) if format == Format::Json => {
            writeln!(streams.out, "{}", json_without_a_run(file, &message))?;
            return Err(Failure::Message(status, message));
        }
        (loaded, _) => loaded?,
    };
    let start = State::start(program);
    let mut run = Run {
        watch: RepeatWatch::new(&start),
        // Whoever names a number of steps gets that many.
        stops_if_endless: options.max_steps.is_none(),
        is_short_of_memory: false,
        state: start.clone(),
        feed: options.feed(keyboard),
        reported: 0,
        written: 0,
    };
    let never_ran = |end: &State| {
        let mut replay = (end.ending == Some(Ending::Finished)).then(|| Coverage::from(start))?;
        std::iter::repeat_with(|| replay.work(SLICE)).flatten().next()
    };
    let most_steps = options.max_steps.unwrap_or(USUAL_MOST_STEPS);
    if format == Format::Json {
        let mut output = String::new();
        run.finish(most_steps, MOST_HELD_BYTES, &mut |text| {
            output.push_str(text);
            Ok(())
        })?;
        let mut report = json_report(&run.state, output);
        if coverage {
            report["never_ran"] =
                never_ran(&run.state).map(|spans| json_places(&spans, &run.state.program.sources)).into();
        }
        writeln!(streams.out, "{report}")?;
    } else {
        let mut is_mid_line = false;
        run.finish(most_steps, streams.most_bytes, &mut |text| {
            is_mid_line = !text.ends_with('\n');
            let harmless: Vec<_> = text.split('\t').map(printable).collect();
            streams.out.write_all(harmless.join("\t").as_bytes())?;
            streams.out.flush()
        })?;
        text_report(&run.state, run.explained_error(), is_mid_line, streams)?;
        if coverage {
            coverage_report(never_ran(&run.state), &run.state.program.sources, streams)?;
        }
    }
    for notice in run.state.program.notice.iter().cloned().chain(run.state.program.outside.held_back()) {
        writeln!(streams.errors, "note: {}", printable(&notice))?;
    }
    options.save_turtle(&run.state)?;
    let status = Status::of(&run.state);
    // The process is about to end, which frees a large heap sooner than dropping it would.
    std::mem::forget(run);
    Ok(status)
}

struct Run {
    state: State,
    feed: Feed,
    watch: RepeatWatch,
    stops_if_endless: bool,
    is_short_of_memory: bool,
    /// How many of the state's reports, and how many bytes, have been passed on.
    reported: usize,
    written: usize,
}

impl Run {
    fn finish(
        &mut self,
        most_steps: u64,
        most_bytes: usize,
        print: &mut dyn FnMut(&str) -> io::Result<()>,
    ) -> io::Result<()> {
        loop {
            self.pass_on(print)?;
            let fuel = SLICE.min(most_steps - self.state.steps());
            if self.written > most_bytes {
                self.state.give_up(format!("the program has printed more than {most_bytes} bytes"));
            } else if fuel == 0 && matches!(self.state.clone().advance(), Event::Step(_)) {
                self.state.give_up(format!("stopped after {most_steps} steps; --max-steps raises the limit"));
            }
            match self.state.run(fuel) {
                Event::End => return self.pass_on(print),
                Event::Waiting(need) => {
                    self.pass_on(print)?;
                    self.feed.meet(need, &self.state.program.outside);
                }
                Event::Step(_) if self.state.program.outside.is_out_of_memory() => {
                    self.state.give_up(memory_limit_message());
                }
                Event::Step(_) => self.stop_if_endless(),
                _ => {}
            }
        }
    }

    /// The watch keeps old states and replays from them, and either could double a large program's memory.
    fn stop_if_endless(&mut self) {
        let is_short = self.state.program.outside.is_short_of_memory();
        let has_just_grown = !std::mem::replace(&mut self.is_short_of_memory, is_short) && is_short;
        let repeat = if has_just_grown { None } else { self.watch.check(&self.state) };
        if let Some(repeat) = repeat.filter(|_| self.stops_if_endless) {
            self.state.give_up(self.watch.verdict(repeat));
        } else if is_short {
            self.watch.move_the_mark(&self.state);
        }
    }

    /// The error that stopped the program. If that is a limit, with what is known of the recursion that ran into it.
    fn explained_error(&self) -> Option<Diagnostic> {
        let error = errors(&self.state).find(|error| stops_the_program(error, &self.state))?.clone();
        let proof = || self.watch.call.as_ref().map(|call| (call.span, call.fault.clone()));
        let evidence = || self.watch.runaway().map(|runaway| (runaway.span, runaway.to_string()));
        Some(match (error.cause == Cause::Limit).then(|| proof().or_else(evidence)).flatten() {
            Some((span, hint)) => Diagnostic { span: Some(span), ..error.with_hint(hint) },
            None => error,
        })
    }

    fn pass_on(&mut self, print: &mut dyn FnMut(&str) -> io::Result<()>) -> io::Result<()> {
        let mut text = self.state.effects.ports.take_console();
        for index in self.reported..self.state.reports.len() {
            match &self.state.reports[index].content {
                Reported::Value(_, value) => text.extend([value, "\n"]),
                Reported::Error(error) if !stops_the_program(error, &self.state) => {
                    text.extend(["Error: ", &error.message, "\n"])
                }
                Reported::Error(_) => {}
            }
        }
        (self.reported, self.written) = (self.state.reports.len(), self.written + text.len());
        if text.is_empty() { Ok(()) } else { print(&text) }
    }
}
