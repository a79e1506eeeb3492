//! The pane with the environments and the data.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Borders;

use crate::diagram::{Diagram, Tone};
use crate::tui::draw::canvas::Pane;
use crate::tui::draw::code::Row;
use crate::tui::draw::painter::Painter;

impl Painter<'_, '_> {
    /// How things stand once the step on show is done.
    pub fn diagram_after(&self) -> Diagram {
        let (step, room) = (self.session.step(), self.session.settings().room_in_diagrams());
        match &self.session.cursor.earlier {
            Some(earlier) => Diagram::since(earlier.clone(), step, room),
            None => Diagram::after(step, room),
        }
    }

    pub fn diagram(&mut self, area: Rect, title: &str, diagram: &Diagram) {
        let (inside, look) = (self.pane(area, title, Borders::TOP), self.look);
        let drawing = diagram.drawing(usize::from(inside.width).saturating_sub(1));
        let span = |(text, tone): (String, Tone)| {
            let style = match tone {
                Tone::Plain => Style::new(),
                Tone::Faint => look.faint,
                Tone::Title => Style::new().bold(),
                Tone::Current => look.accent,
                Tone::Changed if text.contains(|letter| "─│╭╮╰╯▸▾▴".contains(letter)) => {
                    look.bad
                }
                Tone::Changed => look.result,
            };
            Span::styled(text, style)
        };
        let rows: Vec<Row> = drawing
            .rows()
            .into_iter()
            .map(|row| row.into_iter().map(span).collect::<Line>().into())
            .collect();
        let top = self.canvas.top(Pane::Diagram, rows.len(), inside.height.into(), drawing.focus());
        self.canvas.is_diagram_folded = drawing.is_folded;
        self.place(area, Pane::Diagram);
        self.scrolled_rows(area, inside, rows, top);
    }
}
