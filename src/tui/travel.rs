//! Moves the cursor, a slice of work at a time.

use super::session::{Session, grouped};
use crate::reduce::{Event, Reported};
use crate::term::Moment;
use crate::trace::{Frontier, Step};

#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    Next,
    Previous,
    Start,
    End,
    Step(u64),
    /// The first stop at or after this moment.
    Moment(Moment),
    /// The top-level form with this index.
    Form(usize),
}

/// Whether the cursor rests here. A value that steps led to has been seen already, as the last one's result.
fn is_stop(step: &Step) -> bool {
    match step.event {
        Event::Value => step.before.starts.back() == Some(&step.moment()),
        Event::End => false,
        _ => true,
    }
}

impl Session {
    pub fn go(&mut self, goal: Goal) {
        (self.goal, self.notice) = (Some(goal), None);
        self.pursue();
    }

    pub fn is_at_start(&self) -> bool {
        self.moment() == self.timeline.start()
    }

    pub fn is_at_end(&self) -> bool {
        self.timeline.frontier() == Frontier::End && self.moment() >= self.last_stop()
    }

    /// Gives up the move that is under way, and shows how far it had come.
    pub fn stop(&mut self) {
        if self.goal.take().is_some() {
            self.land_at_frontier();
        }
    }

    /// What to say while a move is under way.
    pub fn progress(&self) -> Option<String> {
        self.goal.map(|_| format!("Running: {} steps so far", grouped(self.timeline.furthest().steps())))
    }

    pub(super) fn pursue(&mut self) {
        let Some(goal) = self.goal.take() else { return };
        let here = self.moment();
        match goal {
            Goal::Next if self.need().is_some() => {}
            Goal::Next => match self.stop_from(Moment(here.0 + 1)) {
                Some(step) => self.show(step),
                None => self.notice = Some("This is the last step.".into()),
            },
            Goal::Previous => match self.stop_before(here) {
                Some(step) => self.show(step),
                None => self.notice = Some("This is the first step.".into()),
            },
            Goal::Start | Goal::Step(0) => self.land(self.timeline.start()),
            _ => {
                let is_open = self.known_moment(goal).is_some() || self.explore();
                match self.known_moment(goal) {
                    Some(moment) => self.land(moment),
                    None if is_open => self.goal = Some(goal),
                    None => self.fall_short(goal),
                }
            }
        }
    }

    /// Where `goal` is, if the run has come so far.
    fn known_moment(&self, goal: Goal) -> Option<Moment> {
        let furthest = self.timeline.furthest();
        match goal {
            Goal::Step(number) => self.timeline.moment_of_step(number),
            Goal::Moment(moment) => Some(moment).filter(|moment| *moment <= furthest.moment()),
            Goal::Form(index) => furthest.starts.get(index).copied(),
            _ => None,
        }
    }

    fn fall_short(&mut self, goal: Goal) {
        self.land_at_frontier();
        let reason = if self.timeline.frontier() == Frontier::End { "ends" } else { "waits for you" };
        self.notice =
            (goal != Goal::End).then(|| format!("The program {reason} here, before it gets there."));
    }

    fn land(&mut self, moment: Moment) {
        let moment = moment.max(self.timeline.start());
        if let Some(step) = self.stop_from(moment).or_else(|| self.stop_before(moment)) {
            self.show(step);
        }
    }

    fn land_at_frontier(&mut self) {
        self.land(self.timeline.furthest().moment());
    }

    fn stop_from(&mut self, moment: Moment) -> Option<Step> {
        let steps = (moment.0..).map(|moment| self.step_at(Moment(moment)));
        steps.take_while(|step| step.event != Event::End).find(is_stop)
    }

    fn stop_before(&mut self, moment: Moment) -> Option<Step> {
        (self.timeline.start().0..moment.0).rev().map(|moment| self.step_at(Moment(moment))).find(is_stop)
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
}
