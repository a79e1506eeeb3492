//! One run of a program, and the user's place in it.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::cursor::Cursor;
use super::job::{Destination, Hunt, Job};
use super::notice::{Notice, grouped};
use super::run::Run;
use super::view_settings::ViewSettings;
use crate::debug::CallTree;
use crate::reduce::{Event, Program};
use crate::runtime::{Script, Supply, memory_limit_message};
use crate::term::{Moment, Need};
use crate::trace::{Frontier, Step, Timeline};

pub struct Session {
    pub run: Run,
    pub cursor: Cursor,
    pub(super) settings: ViewSettings,
    /// A move that takes more than one slice.
    pub(super) job: Option<Job>,
    /// What the last move has to say.
    pub notice: Option<Notice>,
    pub calls: Option<CallTree>,
    pub hunt: Option<Hunt>,
    pub bookmarks: BTreeSet<Moment>,
    /// The steps that are to be bookmarks, and that the run has yet to reach.
    pub(super) awaited_bookmarks: BTreeSet<u64>,
}

impl Session {
    pub fn new(program: Rc<Program>, script: Script, settings: ViewSettings) -> Session {
        let mut run = Run::new(program, script);
        let cursor = Cursor::on(run.timeline.step_at(run.timeline.start()), settings.options());
        let (job, notice, calls, hunt, bookmarks, awaited_bookmarks) = Default::default();
        let mut session =
            Session { run, cursor, settings, job, notice, calls, hunt, bookmarks, awaited_bookmarks };
        session.go(Destination::Start);
        session
    }

    pub fn program(&self) -> &Rc<Program> {
        self.run.timeline.program()
    }

    pub fn timeline(&self) -> &Timeline {
        &self.run.timeline
    }

    pub fn step(&self) -> &Step {
        &self.cursor.step
    }

    pub fn moment(&self) -> Moment {
        self.step().moment()
    }

    /// Such as `step 6 of 43`.
    pub fn position(&self) -> String {
        let here = grouped(self.step().number());
        match self.run.timeline.frontier() {
            Frontier::End => format!("step {here} of {}", grouped(self.run.timeline.furthest().steps())),
            _ => format!("step {here}"),
        }
    }

    /// What the program is waiting for, if this is where it waits.
    pub fn need(&self) -> Option<Need> {
        if let Event::Waiting(need) = self.step().event { Some(need) } else { None }
    }

    /// How many events the world has had before the cursor.
    pub fn frame(&self) -> usize {
        self.run.frames.partition_point(|frame| frame.moment < self.moment())
    }

    pub fn is_at_start(&self) -> bool {
        self.moment() == self.run.timeline.start()
    }

    pub fn is_at_end(&self) -> bool {
        self.run.timeline.frontier() == Frontier::End && self.moment() >= self.run.last_stop()
    }

    pub fn is_at_failure(&self) -> bool {
        self.run.failures().any(|moment| moment == self.moment())
    }

    /// Whether the step on show is the one that tells why the run does not end.
    pub fn is_at_the_loop(&self) -> bool {
        self.run.endless.as_ref().is_some_and(|endless| {
            endless.place == Destination::Moment(self.moment())
                || endless.place == Destination::Step(self.step().number())
        })
    }

    pub fn settings(&self) -> &ViewSettings {
        &self.settings
    }

    pub fn change_view(&mut self, change: impl FnOnce(&mut ViewSettings)) {
        change(&mut self.settings);
        self.show_moment(self.moment());
    }

    pub fn say(&mut self, notice: impl Into<Notice>) {
        self.notice = Some(notice.into());
    }

    /// Meets the need that the run waits on, and shows the step that takes it.
    pub fn supply(&mut self, supply: Supply) {
        if let Frontier::Waiting(need) = self.run.timeline.frontier() {
            let moment = self.run.timeline.furthest().moment();
            self.run.record(need, supply);
            self.run.renew_lookahead();
            self.go(Destination::Moment(moment));
        }
    }

    /// Supplies a world with events in place of any that it has yet to take.
    pub fn supply_script(&mut self, mut script: Script) {
        let first = script.next();
        self.run.script = script;
        if first.is_some() {
            self.supply(Supply::WorldEvent(first));
        }
    }

    pub fn is_busy(&self) -> bool {
        self.job.is_some()
    }

    pub fn has_work(&self) -> bool {
        self.is_busy() || self.run.wants_to_look_ahead()
    }

    /// Replaces whatever was under way. A short job is done when this returns.
    pub(super) fn begin(&mut self, job: Job) {
        (self.job, self.notice) = (Some(job), None);
        self.work();
    }

    /// Does one slice of the move that is under way, or else of looking ahead.
    pub fn work(&mut self) {
        let was_endless = self.run.never_ends();
        let has_room = self.within_memory(|session| match session.job.take() {
            Some(Job::Go(destination)) => session.go_on(destination),
            Some(Job::Search(search)) => session.search_on(search),
            Some(Job::Skip(call)) => session.skip_on(call),
            Some(Job::Origin(search)) => session.follow_on(search),
            Some(Job::Trouble(after, aim)) => session.await_trouble(after, aim),
            Some(Job::Hunt) => session.hunt_on(),
            None => session.run.look_ahead(),
        });
        self.place_bookmarks();
        if !has_room && self.is_busy() {
            self.stop();
            self.say(format!("Stopped: {}", memory_limit_message()));
        } else if !was_endless
            && self.run.never_ends()
            && matches!(self.job, Some(Job::Go(Destination::End) | Job::Search(_)))
        {
            self.go_to_the_loop();
        }
    }

    /// Does a slice of `work`, and says whether there is memory for another. Replaying known steps needs none.
    pub fn within_memory(&mut self, work: impl FnOnce(&mut Session)) -> bool {
        let known = self.timeline().furthest().moment();
        work(self);
        let is_old_ground =
            self.timeline().furthest().moment() == known && !matches!(self.job, Some(Job::Skip(_)));
        is_old_ground || self.run.take_stock()
    }

    /// Gives up the move that is under way, and shows how far it had come.
    pub fn stop(&mut self) {
        let reached = match self.job.take() {
            Some(Job::Go(_) | Job::Trouble(..)) => self.timeline().furthest().moment(),
            Some(Job::Search(search)) => search.movement.position(),
            _ => return,
        };
        // The step after the last known one may be the very one that takes so long.
        self.land(reached.min(Moment(self.timeline().furthest().moment().0.saturating_sub(1))));
        (self.job, self.notice) = (None, Some("Stopped. Every step so far can be visited.".into()));
    }

    /// Each of `steps` becomes a bookmark once the run has come so far.
    pub fn bookmark_steps(&mut self, steps: &[u64]) {
        self.awaited_bookmarks.extend(steps);
        self.place_bookmarks();
    }

    fn place_bookmarks(&mut self) {
        let timeline = &self.run.timeline;
        let last = timeline.furthest().steps();
        let reached = self.awaited_bookmarks.extract_if(..=last, |_| true);
        self.bookmarks.extend(reached.filter_map(|step| timeline.moment_of_step(step)));
        if timeline.frontier() == Frontier::End
            && let Some(step) = std::mem::take(&mut self.awaited_bookmarks).first()
        {
            self.say(format!(
                "There is no step {} to bookmark: the last is {}.",
                grouped(*step),
                grouped(last)
            ));
        }
    }

    /// A bookmark at a value or a verdict counts as one at the step before it.
    pub fn bookmarked_steps(&mut self) -> BTreeSet<u64> {
        let placed = self.bookmarks.iter().map(|moment| self.run.timeline.step_at(*moment).number().max(1));
        placed.chain(self.awaited_bookmarks.iter().copied()).collect()
    }

    /// What to say while a move is under way.
    pub fn progress(&self) -> Option<String> {
        Some(match self.job.as_ref()? {
            Job::Go(_) => format!("Running: step {}", grouped(self.timeline().furthest().steps())),
            Job::Search(search) => format!("Searching: step {}", grouped(search.movement.steps())),
            Job::Trouble(..) => format!("Searching: step {}", grouped(self.timeline().furthest().steps())),
            Job::Skip(call) => format!("Running the call: step {}", grouped(call.1.steps())),
            Job::Origin(_) => "Following the value back".into(),
            Job::Hunt => format!("Reading the calls: step {}", grouped(self.hunt.as_ref()?.engine.steps())),
        })
    }
}
