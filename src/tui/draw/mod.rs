//! Draws the state. Nothing here changes it, beyond remembering how each pane is scrolled.

mod bars;
mod calls;
mod canvas;
pub mod code;
mod easel;
mod explanation;
mod help;
mod hints;
mod layout;
mod menu;
mod notes;
mod pictures;
mod source;
mod terms;
pub mod text;

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Borders, Clear, Paragraph};

pub use self::canvas::{Canvas, Pane, Target};
use self::text::shortened;
use super::app::{App, Overlay, Scrolled};
use super::session::Session;
use super::theme::ascii_for;
use super::{Alphabet, Look};

/// What every part of the drawing needs.
struct Painter<'a, 'f> {
    frame: &'a mut Frame<'f>,
    canvas: &'a mut Canvas,
    app: &'a App,
    session: &'a Session,
    look: &'a Look,
    is_under_a_dialog: bool,
}

pub fn draw(frame: &mut Frame, app: &mut App, canvas: &mut Canvas) {
    let (area, mut mode) = (frame.area(), app.mode.take());
    let Scrolled { rows, panes } = std::mem::take(&mut app.scrolled);
    canvas.move_focus(panes);
    canvas.begin(app, area.as_size());
    canvas.scroll(if matches!(app.overlay, Some(Overlay::Help)) { Pane::Help } else { canvas.focus }, rows);
    frame.buffer_mut().set_style(area, app.look.base);
    let mut painter = Painter {
        frame,
        canvas,
        app,
        session: app.session(),
        look: &app.look,
        is_under_a_dialog: mode.is_some(),
    };
    let is_replaced = app.overlay.as_ref().is_some_and(Overlay::is_a_screen);
    if !is_replaced && !mode.as_ref().is_some_and(|mode| mode.covers_screen()) {
        painter.stepper(area);
    }
    if let Some(mode) = mode.as_mut().filter(|_| !is_replaced) {
        painter.canvas.cover();
        mode.draw(painter.frame, painter.session, painter.look);
    }
    if let Some(overlay) = app.overlay.as_ref().filter(|overlay| !overlay.is_unboxed()) {
        painter.canvas.cover();
        match overlay {
            Overlay::Note { title, text } => painter.reading(area, title, text),
            Overlay::Tree(browser) => painter.tree(area, browser),
            Overlay::Gallery(index) => painter.gallery(area, *index),
            Overlay::World(player) => painter.world(area, player),
            Overlay::Selecting | Overlay::Hunt | Overlay::WorldKey => {}
            Overlay::Help => painter.help(area),
            Overlay::Menu(menu) => painter.menu(area, menu),
            Overlay::Prompt(prompt) => painter.prompt(area, prompt),
        }
    }
    if app.look.alphabet == Alphabet::Ascii {
        // A cell that starts with an escape holds a picture.
        for cell in frame.buffer_mut().content.iter_mut().filter(|cell| !cell.symbol().starts_with('\x1b')) {
            cell.set_char(ascii_for(cell.symbol()));
        }
    }
    app.mode = mode;
}

impl Painter<'_, '_> {
    fn lines(&mut self, area: Rect, lines: Vec<Line>) {
        self.frame.render_widget(Paragraph::new(lines), area);
    }

    /// As many of `lines` as fit, with dots if that is not all.
    fn clipped(&mut self, area: Rect, mut lines: Vec<Line>) {
        let is_cut = lines.len() > area.height.into();
        lines.truncate(area.height.into());
        let (last, end) = (lines.len().saturating_sub(1), lines.last().map_or(0, Line::width));
        self.lines(area, lines);
        if is_cut {
            let end = end.min(usize::from(area.width).saturating_sub(4));
            self.line(indented(row_of(area, last), end), Line::raw(" ..."));
        }
    }

    fn line(&mut self, area: Rect, line: Line) {
        self.lines(area, vec![line]);
    }

    fn clear(&mut self, area: Rect) {
        self.frame.render_widget(Clear, area);
        self.frame.buffer_mut().set_style(area, self.look.base);
    }

    /// Lets the wheel scroll `pane` over `area`, and lights its top edge if the keys scroll it too.
    fn place(&mut self, area: Rect, pane: Pane) {
        self.canvas.place(area, pane);
        if pane == self.canvas.focus && pane != Pane::Term {
            self.frame.buffer_mut().set_style(row_of(area, 0), self.look.selected.not_dim());
        }
    }

    /// Draws a pane's edges and title, and gives the room inside.
    fn pane(&mut self, area: Rect, title: &str, edges: Borders) -> Rect {
        let lead = if edges.contains(Borders::LEFT) { "" } else { "─" };
        let title = shortened(&self.look.text(title), usize::from(area.width).saturating_sub(4));
        let title = [Span::styled(lead, self.look.faint), Span::raw(format!(" {title} "))];
        let block =
            Block::new().borders(edges).border_type(BorderType::Rounded).border_style(self.look.faint);
        let block = block.title(Line::from(title.to_vec())).title_style(self.look.base.not_dim());
        let inside = block.inner(area);
        self.frame.render_widget(block, area);
        inside
    }
}

/// The row of `area` with this index, which is empty if there is none.
fn row_of(area: Rect, index: usize) -> Rect {
    let y = area.y.saturating_add(u16::try_from(index).unwrap_or(u16::MAX));
    if y < area.bottom() { Rect { y, height: 1, ..area } } else { Rect::ZERO }
}

/// `area` without its first `columns`.
fn indented(area: Rect, columns: usize) -> Rect {
    let columns = columns.min(area.width.into()) as u16;
    Rect { x: area.x + columns, width: area.width - columns, ..area }
}
