//! Selecting a value in the term, and asking where it came from.

use super::screen::{Action, Layer, Screen};
use crate::debug::{Selectable, Side};
use crate::print::TokenKind;
use crate::session::{Selected, Session, Workspace};
use crate::tui::draw::canvas::Target;
use crate::tui::draw::painter::Painter;
use crate::tui::draw::panes::layout::Remark;
use crate::tui::input::commands::Command;
use crate::tui::input::events::Key;

const INVITATION: &str = "Press Enter to go to the step that this came from.";

pub struct Selecting;

impl Selecting {
    /// Starts at the first value in the redex that is not its function.
    pub fn in_the_redex(session: &mut Session) -> Action {
        let cursor = &mut session.cursor;
        let is_operand = |selectable: &Selectable| {
            let doc = cursor.view().before.get(selectable.doc);
            let earlier = doc.and_then(|doc| doc.tokens.iter().take(selectable.tokens.start).next_back());
            cursor.is_marked(selectable) && earlier.is_none_or(|token| token.kind != TokenKind::Open)
        };
        cursor.select(cursor.selectables().iter().position(is_operand).unwrap_or(0));
        if cursor.selection.is_none() {
            session.say("There are no values in this term.");
            return Action::Stay;
        }
        Action::open(Selecting)
    }

    /// Selects the smallest value that holds a token. A second click asks where it came from.
    pub fn at_token(session: &mut Session, side: Side, doc: usize, token: usize) -> Action {
        let holds = |one: &Selectable| one.side == side && one.doc == doc && one.tokens.contains(&token);
        let selected = session.cursor.selection.as_ref().and_then(|selected| selected.index);
        match session.cursor.selectables().iter().rposition(holds) {
            Some(index) if selected == Some(index) => session.ask_origin(),
            Some(index) => session.cursor.select(index),
            None => session.cursor.selection = None,
        }
        if session.cursor.selection.is_some() { Action::open(Selecting) } else { Action::Close }
    }
}

impl Screen for Selecting {
    fn layer(&self) -> Layer {
        Layer::Page
    }

    fn closes_on_reload(&self) -> bool {
        true
    }

    /// Any other command ends the selecting, and is performed.
    fn key(&mut self, key: Key, workspace: &mut Workspace) -> Action {
        let session = workspace.session_mut();
        match (key, Command::for_key(key)) {
            (Key::Esc, _) if session.is_busy() => session.stop(),
            (Key::Esc, _) | (_, Some(Command::Select)) => {
                (session.cursor.selection, session.cursor.pointed) = (None, None)
            }
            (Key::Right | Key::Down | Key::Tab, _) => session.cursor.move_selection(1),
            (Key::Left | Key::Up | Key::BackTab, _) => session.cursor.move_selection(-1),
            (Key::Enter, _) => session.ask_origin(),
            (_, Some(Command::LastChange)) => session.go_to_last_change(),
            (_, Some(Command::FindBug)) => return Action::Pass,
            (_, Some(_)) => {
                session.cursor.selection = None;
                return Action::Pass;
            }
            _ => {}
        }
        if session.cursor.selection.is_some() { Action::Stay } else { Action::Close }
    }

    fn click(&mut self, target: Target, workspace: &mut Workspace) -> Action {
        if !matches!(target, Target::Token { .. }) {
            workspace.session_mut().cursor.selection = None;
        }
        Action::Pass
    }

    fn draw(&mut self, painter: &mut Painter) {
        let Some(Selected { value, origin, .. }) = &painter.session.cursor.selection else {
            return painter.stepper(None, None);
        };
        let questions = [("Enter", "where from?"), ("d", "it is wrong"), Command::LastChange.hint()]
            .into_iter()
            .filter(|_| value.is_some());
        let hints = [("←→", "choose")].into_iter().chain(questions).chain([("Esc", "done")]).collect();
        painter.stepper(Some(Remark::Value(origin.as_deref().unwrap_or(INVITATION).into())), Some(hints));
    }
}
