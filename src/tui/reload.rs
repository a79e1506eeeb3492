//! Loads the program again when it is saved, and finds the same place in it.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::SystemTime;

use super::Document;
use super::app::{App, Request};
use super::outline::summary;
use super::session::Session;
use super::travel::Goal;
use crate::reduce::Program;
use crate::source::Diagnostic;
use crate::system::open_source;
use crate::term::{Kind, Problem};

/// What becomes of the events that a world has had.
#[derive(Clone, Copy, PartialEq)]
pub enum Events {
    Replayed,
    Forgotten,
}

/// A file's time and size. One that is not there has none.
type Stamp = Option<(SystemTime, u64)>;

/// The files that a program was loaded from, as they were then.
#[derive(Default)]
pub struct Watch {
    files: Vec<(PathBuf, Stamp)>,
    /// What the last look found, if that was a change.
    unsettled: Option<Vec<Stamp>>,
}

fn stamp(path: &Path) -> Stamp {
    let facts = path.metadata().ok()?;
    Some((facts.modified().ok()?, facts.len()))
}

impl Watch {
    pub fn over(document: &Document, program: &Program) -> Watch {
        let required =
            program.sources.iter().map(|source| source.name()).filter(|name| *name != document.source.name());
        let paths = document.path().into_iter().chain(required.map(Path::new));
        Watch { files: paths.map(|path| (path.to_owned(), stamp(path))).collect(), unsettled: None }
    }

    /// Whether a file has changed, and then stayed the same between two looks. An editor may save in several moves.
    fn has_settled_change(&mut self) -> bool {
        let stamps: Vec<Stamp> = self.files.iter().map(|(path, _)| stamp(path)).collect();
        if stamps.iter().eq(self.files.iter().map(|(_, stamp)| stamp)) {
            self.unsettled = None;
        } else if self.unsettled.replace(stamps.clone()).as_ref() == Some(&stamps) {
            self.files.iter_mut().zip(stamps).for_each(|((_, old), new)| *old = new);
            return true;
        }
        false
    }
}

/// A language that takes forms one at a time reports each bad one only when its turn comes.
fn syntax_errors(program: &Program) -> impl Iterator<Item = &Diagnostic> {
    program.forms.iter().filter_map(|form| match &form.term.kind {
        Kind::Fail(fault) if let Problem::Invalid(mistake) = &*fault.0 => Some(mistake),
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
            self.broken = syntax_errors(new).last().cloned().map(|mistake| (Rc::clone(new), mistake));
            return;
        }
        let asked = self.asked.as_ref().map(|asked| document.start(&self.setup, Some(&asked.text), lens));
        let sessions = [Some(&mut self.file), self.asked.as_mut().map(|asked| &mut asked.session)];
        for (old, mut new) in sessions.into_iter().flatten().zip([Some(file), asked].into_iter().flatten()) {
            if events == Events::Replayed && old.frame() > 0 {
                new.replay(old);
            }
            same_place(old, new.program()).into_iter().for_each(|goal| new.go(goal));
            *old = new;
        }
        (self.document, self.broken) = (document, None);
        self.overlay.take_if(|overlay| overlay.belongs_to_the_run());
        self.session_mut().notice.get_or_insert("Reloaded.".into());
    }

    pub(super) fn edit(&mut self) {
        let (program, span) = match &self.broken {
            Some((program, mistake)) => (program, mistake.span.unwrap_or_default()),
            None => (self.session().program(), self.session().origin()),
        };
        let Some(own) = self.document.path() else {
            return self.say("This program is not in a file, so there is nothing to edit.");
        };
        let source = program.sources.get(span.file);
        let (path, line) = match Path::new(source.name()) {
            path if self.watch.files.iter().any(|(watched, _)| watched == path) => {
                (path, source.position(span.start).line)
            }
            _ => (own, 1),
        };
        if is_drrackets_format(path) {
            return self
                .say("This file is in DrRacket's own format. Edit it there; it reloads here when you save.");
        }
        self.request = Some(Request::Edit(path.to_owned(), line));
    }
}

/// A text editor would show the container, not the program.
fn is_drrackets_format(path: &Path) -> bool {
    use std::io::Read;
    let mut start = Vec::new();
    let read = std::fs::File::open(path).and_then(|file| file.take(100).read_to_end(&mut start));
    read.is_ok() && start.windows(6).any(|word| word == b"WXME01")
}
