//! A program part of the way through its run.

use std::rc::Rc;

use super::redex::Redex;
use super::{Program, Rule};
use crate::print::Printer;
use crate::runtime::{Effects, Store};
use crate::source::{Diagnostic, Span};
use crate::syntax::TopForm;
use crate::term::{Context, Focus, Frame, Kind, Moment, Need, Value, WorldState};

/// Holds everything that a step can change, and is cloned in constant time.
#[derive(Clone)]
pub struct State {
    pub program: Rc<Program>,
    pub context: Context,
    pub focus: Focus,
    pub effects: Effects,
    /// The values and errors of the top-level forms so far.
    pub reports: im::Vector<Rc<Report>>,
    /// When each top-level form so far was started.
    pub starts: im::Vector<Moment>,
    pub ending: Option<Ending>,
    /// The redex or the literal that the focus is the value of, just after a step. Only a `Watch` needs it.
    pub(super) spent: Option<Frame>,
    /// How many top-level forms have been started.
    pub(super) started: usize,
    /// How many top-level forms are to be run.
    pub(super) last: usize,
    /// How many events were not steps.
    pub(super) pauses: u64,
    /// What a course's test cases start from, once the first has started.
    pub(super) after_the_file: Option<Rc<Store>>,
}

/// What [`State::advance`] did.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Event {
    Step(Rule),
    /// A top-level expression has its value, which is the newest report.
    Value,
    /// A test has ended, with the newest verdict.
    Verdict,
    /// The newest report is an error.
    Error,
    /// Nothing happened, and nothing will until the need is met.
    Waiting(Need),
    /// Nothing happened, and nothing ever will.
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Finished,
    Failed,
    ReachedLimit,
}

pub struct Report {
    /// The index of the top-level form.
    pub form: usize,
    pub moment: Moment,
    pub content: Reported,
}

pub enum Reported {
    /// With its text as it was when it was printed.
    Value(Value, String),
    Error(Diagnostic),
}

impl State {
    /// The state before the first step that is shown.
    pub fn start(program: Rc<Program>) -> State {
        let (context, reports, starts, ending, started, pauses, after_the_file) = Default::default();
        let (mut effects, focus) = (Effects::seeded(program.seed), Focus::default());
        effects.store.avoid_suffixes(program.names.borrow().suffixed());
        effects.ports.transcript =
            program.forms.iter().any(|form| form.expectation.is_some()).then(im::Vector::new);
        let last = program.forms.len();
        let mut state = State {
            program,
            context,
            focus,
            effects,
            reports,
            starts,
            ending,
            started,
            last,
            pauses,
            after_the_file,
            spent: None,
        };
        state.run_prelude();
        state
    }

    pub fn moment(&self) -> Moment {
        self.effects.store.now
    }

    /// How many steps led here.
    pub fn steps(&self) -> u64 {
        self.moment().0 - self.pauses
    }

    /// The index of the top-level form that is being worked on, or was last.
    pub fn form_index(&self) -> usize {
        self.started.saturating_sub(1)
    }

    pub fn form(&self) -> Option<&TopForm> {
        self.program.forms.get(self.form_index())
    }

    /// How many frames wait for the focus.
    pub fn depth(&self) -> usize {
        self.context.frames.height()
    }

    /// The redex and the values of its finished operands, once [`State::find_redex`] has found it.
    pub fn redex(&mut self) -> Option<(&Frame, &[Value])> {
        let Focus::Frame(frame) = &self.focus else { return None };
        Some((frame, self.context.values.newest(frame.done)))
    }

    /// What a rule sees of this state, when `frame` is the redex.
    #[inline(always)]
    pub(super) fn redex_at<'a>(&'a mut self, frame: &'a Frame) -> Redex<'a> {
        let State { context: Context { frames, values, .. }, effects, program, .. } = self;
        Redex { frame, values: values.newest(frame.done), frames, effects, program }
    }

    /// The innermost world that is at play, and where it is written.
    pub fn world(&self) -> Option<(WorldState<'_>, Span)> {
        let redex = if let Focus::Frame(redex) = &self.focus { Some(redex) } else { None };
        redex.into_iter().chain(self.context.frames.iter()).find_map(world_at)
    }

    /// Forgets what nothing can reach, if that is quick. A state that is kept for long is then small.
    pub fn tidy(&mut self) {
        if self.effects.store.is_quick_to_collect() {
            self.effects.store.collect(&self.context, &self.focus);
        }
    }

    pub fn printer(&self) -> Printer<'_> {
        Printer {
            work: Some((&self.context, &self.focus)),
            ..Printer::new(&self.effects.store, &self.program.language.dialect)
        }
    }
}

pub(super) fn world_at(frame: &Frame) -> Option<(WorldState<'_>, Span)> {
    let Kind::Resume(progress) = &frame.term.kind else { return None };
    Some((progress.world()?, frame.term.span))
}
