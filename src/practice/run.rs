//! A run of the program that calculations are about, and the next event in it.

use std::rc::Rc;

use crate::debug::{Filter, required_functions};
use crate::reduce::{Event, Program, State};
use crate::runtime::Feed;
use crate::trace::Step;

const MOST_STEPS_PASSED: u64 = 20_000_000;
const SLICE: u64 = 20_000;
const EVENTS_BETWEEN_LOOKS_AT_MEMORY: u64 = 1024;

#[derive(Clone)]
pub struct Run {
    pub state: State,
    pub feed: Feed,
    /// It skips the functions whose calls a trace writes as one step.
    pub filter: Filter,
}

impl Run {
    pub fn start(program: Rc<Program>, feed: Feed) -> Run {
        let skipped = required_functions(&program);
        Run { state: State::start(program), feed, filter: Filter { skipped, ..Filter::default() } }
    }

    pub fn peek(&mut self) -> Step {
        loop {
            let step = Step::take(&mut self.state.clone());
            let Event::Waiting(need) = step.event else { return step };
            self.feed.meet(need, &self.state.program.outside);
        }
    }

    /// The next step, unless the top-level form with this index has no more.
    pub fn step_of(&mut self, form: usize) -> Option<Step> {
        Some(self.peek()).filter(|step| step.rule().is_some() && step.before.form_index() == form)
    }

    pub fn is_exhausted(&self) -> bool {
        self.state.moment().0.is_multiple_of(EVENTS_BETWEEN_LOOKS_AT_MEMORY)
            && self.state.program.outside.is_out_of_memory()
    }

    /// Goes at full speed to the start of the next top-level form, and says whether it came there.
    pub fn pass_form(&mut self) -> bool {
        let (form, mut scout) = (self.peek().before.form_index(), self.state.clone());
        while scout.form_index() <= form
            && scout.steps() < MOST_STEPS_PASSED
            && !scout.program.outside.is_out_of_memory()
        {
            self.state = scout.clone();
            match scout.run(SLICE) {
                Event::End => break,
                Event::Waiting(need) => self.feed.meet(need, &scout.program.outside),
                _ => {}
            }
        }
        let Some(start) = scout.starts.get(form + 1) else { return false };
        self.state.replay_to(*start);
        true
    }
}
