//! One run of a program, and the place in it that the user is looking at.

use std::cell::OnceCell;
use std::rc::Rc;

use super::travel::Goal;
use crate::print::{Budget, Extent};
use crate::reduce::{Event, Program};
use crate::system::{Disk, Script, memory_is_exhausted, memory_limit_message};
use crate::term::{Moment, Need, Supply};
use crate::trace::{Constants, Frontier, Step, Timeline, View, ViewOptions};

/// How much work is done before the clock and the keyboard are looked at.
pub const SLICE: u64 = 20_000;
/// How much work is done unasked, so that an endless program leaves the processor alone.
const LOOKAHEAD: u64 = 20_000_000;
const MOST_DEFINITIONS: usize = 8;

pub struct Session {
    pub(super) timeline: Timeline,
    disk: Rc<Disk>,
    /// The events that a world gets before the user is asked for any.
    script: Script,
    step: Step,
    view: OnceCell<View>,
    options: ViewOptions,
    /// Where a move that takes more than one slice is going.
    pub(super) goal: Option<Goal>,
    /// What the last move has to say.
    pub notice: Option<String>,
    lookahead: u64,
    pub filter: crate::debug::Filter,
    pub bookmarks: std::collections::BTreeSet<Moment>,
}

impl Session {
    pub fn new(program: Rc<Program>, disk: Rc<Disk>, script: Script) -> Session {
        let mut timeline = Timeline::new(program);
        let step = timeline.step_at(timeline.start());
        let options = ViewOptions {
            budget: Budget::SCREEN,
            extent: Extent::Waiting,
            definitions: MOST_DEFINITIONS,
            constants: Constants::AsValues,
        };
        let (view, goal, notice, filter, bookmarks) = Default::default();
        let mut session = Session {
            timeline,
            disk,
            script,
            step,
            view,
            options,
            goal,
            notice,
            filter,
            bookmarks,
            lookahead: LOOKAHEAD,
        };
        session.go(Goal::Start);
        session
    }

    pub fn program(&self) -> &Rc<Program> {
        self.timeline.program()
    }

    pub fn timeline(&self) -> &Timeline {
        &self.timeline
    }

    pub fn step(&self) -> &Step {
        &self.step
    }

    pub fn moment(&self) -> Moment {
        self.step.moment()
    }

    pub fn view(&self) -> &View {
        self.view.get_or_init(|| self.step.view(self.options))
    }

    /// Such as `step 6 of 43`.
    pub fn position(&self) -> String {
        let here = grouped(self.step.number());
        match self.timeline.frontier() {
            Frontier::End => format!("step {here} of {}", grouped(self.timeline.furthest().steps())),
            _ => format!("step {here}"),
        }
    }

    /// Names the files that the program wrote and the disk did not get.
    pub fn held_back(&self) -> Option<String> {
        self.disk.notice()
    }

    /// What the program is waiting for, if this is where it waits.
    pub fn need(&self) -> Option<Need> {
        if let Event::Waiting(need) = self.step.event { Some(need) } else { None }
    }

    /// Meets the need that the run waits on, and shows the step that takes it.
    pub fn supply(&mut self, supply: Supply) {
        self.program().outside.supply(supply);
        self.lookahead = LOOKAHEAD;
        self.go(Goal::Moment(self.timeline.furthest().moment()));
    }

    pub fn is_busy(&self) -> bool {
        self.goal.is_some()
    }

    pub fn has_work(&self) -> bool {
        self.is_busy() || (self.lookahead > 0 && self.timeline.frontier() == Frontier::Open)
    }

    /// Does one slice of the move that is under way, or else of looking ahead.
    pub fn work(&mut self) {
        if self.is_out_of_memory() {
            self.lookahead = 0;
            if self.is_busy() {
                self.stop();
                self.notice = Some(format!("Stopped: {}", memory_limit_message()));
            }
        } else if self.is_busy() {
            self.pursue();
        } else {
            self.lookahead = self.lookahead.saturating_sub(SLICE);
            self.explore();
        }
    }

    fn is_out_of_memory(&mut self) -> bool {
        // Thinning slows every later jump, so it is tried once.
        if self.lookahead > 0 && memory_is_exhausted() {
            self.timeline.thin();
        }
        memory_is_exhausted()
    }

    /// Runs on for a slice, and says whether there is more to run.
    pub(super) fn explore(&mut self) -> bool {
        while let Frontier::Waiting(need) = self.timeline.explore(SLICE) {
            if !self.meet(need) {
                return false;
            } else if self.timeline.explore(1) == Frontier::Open {
                break;
            }
        }
        self.timeline.frontier() == Frontier::Open
    }

    /// Meets a need that the user does not have to be asked about.
    fn meet(&mut self, need: Need) -> bool {
        let supply = match need {
            Need::Player => Some(Supply::Player(true)),
            Need::WorldEvent { .. } => self.script.next().map(|event| Supply::WorldEvent(Some(event))),
            Need::InputLine => None,
        };
        supply.map(|supply| self.program().outside.supply(supply)).is_some()
    }

    pub(super) fn step_at(&mut self, moment: Moment) -> Step {
        loop {
            let step = self.timeline.step_at(moment);
            if !matches!(step.event, Event::Waiting(need) if self.meet(need)) {
                return step;
            }
        }
    }

    pub(super) fn show(&mut self, step: Step) {
        // The value that this step may have finished belongs among the results already.
        if step.after.moment() == self.timeline.furthest().moment()
            && self.timeline.frontier() == Frontier::Open
        {
            self.step_at(step.after.moment());
        }
        (self.step, self.view) = (step, OnceCell::new());
    }
}

/// `13,462,683`. Four digits stay as they are.
pub fn grouped(number: u64) -> String {
    let mut digits = number.to_string();
    if digits.len() > 4 {
        for place in (1..digits.len() - 2).rev().step_by(3) {
            digits.insert(place, ',');
        }
    }
    digits
}
