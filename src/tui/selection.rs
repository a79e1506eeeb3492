//! Selecting a value in the term, and asking where it came from.

use crossterm::event::{KeyCode, KeyEvent};

use super::app::{App, Overlay};
use super::commands::{Command, KeyHint};
use super::session::{SLICE, Session};
use super::travel::Job;
use crate::debug::{OriginSearch, Selectable, Selection, Side};
use crate::print::{Mark, TokenKind};

const INVITATION: &str = "Press Enter to go to the step that this came from.";

pub struct Selected {
    /// None once a value has been followed to its source.
    value: Option<Selection>,
    /// Which of the selectables shows it, unless it is folded away.
    index: Option<usize>,
    pub words: String,
}

impl Selected {
    pub fn hints(&self) -> Vec<KeyHint> {
        let questions = [("Enter", "where from?"), Command::LastChange.hint()];
        let questions = questions.into_iter().filter(|_| self.value.is_some());
        [("←→", "choose")].into_iter().chain(questions).chain([("Esc", "done")]).collect()
    }
}

impl Session {
    pub fn selected(&self) -> Option<&Selectable> {
        self.selectables().get(self.selection.as_ref()?.index?)
    }

    fn select(&mut self, index: usize) {
        let value = self.selectables().get(index).map(|selectable| selectable.selection.clone());
        self.selection =
            value.map(|value| Selected { value: Some(value), index: Some(index), words: INVITATION.into() });
        self.pointed = None;
    }

    /// Whether a selectable lies in the redex or its result, or is what the step changed.
    fn is_marked(&self, selectable: &Selectable) -> bool {
        let docs = match selectable.side {
            Side::Before => &self.view().before,
            Side::After => &self.view().after,
            Side::Definitions => return false,
        };
        docs[selectable.doc].tokens[selectable.tokens.start].mark != Mark::None
    }

    fn move_selection(&mut self, by: isize) {
        let count = self.selectables().len() as isize;
        let index = self
            .selection
            .as_ref()
            .and_then(|selected| selected.index)
            .map_or(0, |index| index as isize + by);
        self.select(index.checked_rem_euclid(count).unwrap_or(0) as usize);
    }

    fn ask_origin(&mut self) {
        if let Some(value) = self.selection.as_ref().and_then(|selected| selected.value.clone()) {
            self.begin(Job::Origin(OriginSearch::new(value, self.moment()).into()));
        }
    }

    pub(super) fn follow(&mut self, mut search: Box<OriginSearch>) {
        let Some(source) = search.work(&mut self.timeline, SLICE) else {
            self.job = Some(Job::Origin(search));
            return;
        };
        // The step that made the value is shown as it is, even if it is a call that is otherwise skipped.
        let step = self.step_at(source.moment.max(self.timeline.start()));
        self.put_cursor_on(step);
        let index = source.selection.as_ref().and_then(|value| value.shown_among(self.selectables()));
        self.pointed = source.span.filter(|span| span.start < span.end);
        self.selection = Some(Selected { value: source.selection, index, words: source.sentence });
    }

    /// Of the selected value, or else of the first in the redex that has changed, or else in the whole term.
    pub(super) fn go_to_last_change(&mut self) {
        let mut candidates: Vec<&Selectable> = match self.selected() {
            Some(selected) => vec![selected],
            None => self.selectables().iter().filter(|selectable| selectable.side == Side::Before).collect(),
        };
        candidates.sort_by_key(|selectable| !self.is_marked(selectable));
        let earlier = self.timeline.start()..self.moment();
        let dated = |selectable: &Selectable| {
            let moment = selectable.selection.last_change().filter(|moment| earlier.contains(moment))?;
            Some((moment, selectable.selection.clone()))
        };
        let changes: Vec<_> = candidates.into_iter().filter_map(dated).collect();
        let change = changes.into_iter().find(|(moment, value)| value.is_changed_in(&self.step_at(*moment)));
        match change.map(|(moment, _)| moment) {
            Some(moment) => self.show_moment(moment),
            None if self.selection.is_some() => self.notice = Some("No earlier step changed this.".into()),
            None => self.notice = Some("No earlier step changed a variable or a value in this term.".into()),
        }
    }
}

impl App {
    /// Starts at the first value in the redex that is not its function.
    pub(super) fn start_selecting(&mut self) {
        let session = self.session_mut();
        let is_operand = |selectable: &Selectable| {
            let tokens = &session
                .view()
                .before
                .get(selectable.doc)
                .map(|doc| &doc.tokens[..selectable.tokens.start.min(doc.tokens.len())]);
            let is_head = tokens.and_then(<[_]>::last).is_some_and(|token| token.kind == TokenKind::Open);
            session.is_marked(selectable) && !is_head
        };
        let first = session.selectables().iter().position(is_operand).unwrap_or(0);
        session.select(first);
        match session.selection {
            Some(_) => self.overlay = Some(Overlay::Selecting),
            None => self.say("There are no values in this term."),
        }
    }

    /// Selects the smallest value that holds a token. A second click asks where it came from.
    pub(super) fn select_token(&mut self, side: Side, doc: usize, token: usize) {
        let session = self.session_mut();
        let holds = |one: &Selectable| one.side == side && one.doc == doc && one.tokens.contains(&token);
        match session.selectables().iter().rposition(holds) {
            index @ Some(_) if session.selection.as_ref().is_some_and(|selected| selected.index == index) => {
                session.ask_origin()
            }
            Some(index) => session.select(index),
            None => session.selection = None,
        }
        self.overlay = session.selection.is_some().then_some(Overlay::Selecting);
    }

    /// Any other command ends the selecting, and is performed.
    pub(super) fn selecting_key(&mut self, key: KeyEvent) {
        let session = self.session_mut();
        match (key.code, Command::for_key(key)) {
            (KeyCode::Esc, _) if session.is_busy() => session.stop(),
            (KeyCode::Esc, _) | (_, Some(Command::Select)) => {
                (session.selection, session.pointed) = (None, None)
            }
            (KeyCode::Right | KeyCode::Down | KeyCode::Tab, _) => session.move_selection(1),
            (KeyCode::Left | KeyCode::Up | KeyCode::BackTab, _) => session.move_selection(-1),
            (KeyCode::Enter, _) => session.ask_origin(),
            (_, Some(Command::LastChange)) => session.go_to_last_change(),
            (_, Some(command)) => {
                session.selection = None;
                return self.perform(command);
            }
            _ => {}
        }
        self.overlay = session.selection.is_some().then_some(Overlay::Selecting);
    }
}
