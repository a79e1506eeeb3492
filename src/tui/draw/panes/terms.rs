//! The term before and after the step.

use ratatui::layout::Constraint::Fill;
use ratatui::layout::{Direction, Layout, Rect};
use ratatui::text::Line;
use ratatui::widgets::Borders;

use crate::debug::Side;
use crate::print::{self, Doc, Mark};
use crate::reduce::Event;
use crate::tui::draw::canvas::{Pane, Target};
use crate::tui::draw::code;
use crate::tui::draw::code::{Row, marked, refocused};
use crate::tui::draw::painter::{Painter, indented, row_of};
use crate::tui::input::commands::Command;

/// In less, the terms of a real program break into shreds.
const FEWEST_COLUMNS_SIDE_BY_SIDE: u16 = 100;
/// A screen that is too low to stack the sides has them side by side, if it has this many columns.
const FEWEST_COLUMNS_AT_A_PINCH: u16 = 60;
const FEWEST_ROWS_STACKED: u16 = 8;
const FEWEST_ROWS_FOR_BOXES: u16 = 12;

/// The step's sides in rows, before it is known how many rows there is room for.
pub struct Terms {
    /// An error, a verdict or a value has no second side.
    sides: Vec<Panel>,
    direction: Direction,
    edges: Borders,
}

struct Panel {
    title: &'static str,
    rows: Vec<Row>,
    /// Which side of the step's view the rows show, if they show one.
    side: Option<Side>,
}

impl Terms {
    /// Something else than the step, in its place.
    pub fn of_rows(title: &'static str, rows: Vec<Row>) -> Terms {
        Terms {
            sides: vec![Panel { title, rows, side: None }],
            direction: Direction::Vertical,
            edges: Borders::TOP,
        }
    }

    /// How many panes lie one above the other.
    pub fn tiers(&self) -> u16 {
        if self.direction == Direction::Vertical { self.sides.len() as u16 } else { 1 }
    }

    fn longest(&self) -> usize {
        self.sides.iter().map(|panel| panel.rows.len()).max().unwrap_or(0)
    }

    /// The rows that would show it all.
    pub fn height(&self) -> u16 {
        let edges = 1 + usize::from(self.edges.contains(Borders::BOTTOM));
        u16::try_from((self.longest() + edges) * usize::from(self.tiers())).unwrap_or(u16::MAX)
    }
}

/// The rows that are on the screen, and where.
pub struct Shown(Rect, Vec<Row>);

/// The last form that holds the focus. Those before it were lifted out of it, or changed.
fn main_form(docs: &[Doc]) -> Option<usize> {
    docs.iter().rposition(|doc| doc.marked(Mark::Focus).is_some())
}

impl Painter<'_, '_> {
    /// `room` is for the terms and all that goes under them.
    pub fn typeset(&self, room: Rect) -> Terms {
        let view = self.session.cursor.view();
        let is_wide = room.width >= FEWEST_COLUMNS_SIDE_BY_SIDE
            || (room.width >= FEWEST_COLUMNS_AT_A_PINCH && room.height < FEWEST_ROWS_STACKED);
        let is_side_by_side = is_wide != self.canvas.arrangement.is_turned;
        let direction = if is_side_by_side { Direction::Horizontal } else { Direction::Vertical };
        let has_boxes = is_side_by_side && room.height >= FEWEST_ROWS_FOR_BOXES;
        let edges = if has_boxes { Borders::ALL } else { Borders::TOP };
        let is_step = self.session.step().rule().is_some();
        let compared = self.compared().filter(|_| self.session.cursor.selection.is_none());
        let pane =
            if (is_step || compared.is_some()) && is_side_by_side { room.width / 2 } else { room.width };
        let width = usize::from(pane).saturating_sub(if has_boxes { 4 } else { 2 }).max(1);
        if let Some(docs) = compared {
            let panel = |(title, doc): (_, Doc)| Panel {
                title,
                rows: code::rows(&doc, &doc.layout(width), width, self.look, self.look.redex),
                side: None,
            };
            return Terms {
                sides: ["actual", "expected"].into_iter().zip(docs).map(panel).collect(),
                direction,
                edges,
            };
        }
        let layouts = |docs: &[Doc]| docs.iter().map(|doc| doc.layout(width)).collect::<Vec<_>>();
        let (mut before, mut after) = (layouts(&view.before), layouts(&view.after));
        if let (Some(old), Some(new)) = (main_form(&view.before), main_form(&view.after)) {
            [before[old], after[new]] = view.before[old].layout_beside(&view.after[new], width);
        }
        let panel = |title, side, docs, layouts| Panel {
            title,
            rows: self.side(side, docs, layouts, width),
            side: Some(side),
        };
        let first = if is_step { "before" } else { self.session.step().heading() };
        let mut sides = vec![panel(first, Side::Before, &view.before, &before)];
        sides.extend(is_step.then(|| panel("after", Side::After, &view.after, &after)));
        Terms { sides, direction, edges }
    }

    /// The values of a test that has just failed, with marks where they differ.
    fn compared(&self) -> Option<[Doc; 2]> {
        let step = self.session.step();
        let failure = step.failure()?;
        let (paths, printer) = (
            &failure.difference.as_ref()?.paths,
            step.after.printer().within(self.session.settings().options().budget),
        );
        Some([
            printer.excerpt(failure.actual.as_ref()?, &paths[0]),
            printer.excerpt(failure.expected.as_ref()?, &paths[1]),
        ])
    }

    pub fn terms(&mut self, area: Rect, terms: Terms) {
        let step = self.session.step();
        if step.event == Event::End {
            let inside = self.pane(area, "nothing to step", terms.edges);
            let advice = format!(
                "Press {} and type an expression, such as a call of one of your functions.",
                Command::Evaluate.key()
            );
            return self.paragraph(indented(inside, 1), &advice);
        }
        self.canvas.place(area, Pane::Term);
        let panes = Layout::new(terms.direction, vec![Fill(1); terms.sides.len()]).split(area);
        let insides: Vec<Rect> = panes
            .iter()
            .zip(&terms.sides)
            .map(|(pane, panel)| self.pane(*pane, panel.title, terms.edges))
            .collect();
        let least = insides.iter().map(|inside| inside.height.into()).min().unwrap_or(0);
        let marks = terms.sides.iter().map(|panel| marked(&panel.rows)).filter(|mark| !mark.is_empty());
        let both = marks.reduce(|old, new| old.start.min(new.start)..old.end.max(new.end)).unwrap_or(0..0);
        let top = self.canvas.top(Pane::Term, terms.longest(), least, both);
        for ((Panel { side, rows, .. }, inside), whole) in
            terms.sides.into_iter().zip(insides).zip(panes.iter())
        {
            // The sides scroll as one, unless that would hide some of a mark.
            let (mark, height) = (marked(&rows), usize::from(inside.height));
            let is_free = mark.is_empty() || self.canvas.is_scrolled_by_hand(Pane::Term);
            let top = if is_free { top } else { top.max(mark.end.saturating_sub(height)).min(mark.start) };
            let top = top.min(rows.len().saturating_sub(height));
            let shown = self.scrolled_rows(*whole, inside, rows, top);
            if let Some(side) = side {
                self.offer_values(side, shown);
            }
        }
    }

    /// While a value is selected, it alone is marked.
    pub fn side(&self, side: Side, docs: &[Doc], layouts: &[Vec<print::Line>], width: usize) -> Vec<Row> {
        let focus = if side == Side::After { self.look.result } else { self.look.redex };
        let selected = self.session.cursor.selected();
        let mut rows = Vec::new();
        for (index, (doc, lines)) in docs.iter().zip(layouts).enumerate() {
            let own = match selected {
                None => code::rows(doc, lines, width, self.look, focus),
                Some(selected) => {
                    let tokens = if (selected.side, selected.doc) == (side, index) {
                        &selected.tokens
                    } else {
                        &(0..0)
                    };
                    code::rows(&refocused(doc, tokens), lines, width, self.look, self.look.changed)
                }
            };
            rows.extend(own.into_iter().map(|row| Row { doc: index, ..row }));
        }
        rows
    }

    /// A click on a value selects it.
    pub fn offer_values(&mut self, side: Side, Shown(area, rows): Shown) {
        for (index, row) in rows.into_iter().enumerate() {
            for (columns, token) in row.tokens {
                let cells = indented(row_of(area, index), columns.start);
                let cells = Rect { width: cells.width.min(columns.len() as u16), ..cells };
                self.canvas.offer(cells, Target::Token { side, doc: row.doc, token });
            }
        }
    }

    /// Draws `rows` from `top` on.
    pub fn scrolled_rows(&mut self, whole: Rect, inside: Rect, rows: Vec<Row>, top: usize) -> Shown {
        self.count_hidden(whole, top, rows.len().saturating_sub(top + usize::from(inside.height)));
        let mut shown: Vec<Row> = rows.into_iter().skip(top).take(inside.height.into()).collect();
        self.lines(indented(inside, 1), shown.iter_mut().map(|row| std::mem::take(&mut row.line)).collect());
        Shown(indented(inside, 1), shown)
    }

    /// Writes on the top edge of `pane` how many rows are out of view.
    pub fn count_hidden(&mut self, pane: Rect, above: usize, below: usize) {
        let hidden = [("↑", above), ("↓", below)].into_iter().filter(|(_, count)| *count > 0);
        let note: String = hidden.map(|(arrow, count)| format!(" {arrow}{count} ")).collect();
        let room = usize::from(pane.width).checked_sub(note.chars().count() + 1).filter(|room| *room > 14);
        if let Some(room) = room {
            self.line(indented(row_of(pane, 0), room), Line::styled(note, self.look.faint));
        }
    }
}
