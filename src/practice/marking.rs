//! Marks each calculation of a file, as far as its first wrong step.
//!
//! A calculation is looked for in the program's own run, where it has the state that the forms before it left.
//! One that is not there is run by itself, with the program's definitions.

use std::rc::Rc;

use super::calculation_file::{Calculation, CalculationFile, span, whole, words_of};
use super::flat_term::FlatTerm;
use super::following::{Grade, Marked, Progress, Standard, follow};
use super::judge::{Expected, Judge};
use super::run::Run;
use super::scanner::Form;
use crate::print::Telling;
use crate::reduce::{Event, Program, Reported, Settings, State};
use crate::runtime::{Feed, Host};
use crate::source::{Colour, Source};
use crate::trace::Step;

/// A calculation may start at any of a run's first so many steps, and after that only where a form does.
const MOST_STEPS_SEARCHED: u64 = 20_000;

pub struct Marker<'a> {
    pub file: &'a CalculationFile,
    /// The program, unless it is in the same file as the calculations.
    pub program: Option<Source>,
    pub settings: Settings,
    pub host: Rc<dyn Host>,
    pub feed: Feed,
    pub standard: Standard,
}

impl Marker<'_> {
    pub fn mark(&self, colour: Colour) -> Vec<Marked> {
        let calculations = &self.file.calculations;
        if calculations.is_empty() {
            return Vec::new();
        }
        let mut marks: Vec<Option<Marked>> = calculations.iter().map(|_| None).collect();
        let own = self.program.clone().unwrap_or_else(|| self.source_of(&self.file.loose));
        let program = Program::load(own, &self.settings, self.host.clone());
        self.search(program.clone(), &mut calculations.iter().zip(&mut marks).collect());
        let mut given = self.loose_forms_beside(&program);
        let marked = calculations.iter().zip(marks).map(|(calculation, mut mark)| {
            let mut error = None;
            if mark.is_none() {
                let is_new = |form: &&Form| {
                    !form.words.is_definition() || given.iter().all(|old| old.words != form.words)
                };
                given.extend(calculation.start.iter().filter(is_new).cloned().collect::<Vec<_>>());
                let end = self.search(self.program_with(&given), &mut vec![(calculation, &mut mark)]);
                given.retain(|form| form.words.is_definition() || program.language.has_effects);
                error = end.reports.iter().find_map(|report| match &report.content {
                    Reported::Error(error) => Some(error.render(&end.program.sources, colour)),
                    Reported::Value(..) => None,
                });
            }
            let (start, progress) = (span(&whole(&calculation.start)), Progress::default());
            let mark =
                mark.unwrap_or(Marked { start, progress, unsigned: None, grade: Grade::NotRun(error) });
            (!calculation.is_doubtful || mark.progress.rows > 0)
                .then_some(Marked { unsigned: calculation.unsigned, ..mark })
        });
        marked.flatten().collect()
    }

    fn source_of(&self, forms: &[Form]) -> Source {
        self.file.source.with_text(self.file.only(forms))
    }

    /// The definitions and effects that the calculation's file has and the program lacks.
    fn loose_forms_beside(&self, program: &Program) -> Vec<Form> {
        let own = self.program.as_ref().map(|source| &source.text()[source.body_start() as usize..]);
        let own =
            FlatTerm::read(own.unwrap_or_default(), program.language.dialect.reading).unwrap_or_default();
        let matters = |form: &&Form| form.words.is_definition() || program.language.has_effects;
        self.file.loose.iter().filter(matters).filter(|form| !own.contains(&form.words)).cloned().collect()
    }

    fn program_with(&self, forms: &[Form]) -> Rc<Program> {
        let expression = self.program.as_ref().map(|_| self.file.only(forms));
        let source = self.program.clone().unwrap_or_else(|| self.source_of(forms));
        Program::load(source, &Settings { expression, ..self.settings.clone() }, self.host.clone())
    }

    /// Marks those of the `wanted` calculations whose first term the run comes to.
    /// Gives the state where it left off.
    fn search(&self, program: Rc<Program>, wanted: &mut Vec<(&Calculation, &mut Option<Marked>)>) -> State {
        let mut run = Run::start(program.clone(), self.feed.clone());
        let judge = Judge::new(self.standard.abridging);
        let starts = || wanted.iter().map(|(calculation, _)| words_of(&calculation.start));
        // One view for the terms that are written whole, and one for those that are abridged.
        let views = [false, true].map(|is_abridged| {
            let alike = starts().filter(|start| start.iter().any(FlatTerm::is_abridged) == is_abridged);
            alike.map(|start| judge.view_for(&start)).max_by_key(|view| view.budget.term)
        });
        // Only lifted names, folded values and shared data are written otherwise in a readable trace.
        let is_told = |word: &String| word.contains(['_', '%']);
        let told =
            starts().flatten().any(|form| form.words.iter().any(is_told)).then(|| program.usual_telling());
        let tellings = [Some(Telling::LITERAL), told.filter(|telling| *telling != Telling::LITERAL)];
        let (mut searched, mut last) = (0, None::<&mut Marked>);
        while !wanted.is_empty() && !run.is_exhausted() {
            let event = run.peek();
            if event.event == Event::End || event.before.program.mistake.is_some() {
                return event.after;
            }
            let shown = |telling| {
                let event = Step { telling, ..event.clone() };
                let forms = move |view| {
                    event.before_side(view).iter().map(|doc| Expected::of(doc, &event).words).collect()
                };
                views.into_iter().flatten().map(forms)
            };
            let ways: Vec<Vec<FlatTerm>> = tellings.into_iter().flatten().flat_map(shown).collect();
            let is_here = |start: &[Form]| {
                event.event != Event::Value && ways.iter().any(|forms| words_of(start).ends_with(forms))
            };
            searched += 1;
            if let Some(index) = wanted.iter().position(|(calculation, _)| is_here(&calculation.start)) {
                let (calculation, mark) = wanted.remove(index);
                // A trace of single steps starts each from the last result, which may be printed a little otherwise.
                if let Some(last) = last.filter(|last| last.progress.reached == run.state.moment())
                    && matches!(last.grade, Grade::Unfinished(_))
                {
                    last.grade = Grade::Right;
                }
                last = Some(mark.insert(follow(
                    &calculation.start,
                    &calculation.rows,
                    self.file,
                    &mut run,
                    self.standard,
                )));
            } else if searched < MOST_STEPS_SEARCHED {
                run.state = event.after;
            } else if !run.pass_form() {
                break;
            }
        }
        run.state
    }
}
