//! What one drawing leaves for the next, and for the mouse.

use std::ops::Range;
use std::rc::Rc;

use crossterm::event::KeyEvent;
use ratatui::layout::{Position, Rect};
use rustc_hash::FxHashMap;

use super::easel::Easel;
use crate::debug::Side;
use crate::picture::Picture;
use crate::term::Moment;
use crate::tui::menu::Choice;
use crate::tui::session::Session;

/// The parts of the screen that scroll.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Pane {
    Term,
    Source,
    Definitions,
    Results,
    Output,
    Stack,
    Help,
    Menu,
}

/// What a click does.
#[derive(Clone)]
pub enum Target {
    Moment(Moment),
    Choice(Choice),
    Key(KeyEvent),
    /// Opens or folds this row of the call tree.
    Fold(usize),
    /// Selects the value that holds a token.
    Token {
        side: Side,
        doc: usize,
        token: usize,
    },
}

#[derive(Clone, Copy, Default)]
struct Scroll {
    top: usize,
    /// Whether the user has moved it since the step changed.
    is_by_hand: bool,
}

#[derive(Default)]
pub struct Canvas {
    /// The run and the moment that were drawn.
    shown: (usize, Moment),
    scrolls: FxHashMap<Pane, Scroll>,
    panes: Vec<(Rect, Pane)>,
    targets: Vec<(Rect, Target)>,
    /// Where a world's scene is, and its size in pixels.
    scene: Option<(Rect, [u64; 2])>,
    /// Whether this run has shown a picture. Their pane then stays, so that the others do not move.
    pub(super) has_pictures: bool,
    pub easel: Easel,
}

impl Canvas {
    pub fn target_at(&self, at: Position) -> Option<Target> {
        self.targets.iter().rfind(|(area, _)| area.contains(at)).map(|(_, target)| target.clone())
    }

    pub fn pane_at(&self, at: Position) -> Option<Pane> {
        self.panes.iter().rfind(|(area, _)| area.contains(at)).map(|(_, pane)| *pane)
    }

    /// The point of the world's scene that is in the middle of the cell `at`.
    pub fn scene_point(&self, at: Position) -> Option<(i64, i64)> {
        let (area, [width, height]) = self.scene.filter(|(area, _)| area.contains(at))?;
        let along = |cell: u16, cells: u16, pixels: u64| {
            ((f64::from(cell) + 0.5) / f64::from(cells) * pixels as f64) as i64
        };
        Some((along(at.x - area.x, area.width, width), along(at.y - area.y, area.height, height)))
    }

    pub(super) fn place_scene(&mut self, area: Rect, scene: &Picture) {
        self.scene = Some((area, [scene.width(), scene.height()]));
    }

    pub fn scroll(&mut self, pane: Pane, rows: isize) {
        if rows != 0 {
            let scroll = self.scrolls.entry(pane).or_default();
            *scroll = Scroll { top: scroll.top.saturating_add_signed(rows), is_by_hand: true };
        }
    }

    pub(super) fn begin(&mut self, session: &Session) {
        let shown = (Rc::as_ptr(session.program()).addr(), session.moment());
        self.has_pictures &= self.shown.0 == shown.0;
        self.easel.begin();
        if std::mem::replace(&mut self.shown, shown) != shown {
            self.scrolls.values_mut().for_each(|scroll| scroll.is_by_hand = false);
        }
        self.cover();
    }

    /// What has been drawn so far is out of the mouse's reach.
    pub(super) fn cover(&mut self) {
        self.scene = None;
        self.panes.clear();
        self.targets.clear();
    }

    pub(super) fn offer(&mut self, area: Rect, target: Target) {
        self.targets.push((area, target));
    }

    /// Lets the mouse's wheel scroll `pane` over `area`.
    pub(super) fn place(&mut self, area: Rect, pane: Pane) {
        self.panes.push((area, pane));
    }

    pub(super) fn is_scrolled_by_hand(&self, pane: Pane) -> bool {
        self.scrolls.get(&pane).is_some_and(|scroll| scroll.is_by_hand)
    }

    /// The first of `count` rows to show in `height`. It stays as it was for as long as `wanted` is in view.
    pub(super) fn top(&mut self, pane: Pane, count: usize, height: usize, wanted: Range<usize>) -> usize {
        let scroll = self.scrolls.entry(pane).or_default();
        let is_in_view = scroll.top <= wanted.start && wanted.end <= scroll.top + height;
        if !scroll.is_by_hand && !is_in_view {
            let spare = height.saturating_sub(wanted.len());
            scroll.top = match pane {
                Pane::Menu if wanted.start < scroll.top => wanted.start,
                Pane::Menu => wanted.start.saturating_sub(spare),
                _ => wanted.start.saturating_sub(spare / 2),
            };
        }
        scroll.top = scroll.top.min(count.saturating_sub(height));
        scroll.top
    }
}
