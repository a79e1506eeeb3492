//! All that the user has open: a program, an expression typed beside it, and what outlasts any one run.

use std::path::PathBuf;
use std::rc::Rc;

use super::document::{Document, Setup};
use super::job::Destination;
use super::notice::{Notice, Suggestion};
use super::reload::{BrokenSave, Events, syntax_errors, take_over};
use super::state::Session;
use super::view_settings::{ViewSettings, toggled};
use super::watch::Watch;
use crate::debug::{Breakpoint, Breakpoints, Direction, Goal, Move, Query};
use crate::reduce::Ending;
use crate::source::{Diagnostic, Source};
use crate::syntax::{Purpose, Visibility};

pub struct Workspace {
    pub document: Document,
    pub setup: Setup,
    watch: Watch,
    pub broken: Option<BrokenSave>,
    pub file: Session,
    /// Is shown in place of the file.
    pub asked: Option<Asked>,
    pub breakpoints: Vec<Breakpoint>,
    pub query: Option<Query>,
    /// What the user has typed so far, oldest first.
    pub answers: Vec<(Question, String)>,
}

/// An expression that the user typed, and its run.
pub struct Asked {
    pub text: String,
    pub session: Session,
    /// Whether its definitions have been added to those typed earlier.
    is_kept: bool,
}

/// What the user can be asked to type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Question {
    Expression,
    StepNumber,
    /// What the program reads.
    Input,
    Events,
    /// Where to save the picture with this index.
    PicturePath(usize),
    Breakpoint,
    Search,
    /// A function to treat as a built-in.
    Skip,
    Topic,
}

impl Workspace {
    pub fn new(document: Document, mut setup: Setup) -> Workspace {
        let expression = setup.settings.expression.take();
        let file = document.start(&setup, None, ViewSettings::default());
        let watch = Watch::over(&document, file.program());
        let (broken, asked, breakpoints, query, answers) = Default::default();
        let mut workspace =
            Workspace { document, setup, watch, broken, file, asked, breakpoints, query, answers };
        expression.inspect(|expression| workspace.evaluate(expression));
        workspace.say_which_language();
        workspace
    }

    pub fn session(&self) -> &Session {
        self.asked.as_ref().map_or(&self.file, |asked| &asked.session)
    }

    pub fn session_mut(&mut self) -> &mut Session {
        self.asked.as_mut().map_or(&mut self.file, |asked| &mut asked.session)
    }

    pub fn go(&mut self, destination: Destination) {
        self.session_mut().go(destination);
    }

    pub fn say(&mut self, notice: impl Into<Notice>) {
        self.session_mut().say(notice);
    }

    /// Whether there is neither a program nor an expression.
    pub fn is_empty(&self) -> bool {
        self.document.is_blank() && self.asked.is_none()
    }

    pub fn open(&mut self, document: Document) {
        self.file = document.start(&self.setup, None, ViewSettings::default());
        self.watch = Watch::over(&document, self.file.program());
        (self.document, self.asked, self.broken) = (document, None, None);
        self.breakpoints.clear();
        self.say_which_language();
    }

    fn say_which_language(&mut self) {
        if let Some(reason) = &self.session().program().notice {
            self.say(format!("Note: {reason}."));
        }
    }

    fn start_expression(&mut self, text: &str) -> Asked {
        self.keep_typed_definitions();
        let session = self.document.start(&self.setup, Some(text), self.session().settings().clone());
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

    pub fn return_to_the_file(&mut self) {
        if let Some(asked) = self.asked.take() {
            self.file.change_view(|settings| *settings = asked.session.settings);
        }
    }

    /// Opens at `step`, or else at the first breakpoint, or else at the first step that is not hidden.
    pub fn start_with(&mut self, breakpoints: Vec<Breakpoint>, step: Option<u64>) -> Result<(), String> {
        let goal = Goal::Breakpoint(Breakpoints::new(&breakpoints, self.session().program())?);
        let session = self.session_mut();
        match step {
            Some(number) => session.go(Destination::Step(number)),
            None if breakpoints.is_empty() => session.go(Destination::Start),
            None => {
                let movement = Move::from_start(goal, &mut session.run.timeline);
                session.begin_search(movement, "The run reaches no breakpoint.");
            }
        }
        self.breakpoints = breakpoints;
        if self.session().notice.is_none() {
            self.say_which_language();
        }
        Ok(())
    }

    pub fn toggle_breakpoint(&mut self, breakpoint: Breakpoint) -> Result<(), String> {
        if self.breakpoints.contains(&breakpoint) {
            self.say(format!("Removed the breakpoint at {breakpoint}."));
        } else {
            Breakpoints::new(std::slice::from_ref(&breakpoint), self.session().program())?;
            self.say(Notice {
                text: format!("Breakpoint at {breakpoint}."),
                suggestion: Some(Suggestion::NewBreakpoint),
            });
        }
        self.breakpoints = toggled(&self.breakpoints, breakpoint);
        Ok(())
    }

    /// Goes to the nearest match of the query.
    pub fn find(&mut self, direction: Direction) {
        if let Some(query) = self.query.clone() {
            let wanted = format!("match for {query}");
            self.session_mut().go_to_nearest(Goal::Match(query), direction, &wanted);
        }
    }

    /// The file and the line that are on show. An error says why no editor can open them.
    pub fn place_to_edit(&self) -> Result<(PathBuf, u32), &'static str> {
        let (program, span) = match &self.broken {
            Some(BrokenSave { program, mistake }) => (program, mistake.span.unwrap_or_default()),
            None => (self.session().program(), self.session().cursor.place_in_source()),
        };
        self.document.path().ok_or("This program is not in a file, so there is nothing to edit.")?;
        let (source, line) = match program.sources.get(span.file) {
            source if self.watch.includes(source.name().as_ref()) => {
                (source, source.position(span.start).line)
            }
            _ => (&self.document.source, 1),
        };
        if source.is_in_editor_format {
            return Err(
                "This file is in DrRacket's own format. Edit it there; it reloads here when you save.",
            );
        }
        Ok((source.name().into(), line))
    }

    pub fn has_been_saved(&mut self) -> bool {
        self.watch.has_settled_change(&*self.setup.host)
    }

    /// Says whether a new run has taken the old one's place.
    pub fn reload(&mut self, events: Events) -> bool {
        let document = match self.document.path().map(|path| self.setup.host.open_source(path)) {
            Some(Ok(source)) => Document::file(source, &self.setup),
            Some(Err(error)) => {
                self.say(format!("Not reloaded: {error}."));
                return false;
            }
            None => self.document.clone(),
        };
        let settings = self.session().settings().clone();
        let file = document.start(&self.setup, None, settings.clone());
        self.watch = Watch::over(&document, file.program());
        let (old, new) = (self.file.program(), file.program());
        if old.mistake.is_none() && syntax_errors(new).count() > syntax_errors(old).count() {
            self.broken = syntax_errors(new)
                .last()
                .cloned()
                .map(|mistake| BrokenSave { program: Rc::clone(new), mistake });
            return false;
        }
        take_over(&mut self.file, file, events);
        if let Some(asked) = &mut self.asked {
            take_over(&mut asked.session, document.start(&self.setup, Some(&asked.text), settings), events);
        }
        (self.document, self.broken) = (document, None);
        self.session_mut().notice.get_or_insert("Reloaded.".into());
        true
    }
}
