//! One event, with the states on both sides of it.

use std::rc::Rc;

use crate::print::Telling;
use crate::reduce::{Event, Report, Rule, State};
use crate::runtime::{Failure, Verdict};
use crate::source::Span;
use crate::term::{Focus, Frame, Moment, Value};

/// Usually a rewriting. A top-level value, a verdict and an error are events too, and have no number of their own.
#[derive(Clone)]
pub struct Step {
    /// Its focus is the redex, or the value of a top-level expression.
    pub before: State,
    /// Its focus is the redex's result.
    pub after: State,
    pub event: Event,
    pub telling: Telling,
}

impl State {
    /// The values of the redex's finished operands. For a call, the function comes first.
    pub fn finished_operands(&self) -> Vec<&Value> {
        let mut values: Vec<&Value> = self.context.values.iter().take(self.focus.done()).collect();
        values.reverse();
        values
    }

    /// A copy of this state must have come to `moment` already, so that nothing ends or waits on the way.
    pub fn replay_to(&mut self, moment: Moment) {
        while self.moment() < moment {
            self.run(moment.0 - self.moment().0);
        }
    }
}

impl Step {
    /// Makes the next event of `state` happen.
    pub fn take(state: &mut State) -> Step {
        state.find_redex();
        let before = state.clone();
        let event = state.advance();
        Step { before, after: state.clone(), event, telling: Telling::LITERAL }
    }

    pub fn moment(&self) -> Moment {
        self.before.moment()
    }

    /// Counts from 1. An event that is not a step has the number of the step before it.
    pub fn number(&self) -> u64 {
        self.after.steps()
    }

    pub fn rule(&self) -> Option<Rule> {
        if let Event::Step(rule) = self.event { Some(rule) } else { None }
    }

    pub fn redex(&self) -> Option<&Frame> {
        if let Focus::Frame(frame) = &self.before.focus { Some(frame) } else { None }
    }

    /// The values of the redex's finished operands. For a call, the function comes first.
    pub fn operands(&self) -> Vec<Value> {
        self.before.finished_operands().into_iter().cloned().collect()
    }

    /// Where in the source the redex came from.
    pub fn span(&self) -> Span {
        let frames = self.redex().into_iter().chain(self.before.context.frames.iter());
        let terms = frames.map(|frame| &frame.term).chain(self.before.form().map(|form| &form.term));
        terms.map(|term| term.span).find(|span| !span.is_empty()).unwrap_or_default()
    }

    /// What the program printed in this step.
    pub fn output(&self) -> String {
        let (earlier, console) = (self.before.effects.ports.console.len(), &self.after.effects.ports.console);
        (earlier..console.len()).map(|index| &*console[index]).collect()
    }

    /// The tests that ended here.
    pub fn verdicts(&self) -> impl Iterator<Item = &Verdict> {
        let verdicts = &self.after.effects.verdicts;
        (self.before.effects.verdicts.len()..verdicts.len()).map(|index| &verdicts[index])
    }

    /// Why a test that ended here failed, if one did.
    pub fn failure(&self) -> Option<&Failure> {
        self.verdicts().find_map(|verdict| verdict.failure.as_deref())
    }

    /// The signatures that were broken here.
    pub fn violations(&self) -> impl Iterator<Item = &Verdict> {
        let violations = &self.after.effects.violations;
        (self.before.effects.violations.len()..violations.len()).map(|index| &violations[index])
    }

    /// The value or the error that this event is.
    pub fn report(&self) -> Option<&Rc<Report>> {
        self.after.reports.back().filter(|_| matches!(self.event, Event::Value | Event::Error))
    }
}
