//! Finds that a run has come back to an earlier state, and so never ends.
//!
//! A probe replays the run from a marked state, at a fraction of its speed, looking for that state to
//! come again. The mark moves up whenever the run has doubled in length. Once the period is known, halving finds
//! the first state that repeats.

mod same_state;

use std::fmt;

use self::same_state::are_alike;
use super::observer::Milestone;
use crate::reduce::{Event, State};
use crate::term::Moment;

/// The probe keeps pace with a run for this many events, and after that does this small a part of its work.
const EAGER_EVENTS: u64 = 4096;
const SHARE: u64 = 32;
/// The least work that a check does once the period is known.
const LEAST_NARROWING: u64 = 20_000;

/// The terms before these two steps are the same, with everything that they can reach.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Repeat {
    pub first: u64,
    pub again: u64,
}

impl fmt::Display for Repeat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "step {} repeats step {}, so this never ends", self.again, self.first)
    }
}

pub struct RepeatWatch {
    start: State,
    /// How far the run had come at the last check.
    checked: Moment,
    /// How much work may be done, in parts of a step.
    credit: i64,
    mark: State,
    probe: State,
    narrowing: Option<Narrowing>,
}

/// A search by halves for the first state that comes again after `period` events.
struct Narrowing {
    period: u64,
    /// How many of those events are steps.
    steps: u64,
    /// No state before this one repeats.
    low: State,
    /// This one does.
    high: Milestone,
    /// On its way to the middle, and a copy on its way from there.
    early: State,
    late: Option<State>,
}

impl RepeatWatch {
    pub fn new(start: &State) -> RepeatWatch {
        let mark = with_redex(start);
        RepeatWatch {
            start: start.clone(),
            checked: start.moment(),
            credit: 0,
            probe: mark.clone(),
            mark,
            narrowing: None,
        }
    }

    /// `state` is as far as the run has come. The work done is a small part of what led there since the last check.
    pub fn check(&mut self, state: &State) -> Option<Repeat> {
        let (start, now) = (self.start.moment().0, state.moment());
        let eager = (start + EAGER_EVENTS).min(now.0).saturating_sub(self.checked.0);
        let progress = now.0.saturating_sub(self.checked.0);
        self.checked = self.checked.max(now);
        if state.ending.is_some() {
            return None;
        } else if self.narrowing.is_none() {
            self.credit =
                self.credit.saturating_add_unsigned(progress + eager * SHARE * same_state::USUAL_WORK);
            self.send_probe(now);
        }
        if let Some(narrowing) = &mut self.narrowing {
            return narrowing.work(LEAST_NARROWING.max(progress * 2));
        } else if now.0 - start > 2 * (self.mark.moment().0 - start) {
            self.mark = with_redex(state);
            self.probe = self.mark.clone();
        }
        None
    }

    fn send_probe(&mut self, until: Moment) {
        while self.credit > 0
            && self.probe.moment() < until
            && matches!(self.probe.advance(), Event::Step(_) | Event::Value | Event::Verdict | Event::Error)
        {
            let mut work = self.probe.fuel_used(1);
            self.probe.find_redex();
            let is_repeat = are_alike(&self.mark, &self.probe, &mut work);
            self.credit = self.credit.saturating_sub_unsigned(work * SHARE);
            if is_repeat {
                let (period, high) =
                    (self.probe.moment().0 - self.mark.moment().0, Milestone::of(&self.mark));
                let (low, early) = (self.start.clone(), self.start.clone());
                self.narrowing = Some(Narrowing {
                    period,
                    steps: self.probe.steps() - self.mark.steps(),
                    low,
                    high,
                    early,
                    late: None,
                });
                return;
            }
        }
    }
}

fn with_redex(state: &State) -> State {
    let mut state = state.clone();
    state.find_redex();
    state
}

/// Says whether `state` has come to `goal`.
fn run_to(state: &mut State, goal: u64, fuel: &mut u64) -> bool {
    while state.moment().0 < goal && *fuel > 0 {
        let slice = (*fuel).min(goal - state.moment().0);
        state.run(slice);
        *fuel = fuel.saturating_sub(state.fuel_used(slice).max(1));
    }
    state.moment().0 >= goal
}

impl Narrowing {
    fn work(&mut self, mut fuel: u64) -> Option<Repeat> {
        while self.low.moment() < self.high.moment {
            let middle = self.low.moment().0.midpoint(self.high.moment.0);
            run_to(&mut self.early, middle, &mut fuel).then_some(())?;
            let late = self.late.get_or_insert_with(|| self.early.clone());
            run_to(late, middle + self.period, &mut fuel).then_some(())?;
            let mut work = 0;
            if are_alike(&with_redex(&self.early), &with_redex(late), &mut work) {
                self.high = Milestone::of(&self.early);
            } else {
                self.early.advance();
                self.low = self.early.clone();
            }
            (self.early, self.late, fuel) = (self.low.clone(), None, fuel.saturating_sub(work));
        }
        let first = self.high.steps + 1;
        Some(Repeat { first, again: first + self.steps })
    }
}
