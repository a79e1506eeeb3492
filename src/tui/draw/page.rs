//! For screens that lay themselves out: rows of terms and of prose, and the room that they go in.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::code;
use super::code::{Row, marked, refocused};
use super::painter::Painter;
use super::text::{shortened, wrapped};
use super::theme::Look;
use crate::print::Doc;
use crate::reduce::Event;
use crate::trace::Step;
use crate::tui::input::commands::KeyHint;

/// `focus` is the style of what is marked, or none if nothing is to stand out.
pub fn term_rows(docs: &[Doc], width: usize, look: &Look, focus: Option<Style>) -> Vec<Row> {
    let width = width.max(1);
    let rows = |doc: &Doc| {
        let lines = doc.layout(width);
        let mut rows = code::rows(doc, &lines, width, look, focus.unwrap_or_default());
        if focus.is_none() {
            // The rows still say where the mark will be, so that a long term does not jump when it appears.
            let plain = code::rows(&refocused(doc, &(0..0)), &lines, width, look, Style::new());
            rows.iter_mut().zip(plain).for_each(|(row, plain)| row.line = plain.line);
        }
        rows
    };
    docs.iter().flat_map(rows).collect()
}

/// The first of `rows` to show in `height`, so that the marked ones are in view until the keys have `scrolled` away.
/// That is cut back to as far as the rows go.
pub fn top_for(rows: &[Row], height: usize, scrolled: &mut isize) -> usize {
    let (marked, lowest) = (marked(rows), rows.len().saturating_sub(height));
    let wanted = marked.start.saturating_sub(height.saturating_sub(marked.len()) / 2).min(lowest);
    let top = wanted.saturating_add_signed(*scrolled).min(lowest);
    *scrolled = top as isize - wanted as isize;
    top
}

/// At most `most` lines, the last of which ends in dots if there is more.
pub fn prose(text: &str, width: usize, most: usize, look: &Look, style: Style) -> Vec<Line<'static>> {
    let mut lines = wrapped(&look.text(text), width.max(1));
    if lines.len() > most && most > 0 {
        let rest = lines.split_off(most - 1).join(" ");
        lines.push(shortened(&rest, width));
    }
    lines.into_iter().take(most).map(|line| Line::styled(line, style)).collect()
}

/// The style of an event's sentence.
pub fn tone(step: &Step, look: &Look) -> Style {
    match step.event {
        Event::Verdict if step.failure().is_none() => look.good,
        Event::Verdict | Event::Error => look.bad,
        _ => Style::new(),
    }
}

/// As many of the first hints as fit.
pub fn hint_line(hints: &[KeyHint], width: usize, look: &Look) -> Line<'static> {
    let mut line = Line::default();
    for (key, label) in hints {
        let (gap, key) = (if line.spans.is_empty() { "" } else { "  " }, look.text(key));
        if line.width() + gap.len() + key.width() + 1 + label.len() <= width {
            line.spans.extend([
                Span::raw(gap),
                Span::styled(key, look.accent),
                Span::raw(format!(" {label}")),
            ]);
        }
    }
    line
}

/// `area` with a column to spare on each side.
pub fn inset(area: Rect) -> Rect {
    if area.width > 8 { Rect { x: area.x + 1, width: area.width - 2, ..area } } else { area }
}

/// Takes up to `rows` off the top of `area`.
pub fn take_top(area: &mut Rect, rows: usize) -> Rect {
    let taken = Rect { height: rows.min(area.height.into()) as u16, ..*area };
    (area.y, area.height) = (taken.bottom(), area.height - taken.height);
    taken
}

/// Takes up to `rows` off the bottom of `area`.
pub fn take_bottom(area: &mut Rect, rows: usize) -> Rect {
    let height = rows.min(area.height.into()) as u16;
    area.height -= height;
    Rect { y: area.bottom(), height, ..*area }
}

/// Room of at most this size in the middle of `area`.
pub fn middle(area: Rect, width: usize, height: usize) -> Rect {
    let (width, height) = (width.min(area.width.into()) as u16, height.min(area.height.into()) as u16);
    Rect { x: area.x + (area.width - width) / 2, y: area.y + (area.height - height) / 2, width, height }
}

impl Painter<'_, '_> {
    /// Draws `lines` as one block in the middle of `area`.
    pub fn put_in_middle(&mut self, area: Rect, lines: Vec<Line>) {
        let width = lines.iter().map(Line::width).max().unwrap_or(0);
        self.lines(middle(area, width, lines.len()), lines);
    }

    /// Draws a list of keys in the middle of `area`.
    pub fn put_keys(&mut self, area: Rect, keys: &[KeyHint]) {
        let line = |(key, purpose): &KeyHint| {
            Line::from(vec![
                Span::styled(format!("{:<12}", self.look.text(key)), self.look.accent),
                Span::raw(*purpose),
            ])
        };
        self.put_in_middle(area, keys.iter().map(line).collect());
    }

    /// Says in the margin of `area`, which shows `count` rows from `top` on, that there are more.
    pub fn put_arrows(&mut self, area: Rect, top: usize, count: usize) {
        let margin = Rect { x: area.right(), width: 1, height: 1, ..area }.intersection(self.frame.area());
        let has_more_below = top + usize::from(area.height) < count;
        for (is_cut, y, arrow) in
            [(top > 0, area.y, "↑"), (has_more_below, area.bottom().saturating_sub(1), "↓")]
        {
            if is_cut && area.height > 0 {
                self.line(Rect { y, ..margin }, Line::styled(arrow, self.look.accent));
            }
        }
    }
}
