//! Work that goes on, a slice at a time, until it is done or the user stops it.

use super::notice::Notice;
use crate::debug::{BugHunt, FilteredSteps, Finding, Move, OriginSearch};
use crate::reduce::State;
use crate::term::Moment;

pub enum Job {
    Go(Destination),
    Search(Search),
    /// Finds the value of a call that is shown as one step.
    Skip(Box<(FilteredSteps, State)>),
    Origin(Box<OriginSearch>),
    /// Runs on until something is known to go wrong, later than the given moment if there is one.
    Trouble(Option<Moment>, Aim),
    Hunt,
}

/// What to do about the trouble that is found.
#[derive(Clone, Copy, PartialEq)]
pub enum Aim {
    Show,
    Hunt,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Destination {
    /// The next stop that is not hidden.
    Next,
    Previous,
    /// The next stop, hidden or not.
    VeryNext,
    VeryPrevious,
    Start,
    End,
    Step(u64),
    /// So many events after a step, or after the start if the step is 0.
    AfterStep {
        step: u64,
        events: u64,
    },
    /// The first stop at or after this moment.
    Moment(Moment),
    /// The event at this moment, be it a stop or not.
    Event(Moment),
    /// This many events into the top-level form with this index, or its last.
    Within {
        form: usize,
        offset: u64,
    },
}

impl Destination {
    pub fn form(form: usize) -> Destination {
        Destination::Within { form, offset: 0 }
    }

    pub fn end_of_form(form: usize) -> Destination {
        Destination::Within { form, offset: u64::MAX }
    }
}

pub struct Search {
    pub movement: Move,
    /// What to say if there is no such place.
    pub missing: Notice,
    /// The state whose redex is being stepped over, if its value is to be told on arriving.
    pub redex: Option<Box<State>>,
}

/// A hunt for a bug, and how it stands.
pub struct Hunt {
    pub engine: BugHunt,
    pub finding: Finding,
    /// What is taken to be wrong, as the start of a sentence.
    pub reason: String,
}
