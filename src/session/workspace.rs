//! All that the user has open: a program, an expression typed beside it, and what outlasts any one run.

use std::path::PathBuf;
use std::rc::Rc;

use super::document::{Document, Setup};
use super::interactions::{Interaction, Reply, give_way_to, preparation, replies};
use super::job::Destination;
use super::link::address::Site;
use super::notice::{Notice, Suggestion};
use super::reload::{BrokenSave, Events, syntax_errors, take_over};
use super::state::Session;
use super::view_settings::{ViewSettings, toggled};
use super::watch::Watch;
use crate::debug::{Breakpoint, Breakpoints, Direction, Goal, Move, Query};
use crate::reduce::Reported;
use crate::source::Diagnostic;

const SLICES_TO_SETTLE: usize = 100;

pub struct Workspace {
    pub document: Document,
    pub setup: Setup,
    watch: Watch,
    pub broken: Option<BrokenSave>,
    pub file: Session,
    /// Is shown in place of the file.
    pub asked: Option<Asked>,
    pub interactions: Vec<Interaction>,
    pub breakpoints: Vec<Breakpoint>,
    pub query: Option<Query>,
    /// Where the browser build is served, once that is known.
    pub site: Option<Site>,
    /// What the user has answered so far, oldest first.
    pub answers: Vec<(Question, String)>,
}

/// The run of something that the user typed.
pub struct Asked {
    /// Which of the interactions it is.
    pub index: usize,
    pub session: Session,
}

/// What the user can be asked to type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Question {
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
    Site,
}

impl Workspace {
    pub fn new(document: Document, mut setup: Setup) -> Workspace {
        let expression = setup.settings.expression.take();
        let file = document.start(&setup, Vec::new(), ViewSettings::default());
        let watch = Watch::over(&document, file.program());
        let (broken, asked, interactions, breakpoints, query, answers) = Default::default();
        let mut workspace = Workspace {
            document,
            setup,
            watch,
            broken,
            file,
            asked,
            interactions,
            breakpoints,
            query,
            site: None,
            answers,
        };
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
        self.return_to_the_file();
        self.file = document.start(&self.setup, Vec::new(), ViewSettings::default());
        self.watch = Watch::over(&document, self.file.program());
        (self.document, self.broken) = (document, None);
        self.breakpoints.clear();
        self.say_which_language();
        self.review_typed_definitions();
    }

    fn say_which_language(&mut self) {
        if let Some(reason) = &self.session().program().notice {
            self.say(Notice { text: format!("Note: {reason}."), suggestion: Some(Suggestion::Help) });
        }
    }

    /// The texts that make up the run of `text`, as the interaction with this index.
    fn texts_for(&self, index: usize, text: &str) -> Vec<String> {
        [preparation(&self.interactions[..index]), vec![text.into()]].concat()
    }

    /// The typed texts that make up the run on show, unless that is the file's.
    pub fn asked_texts(&self) -> Option<Vec<String>> {
        self.asked.as_ref().map(|asked| self.texts_for(asked.index, &self.interactions[asked.index].text))
    }

    fn start_typed(&mut self, index: usize, text: &str) -> Asked {
        self.settle_typed();
        let session =
            self.document.start(&self.setup, self.texts_for(index, text), self.session().settings().clone());
        Asked { index, session }
    }

    pub fn evaluate(&mut self, text: &str) {
        self.asked = Some(self.start_typed(self.interactions.len(), text));
        self.interactions.push(Interaction::new(text));
    }

    /// A mistake that shows before any step is given back, so that it can be mended where it was typed.
    pub fn evaluate_if_sound(&mut self, text: &str) -> Result<(), Diagnostic> {
        let asked = self.start_typed(self.interactions.len(), text);
        let program = asked.session.program();
        let first = asked.session.step().report().and_then(|report| match &report.content {
            Reported::Error(error) => Some(error),
            Reported::Value(..) => None,
        });
        let is_typed = |mistake: &&Diagnostic| {
            mistake.span.is_some_and(|span| program.sources.get(span.file).text() == text)
        };
        if let Some(mistake) = syntax_errors(program).chain(first).find(is_typed) {
            return Err(mistake.clone());
        }
        self.asked = Some(asked);
        self.interactions.push(Interaction::new(text));
        Ok(())
    }

    /// Shows the run of an earlier input, with the definitions that there were then.
    pub fn step_typed(&mut self, index: usize) {
        if let Some(text) = self.interactions.get(index).map(|interaction| interaction.text.clone()) {
            self.asked = Some(self.start_typed(index, &text));
        }
    }

    pub fn has_typed_definitions(&self) -> bool {
        self.interactions.iter().any(Interaction::defines_something)
    }

    pub fn replies(&self, index: usize) -> Vec<Reply> {
        self.interactions[index].replies.clone().unwrap_or_else(|| replies(&self.session().run))
    }

    /// Takes note of what the input on show came to, since its run is about to be left.
    fn settle_typed(&mut self) {
        let Some(Asked { index, session }) = &mut self.asked else { return };
        if self.interactions[*index].replies.is_none() {
            // Someone who types ahead has given it no time to run.
            for _ in 0..SLICES_TO_SETTLE {
                if session.run.wants_to_look_ahead() {
                    session.run.look_ahead();
                }
            }
            self.interactions[*index].settle(&session.run);
        }
    }

    /// The file has changed, so some typed definitions may clash with it, or need what it no longer has.
    fn review_typed_definitions(&mut self) {
        if self.file.program().mistake.is_some() {
            return;
        }
        let names = give_way_to(self.file.program(), &mut self.interactions);
        if let Some(name) = names.first() {
            self.say(format!("The file defines {name}, so its definition takes the place of the typed one."));
        }
        for index in 0..self.interactions.len() {
            if self.interactions[index].is_kept()
                && self
                    .document
                    .load(&self.setup, preparation(&self.interactions[..=index]))
                    .mistake
                    .is_some()
            {
                self.interactions[index].forget();
                self.say("A typed definition no longer fits the file, and is forgotten.");
            }
        }
    }

    pub fn return_to_the_file(&mut self) {
        self.settle_typed();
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

    /// Starts the form on show again, under the next rule set. Its steps under the two have nothing in common.
    pub fn change_rules(&mut self) {
        let language = self.session().program().language;
        if !language.takes_other_rules() {
            return self.say(format!(
                "Only the student languages have other rules, and this is {}.",
                language.title
            ));
        }
        let (rules, view) = (language.rules.next(), self.session().settings().clone());
        self.setup.settings.rules = Some(rules);
        let typed = self.asked_texts();
        let asked = self.asked.as_mut().map(|asked| &mut asked.session).zip(typed);
        for (session, typed) in asked.into_iter().chain([(&mut self.file, Vec::new())]) {
            let form = session.step().before.form_index();
            *session = self.document.start(&self.setup, typed, view.clone());
            session.go(Destination::form(form));
        }
        self.say(format!("The steps now follow {}.", rules.title));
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
        let file = document.start(&self.setup, Vec::new(), settings.clone());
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
        (self.document, self.broken) = (document, None);
        self.review_typed_definitions();
        if let Some((typed, asked)) = self.asked_texts().zip(self.asked.as_mut()) {
            let notice = asked.session.notice.take();
            take_over(&mut asked.session, self.document.start(&self.setup, typed, settings), events);
            (asked.session.notice, self.interactions[asked.index].replies) = (notice, None);
        }
        self.session_mut().notice.get_or_insert("Reloaded.".into());
        true
    }
}
