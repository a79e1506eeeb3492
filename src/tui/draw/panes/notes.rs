//! The panes beside the source: definitions, results and output.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::Borders;

use super::terms::Shown;
use crate::debug::Side;
use crate::reduce::Reported;
use crate::tui::draw::canvas::Pane;
use crate::tui::draw::code::Row;
use crate::tui::draw::painter::Painter;
use crate::tui::draw::text::{first_line, prefix, shortened, wrapped};

/// How far back the results and the output can be scrolled.
const MOST_ROWS: usize = 500;
const MOST_OUTPUT_BYTES: usize = 40_000;
/// In fewer, the definitions give way to the output.
const FEWEST_ROWS_FOR_THREE: u16 = 7;

impl Painter<'_, '_> {
    pub fn notes(&mut self, area: Rect) {
        let width = usize::from(area.width).saturating_sub(2).max(1);
        let (output, results) = (self.output(width), self.results(width));
        let has_output = !output.is_empty();
        let has_definitions =
            !has_output || area.height >= FEWEST_ROWS_FOR_THREE || self.canvas.arrangement.has_stack;
        let share = |is_shown| if is_shown { Fill(1) } else { Length(0) };
        let typed = self
            .workspace
            .asked
            .as_ref()
            .map(|asked| (asked.index, self.transcript(area.width.into(), None)));
        let result_rows = match &typed {
            Some((_, rows)) => (rows.len() + 1).min(usize::from(area.height / 2).max(3)) as u16,
            None if results.is_empty() => 0,
            None => self.result_rows(area.height, width),
        };
        let [definitions, output_area, results_area] =
            Layout::vertical([share(has_definitions), share(has_output), Length(result_rows)]).areas(area);
        if self.canvas.arrangement.has_stack {
            self.stack(definitions);
        } else if let Some(shown) =
            self.note(definitions, "definitions", Pane::Definitions, self.definitions(width))
        {
            self.offer_values(Side::Definitions, shown);
        }
        self.note(output_area, "output", Pane::Output, output);
        match typed {
            Some((index, rows)) => {
                let inside = self.pane(results_area, "interactions", Borders::TOP);
                self.put_transcript(inside, rows, Some(index));
            }
            None => _ = self.note(results_area, "results", Pane::Results, results),
        }
    }

    /// Enough for all that the run is known to give, so that the pane keeps its size once it is there.
    fn result_rows(&self, room: u16, width: usize) -> u16 {
        let furthest = self.session.timeline().furthest();
        let tally = self.tally(width).len();
        (1 + furthest.reports.len() + tally).clamp(2, usize::from(room / 3).max(2).max(1 + tally)) as u16
    }

    /// Output and results show their newest rows, and other panes their first.
    fn note(&mut self, area: Rect, title: &str, pane: Pane, rows: Vec<Row>) -> Option<Shown> {
        if area.height < 2 {
            return None;
        }
        let inside = self.pane(area, title, Borders::TOP);
        let wanted = if matches!(pane, Pane::Output | Pane::Results) {
            rows.len().saturating_sub(1)
        } else {
            rows.iter().position(|row| row.is_marked).unwrap_or(0)
        };
        let top = self.canvas.top(pane, rows.len(), inside.height.into(), wanted..wanted + 1);
        self.place(area, pane);
        Some(self.scrolled_rows(area, inside, rows, top))
    }

    fn definitions(&self, width: usize) -> Vec<Row> {
        let docs = &self.session.cursor.view().definitions;
        let layouts: Vec<_> = docs.iter().map(|doc| doc.layout(width)).collect();
        self.side(Side::Definitions, docs, &layouts, width)
    }

    fn results(&self, width: usize) -> Vec<Row> {
        let (step, look) = (self.session.step(), self.look);
        let reports = &self.session.timeline().furthest().reports;
        // The value that this step finished is reported at the next moment.
        let finished = reports.get(step.after.reports.len()).filter(|report| {
            (report.moment, report.form) == (step.after.moment(), step.after.form_index())
                && matches!(report.content, Reported::Value(..))
        });
        let newest = finished.into_iter().chain(step.after.reports.iter().rev()).take(MOST_ROWS);
        let brief = |text: &str| shortened(&look.text(prefix(text, 2 * width)), width);
        let mut lines: Vec<Line> = newest
            .map(|report| match &report.content {
                Reported::Value(_, text) => Line::raw(brief(text)),
                Reported::Error(error) => Line::styled(brief(&format!("✗ {}", error.message)), look.bad),
            })
            .collect();
        lines.reverse();
        if !step.after.effects.verdicts.is_empty() || step.after.ending.is_some() {
            lines.extend(self.tally(width));
        }
        lines.into_iter().map(Row::from).collect()
    }

    /// The tests of the whole run, as far as it has been taken, on as many lines as they need.
    fn tally(&self, width: usize) -> Vec<Line<'static>> {
        let (furthest, look) = (self.session.timeline().furthest(), self.look);
        let (tally, not_run) =
            (furthest.tally(), if furthest.ending.is_some() { "not run" } else { "not run yet" });
        let counts = [
            ("✓", tally.passed, "passed", look.good),
            ("✗", tally.failed, "failed", look.bad),
            ("·", tally.not_run, not_run, look.accent),
        ];
        let mut lines: Vec<Line> = Vec::new();
        for (sign, count, words, style) in counts.into_iter().filter(|(_, count, ..)| *count > 0) {
            let span = Span::styled(
                format!("{sign} {count} test{} {words}", if count == 1 { "" } else { "s" }),
                style,
            );
            match lines.last_mut().filter(|line| line.width() + 2 + span.width() <= width) {
                Some(line) => line.spans.extend([Span::raw("  "), span]),
                None => lines.push(span.into()),
            }
        }
        lines
    }

    /// What has been printed up to and including this step, whose own part is highlighted.
    fn output(&self, width: usize) -> Vec<Row> {
        let (step, look) = (self.session.step(), self.look);
        let (console, earlier) = (&step.after.effects.ports.console, step.before.effects.ports.console.len());
        let (mut pieces, mut room) = (Vec::new(), MOST_OUTPUT_BYTES);
        for (index, piece) in console.iter().enumerate().rev() {
            let tail = &piece[piece.ceil_char_boundary(piece.len().saturating_sub(room))..];
            pieces.push((look.text(tail), if index < earlier { Default::default() } else { look.result }));
            room = room.saturating_sub(piece.len());
            if room == 0 {
                break;
            }
        }
        let (mut lines, mut line, mut used) = (Vec::new(), Line::default(), 0);
        for (piece, style) in pieces.iter().rev() {
            let mut rest = piece.as_str();
            while !rest.is_empty() {
                let head =
                    first_line(rest.split('\n').next().unwrap_or_default(), width.saturating_sub(used));
                let span = Span::styled(head.to_owned(), *style);
                (used, rest) = (used + span.width(), &rest[head.len()..]);
                line.push_span(span);
                if rest.starts_with('\n') || used >= width {
                    (used, rest) = (0, rest.strip_prefix('\n').unwrap_or(rest));
                    lines.push(std::mem::take(&mut line));
                }
            }
        }
        if !line.spans.is_empty() {
            lines.push(line);
        }
        let notice = self
            .session
            .program()
            .outside
            .held_back()
            .map(|notice| wrapped(&look.text(&format!("Note: {notice}.")), width));
        lines.extend(notice.into_iter().flatten().map(|line| Line::styled(line, look.faint)));
        lines.into_iter().map(Row::from).collect()
    }
}
