//! Moving the cursor to a step, a moment or a form.

use super::cursor::Cursor;
use super::job::{Destination, Job};
use super::run::SLICE;
use super::state::Session;
use super::view_settings::Frames;
use crate::debug::{Direction, Filter, FilteredSteps};
use crate::diagram::RECENT_EVENTS;
use crate::print::Telling;
use crate::reader::Symbol;
use crate::reduce::{Event, Rule, State};
use crate::syntax::Purpose;
use crate::term::Moment;
use crate::trace::{Frontier, Step};

pub const AT_THE_START: &str = "This is the first step.";
pub const AT_THE_END: &str = "This is the last step.";

/// Whether the event starts a top-level form.
pub fn is_opening(step: &Step) -> bool {
    step.before.starts.back() == Some(&step.moment())
}

/// Whether the cursor stops here. It passes over a form's value if the form's last step has just shown it.
fn is_stop(step: &Step) -> bool {
    match step.event {
        // CS 61A's definitions give their names, which are not worth a stop in a file that has nothing else.
        Event::Value => {
            is_opening(step)
                && step.before.program.forms.iter().any(|form| form.purpose != Purpose::Definition)
        }
        Event::End => false,
        _ => true,
    }
}

fn has_a_result(mut state: State) -> bool {
    state.find_redex();
    state.redex().is_none()
}

/// What a move does about the steps that change no text.
#[derive(Clone, Copy, PartialEq)]
enum Idle {
    Passed,
    Shown,
}

impl Session {
    pub fn go(&mut self, destination: Destination) {
        let is_filtered = !self.settings.filter.shows_everything();
        match destination {
            Destination::Next if is_filtered => self.go_to_shown(Direction::Forward),
            Destination::Previous if is_filtered => self.go_to_shown(Direction::Backward),
            Destination::Start if is_filtered => self.go_to_first_shown(),
            _ => self.begin(Job::Go(destination)),
        }
    }

    pub(super) fn go_on(&mut self, destination: Destination) {
        let here = self.moment();
        let idle = if matches!(destination, Destination::Next | Destination::Previous) {
            Idle::Passed
        } else {
            Idle::Shown
        };
        match destination {
            Destination::Next | Destination::VeryNext if self.need().is_some() => {}
            Destination::Next | Destination::VeryNext
                if self.run.is_interrupted_before(Moment(here.0 + 1)) =>
            {
                self.job = Some(Job::Go(destination))
            }
            Destination::Next | Destination::VeryNext => match self.stop_from(Moment(here.0 + 1), idle) {
                Some(step) => self.show(step),
                None => self.say(AT_THE_END),
            },
            Destination::Previous | Destination::VeryPrevious => match self.stop_before(here, idle) {
                Some(step) => self.show(step),
                None => self.say(AT_THE_START),
            },
            Destination::Start | Destination::Step(0) => self.land(self.run.timeline.start()),
            _ => {
                let is_open = self.known_moment(destination).is_some() || self.run.explore();
                match self.known_moment(destination) {
                    Some(moment)
                        if matches!(
                            destination,
                            Destination::Within { offset: 1.., .. }
                                | Destination::AfterStep { events: 1.., .. }
                                | Destination::Event(_)
                        ) =>
                    {
                        self.show_moment(moment)
                    }
                    Some(moment) => self.land(moment),
                    None if is_open => self.job = Some(Job::Go(destination)),
                    None => self.fall_short(destination),
                }
            }
        }
    }

    /// Where `destination` is, if the run has come so far.
    fn known_moment(&self, destination: Destination) -> Option<Moment> {
        let furthest = self.run.timeline.furthest();
        match destination {
            Destination::Step(number) => self.run.timeline.moment_of_step(number),
            Destination::AfterStep { step, events } => {
                let timeline = &self.run.timeline;
                let from = if step == 0 { timeline.start() } else { timeline.moment_of_step(step)? };
                self.known_moment(Destination::Moment(Moment(from.0.saturating_add(events))))
            }
            Destination::Moment(moment) | Destination::Event(moment) => {
                Some(moment).filter(|moment| *moment <= furthest.moment())
            }
            Destination::Within { form, offset } => {
                let start = furthest.starts.get(form)?.0;
                let is_over = self.run.timeline.frontier() != Frontier::Open;
                let end =
                    furthest.starts.get(form + 1).map(|next| Moment(next.0.saturating_sub(1).max(start)));
                let wanted = Moment(start.saturating_add(offset));
                end.map(|end| end.min(wanted))
                    .or((is_over || wanted <= furthest.moment()).then_some(wanted.min(furthest.moment())))
            }
            _ => None,
        }
    }

    fn fall_short(&mut self, destination: Destination) {
        self.land_at_frontier();
        let reason = if self.run.timeline.frontier() == Frontier::End { "ends" } else { "waits for you" };
        self.notice = (destination != Destination::End)
            .then(|| format!("The program {reason} here, before it gets there.").into());
    }

    pub(super) fn land(&mut self, moment: Moment) {
        let moment = moment.max(self.run.timeline.start());
        let stop = self.stop_from(moment, Idle::Shown).or_else(|| self.stop_before(moment, Idle::Shown));
        let step = stop.unwrap_or_else(|| self.run.step_at(self.timeline().furthest().moment()));
        self.show(step);
    }

    pub(super) fn land_at_frontier(&mut self) {
        self.land(self.run.timeline.furthest().moment());
    }

    fn stop_at(&mut self, moment: Moment, idle: Idle) -> Result<Step, Event> {
        let step = self.run.step_at(moment);
        let is_passed = idle == Idle::Passed && Step { telling: self.telling(), ..step.clone() }.is_idle();
        if is_stop(&step) && !is_passed { Ok(step) } else { Err(step.event) }
    }

    fn stop_from(&mut self, moment: Moment, idle: Idle) -> Option<Step> {
        let stops = (moment.0..).map(|moment| self.stop_at(Moment(moment), idle));
        stops.take_while(|stop| !matches!(stop, Err(Event::End))).find_map(Result::ok)
    }

    fn stop_before(&mut self, moment: Moment, idle: Idle) -> Option<Step> {
        (self.run.timeline.start().0..moment.0)
            .rev()
            .find_map(|moment| self.stop_at(Moment(moment), idle).ok())
    }

    pub fn telling(&self) -> Telling {
        self.settings.telling(self.program())
    }

    /// Shows the very event at `moment`, though plain stepping may pass over it.
    pub(super) fn show_moment(&mut self, moment: Moment) {
        match self.run.step_at(moment) {
            step if step.event == Event::End => self.land(moment),
            step => self.show(step),
        }
    }

    fn show(&mut self, step: Step) {
        let filter = self.settings.filter.clone();
        let is_skipped = filter.skipped.contains(&Symbol::new(&step.callee()));
        if !filter.is_condensed || step.rule().is_none() || is_skipped {
            return self.show_skipping(step, filter.skipped);
        }
        let state = step.after.clone();
        self.put_cursor_on(step.clone());
        self.skip_on(Box::new((FilteredSteps::condensing(step, filter), state)));
    }

    /// A call of one of the `skipped` functions is shown with its value, as one step.
    pub(super) fn show_skipping(&mut self, step: Step, skipped: Vec<Symbol>) {
        let state = (step.rule() == Some(Rule::Call) && !skipped.is_empty()).then(|| step.before.clone());
        self.put_cursor_on(step);
        if let Some(state) = state {
            self.skip_on(Box::new((FilteredSteps::new(Filter { skipped, ..Filter::default() }), state)));
        }
    }

    pub(super) fn skip_on(&mut self, mut call: Box<(FilteredSteps, State)>) {
        match call.0.next(&mut call.1, SLICE) {
            Some(step)
                if step.rule() == Some(Rule::Primitive)
                    || (self.settings.filter.is_condensed && step.rule().is_some()) =>
            {
                let pointed = self.cursor.pointed;
                self.put_cursor_on(step);
                self.cursor.pointed = pointed;
            }
            // A call that gives no value is shown as the call that it is.
            Some(_) => {}
            None => self.job = Some(Job::Skip(call)),
        }
    }

    pub(super) fn put_cursor_on(&mut self, step: Step) {
        // The value that this step may have finished belongs among the results already. Another step may be long.
        if step.after.moment() == self.run.timeline.furthest().moment()
            && self.run.timeline.frontier() == Frontier::Open
            && has_a_result(step.after.clone())
        {
            self.run.step_at(step.after.moment());
        }
        let earlier = Moment(step.moment().0.saturating_sub(RECENT_EVENTS));
        self.cursor = Cursor::on(step.told(self.telling()), self.settings.options());
        self.cursor.earlier =
            (self.settings.frames == Frames::Recent).then(|| self.run.timeline.state_at(earlier));
    }
}
