//! Gives a program its input and its events when it runs outside the stepper.

use super::{Outside, Script, Supply};
use crate::term::Need;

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
                let line =
                    (self.keyboard == Keyboard::StandardInput).then(|| outside.host.read_line()).flatten();
                Supply::InputLine(line.map(|line| line.trim_end_matches(['\r', '\n']).into()))
            }
            Need::Time => return,
            Need::Player => Supply::Player(self.events.has_more()),
            Need::WorldEvent { .. } => Supply::WorldEvent(self.events.next()),
        });
    }
}
