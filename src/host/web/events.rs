//! From the page's events to the interface's own.

use serde_json::Value;

use crate::tui::{Button, Input, Key, Mouse};

pub fn input_of(request: &Value) -> Option<Input> {
    Some(match request["kind"].as_str()? {
        "key" => Input::Key(key_of(request["key"].as_str()?, request["modifier"].as_str())),
        "paste" => Input::Paste(request["text"].as_str()?.into()),
        "pointer" => {
            let mouse = match request["action"].as_str()? {
                "press" => Mouse::Press(Button::Left),
                "drag" => Mouse::Drag(Button::Left),
                "release" => Mouse::Release,
                "up" => Mouse::Wheel(-1),
                "down" => Mouse::Wheel(1),
                _ => Mouse::Move,
            };
            Input::Pointer(mouse, [request["column"].as_f64()?, request["row"].as_f64()?])
        }
        _ => return None,
    })
}

/// `name` is as a `KeyboardEvent` has it.
fn key_of(name: &str, modifier: Option<&str>) -> Key {
    let key = match name {
        "ArrowLeft" => Key::Left,
        "ArrowRight" => Key::Right,
        "ArrowUp" => Key::Up,
        "ArrowDown" => Key::Down,
        "Escape" => Key::Esc,
        "Insert" => Key::Insert,
        _ => Key::named(name).unwrap_or(Key::Other),
    };
    match (key, modifier) {
        (Key::Char(letter), Some("control")) => Key::Ctrl(letter),
        (Key::Left, Some("control")) => Key::CtrlLeft,
        (Key::Right, Some("control")) => Key::CtrlRight,
        _ => key,
    }
}
