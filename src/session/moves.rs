//! The debugger's moves, and what they say when they arrive or do not.

use super::cursor::Selected;
use super::job::{Hunt, Job, Search};
use super::navigation::{AT_THE_END, AT_THE_START};
use super::notice::{Notice, Suggestion, grouped};
use super::run::SLICE;
use super::state::Session;
use crate::debug::{
    BugHunt, Direction, Finding, Goal, Move, OriginSearch, Progress, Selectable, Side, stack,
};
use crate::print::{Budget, Extent, Mark};
use crate::reader::Symbol;
use crate::reduce::{Event, Rule, State};
use crate::term::{Context, Moment};

/// How much of a redex or a value a notice quotes.
const BRIEF: Budget = Budget { frames: 20, term: 30, value: 30 };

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
    pub(super) fn begin_search(&mut self, movement: Move, missing: impl Into<Notice>) {
        self.begin(Job::Search(Search { movement, missing: missing.into(), redex: None }));
    }

    fn search_for(
        &mut self,
        goal: Goal,
        direction: Direction,
        missing: impl Into<Notice>,
        redex: Option<State>,
    ) {
        let movement = Move::new(goal, direction, self.moment(), &mut self.run.timeline);
        self.begin(Job::Search(Search { movement, missing: missing.into(), redex: redex.map(Box::new) }));
    }

    /// `wanted` names what is looked for.
    pub fn go_to_nearest(&mut self, goal: Goal, direction: Direction, wanted: &str) {
        let side = if direction == Direction::Forward { "after" } else { "before" };
        let suggestion = match (&goal, direction) {
            (Goal::Match(_), Direction::Forward) => Some(Suggestion::PreviousMatch),
            (Goal::Breakpoint(_), Direction::Forward) => Some(Suggestion::PreviousBreakpoint),
            _ => None,
        };
        self.search_for(
            goal,
            direction,
            Notice { text: format!("No {wanted} comes {side} this step."), suggestion },
            None,
        );
    }

    pub(super) fn go_to_shown(&mut self, direction: Direction) {
        self.go_to_nearest(Goal::Shown(self.settings.filter.clone()), direction, "step that is shown");
    }

    pub(super) fn go_to_first_shown(&mut self) {
        let movement = Move::from_start(Goal::Shown(self.settings.filter.clone()), &mut self.run.timeline);
        self.begin_search(movement, "Every step is hidden.");
    }

    pub fn step_over(&mut self, direction: Direction) {
        match direction {
            Direction::Forward => self.search_for(
                Goal::Over,
                direction,
                AT_THE_END,
                self.step().rule().map(|_| self.step().before.clone()),
            ),
            Direction::Backward => self.search_for(Goal::Over, direction, AT_THE_START, None),
        }
    }

    pub fn step_out(&mut self, direction: Direction) {
        let call = stack(&self.step().before, 1).calls.first().map(|call| call.moment);
        let call = call.filter(|call| direction == Direction::Forward && *call >= self.run.timeline.start());
        let redex = call.map(|call| self.run.step_at(call).before);
        self.search_for(Goal::Out, direction, "This step is inside no call.", redex);
    }

    pub fn go_to_call(&mut self, direction: Direction) {
        let wanted = format!(
            "call of {}",
            self.cursor.function().unwrap_or_else(|| "a function that this step is in".into())
        );
        self.go_to_nearest(Goal::SameFunction, direction, &wanted);
    }

    /// From a failure to the next, and from anywhere else, or the last, to the first.
    pub fn go_to_failure(&mut self) {
        let has_next = self.run.timeline.furthest().ending.is_none()
            || self.run.failures().any(|moment| moment > self.moment());
        if self.is_at_failure() && has_next {
            return self.go_to_nearest(Goal::Failure, Direction::Forward, "failure");
        }
        let movement = Move::first_failure(&mut self.run.timeline);
        self.begin_search(movement, "No test fails, and there is no error.");
    }

    pub(super) fn search_on(&mut self, mut search: Search) {
        match search.movement.work(&mut self.run.timeline, SLICE) {
            Progress::Working => self.job = Some(Job::Search(search)),
            Progress::Waiting(need) if self.run.meet(need) => self.job = Some(Job::Search(search)),
            Progress::Waiting(_) => self.land_at_frontier(),
            Progress::NotFound => self.notice = Some(search.missing),
            Progress::Arrived(moment) if self.is_at_end() && self.run.step_at(moment).event == Event::End => {
                self.say(AT_THE_END);
            }
            Progress::Arrived(moment) => {
                self.show_moment(moment);
                self.notice = search.redex.and_then(|redex| self.value_notice(&redex, moment));
            }
        }
    }

    /// Says what `redex` came to, if it had a value just before `moment`.
    fn value_notice(&mut self, redex: &State, moment: Moment) -> Option<Notice> {
        let last = self.run.step_at(Moment(moment.0.checked_sub(1)?));
        let steps = last.after.steps().checked_sub(redex.steps()).filter(|steps| *steps > 1)?;
        if self.step().event == Event::Error
            || self.cursor.is_caught_error()
            || matches!(last.rule(), None | Some(Rule::Throw | Rule::Raise))
        {
            return None;
        }
        let (from, to) = (text_inside(redex, redex.depth())?, text_inside(&last.after, redex.depth())?);
        let text = format!("{from} → {to}, in {} steps.", grouped(steps));
        Some(Notice { text, suggestion: Some(Suggestion::BackOver) })
    }

    /// Goes to the step that the selected value came from.
    pub fn ask_origin(&mut self) {
        if let Some(value) = self.cursor.selection.as_ref().and_then(|selected| selected.value.clone()) {
            self.begin(Job::Origin(OriginSearch::new(value, self.moment()).into()));
        }
    }

    pub(super) fn follow_on(&mut self, mut search: Box<OriginSearch>) {
        let Some(source) = search.work(&mut self.run.timeline, SLICE) else {
            self.job = Some(Job::Origin(search));
            return;
        };
        // The step that made the value is shown as it is, even if it is a call that is otherwise skipped.
        let step = self.run.step_at(source.moment.max(self.run.timeline.start()));
        self.put_cursor_on(step);
        let index = source.selection.as_ref().and_then(|value| value.shown_among(self.cursor.selectables()));
        self.cursor.pointed = source.span.filter(|span| span.start < span.end);
        self.cursor.selection =
            Some(Selected { value: source.selection, index, origin: Some(source.sentence) });
    }

    /// Of the selected value, or else of the first in the redex that has changed, or else in the whole term.
    pub fn go_to_last_change(&mut self) {
        let mut candidates: Vec<&Selectable> = match self.cursor.selected() {
            Some(selected) => vec![selected],
            None => self
                .cursor
                .selectables()
                .iter()
                .filter(|selectable| selectable.side == Side::Before)
                .collect(),
        };
        candidates.sort_by_key(|selectable| !self.cursor.is_marked(selectable));
        let earlier = self.run.timeline.start()..self.moment();
        let dated = |selectable: &Selectable| {
            let moment = selectable.selection.last_change().filter(|moment| earlier.contains(moment))?;
            Some((moment, selectable.selection.clone()))
        };
        let changes: Vec<_> = candidates.into_iter().filter_map(dated).collect();
        let change =
            changes.into_iter().find(|(moment, value)| value.is_changed_in(&self.run.step_at(*moment)));
        match change.map(|(moment, _)| moment) {
            Some(moment) => self.show_moment(moment),
            None if self.cursor.selection.is_some() => self.say("No earlier step changed this."),
            None => self.say("No earlier step changed a variable or a value in this term."),
        }
    }

    pub fn start_hunt(&mut self) {
        let engine = BugHunt::new(self.moment(), &mut self.run.timeline);
        self.hunt = Some(Hunt { engine, finding: Finding::Working });
        self.begin(Job::Hunt);
    }

    /// Looks for the next question, once the last has been answered or an answer taken back.
    pub fn resume_hunt(&mut self) {
        self.begin(Job::Hunt);
    }

    pub fn end_hunt(&mut self) {
        (self.hunt, self.job) = (None, None);
        self.show_moment(self.moment());
    }

    pub(super) fn hunt_on(&mut self) {
        let Some(mut hunt) = self.hunt.take() else { return };
        hunt.finding = hunt.engine.work(&mut self.run.timeline, SLICE);
        match &hunt.finding {
            Finding::Working => self.job = Some(Job::Hunt),
            Finding::Waiting(need) if self.run.meet(*need) => self.job = Some(Job::Hunt),
            Finding::Waiting(_) => return self.land_at_frontier(),
            Finding::Nothing(reason) => return self.say(reason),
            Finding::Ask(question) => self.show_with_result(question.moment),
            Finding::Found(culprit) => {
                self.show_with_result(culprit.moment);
                self.cursor.pointed = Some(culprit.span);
            }
        }
        self.hunt = Some(hunt);
    }

    fn show_with_result(&mut self, call: Moment) {
        let call = self.run.step_at(call);
        let function = Symbol::new(&call.callee());
        self.show_skipping(call, vec![function]);
    }
}
