//! The program's text, with the place that the redex came from.

use std::cmp::Reverse;
use std::ops::Range;
use std::path::Path;

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Borders;
use unicode_width::UnicodeWidthStr;

use super::text::{first_line, prefix};
use super::{Painter, Pane, Target, indented, row_of};
use crate::debug::Breakpoint;
use crate::reduce::Reported;
use crate::source::{self, FileId, Source};
use crate::tui::Look;
use crate::tui::menu::Choice;

/// A file's lines, broken to fit a width.
pub struct Wrapping {
    fit: (FileId, usize),
    pieces: Vec<Piece>,
}

/// What one row shows of a line.
struct Piece {
    line: u32,
    bytes: Range<u32>,
    indent: usize,
    starts_line: bool,
}

/// The start of `text` that fits `width` as it will be shown. It ends at the space, in its latter half if it
/// has one there, that is outside strings and inside the fewest brackets. `quotes` come before it in its line.
fn head<'t>(text: &'t str, mut quotes: usize, width: usize, look: &Look) -> &'t str {
    let mut heads = (1..=width).rev().map(|width| prefix(text, width));
    let head = heads.find(|head| look.text(head).width() <= width).filter(|head| !head.is_empty());
    let head = head.unwrap_or_else(|| first_line(text, 0));
    if head.len() == text.len() {
        return head;
    }
    let mut depth = 0;
    let spaces = text.bytes().enumerate().take(head.len() + 1).filter_map(|(at, byte)| {
        depth += i32::from(b"([{".contains(&byte)) - i32::from(b")]}".contains(&byte));
        quotes += usize::from(byte == b'"');
        (byte == b' ').then_some((at, (quotes % 2, depth)))
    });
    let best = spaces.min_by_key(|(at, depth)| (2 * at < head.len(), *depth, Reverse(*at)));
    best.map_or(head, |(at, _)| &text[..at])
}

fn pieces(source: &Source, width: usize, look: &Look) -> Vec<Piece> {
    let mut pieces = Vec::new();
    for line in source.hidden_lines() + 1..=source.line_count() {
        let text = source.line(line).trim_end();
        let mut rest = text.trim_start();
        // Deep indentation gives way to the text, down to a third of the width.
        let written = look.text(&text[..text.len() - rest.len()]).width();
        let first = written.min(width.saturating_sub(rest.width()).max(width / 3)).min(width - 1);
        let (mut starts_line, mut quotes) = (true, 0);
        while starts_line || !rest.is_empty() {
            let indent = if starts_line { first } else { (first + 2).min(width / 2) };
            let head = head(rest, quotes, width - indent, look);
            quotes += head.matches('"').count();
            let start = source.line_start(line) + (text.len() - rest.len()) as u32;
            pieces.push(Piece { line, bytes: start..start + head.len() as u32, indent, starts_line });
            (rest, starts_line) = (rest[head.len()..].trim_start(), false);
        }
    }
    pieces
}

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
        }
        self.canvas.run.source = Some(wrapping);
    }

    /// A click on it sets a breakpoint.
    fn line_number(&mut self, margin: Rect, file: FileId, number: u32) {
        let breakpoint = Some(Breakpoint::Line(number)).filter(|_| file == self.session.program().file);
        let is_set = breakpoint.as_ref().is_some_and(|breakpoint| self.app.breakpoints.contains(breakpoint));
        let (sign, style) = if is_set { ("◆", self.look.bad) } else { (" ", self.look.faint) };
        let digits = usize::from(margin.width).saturating_sub(1);
        self.line(margin, Line::styled(format!("{sign}{number:digits$}"), style));
        if let Some(breakpoint) = breakpoint {
            self.canvas.offer(margin, Target::Choice(Choice::Toggle(breakpoint)));
        }
    }

    /// The place that is on show, and those in its file that an error's notes speak of.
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
