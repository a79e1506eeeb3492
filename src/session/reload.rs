//! Finds the same place in a program that has been saved again.

use std::rc::Rc;

use super::job::Destination;
use super::state::Session;
use crate::reduce::Program;
use crate::source::Diagnostic;
use crate::term::{FaultKind, Kind};

/// What a reload does with the events that a world has had.
#[derive(Clone, Copy, PartialEq)]
pub enum Events {
    Replayed,
    Forgotten,
}

/// The file as last saved, and the syntax error that keeps it from being shown.
pub struct BrokenSave {
    pub program: Rc<Program>,
    pub mistake: Diagnostic,
}

/// A language that takes forms one at a time reports each bad one only when its turn comes.
pub fn syntax_errors(program: &Program) -> impl Iterator<Item = &Diagnostic> {
    program.forms.iter().filter_map(|form| match &form.term.kind {
        Kind::Fail(fault) if let FaultKind::Invalid(mistake) = &*fault.0 => Some(mistake),
        _ => None,
    })
}

/// The form of `new` that has the same text as the one on show in `old`, or else the one in the same position.
fn same_place(old: &Session, new: &Program) -> Option<Destination> {
    let (program, state) = (old.program(), &old.step().before);
    let (index, form) = (state.form_index(), state.form()?);
    let start = *state.starts.get(index)?;
    // The same events lead to the same frame, in however many steps.
    let is_in_a_world = old.run.frames[..old.frame()].last().is_some_and(|frame| frame.moment >= start);
    let offset = if is_in_a_world { u64::MAX } else { old.moment().0.saturating_sub(start.0) };
    let text = program.sources.summary(form.term.span);
    let rank = program.forms[..index].iter().filter(|other| other.purpose == form.purpose).count();
    let peers = new.forms.iter().enumerate().filter(|(_, other)| other.purpose == form.purpose).enumerate();
    let nearest = peers.min_by_key(|(place, (_, other))| {
        (new.sources.summary(other.term.span) != text, place.abs_diff(rank))
    });
    nearest.filter(|_| program.mistake.is_none()).map(|(_, (form, _))| Destination::Within { form, offset })
}

/// Puts `new` in the place of `old`, at the same point of the run, and with bookmarks at the same steps.
pub fn take_over(old: &mut Session, mut new: Session, events: Events) {
    if events == Events::Replayed && old.frame() > 0 {
        new.run.replay(&old.run.frames[..old.frame()]);
    }
    if let Some(goal) = same_place(old, new.program()) {
        new.go(goal);
    }
    new.bookmark_steps(&Vec::from_iter(old.bookmarked_steps()));
    *old = new;
}
