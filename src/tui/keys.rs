//! Keys: the names that the help shows, and how far they move in a list.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

const PAGE: isize = 10;
const NAMED: [(&str, KeyCode); 14] = [
    ("→", KeyCode::Right),
    ("←", KeyCode::Left),
    ("↑", KeyCode::Up),
    ("↓", KeyCode::Down),
    ("Space", KeyCode::Char(' ')),
    ("PageDown", KeyCode::PageDown),
    ("PageUp", KeyCode::PageUp),
    ("Home", KeyCode::Home),
    ("End", KeyCode::End),
    ("Enter", KeyCode::Enter),
    ("Esc", KeyCode::Esc),
    ("Tab", KeyCode::Tab),
    ("Backspace", KeyCode::Backspace),
    ("Delete", KeyCode::Delete),
];

/// Such as `n`, `PageUp` or `Ctrl-C`.
pub fn name_of(key: KeyEvent) -> Option<String> {
    let named = NAMED.iter().find(|(_, code)| *code == key.code).map(|(name, _)| name.to_string());
    match key.code {
        KeyCode::Char(letter) if key.modifiers == KeyModifiers::CONTROL => {
            Some(format!("Ctrl-{}", letter.to_ascii_uppercase()))
        }
        _ if key.modifiers == KeyModifiers::ALT => None,
        KeyCode::Char(letter) => named.or_else(|| Some(letter.to_string())),
        _ => named,
    }
}

/// The key that [`name_of`] gives this name.
pub fn named(name: &str) -> Option<KeyEvent> {
    let code = NAMED.iter().find(|(known, _)| *known == name).map(|(_, code)| *code);
    let letter = |text: &str| text.parse().ok().map(KeyCode::Char);
    match name.strip_prefix("Ctrl-") {
        Some(rest) => Some(KeyEvent::new(letter(&rest.to_lowercase())?, KeyModifiers::CONTROL)),
        None => code.or_else(|| letter(name)).map(KeyEvent::from),
    }
}

/// How many rows a key moves by in a list.
pub fn rows_moved(key: KeyEvent) -> Option<isize> {
    Some(match key.code {
        KeyCode::Up => -1,
        KeyCode::Down => 1,
        KeyCode::PageUp => -PAGE,
        KeyCode::PageDown => PAGE,
        _ => return None,
    })
}
