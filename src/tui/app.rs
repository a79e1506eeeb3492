//! The stack of screens, and the calls that drive it.

use std::path::PathBuf;

use ratatui::Frame;
use ratatui::buffer::Cell;
use ratatui::layout::{Position, Rect};

use super::draw::canvas::{Canvas, Target};
use super::draw::image_cache::{Graphics, GraphicsSupport};
use super::draw::painter::Painter;
use super::draw::theme::{Alphabet, Look, ascii_for};
use super::input::commands::Command;
use super::input::events::{Button, Input, Key, Mouse, Time};
use super::screens::prompt::Prompt;
use super::screens::screen::{Action, Layer, Screen};
use super::screens::stepper::Stepper;
use super::speech::step::step;
use super::speech::words::Speech;
use crate::picture::Picture;
use crate::session::{Address, Events, Link, Mode, Question, Site, Workspace};

const WHEEL_ROWS: isize = 3;

/// What only the host can do.
#[derive(Debug, PartialEq, Eq)]
pub enum Request {
    /// Open the editor at a line of a file.
    Edit(PathBuf, u32),
    /// Put a link where the user can copy it.
    Share(Address),
    Suspend,
    Quit,
}

pub struct App {
    pub workspace: Workspace,
    pub look: Look,
    pub request: Option<Request>,
    pub(super) canvas: Canvas,
    /// The usual screen is first, and never closes.
    screens: Vec<Box<dyn Screen>>,
}

impl App {
    pub fn new(workspace: Workspace, look: Look) -> App {
        let mut app = App {
            workspace,
            look,
            request: None,
            canvas: Canvas::default(),
            screens: vec![Box::new(Stepper::default())],
        };
        if app.workspace.is_empty() {
            app.perform(Command::Examples);
        }
        app
    }

    pub fn handle(&mut self, input: Input) {
        match input {
            Input::Key(key) => self.key(key),
            Input::Mouse(mouse, at) => self.mouse(mouse, [at.x, at.y].map(|cell| f64::from(cell) + 0.5)),
            Input::Pointer(mouse, point) => self.mouse(mouse, point),
            Input::Paste(text) => {
                self.deliver(&|screen, _| screen.paste(&text.replace("\r\n", "\n").replace('\r', "\n")))
            }
        }
    }

    /// Gives a line to the screen on top, and says whether that was waiting for one.
    pub(super) fn answer(&mut self, line: &str) -> bool {
        let action = self.screens.last_mut().and_then(|screen| screen.answer(line, &mut self.workspace));
        let is_taken = !matches!(action, None | Some(Action::Pass));
        self.act(action.unwrap_or(Action::Stay));
        is_taken
    }

    pub(super) fn speak(&self) -> Speech {
        let own = self.screens.iter().rev().find_map(|screen| screen.speak(&self.workspace));
        own.unwrap_or_else(|| Speech::of(step(&self.workspace)))
    }

    pub fn mode(&self) -> Mode {
        self.screens.iter().rev().find_map(|screen| screen.mode()).unwrap_or_default()
    }

    pub fn enter(&mut self, mode: Mode) {
        match mode {
            Mode::Step => {}
            Mode::Present => self.perform(Command::Present),
            Mode::Practice => self.perform(Command::Practice),
            Mode::Play => self.perform(Command::Play),
        }
    }

    /// Of a link to what is on show. An error is a sentence for the user.
    pub fn address(&mut self, site: &Site, mode: Mode) -> Result<Address, String> {
        let mut link = Link::to(&mut self.workspace)?;
        (link.mode, link.has_diagram) = (mode, self.canvas.arrangement.has_diagram);
        link.address(site)
    }

    /// Asks the host to hand over a link to what is on show.
    pub(super) fn share(&mut self) -> Action {
        let Some(site) = self.workspace.site.clone() else { return Prompt::ask(Question::Site, None) };
        match self.address(&site, self.mode()) {
            Ok(address) => self.request = Some(Request::Share(address)),
            Err(complaint) => self.workspace.say(complaint),
        }
        Action::Stay
    }

    pub fn has_work(&self) -> bool {
        self.workspace.session().has_work() || self.screens.iter().any(|screen| screen.has_work())
    }

    /// Does one slice of whatever is under way.
    pub fn work(&mut self) {
        match self.screens.iter_mut().find(|screen| screen.has_work()) {
            Some(screen) => screen.work(self.workspace.session_mut()),
            None => self.workspace.session_mut().work(),
        }
    }

    /// Does what is due by `now`, and says when the next thing is.
    pub fn tick(&mut self, now: Time) -> Option<Time> {
        self.screens.iter_mut().filter_map(|screen| screen.tick(now, self.workspace.session_mut())).min()
    }

    /// Says whether there is anything new to draw.
    pub fn reload_if_saved(&mut self) -> bool {
        let is_saved =
            !self.screens.iter().any(|screen| screen.holds_the_run()) && self.workspace.has_been_saved();
        if is_saved && self.workspace.reload(Events::Replayed) {
            self.screens.retain(|screen| !screen.closes_on_reload());
        }
        is_saved
    }

    /// For a host that does not keep looking. A save counts once the file has been the same at two looks.
    pub fn reload_if_settled(&mut self) -> bool {
        (0..2).any(|_| self.reload_if_saved())
    }

    pub fn draw(&mut self, frame: &mut Frame, mut support: GraphicsSupport) {
        let lowest = self.screens.iter().rposition(|screen| screen.layer() != Layer::Dialog).unwrap_or(0);
        // A dialog would spoil a terminal's own image, so blocks stand in while one is open.
        if lowest + 1 < self.screens.len() {
            support.graphics = Graphics::Blocks;
        }
        let (App { workspace, look, canvas, screens, .. }, area) = (self, frame.area());
        canvas.images.support = support;
        canvas.begin(workspace.session(), area.as_size());
        frame.buffer_mut().set_style(area, look.base);
        for screen in &mut screens[lowest..] {
            canvas.cover();
            screen.draw(&mut Painter { frame, canvas, workspace, session: workspace.session(), look });
        }
        if look.alphabet == Alphabet::Ascii {
            // These are how cells that hold a picture start.
            let is_text = |cell: &&mut Cell| !cell.symbol().starts_with(['\x1b', '\u{10eeee}']);
            frame
                .buffer_mut()
                .content
                .iter_mut()
                .filter(is_text)
                .for_each(|cell| _ = cell.set_char(ascii_for(cell.symbol())));
        }
        canvas.images.finish(frame.buffer_mut());
    }

    /// Those of the last drawing, with the scale and the cells of each.
    pub fn pictures_for_the_page(&self) -> &[(Picture, f32, Rect)] {
        &self.canvas.images.for_the_page
    }

    /// For a terminal that has been cleared.
    pub fn forget_images(&mut self) {
        self.canvas.images = Default::default();
    }

    /// By the screen that gets the user's events.
    fn is_run_held(&self) -> bool {
        self.screens.last().is_some_and(|screen| screen.holds_the_run())
    }

    fn key(&mut self, key: Key) {
        self.workspace.session_mut().notice = None;
        match (key, Command::for_key(key)) {
            (Key::Ctrl(_), Some(command @ (Command::Quit | Command::Suspend))) => self.perform(command),
            (Key::Esc, _) if self.is_run_held() && self.workspace.session().is_busy() => {
                self.workspace.session_mut().stop()
            }
            _ => self.deliver(&|screen, workspace| screen.key(key, workspace)),
        }
    }

    fn mouse(&mut self, mouse: Mouse, point: [f64; 2]) {
        let at = Position::new(point[0] as u16, point[1] as u16);
        let scene = self.canvas.scene_point(point).zip(self.screens.last_mut());
        if scene.is_some_and(|(point, screen)| screen.touch_scene(mouse, point, &mut self.workspace)) {
            return;
        }
        match (mouse, self.canvas.target_at(at)) {
            (Mouse::Wheel(rows), _) if let Some(pane) = self.canvas.pane_at(at) => {
                self.canvas.scroll(pane, rows * WHEEL_ROWS)
            }
            (Mouse::Wheel(_), _) if self.is_run_held() => {}
            (Mouse::Wheel(rows), _) => self.deliver(&|screen, workspace| {
                screen.wheel(if rows < 0 { Key::Up } else { Key::Down }, workspace)
            }),
            (Mouse::Press(Button::Left), Some(Target::Key(key))) => self.key(key),
            (Mouse::Press(Button::Left), target)
            | (Mouse::Drag(Button::Left), target @ Some(Target::Timeline(_))) => {
                self.workspace.session_mut().notice = None;
                if let Some(target) = target {
                    self.deliver(&|screen, workspace| screen.click(target.clone(), workspace));
                }
            }
            _ => {}
        }
    }

    /// Gives an event to the screen on top, and to each that it is passed on to.
    fn deliver(&mut self, event: &dyn Fn(&mut dyn Screen, &mut Workspace) -> Action) {
        let Some(screen) = self.screens.last_mut() else { return };
        let action = event(&mut **screen, &mut self.workspace);
        let is_passed_on = matches!(action, Action::Pass) && self.screens.len() > 1;
        self.act(action);
        if is_passed_on {
            self.deliver(event);
        }
    }

    pub(super) fn act(&mut self, action: Action) {
        match action {
            Action::Stay => {}
            Action::Close | Action::Pass => self.screens.truncate((self.screens.len() - 1).max(1)),
            Action::Open(screen) => {
                self.screens.retain(|screen| screen.layer() == Layer::Base);
                self.screens.push(screen);
            }
            Action::Perform(command) => self.perform(command),
            Action::CloseAndPerform(command) => {
                self.act(Action::Close);
                self.perform(command);
            }
        }
    }
}
