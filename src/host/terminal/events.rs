//! From the terminal's events to the interface's own.

use std::io;
use std::time::Duration;

use crossterm::event::{
    self, Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEventKind,
};

use crate::tui::{Button, Input, Key, Mouse};

/// No hand types so many different keys at one moment.
const SHORTEST_PASTE: usize = 3;
/// How long the next piece of a paste may take to come.
const PAUSE_IN_A_PASTE: Duration = Duration::from_millis(30);

/// The event that is waiting. On Windows a paste comes as its keys, so all that came together are read.
pub fn read() -> io::Result<Vec<Input>> {
    let mut inputs = Vec::from_iter(input_of(event::read()?));
    if cfg!(windows) {
        while event::poll(if is_pasted(&inputs) { PAUSE_IN_A_PASTE } else { Duration::ZERO })? {
            inputs.extend(input_of(event::read()?));
        }
    }
    Ok(with_paste_joined(inputs))
}

fn letter_of(input: &Input) -> Option<char> {
    match input {
        Input::Key(Key::Char(letter)) => Some(*letter),
        Input::Key(Key::Enter) => Some('\n'),
        Input::Key(Key::Tab) => Some('\t'),
        _ => None,
    }
}

/// A key that is held down piles up too, but it is always the same.
fn is_pasted(inputs: &[Input]) -> bool {
    let letters = || inputs.iter().filter_map(letter_of);
    let first = letters().next();
    letters().nth(SHORTEST_PASTE - 1).is_some() && letters().any(|letter| Some(letter) != first)
}

fn with_paste_joined(mut inputs: Vec<Input>) -> Vec<Input> {
    if is_pasted(&inputs) {
        let text = inputs.iter().filter_map(letter_of).collect();
        inputs.retain(|input| letter_of(input).is_none());
        inputs.push(Input::Paste(text));
    }
    inputs
}

fn input_of(event: Event) -> Option<Input> {
    match event {
        Event::Key(key) if key.kind != KeyEventKind::Release => Some(Input::Key(key_of(key))),
        Event::Mouse(mouse) => Some(Input::Mouse(mouse_of(mouse.kind)?, (mouse.column, mouse.row).into())),
        Event::Paste(text) => Some(Input::Paste(text)),
        _ => None,
    }
}

fn key_of(key: KeyEvent) -> Key {
    match (key.code, key.modifiers) {
        (KeyCode::Char(letter), KeyModifiers::CONTROL) => Key::Ctrl(letter),
        (KeyCode::Char(letter), KeyModifiers::ALT) => Key::Alt(letter),
        (KeyCode::Char(letter), _) => Key::Char(letter),
        (KeyCode::Left, KeyModifiers::CONTROL) => Key::CtrlLeft,
        (KeyCode::Right, KeyModifiers::CONTROL) => Key::CtrlRight,
        (KeyCode::F(number), _) => Key::Function(number),
        (KeyCode::Left, _) => Key::Left,
        (KeyCode::Right, _) => Key::Right,
        (KeyCode::Up, _) => Key::Up,
        (KeyCode::Down, _) => Key::Down,
        (KeyCode::Home, _) => Key::Home,
        (KeyCode::End, _) => Key::End,
        (KeyCode::PageUp, _) => Key::PageUp,
        (KeyCode::PageDown, _) => Key::PageDown,
        (KeyCode::Enter, _) => Key::Enter,
        (KeyCode::Esc, _) => Key::Esc,
        (KeyCode::Tab, _) => Key::Tab,
        (KeyCode::BackTab, _) => Key::BackTab,
        (KeyCode::Backspace, _) => Key::Backspace,
        (KeyCode::Delete, _) => Key::Delete,
        (KeyCode::Insert, _) => Key::Insert,
        _ => Key::Other,
    }
}

fn mouse_of(kind: MouseEventKind) -> Option<Mouse> {
    let button = |button| if button == MouseButton::Left { Button::Left } else { Button::Other };
    Some(match kind {
        MouseEventKind::Down(pressed) => Mouse::Press(button(pressed)),
        MouseEventKind::Drag(held) => Mouse::Drag(button(held)),
        MouseEventKind::Up(_) => Mouse::Release,
        MouseEventKind::Moved => Mouse::Move,
        MouseEventKind::ScrollUp => Mouse::Wheel(-1),
        MouseEventKind::ScrollDown => Mouse::Wheel(1),
        MouseEventKind::ScrollLeft | MouseEventKind::ScrollRight => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// As Windows sends them, each with its release.
    fn arriving_together(text: &str) -> Vec<Input> {
        let events = text.chars().flat_map(|letter| {
            let code = if letter == '\r' { KeyCode::Enter } else { KeyCode::Char(letter) };
            [KeyEventKind::Press, KeyEventKind::Release]
                .map(|kind| Event::Key(KeyEvent::new_with_kind(code, KeyModifiers::NONE, kind)))
        });
        with_paste_joined(events.filter_map(input_of).collect())
    }

    #[test]
    fn keys_that_arrive_together_are_a_paste_unless_one_is_held_down() {
        assert!(matches!(&arriving_together("(sqr\r2)")[..], [Input::Paste(text)] if text == "(sqr\n2)"));
        assert!(matches!(arriving_together("n")[..], [Input::Key(Key::Char('n'))]));
        assert_eq!(arriving_together("nnnnn").len(), 5);
        assert_eq!(arriving_together("no").len(), 2);
    }
}
