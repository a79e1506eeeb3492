//! Every state of a run, kept as checkpoints and replayed from them.

use std::rc::Rc;

use super::Step;
use crate::reduce::{Event, Program, State};
use crate::term::{Moment, Need};

/// Past this many checkpoints, every other one is dropped and the rest stand twice as far apart.
const MOST_CHECKPOINTS: usize = 1024;
const FIRST_SPACING: u64 = 1024;
const MOST_NEARBY: usize = 64;

pub struct Timeline {
    /// In order. The first is the start.
    checkpoints: Vec<State>,
    /// How much work lies between two checkpoints, and how much is left before the next.
    spacing: u64,
    until_checkpoint: u64,
    /// States near where the timeline was last looked at, so that stepping back is quick. Oldest first.
    nearby: Vec<State>,
    furthest: State,
    frontier: Frontier,
}

/// What lies past the furthest state.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Frontier {
    Open,
    /// Meet the need with [`Outside::supply`](crate::runtime::Outside::supply), and explore again.
    Waiting(Need),
    End,
}

impl Timeline {
    pub fn new(program: Rc<Program>) -> Timeline {
        Timeline::spaced(program, FIRST_SPACING)
    }

    /// A timeline whose first checkpoints stand `spacing` steps' work apart.
    pub fn spaced(program: Rc<Program>, spacing: u64) -> Timeline {
        let (start, spacing) = (State::start(program), spacing.max(1));
        Timeline {
            checkpoints: vec![start.clone()],
            spacing,
            until_checkpoint: spacing,
            nearby: Vec::new(),
            furthest: start,
            frontier: Frontier::Open,
        }
    }

    pub fn program(&self) -> &Rc<Program> {
        &self.furthest.program
    }

    /// The moment of the first event.
    pub fn start(&self) -> Moment {
        self.checkpoints[0].moment()
    }

    /// The state after every event that is known so far.
    pub fn furthest(&self) -> &State {
        &self.furthest
    }

    pub fn frontier(&self) -> Frontier {
        self.frontier
    }

    /// Runs on from the furthest state for about `fuel` steps' work, and for no more than `fuel` events.
    pub fn explore(&mut self, mut fuel: u64) -> Frontier {
        while fuel > 0 && self.frontier != Frontier::End {
            let slice = fuel.min(self.until_checkpoint());
            self.frontier = match self.furthest.run(slice) {
                Event::End => Frontier::End,
                Event::Waiting(Need::Time) => {
                    self.frontier = Frontier::Open;
                    break;
                }
                Event::Waiting(need) => Frontier::Waiting(need),
                _ => Frontier::Open,
            };
            let used = self.furthest.fuel_used(slice);
            fuel = fuel.saturating_sub(used);
            self.count_work(used);
            if self.frontier != Frontier::Open {
                break;
            }
        }
        self.frontier
    }

    /// Takes `state`, which `work` has just led to, as the furthest if it is further than any so far.
    /// A replay that passes the frontier then need not be run a second time. Its redex must not have been found yet.
    pub fn adopt(&mut self, state: &State, work: u64) {
        if state.moment() > self.furthest.moment() {
            (self.furthest, self.frontier) = (state.clone(), Frontier::Open);
            self.count_work(work);
        }
    }

    /// How much work may be done past the frontier before a checkpoint is due.
    pub fn until_checkpoint(&self) -> u64 {
        self.until_checkpoint.max(1)
    }

    fn count_work(&mut self, work: u64) {
        self.until_checkpoint = self.until_checkpoint.saturating_sub(work);
        // A state that waits has found its redex, and a replay from it would miss the holes filled on the way.
        if self.until_checkpoint == 0 && self.frontier == Frontier::Open {
            self.add_checkpoint();
        }
    }

    fn add_checkpoint(&mut self) {
        self.furthest.tidy();
        self.checkpoints.push(self.furthest.clone());
        if self.checkpoints.len() > MOST_CHECKPOINTS {
            self.thin();
        }
        self.until_checkpoint = self.spacing;
    }

    /// Drops every other checkpoint, which frees whatever only they held.
    pub fn thin(&mut self) {
        self.checkpoints = std::mem::take(&mut self.checkpoints).into_iter().step_by(2).collect();
        self.spacing *= 2;
    }

    /// The latest checkpoint at or before `moment`. A search backward reads the run one such stretch at a time.
    pub fn checkpoint_for(&self, moment: Moment) -> &State {
        &self.checkpoints[self.checkpoints.partition_point(|state| state.moment() <= moment).max(1) - 1]
    }

    /// The state just before the event at `moment`, or the furthest state if the run has not come so far.
    pub fn state_at(&mut self, moment: Moment) -> State {
        let known = self.nearby.iter().chain([&self.furthest]).filter(|state| state.moment() <= moment);
        let mut state = known
            .chain([self.checkpoint_for(moment)])
            .max_by_key(|state| state.moment())
            .unwrap_or(&self.furthest)
            .clone();
        let target = moment.min(self.furthest.moment()).0;
        while state.moment().0 < target {
            // States are left behind at halving distances, so going on backward never replays much.
            let halfway = target - (target - state.moment().0) / 2;
            while state.moment().0 < halfway {
                if matches!(state.run(halfway - state.moment().0), Event::End | Event::Waiting(_)) {
                    return state;
                }
            }
            self.nearby.drain(..self.nearby.len().saturating_sub(MOST_NEARBY - 1));
            self.nearby.push(state.clone());
        }
        state
    }

    /// The event at `moment`. Past those that are known it is the next one, which may be the end or a wait.
    pub fn step_at(&mut self, moment: Moment) -> Step {
        let mut state = self.state_at(moment);
        if state.moment() == self.furthest.moment() {
            self.explore(1);
        }
        Step::take(&mut state)
    }

    /// When step `number` is taken, if the run has come so far. Steps count from 1.
    pub fn moment_of_step(&self, number: u64) -> Option<Moment> {
        if number == 0 || number > self.furthest.steps() {
            return None;
        }
        let mut state =
            self.checkpoints[self.checkpoints.partition_point(|state| state.steps() < number) - 1].clone();
        while state.steps() < number {
            if matches!(state.run(number - state.steps()), Event::End | Event::Waiting(_)) {
                return None;
            }
        }
        Some(Moment(state.moment().0 - 1))
    }
}
