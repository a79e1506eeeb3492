//! The usual screen, at the bottom of the stack. Its keys are the table of commands.

use super::gallery::Gallery;
use super::interactions::Interactions;
use super::screen::{Action, Layer, Screen};
use super::selecting::Selecting;
use super::values::ValuesScreen;
use super::world_events::{mouse_event, send};
use crate::debug::Breakpoint;
use crate::session::{Destination, Workspace};
use crate::term::Need;
use crate::tui::draw::canvas::Target;
use crate::tui::draw::painter::Painter;
use crate::tui::input::commands::Command;
use crate::tui::input::events::{Key, Mouse};

#[derive(Default)]
pub struct Stepper {
    /// Whether the last key was a `q` that would have lost typed definitions.
    has_warned: bool,
}

impl Screen for Stepper {
    fn layer(&self) -> Layer {
        Layer::Base
    }

    fn key(&mut self, key: Key, workspace: &mut Workspace) -> Action {
        let has_warned = std::mem::take(&mut self.has_warned);
        match Command::for_key(key) {
            // Someone may be typing a name, in the belief that the prompt is still open.
            Some(Command::Quit) if !has_warned && workspace.has_typed_definitions() => {
                self.has_warned = true;
                workspace.say("Your typed definitions will be lost. q again quits, and : opens the prompt.");
                Action::Stay
            }
            Some(Command::Evaluate) => Interactions::opened_by(key),
            command => command.map_or(Action::Stay, Action::Perform),
        }
    }

    fn click(&mut self, target: Target, workspace: &mut Workspace) -> Action {
        match target {
            Target::Timeline(moment) | Target::Call(moment) => workspace.go(Destination::Moment(moment)),
            Target::Line(line) => workspace
                .toggle_breakpoint(Breakpoint::Line(line))
                .unwrap_or_else(|complaint| workspace.say(complaint)),
            Target::Text(place) => return ValuesScreen::at(place, workspace.session_mut()),
            Target::Input(index) => workspace.step_typed(index),
            Target::Picture(index) => return Action::open(Gallery { index }),
            Target::Token { side, doc, token } => {
                return Selecting::at_token(workspace.session_mut(), side, doc, token);
            }
            Target::Key(_) | Target::Row(_) | Target::Fold(_) => {}
        }
        Action::Stay
    }

    fn wheel(&mut self, arrow: Key, workspace: &mut Workspace) -> Action {
        workspace.go(if arrow == Key::Up { Destination::Previous } else { Destination::Next });
        Action::Stay
    }

    fn touch_scene(&mut self, mouse: Mouse, point: (i64, i64), workspace: &mut Workspace) -> bool {
        let session = workspace.session_mut();
        let is_wanted = matches!((mouse, session.need()), (Mouse::Press(_), Some(Need::WorldEvent { .. })));
        if is_wanted {
            send(session, mouse_event(mouse, point));
        }
        is_wanted
    }

    fn paste(&mut self, text: &str) -> Action {
        Interactions::holding(text)
    }

    fn draw(&mut self, painter: &mut Painter) {
        painter.stepper(None, None);
    }
}
