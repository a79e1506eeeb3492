//! A box over the screen, and the rows of a list in it.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Span;
use ratatui::widgets::Borders;

use super::canvas::Target;
use super::painter::{Painter, row_of};
use crate::tui::input::commands::KeyHint;
use crate::tui::input::events::Key;

pub const WIDEST_BOX: u16 = 116;

impl Painter<'_, '_> {
    /// Draws a box of about `rows` between the title and the hints, and gives the room inside.
    /// A click outside it is `Esc`.
    pub fn dialog(&mut self, screen: Rect, title: &str, rows: usize, hints: &[KeyHint]) -> Rect {
        let has_bars = u16::from(screen.height >= 6);
        let (room, width) = (screen.height - 2 * has_bars, screen.width.min(WIDEST_BOX));
        let height = (rows + 2).min(room.into()) as u16;
        let area = Rect { x: (screen.width - width) / 2, y: has_bars, width, height };
        let band = Rect { x: 0, width: screen.width, ..area };
        self.canvas.offer(screen, Target::Key(Key::Esc));
        self.canvas.offer(area, Target::Key(Key::Other));
        let behind = Rect { y: band.bottom(), height: screen.bottom() - band.bottom(), ..screen };
        let faded = self.look.base.patch(self.look.faint).not_reversed().not_bold().not_underlined();
        self.frame.buffer_mut().set_style(behind, faded);
        self.clear(band);
        if has_bars == 1 {
            self.hints(row_of(screen, usize::from(screen.height) - 1), hints);
        }
        self.pane(if width + 8 > screen.width { band } else { area }, title, Borders::ALL)
    }

    /// `highlight` takes the place of the parts' own styles.
    pub fn list_row(
        &mut self,
        row: Rect,
        parts: impl IntoIterator<Item = (String, Style)>,
        highlight: Option<Style>,
    ) {
        self.line(
            row,
            parts.into_iter().map(|(text, style)| Span::styled(text, highlight.unwrap_or(style))).collect(),
        );
    }
}
