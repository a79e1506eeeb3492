//! The debugger's moves, and what they say when they arrive or do not.

use super::commands::Command;
use super::session::{SLICE, Session, grouped};
use super::travel::{AT_THE_END, AT_THE_START, Job};
use crate::debug::{Direction, Goal, Progress, Seek, stack};
use crate::print::{Budget, Extent, Mark};
use crate::reduce::{Event, Reported, Rule, State};
use crate::term::{Context, Kind, Moment};

/// How much of a redex or a value a notice quotes.
const BRIEF: Budget = Budget { frames: 20, term: 30, value: 30 };

pub struct Search {
    pub seek: Seek,
    /// What to say if there is no such place.
    missing: String,
    arrival: Arrival,
}

/// What to say on arriving.
pub enum Arrival {
    Quiet,
    /// The value of the redex that was this state's focus.
    ValueOf(Box<State>),
}

/// The part of `state`'s term that lies inside `depth` frames, unless it has none or is deep.
fn text_inside(state: &State, depth: usize) -> Option<String> {
    let inner = state.depth().checked_sub(depth).filter(|inner| *inner <= BRIEF.frames)?;
    let mut context = Context::default();
    context.values = state.context.values.clone();
    let frames: Vec<_> = state.context.frames.iter().take(inner).collect();
    frames.into_iter().rev().for_each(|frame| context.frames.push(frame.clone()));
    Some(state.printer().within(BRIEF).forms(&context, &state.focus, Mark::None, Extent::Focus).pop()?.text)
}

impl Session {
    pub(super) fn begin_search(&mut self, seek: Seek, missing: impl Into<String>, arrival: Arrival) {
        self.begin(Job::Search(Search { seek, missing: missing.into(), arrival }));
    }

    fn seek(&mut self, goal: Goal, direction: Direction, missing: impl Into<String>, arrival: Arrival) {
        let seek = Seek::new(goal, direction, self.moment(), &mut self.timeline);
        self.begin_search(seek, missing, arrival);
    }

    /// `wanted` names what is looked for.
    pub(super) fn seek_nearest(&mut self, goal: Goal, direction: Direction, wanted: &str) {
        let side = if direction == Direction::Forward { "after" } else { "before" };
        let other_way = match (&goal, direction) {
            (Goal::Match(_), Direction::Forward) => Some(Command::PreviousMatch),
            (Goal::Breakpoint(_), Direction::Forward) => Some(Command::ContinueBack),
            _ => None,
        };
        let advice = other_way.map(|command| format!(" {} looks back.", command.key())).unwrap_or_default();
        self.seek(goal, direction, format!("No {wanted} comes {side} this step.{advice}"), Arrival::Quiet);
    }

    pub(super) fn seek_shown(&mut self, direction: Direction) {
        self.seek_nearest(Goal::Shown(self.lens().filter.clone()), direction, "step that is shown");
    }

    pub(super) fn seek_first_shown(&mut self) {
        let seek = Seek::from_start(Goal::Shown(self.lens().filter.clone()), &mut self.timeline);
        self.begin_search(seek, "Every step is hidden.", Arrival::Quiet);
    }

    pub(super) fn step_over(&mut self, direction: Direction) {
        match direction {
            Direction::Forward => {
                let redex = self.step().rule().map(|_| Box::new(self.step().before.clone()));
                self.seek(Goal::Over, direction, AT_THE_END, redex.map_or(Arrival::Quiet, Arrival::ValueOf));
            }
            Direction::Backward => self.seek(Goal::Over, direction, AT_THE_START, Arrival::Quiet),
        }
    }

    pub(super) fn step_out(&mut self, direction: Direction) {
        let call = stack(&self.step().before, 1).calls.first().map(|call| call.moment);
        let call = call.filter(|call| direction == Direction::Forward && *call >= self.timeline.start());
        let arrival = call.map_or(Arrival::Quiet, |call| Arrival::ValueOf(self.step_at(call).before.into()));
        self.seek(Goal::Out, direction, "This step is inside no call.", arrival);
    }

    /// The program's function that this step calls, or else the one that it is in.
    pub(super) fn function(&self) -> Option<String> {
        let step = self.step();
        let callee = (step.rule() == Some(Rule::Call)).then(|| step.callee()).filter(|name| name != "lambda");
        callee.or_else(|| Some(stack(&step.before, 1).calls.first()?.function?.to_string()))
    }

    pub(super) fn seek_call(&mut self, direction: Direction) {
        let wanted = format!(
            "call of {}",
            self.function().unwrap_or_else(|| "a function that this step is in".into())
        );
        self.seek_nearest(Goal::SameFunction, direction, &wanted);
    }

    /// When the failed tests and the errors that are known so far happen.
    pub fn failures(&self) -> impl Iterator<Item = Moment> {
        let furthest = self.timeline.furthest();
        let verdicts = furthest.effects.verdicts.iter().chain(&furthest.effects.violations);
        let errors = furthest.reports.iter().filter(|report| matches!(report.content, Reported::Error(_)));
        let failed = verdicts.filter(|verdict| verdict.failure.is_some());
        failed.map(|verdict| verdict.moment).chain(errors.map(|report| report.moment))
    }

    pub fn is_at_failure(&self) -> bool {
        self.failures().any(|moment| moment == self.moment())
    }

    /// From a failure to the next, and from anywhere else, or the last, to the first.
    pub(super) fn seek_failure(&mut self) {
        let has_next =
            self.timeline.furthest().ending.is_none() || self.failures().any(|moment| moment > self.moment());
        if self.is_at_failure() && has_next {
            return self.seek_nearest(Goal::Failure, Direction::Forward, "failure");
        }
        let seek = Seek::first_failure(&mut self.timeline);
        self.begin_search(seek, "No test fails, and there is no error.", Arrival::Quiet);
    }

    pub(super) fn search(&mut self, mut search: Search) {
        match search.seek.work(&mut self.timeline, SLICE) {
            Progress::Working => self.job = Some(Job::Search(search)),
            Progress::Waiting(need) if self.meet(need) => self.job = Some(Job::Search(search)),
            Progress::Waiting(_) => self.land_at_frontier(),
            Progress::NotFound => self.notice = Some(search.missing),
            Progress::Arrived(moment) if self.is_at_end() && self.step_at(moment).event == Event::End => {
                self.notice = Some(AT_THE_END.into());
            }
            Progress::Arrived(moment) => {
                self.show_moment(moment);
                self.notice = match search.arrival {
                    Arrival::ValueOf(redex) => self.value_notice(&redex, moment),
                    Arrival::Quiet => None,
                };
            }
        }
    }

    /// Whether this is a test that ends because its expression raised an error.
    pub(super) fn is_caught_error(&self) -> bool {
        self.step().event == Event::Verdict
            && !self.step().redex().is_some_and(|redex| matches!(redex.term.kind, Kind::Check(_)))
    }

    /// Says what `redex` came to, if it had a value just before `moment`.
    fn value_notice(&mut self, redex: &State, moment: Moment) -> Option<String> {
        let last = self.step_at(Moment(moment.0.checked_sub(1)?));
        let steps = last.after.steps().checked_sub(redex.steps()).filter(|steps| *steps > 1)?;
        if self.step().event == Event::Error
            || self.is_caught_error()
            || matches!(last.rule(), None | Some(Rule::Throw | Rule::Raise))
        {
            return None;
        }
        let (from, to) = (text_inside(redex, redex.depth())?, text_inside(&last.after, redex.depth())?);
        Some(format!("{from} → {to}, in {} steps. {} goes back.", grouped(steps), Command::BackOver.key()))
    }
}
