//! The program's text, with the place that the redex came from.

use std::ops::Range;
use std::path::Path;

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Borders;
use unicode_width::UnicodeWidthChar;

use crate::debug::Breakpoint;
use crate::reduce::Reported;
use crate::source::{self, FileId, Source};
use crate::tui::draw::canvas::{Pane, Target};
use crate::tui::draw::painter::{Painter, indented, row_of};
use crate::tui::draw::source_lines::{Piece, Wrapping, pieces};

pub fn short_name(source: &Source) -> String {
    match source.name() {
        "-" => "standard input".into(),
        name => Path::new(name).file_name().unwrap_or_default().to_string_lossy().into_owned(),
    }
}

impl Painter<'_, '_> {
    pub fn source(&mut self, area: Rect) {
        let span = self.session.cursor.place_in_source();
        let source = self.session.program().sources.get(span.file);
        let untested = self.untested(span.file).len();
        let title = short_name(source)
            + &if untested == 0 { String::new() } else { format!(" · {untested} untested") };
        let inside = self.pane(area, &title, Borders::TOP);
        let digits = source.line_count().to_string().len();
        let fit = (span.file, usize::from(inside.width).saturating_sub(digits + 2).max(1));
        let kept = self.canvas.run.source.take().filter(|wrapping| wrapping.fit == fit);
        let wrapping = kept.unwrap_or_else(|| Wrapping { fit, pieces: pieces(source, fit.1, self.look) });
        let pieces = &wrapping.pieces;
        let row = |offset| pieces.partition_point(|piece| piece.bytes.start <= offset).saturating_sub(1);
        let wanted = row(span.start)..row(span.end) + 1;
        let top = self.canvas.top(Pane::Source, pieces.len(), inside.height.into(), wanted);
        self.place(area, Pane::Source);
        let marks = self.source_marks(span);
        for (index, piece) in pieces.iter().skip(top).take(inside.height.into()).enumerate() {
            let area = row_of(inside, index);
            if piece.starts_line {
                self.line_number(
                    Rect { width: area.width.min(digits as u16 + 1), ..area },
                    span.file,
                    piece.line,
                );
            }
            let line = self.source_row(source, piece, &marks);
            self.line(indented(area, digits + 2 + piece.indent), line);
            self.offer_text(
                indented(area, digits + 2 + piece.indent),
                source::Span { file: span.file, start: piece.bytes.start, end: piece.bytes.end },
            );
        }
        self.canvas.run.source = Some(wrapping);
    }

    fn untested(&self, file: FileId) -> &[source::Span] {
        let is_the_file = self.workspace.asked.is_none() && file == self.session.program().file;
        self.session.run.never_ran().filter(|_| is_the_file).unwrap_or_default()
    }

    /// A click on an expression lists its values.
    fn offer_text(&mut self, mut area: Rect, text: source::Span) {
        for (at, letter) in self.session.program().sources.text(text).char_indices() {
            let (start, width) = (text.start + at as u32, letter.width().unwrap_or(1));
            self.canvas.offer(
                Rect { width: area.width.min(width as u16), ..area },
                Target::Text(source::Span { start, end: start + 1, ..text }),
            );
            area = indented(area, width);
        }
    }

    /// A click on it sets a breakpoint.
    fn line_number(&mut self, margin: Rect, file: FileId, number: u32) {
        let breakpoint = Some(Breakpoint::Line(number)).filter(|_| file == self.session.program().file);
        let is_set =
            breakpoint.as_ref().is_some_and(|breakpoint| self.workspace.breakpoints.contains(breakpoint));
        let (sign, style) = if is_set { ("◆", self.look.bad) } else { (" ", self.look.faint) };
        let digits = usize::from(margin.width).saturating_sub(1);
        self.line(margin, Line::styled(format!("{sign}{number:digits$}"), style));
        if breakpoint.is_some() {
            self.canvas.offer(margin, Target::Line(number));
        }
    }

    /// The place that is on show, those in its file that an error's notes speak of, and those that never ran.
    fn source_marks(&self, origin: source::Span) -> Vec<(Range<u32>, Style)> {
        let notes = match self.session.step().report().map(|report| &report.content) {
            Some(Reported::Error(error)) => &error.notes[..],
            _ => &[],
        };
        let noted = notes
            .iter()
            .filter(|(span, _)| span.file == origin.file)
            .map(|(span, _)| (*span, self.look.changed));
        [(origin, self.look.redex)]
            .into_iter()
            .chain(noted)
            .chain(self.untested(origin.file).iter().map(|span| (*span, self.look.untested)))
            .map(|(span, style)| (span.start..span.end, style))
            .collect()
    }

    /// Where `marks` overlap, the earlier one shows.
    fn source_row(&self, source: &Source, piece: &Piece, marks: &[(Range<u32>, Style)]) -> Line<'static> {
        let (text, Range { start, end }) = (source.text(), piece.bytes.clone());
        let is_comment = source.line(piece.line).trim_start().starts_with(';');
        let plain = if is_comment { self.look.faint } else { Style::new() };
        let edges = marks.iter().flat_map(|(bytes, _)| [bytes.start, bytes.end]).chain([start, end]);
        let mut cuts: Vec<u32> = edges.map(|edge| edge.clamp(start, end)).collect();
        cuts.sort_unstable();
        let part = |&[from, to]: &[u32; 2]| {
            let style =
                marks.iter().find(|(bytes, _)| bytes.contains(&from)).map_or(plain, |(_, style)| *style);
            let [from, to] = [from, to].map(|cut| text.floor_char_boundary(cut as usize));
            Span::styled(self.look.text(&text[from..to]), style)
        };
        cuts.array_windows().map(part).collect()
    }
}
