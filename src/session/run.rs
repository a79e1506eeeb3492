//! One run of a program: its history, the input that it has had, and how far it runs ahead of the user.

use std::collections::VecDeque;
use std::rc::Rc;
use std::time::Duration;

use super::job::Destination;
use super::notice::grouped;
use crate::debug::{Coverage, RepeatWatch};
use crate::interruption;
use crate::reduce::{Ending, Event, Program, Reported};
use crate::runtime::{Script, Store, Supply, WorldEvent};
use crate::source::Span;
use crate::term::{Moment, Need, Value};
use crate::trace::{Frontier, Step, Timeline};

/// How much work is done before the clock and the keyboard are looked at.
pub const SLICE: u64 = 20_000;
/// The most work that is done ahead of the user. An endless program would otherwise keep the processor busy.
const LOOKAHEAD: u64 = 20_000_000;
/// Running ahead stops at this depth. A recursion with no base case would otherwise fill the memory.
const DEEPEST_LOOKAHEAD: usize = 100_000;
const LONGEST_TICK: Duration = Duration::from_secs(3600);

pub struct Run {
    pub timeline: Timeline,
    /// The events that a world gets before the user is asked for any.
    pub script: Script,
    /// The events of an earlier run, which come before the script's.
    replayed: VecDeque<Option<WorldEvent>>,
    pub frames: Vec<WorldFrame>,
    repeat_watch: RepeatWatch,
    pub endless: Option<Endless>,
    /// The last form that was searched for a runaway recursion.
    examined: Option<usize>,
    coverage: CodeCoverage,
    lookahead: u64,
    has_thinned: bool,
}

/// A top-level form that never ends, or that gives cause to think so.
pub struct Endless {
    pub certainty: Certainty,
    pub words: String,
    pub form: usize,
    /// A step that shows why.
    pub place: Destination,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Certainty {
    Proved,
    Suspected,
}

/// Once a run with tests has finished, it is read again for the code that it never came to.
enum CodeCoverage {
    Unknown,
    Reading(Box<Coverage>),
    NeverRan(Vec<Span>),
}

/// A point at which a world had drawn itself, and was given an event.
pub struct WorldFrame {
    pub moment: Moment,
    /// None closed the world.
    pub event: Option<WorldEvent>,
    pub pace: Option<Duration>,
    /// The world's state before the event, with the store to read it through.
    pub state: (Value, Store),
}

/// The time between the ticks of a world that has a clock.
pub fn pace(need: Need) -> Option<Duration> {
    let Need::WorldEvent { tick_seconds: Some(seconds) } = need else { return None };
    Some(Duration::try_from_secs_f64(seconds).map_or(LONGEST_TICK, |pace| pace.min(LONGEST_TICK)))
}

impl Run {
    pub fn new(program: Rc<Program>, script: Script) -> Run {
        let timeline = Timeline::new(program);
        let (replayed, frames, endless, examined, has_thinned) = Default::default();
        let (repeat_watch, lookahead) = (RepeatWatch::new(timeline.furthest()), LOOKAHEAD);
        Run {
            timeline,
            script,
            replayed,
            frames,
            repeat_watch,
            endless,
            examined,
            coverage: CodeCoverage::Unknown,
            lookahead,
            has_thinned,
        }
    }

    pub fn step_at(&mut self, moment: Moment) -> Step {
        loop {
            let step = self.timeline.step_at(moment);
            if !matches!(step.event, Event::Waiting(need) if self.meet(need)) {
                return step;
            }
        }
    }

    /// Runs on for a slice, and says whether there is more to run.
    pub fn explore(&mut self) -> bool {
        let mut frontier = interruption::allowed(|| self.timeline.explore(SLICE));
        while let Frontier::Waiting(need) = frontier
            && self.meet(need)
        {
            frontier = interruption::allowed(|| self.timeline.explore(1));
        }
        frontier == Frontier::Open
    }

    /// Finds out the event at `moment`, which is near. Says whether a key has interrupted that.
    pub fn is_interrupted_before(&mut self, moment: Moment) -> bool {
        let events = (moment.0 + 1).saturating_sub(self.timeline.furthest().moment().0);
        let explore =
            |_| self.timeline.frontier() == Frontier::Open && self.timeline.explore(1) == Frontier::Open;
        interruption::allowed(|| (0..events).all(explore)) && self.timeline.furthest().moment() <= moment
    }

    /// Meets a need that the user does not have to be asked about, and says whether it could.
    pub fn meet(&mut self, need: Need) -> bool {
        let supply = match need {
            Need::Player => Some(Supply::Player(true)),
            Need::WorldEvent { .. } => {
                self.replayed.pop_front().or_else(|| self.script.next().map(Some)).map(Supply::WorldEvent)
            }
            Need::InputLine | Need::Time => None,
        };
        let Some(supply) = supply else { return false };
        self.record(need, supply);
        true
    }

    /// Gives the run what it is waiting for.
    pub fn record(&mut self, need: Need, supply: Supply) {
        if let Supply::WorldEvent(event) = &supply {
            let furthest = self.timeline.furthest();
            let state = (
                furthest.world().map(|(world, _)| world.state.clone()).unwrap_or_default(),
                furthest.effects.store.clone(),
            );
            self.frames.push(WorldFrame {
                moment: furthest.moment(),
                event: event.clone(),
                pace: pace(need),
                state,
            });
        }
        self.timeline.program().outside.supply(supply);
    }

    /// Has this run's worlds take the events of an earlier run's `frames`, and no others.
    pub fn replay(&mut self, frames: &[WorldFrame]) {
        let events = frames.iter().skip(self.frames.len());
        (self.replayed, self.script) = (events.map(|frame| frame.event.clone()).collect(), Script::default());
    }

    pub fn wants_to_look_ahead(&self) -> bool {
        match (self.timeline.frontier(), &self.coverage) {
            (Frontier::Open, _) => self.lookahead > 0 && !self.is_deep(),
            (Frontier::Waiting(_), _) | (_, CodeCoverage::NeverRan(_)) => false,
            (Frontier::End, _) => {
                let end = self.timeline.furthest();
                end.ending == Some(Ending::Finished) && !end.effects.verdicts.is_empty()
            }
        }
    }

    pub fn look_ahead(&mut self) {
        match &mut self.coverage {
            _ if self.timeline.frontier() != Frontier::End => {
                self.lookahead = self.lookahead.saturating_sub(SLICE);
                self.explore();
            }
            CodeCoverage::Unknown => {
                let start = self.timeline.checkpoint_for(self.timeline.start()).clone();
                self.coverage = CodeCoverage::Reading(Box::new(Coverage::from(start)));
                self.look_ahead();
            }
            CodeCoverage::Reading(reading) => {
                if let Some(spans) = reading.work(SLICE) {
                    self.coverage = CodeCoverage::NeverRan(spans);
                }
            }
            CodeCoverage::NeverRan(_) => {}
        }
    }

    /// The expressions that the run and its tests never came to, once that is known.
    pub fn never_ran(&self) -> Option<&[Span]> {
        if let CodeCoverage::NeverRan(spans) = &self.coverage { Some(spans) } else { None }
    }

    pub fn renew_lookahead(&mut self) {
        self.lookahead = LOOKAHEAD;
    }

    /// Whether the run, as far as it has come, is nested more deeply than most that end.
    fn is_deep(&self) -> bool {
        self.timeline.furthest().depth() > DEEPEST_LOOKAHEAD
    }

    /// Looks for a repeat after new work, and says whether there is memory for more.
    pub fn take_stock(&mut self) -> bool {
        if !self.never_ends() {
            self.endless = self.proof().or_else(|| self.suspicion());
        }
        // Dropping checkpoints slows every later jump, so it is tried only once.
        if self.timeline.program().outside.is_out_of_memory()
            && !std::mem::replace(&mut self.has_thinned, true)
        {
            self.timeline.thin();
        }
        let has_room = !self.timeline.program().outside.is_out_of_memory();
        if !has_room || self.never_ends() {
            self.lookahead = 0;
        }
        has_room
    }

    pub fn never_ends(&self) -> bool {
        self.endless.as_ref().is_some_and(|endless| endless.certainty == Certainty::Proved)
    }

    fn proof(&mut self) -> Option<Endless> {
        let (watch, furthest) = (&mut self.repeat_watch, self.timeline.furthest());
        let repeat = watch.check(furthest)?;
        let (fault, place) = match &watch.call {
            Some(call) => (format!(" {}", call.fault), Destination::Moment(call.moment)),
            None => (String::new(), Destination::Step(repeat.again)),
        };
        let words = format!("{}.{fault}", watch.verdict(repeat));
        Some(Endless { certainty: Certainty::Proved, words, form: furthest.form_index(), place })
    }

    /// The evidence against a form that has grown deep or taken long. It stands until that form ends well.
    fn suspicion(&mut self) -> Option<Endless> {
        let furthest = self.timeline.furthest();
        let (form, length) =
            (furthest.form_index(), furthest.moment().0 - furthest.starts.back().map_or(0, |start| start.0));
        if furthest.ending.is_some_and(|ending| ending != Ending::ReachedLimit) {
            return None;
        } else if self.examined == Some(form) {
            return self.endless.take();
        } else if !(self.is_deep() || (length > LOOKAHEAD / 2 && !self.has_world())) {
            return None;
        }
        self.examined = Some(form);
        let (words, place) = match self.repeat_watch.runaway() {
            Some(runaway) => (runaway.to_string(), Destination::Moment(runaway.moment)),
            None if self.is_deep() => (
                format!("the term is {} levels deep.", grouped(furthest.depth() as u64)),
                Destination::form(form),
            ),
            None => return None,
        };
        let words = format!("After {} steps, {words}", grouped(furthest.steps()));
        Some(Endless { certainty: Certainty::Suspected, words, form, place })
    }

    /// When the failed tests and the errors that are known so far happen.
    pub fn failures(&self) -> impl Iterator<Item = Moment> {
        self.timeline.furthest().failures()
    }

    /// The moment of the last stop that is known.
    pub fn last_stop(&self) -> Moment {
        let furthest = self.timeline.furthest();
        let last = Moment(furthest.moment().0.saturating_sub(1));
        let is_passed_over = furthest.reports.back().is_some_and(|report| {
            report.moment == last
                && matches!(report.content, Reported::Value(..))
                && furthest.starts.get(report.form) != Some(&last)
        });
        match self.timeline.frontier() {
            Frontier::End => Moment(last.0.saturating_sub(is_passed_over.into())),
            _ => furthest.moment(),
        }
    }

    /// What the run needs at its furthest point, if a world is waiting there.
    pub fn waiting_world(&self) -> Option<Need> {
        match self.timeline.frontier() {
            Frontier::Waiting(need @ Need::WorldEvent { .. }) => Some(need),
            _ => None,
        }
    }

    pub fn has_world(&self) -> bool {
        self.waiting_world().is_some() || !self.frames.is_empty()
    }
}
