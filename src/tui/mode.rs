//! The seam for screens that take the place of the usual one.

use std::time::Instant;

use crossterm::event::KeyEvent;
use ratatui::Frame;
use ratatui::layout::Position;

use super::Look;
use super::session::Session;

/// What is to happen after a mode has seen a key.
pub enum Flow {
    Stay,
    /// The key means what it means on the usual screen.
    Pass,
    Leave,
    LeaveSaying(String),
}

pub trait Mode {
    fn key(&mut self, key: KeyEvent, session: &mut Session) -> Flow;

    /// The left button was pressed there.
    fn click(&mut self, _at: Position, _session: &mut Session) {}

    fn draw(&mut self, frame: &mut Frame, session: &Session, look: &Look);

    /// Does what is due by `now`, and says when to be called again. Each call is followed by a drawing.
    fn tick(&mut self, _session: &mut Session, _now: Instant) -> Option<Instant> {
        None
    }

    /// A dialog does not, and is drawn over the usual screen.
    fn covers_screen(&self) -> bool {
        true
    }
}
