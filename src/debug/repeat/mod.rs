//! Finds that a run never ends: it has come back to an earlier state, or a call has met itself.
//!
//! A probe replays the run from a marked state, at a fraction of its speed, looking for either. The mark moves up
//! whenever the run has doubled in length or in depth. Once the period of a state is known, halving finds the first
//! state that repeats.

mod evidence;
mod same_call;
mod same_state;

use std::fmt;

use self::evidence::Runaway;
use self::same_call::{CallProbe, RecursiveCall};
use self::same_state::are_alike;
use super::observer::{Halt, Milestone, NEVER, Observer, observe};
use crate::reduce::State;
use crate::term::{Moment, Value};

/// The probe keeps pace with a run for this many events, and after that does this small a part of its work.
const EAGER_EVENTS: u64 = 4096;
const SHARE: u64 = 128;
/// Growing by fewer levels than this does not move the mark.
const SHALLOW: usize = 1000;
/// The least work that a check does once the period is known.
const LEAST_NARROWING: u64 = 20_000;

/// The most work that goes into naming the recursive call, once it is known that the run never ends.
const MOST_NAMING: u64 = 400_000;

/// The proof that a run never ends, as the numbers of two steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Repeat {
    pub first: u64,
    pub again: u64,
    pub same: Same,
}

/// What is the same before both steps, with everything that it can reach.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Same {
    Term,
    /// The second is made before the first has returned.
    Call,
}

impl fmt::Display for Repeat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Repeat { first, again, same } = self;
        match same {
            Same::Term => write!(f, "step {again} repeats step {first}, so this never ends"),
            Same::Call => {
                write!(f, "the call of step {first} meets itself at step {again}, so this never ends")
            }
        }
    }
}

pub struct RepeatWatch {
    start: State,
    /// The states at the last two checks, the one at the check before the mark, and the last one in an earlier form.
    latest: State,
    previous: State,
    before_the_mark: State,
    before_the_form: State,
    /// How much work may be done, in parts of a step.
    credit: i64,
    state: State,
    probe: Probe,
    narrowing: Option<Narrowing>,
    /// The call that is made again and again, if there is a repeat and a call is part of it.
    pub call: Option<RecursiveCall>,
}

/// Stops at a state that is like its mark, or at a call that has met itself.
struct Probe {
    mark: State,
    calls: CallProbe,
    has_come_back: bool,
}

impl Probe {
    fn from(state: &State) -> Probe {
        Probe { mark: with_redex(state), calls: CallProbe::default(), has_come_back: false }
    }
}

impl Observer for Probe {
    fn closed(&mut self, depth: usize, value: Option<&Value>) {
        self.calls.closed(depth, value);
    }

    fn before(&mut self, state: &mut State) -> bool {
        self.has_come_back =
            state.moment() > self.mark.moment() && are_alike(&self.mark, state, &mut self.calls.work);
        self.has_come_back || self.calls.before(state)
    }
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
        let [latest, previous, before_the_mark, before_the_form, state] =
            std::array::from_fn(|_| start.clone());
        let (probe, start) = (Probe::from(start), start.clone());
        RepeatWatch {
            start,
            latest,
            previous,
            before_the_mark,
            before_the_form,
            credit: 0,
            state,
            probe,
            narrowing: None,
            call: None,
        }
    }

    /// `state` is as far as the run has come. The work done is a small part of what led there since the last check.
    pub fn check(&mut self, state: &State) -> Option<Repeat> {
        if state.ending.is_some() {
            return None;
        }
        let (start, now) = (self.start.moment().0, state.moment());
        self.previous = std::mem::replace(&mut self.latest, state.clone());
        let eager = (start + EAGER_EVENTS).min(now.0).saturating_sub(self.previous.moment().0);
        let progress = now.0.saturating_sub(self.previous.moment().0);
        if self.narrowing.is_none() {
            self.credit =
                self.credit.saturating_add_unsigned(progress + eager * SHARE * same_state::USUAL_WORK);
            if let Some(repeat) = self.send_probe(now) {
                return Some(repeat);
            }
        }
        if let Some(narrowing) = &mut self.narrowing {
            return narrowing.work(LEAST_NARROWING.max(progress * 2));
        }
        let mark = &self.probe.mark;
        if state.form_index() != self.previous.form_index() {
            self.before_the_form = self.previous.clone();
        }
        if now.0 - start > 2 * (mark.moment().0 - start) || state.depth() > 2 * mark.depth() + SHALLOW {
            self.move_the_mark(state);
        }
        None
    }

    /// To `state`, which is as far as the run has come. That frees what only the older states held.
    pub fn move_the_mark(&mut self, state: &State) {
        (self.before_the_mark, self.probe) = (self.previous.clone(), Probe::from(state));
        (self.latest, self.state) = (state.clone(), state.clone());
    }

    /// The verdict of `repeat`, with the call in place of its steps' numbers if it is about one.
    pub fn verdict(&self, repeat: Repeat) -> String {
        match self.call.as_ref().filter(|_| repeat.same == Same::Call) {
            Some(call) => format!("{} needs its own value, so this never ends", call.text),
            None => repeat.to_string(),
        }
    }

    /// What the run was doing at the last check, if that was to call one function again and again.
    pub fn runaway(&self) -> Option<Runaway> {
        // The last check may be so near a limit that no call is left to see.
        let in_this_form = |state: &&State| state.form_index() == self.latest.form_index();
        let mut checks = [&self.latest, &self.previous].into_iter().filter(in_this_form);
        checks.find_map(|now| Runaway::between(&self.before_the_form, now))
    }

    /// A repeat of the whole term has yet to be narrowed, so it is not given.
    fn send_probe(&mut self, until: Moment) -> Option<Repeat> {
        loop {
            if self.credit <= 0 || self.state.moment() >= until {
                return None;
            }
            let halt = observe(&mut self.state, &mut self.probe, &mut 1, NEVER);
            let work = self.state.fuel_used(1) + std::mem::take(&mut self.probe.calls.work);
            self.credit = self.credit.saturating_sub_unsigned(work * SHARE);
            match halt {
                Some(Halt::At(_)) => break,
                Some(_) => return None,
                None => {}
            }
        }
        let Probe { mark, calls, has_come_back } = &mut self.probe;
        let first = if *has_come_back { mark.clone() } else { calls.marked()?.clone() };
        let again = self.state.clone();
        if *has_come_back {
            // Past the run's own frontier nothing may reach the outside.
            self.state.effects.isolate();
            let mut fuel = (4 * (again.moment().0 - first.moment().0) + 100).min(MOST_NAMING);
            if !matches!(observe(&mut self.state, calls, &mut fuel, NEVER), Some(Halt::At(_))) {
                *calls = CallProbe::default();
            }
        }
        self.call = calls.earliest(&self.before_the_mark, &self.state, MOST_NAMING);
        if !*has_come_back && !are_alike(&first, &again, &mut 0) {
            return self.call.as_ref().map(|call| Repeat {
                first: call.first,
                again: call.again,
                same: Same::Call,
            });
        }
        let (period, steps) = (again.moment().0 - first.moment().0, again.steps() - first.steps());
        let (low, high, early) = (self.start.clone(), Milestone::of(&first), self.start.clone());
        self.narrowing = Some(Narrowing { period, steps, low, high, early, late: None });
        None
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
        Some(Repeat { first, again: first + self.steps, same: Same::Term })
    }
}
