//! Turns laid-out terms into styled rows.

use std::ops::Range;

use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::text::{first_line, prefix};
use super::theme::Look;
use crate::print::{self, Doc, Mark, Role};

/// An atom wider than the pane is cut after this many rows.
const MOST_ROWS_OF_AN_ATOM: usize = 200;

#[derive(Clone, Default)]
pub struct Row {
    pub line: Line<'static>,
    /// Whether it holds some of the redex or its result.
    pub is_marked: bool,
    /// For each span of the line after its indentation, its columns and its token.
    pub tokens: Vec<(Range<usize>, usize)>,
    /// The index of its form among those of a side.
    pub doc: usize,
}

impl From<Line<'static>> for Row {
    fn from(line: Line<'static>) -> Row {
        Row { line, ..Row::default() }
    }
}

/// The rows from the first that is marked to the last.
pub fn marked(rows: &[Row]) -> Range<usize> {
    let is_marked = |row: &Row| row.is_marked;
    rows.iter().position(is_marked).unwrap_or(0)..rows.iter().rposition(is_marked).map_or(0, |last| last + 1)
}

/// `doc` with the focus on `tokens`, and no other mark.
pub fn refocused(doc: &Doc, tokens: &Range<usize>) -> Doc {
    let mut doc = doc.clone();
    for (index, token) in doc.tokens.iter_mut().enumerate() {
        token.mark = if tokens.contains(&index) { Mark::Focus } else { Mark::None };
    }
    doc
}

/// `focus` is the style of what has [`Mark::Focus`]. A line that is too wide goes on in the next row.
pub fn rows(doc: &Doc, lines: &[print::Line], width: usize, look: &Look, focus: Style) -> Vec<Row> {
    let mut rows = Rows { rows: Vec::new(), used: 0, indent: 0, width };
    let paper = look.colour([u8::MAX; 3]).unwrap_or_default();
    for line in lines {
        // Indent less rather than break a word.
        let words = doc.text[doc.bytes(line.tokens.clone())].split(' ');
        let widest = words.map(|word| prefix(word, width + 1).width()).filter(|word| *word <= width).max();
        rows.indent = line.indent.min(width * 3 / 4).min(width - widest.unwrap_or(0));
        rows.start();
        for piece in doc.pieces(line.tokens.clone()) {
            let style = match piece.mark {
                Mark::None => look.role(piece.role),
                Mark::Focus | Mark::Copy => focus,
                Mark::Changed => look.changed,
            };
            let text = look.text(prefix(piece.text, width * MOST_ROWS_OF_AN_ATOM));
            let tint = if let Role::Picture(Some(tint)) = piece.role { look.colour(tint) } else { None };
            let (is_marked, token) = (piece.mark == Mark::Focus, piece.token);
            match tint.zip(text.strip_prefix("#<")) {
                // The swatch takes the place of the token's own opening, so that the layout holds.
                Some((tint, rest)) => {
                    rows.push("■", Style::new().fg(tint).bg(paper), is_marked, token);
                    rows.push(&format!("<{rest}"), style, is_marked, token);
                }
                None => rows.push(&text, style, is_marked, token),
            }
        }
    }
    rows.rows
}

struct Rows {
    rows: Vec<Row>,
    used: usize,
    indent: usize,
    width: usize,
}

impl Rows {
    fn start(&mut self) {
        self.rows.push(Line::raw(" ".repeat(self.indent)).into());
        self.used = self.indent;
    }

    fn push(&mut self, mut text: &str, style: Style, is_marked: bool, token: usize) {
        if (self.width.saturating_sub(self.used) + 1..=self.width - self.indent).contains(&text.width()) {
            self.start();
        }
        while !text.is_empty() {
            if self.used > self.indent && prefix(text, self.width.saturating_sub(self.used)).is_empty() {
                self.start();
            }
            let head = first_line(text, self.width.saturating_sub(self.used));
            let columns = self.used..self.used + head.width();
            (self.used, text) = (columns.end, &text[head.len()..]);
            if let Some(row) = self.rows.last_mut() {
                row.line.push_span(Span::styled(head.to_owned(), style));
                row.is_marked |= is_marked;
                row.tokens.push((columns, token));
            }
        }
    }
}
