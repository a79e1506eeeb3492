//! Plain text. Whatever is not a term is a comment, so that `substep check` can read it back.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::figure::{Emphasis, Figure, FigureLine, Run, columns};
use super::listing::listing;
use super::notes::{Note, Topic};
use super::script::{Entry, Pair};
use super::{Page, Sheet, Style};
use crate::reduce::{Program, State};
use crate::source::Colour;

/// The columns that a row's sign takes.
const MARGIN: usize = 3;
const FIRST_LABEL_COLUMN: usize = 28;
/// A line that ends further right moves its own label, and not those under it.
const LAST_LABEL_COLUMN: usize = 52;
/// Terms leave so many columns for labels, unless that would leave them fewer than the least.
const LABEL_ROOM: usize = 16;
const LEAST_TERM_ROOM: usize = 48;

const RESET: &str = "\x1b[0m";
const FAINT: &str = "\x1b[2m";

pub struct Text {
    style: Style,
    /// It only moves right within a calculation, so that labels stand under each other.
    label_column: usize,
    is_empty: bool,
    has_terms: bool,
    /// Whether a blank line is the last thing written.
    has_gap: bool,
    buffer: String,
}

fn ink(emphasis: Emphasis) -> &'static str {
    match emphasis {
        Emphasis::None | Emphasis::Blank => "",
        Emphasis::Redex => "\x1b[1;35m",
        Emphasis::Result => "\x1b[1;36m",
    }
}

fn underline(emphasis: Emphasis) -> Option<char> {
    match emphasis {
        Emphasis::None | Emphasis::Blank => None,
        Emphasis::Redex => Some('^'),
        Emphasis::Result => Some('~'),
    }
}

/// The width for terms on a page that has labels in its margin.
pub fn term_room(width: usize) -> usize {
    let room = width.saturating_sub(MARGIN);
    room.saturating_sub(LABEL_ROOM).max(room.min(LEAST_TERM_ROOM))
}

impl Text {
    pub fn new(style: Style) -> Text {
        Text {
            style,
            label_column: FIRST_LABEL_COLUMN,
            is_empty: true,
            has_terms: false,
            has_gap: false,
            buffer: String::new(),
        }
    }

    fn paint(&mut self, ink: &str, write: impl FnOnce(&mut String)) {
        let is_coloured = self.style.colour == Colour::Ansi && !ink.is_empty();
        self.buffer.push_str(if is_coloured { ink } else { "" });
        write(&mut self.buffer);
        self.buffer.push_str(if is_coloured { RESET } else { "" });
    }

    fn spaces(&mut self, count: usize) {
        const SPACES: &str = "                                ";
        (0..count / SPACES.len()).for_each(|_| self.buffer.push_str(SPACES));
        self.buffer.push_str(&SPACES[..count % SPACES.len()]);
    }

    fn gap(&mut self) {
        if !self.is_empty && !self.has_gap {
            self.buffer.push('\n');
        }
    }

    fn comment(&mut self, ink: &str, text: &str) {
        self.paint(ink, |buffer| buffer.extend(["; ", text]));
        self.buffer.truncate(self.buffer.trim_end_matches(' ').len());
        self.buffer.push('\n');
    }

    /// The label goes beside the first line if it fits there, and else under the last.
    fn figure(&mut self, sign: &str, figure: &Figure, room: usize, label: &str) {
        self.has_terms = true;
        let mut label = Some(label).filter(|label| !label.is_empty());
        let last_column = self.style.width.saturating_sub(label.map_or(0, |label| label.width() + 2));
        let mut is_mark_open = false;
        for (index, line) in figure.plain_lines(room).iter().enumerate() {
            let sign = if index == 0 { sign } else { "" };
            self.buffer.push_str(sign);
            self.spaces(MARGIN - sign.len() + line.indent);
            let end = self.line(line);
            if let Some(label) = label.take_if(|_| index == 0 && end + 2 <= last_column) {
                let column = self.label_column.max((end + 2).next_multiple_of(4));
                if column <= LAST_LABEL_COLUMN {
                    self.label_column = column;
                }
                self.spaces(column.min(last_column) - end);
                self.comment(FAINT, label);
            } else {
                self.buffer.push('\n');
            }
            // A term is underlined on its first line, and its brackets say where it ends.
            // An answer may be only a piece of one.
            let goes_on = is_mark_open && line.indent > 0 && self.style.sheet != Sheet::AnswerKey;
            let is_marked = |run: &Run| run.emphasis != Emphasis::None;
            self.underlines(line, line.runs.iter().take_while(|run| goes_on && is_marked(run)).count());
            is_mark_open = line.runs.last().is_some_and(is_marked);
        }
        if let Some(label) = label {
            self.spaces(self.label_column.min(last_column).max(MARGIN));
            self.comment(FAINT, label);
        }
    }

    /// Gives the column that the line ends at.
    fn line(&mut self, line: &FigureLine) -> usize {
        let start = self.buffer.len();
        for (emphasis, runs) in line.stretches() {
            self.paint(ink(emphasis), |buffer| buffer.extend(runs.iter().map(|run| run.text)));
        }
        let is_plain = self.style.colour == Colour::Plain && self.buffer[start..].is_ascii();
        MARGIN + line.indent + if is_plain { self.buffer.len() - start } else { columns(&line.runs) }
    }

    /// Underlines the marked runs from the one at `first` on.
    fn underlines(&mut self, line: &FigureLine, first: usize) {
        let (passed, rest) = line.runs.split_at(first);
        let Some(last) = rest.iter().rposition(|run| underline(run.emphasis).is_some()) else { return };
        self.spaces(MARGIN + line.indent + columns(passed));
        for runs in rest[..=last].chunk_by(|a, b| a.emphasis == b.emphasis) {
            let sign = underline(runs[0].emphasis).unwrap_or(' ');
            self.paint(ink(runs[0].emphasis), |buffer| {
                buffer.extend(std::iter::repeat_n(sign, columns(runs)))
            });
        }
        self.buffer.push('\n');
    }

    /// A term that stands by itself.
    pub fn term(&mut self, figure: &Figure, out: &mut dyn Write) -> io::Result<()> {
        self.figure("", figure, self.style.width.saturating_sub(MARGIN), "");
        self.flush(out)
    }

    pub fn sides(
        &mut self,
        Pair { before, sign, after, diagram, .. }: &Pair,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let room = self.style.width.saturating_sub(MARGIN);
        self.figure("", before, room, "");
        if let Some(after) = after {
            self.figure(sign, after, room, "");
        }
        for line in diagram.iter().flat_map(|diagram| diagram.lines()) {
            self.spaces(MARGIN);
            self.comment("", &line);
        }
        self.flush(out)
    }

    fn note(&mut self, Note { topic, text, .. }: &Note) {
        let ink = match topic {
            Topic::Output => "\x1b[34m",
            Topic::Passed => "\x1b[32m",
            Topic::Failed | Topic::Violation | Topic::Error => "\x1b[31m",
            Topic::Question | Topic::Remark => FAINT,
        };
        let title = format!("{}{}", topic.heading().to_lowercase(), if text.is_empty() { "" } else { ": " });
        // An error's further lines are laid out from the margin already.
        let hanging = " ".repeat(if *topic == Topic::Error { 0 } else { title.len() });
        for (index, line) in text.split('\n').enumerate() {
            self.spaces(MARGIN);
            self.comment(ink, &format!("{}{line}", if index == 0 { &title } else { &hanging }));
        }
    }

    fn flush(&mut self, out: &mut dyn Write) -> io::Result<()> {
        if !self.buffer.is_empty() {
            (self.is_empty, self.has_gap) = (false, self.buffer == "\n");
        }
        let written = out.write_all(self.buffer.as_bytes());
        self.buffer.clear();
        written
    }
}

impl Page for Text {
    fn begin(&mut self, program: &Program, out: &mut dyn Write) -> io::Result<()> {
        if let Some(listing) = listing(program).filter(|_| self.style.has_listing) {
            self.buffer = listing + "\n";
        }
        self.flush(out)
    }

    fn entry(&mut self, entry: &Entry, out: &mut dyn Write) -> io::Result<()> {
        match entry {
            Entry::Form => {
                self.label_column = FIRST_LABEL_COLUMN;
                self.gap();
            }
            Entry::Row(row) => {
                self.figure(row.link.sign(), &row.figure, term_room(self.style.width), row.link.label());
            }
            Entry::Pair(pair) => {
                self.gap();
                self.comment(FAINT, &format!("{}. {}", pair.title, pair.sentence));
                return self.sides(pair, out);
            }
            Entry::Note(note) => self.note(note),
            Entry::Gap(reason) | Entry::Cut(reason) => {
                self.buffer.push_str(if self.has_terms { "=* ...   " } else { "" });
                self.comment(FAINT, reason);
            }
        }
        self.flush(out)
    }

    fn end(&mut self, _: &State, _: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }
}
