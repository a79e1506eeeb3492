//! One event a line, for scripts.

use std::io::{self, Write};

use serde_json::{Value as Json, json};

use crate::print::{Budget, Doc, Mark};
use crate::reduce::{Ending, Event, Reported, State};
use crate::term::Need;
use crate::trace::{Step, ViewOptions};

fn form(doc: &Doc) -> Json {
    let bytes = doc.bytes(doc.marked(Mark::Focus).or_else(|| doc.marked(Mark::Changed)).unwrap_or_default());
    let mark = [bytes.start, bytes.end].map(|end| doc.text[..end].chars().count());
    json!({"text": doc.text, "mark": mark})
}

/// Writes at most `most_steps` steps. `meet` is called for what the program is waiting on.
pub fn write_jsonl(
    state: &mut State,
    most_steps: u64,
    meet: &mut dyn FnMut(Need),
    out: &mut dyn Write,
) -> io::Result<Ending> {
    let program = state.program.clone();
    let place = |span: crate::source::Span| program.sources.get(span.file).position(span.start);
    writeln!(out, "{}", json!({"event": "start", "version": 1, "language": program.language.id}))?;
    let ending = loop {
        let step = Step::take(state);
        let position = place(step.span());
        match (step.event, step.report().map(|report| &report.content)) {
            (Event::End, _) => break state.ending.unwrap_or(Ending::Finished),
            (Event::Waiting(need), _) => meet(need),
            (Event::Step(_), _) if step.number() > most_steps => break Ending::ReachedLimit,
            (Event::Step(rule), _) => {
                let view = step.view(ViewOptions::plain(Budget::WHOLE));
                let after: Vec<Json> = view.after.iter().map(form).collect();
                let event = json!({"event": "step", "step": step.number(), "rule": rule.name(), "line": position.line,
                    "column": position.column, "before": form(&view.before[0]), "after": after});
                writeln!(out, "{event}")?;
            }
            (_, Some(Reported::Value(_, text))) => {
                writeln!(out, "{}", json!({"event": "value", "text": text}))?
            }
            (_, Some(Reported::Error(error))) => {
                writeln!(out, "{}", json!({"event": "error", "message": error.message}))?
            }
            _ => {}
        }
    };
    writeln!(out, "{}", json!({"event": "end"}))?;
    Ok(ending)
}
