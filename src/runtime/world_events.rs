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

/// The keys whose own names a script could not hold, with the words for them.
const KEY_WORDS: [(&str, &str); 5] =
    [("space", " "), ("enter", "\r"), ("return", "\r"), ("tab", "\t"), ("backspace", "\u{8}")];

fn word(event: &WorldEvent) -> String {
    let key =
        |name: &str| KEY_WORDS.iter().find(|(_, key)| *key == name).map_or(name, |(word, _)| word).to_owned();
    match event {
        WorldEvent::Tick => "tick".into(),
        WorldEvent::Key(name) => format!("key:{}", key(name)),
        WorldEvent::Release(name) => format!("release:{}", key(name)),
        WorldEvent::Mouse { x, y, action } => format!("{action}:{x},{y}"),
    }
}

fn event(word: &str) -> Option<WorldEvent> {
    let key = |name: &str| {
        let known = KEY_WORDS.iter().find(|(word, _)| *word == name);
        (!name.is_empty()).then(|| known.map_or(name, |(_, key)| key).into())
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

impl<'a> FromIterator<&'a WorldEvent> for Script {
    fn from_iter<Events: IntoIterator<Item = &'a WorldEvent>>(events: Events) -> Script {
        let events = Vec::from_iter(events);
        Script(events.chunk_by(|a, b| a == b).map(|run| (word(run[0]), run.len() as u64)).collect())
    }
}

impl std::fmt::Display for Script {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&Vec::from_iter(self.0.iter().map(|(word, count)| format!("{word}*{count}"))).join(" "))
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
