//! The dialog that writes the run on the screen to a file, under the present filters.

use std::path::{Path, PathBuf};

use ratatui::style::Style as Ink;
use ratatui::text::Line;
use ratatui::widgets::{Block, BorderType, Clear};

use crate::debug::Direction;
use crate::export::{Format, Selection, Sheet, Stop, Style, Walk, export_to_file};
use crate::session::{Session, Workspace, grouped};
use crate::term::Moment;
use crate::trace::Frontier;
use crate::tui::draw::page::{hint_line, inset, middle, prose, take_bottom, take_top};
use crate::tui::draw::painter::{Painter, indented};
use crate::tui::input::events::Key;
use crate::tui::input::field::{Field, typed_path};
use crate::tui::screens::screen::{Action, Layer, Screen};

/// No key can interrupt an export, so it is kept to a few seconds.
const MOST_STEPS: u64 = 100_000;
const SIZE: (usize, usize) = (62, 10);
const LABEL_COLUMNS: usize = 10;

/// With the ending and the name of each.
const FORMATS: [(Format, &str, &str); 7] = [
    (Format::Html, "html", "HTML"),
    (Format::Latex, "tex", "LaTeX document"),
    (Format::LatexFragment, "tex", "LaTeX fragment"),
    (Format::Beamer, "tex", "Beamer slides"),
    (Format::Markdown, "md", "Markdown"),
    (Format::Text, "txt", "text"),
    (Format::Jsonl, "jsonl", "JSON Lines"),
];
const SHEETS: [(Sheet, &str); 3] =
    [(Sheet::Trace, "trace"), (Sheet::Worksheet, "worksheet"), (Sheet::AnswerKey, "answer key")];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Item {
    File,
    Format,
    Sheet,
    Steps,
}

const ITEMS: [(Item, &str); 4] =
    [(Item::File, "File"), (Item::Format, "Format"), (Item::Sheet, "Kind"), (Item::Steps, "Steps")];

pub struct Exporter {
    /// Indices into the tables.
    item: usize,
    format: usize,
    sheet: usize,
    file: Field,
    steps: Field,
    complaint: Option<String>,
    /// The file that the user has been warned is there already.
    warned_of: Option<PathBuf>,
}

/// Reads `12`, `3-20`, `3-`, `-20` or nothing.
fn range(text: &str) -> Option<(Option<u64>, Option<u64>)> {
    let end = |text: &str| match text.trim().replace(',', "").as_str() {
        "" => Some(None),
        digits => digits.parse().ok().filter(|number| *number > 0).map(Some),
    };
    let (from, to) = text.split_once('-').unwrap_or((text, text));
    Some((end(from)?, end(to)?)).filter(|(from, to)| from.zip(*to).is_none_or(|(from, to)| from <= to))
}

fn turned(index: usize, count: usize, direction: Direction) -> usize {
    match direction {
        Direction::Forward => (index + 1) % count,
        Direction::Backward => (index + count - 1) % count,
    }
}

impl Exporter {
    pub fn new(session: &Session) -> Exporter {
        let program = session.program();
        let stem =
            Path::new(program.sources.get(program.file).name()).file_stem().and_then(|stem| stem.to_str());
        let file = Field::holding(&format!(
            "{}.{}",
            stem.filter(|stem| *stem != "-").unwrap_or("steps"),
            FORMATS[0].1
        ));
        Exporter {
            item: 0,
            format: 0,
            sheet: 0,
            file,
            steps: Field::default(),
            complaint: None,
            warned_of: None,
        }
    }

    /// The format and the file's ending follow each other.
    fn edit(&mut self, key: Key) {
        let direction = match key {
            Key::Right | Key::Char(' ') => Some(Direction::Forward),
            Key::Left => Some(Direction::Backward),
            _ => None,
        };
        match (ITEMS[self.item].0, direction) {
            (Item::File, _) => {
                self.file.key(key);
                let named = Format::of_path(Path::new(self.file.text()));
                let index = FORMATS.iter().position(|(format, ..)| Some(*format) == named);
                self.format =
                    index.filter(|index| FORMATS[*index].1 != FORMATS[self.format].1).unwrap_or(self.format);
            }
            (Item::Steps, _) => self.steps.key(key),
            (Item::Format, Some(direction)) => {
                self.format = turned(self.format, FORMATS.len(), direction);
                let path = Path::new(self.file.text()).with_extension(FORMATS[self.format].1);
                self.file = Field::holding(&path.to_string_lossy());
            }
            (Item::Sheet, Some(direction)) => self.sheet = turned(self.sheet, SHEETS.len(), direction),
            (_, None) => {}
        }
    }

    /// Gives what to tell the user, whether the file was written or not.
    fn write(&mut self, session: &Session) -> Result<String, String> {
        let (format, sheet, timeline) = (FORMATS[self.format].0, SHEETS[self.sheet].0, session.timeline());
        let (from, to) = range(self.steps.text())
            .ok_or("Write the steps as 3-20, as 3- or as -20, or leave them empty for all.")?;
        let host = &session.program().outside.host;
        let path = match self.file.text().trim() {
            "" => return Err("Name the file to write.".into()),
            typed => typed_path(typed, &**host),
        };
        let first = match from.filter(|from| *from > 1).map(|from| timeline.moment_of_step(from - 1)) {
            None => Moment(0),
            Some(Some(moment)) => moment,
            Some(None) => {
                let so_far = if timeline.frontier() == Frontier::End { "" } else { " so far" };
                return Err(format!("The run has {} steps{so_far}.", grouped(timeline.furthest().steps())));
            }
        };
        if format == Format::Jsonl && sheet != Sheet::Trace {
            return Err("A worksheet and its key are for people to read: choose another format.".into());
        } else if host.is_file(&path) && self.warned_of.replace(path.clone()).as_ref() != Some(&path) {
            return Err("That file exists. Enter again replaces it.".into());
        }
        let filter = session.settings().filter.clone();
        let most_steps = (to.is_some() || !filter.shows_everything()).then_some(MOST_STEPS);
        let mut walk = Walk::new(
            timeline.checkpoint_for(first).clone(),
            Selection { from, to, most_steps, filter },
            None,
        );
        let stop = export_to_file(&mut walk, Style::usual(format, sheet), &path)?;
        let remark = stop.message(walk.state()).filter(|_| stop != Stop::RangeEnded).unwrap_or_default();
        Ok(format!("Wrote {}. {remark}", path.display()))
    }
}

impl Screen for Exporter {
    fn layer(&self) -> Layer {
        Layer::Dialog
    }

    fn holds_the_run(&self) -> bool {
        true
    }

    fn key(&mut self, key: Key, workspace: &mut Workspace) -> Action {
        let session = workspace.session_mut();
        self.complaint = None;
        match key {
            Key::Esc => return Action::Close,
            Key::Enter => match self.write(session) {
                Ok(notice) => {
                    session.say(notice);
                    return Action::Close;
                }
                Err(complaint) => self.complaint = Some(complaint),
            },
            Key::Down | Key::Tab => self.item = turned(self.item, ITEMS.len(), Direction::Forward),
            Key::Up | Key::BackTab => self.item = turned(self.item, ITEMS.len(), Direction::Backward),
            _ => self.edit(key),
        }
        Action::Stay
    }

    fn paste(&mut self, text: &str) -> Action {
        text.chars().filter(|letter| !letter.is_control()).for_each(|letter| self.edit(Key::Char(letter)));
        Action::Stay
    }

    fn draw(&mut self, painter: &mut Painter) {
        let (session, look) = (painter.session, painter.look);
        let area = middle(painter.frame.area(), SIZE.0, SIZE.1);
        let block =
            Block::bordered().border_type(BorderType::Rounded).border_style(look.faint).style(look.base);
        let mut inside = inset(block.inner(area));
        painter.frame.render_widget(Clear, area);
        painter.frame.render_widget(block.title(" Export ").title_style(look.base.not_dim()), area);
        for (index, (item, label)) in ITEMS.into_iter().enumerate() {
            let (row, is_chosen) = (take_top(&mut inside, 1), index == self.item);
            let (sign, ink) = if is_chosen { ("▸", look.accent) } else { (" ", Ink::new()) };
            painter.line(row, Line::styled(format!("{sign} {label}"), ink));
            let row = indented(row, LABEL_COLUMNS);
            let text = match item {
                Item::File | Item::Steps if is_chosen => {
                    painter.field(row, if item == Item::File { &self.file } else { &self.steps });
                    continue;
                }
                Item::File => self.file.text(),
                Item::Steps if self.steps.text().is_empty() => "all",
                Item::Steps => self.steps.text(),
                Item::Format => FORMATS[self.format].2,
                Item::Sheet => SHEETS[self.sheet].1,
            };
            painter.line(row, Line::raw(look.text(text)));
        }
        let (width, bottom) = (usize::from(inside.width), take_bottom(&mut inside, 1));
        painter.line(bottom, hint_line(&[("Enter", "write"), ("↑↓", "move"), ("Esc", "close")], width, look));
        let advice = match ITEMS[self.item].0 {
            Item::Steps => format!("Such as {}-, or 3-20. Empty is all.", session.step().number().max(1)),
            Item::Format | Item::Sheet => "←→ chooses.".into(),
            Item::File if session.settings().filter.shows_everything() => String::new(),
            Item::File => "The steps that are hidden here are left out.".into(),
        };
        let (text, ink) =
            self.complaint.as_ref().map_or((&advice, look.faint), |complaint| (complaint, look.bad));
        let lines = prose(text, width, inside.height.into(), look, ink);
        painter.lines(take_bottom(&mut inside, lines.len().max(2)), lines);
    }
}
