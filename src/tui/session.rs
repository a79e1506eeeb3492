//! One run of a program, and the place in it that the user is looking at.

use std::cell::OnceCell;
use std::collections::{BTreeSet, VecDeque};
use std::rc::Rc;

use super::hunt::Hunt;
use super::lens::Lens;
use super::pictures::{Exhibit, exhibits};
use super::selection::Selected;
use super::travel::{Goal, Job};
use super::world::{WorldFrame, pace};
use crate::debug::{CallTree, Repeat, RepeatWatch, Selectable, selectables};
use crate::reduce::{Event, Program, Reported};
use crate::runtime::{Supply, WorldEvent};
use crate::source::Span;
use crate::syntax::Visibility;
use crate::system::{Disk, Script, memory_is_exhausted, memory_limit_message};
use crate::term::{Moment, Need};
use crate::trace::{Frontier, Step, Timeline, View};

/// How much work is done before the clock and the keyboard are looked at.
pub const SLICE: u64 = 20_000;
/// How much work is done unasked, so that an endless program leaves the processor alone.
const LOOKAHEAD: u64 = 20_000_000;
/// How deep a term is let grow unasked, so that a recursion with no base case leaves the memory alone.
const DEEPEST_LOOKAHEAD: usize = 100_000;

pub struct Session {
    pub(super) timeline: Timeline,
    disk: Rc<Disk>,
    /// The events that a world gets before the user is asked for any.
    script: Script,
    /// The events of an earlier run, which come before the script's.
    replayed: VecDeque<Option<WorldEvent>>,
    frames: Vec<WorldFrame>,
    cursor: Cursor,
    lens: Lens,
    /// A move that takes more than one slice.
    pub(super) job: Option<Job>,
    /// What the last move has to say.
    pub notice: Option<String>,
    pub(super) selection: Option<Selected>,
    /// A place in the source that the last move points to, in place of the redex's.
    pub(super) pointed: Option<Span>,
    pub(super) tree: Option<CallTree>,
    pub(super) hunt: Option<Hunt>,
    repeat_watch: RepeatWatch,
    repeat: Option<Repeat>,
    pub bookmarks: BTreeSet<Moment>,
    lookahead: u64,
    has_thinned: bool,
}

/// The event on show, and what has been worked out about it.
struct Cursor {
    step: Step,
    view: OnceCell<View>,
    exhibits: OnceCell<Vec<Exhibit>>,
    selectables: OnceCell<Vec<Selectable>>,
}

impl From<Step> for Cursor {
    fn from(step: Step) -> Cursor {
        Cursor { step, view: OnceCell::new(), exhibits: OnceCell::new(), selectables: OnceCell::new() }
    }
}

impl Session {
    pub fn new(program: Rc<Program>, disk: Rc<Disk>, script: Script, lens: Lens) -> Session {
        let mut timeline = Timeline::new(program);
        let mut session = Session {
            repeat_watch: RepeatWatch::new(timeline.furthest()),
            cursor: timeline.step_at(timeline.start()).into(),
            timeline,
            disk,
            script,
            replayed: VecDeque::new(),
            frames: Vec::new(),
            lens,
            job: None,
            notice: None,
            selection: None,
            pointed: None,
            tree: None,
            hunt: None,
            repeat: None,
            bookmarks: BTreeSet::new(),
            lookahead: LOOKAHEAD,
            has_thinned: false,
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
        &self.cursor.step
    }

    pub fn moment(&self) -> Moment {
        self.step().moment()
    }

    pub fn view(&self) -> &View {
        self.cursor.view.get_or_init(|| self.step().view(self.lens.view_options()))
    }

    pub fn exhibits(&self) -> &[Exhibit] {
        self.cursor.exhibits.get_or_init(|| exhibits(self.step(), self.view()))
    }

    pub fn selectables(&self) -> &[Selectable] {
        self.cursor.selectables.get_or_init(|| selectables(self.step(), self.view()))
    }

    pub fn frames(&self) -> &[WorldFrame] {
        &self.frames
    }

    pub fn lens(&self) -> &Lens {
        &self.lens
    }

    pub fn set_lens(&mut self, lens: Lens) {
        self.lens = lens;
        self.show_moment(self.moment());
    }

    /// The proof that the program never ends, if one has turned up.
    pub fn repeat(&self) -> Option<&Repeat> {
        self.repeat.as_ref()
    }

    /// The place in the source that goes with what is on show.
    pub fn origin(&self) -> Span {
        let step = self.step();
        self.pointed.unwrap_or_else(|| match (step.event, step.report().map(|report| &report.content)) {
            (_, Some(Reported::Error(error))) => error.span.unwrap_or_default(),
            (Event::End, _) => {
                let last = self.program().forms.last().filter(|form| form.visibility == Visibility::Shown);
                Span { file: last.map_or(self.program().file, |form| form.term.span.file), ..Span::default() }
            }
            (Event::Verdict, _) if !self.is_caught_error() => {
                step.verdicts().next().map_or(step.span(), |verdict| verdict.span)
            }
            _ => step.span(),
        })
    }

    /// Such as `step 6 of 43`.
    pub fn position(&self) -> String {
        let here = grouped(self.step().number());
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
        if let Event::Waiting(need) = self.step().event { Some(need) } else { None }
    }

    /// Meets the need that the run waits on, and shows the step that takes it.
    pub fn supply(&mut self, supply: Supply) {
        if let Frontier::Waiting(need) = self.timeline.frontier() {
            let moment = self.timeline.furthest().moment();
            self.record(need, supply);
            self.lookahead = LOOKAHEAD;
            self.go(Goal::Moment(moment));
        }
    }

    /// Supplies a world with events in place of any that it has yet to take.
    pub fn supply_script(&mut self, mut script: Script) {
        let first = script.next();
        self.script = script;
        if first.is_some() {
            self.supply(Supply::WorldEvent(first));
        }
    }

    /// Has the worlds of this run take the events that those of `old` had before its cursor, and no others.
    pub(super) fn replay(&mut self, old: &Session) {
        let events = old.frames()[..old.frame()].iter().skip(self.frames.len());
        (self.replayed, self.script) = (events.map(|frame| frame.event.clone()).collect(), Script::default());
    }

    /// Meets a need that the user does not have to be asked about, and says whether it could.
    pub(super) fn meet(&mut self, need: Need) -> bool {
        let supply = match need {
            Need::Player => Some(Supply::Player(true)),
            Need::WorldEvent { .. } => {
                self.replayed.pop_front().or_else(|| self.script.next().map(Some)).map(Supply::WorldEvent)
            }
            Need::InputLine => None,
        };
        let Some(supply) = supply else { return false };
        self.record(need, supply);
        true
    }

    fn record(&mut self, need: Need, supply: Supply) {
        if let Supply::WorldEvent(event) = &supply {
            let moment = self.timeline.furthest().moment();
            self.frames.push(WorldFrame { moment, event: event.clone(), pace: pace(need) });
        }
        self.program().outside.supply(supply);
    }

    pub fn is_busy(&self) -> bool {
        self.job.is_some()
    }

    pub fn has_work(&self) -> bool {
        self.is_busy()
            || (self.lookahead > 0 && self.timeline.frontier() == Frontier::Open && !self.is_deep())
    }

    /// Whether the run, as far as it has come, is nested more deeply than most that end.
    pub fn is_deep(&self) -> bool {
        self.timeline.furthest().depth() > DEEPEST_LOOKAHEAD
    }

    /// Does one slice of the move that is under way, or else of looking ahead.
    pub fn work(&mut self) {
        let has_room = self.within_memory(|session| {
            if session.is_busy() {
                session.pursue();
            } else {
                session.lookahead = session.lookahead.saturating_sub(SLICE);
                session.explore();
            }
        });
        if !has_room && self.is_busy() {
            self.stop();
            self.notice = Some(format!("Stopped: {}", memory_limit_message()));
        }
    }

    /// Does a slice of `work`, and says whether there is memory for another. Going over old ground needs none.
    pub(super) fn within_memory(&mut self, work: impl FnOnce(&mut Session)) -> bool {
        let known = self.timeline.furthest().moment();
        work(self);
        if self.timeline.furthest().moment() == known && !matches!(self.job, Some(Job::Merge(..))) {
            return true;
        }
        if self.repeat.is_none() {
            self.repeat = self.repeat_watch.check(self.timeline.furthest());
        }
        // Thinning slows every later jump, so it is tried once.
        if memory_is_exhausted() && !std::mem::replace(&mut self.has_thinned, true) {
            self.timeline.thin();
        }
        let has_room = !memory_is_exhausted();
        if !has_room || self.repeat.is_some() {
            self.lookahead = 0;
        }
        has_room
    }

    /// Runs on for a slice, and says whether there is more to run.
    pub(super) fn explore(&mut self) -> bool {
        let mut frontier = self.timeline.explore(SLICE);
        while let Frontier::Waiting(need) = frontier
            && self.meet(need)
        {
            frontier = self.timeline.explore(1);
        }
        frontier == Frontier::Open
    }

    pub(super) fn step_at(&mut self, moment: Moment) -> Step {
        loop {
            let step = self.timeline.step_at(moment);
            if !matches!(step.event, Event::Waiting(need) if self.meet(need)) {
                return step;
            }
        }
    }

    pub(super) fn put_cursor_on(&mut self, step: Step) {
        // The value that this step may have finished belongs among the results already.
        if step.after.moment() == self.timeline.furthest().moment()
            && self.timeline.frontier() == Frontier::Open
        {
            self.step_at(step.after.moment());
        }
        (self.cursor, self.selection, self.pointed) = (step.into(), None, None);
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
