//! Everything that the interface remembers.

use std::time::Instant;

use super::commands::Command;
use super::menu::{Listing, Menu};
use super::mode::Mode;
use super::prompt::{Prompt, Question};
use super::session::Session;
use super::travel::Goal;
use super::{Document, Look, Setup};

/// What the command line asks of the interface.
pub struct Launch {
    pub document: Document,
    pub setup: Setup,
    pub look: Look,
    pub step: Option<u64>,
    /// Performed at the start.
    pub commands: Vec<Command>,
}

/// What lies over the screen and takes the keys.
pub enum Overlay {
    Help,
    Menu(Menu),
    Prompt(Prompt),
}

/// What only the owner of the terminal can do.
#[derive(Debug, PartialEq, Eq)]
pub enum Request {
    Suspend,
    Quit,
}

/// An expression that the user typed, and its run.
pub struct Asked {
    pub text: String,
    pub session: Session,
}

pub struct App {
    pub document: Document,
    pub setup: Setup,
    pub look: Look,
    pub file: Session,
    /// Is shown in place of the file.
    pub asked: Option<Asked>,
    pub overlay: Option<Overlay>,
    pub mode: Option<Box<dyn Mode>>,
    /// Earlier answers to prompts, oldest first.
    pub history: Vec<(Question, String)>,
    /// The rows that keys have scrolled by since the last drawing.
    pub scrolled: isize,
    pub request: Option<Request>,
}

impl App {
    pub fn new(Launch { document, setup, look, step, commands }: Launch) -> App {
        let file = document.start(&setup, None);
        let (asked, overlay, mode, history, scrolled, request) = Default::default();
        let mut app = App { document, setup, look, file, asked, overlay, mode, history, scrolled, request };
        match app.setup.settings.expression.take() {
            Some(expression) => app.evaluate(&expression),
            None if app.document.is_blank() => {
                app.overlay = Some(Overlay::Menu(Menu::new(Listing::Examples)))
            }
            None => {}
        }
        if let Some(number) = step {
            app.go(Goal::Step(number));
        }
        commands.into_iter().for_each(|command| app.perform(command));
        app
    }

    pub fn session(&self) -> &Session {
        self.asked.as_ref().map_or(&self.file, |asked| &asked.session)
    }

    pub fn session_mut(&mut self) -> &mut Session {
        self.mode_and_session().1
    }

    pub fn mode_and_session(&mut self) -> (Option<&mut Box<dyn Mode>>, &mut Session) {
        (self.mode.as_mut(), self.asked.as_mut().map_or(&mut self.file, |asked| &mut asked.session))
    }

    /// Whether there is neither a program nor an expression.
    pub fn is_empty(&self) -> bool {
        self.document.is_blank() && self.asked.is_none()
    }

    pub fn go(&mut self, goal: Goal) {
        self.session_mut().go(goal);
    }

    /// Shows `notice` until the next key.
    pub fn say(&mut self, notice: impl Into<String>) {
        self.session_mut().notice = Some(notice.into());
    }

    pub fn open(&mut self, document: Document) {
        (self.file, self.asked) = (document.start(&self.setup, None), None);
        self.document = document;
    }

    pub fn evaluate(&mut self, text: &str) {
        let session = self.document.start(&self.setup, Some(text.into()));
        self.asked = Some(Asked { text: text.into(), session });
    }

    pub fn has_work(&self) -> bool {
        self.session().has_work()
    }

    /// Does one slice of whatever is under way.
    pub fn work(&mut self) {
        self.session_mut().work();
    }

    /// Does what is due by `now`, and says when the next thing is.
    pub fn tick(&mut self, now: Instant) -> Option<Instant> {
        let (mode, session) = self.mode_and_session();
        mode?.tick(session, now)
    }
}
