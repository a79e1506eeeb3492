//! The debugger's moves, and what they say when they arrive or do not.

use super::complaints;
use super::cursor::Selected;
use super::job::{Aim, Destination, Hunt, Job, Search};
use super::navigation::{AT_THE_END, AT_THE_START};
use super::notice::{Notice, Suggestion, grouped};
use super::run::{Certainty, Endless, SLICE};
use super::state::Session;
use crate::debug::{
    BugHunt, Complaint, Direction, Finding, Goal, Move, NEVER, OriginSearch, Progress, Selectable, Side,
    stack,
};
use crate::print::{Budget, Extent, Mark};
use crate::reader::Symbol;
use crate::reduce::{Event, Rule, State};
use crate::source::Span;
use crate::term::{Context, Moment, Value};
use crate::trace::Frontier;

/// How much of a redex or a value a notice quotes.
const BRIEF: Budget = Budget { frames: 20, term: 30, value: 30 };

/// The part of `state`'s term that lies inside `depth` frames, unless it has none or is deep.
fn text_inside(state: &State, depth: usize) -> Option<String> {
    let inner = state.depth().checked_sub(depth).filter(|inner| *inner <= BRIEF.frames)?;
    let mut context = Context::default();
    context.values = state.context.values.clone();
    let frames: Vec<_> = state.context.frames.iter().take(inner).collect();
    frames.into_iter().rev().for_each(|frame| context.frames.push(frame.clone()));
    Some(
        state
            .printer()
            .told(state.program.usual_telling())
            .within(BRIEF)
            .forms(&context, &state.focus, Mark::None, Extent::Focus)
            .pop()?
            .text,
    )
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
        self.begin(Job::Trouble(self.is_at_failure().then(|| self.moment()), Aim::Show));
    }

    pub(super) fn await_trouble(&mut self, after: Option<Moment>, aim: Aim) {
        let next = |session: &Session| session.run.failures().filter(|moment| Some(*moment) > after).min();
        let is_open = next(self).is_none() && self.run.endless.is_none() && self.run.explore();
        match (next(self), aim) {
            (Some(failure), Aim::Show) => self.show_moment(failure),
            (Some(failure), Aim::Hunt) => self.hunt_failure(failure),
            _ if self.run.endless.is_some() => self.go_to_the_loop(),
            _ if is_open => self.job = Some(Job::Trouble(after, aim)),
            _ if after.is_some() => self.await_trouble(None, aim),
            (_, Aim::Hunt) => self.hunt_without_a_failure(),
            _ if self.run.timeline.frontier() == Frontier::End => {
                self.say("No test fails, and there is no error.")
            }
            _ => {
                self.land_at_frontier();
                self.say("Nothing has failed so far, and the program waits for you here.");
            }
        }
    }

    /// Of a run that is known to have no last step, goes to the one that shows why.
    pub fn go_to_the_end(&mut self) {
        if self.run.never_ends() { self.go_to_the_loop() } else { self.go(Destination::End) }
    }

    pub(super) fn go_to_the_loop(&mut self) {
        if let Some(Endless { certainty, place, .. }) = self.run.endless {
            self.go(place);
            self.say(match certainty {
                Certainty::Proved => "There is no last step. This one repeats an earlier one.",
                Certainty::Suspected => "This is how the long run begins.",
            });
        }
    }

    /// Marks in the source the next expression that never ran.
    pub fn point_to_untested(&mut self) {
        let Some(spans) = self.run.never_ran() else {
            return self.say("What never ran is known once a program with tests has run to its end.");
        };
        let index = spans
            .iter()
            .position(|span| Some(*span) == self.cursor.pointed)
            .map_or(0, |index| (index + 1) % spans.len());
        let (span, count) = (spans.get(index).copied(), spans.len());
        self.cursor.pointed = span;
        self.say(match span {
            Some(_) => format!("No test reaches the marked code ({} of {count}).", index + 1),
            None => "All the code ran.".into(),
        });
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
        self.cursor.pointed = source.span.filter(|span| !span.is_empty());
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
        let (here, form) = (self.moment(), self.step().before.form_index());
        let selected = self.cursor.selection.take().and_then(|selected| selected.value);
        let next_form = self.timeline().furthest().starts.get(form + 1).copied().unwrap_or(NEVER);
        match (selected, self.run.failures().filter(|moment| (here..next_form).contains(moment)).min()) {
            (Some(selected), _) => self.hunt_value(selected.value().clone(), self.step().after.moment()),
            _ if self.run.endless.as_ref().is_some_and(|endless| endless.form == form) => {
                self.go_to_the_loop()
            }
            (_, Some(failure)) => self.hunt_failure(failure),
            _ if let Some(complaint) = complaints::of_frame(&self.run, here)
                .or_else(|| complaints::of_shown_result(&self.run, self.step())) =>
            {
                self.hunt(complaint)
            }
            _ => self.begin(Job::Trouble(None, Aim::Hunt)),
        }
    }

    /// Takes `value`, which the run has come to by `moment`, to be wrong.
    pub fn hunt_value(&mut self, value: Value, moment: Moment) {
        let moment = moment.min(self.run.last_stop().max(self.moment()));
        self.hunt(complaints::of_value(&self.step().after, value, moment));
    }

    fn hunt_failure(&mut self, failure: Moment) {
        let step = self.run.step_at(failure);
        if self.run.endless.as_ref().is_some_and(|endless| endless.form == step.before.form_index()) {
            return self.go_to_the_loop();
        }
        self.hunt(complaints::of_failure(&self.run, &step));
    }

    fn hunt_without_a_failure(&mut self) {
        let furthest = self.timeline().furthest().moment();
        match complaints::of_nearest_result(&self.run, self.step().before.form_index())
            .or_else(|| complaints::of_frame(&self.run, furthest))
        {
            Some(complaint) => self.hunt(complaint),
            None => self.say(Notice {
                text: "Nothing fails, and there is no result to doubt.".into(),
                suggestion: Some(Suggestion::Evaluate),
            }),
        }
    }

    fn hunt(&mut self, (complaint, reason): (Complaint, String)) {
        let endless =
            self.run.endless.as_ref().and_then(|endless| self.timeline().furthest().starts.get(endless.form));
        let engine = BugHunt::new(complaint, endless.copied().unwrap_or(NEVER), &mut self.run.timeline);
        self.hunt = Some(Hunt { engine, finding: Finding::Working, reason });
        self.resume_hunt();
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
            Finding::Nothing(reason) => return self.say(reason),
            Finding::Ask(question) => self.show_with_result(
                question.moment,
                Span { end: question.definition.start, ..question.definition },
            ),
            Finding::Found(culprit) => self.show_with_result(culprit.moment, culprit.span),
        }
        self.hunt = Some(hunt);
    }

    fn show_with_result(&mut self, call: Moment, pointed: Span) {
        let call = self.run.step_at(call);
        let function = Symbol::new(&call.callee());
        self.show_skipping(call, vec![function]);
        self.cursor.pointed = Some(pointed);
    }
}
