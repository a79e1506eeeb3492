//! Moves the cursor, a slice of work at a time.

use super::searches::Search;
use super::session::{SLICE, Session, grouped};
use crate::debug::{Direction, Filter, OriginSearch, Sieve};
use crate::reader::Symbol;
use crate::reduce::{Event, Reported, Rule, State};
use crate::syntax::Purpose;
use crate::term::Moment;
use crate::trace::{Frontier, Step};

pub const AT_THE_START: &str = "This is the first step.";
pub const AT_THE_END: &str = "This is the last step.";

#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    /// The next stop that is not hidden.
    Next,
    Previous,
    /// The next stop, hidden or not.
    VeryNext,
    VeryPrevious,
    Start,
    End,
    Step(u64),
    /// The first stop at or after this moment.
    Moment(Moment),
    /// This many events into the top-level form with this index, or its last.
    Within {
        form: usize,
        offset: u64,
    },
}

/// Work that goes on until it is done or the user stops it.
pub enum Job {
    Travel(Goal),
    Search(Search),
    /// Finds the value of a call that is shown as one step.
    Merge(Box<(Sieve, State)>),
    Origin(Box<OriginSearch>),
    Hunt,
}

impl Goal {
    pub fn form(form: usize) -> Goal {
        Goal::Within { form, offset: 0 }
    }

    pub fn end_of_form(form: usize) -> Goal {
        Goal::Within { form, offset: u64::MAX }
    }
}

/// Whether the event starts a top-level form.
pub fn is_opening(step: &Step) -> bool {
    step.before.starts.back() == Some(&step.moment())
}

/// Whether the cursor rests here. A value that steps led to has been seen already, as the last one's result.
fn is_stop(step: &Step) -> bool {
    match step.event {
        Event::Value => is_opening(step),
        Event::End => false,
        _ => true,
    }
}

impl Session {
    pub fn go(&mut self, goal: Goal) {
        let is_filtered = !self.lens().filter.shows_everything();
        match goal {
            Goal::Next if is_filtered => self.seek_shown(Direction::Forward),
            Goal::Previous if is_filtered => self.seek_shown(Direction::Backward),
            Goal::Start if is_filtered => self.seek_first_shown(),
            _ => self.begin(Job::Travel(goal)),
        }
    }

    /// Replaces whatever was under way. A short job is done when this returns.
    pub(super) fn begin(&mut self, job: Job) {
        (self.job, self.notice) = (Some(job), None);
        self.work();
    }

    pub fn is_in_a_definition(&self) -> bool {
        self.step().before.form().is_some_and(|form| form.purpose == Purpose::Definition)
    }

    pub fn is_at_start(&self) -> bool {
        self.moment() == self.timeline.start()
    }

    pub fn is_at_end(&self) -> bool {
        self.timeline.frontier() == Frontier::End && self.moment() >= self.last_stop()
    }

    /// Gives up the move that is under way, and shows how far it had come.
    pub fn stop(&mut self) {
        let reached = match self.job.take() {
            Some(Job::Travel(_)) => self.timeline.furthest().moment(),
            Some(Job::Search(search)) => search.seek.position(),
            _ => return,
        };
        self.land(reached);
        (self.job, self.notice) = (None, Some("Stopped. Every step so far can be visited.".into()));
    }

    /// What to say while a move is under way.
    pub fn progress(&self) -> Option<String> {
        Some(match self.job.as_ref()? {
            Job::Travel(_) => format!("Running: step {}", grouped(self.timeline.furthest().steps())),
            Job::Search(search) => format!("Searching: step {}", grouped(search.seek.steps())),
            Job::Merge(merge) => format!("Running the call: step {}", grouped(merge.1.steps())),
            Job::Origin(_) => "Following the value back".into(),
            Job::Hunt => format!("Reading the calls: step {}", grouped(self.hunt.as_ref()?.steps())),
        })
    }

    pub(super) fn pursue(&mut self) {
        match self.job.take() {
            Some(Job::Travel(goal)) => self.travel(goal),
            Some(Job::Search(search)) => self.search(search),
            Some(Job::Merge(merge)) => self.merge(merge),
            Some(Job::Origin(search)) => self.follow(search),
            Some(Job::Hunt) => self.hunt_on(),
            None => {}
        }
    }

    fn show(&mut self, step: Step) {
        self.show_skipping(step, self.lens().filter.skipped.clone());
    }

    /// A call of one of the `skipped` functions is shown with its value, as one step.
    pub(super) fn show_skipping(&mut self, step: Step, skipped: Vec<Symbol>) {
        let state = (step.rule() == Some(Rule::Call) && !skipped.is_empty()).then(|| step.before.clone());
        self.put_cursor_on(step);
        if let Some(state) = state {
            self.merge(Box::new((Sieve::new(Filter { skipped, ..Filter::default() }), state)));
        }
    }

    fn merge(&mut self, mut merge: Box<(Sieve, State)>) {
        match merge.0.next(&mut merge.1, SLICE) {
            Some(step) if step.rule() == Some(Rule::Primitive) => {
                let pointed = self.pointed;
                self.put_cursor_on(step);
                self.pointed = pointed;
            }
            // A call that gives no value is shown as the call that it is.
            Some(_) => {}
            None => self.job = Some(Job::Merge(merge)),
        }
    }

    /// Shows the very event at `moment`, though plain stepping may pass over it.
    pub(super) fn show_moment(&mut self, moment: Moment) {
        match self.step_at(moment) {
            step if step.event == Event::End => self.land(moment),
            step => self.show(step),
        }
    }

    fn travel(&mut self, goal: Goal) {
        let here = self.moment();
        match goal {
            Goal::Next | Goal::VeryNext if self.need().is_some() => {}
            Goal::Next | Goal::VeryNext => match self.stop_from(Moment(here.0 + 1)) {
                Some(step) => self.show(step),
                None => self.notice = Some(AT_THE_END.into()),
            },
            Goal::Previous | Goal::VeryPrevious => match self.stop_before(here) {
                Some(step) => self.show(step),
                None => self.notice = Some(AT_THE_START.into()),
            },
            Goal::Start | Goal::Step(0) => self.land(self.timeline.start()),
            _ => {
                let is_open = self.known_moment(goal).is_some() || self.explore();
                match self.known_moment(goal) {
                    Some(moment) if matches!(goal, Goal::Within { offset: 1.., .. }) => {
                        self.show_moment(moment)
                    }
                    Some(moment) => self.land(moment),
                    None if is_open => self.job = Some(Job::Travel(goal)),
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
            Goal::Within { form, offset } => {
                let start = furthest.starts.get(form)?.0;
                let is_over = self.timeline.frontier() != Frontier::Open;
                let end =
                    furthest.starts.get(form + 1).map(|next| Moment(next.0.saturating_sub(1).max(start)));
                let wanted = Moment(start.saturating_add(offset));
                end.map(|end| end.min(wanted))
                    .or((is_over || wanted <= furthest.moment()).then_some(wanted.min(furthest.moment())))
            }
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

    pub(super) fn land_at_frontier(&mut self) {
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
