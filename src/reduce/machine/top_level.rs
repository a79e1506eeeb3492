//! Between top-level forms: printing a result, starting the next form, and running those that are not shown.

use std::mem::take;
use std::rc::Rc;

use crate::print::Manner;
use crate::reduce::{Ending, Event, Report, Reported, State};
use crate::syntax::{Printed, Purpose, TopForm, Visibility};
use crate::term::{Context, Fault, Focus, Frame, Kind, Shape, Term, Value};

/// A hidden form, such as one of a required file, may take this many steps. After that it is dropped or shown.
const MOST_PRELUDE_STEPS: u64 = 20_000_000;

impl State {
    /// The first frame of the next top-level form, if `value` is not to be printed first.
    #[cold]
    pub(super) fn next_form(&mut self, value: Value) -> Option<Frame> {
        let is_printed =
            |form: &TopForm| form.purpose != Purpose::Effect && form.visibility != Visibility::Hidden;
        let is_nothing = self.printed_values(&value).is_empty();
        let is_due =
            (!is_nothing && self.form().is_some_and(is_printed)) || self.open_expectation().is_some();
        if self.ending.is_some() || is_due {
            self.focus = Focus::Value(value);
            return None;
        }
        let Some(form) = self.program.forms[..self.last].get(self.started).cloned() else {
            self.ending = Some(Ending::Finished);
            return None;
        };
        self.started += 1;
        // Forms that were skipped start, and end, here too.
        self.starts.extend(std::iter::repeat_n(self.moment(), self.started - self.starts.len()));
        self.prepare_for(&form);
        Some(Frame::new(form.term, Default::default()))
    }

    #[cold]
    pub(super) fn report_value(&mut self) -> Event {
        let (None, Focus::Value(value)) = (self.ending, take(&mut self.focus)) else { return Event::End };
        let texts = self
            .printed_values(&value)
            .iter()
            .map(|one| self.printer().text(one, Manner::Print))
            .collect::<Result<Vec<_>, Fault>>();
        match texts {
            Ok(texts) if let Some(expectation) = self.open_expectation() => {
                self.effects.ports.transcribe(&texts.join("\n"));
                self.judge_transcript(&expectation, Some(value.clone()).filter(|_| !texts.is_empty()));
                // The file's own expression has yet to print its value.
                if expectation.printed == Printed::Latest {
                    self.focus = Focus::Value(value);
                }
                self.paused(Event::Verdict)
            }
            Ok(texts) => {
                if self.form().is_some_and(|form| form.expectation.is_none()) {
                    texts.iter().for_each(|text| self.effects.ports.transcribe(&format!("{text}\n")));
                }
                self.report(Reported::Value(value, texts.join("\n")));
                self.paused(Event::Value)
            }
            Err(fault) => {
                let span = self.form().map(|form| form.term.span).unwrap_or_default();
                let term = Term::new(Kind::Fail(fault.clone()), [], Shape::Value(value), span);
                self.fail(Frame::new(term, Default::default()), fault)
            }
        }
    }

    pub(super) fn report(&mut self, content: Reported) {
        self.reports.push_back(Rc::new(Report { form: self.form_index(), moment: self.moment(), content }));
    }

    pub(super) fn abandon_form(&mut self) {
        self.context = Context::default();
        self.focus = Focus::Value(Value::Void);
        self.effects.ports.unwind(0);
    }

    /// Runs the libraries and whatever else comes before the first form that is shown.
    pub(in crate::reduce) fn run_prelude(&mut self) {
        let prelude =
            self.program.forms.iter().take_while(|form| form.visibility != Visibility::Shown).count();
        while self.started < prelude {
            let (before, form) = (self.clone(), self.program.forms[self.started].clone());
            if !self.runs_quietly() {
                // A definition that goes wrong is shown, so that the user can see why.
                *self = before;
                if form.visibility == Visibility::Library || form.purpose == Purpose::Definition {
                    break;
                }
                self.started += 1;
            }
            if form.visibility == Visibility::Hidden {
                self.effects.ports.console.clear();
                self.effects.verdicts.clear();
            }
        }
        self.pauses = self.moment().0;
    }

    /// Runs the next form, and says whether it came to its end without trouble.
    fn runs_quietly(&mut self) -> bool {
        self.last = self.started + 1;
        let deadline = self.moment().0 + MOST_PRELUDE_STEPS;
        while self.moment().0 < deadline {
            match self.run(deadline - self.moment().0) {
                Event::Error | Event::Waiting(_) => return false,
                Event::End => {
                    (self.last, self.ending) = (self.program.forms.len(), None);
                    return true;
                }
                Event::Step(_) | Event::Value | Event::Verdict => {}
            }
        }
        false
    }

    fn printed_values(&self, value: &Value) -> Vec<Value> {
        self.effects.store.spread(value).into_iter().filter(|one| !matches!(one, Value::Void)).collect()
    }
}
