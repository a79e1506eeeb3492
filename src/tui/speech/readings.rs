//! What the full screen always shows, read out on request.

use super::step::{aloud, picture, place};
use crate::debug::stack;
use crate::reduce::Reported;
use crate::session::Session;

const MOST_CALLS: usize = 20;
const MOST_RESULTS: usize = 20;
const MOST_PIECES_OF_OUTPUT: usize = 200;

fn or_else(lines: Vec<String>, nothing: &str) -> Vec<String> {
    if lines.is_empty() { vec![nothing.into()] } else { lines }
}

pub fn term(session: &Session) -> Vec<String> {
    let view = session.cursor.view();
    let first = if view.after.is_empty() { "Term" } else { "Before" };
    let before = view.before.iter().map(|doc| format!("{first}: {}", aloud(doc)));
    let after = view.after.iter().map(|doc| format!("After: {}", aloud(doc)));
    let folded = session.cursor.is_abridged().then(|| "Three dots stand for more. + unfolds it.".to_owned());
    or_else(before.chain(after).chain(folded).collect(), "There is no term here.")
}

pub fn definitions(session: &Session) -> Vec<String> {
    or_else(session.cursor.view().definitions.iter().map(aloud).collect(), "This term needs no definitions.")
}

pub fn source(session: &Session) -> Vec<String> {
    let (program, span) = (session.program(), session.cursor.place_in_source());
    let line = program.sources.get(span.file).line(program.sources.line(span)).trim();
    vec![format!("On {}: {line}", place(program, span))]
}

pub fn calls(session: &Session) -> Vec<String> {
    let stack = stack(&session.step().before, MOST_CALLS);
    let calls = stack.calls.iter().map(|call| format!("Inside {}", call.text));
    let more = stack.has_more.then(|| "There are more calls further out.".to_owned());
    or_else(calls.chain(more).collect(), "This step is inside no call.")
}

pub fn pictures(session: &Session) -> Vec<String> {
    or_else(session.cursor.exhibits().iter().filter_map(picture).collect(), "This step has no pictures.")
}

/// How the tests of the whole run came out, as far as it has been taken.
pub fn tally(session: &Session) -> Option<String> {
    let parts = session.run.test_counts();
    (!parts.is_empty()).then(|| format!("Tests: {}.", parts.join(", ")))
}

/// The newest output and values up to this step.
pub fn results(session: &Session) -> Vec<String> {
    let (step, furthest) = (session.step(), session.timeline().furthest());
    let pieces = step.after.effects.ports.console.iter().rev().take(MOST_PIECES_OF_OUTPUT).rev();
    let output: String = pieces.map(|piece| &**piece).collect();
    let mut lines: Vec<String> = output.lines().map(|line| format!("Printed: {line}")).collect();
    // The value that this step finished is reported at the next moment.
    let known = furthest
        .reports
        .iter()
        .take_while(|report| report.moment <= step.after.moment() && report.form <= step.after.form_index());
    lines.extend(known.map(|report| match &report.content {
        Reported::Value(_, text) => format!("Value: {text}"),
        Reported::Error(error) => format!("Error: {}", error.message),
    }));
    let mut newest = lines.split_off(lines.len().saturating_sub(MOST_RESULTS));
    newest.extend(tally(session));
    or_else(newest, "There are no results so far.")
}
