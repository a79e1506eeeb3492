//! One line of typed text.

use std::path::PathBuf;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::Frame;
use ratatui::layout::Rect;
use ratatui::widgets::Paragraph;
use tui_input::{Input, InputRequest};
use unicode_width::UnicodeWidthStr;

use super::Look;

/// No shell has seen what is typed here, so a leading `~/` is yet to become the home directory.
pub fn typed_path(typed: &str) -> PathBuf {
    match (typed.strip_prefix("~/"), std::env::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => typed.into(),
    }
}

#[derive(Default)]
pub struct Field(Input);

impl Field {
    pub fn holding(text: &str) -> Field {
        Field(Input::new(text.to_owned()))
    }

    pub fn text(&self) -> &str {
        self.0.value()
    }

    /// Edits as a shell's line does.
    pub fn key(&mut self, key: KeyEvent) {
        let is_control = key.modifiers == KeyModifiers::CONTROL;
        self.0.handle(match (key.code, is_control) {
            (KeyCode::Left, true) => InputRequest::GoToPrevWord,
            (KeyCode::Right, true) => InputRequest::GoToNextWord,
            (KeyCode::Left, _) | (KeyCode::Char('b'), true) => InputRequest::GoToPrevChar,
            (KeyCode::Right, _) | (KeyCode::Char('f'), true) => InputRequest::GoToNextChar,
            (KeyCode::Home, _) | (KeyCode::Char('a'), true) => InputRequest::GoToStart,
            (KeyCode::End, _) | (KeyCode::Char('e'), true) => InputRequest::GoToEnd,
            (KeyCode::Backspace, _) | (KeyCode::Char('h'), true) => InputRequest::DeletePrevChar,
            (KeyCode::Delete, _) => InputRequest::DeleteNextChar,
            (KeyCode::Char('w'), true) => InputRequest::DeletePrevWord,
            (KeyCode::Char('u'), true) => InputRequest::DeleteLine,
            (KeyCode::Char('k'), true) => InputRequest::DeleteTillEnd,
            (KeyCode::Char(letter), false) => InputRequest::InsertChar(letter),
            _ => return,
        });
    }

    pub fn paste(&mut self, text: &str) {
        let before: String = self.text().chars().take(self.0.cursor()).chain(text.chars()).collect();
        let after: String = self.text().chars().skip(self.0.cursor()).collect();
        self.0 = Input::new(format!("{before}{after}")).with_cursor(before.chars().count());
    }

    /// Draws the text, scrolled so that the cursor shows.
    pub fn draw(&self, frame: &mut Frame, area: Rect, look: &Look) {
        if area.is_empty() {
            return;
        }
        let shown = |text: &str| look.text(&text.replace(['\n', '\r'], " "));
        let split = self.text().char_indices().nth(self.0.cursor()).map_or(self.text().len(), |(at, _)| at);
        let before = shown(&self.text()[..split]);
        let starts = before.char_indices().rev().map(|(at, _)| at);
        let start = starts.take_while(|at| before[*at..].width() < usize::from(area.width)).last();
        let before = &before[start.unwrap_or(before.len())..];
        frame.render_widget(Paragraph::new(before.to_owned() + &shown(&self.text()[split..])), area);
        frame.set_cursor_position((area.x + before.width() as u16, area.y));
    }
}
