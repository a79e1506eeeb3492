//! The prompt: definitions and expressions, typed under those that came before.

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Borders;
use unicode_width::UnicodeWidthStr;

use super::screen::{Action, Layer, Screen};
use crate::print::indentation_after;
use crate::reader::{self, Brackets, ReadStyle, Reader};
use crate::session::Workspace;
use crate::source::{Diagnostic, FileId};
use crate::syntax::{Purpose, Visibility};
use crate::tui::draw::canvas::Target;
use crate::tui::draw::page::{prose, take_bottom};
use crate::tui::draw::painter::{Painter, indented};
use crate::tui::draw::panes::transcript::MARGIN;
use crate::tui::draw::theme::Look;
use crate::tui::input::commands::KeyHint;
use crate::tui::input::events::Key;
use crate::tui::input::field::Field;
use crate::tui::speech::words::Speech;

const INVITATION: &str = "Type an expression or a definition.";
const MOST_ROWS_OF_ADVICE: usize = 3;

pub struct Interactions {
    field: Field,
    /// The earlier input that the text is, until it is changed.
    recalled: Option<usize>,
    advice: Option<Advice>,
}

/// What there is to say until the next key.
enum Advice {
    Mistake(Diagnostic),
    Names(Vec<&'static str>),
}

fn reading(workspace: &Workspace) -> ReadStyle {
    workspace.session().program().language.dialect.reading
}

impl Interactions {
    pub fn holding(text: &str) -> Action {
        Action::open(Interactions { field: Field::holding(text), recalled: None, advice: None })
    }

    /// An opening bracket is the start of the text too.
    pub fn opened_by(key: Key) -> Action {
        Interactions::holding(if key == Key::Char('(') { "(" } else { "" })
    }

    fn is_unfinished(&self, style: ReadStyle) -> bool {
        let mut reader = Reader::new(self.field.text(), 0, FileId::default(), style);
        matches!(reader.find(Result::is_err).and(reader.failure()), Some(reader::Failure::Unfinished))
    }

    fn enter(&mut self, workspace: &mut Workspace) -> Action {
        let (text, style) = (self.field.text().to_owned(), reading(workspace));
        if self.is_unfinished(style) {
            self.field.paste(&format!("\n{}", " ".repeat(indentation_after(self.field.halves().0, style))));
        } else if text.trim().is_empty() {
            return Action::Close;
        } else {
            match workspace.evaluate_if_sound(&text) {
                Err(mistake) => self.advice = Some(Advice::Mistake(mistake)),
                Ok(()) if is_worth_stepping(workspace) => return Action::Close,
                Ok(()) => self.field = Field::default(),
            }
        }
        Action::Stay
    }

    /// Adds as much as all the names have in common that start with the word before the cursor.
    fn complete(&mut self, workspace: &Workspace) {
        let before = self.field.halves().0;
        let word = before
            .rsplit(|letter: char| letter.is_whitespace() || "()[]{}'`,\"".contains(letter))
            .next()
            .unwrap_or_default();
        let names = workspace.session().program().names.borrow();
        let mut names: Vec<&str> =
            names.in_scope().filter(|name| !word.is_empty() && name.starts_with(word)).collect();
        names.sort_unstable();
        names.dedup();
        if let Some((first, last)) = names.first().zip(names.last()) {
            let common: String =
                first.chars().zip(last.chars()).take_while(|(a, b)| a == b).map(|(a, _)| a).collect();
            self.field.paste(&common[word.len()..]);
        }
        self.advice = (names.len() != 1).then_some(Advice::Names(names));
    }

    fn recall(&mut self, rows: isize, workspace: &Workspace) {
        let count = workspace.interactions.len();
        let index = self.recalled.unwrap_or(count).saturating_add_signed(rows);
        self.recalled = Some(index).filter(|index| *index < count);
        self.field = Field::holding(self.recalled.map_or("", |index| &workspace.interactions[index].text));
    }

    /// The bytes that stand out: a mistake, or the partner of the bracket at the cursor.
    fn marked(&self, style: ReadStyle) -> Range<usize> {
        if let Some(Advice::Mistake(Diagnostic { span: Some(span), .. })) = &self.advice {
            return span.start as usize..span.end as usize;
        }
        let (cursor, pairs) = (self.field.halves().0.len(), Brackets::of(self.field.text(), style).pairs);
        let opening = pairs.iter().find(|(_, close)| close + 1 == cursor).map(|(open, _)| *open);
        let partner =
            opening.or_else(|| pairs.iter().find(|(open, _)| *open == cursor).map(|(_, close)| *close));
        partner.map_or(0..0, |at| at..at + 1)
    }

    /// The text in rows of `width`, and the row and column of the cursor.
    fn rows(&self, width: usize, marked: Range<usize>, look: &Look) -> (Vec<Line<'static>>, (usize, usize)) {
        let (mut rows, mut used, mut cursor) = (vec![Line::default()], 0, (0, 0));
        let (text, offset) = (self.field.text(), self.field.halves().0.len());
        for (at, letter) in text.char_indices().chain([(text.len(), ' ')]) {
            let shown = if letter == '\n' { String::new() } else { look.text(&letter.to_string()) };
            if used + shown.width() > width {
                rows.push(Line::default());
                used = 0;
            }
            cursor = if at == offset { (rows.len() - 1, used) } else { cursor };
            used += shown.width();
            let style = if marked.contains(&at) { look.redex } else { Style::new() };
            rows.last_mut().into_iter().for_each(|row| row.push_span(Span::styled(shown.clone(), style)));
            if letter == '\n' {
                rows.push(Line::default());
                used = 0;
            }
        }
        (rows, cursor)
    }

    fn advice_text(&self) -> Option<String> {
        Some(match self.advice.as_ref()? {
            Advice::Mistake(Diagnostic { message, hint: Some(hint), .. }) => format!("{message}; {hint}"),
            Advice::Mistake(mistake) => mistake.message.clone(),
            Advice::Names(names) if names.is_empty() => "No name starts so.".into(),
            Advice::Names(names) => names.join("  "),
        })
    }

    fn advice(&self, width: usize, look: &Look) -> Vec<Line<'static>> {
        let style = if matches!(self.advice, Some(Advice::Mistake(_))) { look.bad } else { look.faint };
        self.advice_text().map_or(Vec::new(), |text| prose(&text, width, MOST_ROWS_OF_ADVICE, look, style))
    }

    fn hints(&self, workspace: &Workspace) -> Vec<KeyHint> {
        let tab = if self.recalled.is_some() { ("Tab", "step it as it ran") } else { ("Tab", "complete") };
        let earlier = (!workspace.interactions.is_empty()).then_some(("↑↓", "earlier"));
        let is_open = self.field.text().contains('\n') && self.is_unfinished(reading(workspace));
        [("Enter", if is_open { "next line, as a bracket is open" } else { "evaluate" }), tab]
            .into_iter()
            .chain(earlier)
            .chain([("Esc", "close")])
            .collect()
    }
}

/// After a definition or a plain value, the prompt stays for the next input.
fn is_worth_stepping(workspace: &Workspace) -> bool {
    let (session, forms) = (workspace.session(), &workspace.session().program().forms);
    let has_expression =
        forms.iter().any(|form| form.visibility == Visibility::Shown && form.purpose != Purpose::Definition);
    session.need().is_some()
        || (has_expression && session.step().rule().is_some())
        || session.program().mistake.is_some()
}

impl Screen for Interactions {
    fn layer(&self) -> Layer {
        Layer::Dialog
    }

    fn key(&mut self, key: Key, workspace: &mut Workspace) -> Action {
        let (text, is_empty) = (self.field.text().to_owned(), self.field.text().is_empty());
        self.advice = None;
        match (key, self.recalled) {
            (Key::Esc, _) => return Action::Close,
            // No input starts so, and whoever types it means to come here.
            (Key::Char(':'), _) if is_empty => {}
            (Key::Left | Key::Right | Key::Home | Key::End, _)
                if is_empty && !workspace.interactions.is_empty() =>
            {
                return Action::Pass;
            }
            (Key::Enter, _) => {
                self.recalled = None;
                return self.enter(workspace);
            }
            (Key::Tab, Some(index)) => return self.click(Target::Input(index), workspace),
            (Key::Tab, None) => self.complete(workspace),
            (Key::Up | Key::Down, None) if self.field.change_line(key) || text.contains('\n') => {}
            _ if let Some(rows) = key.rows_moved() => self.recall(rows, workspace),
            _ => {
                self.field.key(key);
                self.recalled.take_if(|_| self.field.text() != text || text.contains('\n'));
            }
        }
        Action::Stay
    }

    fn speak(&self, _: &Workspace) -> Option<Speech> {
        let speech = Speech::of(Vec::from_iter(self.advice_text()));
        Some(match self.field.text() {
            text if text.contains('\n') => {
                speech.inviting("It is not finished. Go on, or give up with an empty line.")
            }
            _ if self.advice.is_some() => speech,
            _ => Speech::of(vec![INVITATION.into()]),
        })
    }

    fn answer(&mut self, line: &str, workspace: &mut Workspace) -> Option<Action> {
        if line.trim().is_empty() {
            return Some(Action::Close);
        }
        self.field.paste(line);
        let action = self.enter(workspace);
        let mistake = self.advice_text().inspect(|mistake| workspace.say(format!("Error: {mistake}")));
        Some(if mistake.is_some() || self.field.text().is_empty() { Action::Close } else { action })
    }

    fn click(&mut self, target: Target, workspace: &mut Workspace) -> Action {
        let Target::Input(index) = target else { return Action::Stay };
        workspace.step_typed(index);
        Action::Close
    }

    fn paste(&mut self, text: &str) -> Action {
        (self.recalled, self.advice) = (None, None);
        self.field.paste(text);
        Action::Stay
    }

    fn draw(&mut self, painter: &mut Painter) {
        let (mut screen, look, workspace) = (painter.frame.area(), painter.look, painter.workspace);
        let width = usize::from(screen.width).saturating_sub(MARGIN.len() + 1).max(1);
        let hints = take_bottom(&mut screen, 1);
        let (rows, (row, column)) = self.rows(width, self.marked(reading(workspace)), look);
        let (advice, transcript) =
            (self.advice(width, look), painter.transcript(screen.width.into(), self.recalled));
        let room = usize::from(screen.height).saturating_sub(1);
        let wanted = 1 + transcript.len().max(1) + rows.len() + advice.len();
        // With no file there is nothing behind the prompt to keep in view.
        let height = if workspace.document.is_blank() {
            room
        } else {
            wanted.min(room * 2 / 3).max(2 + rows.len() + advice.len()).min(room)
        };
        let area = take_bottom(&mut screen, height);
        painter.clear(area);
        painter.hints(hints, &self.hints(workspace));
        let mut inside = painter.pane(area, "interactions", Borders::TOP);
        take_bottom(&mut inside, height.saturating_sub(wanted));
        let below = take_bottom(&mut inside, advice.len());
        painter.lines(indented(below, MARGIN.len()), advice);
        let typing = take_bottom(&mut inside, rows.len());
        let top = (row + 1).saturating_sub(typing.height.into());
        painter.line(typing, Line::styled(if top == 0 { MARGIN } else { "" }, look.accent));
        painter.lines(indented(typing, MARGIN.len()), rows.into_iter().skip(top).collect());
        if !typing.is_empty() {
            painter.frame.set_cursor_position((
                typing.x + (MARGIN.len() + column) as u16,
                typing.y + (row - top) as u16,
            ));
        }
        if transcript.is_empty() {
            painter.line(
                indented(Rect { height: inside.height.min(1), ..inside }, 1),
                Line::styled(INVITATION, look.faint),
            );
        }
        painter.put_transcript(inside, transcript, self.recalled);
    }
}
