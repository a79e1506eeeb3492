//! `substep run`: what DrRacket's Run button prints.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use serde_json::json;

use super::options::Options;
use super::status::{Failure, Status};
use crate::debug::{Repeat, RepeatWatch};
use crate::host::batch;
use crate::language::TopLevel;
use crate::reduce::{Event, Reported, State, Tally};
use crate::runtime::{Feed, Keyboard, Verdict, memory_limit_message};
use crate::source::{Cause, Colour, Diagnostic, printable};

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
    let (colours, format) =
        ([options.colour(&io::stdout()), options.colour(&io::stderr())], arguments.format);
    if arguments.files.len() <= 1 {
        let (mut out, mut errors) = (io::BufWriter::new(io::stdout().lock()), io::stderr());
        let mut streams = Streams { out: &mut out, errors: &mut errors, colours, most_bytes: usize::MAX };
        let file = arguments.files.first().map(PathBuf::as_path);
        let status = run_file(file, format, options, Keyboard::StandardInput, &mut streams);
        out.flush()?;
        return status;
    }
    options.settings()?;
    match batch::own_file(&arguments.files) {
        Some((file, colour)) => run_among_others(file, format, options, colour),
        None => {
            let lost = |file: &Path, message: &str| match format {
                Format::Text => format!("{}\n{message}\n\n", heading(file)),
                Format::Json => format!("{}\n", json_without_a_run(file, message)),
            };
            Ok(Status::with_code(batch::run_all(&arguments.files, colours[0], Status::Limit as u8, lost)?))
        }
    }
}

fn heading(file: &Path) -> String {
    format!("== {} ==", printable(&file.to_string_lossy()))
}

fn run_among_others(
    file: &Path,
    format: Format,
    options: &Options,
    colour: Colour,
) -> Result<Status, Failure> {
    let (mut out, mut errors) = (io::BufWriter::new(io::stdout().lock()), Vec::new());
    if format == Format::Text {
        writeln!(out, "{}", heading(file))?;
    }
    let mut streams =
        Streams { out: &mut out, errors: &mut errors, colours: [colour; 2], most_bytes: MOST_HELD_BYTES };
    let status = match run_file(Some(file), format, options, Keyboard::Absent, &mut streams) {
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

fn json_without_a_run(file: &Path, error: &str) -> serde_json::Value {
    json!({
        "file": file.to_string_lossy(), "language": null, "output": "", "error": error,
        "tests": 0, "passed": 0, "failed": 0, "not_run": 0, "failures": [], "violations": [], "steps": 0,
    })
}

fn run_file(
    file: Option<&Path>,
    format: Format,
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
    let state = State::start(program);
    let mut run = Run {
        // Whoever names a number of steps gets that many.
        watch: options.max_steps.is_none().then(|| RepeatWatch::new(&state)),
        state,
        feed: options.feed(keyboard),
        reported: 0,
        written: 0,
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
    watch: Option<RepeatWatch>,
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
                Event::Step(_) if let Some(repeat) = self.repeat() => self.state.give_up(repeat.to_string()),
                _ => {}
            }
        }
    }

    fn repeat(&mut self) -> Option<Repeat> {
        self.watch.as_mut()?.check(&self.state)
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

fn stops_the_program(error: &Diagnostic, state: &State) -> bool {
    state.program.language.top_level != TopLevel::Resuming || error.cause == Cause::Limit
}

fn errors(state: &State) -> impl Iterator<Item = &Diagnostic> {
    state
        .reports
        .iter()
        .filter_map(|report| if let Reported::Error(error) = &report.content { Some(error) } else { None })
}

fn failures<'a>(verdicts: impl IntoIterator<Item = &'a Verdict>) -> impl Iterator<Item = Diagnostic> {
    verdicts
        .into_iter()
        .filter_map(|verdict| Some(Diagnostic::new(verdict.failure.as_ref()?.message.clone(), verdict.span)))
}

fn json_report(state: &State, output: String) -> serde_json::Value {
    let (program, effects, tally) = (&state.program, &state.effects, state.tally());
    let describe = |failure: Diagnostic| {
        let line = failure.span.map(|span| program.sources.get(span.file).position(span.start).line);
        json!({"line": line, "message": failure.message})
    };
    json!({
        "file": program.sources.get(program.file).name(),
        "language": program.language.id,
        "output": output,
        "error": errors(state).last().map(|error| &error.message),
        "tests": tally.total(),
        "passed": tally.passed,
        "failed": tally.failed,
        "not_run": tally.not_run,
        "failures": failures(state.verdicts()).map(describe).collect::<Vec<_>>(),
        "violations": failures(&effects.violations).map(describe).collect::<Vec<_>>(),
        "steps": state.steps(),
    })
}

/// DrRacket's words, unless the program stopped early, when they would claim too much.
fn summary(tally: Tally, has_stopped: bool) -> String {
    match (tally.total(), tally.failed) {
        (0, _) => String::new(),
        _ if has_stopped || tally.not_run > 0 => format!("The program stopped early. Tests: {tally}.\n"),
        (1, 0) => "The test passed!\n".into(),
        (2, 0) => "Both tests passed!\n".into(),
        (ran, 0) => format!("All {ran} tests passed!\n"),
        (1, _) => "Ran 1 test.\n0 tests passed.\n".into(),
        (ran, failed) if failed == ran => format!("Ran {ran} tests.\n0 tests passed.\n"),
        (ran, failed) => format!("Ran {ran} tests.\n{failed} of the {ran} tests failed.\n"),
    }
}

fn text_report(state: &State, is_mid_line: bool, streams: &mut Streams) -> io::Result<()> {
    let (sources, effects) = (&state.program.sources, &state.effects);
    let error = errors(state).find(|error| stops_the_program(error, state));
    let has_expectations = state.program.forms.iter().any(|form| form.expectation.is_some());
    let has_report = state.program.language.prints_test_report || has_expectations || error.is_some();
    let summary = if has_report { summary(state.tally(), error.is_some()) } else { String::new() };
    if is_mid_line && (error.is_some() || !summary.is_empty() || !effects.violations.is_empty()) {
        writeln!(streams.out)?;
    }
    write!(streams.out, "{summary}")?;
    for (heading, failures) in [
        ("Check failures:", failures(state.verdicts()).filter(|_| has_report).collect::<Vec<_>>()),
        ("Signature violations:", failures(&effects.violations).collect()),
    ] {
        if !failures.is_empty() {
            writeln!(streams.out, "\n{heading}")?;
        }
        for failure in failures.iter().take(MOST_FAILURES_SHOWN) {
            writeln!(streams.out, "\n{}", failure.render(sources, streams.colours[0]).trim_end())?;
        }
        if failures.len() > MOST_FAILURES_SHOWN {
            writeln!(streams.out, "\nand {} more", failures.len() - MOST_FAILURES_SHOWN)?;
        }
    }
    streams.out.flush()?;
    error.map_or(Ok(()), |error| {
        writeln!(streams.errors, "{}", error.render(sources, streams.colours[1]).trim_end())
    })
}
