//! `substep run`: what DrRacket's Run button prints.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use serde_json::json;

use super::batch;
use super::options::{Loaded, Options};
use super::status::{Failure, Status};
use crate::debug::{Repeat, RepeatWatch};
use crate::language::TopLevel;
use crate::reduce::{Event, Reported, State};
use crate::source::{Cause, Colour, Diagnostic, printable};
use crate::system::{Feed, Keyboard, memory_is_exhausted, memory_limit_message};
use crate::term::Verdict;

const USUAL_MOST_STEPS: u64 = 1_000_000_000;
/// Output is passed on, and memory is looked at, after this much work.
const SLICE: u64 = 200_000;
/// The most output that is held for a report.
const MOST_HELD_BYTES: usize = 64 << 20;
/// A program with more failures than this has the rest counted but not shown.
const MOST_FAILURES_SHOWN: usize = 200;

#[derive(Args)]
pub struct Arguments {
    /// The programs; `-` is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// How to report
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Text,
    /// One line for each file
    Json,
}

/// Where a run's text goes.
pub struct Streams<'a> {
    pub out: &'a mut dyn Write,
    pub errors: &'a mut dyn Write,
    pub colours: [Colour; 2],
    /// How much may be written to `out`, if it is being held in memory.
    pub most_bytes: usize,
}

pub fn run(arguments: &Arguments, options: &Options) -> Result<Status, Failure> {
    let colours = [options.colour(&io::stdout()), options.colour(&io::stderr())];
    if arguments.files.len() <= 1 {
        let (mut out, mut errors) = (io::BufWriter::new(io::stdout().lock()), io::stderr());
        let mut streams = Streams { out: &mut out, errors: &mut errors, colours, most_bytes: usize::MAX };
        let file = arguments.files.first().map(PathBuf::as_path);
        let status = run_file(file, arguments.format, options, Keyboard::StandardInput, &mut streams);
        out.flush()?;
        return status.map(|(status, _)| status);
    }
    options.settings()?;
    batch::run_all(&arguments.files, |file, out| {
        let mut errors = Vec::new();
        if arguments.format == Format::Text {
            writeln!(out, "== {} ==", printable(&file.to_string_lossy()))?;
        }
        let mut streams =
            Streams { out, errors: &mut errors, colours: [colours[0]; 2], most_bytes: MOST_HELD_BYTES };
        let outcome = match run_file(Some(file), arguments.format, options, Keyboard::Absent, &mut streams) {
            Err(Failure::Message(status, message)) => {
                writeln!(errors, "{}", printable(&message)).map(|()| (status, batch::Memory::Enough))?
            }
            outcome => outcome?,
        };
        // A teacher reads each file's errors under its name.
        if arguments.format == Format::Text {
            out.extend(errors);
            out.push(b'\n');
        }
        Ok(outcome)
    })
}

fn run_file(
    file: Option<&Path>,
    format: Format,
    options: &Options,
    keyboard: Keyboard,
    streams: &mut Streams,
) -> Result<(Status, batch::Memory), Failure> {
    let Loaded { program, disk } = match options.load(file) {
        Err(Failure::Message(status, message)) if format == Format::Json && file.is_some() => {
            let name = file.map(Path::to_string_lossy);
            let report = json!({"file": name, "language": null, "output": "", "error": message, "tests": 0, "failed": 0, "failures": [], "steps": 0});
            writeln!(streams.out, "{report}")?;
            return Err(Failure::Message(status, message));
        }
        loaded => loaded?,
    };
    let state = State::start(program);
    let mut run = Run {
        // Whoever names a number of steps gets that many.
        watch: options.max_steps.is_none().then(|| RepeatWatch::new(&state)),
        state,
        feed: options.feed(keyboard),
        reported: 0,
        written: 0,
        memory: batch::Memory::Enough,
    };
    let most_steps = options.max_steps.unwrap_or(USUAL_MOST_STEPS);
    if format == Format::Json {
        let mut output = String::new();
        run.finish(most_steps, MOST_HELD_BYTES, &mut |text| {
            output.push_str(text);
            Ok(())
        })?;
        writeln!(streams.out, "{}", json_report(&run.state, output))?;
    } else {
        let mut is_mid_line = false;
        run.finish(most_steps, streams.most_bytes, &mut |text| {
            is_mid_line = !text.ends_with('\n');
            let harmless: Vec<_> = text.split('\t').map(printable).collect();
            streams.out.write_all(harmless.join("\t").as_bytes())?;
            streams.out.flush()
        })?;
        text_report(&run.state, is_mid_line, streams)?;
    }
    if let Some(notice) = disk.notice() {
        writeln!(streams.errors, "note: {}", printable(&notice))?;
    }
    options.save_turtle(&run.state)?;
    let outcome = (Status::of(&run.state), run.memory);
    if keyboard == Keyboard::StandardInput {
        // The process is about to end, which frees a large heap sooner than dropping it would.
        std::mem::forget(run);
    }
    Ok(outcome)
}

struct Run {
    state: State,
    feed: Feed,
    watch: Option<RepeatWatch>,
    /// How many of the state's reports, and how many bytes, have been passed on.
    reported: usize,
    written: usize,
    memory: batch::Memory,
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
                Event::Step(_) if memory_is_exhausted() => {
                    self.memory = batch::Memory::Exhausted;
                    self.state.give_up(memory_limit_message());
                }
                Event::Step(_) if let Some(repeat) = self.repeat() => self.state.give_up(repeat.to_string()),
                _ => {}
            }
        }
    }

    fn repeat(&mut self) -> Option<Repeat> {
        self.watch.as_mut()?.check(&self.state)
    }

    fn pass_on(&mut self, print: &mut dyn FnMut(&str) -> io::Result<()>) -> io::Result<()> {
        let mut text = self.state.world.ports.take_console();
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

fn stops_the_program(error: &Diagnostic, state: &State) -> bool {
    state.program.language.top_level != TopLevel::Resuming || error.cause == Cause::Limit
}

fn errors(state: &State) -> impl Iterator<Item = &Diagnostic> {
    state
        .reports
        .iter()
        .filter_map(|report| if let Reported::Error(error) = &report.content { Some(error) } else { None })
}

fn failures(verdicts: &im::Vector<Verdict>) -> impl Iterator<Item = Diagnostic> {
    verdicts
        .iter()
        .filter_map(|verdict| Some(Diagnostic::new(verdict.failure.as_ref()?.message.clone(), verdict.span)))
}

fn json_report(state: &State, output: String) -> serde_json::Value {
    let (program, world) = (&state.program, &state.world);
    let describe = |failure: Diagnostic| {
        let line = failure.span.map(|span| program.sources.get(span.file).position(span.start).line);
        json!({"line": line, "message": failure.message})
    };
    json!({
        "file": program.sources.get(program.file).name(),
        "language": program.language.id,
        "output": output,
        "error": errors(state).last().map(|error| &error.message),
        "tests": program.test_count().max(world.verdicts.len()),
        "failed": failures(&world.verdicts).count(),
        "failures": failures(&world.verdicts).map(describe).collect::<Vec<_>>(),
        "violations": failures(&world.violations).map(describe).collect::<Vec<_>>(),
        "steps": state.steps(),
    })
}

fn text_report(state: &State, is_mid_line: bool, streams: &mut Streams) -> io::Result<()> {
    let (sources, world) = (&state.program.sources, &state.world);
    let error = errors(state).find(|error| stops_the_program(error, state));
    if is_mid_line && (error.is_some() || !world.verdicts.is_empty() || !world.violations.is_empty()) {
        writeln!(streams.out)?;
    }
    let (ran, failed) = (world.verdicts.len(), failures(&world.verdicts).count());
    let summary = match (ran, failed) {
        (0, _) => String::new(),
        (1, 0) => "The test passed!\n".into(),
        (2, 0) => "Both tests passed!\n".into(),
        (_, 0) => format!("All {ran} tests passed!\n"),
        (1, _) => "Ran 1 test.\n0 tests passed.\n".into(),
        _ if failed == ran => format!("Ran {ran} tests.\n0 tests passed.\n"),
        _ => format!("Ran {ran} tests.\n{failed} of the {ran} tests failed.\n"),
    };
    write!(streams.out, "{summary}")?;
    for (heading, verdicts) in
        [("Check failures:", &world.verdicts), ("Signature violations:", &world.violations)]
    {
        let count = failures(verdicts).count();
        if count > 0 {
            writeln!(streams.out, "\n{heading}")?;
        }
        for failure in failures(verdicts).take(MOST_FAILURES_SHOWN) {
            writeln!(streams.out, "\n{}", failure.render(sources, streams.colours[0]).trim_end())?;
        }
        if count > MOST_FAILURES_SHOWN {
            writeln!(streams.out, "\nand {} more", count - MOST_FAILURES_SHOWN)?;
        }
    }
    streams.out.flush()?;
    error.map_or(Ok(()), |error| {
        writeln!(streams.errors, "{}", error.render(sources, streams.colours[1]).trim_end())
    })
}
