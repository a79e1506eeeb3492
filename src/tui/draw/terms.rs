//! The term before and after the step.

use std::borrow::Cow;
use std::ops::Range;

use ratatui::layout::Constraint::Fill;
use ratatui::layout::{Layout, Rect};
use ratatui::text::Line;
use ratatui::widgets::Borders;

use super::code::{self, Row};
use super::{Painter, Pane, Target, indented, row_of};
use crate::debug::Side;
use crate::print::{self, Doc, Mark};
use crate::reduce::Event;

use crate::tui::commands::Command;

const FEWEST_COLUMNS_SIDE_BY_SIDE: u16 = 72;
const FEWEST_ROWS_FOR_BOXES: u16 = 8;

/// The rows that are on the screen, and where.
pub struct Shown(Rect, Vec<Row>);

/// The rows from the first that is marked to the last.
fn marked(rows: &[Row]) -> Range<usize> {
    let is_marked = |row: &Row| row.is_marked;
    rows.iter().position(is_marked).unwrap_or(0)..rows.iter().rposition(is_marked).map_or(0, |last| last + 1)
}

/// The last form that holds the focus. Those before it were lifted out of it, or changed.
fn main_form(docs: &[Doc]) -> Option<usize> {
    docs.iter().rposition(|doc| doc.marked(Mark::Focus).is_some())
}

impl Painter<'_, '_> {
    pub(super) fn terms(&mut self, area: Rect) {
        let (step, view) = (self.session.step(), self.session.view());
        let is_side_by_side = area.width >= FEWEST_COLUMNS_SIDE_BY_SIDE;
        let has_boxes = is_side_by_side && area.height >= FEWEST_ROWS_FOR_BOXES;
        let edges = if has_boxes { Borders::ALL } else { Borders::TOP };
        self.canvas.place(area, Pane::Term);
        if step.rule().is_none() {
            return self.lone_term(area, edges);
        }
        let halves =
            if is_side_by_side { Layout::horizontal([Fill(1); 2]) } else { Layout::vertical([Fill(1); 2]) };
        let [left, right] = halves.areas(area);
        let insides = [self.pane(left, "before", edges), self.pane(right, "after", edges)];
        let width = usize::from(insides[0].width.min(insides[1].width)).saturating_sub(2).max(1);
        let layouts = |docs: &[Doc]| docs.iter().map(|doc| doc.layout(width)).collect::<Vec<_>>();
        let (mut before, mut after) = (layouts(&view.before), layouts(&view.after));
        if let (Some(old), Some(new)) = (main_form(&view.before), main_form(&view.after)) {
            [before[old], after[new]] = view.before[old].layout_beside(&view.after[new], width);
        }
        let sides = [
            self.side(Side::Before, &view.before, &before, width),
            self.side(Side::After, &view.after, &after, width),
        ];
        let height = usize::from(insides[0].height.min(insides[1].height));
        let [old, new] = [marked(&sides[0]), marked(&sides[1])];
        let marks = [old, new].into_iter().filter(|mark| !mark.is_empty());
        let both = marks.reduce(|old, new| old.start.min(new.start)..old.end.max(new.end)).unwrap_or(0..0);
        let top = self.canvas.top(Pane::Term, sides[0].len().max(sides[1].len()), height, both);
        for ((rows, inside), (whole, side)) in
            sides.into_iter().zip(insides).zip([(left, Side::Before), (right, Side::After)])
        {
            // The sides scroll as one, unless that would hide a mark.
            let mark = marked(&rows);
            let is_hidden = !mark.is_empty()
                && !(top..top + height).contains(&mark.start)
                && !self.canvas.is_scrolled_by_hand(Pane::Term);
            let top = if is_hidden { mark.start.min(rows.len().saturating_sub(height)) } else { top };
            let top = if rows.len() <= height { 0 } else { top.min(rows.len() - 1) };
            let shown = self.scrolled_rows(whole, inside, rows, top);
            self.offer_values(side, shown);
        }
    }

    /// An error, a verdict or a value has no second side.
    fn lone_term(&mut self, area: Rect, edges: Borders) {
        let (step, docs) = (self.session.step(), &self.session.view().before);
        if step.event == Event::End {
            let inside = self.pane(area, "nothing to step", edges);
            let advice = format!(
                "Press {} and type an expression, such as a call of one of your functions.",
                Command::Evaluate.key()
            );
            return self.paragraph(indented(inside, 1), &advice);
        }
        let inside = self.pane(area, step.heading(), edges);
        let width = usize::from(inside.width).saturating_sub(2).max(1);
        let layouts: Vec<_> = docs.iter().map(|doc| doc.layout(width)).collect();
        let rows = self.side(Side::Before, docs, &layouts, width);
        let top = self.canvas.top(Pane::Term, rows.len(), inside.height.into(), marked(&rows));
        let shown = self.scrolled_rows(area, inside, rows, top);
        self.offer_values(Side::Before, shown);
    }

    /// While a value is selected, it alone is marked.
    pub(super) fn side(
        &self,
        side: Side,
        docs: &[Doc],
        layouts: &[Vec<print::Line>],
        width: usize,
    ) -> Vec<Row> {
        let focus = if side == Side::After { self.look.result } else { self.look.redex };
        let selected = self.session.selected();
        let mut rows = Vec::new();
        for (index, (doc, lines)) in docs.iter().zip(layouts).enumerate() {
            let mut doc = Cow::Borrowed(doc);
            if let Some(selected) = selected {
                for (place, token) in doc.to_mut().tokens.iter_mut().enumerate() {
                    let is_selected =
                        selected.side == side && selected.doc == index && selected.tokens.contains(&place);
                    token.mark = if is_selected { Mark::Focus } else { Mark::None };
                }
            }
            let focus = if selected.is_some() { self.look.changed } else { focus };
            rows.extend(
                code::rows(&doc, lines, width, self.look, focus)
                    .into_iter()
                    .map(|row| Row { doc: index, ..row }),
            );
        }
        rows
    }

    /// A click on a value selects it.
    pub(super) fn offer_values(&mut self, side: Side, Shown(area, rows): Shown) {
        for (index, row) in rows.into_iter().enumerate() {
            for (columns, token) in row.tokens {
                let cells = indented(row_of(area, index), columns.start);
                let cells = Rect { width: cells.width.min(columns.len() as u16), ..cells };
                self.canvas.offer(cells, Target::Token { side, doc: row.doc, token });
            }
        }
    }

    /// Draws `rows` from `top` on, and says on the pane's top edge how many are out of view.
    pub(super) fn scrolled_rows(&mut self, whole: Rect, inside: Rect, rows: Vec<Row>, top: usize) -> Shown {
        let below = rows.len().saturating_sub(top + usize::from(inside.height));
        let hidden = [("↑", top), ("↓", below)].into_iter().filter(|(_, count)| *count > 0);
        let note: String = hidden.map(|(arrow, count)| format!(" {arrow}{count} ")).collect();
        let room = usize::from(whole.width).checked_sub(note.chars().count() + 1).filter(|room| *room > 14);
        if let Some(room) = room {
            self.line(indented(row_of(whole, 0), room), Line::styled(note, self.look.faint));
        }
        let mut shown: Vec<Row> = rows.into_iter().skip(top).take(inside.height.into()).collect();
        self.lines(indented(inside, 1), shown.iter_mut().map(|row| std::mem::take(&mut row.line)).collect());
        Shown(indented(inside, 1), shown)
    }
}
