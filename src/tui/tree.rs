//! Browsing the tree of calls.

use crossterm::event::{KeyCode, KeyEvent};

use super::app::{App, Overlay};
use super::commands::Command;
use super::keys::rows_moved;
use super::session::{SLICE, Session};
use super::travel::Goal;
use crate::debug::{CallTree, Fold, Row, stack};
use crate::term::Moment;

/// How much work the tree does after a key, so that an endless program leaves the processor alone.
const PATIENCE: u64 = 50_000_000;
/// Each open call is run once more, so the way to a cursor that lies deeper than this stays folded.
const LONGEST_PATH: usize = 16;

pub struct Browser {
    /// None until the user moves: the row that holds the cursor is selected as the rows arrive.
    chosen: Option<usize>,
    pub is_growing: bool,
    patience: u64,
    /// The calls that the cursor is inside, which open as they arrive.
    path: Vec<Moment>,
}

impl Browser {
    fn at(chosen: Option<usize>) -> Browser {
        Browser { chosen, is_growing: true, patience: PATIENCE, path: Vec::new() }
    }

    pub fn selected(&self, session: &Session) -> usize {
        let Some(tree) = &session.tree else { return 0 };
        self.chosen
            .or_else(|| tree.row_at(session.moment()))
            .unwrap_or(0)
            .min(tree.rows().len().saturating_sub(1))
    }

    pub fn grow(&mut self, session: &mut Session) {
        let mut has_more = false;
        let has_room = session.within_memory(|session| {
            let Session { tree: Some(tree), timeline, .. } = session else { return };
            has_more = tree.work(timeline, SLICE);
            let is_folded = |row: &Row| row.fold == Fold::Folded && self.path.contains(&row.call.moment);
            if let Some(index) = tree.rows().iter().position(is_folded) {
                tree.open(index, timeline);
                has_more = true;
            }
        });
        self.patience = self.patience.saturating_sub(SLICE);
        self.is_growing = has_more && has_room && self.patience > 0;
    }
}

impl App {
    pub(super) fn open_tree(&mut self) {
        let session = self.session_mut();
        session.tree.get_or_insert_with(|| CallTree::new(&mut session.timeline));
        let around = stack(&session.step().before, LONGEST_PATH);
        let outer = around.calls.iter().filter(|_| !around.has_more).map(|call| call.moment);
        let path = outer.chain([session.moment()]).collect();
        self.overlay = Some(Overlay::Tree(Browser { path, ..Browser::at(None) }));
    }

    pub(super) fn toggle_fold(&mut self, row: usize) {
        let Session { tree: Some(tree), timeline, .. } = self.session_mut() else { return };
        match tree.rows().get(row).map(|row| &row.fold) {
            Some(Fold::Open) => tree.fold(row),
            Some(Fold::Folded | Fold::More) => tree.open(row, timeline),
            Some(Fold::Leaf) | None => {}
        }
        self.overlay = Some(Overlay::Tree(Browser::at(Some(row))));
    }

    pub(super) fn tree_key(&mut self, browser: Browser, key: KeyEvent) {
        let Some(tree) = &self.session().tree else { return };
        let index = browser.selected(self.session());
        let row = tree.rows().get(index);
        let chosen = match (key.code, row.map(|row| &row.fold), Command::for_key(key)) {
            (.., Some(Command::Escape | Command::Tree)) => return,
            (.., Some(command @ (Command::Quit | Command::Help))) => return self.perform(command),
            (KeyCode::Char(' '), ..)
            | (KeyCode::Right, Some(Fold::Folded), _)
            | (KeyCode::Left, Some(Fold::Open), _)
            | (KeyCode::Right | KeyCode::Enter, Some(Fold::More), _) => return self.toggle_fold(index),
            (KeyCode::Enter, ..) if let Some(row) = row => return self.go(Goal::Moment(row.call.moment)),
            (KeyCode::Right, Some(Fold::Open), _) => index + 1,
            (KeyCode::Left, ..) => tree.parent(index).unwrap_or(index),
            (KeyCode::Home, ..) => 0,
            (KeyCode::End, ..) => tree.rows().len().saturating_sub(1),
            _ => index.saturating_add_signed(rows_moved(key).unwrap_or(0)),
        };
        self.overlay = Some(Overlay::Tree(Browser::at(Some(chosen))));
    }
}
