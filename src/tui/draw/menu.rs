//! A list in a box over the screen.

use crossterm::event::KeyCode;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Borders;
use unicode_width::UnicodeWidthStr;

use super::text::{fitted, shortened, wrapped};
use super::{Painter, Pane, Target, indented, row_of};
use crate::tui::commands::KeyHint;
use crate::tui::menu::{Item, Listing, Menu, Sign};

const WIDEST_BOX: u16 = 116;
/// The two bars, the two edges and the query.
const ROWS_AROUND_A_LIST: usize = 5;
/// What a title leaves of the top edge, for the counts of the rows that are out of view.
const COLUMNS_FOR_COUNTS: usize = 16;
/// So many items set the width of the columns, along with those on show, so that scrolling seldom moves them.
const ITEMS_MEASURED: usize = 200;

impl Painter<'_, '_> {
    /// Draws a box of about `rows` between the title and the hints, and gives the room inside.
    /// A click outside it is `Esc`.
    pub(super) fn dialog(&mut self, screen: Rect, title: &str, rows: usize, hints: &[KeyHint]) -> Rect {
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

    /// `highlight` takes the place of the parts' own styles.
    pub(super) fn list_row(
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

    pub(super) fn reading(&mut self, screen: Rect, title: &str, text: &str) {
        let rows = wrapped(text, usize::from(screen.width.min(WIDEST_BOX)).saturating_sub(4)).len();
        let inside = self.dialog(screen, title, rows, &[("Esc", "close")]);
        self.paragraph(indented(inside, 1), text);
    }

    pub(super) fn menu(&mut self, screen: Rect, menu: &Menu) {
        let (count, look) = (menu.count(self.app), self.look);
        let rows = if menu.query.is_some() { screen.height.into() } else { count.max(1) };
        let hints = match menu.listing {
            Listing::Examples if self.app.is_empty() => [("↑↓", "choose"), ("Enter", "open"), ("q", "quit")],
            _ => [("↑↓", "choose"), ("Enter", menu.verb()), ("Esc", "close")],
        };
        let may_scroll = count + ROWS_AROUND_A_LIST > screen.height.into();
        let room = usize::from(screen.width).saturating_sub(if may_scroll { COLUMNS_FOR_COUNTS } else { 0 });
        let title = shortened(&menu.title(self.app), room);
        let mut inside = self.dialog(screen, &title, rows, &hints);
        let edge = Rect { y: inside.y.saturating_sub(1), ..inside };
        if let Some(query) = &menu.query {
            self.line(inside, Line::styled(" ›", look.accent));
            query.draw(self.frame, indented(row_of(inside, 0), 3), look);
            inside = Rect { y: inside.y + 1, height: inside.height.saturating_sub(1), ..inside };
        }
        if count == 0 {
            return self.line(indented(inside, 3), Line::styled("There are none.", look.faint));
        }
        let (selected, height) = (menu.selected.min(count - 1), usize::from(inside.height));
        let top = self.canvas.top(Pane::Menu, count, height, selected..selected + 1);
        self.count_hidden(edge, top, count.saturating_sub(top + height));
        let (first, shown) =
            (menu.items(self.app, 0..ITEMS_MEASURED), menu.items(self.app, top..top + height));
        let widest = |text: fn(&Item) -> &String| {
            first.iter().chain(&shown).map(|item| text(item).width()).max().unwrap_or(0)
        };
        let room = usize::from(inside.width).saturating_sub(6);
        let labels = widest(|item| &item.label)
            .min((room * 2 / 3).max(room.saturating_sub(widest(|item| &item.detail))));
        for (index, item) in (top..).zip(shown) {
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
            self.list_row(row_of(inside, index - top), parts, (index == selected).then_some(look.selected));
            self.canvas.offer(row_of(inside, index - top), Target::Choice(item.choice));
        }
    }
}
