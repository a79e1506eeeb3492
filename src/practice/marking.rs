//! Marks each calculation of a file, as far as its first wrong step.
//!
//! A calculation is looked for in the program's own run, where it has the state that the forms before it left.
//! One that is not there is run by itself, with the program's definitions.

use std::collections::VecDeque;
use std::ops::Range;
use std::rc::Rc;

use super::calculation_file::{Calculation, CalculationFile, Form, Row, Sign, span, words_of};
use super::flat_term::FlatTerm;
use super::free_steps::{FreeWork, Stage, is_free};
use super::hint::Hint;
use super::judge::{Demand, Expected, Judge, is_spelling_only};
use crate::export::TRACE_BUDGET;
use crate::print::Budget;
use crate::reduce::{Event, Program, Reported, Settings, State};
use crate::runtime::{Feed, Host};
use crate::source::{Colour, Source, Span};
use crate::trace::{Step, ViewOptions};

/// A calculation may start at any of a run's first so many steps, and after that only where a form does.
const MOST_STEPS_SEARCHED: u64 = 20_000;
const MOST_STEPS_PASSED: u64 = 20_000_000;
/// How often the `=*`s of one calculation are tried again.
const MOST_LANDINGS: usize = 20;
/// Each keeps two states alive.
const MOST_FREE_STARTS: usize = 10_000;
const EVENTS_BETWEEN_LOOKS_AT_MEMORY: u64 = 1024;

pub struct Marker<'a> {
    pub file: &'a CalculationFile,
    /// The program, unless it is in the same file as the calculations.
    pub program: Option<Source>,
    pub settings: Settings,
    pub host: Rc<dyn Host>,
    pub feed: Feed,
    /// How many steps one `=*` may stand for.
    pub longest_leap: u64,
    /// What a trace abridges its terms to.
    pub abridging: Budget,
}

pub struct Marked {
    /// The term that the calculation starts from.
    pub start: Span,
    pub right_steps: usize,
    pub grade: Grade,
}

pub enum Grade {
    Right,
    /// It is right so far, and stops at this place though a step remains.
    Unfinished(Span),
    Wrong {
        place: Span,
        hint: Hint,
        /// The forms that one right step would give.
        answer: Vec<String>,
    },
    /// The `=*` at this place would stand for too many steps.
    TooLong(Span),
    /// Its first term is never reached. Holds the report of the error, if one is the reason.
    NotRun(Option<String>),
}

/// A run, and the next event in it.
struct Run {
    state: State,
    feed: Feed,
}

impl Run {
    fn peek(&mut self) -> Step {
        loop {
            let step = Step::take(&mut self.state.clone());
            let Event::Waiting(need) = step.event else { return step };
            self.feed.meet(need, &self.state.program.outside);
        }
    }

    /// The next step, unless the top-level form with this index has no more.
    fn step_of(&mut self, form: usize) -> Option<Step> {
        Some(self.peek()).filter(|step| step.rule().is_some() && step.before.form_index() == form)
    }

    fn is_exhausted(&self) -> bool {
        self.state.moment().0.is_multiple_of(EVENTS_BETWEEN_LOOKS_AT_MEMORY)
            && self.state.program.outside.is_out_of_memory()
    }

    /// Goes at full speed to the start of the next top-level form, and says whether it came there.
    fn pass_form(&mut self) -> bool {
        let (form, mut scout) = (self.peek().before.form_index(), self.state.clone());
        while scout.form_index() <= form
            && scout.steps() < MOST_STEPS_PASSED
            && !scout.program.outside.is_out_of_memory()
        {
            self.state = scout.clone();
            match scout.run(MOST_STEPS_SEARCHED) {
                Event::End => break,
                Event::Waiting(need) => self.feed.meet(need, &scout.program.outside),
                _ => {}
            }
        }
        let Some(start) = scout.starts.get(form + 1) else { return false };
        while self.state.moment() < *start {
            self.state.run(start.0 - self.state.moment().0);
        }
        true
    }
}

fn whole(forms: &[Form]) -> Range<usize> {
    forms.first().zip(forms.last()).map_or(0..0, |(first, last)| first.bytes.start..last.bytes.end)
}

/// Whether the row says how a form that has no more steps ends: `error`, or a test's verdict.
fn tells_ending(event: &Step, row: &Row) -> bool {
    let has_failed = event.verdicts().any(|verdict| verdict.failure.is_some());
    match (event.event, row.forms.first().and_then(|form| form.words.atom())) {
        (Event::Error, Some(word)) => word.eq_ignore_ascii_case("error"),
        (Event::Verdict, Some(word)) => word == if has_failed { "#false" } else { "#true" },
        _ => false,
    }
}

impl Marker<'_> {
    pub fn mark(&self, colour: Colour) -> Vec<Marked> {
        let calculations = &self.file.calculations;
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
            mark.unwrap_or_else(|| Marked {
                start: span(&whole(&calculation.start)),
                right_steps: 0,
                grade: Grade::NotRun(error),
            })
        });
        marked.collect()
    }

    fn source_of(&self, forms: &[Form]) -> Source {
        Source::from_text(self.file.source.name(), &self.file.only(forms))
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
        let mut run = Run { state: State::start(program), feed: self.feed.clone() };
        let judge = Judge::new(self.abridging);
        let starts = || wanted.iter().map(|(calculation, _)| words_of(&calculation.start));
        // One view for the terms that are written whole, and one for those that are abridged.
        let views = [false, true].map(|is_abridged| {
            let alike = starts().filter(|start| start.iter().any(FlatTerm::is_abridged) == is_abridged);
            alike.map(|start| judge.view_for(&start)).max_by_key(|view| view.budget.term)
        });
        let mut searched = 0;
        while !wanted.is_empty() && !run.is_exhausted() {
            let event = run.peek();
            if event.event == Event::End || event.before.program.mistake.is_some() {
                return event.after;
            }
            let shown =
                |view| event.before_side(view).iter().map(|doc| Expected::of(doc, &event).words).collect();
            let ways: Vec<Vec<FlatTerm>> = views.into_iter().flatten().map(shown).collect();
            let is_here = |start: &[Form]| {
                event.event != Event::Value && ways.iter().any(|forms| words_of(start).ends_with(forms))
            };
            searched += 1;
            if let Some(index) = wanted.iter().position(|(calculation, _)| is_here(&calculation.start)) {
                let (calculation, mark) = wanted.remove(index);
                *mark = Some(self.follow(calculation, &mut run));
            } else if searched < MOST_STEPS_SEARCHED {
                run.state = event.after;
            } else if !run.pass_form() {
                break;
            }
        }
        run.state
    }

    fn follow(&self, calculation: &Calculation, run: &mut Run) -> Marked {
        let (start, form) = (whole(&calculation.start), run.peek().before.form_index());
        let (judge, free_starts) = (Judge::new(self.abridging), VecDeque::new());
        let mut following = Following { marker: self, run, form, judge, free_starts, free: None };
        let (right_steps, grade) = following.rows(&calculation.rows, &start);
        Marked { start: span(&start), right_steps, grade }
    }
}

/// One calculation, being followed through the steps of one top-level form.
struct Following<'a> {
    marker: &'a Marker<'a>,
    run: &'a mut Run,
    form: usize,
    judge: Judge,
    /// The steps so far that began a built-in's free work, oldest first.
    free_starts: VecDeque<Step>,
    /// The oldest of those that was under way when a row last needed it.
    free: Option<FreeWork>,
}

impl Following<'_> {
    fn next_step(&mut self) -> Option<Step> {
        let step = self.run.step_of(self.form)?;
        self.run.state = step.after.clone();
        if self.free_starts.len() < MOST_FREE_STARTS && is_free(&step) {
            self.free_starts.push_back(step.clone());
        }
        Some(step)
    }

    /// Gives how many of the rows are right, and the grade. `start` is where the first term is written.
    fn rows(&mut self, rows: &[Row], start: &Range<usize>) -> (usize, Grade) {
        let (mut index, mut landing, mut tries, mut furthest) = (0, None, 0, None);
        loop {
            let outcome = match rows.get(index) {
                Some(row) if row.is_open_end() => return (index, Grade::Right),
                Some(row) => self.row(row),
                None if self.is_finished() => return (index, Grade::Right),
                None => Err(Grade::Unfinished(span(rows.last().map_or(start, |row| &row.bytes)))),
            };
            if let Err(grade) = outcome {
                let failure =
                    furthest.take().filter(|(reached, _)| *reached >= index).unwrap_or((index, grade));
                // A term can come up more than once, so the last `=*` may have meant a later time.
                let Some((leap, state, judge)) = landing.take().filter(|_| tries < MOST_LANDINGS) else {
                    return failure;
                };
                let stuck = std::mem::replace(&mut self.run.state, state);
                self.judge = judge;
                if self.leap(&rows[leap], MOST_STEPS_SEARCHED).is_err() {
                    self.run.state = stuck;
                    return failure;
                }
                (index, tries, furthest) = (leap, tries + 1, Some(failure));
            }
            if rows[index].sign == Sign::AnySteps {
                landing = Some((index, self.run.state.clone(), self.judge.clone()));
            }
            index += 1;
        }
    }

    fn is_finished(&mut self) -> bool {
        std::iter::from_fn(|| self.next_step())
            .all(|step| is_spelling_only(&step, ViewOptions::plain(TRACE_BUDGET)))
    }

    fn row(&mut self, row: &Row) -> Result<(), Grade> {
        let before = self.run.state.clone();
        let outcome = match row.sign {
            Sign::AnySteps => self.leap(row, self.marker.longest_leap),
            Sign::OneStep => self.one_step(row),
        };
        outcome.or_else(|grade| self.is_inside_free_work(row, before).then_some(()).ok_or(grade))
    }

    /// Whether `row` is right inside the free work that is under way at `before`, or that the steps since began.
    fn is_inside_free_work(&mut self, row: &Row, before: State) -> bool {
        let (Marker { file, longest_leap, .. }, answer) = (self.marker, words_of(&row.forms));
        loop {
            if let Some(work) = self.free.as_mut().filter(|work| work.end.moment() > before.moment()) {
                let has_value = work.whole.rule().is_some();
                let stage = if has_value && self.judge.accepts(&work.whole, &answer, Demand::Term) {
                    Some(Stage::Over)
                } else {
                    work.judge(&row.forms, file, self.judge.view_for(&answer), *longest_leap)
                };
                match stage {
                    Some(Stage::Over) if has_value => self.run.state = work.end.clone(),
                    Some(Stage::Over) => while self.next_step().is_some() {},
                    Some(Stage::UnderWay) => self.run.state = work.place_near(&before),
                    None if row.sign == Sign::OneStep => return false,
                    None => {}
                }
                if stage.is_some() {
                    return true;
                }
            }
            let Some(start) = self.free_starts.pop_front() else { return false };
            self.free = FreeWork::of(start, &mut self.run.feed, *longest_leap);
        }
    }

    fn leap(&mut self, row: &Row, most_steps: u64) -> Result<(), Grade> {
        let (answer, first) = (words_of(&row.forms), self.run.state.steps());
        while let Some(step) = self.next_step() {
            if self.judge.accepts(&step, &answer, Demand::Term) {
                return Ok(());
            } else if step.number() - first >= most_steps || self.run.is_exhausted() {
                return Err(Grade::TooLong(span(&row.bytes)));
            }
        }
        let wrong = Grade::Wrong { place: span(&row.bytes), hint: Hint::NeverReached, answer: Vec::new() };
        if tells_ending(&self.run.peek(), row) { Ok(()) } else { Err(wrong) }
    }

    fn one_step(&mut self, row: &Row) -> Result<(), Grade> {
        let answer = words_of(&row.forms);
        let place = if row.forms.is_empty() { row.bytes.clone() } else { whole(&row.forms) };
        while let Some(step) = self.next_step() {
            if self.judge.accepts(&step, &answer, Demand::Changes) {
                return Ok(());
            } else if !is_spelling_only(&step, self.judge.view_for(&answer)) {
                let (hint, fault) = self.judge.diagnose(&step, &answer);
                let bytes = |(words, form): (Range<usize>, &FlatTerm)| {
                    form.places[words.start].start..form.places[words.end - 1].end
                };
                let place = span(&fault.zip(answer.last()).map_or(place, bytes));
                let answer = step
                    .view(ViewOptions::plain(TRACE_BUDGET))
                    .after
                    .into_iter()
                    .map(|doc| doc.text)
                    .collect();
                return Err(Grade::Wrong { place, hint, answer });
            }
        }
        let event = self.run.peek();
        let hint = match event.event {
            _ if event.before.form_index() != self.form => Hint::AlreadyFinished,
            _ if tells_ending(&event, row) => return Ok(()),
            Event::Error => Hint::Stuck(event.sentence()),
            _ => Hint::AlreadyFinished,
        };
        Err(Grade::Wrong { place: span(&place), hint, answer: Vec::new() })
    }
}
