//! One line of typed text.

use std::path::PathBuf;

use tui_input::{Input, InputRequest};

use super::events::Key;
use crate::runtime::Host;

/// No shell has seen what is typed here, so a leading `~/` is yet to become the home directory.
pub fn typed_path(typed: &str, host: &dyn Host) -> PathBuf {
    match (typed.strip_prefix("~/"), host.home_folder()) {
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
    pub fn key(&mut self, key: Key) {
        self.0.handle(match key {
            Key::CtrlLeft => InputRequest::GoToPrevWord,
            Key::CtrlRight => InputRequest::GoToNextWord,
            Key::Left | Key::Ctrl('b') => InputRequest::GoToPrevChar,
            Key::Right | Key::Ctrl('f') => InputRequest::GoToNextChar,
            Key::Home | Key::Ctrl('a') => InputRequest::GoToStart,
            Key::End | Key::Ctrl('e') => InputRequest::GoToEnd,
            Key::Backspace | Key::Ctrl('h') => InputRequest::DeletePrevChar,
            Key::Delete => InputRequest::DeleteNextChar,
            Key::Ctrl('w') => InputRequest::DeletePrevWord,
            Key::Ctrl('u') => InputRequest::DeleteLine,
            Key::Ctrl('k') => InputRequest::DeleteTillEnd,
            Key::Char(letter) | Key::Alt(letter) => InputRequest::InsertChar(letter),
            _ => return,
        });
    }

    /// The text before the cursor, and the text after it.
    pub fn halves(&self) -> (&str, &str) {
        let cursor = self.text().char_indices().nth(self.0.cursor());
        self.text().split_at(cursor.map_or(self.text().len(), |(at, _)| at))
    }

    pub fn paste(&mut self, text: &str) {
        let (before, after) = self.halves();
        let cursor = before.chars().chain(text.chars()).count();
        self.0 = Input::new([before, text, after].concat()).with_cursor(cursor);
    }
}
