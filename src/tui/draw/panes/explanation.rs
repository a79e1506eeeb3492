//! The words under the term.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::source::short_name;
use crate::print::Role;
use crate::reduce::{Event, Program, Reported};
use crate::session::{BrokenSave, Certainty};
use crate::source::{self, Diagnostic};
use crate::term::Need;
use crate::tui::draw::painter::Painter;
use crate::tui::draw::text::{prefix, shortened, wrapped};
use crate::tui::input::commands::Command;

const ROWS_BEFORE_A_DIFFERENCE: usize = 2;
const LONGEST_MESSAGE: usize = 4000;
/// Headings are padded to this, so that sentences start in one column.
const HEADING_WIDTH: usize = 9;
const FEWEST_COLUMNS_FOR_A_MARGIN: usize = 60;

fn place(program: &Program, span: source::Span) -> String {
    let source = program.sources.get(span.file);
    let position = source.position(span.start);
    format!("line {}, column {} of {}", position.line, position.column + 1, short_name(source))
}

impl Painter<'_, '_> {
    pub fn explanation(&self, width: usize) -> Vec<Line<'static>> {
        let (step, look) = (self.session.step(), self.look);
        let (heading, style, sentence) = match step.event {
            Event::Verdict if step.failure().is_some() => ("✗ failed", look.bad, step.sentence()),
            Event::Verdict => ("✓ passed", look.good, step.sentence()),
            Event::Value if self.session.cursor.is_in_a_definition() => (
                "defined",
                look.accent,
                "The definition is made. Its value is the name that it defines.".into(),
            ),
            Event::End => ("", look.accent, self.nothing_to_step().into()),
            Event::Waiting(Need::InputLine) => (
                "input",
                look.accent,
                format!("The program wants a line. Press {} to type it.", Command::Forward.key()),
            ),
            Event::Waiting(Need::WorldEvent { .. }) => (
                "world",
                look.accent,
                "The world waits for an event. Send one, or click on its picture.".into(),
            ),
            _ if let Some(Reported::Error(error)) = step.report().map(|report| &report.content) => {
                return self.diagnostic(error, width);
            }
            _ => (step.heading(), look.accent, step.sentence()),
        };
        let mut lines = self.headed(heading, style, &sentence, width);
        let failures = step.verdicts().filter(|_| step.rule().is_some()).map(|verdict| ("✗ failed", verdict));
        for (heading, verdict) in failures.chain(step.violations().map(|verdict| ("✗ broken", verdict))) {
            lines.extend(
                verdict
                    .failure
                    .iter()
                    .flat_map(|failure| self.headed(heading, look.bad, &failure.message, width)),
            );
        }
        let difference = step.failure().and_then(|failure| failure.difference.as_ref());
        if let Some(difference) = difference {
            // The values may be long, and they are on show, so DrRacket's sentence must not crowd this one out.
            if lines.len() > ROWS_BEFORE_A_DIFFERENCE {
                lines.truncate(ROWS_BEFORE_A_DIFFERENCE);
                let cut = lines.last_mut().and_then(|line| line.spans.last_mut());
                cut.into_iter().for_each(|span| {
                    span.content = shortened(&format!("{} …", span.content), span.width()).into()
                });
            }
            lines.extend(self.headed("where", look.accent, &difference.words, width));
        }
        let view = self.session.cursor.view();
        let mut tokens = view
            .before
            .iter()
            .chain(&view.after)
            .flat_map(|doc| doc.tokens.iter().map(move |token| (doc, token)));
        if let Some((doc, label)) = tokens.find(|(_, token)| token.role == Role::Label) {
            let legend = format!(
                "{} marks one and the same value, wherever it shows.",
                &doc.text[label.range.clone()]
            );
            lines.extend(
                self.headed("", look.faint, &legend, width).into_iter().map(|line| line.style(look.faint)),
            );
        }
        lines
    }

    fn nothing_to_step(&self) -> &'static str {
        if self.session.program().forms.is_empty() {
            "This program has no expressions or tests."
        } else {
            "There are only definitions here, and they take no steps."
        }
    }

    /// What stays true of the whole run: that it is out of date, or that it may never end.
    pub fn banner(&self, width: usize) -> Vec<Line<'static>> {
        if let Some(BrokenSave { program, mistake }) = &self.workspace.broken {
            let at = place(program, mistake.span.unwrap_or_default());
            let words = format!("{} (at {at}). These are the steps of the last good save.", mistake.message);
            return self.headed("✗ saved", self.look.bad, &words, width);
        }
        match &self.session.run.endless {
            Some(endless) if endless.certainty == Certainty::Proved => {
                self.headed("↻ endless", self.look.bad, &endless.words, width)
            }
            Some(endless) if !self.session.is_busy() => {
                self.headed("endless?", self.look.accent, &endless.words, width)
            }
            _ => Vec::new(),
        }
    }

    fn diagnostic(&self, error: &Diagnostic, width: usize) -> Vec<Line<'static>> {
        let mut lines = self.headed("✗ error", self.look.bad, &error.message, width);
        lines.extend(error.hint.iter().flat_map(|hint| self.headed("hint", self.look.accent, hint, width)));
        lines.extend(error.span.iter().flat_map(|span| {
            self.headed("at", self.look.accent, &place(self.session.program(), *span), width)
        }));
        for (span, note) in &error.notes {
            lines.extend(self.headed(
                "note",
                self.look.accent,
                &format!("{}: {note}", place(self.session.program(), *span)),
                width,
            ));
        }
        lines
    }

    /// A heading in the margin and text beside it. A narrow screen has no margin.
    pub fn headed(&self, heading: &str, style: Style, text: &str, width: usize) -> Vec<Line<'static>> {
        let text = self.look.text(prefix(text, LONGEST_MESSAGE));
        if width < FEWEST_COLUMNS_FOR_A_MARGIN {
            let lines = wrapped(format!("{heading} {text}").trim_start(), width.saturating_sub(1));
            let line =
                |(index, line): (usize, String)| match line.strip_prefix(heading).filter(|_| index == 0) {
                    Some(rest) => Line::from(vec![
                        Span::styled(format!(" {heading}"), style),
                        Span::raw(rest.to_owned()),
                    ]),
                    None => Line::raw(format!(" {line}")),
                };
            return lines.into_iter().enumerate().map(line).collect();
        }
        let margin = HEADING_WIDTH.max(heading.chars().count());
        let headings = [heading].into_iter().chain(std::iter::repeat(""));
        let line = |(heading, line)| {
            Line::from(vec![Span::styled(format!(" {heading:margin$} "), style), Span::raw(line)])
        };
        headings.zip(wrapped(&text, width - margin - 3)).map(line).collect()
    }
}
