//! From the terminal's events to the interface's own.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEventKind};

use crate::tui::{Button, Input, Key, Mouse};

pub fn input_of(event: Event) -> Option<Input> {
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
