//! Everything that the interface remembers.

use std::path::PathBuf;

use std::time::Instant;

use super::lens::Lens;
use super::menu::{Listing, Menu};
use super::mode::Mode;
use super::prompt::{Prompt, Question};
use super::reload::BrokenSave;
use super::session::Session;
use super::travel::Goal;
use super::tree::Browser;
use super::watch::Watch;
use super::world::Player;
use super::{Document, Look, Setup};
use crate::debug::{Breakpoint, Query};
use crate::reduce::Ending;
use crate::source::{Diagnostic, Source};
use crate::syntax::{Purpose, Visibility};

/// What takes the keys in place of the table of commands.
pub enum Overlay {
    Help,
    Menu(Menu),
    Prompt(Prompt),
    Note {
        title: String,
        text: String,
    },
    Tree(Browser),
    /// Choosing among the values in the term.
    Selecting,
    Hunt,
    /// The picture with this index, at full size.
    Gallery(usize),
    World(Player),
    /// The next key goes to the world.
    WorldKey,
}

/// What only the owner of the terminal can do.
#[derive(Debug, PartialEq, Eq)]
pub enum Request {
    /// Open the editor at a line of a file.
    Edit(PathBuf, u32),
    Suspend,
    Quit,
}

/// An expression that the user typed, and its run.
pub struct Asked {
    pub text: String,
    pub session: Session,
    /// Whether its definitions have been added to those typed earlier.
    is_kept: bool,
}

/// How the user has rearranged the usual screen.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Panes {
    pub has_stack: bool,
    /// The term has the screen to itself.
    pub is_zoomed: bool,
    /// The sides are stacked where they would be side by side, and the other way round.
    pub is_turned: bool,
}

/// What keys have scrolled by since the last drawing, which alone knows the panes.
#[derive(Default)]
pub struct Scrolled {
    pub rows: isize,
    pub panes: usize,
}

pub struct App {
    pub document: Document,
    pub watch: Watch,
    pub broken: Option<BrokenSave>,
    pub setup: Setup,
    pub look: Look,
    pub file: Session,
    /// Is shown in place of the file.
    pub asked: Option<Asked>,
    pub overlay: Option<Overlay>,
    pub mode: Option<Box<dyn Mode>>,
    pub panes: Panes,
    pub breakpoints: Vec<Breakpoint>,
    pub query: Option<Query>,
    /// Earlier answers to prompts, oldest first.
    pub history: Vec<(Question, String)>,
    pub scrolled: Scrolled,
    pub request: Option<Request>,
}

impl Overlay {
    /// Whether it is drawn in place of the usual screen.
    pub fn is_a_screen(&self) -> bool {
        matches!(self, Overlay::Gallery(_) | Overlay::World(_))
    }

    /// Whether it only changes what the keys do on the usual screen.
    pub fn is_unboxed(&self) -> bool {
        matches!(self, Overlay::Selecting | Overlay::Hunt | Overlay::WorldKey)
    }

    pub fn belongs_to_the_run(&self) -> bool {
        self.is_unboxed() || matches!(self, Overlay::Tree(_) | Overlay::World(_))
    }
}

/// Takes the fields one by one, so that the others can be borrowed alongside.
fn on_show<'a>(asked: &'a mut Option<Asked>, file: &'a mut Session) -> &'a mut Session {
    asked.as_mut().map_or(file, |asked| &mut asked.session)
}

impl App {
    pub fn new(document: Document, setup: Setup, look: Look) -> App {
        let file = document.start(&setup, None, Lens::default());
        let mut app = App {
            watch: Watch::over(&document, file.program()),
            document,
            broken: None,
            setup,
            look,
            file,
            asked: None,
            overlay: None,
            mode: None,
            panes: Panes::default(),
            breakpoints: Vec::new(),
            query: None,
            history: Vec::new(),
            scrolled: Scrolled::default(),
            request: None,
        };
        match app.setup.settings.expression.take() {
            Some(expression) => app.evaluate(&expression),
            None if app.document.is_blank() => {
                app.overlay = Some(Overlay::Menu(Menu::new(Listing::Examples)))
            }
            None => {}
        }
        app
    }

    pub fn session(&self) -> &Session {
        self.asked.as_ref().map_or(&self.file, |asked| &asked.session)
    }

    pub fn session_mut(&mut self) -> &mut Session {
        on_show(&mut self.asked, &mut self.file)
    }

    pub fn mode_and_session(&mut self) -> (Option<&mut Box<dyn Mode>>, &mut Session) {
        (self.mode.as_mut(), on_show(&mut self.asked, &mut self.file))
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
        self.file = document.start(&self.setup, None, Lens::default());
        self.watch = Watch::over(&document, self.file.program());
        (self.document, self.asked, self.broken) = (document, None, None);
        self.breakpoints.clear();
    }

    fn start_expression(&mut self, text: &str) -> Asked {
        self.keep_typed_definitions();
        let session = self.document.start(&self.setup, Some(text), self.session().lens().clone());
        Asked { text: text.into(), session, is_kept: false }
    }

    pub fn evaluate(&mut self, text: &str) {
        self.asked = Some(self.start_expression(text));
    }

    /// A syntax error in `text` is given back, so that it can be mended where it was typed.
    pub fn evaluate_if_sound(&mut self, text: &str) -> Result<(), String> {
        let asked = self.start_expression(text);
        match asked.session.program().mistake.as_ref().filter(|_| self.file.program().mistake.is_none()) {
            Some(Diagnostic { message, hint: Some(hint), .. }) => return Err(format!("{message}; {hint}")),
            Some(mistake) => return Err(mistake.message.clone()),
            None => self.asked = Some(asked),
        }
        Ok(())
    }

    /// With no file, what has been defined at the prompt stands in for one.
    fn keep_typed_definitions(&mut self) {
        let Some(Asked { text, session, is_kept }) = &mut self.asked else { return };
        if *is_kept || !self.document.is_blank() {
            return;
        }
        let mut typed =
            session.program().forms.iter().filter(|form| form.visibility == Visibility::Shown).peekable();
        let defines = typed.peek().is_none() || typed.any(|form| form.purpose == Purpose::Definition);
        if defines && session.timeline().furthest().ending == Some(Ending::Finished) {
            *is_kept = true;
            self.document =
                Document::new(Source::from_text("", &format!("{}{text}\n", self.document.source.text())));
        }
    }

    pub fn has_work(&self) -> bool {
        self.session().has_work()
            || matches!(&self.overlay, Some(Overlay::Tree(browser)) if browser.is_growing)
    }

    /// Does one slice of whatever is under way.
    pub fn work(&mut self) {
        let session = on_show(&mut self.asked, &mut self.file);
        match &mut self.overlay {
            Some(Overlay::Tree(browser)) if browser.is_growing => browser.grow(session),
            _ => session.work(),
        }
    }

    /// Does what is due by `now`, and says when the next thing is.
    pub fn tick(&mut self, now: Instant) -> Option<Instant> {
        let session = on_show(&mut self.asked, &mut self.file);
        match &mut self.overlay {
            Some(Overlay::World(player)) => player.tick(session, now),
            _ => self.mode.as_mut()?.tick(session, now),
        }
    }
}
