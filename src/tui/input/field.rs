//! Typed text, with a cursor in it.

use std::ops::Range;
use std::path::PathBuf;

use tui_input::{Input, InputRequest};

use super::events::Key;
use crate::runtime::Host;

/// No shell has seen what is typed here, so a leading `~/` is yet to become the home directory.
pub fn typed_path(typed: &str, host: &dyn Host) -> PathBuf {
    // Windows copies a path with quotes around it.
    let typed = typed.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(typed);
    match (
        typed.strip_prefix('~').and_then(|rest| rest.strip_prefix(std::path::is_separator)),
        host.home_folder(),
    ) {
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
        let request = match key {
            Key::CtrlLeft => InputRequest::GoToPrevWord,
            Key::CtrlRight => InputRequest::GoToNextWord,
            Key::Left | Key::Ctrl('b') => InputRequest::GoToPrevChar,
            Key::Right | Key::Ctrl('f') => InputRequest::GoToNextChar,
            Key::Home | Key::Ctrl('a') => return self.move_to(self.line().start),
            Key::End | Key::Ctrl('e') => return self.move_to(self.line().end),
            Key::Backspace | Key::Ctrl('h') => InputRequest::DeletePrevChar,
            Key::Delete => InputRequest::DeleteNextChar,
            Key::Ctrl('w') => InputRequest::DeletePrevWord,
            Key::Ctrl('u') => InputRequest::DeleteLine,
            Key::Ctrl('k') => InputRequest::DeleteTillEnd,
            Key::Char(letter) | Key::Alt(letter) => InputRequest::InsertChar(letter),
            _ => return,
        };
        self.0.handle(request);
    }

    /// The text before the cursor, and the text after it.
    pub fn halves(&self) -> (&str, &str) {
        let cursor = self.text().char_indices().nth(self.0.cursor());
        self.text().split_at(cursor.map_or(self.text().len(), |(at, _)| at))
    }

    /// Puts the cursor before the byte at `offset`.
    pub fn move_to(&mut self, offset: usize) {
        self.0.handle(InputRequest::SetCursor(self.text()[..offset].chars().count()));
    }

    /// The bytes of the line that the cursor is in.
    pub fn line(&self) -> Range<usize> {
        let (before, after) = self.halves();
        before.rfind('\n').map_or(0, |end| end + 1)..before.len() + after.find('\n').unwrap_or(after.len())
    }

    /// Moves the cursor a line up or down, and says whether there is such a line.
    pub fn change_line(&mut self, arrow: Key) -> bool {
        let line = self.line();
        let column = self.halves().0[line.start..].chars().count();
        let beyond = if arrow == Key::Down { Some(line.end + 1) } else { line.start.checked_sub(1) };
        let Some(beyond) = beyond.filter(|beyond| *beyond <= self.text().len()) else { return false };
        self.move_to(beyond);
        let line = self.line();
        self.move_to(
            self.text()[line.clone()].char_indices().nth(column).map_or(line.end, |(at, _)| line.start + at),
        );
        true
    }

    pub fn paste(&mut self, text: &str) {
        let (before, after) = self.halves();
        let cursor = before.chars().chain(text.chars()).count();
        self.0 = Input::new([before, text, after].concat()).with_cursor(cursor);
    }
}
