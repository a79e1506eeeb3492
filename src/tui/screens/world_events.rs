//! Giving a world the user's keys and clicks, one at a time.

use std::rc::Rc;

use super::screen::{Action, Layer, Screen};
use crate::runtime::{Supply, WorldEvent};
use crate::session::{Session, Workspace};
use crate::tui::draw::painter::Painter;
use crate::tui::input::events::{Key, Mouse};

pub const NO_WORLD_WAITS: &str = "No world is waiting for an event.";

/// A key's name in `2htdp/universe`.
pub fn key_name(key: Key) -> Option<Rc<str>> {
    Some(match key.plain() {
        Key::Char(letter) => letter.to_string().into(),
        Key::Function(number) => format!("f{number}").into(),
        Key::Left => "left".into(),
        Key::Right => "right".into(),
        Key::Up => "up".into(),
        Key::Down => "down".into(),
        Key::Home => "home".into(),
        Key::End => "end".into(),
        Key::PageUp => "prior".into(),
        Key::PageDown => "next".into(),
        Key::Insert => "insert".into(),
        Key::Esc => "escape".into(),
        Key::Enter => "\r".into(),
        Key::Tab => "\t".into(),
        Key::Backspace => "\u{8}".into(),
        Key::Delete => "\u{7f}".into(),
        _ => return None,
    })
}

pub fn mouse_event(mouse: Mouse, (x, y): (i64, i64)) -> Option<WorldEvent> {
    let action = match mouse {
        Mouse::Press(_) => "button-down",
        Mouse::Release => "button-up",
        Mouse::Drag(_) => "drag",
        Mouse::Move => "move",
        Mouse::Wheel(_) => return None,
    };
    Some(WorldEvent::Mouse { x, y, action: action.into() })
}

/// With no event, closes the world.
pub fn send(session: &mut Session, event: Option<WorldEvent>) {
    match session.run.waiting_world() {
        Some(_) => session.supply(Supply::WorldEvent(event)),
        None => session.say(NO_WORLD_WAITS),
    }
}

/// The usual screen, while the next key is meant for the world.
pub struct KeyForTheWorld;

impl Screen for KeyForTheWorld {
    fn layer(&self) -> Layer {
        Layer::Page
    }

    fn closes_on_reload(&self) -> bool {
        true
    }

    fn key(&mut self, key: Key, workspace: &mut Workspace) -> Action {
        if let Some(name) = key_name(key) {
            send(workspace.session_mut(), Some(WorldEvent::Key(name)));
        }
        Action::Close
    }

    fn draw(&mut self, painter: &mut Painter) {
        painter.stepper(None, Some(vec![("any key", "goes to the world")]));
    }
}
