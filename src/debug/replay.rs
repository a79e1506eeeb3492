//! Replays of a timeline that do a slice of work at a time, in either direction.

use super::observer::{Halt, Milestone, NEVER, Observer, Seen, observe, observe_with};
use crate::interruption;
use crate::reduce::State;
use crate::term::{Frame, Moment, Need, Value};
use crate::trace::{Frontier, Timeline};

/// Goes forward, and extends the timeline once it is past the frontier.
pub struct Onward {
    pub state: State,
}

impl Onward {
    pub fn from(moment: Moment, timeline: &mut Timeline) -> Onward {
        Onward { state: timeline.state_at(moment) }
    }

    pub fn work(
        &mut self,
        observer: &mut impl Observer,
        timeline: &mut Timeline,
        mut fuel: u64,
    ) -> Option<Halt> {
        while fuel > 0 {
            let known = timeline.furthest().moment();
            let (slice, until) = if self.state.moment() < known {
                (fuel, known)
            } else {
                (fuel.min(timeline.until_checkpoint()), NEVER)
            };
            let mut left = slice;
            let advance = |state: &mut State| interruption::allowed(|| state.advance());
            if let Some(halt) = observe_with(advance, &mut self.state, observer, &mut left, until) {
                if halt == Halt::Waiting(Need::Time) {
                    return None;
                }
                // The state may have found its redex, so the timeline runs this last part itself.
                let goal = self.state.moment().0 + u64::from(!matches!(halt, Halt::At(_)));
                while let Some(behind @ 1..) = goal.checked_sub(timeline.furthest().moment().0)
                    && timeline.explore(behind) == Frontier::Open
                {}
                return Some(halt);
            }
            timeline.adopt(&self.state, slice - left);
            fuel -= slice - left;
        }
        None
    }
}

/// An observer of a run that is read backward, by stretches that are each read forward. It never stops a replay.
pub trait Retracer: Observer {
    /// Says whether earlier stretches need not be read.
    fn end_stretch(&mut self) -> bool;
}

/// Goes backward from one checkpoint to the one before.
pub struct Backward {
    state: State,
    /// Where the present stretch starts, and where it ends.
    start: Milestone,
    end: Moment,
    /// The earliest moment that has been read.
    pub reached: Milestone,
}

impl Backward {
    /// Reads the events before `end`.
    pub fn from(end: Moment, timeline: &mut Timeline) -> Backward {
        Backward::stretch(Milestone::of(&timeline.state_at(end)), timeline)
    }

    fn stretch(reached: Milestone, timeline: &Timeline) -> Backward {
        let state = timeline.checkpoint_for(Moment(reached.moment.0.saturating_sub(1))).clone();
        Backward { start: Milestone::of(&state), end: reached.moment, state, reached }
    }

    /// Says whether the retracer has seen enough, or there is nothing earlier.
    pub fn work(&mut self, retracer: &mut impl Retracer, timeline: &Timeline, mut fuel: u64) -> bool {
        while fuel > 0 {
            if observe(&mut self.state, retracer, &mut fuel, self.end).is_some()
                || self.state.moment() >= self.end
            {
                if retracer.end_stretch() || self.start.moment <= timeline.start() {
                    return true;
                }
                *self = Backward::stretch(self.start, timeline);
            }
        }
        false
    }
}

/// Finds the last event at which `observer` would stop.
pub struct Last<O> {
    pub observer: O,
    pub found: Option<Seen>,
    /// The shallowest hole that has closed since that event, in this stretch and in those read before.
    closed_here: usize,
    pub closed_since: usize,
}

impl<O> Last<O> {
    pub fn new(observer: O) -> Last<O> {
        Last { observer, found: None, closed_here: usize::MAX, closed_since: usize::MAX }
    }
}

impl<O: Observer> Observer for Last<O> {
    fn entered(&mut self, frame: &Frame, depth: usize) {
        self.observer.entered(frame, depth);
    }

    fn finished(&mut self, redex: &Frame) {
        self.observer.finished(redex);
    }

    #[inline]
    fn closed(&mut self, depth: usize, value: Option<&Value>) {
        self.closed_here = self.closed_here.min(depth);
        self.observer.closed(depth, value);
    }

    #[inline]
    fn before(&mut self, state: &mut State) -> bool {
        self.observer.before(state);
        false
    }

    #[inline]
    fn after(&mut self, state: &mut State, seen: Seen) -> bool {
        if self.observer.after(state, seen) {
            (self.found, self.closed_here) = (Some(seen), usize::MAX);
        }
        false
    }
}

impl<O: Observer> Retracer for Last<O> {
    fn end_stretch(&mut self) -> bool {
        self.closed_since = self.closed_since.min(self.closed_here);
        self.found.is_some()
    }
}

/// Finds the earliest event at which `observer` would stop, among those that are at least `floor` deep
/// and whose redex has no value yet.
pub struct Unfinished<O> {
    observer: O,
    floor: usize,
    pub found: Option<Moment>,
    /// The earliest in this stretch. It is the shallowest too, so whatever finishes it finishes the rest.
    candidate: Option<Seen>,
    /// The shallowest hole that has closed in this stretch, and in those read before.
    closed_here: usize,
    closed_later: usize,
    /// The shallowest that the present event has abandoned.
    abandoned: usize,
}

impl<O> Unfinished<O> {
    pub fn new(observer: O, floor: usize) -> Unfinished<O> {
        let [closed_here, closed_later, abandoned] = [usize::MAX; 3];
        Unfinished { observer, floor, found: None, candidate: None, closed_here, closed_later, abandoned }
    }

    #[inline]
    fn close(&mut self, depth: usize) {
        self.closed_here = self.closed_here.min(depth);
        self.candidate.take_if(|candidate| candidate.depth >= depth);
    }
}

impl<O: Observer> Observer for Unfinished<O> {
    #[inline]
    fn closed(&mut self, depth: usize, _: Option<&Value>) {
        self.close(depth);
        self.abandoned = depth;
    }

    #[inline]
    fn before(&mut self, state: &mut State) -> bool {
        self.abandoned = usize::MAX;
        self.observer.before(state);
        false
    }

    #[inline]
    fn after(&mut self, state: &mut State, seen: Seen) -> bool {
        if seen.depth < self.floor {
            self.close(self.floor);
        } else if self.candidate.is_none() && seen.depth < self.abandoned && self.observer.after(state, seen)
        {
            self.candidate = Some(seen);
        }
        false
    }
}

impl<O: Observer> Retracer for Unfinished<O> {
    fn end_stretch(&mut self) -> bool {
        if let Some(candidate) = self.candidate.take().filter(|candidate| candidate.depth < self.closed_later)
        {
            self.found = Some(candidate.moment);
        }
        self.closed_later = self.closed_later.min(self.closed_here);
        self.closed_later <= self.floor
    }
}

/// The shallowest holes that close at one event, or `usize::MAX` where none does.
pub struct Closings {
    /// By the values on the way to its redex.
    pub by_value: usize,
    /// By the event itself, if it is an error or an escape.
    pub by_escape: usize,
}

impl Closings {
    pub fn at(moment: Moment, timeline: &mut Timeline) -> Closings {
        let mut closings = Closings { by_value: usize::MAX, by_escape: usize::MAX };
        if moment > timeline.start() {
            let mut state = timeline.step_at(Moment(moment.0 - 1)).after;
            observe(&mut state, &mut closings, &mut 1, NEVER);
        }
        closings
    }
}

impl Observer for Closings {
    fn closed(&mut self, depth: usize, value: Option<&Value>) {
        let shallowest = if value.is_some() { &mut self.by_value } else { &mut self.by_escape };
        *shallowest = depth.min(*shallowest);
    }
}
