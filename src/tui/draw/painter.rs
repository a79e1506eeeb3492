//! What every part of the drawing needs.

use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Borders, Clear, Paragraph};
use unicode_width::UnicodeWidthStr;

use super::canvas::{Canvas, Pane};
use super::text::{shortened, wrapped};
use super::theme::Look;
use crate::session::{Session, Workspace};
use crate::tui::input::field::Field;

pub struct Painter<'a, 'f> {
    pub frame: &'a mut Frame<'f>,
    pub canvas: &'a mut Canvas,
    pub workspace: &'a Workspace,
    pub session: &'a Session,
    pub look: &'a Look,
}

impl Painter<'_, '_> {
    pub fn lines(&mut self, area: Rect, lines: Vec<Line>) {
        self.frame.render_widget(Paragraph::new(lines), area);
    }

    /// As many of `lines` as fit, with dots if that is not all.
    pub fn clipped(&mut self, area: Rect, mut lines: Vec<Line>) {
        let is_cut = lines.len() > area.height.into();
        lines.truncate(area.height.into());
        let (last, end) = (lines.len().saturating_sub(1), lines.last().map_or(0, Line::width));
        self.lines(area, lines);
        if is_cut {
            let end = end.min(usize::from(area.width).saturating_sub(4));
            self.line(indented(row_of(area, last), end), Line::raw(" ..."));
        }
    }

    pub fn line(&mut self, area: Rect, line: Line) {
        self.lines(area, vec![line]);
    }

    pub fn paragraph(&mut self, area: Rect, text: &str) {
        let lines = wrapped(&self.look.text(text), usize::from(area.width).saturating_sub(1));
        self.lines(area, lines.into_iter().map(Line::raw).collect());
    }

    pub fn clear(&mut self, area: Rect) {
        self.frame.render_widget(Clear, area);
        self.frame.buffer_mut().set_style(area, self.look.base);
    }

    /// Lets the wheel scroll `pane` over `area`, and lights its top edge if the keys scroll it too.
    pub fn place(&mut self, area: Rect, pane: Pane) {
        self.canvas.place(area, pane);
        if pane == self.canvas.focus && pane != Pane::Term {
            self.frame.buffer_mut().set_style(row_of(area, 0), self.look.selected.not_dim());
        }
    }

    /// Draws a pane's edges and title, and gives the room inside.
    pub fn pane(&mut self, area: Rect, title: &str, edges: Borders) -> Rect {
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

    /// Draws the text, scrolled so that the cursor shows.
    pub fn field(&mut self, area: Rect, field: &Field) {
        if area.is_empty() {
            return;
        }
        let [before, after] =
            <[_; 2]>::from(field.halves()).map(|text| self.look.text(&text.replace(['\n', '\r'], " ")));
        let starts = before.char_indices().rev().map(|(at, _)| at);
        let start = starts.take_while(|at| before[*at..].width() < usize::from(area.width)).last();
        let before = &before[start.unwrap_or(before.len())..];
        self.line(area, Line::raw(before.to_owned() + &after));
        self.frame.set_cursor_position((area.x + before.width() as u16, area.y));
    }
}

/// The row of `area` with this index, which is empty if there is none.
pub fn row_of(area: Rect, index: usize) -> Rect {
    let y = area.y.saturating_add(u16::try_from(index).unwrap_or(u16::MAX));
    if y < area.bottom() { Rect { y, height: 1, ..area } } else { Rect::ZERO }
}

/// `area` without its first `columns`.
pub fn indented(area: Rect, columns: usize) -> Rect {
    let columns = columns.min(area.width.into()) as u16;
    Rect { x: area.x + columns, width: area.width - columns, ..area }
}
