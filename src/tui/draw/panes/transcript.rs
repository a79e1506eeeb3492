//! What has been typed at the prompt, and what came of it.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::session::Tone;
use crate::tui::draw::canvas::Target;
use crate::tui::draw::page::prose;
use crate::tui::draw::painter::{Painter, row_of};
use crate::tui::draw::text::shortened;

pub const MARGIN: &str = " > ";
const MOST_ROWS_OF_A_REPLY: usize = 4;
const MOST_INPUTS_SHOWN: usize = 100;

impl Painter<'_, '_> {
    /// Each row with the index of its input. The `chosen` one is highlighted.
    pub fn transcript(&self, width: usize, chosen: Option<usize>) -> Vec<(usize, Line<'static>)> {
        let (look, interactions, mut rows) = (self.look, &self.workspace.interactions, Vec::new());
        let first = interactions.len().saturating_sub(MOST_INPUTS_SHOWN).min(chosen.unwrap_or(usize::MAX));
        for (index, interaction) in interactions.iter().enumerate().skip(first).take(MOST_INPUTS_SHOWN) {
            let style = if chosen == Some(index) { look.selected } else { Style::new() };
            for (line, margin) in
                interaction.text.trim_end().lines().zip([MARGIN].into_iter().chain(std::iter::repeat("   ")))
            {
                let text = shortened(&look.text(line), width.saturating_sub(MARGIN.len()));
                rows.push((
                    index,
                    Line::from(vec![Span::styled(margin, look.accent), Span::styled(text, style)]),
                ));
            }
            for reply in self.workspace.replies(index) {
                let style = match reply.tone {
                    Tone::Value => look.good,
                    Tone::Output => Style::new(),
                    Tone::Failure => look.bad,
                    Tone::Remark => look.faint,
                };
                for mut line in prose(&reply.text, width.saturating_sub(2), MOST_ROWS_OF_A_REPLY, look, style)
                {
                    line.spans.insert(0, Span::raw(" "));
                    rows.push((index, line));
                }
            }
        }
        rows
    }

    /// The newest rows that fit, or those up to the end of the `chosen` input. A click steps an input.
    pub fn put_transcript(&mut self, area: Rect, mut rows: Vec<(usize, Line)>, chosen: Option<usize>) {
        let end = rows.partition_point(|(index, _)| *index <= chosen.unwrap_or(usize::MAX));
        rows.drain(..end.saturating_sub(area.height.into()));
        for (row, (index, line)) in rows.into_iter().enumerate().take(area.height.into()) {
            self.line(row_of(area, row), line);
            self.canvas.offer(row_of(area, row), Target::Input(index));
        }
    }
}
