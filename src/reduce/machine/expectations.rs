//! CS 61A's tests of what a top-level form prints. They add a verdict, and no step.

use std::rc::Rc;

use crate::reduce::State;
use crate::runtime::Failure;
use crate::syntax::{Expectation, Printed, Setting, TopForm};
use crate::term::Value;

/// No more of the printed text is quoted.
const LONGEST_QUOTED: usize = 2000;

/// The course words an error in several ways, and a test that wants one takes any.
fn is_error(line: &str) -> bool {
    ["Error", "SchemeError", "Traceback"].iter().any(|start| line.starts_with(start))
}

fn quoted(lines: &[&str]) -> String {
    let text = lines.join("; ");
    match text.floor_char_boundary(LONGEST_QUOTED) {
        0 => "nothing".into(),
        end if end < text.len() => format!("{}…", &text[..end]),
        _ => text,
    }
}

/// Why `transcript` is not what was expected, if it is not.
fn complaint(expectation: &Expectation, transcript: &str) -> Option<String> {
    let expected: Vec<&str> = expectation.lines.iter().map(String::as_str).collect();
    let mut received: Vec<&str> = transcript.lines().map(str::trim).collect();
    if expectation.printed == Printed::Latest {
        received.drain(..received.len().saturating_sub(expected.len()));
        received.resize(expected.len(), "");
    }
    let agree = |(wanted, line): (&&str, &&str)| wanted == line || (is_error(wanted) && is_error(line));
    let is_met = match (expectation.printed, expected.first(), received.last()) {
        (Printed::All, Some(wanted), Some(last)) if is_error(wanted) => is_error(last),
        _ => expected.len() == received.len() && expected.iter().zip(&received).all(agree),
    };
    (!is_met).then(|| format!("Expected {}, but received {}.", quoted(&expected), quoted(&received)))
}

impl State {
    pub(super) fn prepare_for(&mut self, form: &TopForm) {
        if form.setting == Setting::AsTheFileLeftIt {
            let store = &mut self.effects.store;
            store.go_back_to(self.after_the_file.get_or_insert_with(|| Rc::new(store.clone())));
        }
        if form.expectation.as_ref().is_some_and(|expectation| expectation.printed == Printed::All) {
            self.effects.ports.transcript = Some(im::Vector::new());
        }
    }

    /// What the present form should print, until that has been judged.
    pub(super) fn open_expectation(&self) -> Option<Rc<Expectation>> {
        let form = self.form().filter(|_| self.started > 0 && self.ending.is_none())?;
        let is_judged = self.effects.verdicts.back().is_some_and(|verdict| {
            verdict.span == form.term.span && Some(&verdict.moment) >= self.starts.back()
        });
        form.expectation.clone().filter(|_| !is_judged)
    }

    /// `actual` is the form's value, if it has one. Its text, or the error's, must have been transcribed.
    pub(super) fn judge_transcript(&mut self, expectation: &Expectation, actual: Option<Value>) {
        let pieces = self.effects.ports.transcript.replace(im::Vector::new()).unwrap_or_default();
        let message = complaint(expectation, &pieces.iter().map(|piece| &**piece).collect::<String>());
        let expected = expectation.value.clone().filter(|_| actual.is_some() && expectation.lines.len() == 1);
        let span = self.form().map(|form| form.term.span).unwrap_or_default();
        let failure =
            message.map(|message| Failure::new(message, actual.as_ref())).map(|failure| match &expected {
                Some(expected) => self.printer().against(failure, expected, None),
                None => failure,
            });
        self.effects.judge(span, failure);
    }
}
