//! Loads the program again when it is saved, and finds the same place in it.

use std::rc::Rc;

use super::Document;
use super::app::App;
use super::outline::summary;
use super::session::Session;
use super::travel::Goal;
use super::watch::Watch;
use crate::reduce::Program;
use crate::source::Diagnostic;
use crate::system::open_source;
use crate::term::{FaultKind, Kind};

/// What becomes of the events that a world has had.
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
fn syntax_errors(program: &Program) -> impl Iterator<Item = &Diagnostic> {
    program.forms.iter().filter_map(|form| match &form.term.kind {
        Kind::Fail(fault) if let FaultKind::Invalid(mistake) = &*fault.0 => Some(mistake),
        _ => None,
    })
}

/// The form of `new` that reads as the one on show in `old` does, or else the one that has its rank.
fn same_place(old: &Session, new: &Program) -> Option<Goal> {
    let (program, state) = (old.program(), &old.step().before);
    let (index, form) = (state.form_index(), state.form()?);
    let start = *state.starts.get(index)?;
    // The same events lead to the same frame, in however many steps.
    let is_in_a_world = old.frames()[..old.frame()].last().is_some_and(|frame| frame.moment >= start);
    let offset = if is_in_a_world { u64::MAX } else { old.moment().0.saturating_sub(start.0) };
    let text = summary(&program.sources, form.term.span);
    let rank = program.forms[..index].iter().filter(|other| other.purpose == form.purpose).count();
    let peers = new.forms.iter().enumerate().filter(|(_, other)| other.purpose == form.purpose).enumerate();
    let nearest = peers.min_by_key(|(place, (_, other))| {
        (summary(&new.sources, other.term.span) != text, place.abs_diff(rank))
    });
    nearest.filter(|_| program.mistake.is_none()).map(|(_, (form, _))| Goal::Within { form, offset })
}

/// Puts `new` in the place of `old`, at the same point of the run.
fn take_over(old: &mut Session, mut new: Session, events: Events) {
    if events == Events::Replayed && old.frame() > 0 {
        new.replay(old);
    }
    if let Some(goal) = same_place(old, new.program()) {
        new.go(goal);
    }
    *old = new;
}

impl App {
    /// Says whether there is anything new to draw.
    pub fn reload_if_saved(&mut self) -> bool {
        let is_saved = self.mode.is_none() && self.watch.has_settled_change();
        if is_saved {
            self.reload(Events::Replayed);
        }
        is_saved
    }

    pub(super) fn reload(&mut self, events: Events) {
        let document = match self.document.path().map(open_source) {
            Some(Ok(source)) => Document::file(source),
            Some(Err(error)) => return self.say(format!("Not reloaded: {error}.")),
            None => self.document.clone(),
        };
        let lens = self.session().lens().clone();
        let file = document.start(&self.setup, None, lens.clone());
        self.watch = Watch::over(&document, file.program());
        let (old, new) = (self.file.program(), file.program());
        if old.mistake.is_none() && syntax_errors(new).count() > syntax_errors(old).count() {
            self.broken = syntax_errors(new)
                .last()
                .cloned()
                .map(|mistake| BrokenSave { program: Rc::clone(new), mistake });
            return;
        }
        take_over(&mut self.file, file, events);
        if let Some(asked) = &mut self.asked {
            take_over(&mut asked.session, document.start(&self.setup, Some(&asked.text), lens), events);
        }
        (self.document, self.broken) = (document, None);
        self.overlay.take_if(|overlay| overlay.belongs_to_the_run());
        self.session_mut().notice.get_or_insert("Reloaded.".into());
    }
}
