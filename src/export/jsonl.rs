//! One event a line, for scripts.

use std::io::{self, Write};

use serde_json::json;

use super::walk::{Stop, Visit, Walk};
use crate::print::{Budget, Doc, Surroundings};
use crate::reduce::{Ending, Event, Program, Reported, Rule, Tally};
use crate::runtime::Verdict;
use crate::source::{Position, Span};
use crate::trace::{Step, View, ViewOptions};

pub fn write(walk: &mut Walk, out: &mut dyn Write) -> io::Result<Stop> {
    let program = walk.state().program.clone();
    let (file, language) = (program.sources.get(program.file).name(), program.language.id);
    writeln!(out, "{}", json!({"event": "start", "version": 1, "file": file, "language": language}))?;
    output(&walk.early_output(), out)?;
    let (surroundings, mut line) = (Surroundings::default(), Vec::new());
    let stop = loop {
        let Visit { step, is_hidden, output: printed, .. } = match walk.next() {
            Ok(visit) => visit,
            Err(stop) => break stop,
        };
        if let Some(rule) = step.rule().filter(|_| !is_hidden) {
            let view = step.view_among(&surroundings, ViewOptions::plain(Budget::WHOLE));
            if view.before.iter().chain(&view.after).any(|form| form.is_abridged) {
                break Stop::TermLimit;
            }
            line.clear();
            rewriting(&step, rule, &view, &mut line)?;
            out.write_all(&line)?;
        }
        output(&printed, out)?;
        effects(&step, out)?;
    };
    let state = walk.state();
    let reason = match (stop, state.ending) {
        (Stop::ProgramEnded, Some(Ending::Failed)) => "error",
        _ if stop.is_limit() || state.ending == Some(Ending::ReachedLimit) => "limit",
        (Stop::ProgramEnded | Stop::RangeMissed, _) => "finished",
        (Stop::Waiting, _) => "waiting",
        _ => "range",
    };
    let (message, Tally { passed, failed, not_run }) = (stop.message(state), state.tally());
    let end = json!({
        "event": "end", "steps": state.steps(), "reason": reason, "message": message,
        "passed": passed, "failed": failed, "not_run": not_run,
    });
    writeln!(out, "{end}")?;
    Ok(stop)
}

/// The line and the column, both counted from 1.
fn position(span: Span, program: &Program) -> (u32, u32) {
    let Position { line, column } = program.sources.get(span.file).position(span.start);
    (line, column + 1)
}

/// Nearly every line is one of these, so it is written without building a JSON value.
fn rewriting(step: &Step, rule: Rule, view: &View, text: &mut Vec<u8>) -> io::Result<()> {
    let (line, column) = position(step.span(), &step.before.program);
    number(r#"{"event":"step","step":"#, step.number(), text);
    [r#","rule":""#, rule.name()].iter().for_each(|piece| text.extend_from_slice(piece.as_bytes()));
    number(r#"","line":"#, line, text);
    number(r#","column":"#, column, text);
    form(r#","before":"#, &view.before[0], text)?;
    for (index, doc) in view.after.iter().enumerate() {
        form(if index == 0 { r#","after":["# } else { "," }, doc, text)?;
    }
    text.write_all(b"]}\n")
}

fn number(lead: &str, number: impl itoa::Integer, text: &mut Vec<u8>) {
    text.extend_from_slice(lead.as_bytes());
    text.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
}

fn form(lead: &str, doc: &Doc, text: &mut Vec<u8>) -> io::Result<()> {
    // Without an early exit, this looks at many bytes at once.
    let is_plain = doc.text.bytes().fold(true, |is_plain, byte| {
        is_plain & matches!(byte, b' '..=b'~') & (byte != b'"') & (byte != b'\\')
    });
    let characters = |tokens| {
        let bytes = doc.bytes(tokens);
        [bytes.start, bytes.end].map(|end| if is_plain { end } else { doc.text[..end].chars().count() })
    };
    let subject = doc.subject();
    let copies: Vec<_> = doc.copies().into_iter().filter(|copy| *copy != subject).map(characters).collect();
    let [start, end] = characters(subject);
    text.extend_from_slice(lead.as_bytes());
    text.extend_from_slice(br#"{"text":"#);
    if is_plain {
        ["\"", &doc.text, "\""].iter().for_each(|piece| text.extend_from_slice(piece.as_bytes()));
    } else {
        serde_json::to_writer(&mut *text, &doc.text)?;
    }
    if !copies.is_empty() {
        write!(text, r#","copies":{}"#, json!(copies))?;
    }
    number(r#","mark":["#, start, text);
    number(",", end, text);
    text.write_all(b"]}")
}

fn output(text: &str, out: &mut dyn Write) -> io::Result<()> {
    if text.is_empty() { Ok(()) } else { writeln!(out, "{}", json!({"event": "output", "text": text})) }
}

fn effects(step: &Step, out: &mut dyn Write) -> io::Result<()> {
    let program = &step.after.program;
    let test = |kind: &str, verdict: &Verdict| {
        let (line, message) =
            (position(verdict.span, program).0, verdict.failure.as_ref().map(|failure| &failure.message));
        json!({"event": "test", "kind": kind, "passed": message.is_none(), "line": line, "message": message})
    };
    step.violations().try_for_each(|verdict| writeln!(out, "{}", test("signature", verdict)))?;
    step.verdicts().try_for_each(|verdict| writeln!(out, "{}", test("check", verdict)))?;
    match step.report().map(|report| &report.content) {
        Some(Reported::Value(_, text)) => writeln!(out, "{}", json!({"event": "value", "text": text})),
        Some(Reported::Error(error)) => {
            let (line, column) = error.span.map(|span| position(span, program)).unzip();
            writeln!(
                out,
                "{}",
                json!({"event": "error", "message": error.message, "line": line, "column": column})
            )
        }
        None if matches!(step.event, Event::Waiting(_)) => out.flush(),
        None => Ok(()),
    }
}
