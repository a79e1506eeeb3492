//! Meets a program's needs when nobody is at the interface.

use std::io::BufRead;

use super::Script;
use crate::runtime::{Outside, Supply};
use crate::term::Need;

/// A line longer than this is taken in pieces.
const MOST_LINE_BYTES: u64 = 16 << 20;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Keyboard {
    StandardInput,
    /// The input is empty.
    #[default]
    Absent,
}

#[derive(Clone, Default)]
pub struct Feed {
    pub keyboard: Keyboard,
    pub events: Script,
}

impl Feed {
    pub fn meet(&mut self, need: Need, outside: &Outside) {
        outside.supply(match need {
            Need::InputLine => {
                Supply::InputLine(self.line().map(|line| line.trim_end_matches(['\r', '\n']).into()))
            }
            Need::Player => Supply::Player(self.events.has_more()),
            Need::WorldEvent { .. } => Supply::WorldEvent(self.events.next()),
        });
    }

    fn line(&self) -> Option<String> {
        let mut bytes = Vec::new();
        if self.keyboard == Keyboard::StandardInput {
            std::io::Read::take(std::io::stdin().lock(), MOST_LINE_BYTES)
                .read_until(b'\n', &mut bytes)
                .ok()?;
        }
        (!bytes.is_empty()).then(|| String::from_utf8_lossy(&bytes).into_owned())
    }
}
