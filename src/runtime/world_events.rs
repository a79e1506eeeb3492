//! The events that a world gets, and a way to write them as text.

use std::collections::VecDeque;
use std::rc::Rc;
use std::str::FromStr;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum WorldEvent {
    Tick,
    /// A key's name as `2htdp/universe` has it: `"a"`, `"left"`, `" "`.
    Key(Rc<str>),
    Release(Rc<str>),
    /// `action` is a mouse event's name, such as `"button-down"`.
    Mouse {
        x: i64,
        y: i64,
        action: Rc<str>,
    },
}

impl std::fmt::Display for WorldEvent {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            WorldEvent::Tick => f.write_str("a tick"),
            WorldEvent::Key(key) => write!(f, "the key {key:?}"),
            WorldEvent::Release(key) => write!(f, "the release of {key:?}"),
            WorldEvent::Mouse { x, y, action } => write!(f, "{action} at {x}, {y}"),
        }
    }
}

const MOUSE_ACTIONS: [&str; 6] = ["button-down", "button-up", "move", "drag", "enter", "leave"];

/// Such as `tick*10 key:left click:40,60`. It holds text, since the parser of options takes no `Rc`.
#[derive(Clone, Debug, Default)]
pub struct Script(VecDeque<(String, u64)>);

fn event(word: &str) -> Option<WorldEvent> {
    let key = |name: &str| {
        (!name.is_empty()).then(|| match name {
            "space" => " ".into(),
            "enter" | "return" => "\r".into(),
            "tab" => "\t".into(),
            "backspace" => "\u{8}".into(),
            name => name.into(),
        })
    };
    Some(match word.split_once(':') {
        None => (word == "tick").then_some(WorldEvent::Tick)?,
        Some(("key", name)) => WorldEvent::Key(key(name)?),
        Some(("release", name)) => WorldEvent::Release(key(name)?),
        Some((action, place)) => {
            let action = if action == "click" {
                MOUSE_ACTIONS[0]
            } else {
                MOUSE_ACTIONS.into_iter().find(|known| *known == action)?
            };
            let (x, y) = place.split_once(',')?;
            WorldEvent::Mouse { x: x.parse().ok()?, y: y.parse().ok()?, action: action.into() }
        }
    })
}

impl FromStr for Script {
    type Err = String;

    fn from_str(text: &str) -> Result<Script, String> {
        let entry = |word: &str| {
            let repeated = word.rsplit_once('*').and_then(|(word, count)| Some((word, count.parse().ok()?)));
            let (word, count) = repeated.unwrap_or((word, 1));
            event(word).map(|_| (word.to_owned(), count)).ok_or_else(|| {
                format!(
                    "`{word}` is not an event; write tick, key:NAME, release:NAME, click:X,Y or move:X,Y, \
                 and *N after one to repeat it"
                )
            })
        };
        text.split_whitespace().map(entry).collect::<Result<_, _>>().map(Script)
    }
}

impl Script {
    pub fn has_more(&self) -> bool {
        self.0.iter().any(|(_, count)| *count > 0)
    }
}

impl Iterator for Script {
    type Item = WorldEvent;

    fn next(&mut self) -> Option<WorldEvent> {
        while self.0.front()?.1 == 0 {
            self.0.pop_front();
        }
        let (word, count) = self.0.front_mut()?;
        *count -= 1;
        event(word)
    }
}
