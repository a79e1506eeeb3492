//! Moves through a run, each a job that can be resumed or dropped.

pub mod breakpoint;
pub mod condition;
pub mod targets;

use self::targets::{AnyStep, CallOf, Shown, SkippedCall};
use super::calls::stack::active_calls;
use super::filter::Visible;
use super::observer::{Halt, Hole, Milestone, Observer, Seen, call_in};
use super::replay::{Backward, Closings, Last, Onward, Unfinished};
use super::{Breakpoints, Filter, Query};
use crate::reduce::{Event, State};
use crate::term::{Moment, Need, Value};
use crate::trace::Timeline;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

#[derive(Clone)]
pub enum Goal {
    /// The nearest event that the filter shows. A skipped call that the cursor is inside counts as open.
    Shown(Filter),
    /// The first event after the redex has its value; backward, the redex whose value has just arrived.
    Over,
    /// The first event after the current call, or else the top-level form, has its value; backward, its first step.
    Out,
    /// A call of the function that this step calls, or else of the one that it is in.
    SameFunction,
    Breakpoint(Breakpoints),
    Match(Query),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Progress {
    Working,
    /// The work can go on once the need is met.
    Waiting(Need),
    Arrived(Moment),
    NotFound,
}

pub struct Move(Box<dyn Route>);

trait Route {
    fn work(&mut self, timeline: &mut Timeline, fuel: u64) -> Progress;

    fn reached(&self) -> Milestone;
}

impl Move {
    pub fn new(goal: Goal, direction: Direction, cursor: Moment, timeline: &mut Timeline) -> Move {
        let first = Moment(cursor.0 + 1);
        Start { direction, cursor, first, timeline }.seek(goal)
    }

    /// Goes forward from the start, and may arrive at the very first event.
    pub fn from_start(goal: Goal, timeline: &mut Timeline) -> Move {
        let first = timeline.start();
        Start { direction: Direction::Forward, cursor: first, first, timeline }.seek(goal)
    }

    /// Does about `fuel` steps' work.
    pub fn work(&mut self, timeline: &mut Timeline, fuel: u64) -> Progress {
        self.0.work(timeline, fuel)
    }

    /// How far the search has come.
    pub fn position(&self) -> Moment {
        self.0.reached().moment
    }

    /// How many steps come before [`Move::position`].
    pub fn steps(&self) -> u64 {
        self.0.reached().steps
    }
}

struct Start<'a> {
    direction: Direction,
    cursor: Moment,
    /// The first event that a move forward may arrive at.
    first: Moment,
    timeline: &'a mut Timeline,
}

impl Start<'_> {
    fn seek(mut self, goal: Goal) -> Move {
        let mut state = self.timeline.state_at(self.cursor);
        state.find_redex();
        let current = active_calls(&state, 1).0.into_iter().next();
        let previous = (self.cursor > self.timeline.start()).then(|| Moment(self.cursor.0 - 1));
        Move(match (goal, self.direction) {
            (Goal::Breakpoint(breakpoints), _) => self.nearest(state, breakpoints.watch()),
            (Goal::Match(query), _) => self.nearest(state, query.watch()),
            (Goal::SameFunction, _) => {
                let callee = match call_in(&mut state) {
                    Some((_, [Value::Closure(closure), ..])) => Some(closure.lambda.scope.clone()),
                    _ => None,
                };
                match callee.or(current.map(|call| call.layer.scope.clone())) {
                    Some(function) => self.nearest(state, CallOf::new(function)),
                    None => self.at(None),
                }
            }
            (Goal::Shown(filter), Direction::Forward) => {
                self.ahead(state, Shown::new(Visible::under(&filter)), AtEnd::Arrive)
            }
            (Goal::Shown(filter), Direction::Backward) if filter.shows_everything() => self.at(previous),
            (Goal::Shown(filter), Direction::Backward) => {
                let Closings { by_value, by_escape } = Closings::at(self.cursor, self.timeline);
                let mut last = Last::new(Visible::under(&filter));
                last.closed_since = by_value.min(by_escape);
                let replay = Backward::from(self.cursor, self.timeline);
                Box::new(ShownBehind { last: Behind { replay, last }, filter, skipped: None })
            }
            (Goal::Over, Direction::Forward) => {
                let hole = Hole::at(state.depth());
                self.ahead(state, hole, AtEnd::Arrive)
            }
            (Goal::Over, Direction::Backward) => match Closings::at(self.cursor, self.timeline).by_value {
                usize::MAX => self.at(previous),
                floor => Box::new(Earliest {
                    replay: Backward::from(self.cursor, self.timeline),
                    unfinished: Unfinished::new(AnyStep, floor),
                    otherwise: previous,
                }),
            },
            (Goal::Out, Direction::Forward) => {
                self.ahead(state, Hole::at(current.map_or(0, |call| call.depth)), AtEnd::Arrive)
            }
            (Goal::Out, Direction::Backward) => {
                let start = current.map(|call| call.layer.born).or(state.starts.back().copied());
                let start = start.map(|start| start.max(self.timeline.start()));
                self.at(start.filter(|start| *start < self.cursor))
            }
        })
    }

    fn at(&mut self, moment: Option<Moment>) -> Box<dyn Route> {
        Box::new(Settled::on(moment, self.timeline))
    }

    fn ahead(&self, state: State, observer: impl Observer + 'static, at_end: AtEnd) -> Box<dyn Route> {
        Box::new(Ahead { replay: Onward { state }, observer, first: self.first, at_end })
    }

    /// The nearest event at which `observer` stops.
    fn nearest(&mut self, state: State, observer: impl Observer + 'static) -> Box<dyn Route> {
        match self.direction {
            Direction::Forward => self.ahead(state, observer, AtEnd::GiveUp),
            Direction::Backward => Box::new(Behind {
                replay: Backward::from(self.cursor, self.timeline),
                last: Last::new(observer),
            }),
        }
    }
}

fn arrival(moment: Option<Moment>) -> Progress {
    moment.map_or(Progress::NotFound, Progress::Arrived)
}

/// A move that needs no search.
struct Settled {
    goal: Option<Moment>,
    reached: Milestone,
}

impl Settled {
    fn on(goal: Option<Moment>, timeline: &mut Timeline) -> Settled {
        Settled { goal, reached: Milestone::of(&timeline.state_at(goal.unwrap_or_default())) }
    }
}

impl Route for Settled {
    fn work(&mut self, _: &mut Timeline, _: u64) -> Progress {
        arrival(self.goal)
    }

    fn reached(&self) -> Milestone {
        self.reached
    }
}

#[derive(PartialEq)]
enum AtEnd {
    Arrive,
    GiveUp,
}

struct Ahead<O> {
    replay: Onward,
    observer: O,
    first: Moment,
    at_end: AtEnd,
}

impl<O: Observer> Route for Ahead<O> {
    fn work(&mut self, timeline: &mut Timeline, fuel: u64) -> Progress {
        match self.replay.work(&mut self.observer, timeline, fuel) {
            None => Progress::Working,
            Some(Halt::At(moment)) if moment >= self.first => Progress::Arrived(moment),
            Some(Halt::At(_)) if self.replay.state.moment() >= self.first => self.work(timeline, fuel),
            // A top-level value has no redex to wait for.
            Some(Halt::At(cursor)) if timeline.step_at(cursor).event != Event::End => {
                Progress::Arrived(self.first)
            }
            Some(Halt::Waiting(need)) => Progress::Waiting(need),
            Some(Halt::At(_) | Halt::End) => arrival(
                Some(self.reached().moment).filter(|end| self.at_end == AtEnd::Arrive && *end >= self.first),
            ),
        }
    }

    fn reached(&self) -> Milestone {
        Milestone::of(&self.replay.state)
    }
}

struct Behind<O> {
    replay: Backward,
    last: Last<O>,
}

impl<O: Observer> Route for Behind<O> {
    fn work(&mut self, timeline: &mut Timeline, fuel: u64) -> Progress {
        if self.replay.work(&mut self.last, timeline, fuel) {
            arrival(self.last.found.map(|seen| seen.moment))
        } else {
            Progress::Working
        }
    }

    fn reached(&self) -> Milestone {
        self.replay.reached
    }
}

struct Earliest<O> {
    replay: Backward,
    unfinished: Unfinished<O>,
    otherwise: Option<Moment>,
}

impl<O: Observer> Route for Earliest<O> {
    fn work(&mut self, timeline: &mut Timeline, fuel: u64) -> Progress {
        if self.replay.work(&mut self.unfinished, timeline, fuel) {
            arrival(self.unfinished.found.or(self.otherwise))
        } else {
            Progress::Working
        }
    }

    fn reached(&self) -> Milestone {
        self.replay.reached
    }
}

/// Finds the last step of a kind that is shown, and then the outermost skipped call that hides it.
struct ShownBehind {
    filter: Filter,
    last: Behind<Visible>,
    skipped: Option<Earliest<SkippedCall>>,
}

impl Route for ShownBehind {
    fn work(&mut self, timeline: &mut Timeline, fuel: u64) -> Progress {
        if let Some(skipped) = &mut self.skipped {
            return skipped.work(timeline, fuel);
        }
        let progress = self.last.work(timeline, fuel);
        let (found, closed_since) = (self.last.last.found, self.last.last.closed_since);
        match (progress, found) {
            (Progress::Arrived(moment), Some(Seen { event: Event::Step(_), depth, .. }))
                if !self.filter.skipped.is_empty() && closed_since <= depth =>
            {
                let earliest = Earliest {
                    replay: Backward::from(Moment(moment.0 + 1), timeline),
                    unfinished: Unfinished::new(SkippedCall(Visible::under(&self.filter)), closed_since),
                    otherwise: Some(moment),
                };
                self.skipped.insert(earliest).work(timeline, fuel)
            }
            _ => progress,
        }
    }

    fn reached(&self) -> Milestone {
        self.skipped.as_ref().map_or(self.last.reached(), Route::reached)
    }
}
