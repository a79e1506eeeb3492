//! The one pass over a run that every format is written from.

use crate::debug::{Filter, FilteredSteps, Repeat, RepeatWatch};
use crate::reduce::{Event, State};
use crate::runtime::{Feed, memory_limit_message};
use crate::term::{Moment, Need};
use crate::trace::Step;

const USUAL_MOST_SHOWN: u64 = 10_000;
/// An endless program must end even if the filters hide all of it.
const USUAL_MOST_TAKEN: u64 = 100_000_000;
/// Memory is looked at after this much work.
const SLICE: u64 = 200_000;
const EVENTS_BETWEEN_LOOKS_AT_MEMORY: u64 = 256;

/// Which steps to write.
#[derive(Clone, Default)]
pub struct Selection {
    pub from: Option<u64>,
    pub to: Option<u64>,
    /// Counted from the start of the range, hidden steps included.
    pub most_steps: Option<u64>,
    pub filter: Filter,
}

/// Why a walk ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    ProgramEnded,
    /// The program ended before the range began.
    RangeMissed,
    RangeEnded,
    /// The program needs something that nobody has given it yet.
    Waiting,
    StepLimit,
    /// The step limit, in a run that no limit would let finish.
    Endless(Repeat),
    MemoryLimit,
    /// A term had to be written whole, and could not be.
    TermLimit,
}

pub struct Visit {
    pub step: Step,
    /// Of the hidden steps in a row within one form, only the first and the last are sure to be visited.
    pub is_hidden: bool,
    /// How many steps this one stands for: the hidden ones since the last visit, or those of a skipped call.
    pub steps: u64,
    /// What was printed in those steps.
    pub output: String,
}

pub struct Walk {
    state: State,
    filtered: FilteredSteps,
    /// Follows `state` through the steps that the filter has passed over, if there is a filter.
    trail: Option<State>,
    is_among_hidden: bool,
    /// What the filter found, and when, held until the trail has come so far.
    found: Option<(Moment, Result<Step, Stop>)>,
    /// With none, the walk goes only as far as the recorded input does.
    feed: Option<Feed>,
    need: Option<Need>,
    /// How many steps lie before the range.
    skipped: u64,
    /// The last step that may be taken, and what it means to come past it.
    last: (u64, Stop),
    showings_left: u64,
    events: u64,
    watch: RepeatWatch,
    repeat: Option<Repeat>,
}

impl Stop {
    pub fn is_limit(self) -> bool {
        matches!(self, Stop::StepLimit | Stop::Endless(_) | Stop::MemoryLimit | Stop::TermLimit)
    }

    /// What a reader must be told of a walk that ended at `state`.
    pub fn message(self, state: &State) -> Option<String> {
        let steps = state.steps();
        Some(match self {
            Stop::ProgramEnded => return None,
            Stop::RangeMissed => format!("The program ends at step {steps}, before the range begins."),
            Stop::RangeEnded => format!("The steps after step {steps} are left out."),
            Stop::Waiting => format!("The program waits for input after step {steps}."),
            Stop::StepLimit => {
                format!("The trace is cut off after step {steps}; --max-steps raises the limit.")
            }
            Stop::Endless(repeat) => format!("The trace is cut off after step {steps}: {repeat}."),
            Stop::MemoryLimit => {
                format!("The trace is cut off after step {steps}: {}", memory_limit_message())
            }
            Stop::TermLimit => {
                format!("The trace is cut off at step {steps}: its term is too large to print.")
            }
        })
    }
}

impl Walk {
    /// `start` is the state before the first step.
    pub fn new(start: State, selection: Selection, feed: Option<Feed>) -> Walk {
        let skipped = selection.from.unwrap_or(1).saturating_sub(1);
        let (shown, taken) = match (selection.most_steps, selection.to) {
            (Some(most), _) => (most, most),
            (None, Some(_)) => (u64::MAX, u64::MAX),
            (None, None) => (USUAL_MOST_SHOWN, USUAL_MOST_TAKEN),
        };
        let limit = skipped.saturating_add(taken);
        Walk {
            trail: (!selection.filter.shows_everything()).then(|| start.clone()),
            watch: RepeatWatch::new(&start),
            repeat: None,
            state: start,
            filtered: FilteredSteps::new(selection.filter),
            is_among_hidden: false,
            found: None,
            feed,
            need: None,
            skipped,
            last: selection
                .to
                .filter(|to| *to <= limit)
                .map_or((limit, Stop::StepLimit), |to| (to, Stop::RangeEnded)),
            showings_left: shown,
            events: 0,
        }
    }

    pub(super) fn filter(&self) -> &Filter {
        self.filtered.filter()
    }

    /// Once the walk has stopped, the state after the last event that was visited.
    pub fn state(&self) -> &State {
        &self.state
    }

    /// What required files printed before the first step, if the range starts there.
    pub(super) fn early_output(&mut self) -> String {
        let output = self.catch_up();
        if self.skipped == 0 { output } else { String::new() }
    }

    /// The next event of the range. A wait is visited too, before its need is met.
    pub(super) fn next(&mut self) -> Result<Visit, Stop> {
        let (moment, found) = match self.found.take() {
            Some(found) => found,
            None => match self.find() {
                Ok(step) if let Event::Waiting(need) = step.event => {
                    self.need = Some(need);
                    return Ok(Visit { step, is_hidden: false, steps: 0, output: String::new() });
                }
                Ok(step) => (step.moment(), Ok(step)),
                Err(stop) => (self.state.moment(), Err(stop)),
            },
        };
        if let Some(visit) = self.pass_hidden_steps(moment) {
            self.found = Some((moment, found));
            return Ok(visit);
        }
        let step = found.map_err(|stop| self.stop(stop))?;
        let (steps, output) = (self.state.steps() - step.before.steps(), step.output());
        self.showings_left -= u64::from(step.rule().is_some());
        self.catch_up();
        Ok(Visit { step, is_hidden: false, steps, output })
    }

    fn stop(&mut self, stop: Stop) -> Stop {
        // The filter may have looked past the last step.
        if let Some(trail) = self.trail.take_if(|_| stop == self.last.1) {
            self.state = trail;
        }
        self.repeat.filter(|_| stop == Stop::StepLimit).map_or(stop, Stop::Endless)
    }

    /// Brings the trail to the state, and gives the output that the state had.
    fn catch_up(&mut self) -> String {
        let output = self.state.effects.ports.take_console();
        self.is_among_hidden = false;
        self.trail.iter_mut().for_each(|trail| *trail = self.state.clone());
        output
    }

    /// The next event that is shown.
    fn find(&mut self) -> Result<Step, Stop> {
        let (last, past_last) = self.last;
        loop {
            if let Some(need) = self.need.take() {
                self.feed.as_mut().ok_or(Stop::Waiting)?.meet(need, &self.state.program.outside);
            }
            if self.events.is_multiple_of(EVENTS_BETWEEN_LOOKS_AT_MEMORY)
                && self.state.program.outside.is_out_of_memory()
            {
                return Err(Stop::MemoryLimit);
            }
            if self.is_before_range() {
                self.approach_range()?;
                continue;
            }
            let fuel = last.saturating_sub(self.state.steps()).clamp(1, SLICE);
            let step = self.filtered.next(&mut self.state, fuel);
            self.repeat = self.repeat.or_else(|| self.watch.check(&self.state));
            let Some(step) = step else {
                self.events = 0;
                if self.state.steps() > last { return Err(past_last) } else { continue }
            };
            self.events += 1;
            let stop = match step.event {
                Event::End => Stop::ProgramEnded,
                _ if step.number() > last => past_last,
                Event::Step(_) if self.showings_left == 0 => Stop::StepLimit,
                _ => return Ok(step),
            };
            if stop != Stop::ProgramEnded {
                self.state = step.before;
            }
            return Err(stop);
        }
    }

    /// The value or the verdict that follows the last step before the range is not in the range either.
    fn is_before_range(&self) -> bool {
        let steps = self.state.steps();
        let is_next_a_step = || matches!(self.state.clone().advance(), Event::Step(_));
        steps < self.skipped || (steps == self.skipped && steps > 0 && !is_next_a_step())
    }

    fn approach_range(&mut self) -> Result<(), Stop> {
        let event = self.state.run((self.skipped - self.state.steps()).clamp(1, SLICE));
        self.catch_up();
        if let Event::Waiting(need) = event {
            self.need = Some(need);
        }
        if event == Event::End { Err(Stop::RangeMissed) } else { Ok(()) }
    }

    /// Takes the trail toward `moment`, and no further than the last step of a form.
    fn pass_hidden_steps(&mut self, moment: Moment) -> Option<Visit> {
        let trail =
            self.trail.as_mut().filter(|trail| trail.moment() < moment && trail.steps() < self.last.0)?;
        let (now, earlier) = (trail.moment(), trail.steps());
        trail.find_redex();
        let next_form = self.state.starts.get(trail.form_index() + 1).copied().unwrap_or(moment);
        let room = (next_form.min(moment).0 - now.0).min(self.last.0 - earlier);
        if trail.starts.back() != Some(&now) && self.is_among_hidden {
            trail.replay_to(Moment(now.0 + room - 1));
        }
        self.is_among_hidden = true;
        let step = Step::take(trail);
        Some(Visit {
            step,
            is_hidden: true,
            steps: trail.steps() - earlier,
            output: trail.effects.ports.take_console(),
        })
    }
}
