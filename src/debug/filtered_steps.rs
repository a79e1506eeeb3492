//! The steps that a filter shows, in order, for a reader that only goes forward.

use super::Filter;
use super::filter::Visible;
use super::observer::{Halt, Hole, NEVER, observe};
use crate::reduce::{Event, Rule, State};
use crate::term::Focus;
use crate::trace::Step;

pub struct FilteredSteps {
    filter: Filter,
    /// The call of a skipped function that has yet to return.
    skipping: Option<Skipping>,
    /// A step that is shown, and is to reach as far as the next one that is.
    condensing: Option<Step>,
}

struct Skipping {
    call: Step,
    hole: Hole,
}

impl FilteredSteps {
    pub fn new(filter: Filter) -> FilteredSteps {
        FilteredSteps { filter, skipping: None, condensing: None }
    }

    /// Its first event is `step`, which has been taken, and all that is hidden after it.
    pub fn condensing(step: Step, filter: Filter) -> FilteredSteps {
        FilteredSteps { condensing: Some(step), ..FilteredSteps::new(filter) }
    }

    /// Its first event is `call`, which has been taken, as a call that is skipped.
    pub fn finishing(call: Step) -> FilteredSteps {
        FilteredSteps { skipping: Some(Skipping::of(call)), ..FilteredSteps::new(Filter::default()) }
    }

    pub fn filter(&self) -> &Filter {
        &self.filter
    }

    /// As [`Step::take`], for the next event that is shown.
    /// Gives none if that takes more than about `fuel` steps' work.
    ///
    /// A skipped function's call comes as one step of a built-in, with the call's number. If it never gives
    /// a value, it comes as the error or the escape that ends it.
    pub fn next(&mut self, state: &mut State, mut fuel: u64) -> Option<Step> {
        if self.skipping.is_none() {
            self.pass_hidden_steps(state, &mut fuel)?;
            if let Some(first) = self.condensing.take() {
                let mut after = state.clone();
                after.effects.store.now = first.after.moment();
                return Some(Step { after, ..first });
            }
            let call = Step::take(state);
            let is_skipped = |redex| self.filter.skips(redex, &call.operands()[0]);
            if call.rule() != Some(Rule::Call) || !call.redex().is_some_and(is_skipped) {
                if !self.filter.is_condensed || call.rule().is_none() {
                    return Some(call);
                }
                self.condensing = Some(call);
                return self.next(state, fuel);
            }
            self.skipping = Some(Skipping::of(call));
        }
        if let Halt::Waiting(_) = observe(state, &mut self.skipping.as_mut()?.hole, &mut fuel, NEVER)? {
            return Some(Step::take(state));
        }
        self.skipping.take().map(|skipping| skipping.into_step(state))
    }

    /// Whether a step is hidden is known only once it is taken, so a scout goes first.
    fn pass_hidden_steps(&self, state: &mut State, fuel: &mut u64) -> Option<()> {
        if !self.filter.hides_by_kind() {
            return Some(());
        }
        let mut scout = state.clone();
        let halt = observe(&mut scout, &mut Visible::under(&self.filter), fuel, NEVER);
        if let Some(Halt::At(shown)) = halt {
            state.replay_to(shown);
        } else {
            *state = scout;
        }
        halt.map(drop)
    }
}

impl Skipping {
    fn of(call: Step) -> Skipping {
        Skipping { hole: Hole::at(call.before.depth()), call }
    }

    fn into_step(self, state: &State) -> Step {
        let Step { before, mut after, telling, .. } = self.call;
        let Some(value) = self.hole.value else {
            return Step { before, after: state.clone(), event: self.hole.last_event, telling };
        };
        let now = after.moment();
        (after.effects, after.focus) = (state.effects.clone(), Focus::Value(value));
        after.effects.store.now = now;
        Step { before, after, event: Event::Step(Rule::Primitive), telling }
    }
}
