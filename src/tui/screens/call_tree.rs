//! Browsing the tree of calls.

use ratatui::layout::Rect;
use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use super::screen::{Action, Layer, Screen};
use crate::debug::{CallTree, Fold, Outcome, Row, stack};
use crate::session::{Destination, SLICE, Session, Workspace, grouped};
use crate::term::Moment;
use crate::tui::draw::canvas::{Pane, Target};
use crate::tui::draw::painter::{Painter, indented, row_of};
use crate::tui::draw::text::{fitted, shortened};
use crate::tui::input::commands::Command;
use crate::tui::input::events::Key;

/// The most work that the tree does after a key. An endless program would otherwise keep the processor busy.
const PATIENCE: u64 = 50_000_000;
/// Each open call is run once more, so the way to a cursor that lies deeper than this stays folded.
const LONGEST_PATH: usize = 16;
const FEWEST_COLUMNS_FOR_STEPS: usize = 60;
const STEP_WIDTH: usize = 18;

pub struct CallTreeScreen {
    /// None until the user moves: the row that holds the cursor is selected as the rows arrive.
    chosen: Option<usize>,
    is_growing: bool,
    patience: u64,
    /// The calls that the cursor is inside, which open as they arrive.
    path: Vec<Moment>,
}

impl CallTreeScreen {
    pub fn new(session: &mut Session) -> CallTreeScreen {
        session.calls.get_or_insert_with(|| CallTree::new(&mut session.run.timeline));
        let around = stack(&session.step().before, LONGEST_PATH);
        let outer = around.calls.iter().filter(|_| !around.has_more).map(|call| call.moment);
        CallTreeScreen {
            chosen: None,
            is_growing: true,
            patience: PATIENCE,
            path: outer.chain([session.moment()]).collect(),
        }
    }

    fn selected(&self, session: &Session) -> usize {
        let Some(tree) = &session.calls else { return 0 };
        self.chosen
            .or_else(|| tree.row_at(session.moment()))
            .unwrap_or(0)
            .min(tree.rows().len().saturating_sub(1))
    }

    fn choose(&mut self, row: usize) -> Action {
        *self = CallTreeScreen { chosen: Some(row), is_growing: true, patience: PATIENCE, path: Vec::new() };
        Action::Stay
    }

    fn toggle_fold(&mut self, row: usize, session: &mut Session) -> Action {
        let Some(tree) = &mut session.calls else { return Action::Close };
        match tree.rows().get(row).map(|row| &row.fold) {
            Some(Fold::Open) => tree.fold(row),
            Some(Fold::Folded | Fold::More) => tree.open(row, &mut session.run.timeline),
            Some(Fold::Leaf) | None => {}
        }
        self.choose(row)
    }

    /// Goes to the row's call, or lists the calls that the row stands for.
    fn enter(&mut self, index: usize, session: &mut Session) -> Action {
        match session.calls.as_ref().and_then(|tree| tree.rows().get(index)) {
            Some(Row { fold: Fold::More, .. }) => self.toggle_fold(index, session),
            Some(row) => {
                session.go(Destination::Moment(row.call.moment));
                Action::Close
            }
            None => self.choose(index),
        }
    }
}

impl Screen for CallTreeScreen {
    fn layer(&self) -> Layer {
        Layer::Dialog
    }

    fn closes_on_reload(&self) -> bool {
        true
    }

    fn key(&mut self, key: Key, workspace: &mut Workspace) -> Action {
        let session = workspace.session_mut();
        let (Some(tree), index) = (&session.calls, self.selected(session)) else { return Action::Close };
        match (key, tree.rows().get(index).map(|row| &row.fold), Command::for_key(key)) {
            (.., Some(Command::Escape | Command::Tree)) => Action::Close,
            (.., Some(Command::Quit | Command::Help)) => Action::Pass,
            (Key::Char(' '), ..)
            | (Key::Right, Some(Fold::Folded | Fold::More), _)
            | (Key::Left, Some(Fold::Open), _) => self.toggle_fold(index, session),
            (Key::Enter, ..) => self.enter(index, session),
            (Key::Right, Some(Fold::Open), _) => self.choose(index + 1),
            (Key::Left, ..) => self.choose(tree.parent(index).unwrap_or(index)),
            (Key::Home, ..) => self.choose(0),
            (Key::End, ..) => self.choose(tree.rows().len().saturating_sub(1)),
            _ => self.choose(index.saturating_add_signed(key.rows_moved().unwrap_or(0))),
        }
    }

    fn click(&mut self, target: Target, workspace: &mut Workspace) -> Action {
        match target {
            Target::Row(index) => self.enter(index, workspace.session_mut()),
            Target::Fold(index) => self.toggle_fold(index, workspace.session_mut()),
            _ => Action::Stay,
        }
    }

    fn has_work(&self) -> bool {
        self.is_growing
    }

    fn work(&mut self, session: &mut Session) {
        let mut has_more = false;
        let has_room = session.within_memory(|session| {
            let (Some(tree), timeline) = (&mut session.calls, &mut session.run.timeline) else { return };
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

    fn draw(&mut self, painter: &mut Painter) {
        let screen = painter.frame.area();
        let hints = [("↑↓", "choose"), ("Enter", "go"), ("→", "open"), ("←", "fold"), ("Esc", "close")];
        let title = if self.is_growing { "calls (running)" } else { "calls" };
        let inside = painter.dialog(screen, title, screen.height.into(), &hints);
        let rows = painter.session.calls.as_ref().map_or(&[][..], |tree| tree.rows());
        if rows.is_empty() && !self.is_growing {
            return painter
                .paragraph(indented(inside, 1), "This run calls none of the program's own functions.");
        }
        let (selected, width, look) =
            (self.selected(painter.session), usize::from(inside.width), painter.look);
        let top = painter.canvas.top(Pane::Menu, rows.len(), inside.height.into(), selected..selected + 1);
        let below = rows.len().saturating_sub(top + usize::from(inside.height));
        painter.count_hidden(Rect { y: inside.y.saturating_sub(1), ..inside }, top, below);
        // In a deep tree the rows around the selected one move left.
        let hidden_levels = rows.get(selected).map_or(0, |row| row.call.level.saturating_sub(width / 6));
        for (index, Row { call, fold, .. }) in rows.iter().enumerate().skip(top).take(inside.height.into()) {
            let indent = (2 * call.level.saturating_sub(hidden_levels)).min(width / 2);
            let sign = match fold {
                Fold::Leaf => ' ',
                Fold::Folded | Fold::More => '▸',
                Fold::Open => '▾',
            };
            let margin = format!(" {:indent$}{sign} {}", "", if call.is_tail { "↳ " } else { "" });
            let step_width = if width >= FEWEST_COLUMNS_FOR_STEPS { STEP_WIDTH } else { 0 };
            let room = width.saturating_sub(margin.width() + step_width);
            let (text, outcome) = match fold {
                Fold::More => ("more calls".into(), String::new()),
                _ => (look.text(&call.text), look.text(&format!(" → {}", call.outcome))),
            };
            let text = shortened(&text, room - outcome.width().min(room / 2));
            let tone = if matches!(call.outcome, Outcome::Error(_)) { look.bad } else { look.good };
            let step = format!("{:>step_width$}", format!("step {} ", grouped(call.step)));
            let fold_area =
                Rect { width: inside.width.min(indent as u16 + 3), ..row_of(inside, index - top) };
            let parts = [
                (margin, look.accent),
                (text.clone(), Style::new()),
                (fitted(&outcome, room - text.width()), tone),
                (step, look.faint),
            ];
            painter.list_row(
                row_of(inside, index - top),
                parts,
                (index == selected).then_some(look.selected),
            );
            painter.canvas.offer(row_of(inside, index - top), Target::Row(index));
            painter.canvas.offer(fold_area, Target::Fold(index));
        }
    }
}
