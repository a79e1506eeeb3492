//! Keys, the mouse and time, in the interface's own terms.

use std::ops::Add;
use std::time::Duration;

use ratatui::layout::Position;

pub enum Input {
    Key(Key),
    Mouse(Mouse, Position),
    /// The mouse at a column and a row with fractions, from a host that knows more than the cell.
    Pointer(Mouse, [f64; 2]),
    Paste(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Char(char),
    Ctrl(char),
    Alt(char),
    Function(u8),
    Left,
    Right,
    CtrlLeft,
    CtrlRight,
    Up,
    Down,
    Home,
    End,
    PageUp,
    PageDown,
    Enter,
    Esc,
    Tab,
    BackTab,
    Backspace,
    Delete,
    Insert,
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mouse {
    Press(Button),
    Drag(Button),
    Release,
    Move,
    /// By so many notches, downward.
    Wheel(isize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Button {
    Left,
    Other,
}

/// How long the interface has been running.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Time(pub Duration);

impl Add<Duration> for Time {
    type Output = Time;

    fn add(self, wait: Duration) -> Time {
        Time(self.0 + wait)
    }
}

const PAGE: isize = 10;
const NAMED: [(&str, Key); 14] = [
    ("→", Key::Right),
    ("←", Key::Left),
    ("↑", Key::Up),
    ("↓", Key::Down),
    ("Space", Key::Char(' ')),
    ("PageDown", Key::PageDown),
    ("PageUp", Key::PageUp),
    ("Home", Key::Home),
    ("End", Key::End),
    ("Enter", Key::Enter),
    ("Esc", Key::Esc),
    ("Tab", Key::Tab),
    ("Backspace", Key::Backspace),
    ("Delete", Key::Delete),
];

impl Key {
    /// The key with a name such as `n`, `PageUp` or `Ctrl-C`.
    pub fn named(name: &str) -> Option<Key> {
        let known = NAMED.iter().find(|(known, _)| *known == name).map(|(_, key)| *key);
        match name.strip_prefix("Ctrl-") {
            Some(letter) => letter.to_lowercase().parse().ok().map(Key::Ctrl),
            None => known.or_else(|| name.parse().ok().map(Key::Char)),
        }
    }

    /// With no regard to Ctrl or Alt.
    pub fn plain(self) -> Key {
        match self {
            Key::Ctrl(letter) | Key::Alt(letter) => Key::Char(letter),
            Key::CtrlLeft => Key::Left,
            Key::CtrlRight => Key::Right,
            key => key,
        }
    }

    /// How many rows it moves by in a list.
    pub fn rows_moved(self) -> Option<isize> {
        Some(match self {
            Key::Up => -1,
            Key::Down => 1,
            Key::PageUp => -PAGE,
            Key::PageDown => PAGE,
            _ => return None,
        })
    }
}
