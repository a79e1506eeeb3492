//! What one drawing leaves for the next, and for the mouse.

use std::ops::Range;
use std::rc::{Rc, Weak};

use ratatui::layout::{Position, Rect, Size};
use rustc_hash::FxHashMap;

use super::image_cache::ImageCache;
use super::source_lines::Wrapping;
use crate::debug::Side;
use crate::picture::Picture;
use crate::reduce::Program;
use crate::session::Session;
use crate::source::Span;
use crate::term::Moment;
use crate::tui::input::events::Key;

/// The parts of the screen that scroll.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Pane {
    #[default]
    Term,
    Source,
    Definitions,
    Results,
    Output,
    Stack,
    Diagram,
    Help,
    Menu,
}

/// What a click can land on.
#[derive(Clone)]
pub enum Target {
    /// The hint for a key.
    Key(Key),
    Timeline(Moment),
    /// A row of the stack, with the moment of its call.
    Call(Moment),
    /// The number of a line of the program's own file.
    Line(u32),
    /// A character of the source.
    Text(Span),
    /// Something that was typed at the prompt.
    Input(usize),
    Picture(usize),
    /// A row of a list, and the sign that opens or folds one.
    Row(usize),
    Fold(usize),
    Token {
        side: Side,
        doc: usize,
        token: usize,
    },
}

/// How the user has rearranged the usual screen.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Arrangement {
    pub has_stack: bool,
    pub has_diagram: bool,
    /// The term has the screen to itself.
    pub is_zoomed: bool,
    /// The sides are stacked where they would be side by side, and the other way round.
    pub is_turned: bool,
}

#[derive(Clone, Copy, Default)]
struct Scroll {
    top: usize,
    /// Whether the user has moved it since the step changed.
    is_by_hand: bool,
}

/// The most rows that a part has needed.
#[derive(Default)]
pub struct HighWater(u16);

impl HighWater {
    pub fn reach(&mut self, rows: u16) -> u16 {
        self.0 = self.0.max(rows);
        self.0
    }
}

/// What is kept for as long as one run is on show.
#[derive(Default)]
pub struct RunMemory {
    program: Weak<Program>,
    /// Whether it has shown a picture. Their pane then stays, so that the others do not move.
    pub has_pictures: bool,
    pub source: Option<Wrapping>,
}

/// What is kept for as long as one top-level form is on show in one arrangement of the screen.
#[derive(Default)]
pub struct FormMemory {
    setting: (usize, Size, Arrangement),
    pub term_rows: HighWater,
    pub sentence_rows: HighWater,
    /// Whether the other panes have left the term too little room.
    pub is_cramped: bool,
}

#[derive(Default)]
pub struct Canvas {
    pub(super) run: RunMemory,
    pub(super) form: FormMemory,
    moment: Moment,
    /// The pane that the keys scroll.
    pub focus: Pane,
    scrolls: FxHashMap<Pane, Scroll>,
    panes: Vec<(Rect, Pane)>,
    targets: Vec<(Rect, Target)>,
    /// Where a world's scene is, and its size in pixels.
    scene: Option<(Rect, [u64; 2])>,
    pub arrangement: Arrangement,
    /// Whether the diagram that was last drawn left something out.
    pub is_diagram_folded: bool,
    pub images: ImageCache,
}

impl Canvas {
    pub fn target_at(&self, at: Position) -> Option<Target> {
        self.targets.iter().rfind(|(area, _)| area.contains(at)).map(|(_, target)| target.clone())
    }

    pub fn pane_at(&self, at: Position) -> Option<Pane> {
        self.panes.iter().rfind(|(area, _)| area.contains(at)).map(|(_, pane)| *pane)
    }

    /// The point of the world's scene that is at a column and a row, which have fractions.
    pub fn scene_point(&self, [column, row]: [f64; 2]) -> Option<(i64, i64)> {
        let cell = Position::new(column as u16, row as u16);
        let (area, [width, height]) = self.scene.filter(|(area, _)| area.contains(cell))?;
        let along = |at: f64, start: u16, cells: u16, pixels: u64| {
            ((at - f64::from(start)) / f64::from(cells) * pixels as f64) as i64
        };
        Some((along(column, area.x, area.width, width), along(row, area.y, area.height, height)))
    }

    pub fn place_scene(&mut self, area: Rect, scene: &Picture) {
        self.scene = Some((area, [scene.width(), scene.height()]));
    }

    pub fn scroll(&mut self, pane: Pane, rows: isize) {
        if rows != 0 {
            let scroll = self.scrolls.entry(pane).or_default();
            *scroll = Scroll { top: scroll.top.saturating_add_signed(rows), is_by_hand: true };
        }
    }

    /// Among the panes that were last drawn. The term takes over from one that has gone.
    pub fn move_focus(&mut self, panes: usize) {
        let place = self.panes.iter().position(|(_, pane)| *pane == self.focus);
        self.focus = place.map_or(Pane::Term, |place| self.panes[(place + panes) % self.panes.len()].1);
    }

    pub fn begin(&mut self, session: &Session, screen: Size) {
        let (program, step) = (Rc::downgrade(session.program()), session.step());
        let is_new_run = !self.run.program.ptr_eq(&program);
        if is_new_run {
            self.run = RunMemory { program, ..RunMemory::default() };
        }
        let setting = (step.before.form_index(), screen, self.arrangement);
        if is_new_run || self.form.setting != setting {
            self.form = FormMemory { setting, ..FormMemory::default() };
        }
        if std::mem::replace(&mut self.moment, step.moment()) != step.moment() || is_new_run {
            self.scrolls.values_mut().for_each(|scroll| scroll.is_by_hand = false);
        }
        self.images.begin();
        self.move_focus(0);
    }

    /// What has been drawn so far is out of the mouse's reach.
    pub fn cover(&mut self) {
        self.scene = None;
        self.panes.clear();
        self.targets.clear();
    }

    pub fn offer(&mut self, area: Rect, target: Target) {
        self.targets.push((area, target));
    }

    /// Lets the mouse's wheel scroll `pane` over `area`.
    pub fn place(&mut self, area: Rect, pane: Pane) {
        self.panes.push((area, pane));
    }

    pub fn is_scrolled_by_hand(&self, pane: Pane) -> bool {
        self.scrolls.get(&pane).is_some_and(|scroll| scroll.is_by_hand)
    }

    /// The first of `count` rows to show in `height`. It stays as it was for as long as `wanted` is in view.
    pub fn top(&mut self, pane: Pane, count: usize, height: usize, wanted: Range<usize>) -> usize {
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
