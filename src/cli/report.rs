//! What `substep run` says once a program has ended, as text and as JSON.

use std::io::{self, Write};
use std::path::Path;

use serde_json::json;

use crate::language::TopLevel;
use crate::reduce::{Reported, State, Tally};
use crate::runtime::{Failure, Verdict};
use crate::source::{Cause, Colour, Diagnostic, Sources, Span, render_places};

/// A program with more failures than this has the rest counted but not shown.
const MOST_FAILURES_SHOWN: usize = 200;

/// Where a run's text goes.
pub struct Streams<'a> {
    pub out: &'a mut dyn Write,
    pub errors: &'a mut dyn Write,
    pub colours: [Colour; 2],
    /// How much may be written to `out`, if it is being held in memory.
    pub most_bytes: usize,
}

pub fn json_without_a_run(file: &Path, error: &str) -> serde_json::Value {
    json!({
        "file": file.to_string_lossy(), "language": null, "output": "", "error": error,
        "tests": 0, "passed": 0, "failed": 0, "not_run": 0, "failures": [], "violations": [], "steps": 0,
    })
}

pub fn stops_the_program(error: &Diagnostic, state: &State) -> bool {
    state.program.language.top_level != TopLevel::Resuming || error.cause == Cause::Limit
}

pub fn errors(state: &State) -> impl Iterator<Item = &Diagnostic> {
    state
        .reports
        .iter()
        .filter_map(|report| if let Reported::Error(error) = &report.content { Some(error) } else { None })
}

pub fn failures<'a>(
    verdicts: impl IntoIterator<Item = &'a Verdict>,
) -> impl Iterator<Item = (&'a Failure, Span)> {
    verdicts.into_iter().filter_map(|verdict| Some((&**verdict.failure.as_ref()?, verdict.span)))
}

pub fn json_report(state: &State, output: String) -> serde_json::Value {
    let (program, effects, tally) = (&state.program, &state.effects, state.tally());
    let describe = |(failure, span): (&Failure, Span)| json!({"line": program.sources.line(span), "message": failure.message});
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

pub fn text_report(
    state: &State,
    error: Option<Diagnostic>,
    is_mid_line: bool,
    streams: &mut Streams,
) -> io::Result<()> {
    let (sources, effects) = (&state.program.sources, &state.effects);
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
        for (failure, span) in failures.iter().take(MOST_FAILURES_SHOWN) {
            let hint = failure.difference.as_ref().map(|difference| difference.words.clone());
            let failure = Diagnostic { hint, ..Diagnostic::new(failure.message.clone(), *span) };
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

pub fn json_places(spans: &[Span], sources: &Sources) -> Vec<serde_json::Value> {
    let place = |span: &Span| {
        let [start, end] = [span.start, span.end].map(|offset| sources.get(span.file).position(offset));
        json!({"line": start.line, "column": start.column, "end_line": end.line, "end_column": end.column})
    };
    spans.iter().map(place).collect()
}

/// `never_ran` is none if the program stopped early.
pub fn coverage_report(
    never_ran: Option<Vec<Span>>,
    sources: &Sources,
    streams: &mut Streams,
) -> io::Result<()> {
    let Some(spans) = never_ran else {
        return writeln!(streams.out, "The program stopped early, so there is no coverage to report.");
    };
    let heading = match spans.len() {
        0 => return writeln!(streams.out, "All the code ran."),
        1 => "1 expression never ran".into(),
        count => format!("{count} expressions never ran"),
    };
    writeln!(streams.out, "\n{}", render_places(&heading, &spans, sources, streams.colours[0]).trim_end())
}
