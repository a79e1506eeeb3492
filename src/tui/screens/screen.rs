//! What a screen is. The `App` keeps a stack of them, and the one on top gets the user's events.

use crate::session::{Destination, Mode, Session, Workspace};
use crate::tui::draw::canvas::Target;
use crate::tui::draw::painter::Painter;
use crate::tui::input::commands::Command;
use crate::tui::input::events::{Key, Mouse, Time};
use crate::tui::speech::words::Speech;

pub trait Screen {
    fn layer(&self) -> Layer;

    fn key(&mut self, key: Key, workspace: &mut Workspace) -> Action;

    fn draw(&mut self, painter: &mut Painter);

    /// What it shows, in words. With none, the screen below speaks.
    fn speak(&self, _: &Workspace) -> Option<Speech> {
        None
    }

    /// Takes a whole line as the answer to what it asks. With no action, the line is a command.
    fn answer(&mut self, _line: &str, _: &mut Workspace) -> Option<Action> {
        None
    }

    /// A click on a key's hint comes as that key instead.
    fn click(&mut self, target: Target, workspace: &mut Workspace) -> Action {
        if let Target::Timeline(moment) = target {
            workspace.go(Destination::Moment(moment));
        }
        Action::Stay
    }

    /// The mouse's wheel, where it is over no pane. `arrow` is the key that goes the same way.
    fn wheel(&mut self, arrow: Key, workspace: &mut Workspace) -> Action {
        self.key(arrow, workspace)
    }

    /// The mouse, over a world's scene. Says whether the world took it.
    fn touch_scene(&mut self, _: Mouse, _point: (i64, i64), _: &mut Workspace) -> bool {
        false
    }

    /// Pasted text is never taken for commands.
    fn paste(&mut self, _: &str) -> Action {
        Action::Stay
    }

    /// Does what is due by `now`, and says when the next thing is. Each call is followed by a drawing.
    fn tick(&mut self, _now: Time, _: &mut Session) -> Option<Time> {
        None
    }

    fn has_work(&self) -> bool {
        false
    }

    /// Does one slice of the screen's own work.
    fn work(&mut self, _: &mut Session) {}

    /// The mode that a link opens in, if it is made while this screen is open.
    fn mode(&self) -> Option<Mode> {
        None
    }

    /// Whether it is about one run, and makes no sense once a save has replaced that.
    fn closes_on_reload(&self) -> bool {
        false
    }

    /// Whether the run may move only as this screen asks. A save then waits until it has closed, the wheel does not
    /// reach it, and `Esc` stops a move that is under way before it means anything else.
    fn holds_the_run(&self) -> bool {
        false
    }
}

/// What should happen once a screen has seen an event.
pub enum Action {
    Stay,
    Close,
    /// Close, and give the event to the screen below.
    Pass,
    Open(Box<dyn Screen>),
    Perform(Command),
    CloseAndPerform(Command),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layer {
    /// Fills the terminal, and stays under a screen that opens over it.
    Base,
    /// Fills the terminal, and closes when another screen opens.
    Page,
    /// Is drawn over the screen below, and closes when another screen opens.
    Dialog,
}

impl Action {
    pub fn open(screen: impl Screen + 'static) -> Action {
        Action::Open(Box::new(screen))
    }
}
