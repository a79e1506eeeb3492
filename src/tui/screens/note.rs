//! Some text in a box, until the next key.

use super::screen::{Action, Layer, Screen};
use crate::session::Workspace;
use crate::tui::draw::dialog::WIDEST_BOX;
use crate::tui::draw::painter::{Painter, indented};
use crate::tui::draw::text::wrapped;
use crate::tui::input::commands::Command;
use crate::tui::input::events::Key;
use crate::tui::speech::words::Speech;

pub struct Note {
    pub title: String,
    pub text: String,
}

impl Screen for Note {
    fn layer(&self) -> Layer {
        Layer::Dialog
    }

    fn key(&mut self, key: Key, _: &mut Workspace) -> Action {
        if matches!(Command::for_key(key), Some(Command::Quit | Command::Help)) {
            Action::Pass
        } else {
            Action::Close
        }
    }

    fn speak(&self, _: &Workspace) -> Option<Speech> {
        Some(Speech::of(vec![self.text.clone()]))
    }

    fn answer(&mut self, line: &str, _: &mut Workspace) -> Option<Action> {
        Some(if line.trim().is_empty() { Action::Close } else { Action::Pass })
    }

    fn draw(&mut self, painter: &mut Painter) {
        let screen = painter.frame.area();
        let Note { title, text } = self;
        let rows = wrapped(text, usize::from(screen.width.min(WIDEST_BOX)).saturating_sub(4)).len();
        let inside = painter.dialog(screen, title, rows, &[("Esc", "close")]);
        painter.paragraph(indented(inside, 1), text);
    }
}
