//! A program part of the way through its run.

use std::mem::take;
use std::rc::Rc;

use super::redex::{Redex, Reduct, Rewrite};
use super::{Program, Rule};
use crate::print::{Manner, Printer};
use crate::runtime::Effects;
use crate::source::Diagnostic;
use crate::syntax::{Purpose, TopForm, Visibility};
use crate::term::{Context, Fault, Focus, Frame, Kind, Moment, Need, RecordKind, Shape, Term, Value};

/// A form that runs only to prepare for another is given up, or shown, after this many steps.
const MOST_PRELUDE_STEPS: u64 = 20_000_000;

/// Holds everything that a step can change, and is cloned in constant time.
#[derive(Clone)]
pub struct State {
    pub program: Rc<Program>,
    pub context: Context,
    pub focus: Focus,
    pub effects: Effects,
    /// The values and errors of the top-level forms so far.
    pub reports: im::Vector<Rc<Report>>,
    /// When each top-level form so far was started.
    pub starts: im::Vector<Moment>,
    pub ending: Option<Ending>,
    /// How many top-level forms have been started.
    pub(super) started: usize,
    /// How many top-level forms are to be run.
    pub(super) last: usize,
    /// How many events were not steps.
    pub(super) pauses: u64,
}

/// What [`State::advance`] did.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Event {
    Step(Rule),
    /// A top-level expression has its value, which is the newest report.
    Value,
    /// A test has ended, with the newest verdict.
    Verdict,
    /// The newest report is an error.
    Error,
    /// Nothing happened, and nothing will until the need is met.
    Waiting(Need),
    /// Nothing happened, and nothing ever will.
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Finished,
    Failed,
    ReachedLimit,
}

pub struct Report {
    /// The index of the top-level form.
    pub form: usize,
    pub moment: Moment,
    pub content: Reported,
}

pub enum Reported {
    /// With its text as it was when it was printed.
    Value(Value, String),
    Error(Diagnostic),
}

impl State {
    /// The state before the first step that is shown.
    pub fn start(program: Rc<Program>) -> State {
        let (context, reports, starts, ending, started, pauses) = Default::default();
        let (mut effects, focus) = (Effects::seeded(program.seed), Focus::default());
        effects.store.avoid_suffixes(program.names.borrow().suffixed());
        let last = program.forms.len();
        let mut state =
            State { program, context, focus, effects, reports, starts, ending, started, last, pauses };
        state.run_prelude();
        state
    }

    pub fn moment(&self) -> Moment {
        self.effects.store.now
    }

    /// How many steps led here.
    pub fn steps(&self) -> u64 {
        self.moment().0 - self.pauses
    }

    /// The index of the top-level form that is being worked on, or was last.
    pub fn form_index(&self) -> usize {
        self.started.saturating_sub(1)
    }

    pub fn form(&self) -> Option<&TopForm> {
        self.program.forms.get(self.form_index())
    }

    /// How many frames wait for the focus.
    pub fn depth(&self) -> usize {
        self.context.frames.height()
    }

    /// The redex and the values of its finished operands, once [`State::find_redex`] has found it.
    pub fn redex(&mut self) -> Option<(&Frame, &[Value])> {
        let Focus::Frame(frame) = &self.focus else { return None };
        Some((frame, self.context.values.newest(frame.done)))
    }

    /// Forgets what nothing can reach, if that is quick. A state that is kept for long is then small.
    pub fn tidy(&mut self) {
        if self.effects.store.is_quick_to_collect() {
            self.effects.store.collect(&self.context, &self.focus);
        }
    }

    pub fn printer(&self) -> Printer<'_> {
        Printer::new(&self.effects.store, &self.program.language.dialect)
    }

    /// Goes on until something other than a step happens, or about `fuel` steps' work is done.
    /// No more than `fuel` events happen, and at least one is tried. Gives the last.
    pub fn run(&mut self, fuel: u64) -> Event {
        self.effects.fuel = i64::try_from(fuel).unwrap_or(i64::MAX);
        loop {
            if self.effects.store.is_due_for_collection() {
                self.effects.store.collect(&self.context, &self.focus);
            }
            let event = self.take_steps();
            if !matches!(event, Event::Step(_)) || self.effects.fuel <= 0 {
                return event;
            }
        }
    }

    /// How much work the last [`State::run`] did, which was given `fuel`.
    pub fn fuel_used(&self, fuel: u64) -> u64 {
        fuel.min(i64::MAX as u64).saturating_add_signed(self.effects.fuel.saturating_neg())
    }

    /// Makes the next event happen.
    pub fn advance(&mut self) -> Event {
        self.run(1)
    }

    /// Finds a redex and rewrites it, again and again, until something needs the whole state.
    fn take_steps(&mut self) -> Event {
        let unwatched = &mut |_, _: &Value| {};
        let Some(mut frame) = self.take_frame(unwatched) else { return self.report_value() };
        while self.refocus(&mut frame, unwatched) {
            let mut redex = Redex {
                frame: &frame,
                values: self.context.values.newest(frame.done),
                frames: &self.context.frames,
                effects: &mut self.effects,
                program: &self.program,
            };
            let Rewrite { rule, reduct } = match redex.contract() {
                Ok(rewrite) => rewrite,
                Err(fault) => return self.fail(frame, fault),
            };
            self.context.values.discard(take(&mut frame.done));
            let must_pause = self.effects.fuel <= 1 || self.effects.store.is_due_for_collection();
            match reduct {
                Reduct::Part(term) => frame.term = term,
                Reduct::Term(term, env) => (frame.term, frame.env) = (term, env),
                Reduct::Transfer(transfer) => return self.transfer(rule, *transfer, frame),
                Reduct::Value(value) if must_pause || self.depth() == 0 => {
                    self.focus = Focus::Value(value);
                    return self.stepped(rule);
                }
                Reduct::Value(value) => match self.fill_hole(value, unwatched) {
                    Some(waiting) => frame = waiting,
                    None => break,
                },
            }
            let event = self.stepped(rule);
            if must_pause {
                self.focus = Focus::Frame(frame);
                return event;
            }
        }
        self.report_value()
    }

    #[inline(always)]
    pub(super) fn stepped(&mut self, rule: Rule) -> Event {
        self.effects.store.now.0 += 1;
        self.effects.fuel -= 1;
        Event::Step(rule)
    }

    /// Counts an event that is not a step.
    pub(super) fn paused(&mut self, event: Event) -> Event {
        self.effects.store.now.0 += 1;
        self.effects.fuel -= 1;
        self.pauses += 1;
        event
    }

    pub(super) fn report(&mut self, content: Reported) {
        self.reports.push_back(Rc::new(Report { form: self.form_index(), moment: self.moment(), content }));
    }

    /// The first frame of the next top-level form, if `value` is not to be printed first.
    #[cold]
    pub(super) fn next_form(&mut self, value: Value) -> Option<Frame> {
        let is_printed =
            |form: &TopForm| form.purpose != Purpose::Effect && form.visibility != Visibility::Hidden;
        let is_nothing = matches!(value, Value::Void) || self.each_value(&value).is_empty();
        if self.ending.is_some() || (!is_nothing && self.form().is_some_and(is_printed)) {
            self.focus = Focus::Value(value);
            return None;
        }
        let Some(form) = self.program.forms[..self.last].get(self.started) else {
            self.ending = Some(Ending::Finished);
            return None;
        };
        self.started += 1;
        // Forms that were skipped start, and end, here too.
        self.starts.extend(std::iter::repeat_n(self.moment(), self.started - self.starts.len()));
        Some(Frame::new(form.term.clone(), Default::default()))
    }

    fn each_value(&self, value: &Value) -> Vec<Value> {
        match value.as_record().filter(|record| matches!(record.kind, RecordKind::Values)) {
            Some(values) => {
                self.effects.store.fields(values).filter(|one| !matches!(one, Value::Void)).cloned().collect()
            }
            None => vec![value.clone()],
        }
    }

    #[cold]
    fn report_value(&mut self) -> Event {
        let (None, Focus::Value(value)) = (self.ending, take(&mut self.focus)) else { return Event::End };
        let texts = self
            .each_value(&value)
            .iter()
            .map(|one| self.printer().text(one, Manner::Print))
            .collect::<Result<Vec<_>, Fault>>();
        match texts {
            Ok(texts) => {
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

    /// Runs the libraries and whatever else comes before the first form that is shown.
    fn run_prelude(&mut self) {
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

    pub(super) fn abandon_form(&mut self) {
        self.context = Context::default();
        self.focus = Focus::Value(Value::Void);
        self.effects.ports.unwind(0);
    }
}
