//! A list in a box over the screen.

use crossterm::event::KeyCode;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Borders;
use unicode_width::UnicodeWidthStr;

use super::bars::Hint;
use super::text::{fitted, wrapped};
use super::{Painter, Pane, Target, indented, row_of};
use crate::tui::menu::{Item, Listing, Menu, Sign};

const WIDEST_BOX: u16 = 116;

impl Painter<'_, '_> {
    /// Draws a box of about `rows` between the title and the hints, and gives the room inside.
    /// A click outside it is `Esc`.
    pub(super) fn dialog(&mut self, screen: Rect, title: &str, rows: usize, hints: &[Hint]) -> Rect {
        let has_bars = u16::from(screen.height >= 6);
        let (room, width) = (screen.height - 2 * has_bars, screen.width.min(WIDEST_BOX));
        let height = (rows + 2).min(room.into()) as u16;
        let area = Rect { x: (screen.width - width) / 2, y: has_bars, width, height };
        let band = Rect { x: 0, width: screen.width, ..area };
        self.canvas.offer(screen, Target::Key(KeyCode::Esc.into()));
        self.canvas.offer(area, Target::Key(KeyCode::Null.into()));
        let behind = Rect { y: band.bottom(), height: screen.bottom() - band.bottom(), ..screen };
        let faded = self.look.base.patch(self.look.faint).not_reversed().not_bold().not_underlined();
        self.frame.buffer_mut().set_style(behind, faded);
        self.clear(band);
        if has_bars == 1 {
            self.hints(row_of(screen, usize::from(screen.height) - 1), hints);
        }
        self.pane(if width + 8 > screen.width { band } else { area }, title, Borders::ALL)
    }

    pub(super) fn reading(&mut self, screen: Rect, title: &str, text: &str) {
        let rows = wrapped(text, usize::from(screen.width.min(WIDEST_BOX)).saturating_sub(4)).len();
        let inside = self.dialog(screen, title, rows, &[("Esc", "close")]);
        self.paragraph(indented(inside, 1), text);
    }

    pub(super) fn menu(&mut self, screen: Rect, menu: &Menu) {
        let (items, look) = (menu.items(self.app), self.look);
        let rows = if menu.query.is_some() { screen.height.into() } else { items.len().max(1) };
        let hints = match menu.listing {
            Listing::Examples if self.app.is_empty() => [("↑↓", "choose"), ("Enter", "open"), ("q", "quit")],
            _ => [("↑↓", "choose"), ("Enter", menu.verb()), ("Esc", "close")],
        };
        let tally = [(Sign::Good, "passed"), (Sign::Bad, "failed")].map(|(sign, word)| {
            let count = items.iter().filter(|item| item.sign == sign).count();
            if count > 0 { format!(" · {count} {word}") } else { String::new() }
        });
        let mut inside = self.dialog(screen, &(menu.title().to_owned() + &tally.concat()), rows, &hints);
        let edge = Rect { y: inside.y.saturating_sub(1), ..inside };
        if let Some(query) = &menu.query {
            self.line(inside, Line::styled(" ›", look.accent));
            query.draw(self.frame, indented(row_of(inside, 0), 3), look);
            inside = Rect { y: inside.y + 1, height: inside.height.saturating_sub(1), ..inside };
        }
        if items.is_empty() {
            return self.line(indented(inside, 3), Line::styled("There are none.", look.faint));
        }
        let room = usize::from(inside.width).saturating_sub(6);
        let widest =
            |text: fn(&Item) -> &String| items.iter().map(|item| text(item).width()).max().unwrap_or(0);
        let labels = widest(|item| &item.label)
            .min((room * 2 / 3).max(room.saturating_sub(widest(|item| &item.detail))));
        let selected = menu.selected.min(items.len() - 1);
        let top = self.canvas.top(Pane::Menu, items.len(), inside.height.into(), selected..selected + 1);
        self.count_hidden(edge, top, items.len().saturating_sub(top + usize::from(inside.height)));
        for (index, item) in items.into_iter().enumerate().skip(top).take(inside.height.into()) {
            let (sign, style) = match item.sign {
                Sign::None => (if index == selected { "▸" } else { " " }, Style::new()),
                Sign::Good => ("✓", look.good),
                Sign::Bad => ("✗", look.bad),
            };
            let parts = [
                (format!(" {sign} "), style),
                (fitted(&look.text(&item.label), labels) + "  ", Style::new()),
                (fitted(&look.text(&item.detail), room - labels) + " ", look.faint),
            ];
            let span =
                |(text, style)| Span::styled(text, if index == selected { look.selected } else { style });
            self.line(row_of(inside, index - top), parts.into_iter().map(span).collect());
            self.canvas.offer(row_of(inside, index - top), Target::Choice(item.choice));
        }
    }
}
