//! What happens beside the rewriting: output, verdicts, errors, and the end of a trace that is not whole.

use super::walk::Visit;
use crate::picture::Picture;
use crate::reduce::{Program, Reported};
use crate::runtime::{Failure, Verdict};
use crate::source::{Colour, Diagnostic, harmless};
use crate::term::Value;

/// Its text is fit to print, and may have several lines.
pub struct Note {
    pub topic: Topic,
    pub text: String,
    /// With their captions.
    pub pictures: Vec<(&'static str, Picture)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Topic {
    Output,
    Passed,
    Failed,
    Violation,
    Error,
    /// What a worksheet asks in the place of another note.
    Question,
    /// Something about the trace itself.
    Remark,
}

impl Topic {
    /// What stands before the note's text.
    pub fn heading(self) -> &'static str {
        match self {
            Topic::Output => "Prints",
            Topic::Passed => "Test passed",
            Topic::Failed => "Test failed",
            Topic::Violation => "Signature violated",
            Topic::Error => "Error",
            Topic::Question => "Question",
            Topic::Remark => "Note",
        }
    }

    pub fn is_trouble(self) -> bool {
        matches!(self, Topic::Failed | Topic::Violation | Topic::Error)
    }
}

/// Users' text, fit to print on one line.
pub fn harmless_line(text: &str) -> String {
    harmless(text).replace('\n', " ")
}

impl Note {
    pub fn new(topic: Topic, text: &str) -> Note {
        Note { topic, text: harmless(text), pictures: Vec::new() }
    }

    fn failure(topic: Topic, failure: &Failure) -> Note {
        let sides = [("actual", &failure.actual), ("expected", &failure.expected)];
        let pictures = sides.into_iter().filter_map(|(caption, value)| match value {
            Some(Value::Picture(picture)) => Some((caption, picture.clone())),
            _ => None,
        });
        Note { pictures: pictures.collect(), ..Note::new(topic, &failure.message) }
    }

    pub fn output(text: &str) -> Option<Note> {
        // A line's own ending is implied. One that is printed alone must still be seen.
        let shown = match text.strip_suffix('\n') {
            Some("") => "(a new line)",
            line => line.unwrap_or(text),
        };
        (!text.is_empty()).then(|| Note::new(Topic::Output, shown))
    }

    /// With its place and its line of the source.
    pub fn error(error: &Diagnostic, program: &Program) -> Note {
        let text = error.render(&program.sources, Colour::Plain);
        Note::new(Topic::Error, text.strip_prefix("error: ").unwrap_or(&text).trim_end())
    }

    pub fn all_of(Visit { step, output, .. }: &Visit) -> Vec<Note> {
        let verdict = |topic, verdict: &Verdict| match &verdict.failure {
            Some(failure) => Note::failure(topic, failure),
            None => Note::new(Topic::Passed, ""),
        };
        let mut notes = Vec::from_iter(Note::output(output));
        notes.extend(step.violations().map(|violation| verdict(Topic::Violation, violation)));
        notes.extend(step.verdicts().map(|test| verdict(Topic::Failed, test)));
        if let Some(Reported::Error(error)) = step.report().map(|report| &report.content) {
            notes.push(Note::error(error, &step.after.program));
        }
        notes
    }
}
