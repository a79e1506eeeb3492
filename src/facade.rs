//! The library's public face: load a program, and iterate or seek its steps.

use std::fmt;
use std::rc::Rc;

use crate::host::Computer;
use crate::language::Language;
use crate::print::{Budget, Doc};
use crate::reduce::{self, Event, Reported, Settings};
use crate::runtime::Feed;
use crate::source::{Diagnostic, Source};
use crate::term::Moment;
use crate::trace::{self, Frontier, Timeline, ViewOptions};

/// A program that has been read and parsed.
///
/// It may read files. What it writes stays in memory, its input is empty and its random numbers are always
/// the same.
pub struct Program {
    source: Source,
    settings: Settings,
}

/// Why a program could not be loaded, or stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    message: String,
    line: Option<u32>,
}

/// A run of a program: an iterator over its steps that can also seek. Steps are made on demand.
pub struct Trace {
    timeline: Timeline,
    next: Moment,
}

/// One rewriting of a redex.
pub struct Step(trace::Step);

/// A top-level form on one line, with the redex or its result marked.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Form {
    text: String,
    mark: std::ops::Range<usize>,
}

impl Program {
    /// Loads a file's contents, in any encoding or format that DrRacket saves.
    ///
    /// `path` tells where the files that it names are, and `.scm` at its end that it is Scheme unless a
    /// header says otherwise.
    pub fn from_bytes(path: &str, bytes: &[u8]) -> Result<Program, Error> {
        let source =
            Source::decode(path, bytes).map_err(|error| Error { message: error.to_string(), line: None })?;
        Program { source, settings: Settings::default() }.checked()
    }

    /// Loads `text` in the language called `bsl`, `bsl+`, `isl`, `isl+`, `asl`, `racket`, `scheme`, `cs61a`
    /// or `cs61a-2024`.
    pub fn from_text(language: &str, text: &str) -> Result<Program, Error> {
        let unknown = || Error { message: format!("there is no language called `{language}`"), line: None };
        let settings = Settings {
            language: Some(Language::with_id(language).ok_or_else(unknown)?),
            ..Settings::default()
        };
        Program { source: Source::from_text("program", text), settings }.checked()
    }

    /// Starts a run.
    pub fn trace(&self) -> Trace {
        let timeline = Timeline::new(self.load());
        Trace { next: timeline.start(), timeline }
    }

    fn load(&self) -> Rc<reduce::Program> {
        reduce::Program::load(self.source.clone(), &self.settings, Rc::new(Computer))
    }

    fn checked(self) -> Result<Program, Error> {
        let program = self.load();
        program.mistake.as_ref().map_or(Ok(self), |mistake| Err(Error::of(mistake, &program)))
    }
}

impl Trace {
    /// Step `number`, counting from 1, if the run has so many. Iteration goes on after it.
    pub fn seek(&mut self, number: u64) -> Option<Step> {
        while self.timeline.furthest().steps() < number
            && self.explore(number - self.timeline.furthest().steps())
        {}
        self.next = self.timeline.moment_of_step(number)?;
        self.next()
    }

    /// The values of the top-level expressions, and the errors, as far as the run has been taken.
    pub fn results(&self) -> Vec<Result<String, Error>> {
        let result = |report: &Rc<reduce::Report>| match &report.content {
            Reported::Value(_, text) => Ok(text.clone()),
            Reported::Error(error) => Err(Error::of(error, self.timeline.program())),
        };
        self.timeline.furthest().reports.iter().map(result).collect()
    }

    /// Says whether there may be more.
    fn explore(&mut self, fuel: u64) -> bool {
        let frontier = self.timeline.explore(fuel);
        if let Frontier::Waiting(need) = frontier {
            Feed::default().meet(need, &self.timeline.program().outside);
        }
        frontier != Frontier::End
    }
}

impl Iterator for Trace {
    type Item = Step;

    fn next(&mut self) -> Option<Step> {
        loop {
            while self.timeline.furthest().moment() <= self.next && self.explore(1) {}
            let step = self.timeline.step_at(self.next);
            self.next = step.after.moment();
            match step.event {
                Event::Step(_) => return Some(Step(step)),
                Event::End => return None,
                _ => {}
            }
        }
    }
}

impl Step {
    /// Counts from 1.
    pub fn number(&self) -> u64 {
        self.0.number()
    }

    /// The rule's name, as `substep trace --format jsonl` gives it.
    pub fn rule(&self) -> &'static str {
        self.0.rule().map_or("", reduce::Rule::name)
    }

    /// What the step did, in one sentence.
    pub fn sentence(&self) -> String {
        self.0.sentence()
    }

    /// The top-level form that holds the redex.
    pub fn before(&self) -> Form {
        Form::of(&self.0.view(ViewOptions::plain(Budget::WHOLE)).before[0])
    }

    /// The definitions that the step lifted or changed, and last the rewritten form.
    pub fn after(&self) -> Vec<Form> {
        self.0.view(ViewOptions::plain(Budget::WHOLE)).after.iter().map(Form::of).collect()
    }
}

impl Form {
    fn of(doc: &Doc) -> Form {
        Form { text: doc.text.clone(), mark: doc.bytes(doc.subject()) }
    }

    /// The whole form.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The bytes of the text that the step was about.
    pub fn mark(&self) -> std::ops::Range<usize> {
        self.mark.clone()
    }
}

/// The text, with braces around the marked part.
impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (text, mark) = (&self.text, &self.mark);
        write!(f, "{}{{{}}}{}", &text[..mark.start], &text[mark.clone()], &text[mark.end..])
    }
}

impl Error {
    fn of(diagnostic: &Diagnostic, program: &reduce::Program) -> Error {
        let line = diagnostic.span.map(|span| program.sources.line(span));
        Error { message: diagnostic.message.clone(), line }
    }

    /// The line that it is about, counting from 1.
    pub fn line(&self) -> Option<u32> {
        self.line
    }
}

/// The message alone.
impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
