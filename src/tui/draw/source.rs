//! The program's text, with the place that the redex came from.

use std::path::Path;

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Borders;
use unicode_width::UnicodeWidthStr;

use super::text::prefix;
use super::{Painter, Pane, Target, indented, row_of};
use crate::debug::Breakpoint;
use crate::source::{self, Source};
use crate::tui::menu::Choice;

/// How much of a line is kept before a mark that lies too far right to show.
const LEAD: usize = 12;

pub fn short_name(source: &Source) -> String {
    match source.name() {
        "-" => "standard input".into(),
        name => Path::new(name).file_name().unwrap_or_default().to_string_lossy().into_owned(),
    }
}

impl Painter<'_, '_> {
    pub(super) fn source(&mut self, area: Rect) {
        let span = self.session.origin();
        let source = self.session.program().sources.get(span.file);
        let title = if source.name().is_empty() { "typed earlier".into() } else { short_name(source) };
        let inside = self.pane(area, &title, Borders::TOP);
        let first = source.hidden_lines() + 1;
        let row = |offset| source.position(offset).line.saturating_sub(first) as usize;
        let count = (source.line_count() + 1).saturating_sub(first) as usize;
        let top =
            self.canvas.top(Pane::Source, count, inside.height.into(), row(span.start)..row(span.end) + 1);
        self.canvas.place(area, Pane::Source);
        let digits = source.line_count().to_string().len();
        let room = usize::from(inside.width).saturating_sub(digits + 2);
        let shift = self.shift(source, span, room);
        for (index, number) in
            (first + top as u32..=source.line_count()).take(inside.height.into()).enumerate()
        {
            let area = row_of(inside, index);
            let breakpoint =
                Some(Breakpoint::Line(number)).filter(|_| span.file == self.session.program().file);
            let is_set =
                breakpoint.as_ref().is_some_and(|breakpoint| self.app.breakpoints.contains(breakpoint));
            let (sign, style) = if is_set { ("◆", self.look.bad) } else { (" ", self.look.faint) };
            self.line(area, Line::styled(format!("{sign}{number:digits$}"), style));
            if let Some(breakpoint) = breakpoint {
                let margin = Rect { width: area.width.min(digits as u16 + 1), ..area };
                self.canvas.offer(margin, Target::Choice(Choice::Toggle(breakpoint)));
            }
            let line = self.source_line(source, number, span, shift, room);
            self.line(indented(area, digits + 2), line);
        }
    }

    /// How many characters to drop from the start of each line, so that the mark shows.
    fn shift(&self, source: &Source, span: source::Span, room: usize) -> usize {
        let start = source.position(span.start);
        let line = source.line(start.line);
        let end = line.floor_char_boundary(span.end.saturating_sub(source.line_start(start.line)) as usize);
        let overflow = self
            .look
            .text(prefix(&line[..end], start.column as usize * 2 + room))
            .width()
            .saturating_sub(room);
        overflow.min((start.column as usize).saturating_sub(LEAD.min(room / 3)))
    }

    fn source_line(
        &self,
        source: &Source,
        number: u32,
        span: source::Span,
        shift: usize,
        room: usize,
    ) -> Line<'static> {
        let line = source.line(number);
        let skipped = line.char_indices().nth(shift).map_or(line.len(), |(at, _)| at);
        let (shown, start) = (prefix(&line[skipped..], room), source.line_start(number) + skipped as u32);
        let within = |offset: u32| shown.floor_char_boundary(offset.saturating_sub(start) as usize);
        let indentation = if span.start < start { shown.len() - shown.trim_start().len() } else { 0 };
        let to = within(span.end);
        let from = within(span.start).max(indentation).min(to);
        let plain = if line.trim_start().starts_with(';') { self.look.faint } else { Style::new() };
        let parts = [(&shown[..from], plain), (&shown[from..to], self.look.redex), (&shown[to..], plain)];
        parts.into_iter().map(|(text, style)| Span::styled(self.look.text(text), style)).collect()
    }
}
