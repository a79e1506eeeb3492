//! Follows one calculation through the steps of one top-level form, row by row.

use std::collections::VecDeque;
use std::ops::Range;

use super::calculation_file::{CalculationFile, Row, span, whole, words_of};
use super::flat_term::FlatTerm;
use super::free_steps::{FreeWork, Stage, is_free};
use super::hint::Hint;
use super::judge::{Demand, Judge, Reach, is_optional};
use super::named_calls::{lambdas, optional_lookup};
use super::run::Run;
use super::scanner::{Form, Sign};
use crate::export::TRACE_BUDGET;
use crate::print::Budget;
use crate::reduce::{Event, Rule, State};
use crate::source::{Diagnostic, Span};
use crate::term::Moment;
use crate::trace::{Step, ViewOptions};

/// How often the `=*`s of one calculation are tried again, and how far.
const MOST_LANDINGS: usize = 20;
const LONGEST_SECOND_LEAP: u64 = 20_000;
/// Each keeps two states alive.
const MOST_FREE_STARTS: usize = 10_000;
/// A loop may go on for ever by steps that need not be written. No more of those are passed for one row.
const MOST_OPTIONAL_STEPS: usize = 10_000;

/// What a calculation is held to.
#[derive(Clone, Copy)]
pub struct Standard {
    pub skips: Skips,
    /// How many steps one row may stand for.
    pub longest_leap: u64,
    /// What a trace abridges its terms to.
    pub abridging: Budget,
}

/// Which rows may stand for several steps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Skips {
    Nowhere,
    /// Those with `=*`.
    WhereSigned,
    Anywhere,
}

pub struct Marked {
    /// The term that the calculation starts from.
    pub start: Span,
    pub progress: Progress,
    /// What stands right under its last row, and would be another if it had a sign.
    pub unsigned: Option<Span>,
    pub grade: Grade,
}

/// How far the right rows go.
#[derive(Clone, Copy, Default)]
pub struct Progress {
    pub rows: usize,
    /// How many steps they leave out.
    pub skipped: u64,
    pub(super) reached: Moment,
}

pub enum Grade {
    Right,
    /// It is right as far as its `=* ...`, though a step remains.
    RestLeftOut,
    /// It is right so far, and stops at this place though a step remains.
    Unfinished(Span),
    Wrong {
        place: Span,
        hint: Hint,
        /// The forms that one right step would give.
        answer: Vec<String>,
        /// When the step that it gets wrong is taken, if there is one.
        step: Option<Moment>,
    },
    /// A row cannot be read, or could be read in more than one way.
    Unreadable(Diagnostic),
    /// The row at this place would stand for too many steps.
    TooLong(Span),
    /// Its first term is never reached. Holds the report of the error, if one is the reason.
    NotRun(Option<String>),
}

/// Why a row is not the next step.
enum Miss {
    /// It should have told this event.
    Event(Box<Step>),
    /// No step that must be written was found.
    TooFar,
}

struct Following<'a> {
    file: &'a CalculationFile,
    standard: Standard,
    run: &'a mut Run,
    form: usize,
    judge: Judge,
    /// The row above the one that is being marked.
    above: &'a [Form],
    /// How many of the steps so far would each need a row.
    taken: u64,
    /// The steps so far that began a built-in's free work, oldest first.
    free_starts: VecDeque<Step>,
    /// The oldest of those that was under way when a row last needed it.
    free: Option<FreeWork>,
}

/// Marks the `rows` under `start`, which is the term that `run` has come to.
pub(super) fn follow(
    start: &[Form],
    rows: &[Row],
    file: &CalculationFile,
    run: &mut Run,
    standard: Standard,
) -> Marked {
    let (form, judge) = (run.peek().before.form_index(), Judge::new(standard.abridging));
    let (above, taken, free_starts, free) = Default::default();
    let (progress, grade) =
        Following { file, standard, run, form, judge, above, taken, free_starts, free }.rows(start, rows);
    Marked { start: span(&whole(start)), progress, unsigned: None, grade }
}

/// Whether the row says how a form that has no more steps ends: `error`, or a test's verdict.
fn tells_ending(event: &Step, row: &Row) -> bool {
    let has_failed = event.verdicts().any(|verdict| verdict.failure.is_some());
    match (event.event, row.forms.first().and_then(|form| form.words.atom())) {
        (Event::Error, _) => row.says_error(),
        (Event::Verdict, Some(word)) => word == if has_failed { "#false" } else { "#true" },
        _ => false,
    }
}

impl<'a> Following<'a> {
    fn next_step(&mut self) -> Option<Step> {
        let step = self.run.step_of(self.form)?;
        self.run.state = step.after.clone();
        self.judge.note(&step);
        let is_new = self.free_starts.back().is_none_or(|last| last.moment() < step.moment());
        if self.free_starts.len() < MOST_FREE_STARTS && is_new && is_free(&step) {
            self.free_starts.push_back(step.clone());
        }
        Some(step)
    }

    /// Gives what `attempt` does, and goes back to where it began.
    fn trying<T>(&mut self, attempt: impl FnOnce(&mut Self) -> T) -> T {
        let (state, judge, free_starts) =
            (self.run.state.clone(), self.judge.clone(), self.free_starts.len());
        let outcome = attempt(self);
        (self.run.state, self.judge) = (state, judge);
        self.free_starts.truncate(free_starts);
        outcome
    }

    fn rows(&mut self, start: &'a [Form], rows: &'a [Row]) -> (Progress, Grade) {
        let mut progress = Progress { reached: self.run.state.moment(), ..Progress::default() };
        let (mut landing, mut tries, mut furthest) = (None, 0, None::<(Progress, Grade)>);
        loop {
            let above = progress.rows.checked_sub(1).map(|index| &rows[index]);
            self.above = above.map_or(start, |row| &row.forms);
            let outcome = match rows.get(progress.rows) {
                Some(row) if let Some(error) = &row.flaw => Err(Grade::Unreadable(error.clone())),
                Some(row) if !row.is_open_end() => {
                    self.row(row).map_err(|grade| self.unless_misread(row, grade))
                }
                _ if self.trying(Self::is_finished) => return (progress, Grade::Right),
                Some(_) => return (progress, Grade::RestLeftOut),
                None => Err(Grade::Unfinished(span(&above.map_or(whole(start), |row| row.bytes.clone())))),
            };
            let skipped = match outcome {
                Ok(skipped) => skipped,
                Err(grade) => {
                    let further = furthest.take().filter(|(earlier, _)| earlier.rows >= progress.rows);
                    let failure = further.unwrap_or((progress, grade));
                    // A term can come up more than once, so the last `=*` may have meant a later time.
                    let Some((before, state, judge)) = landing.take().filter(|_| tries < MOST_LANDINGS)
                    else {
                        return failure;
                    };
                    let stuck = std::mem::replace(&mut self.run.state, state);
                    (progress, self.judge, self.taken) = (before, judge, 0);
                    if self.leap(&rows[progress.rows], LONGEST_SECOND_LEAP).is_err() {
                        self.run.state = stuck;
                        return failure;
                    }
                    (tries, furthest) = (tries + 1, Some(failure));
                    self.taken
                }
            };
            (progress.skipped, progress.reached) = (progress.skipped + skipped, self.run.state.moment());
            if self.may_skip(&rows[progress.rows]) {
                landing = Some((progress, self.run.state.clone(), self.judge.clone()));
            }
            progress.rows += 1;
        }
    }

    /// A row that seems wrong may only have been damaged on its way here.
    fn unless_misread(&self, row: &Row, grade: Grade) -> Grade {
        let is_known = |c| {
            let is_above = self.above.iter().flat_map(|form| &form.words.words).any(|word| word.contains(c));
            is_above || self.run.state.program.sources.iter().any(|source| source.text().contains(c))
        };
        let Grade::Wrong { answer, .. } = &grade else { return grade };
        let is_due = |word: &str| {
            let style = self.run.state.program.language.dialect.reading;
            let due = answer.iter().map(|form| FlatTerm::printed(form, style));
            due.chain(words_of(self.above)).any(|form| form.words.iter().any(|own| own == word))
        };
        let flaw = row.damage(is_known).or_else(|| row.surplus()).or_else(|| row.stray_mark(is_due));
        flaw.map_or(grade, Grade::Unreadable)
    }

    fn may_skip(&self, row: &Row) -> bool {
        match self.standard.skips {
            Skips::WhereSigned => row.sign == Sign::AnySteps,
            skips => skips == Skips::Anywhere,
        }
    }

    fn is_finished(&mut self) -> bool {
        for _ in 0..MOST_OPTIONAL_STEPS {
            let Some(step) = self.next_step() else { return true };
            if !is_optional(&step, ViewOptions::plain(TRACE_BUDGET)) {
                return self.required_call(&step).is_some_and(|call| call.whole.event == Event::Error);
            }
        }
        false
    }

    /// Gives how many steps a right row leaves out.
    fn row(&mut self, row: &Row) -> Result<u64, Grade> {
        let (before, most) = (self.run.state.clone(), self.standard.longest_leap);
        let is_one_step = |this: &mut Self| this.trying(|this| this.one_step(row).is_ok());
        let leaps = match self.standard.skips {
            Skips::Anywhere if row.sign == Sign::OneStep => {
                !is_one_step(self) && self.trying(|this| this.leap(row, most).is_ok())
            }
            _ => self.may_skip(row),
        };
        let skips = leaps && !is_one_step(self);
        self.taken = 0;
        let outcome = match leaps {
            true => self.leap(row, most),
            false => self.one_step(row).map_err(|miss| match miss {
                Miss::Event(event) => self.mistake(row, *event),
                Miss::TooFar => Grade::TooLong(span(&row.bytes)),
            }),
        };
        let Err(grade) = outcome else { return Ok(if skips { self.taken.saturating_sub(1) } else { 0 }) };
        if self.is_inside_free_work(row, &before) {
            return Ok(0);
        }
        let skips_without_leave = row.sign == Sign::AnySteps
            && !leaps
            && self.trying(|this| {
                this.run.state = before;
                this.leap(row, most).is_ok()
            });
        Err(match grade {
            Grade::Wrong { answer, step, .. } if skips_without_leave => {
                Grade::Wrong { place: span(&row.bytes), hint: Hint::Skipped, answer, step }
            }
            grade => grade,
        })
    }

    /// Whether `row` is right inside the free work that is under way at `before`, or that the steps since began.
    fn is_inside_free_work(&mut self, row: &Row, before: &State) -> bool {
        let (most, answer, may_skip) = (self.standard.longest_leap, words_of(&row.forms), self.may_skip(row));
        loop {
            if let Some(work) = self.free.as_mut().filter(|work| work.end.moment() > before.moment()) {
                let has_value = work.whole.rule().is_some();
                let stage = if has_value && self.judge.accepts(&work.whole, &answer, Demand::Term).is_some() {
                    Some(Stage::Over)
                } else {
                    work.judge(&row.forms, self.file, self.judge.view_for(&answer), most)
                };
                match stage {
                    Some(Stage::Over) if has_value => self.run.state = work.end.clone(),
                    Some(Stage::Over) => while self.next_step().is_some() {},
                    Some(Stage::UnderWay) => self.run.state = work.place_near(before),
                    None if !may_skip => return false,
                    None => {}
                }
                if stage.is_some() {
                    return true;
                }
            }
            let Some(start) = self.free_starts.pop_front() else { return false };
            self.free = FreeWork::of(start, &mut self.run.feed, most);
        }
    }

    /// Whether `answer` is what `step` gives. If so, the run is where the answer is.
    fn lands(&mut self, step: &Step, answer: &[FlatTerm], demand: Demand) -> bool {
        let reach = self.judge.accepts(step, answer, demand);
        if reach == Some(Reach::Lifting) {
            self.next_step();
        }
        reach.is_some()
    }

    fn leap(&mut self, row: &Row, most_steps: u64) -> Result<(), Grade> {
        let (answer, first, step) =
            (words_of(&row.forms), self.run.state.steps(), Some(self.run.state.moment()));
        while let Some(step) = self.next_step() {
            self.taken += 1;
            if self.lands(&step, &answer, Demand::Term) {
                return Ok(());
            } else if step.number() - first >= most_steps || self.run.is_exhausted() {
                return Err(Grade::TooLong(span(&row.bytes)));
            }
        }
        if tells_ending(&self.run.peek(), row) {
            self.taken += 1;
            return Ok(());
        }
        let hint = if row.has_blank { Hint::Blank } else { Hint::NeverReached };
        Err(Grade::Wrong { place: span(&row.bytes), hint, answer: Vec::new(), step })
    }

    /// The whole call as one step, if `step` enters a function of a required file.
    fn required_call(&mut self, step: &Step) -> Option<FreeWork> {
        let call = step.redex().filter(|_| step.rule() == Some(Rule::Call))?;
        self.run.filter.skips(call, step.operands().first()?).then_some(())?;
        FreeWork::of(step.clone(), &mut self.run.feed, self.standard.longest_leap)
    }

    fn one_step(&mut self, row: &Row) -> Result<(), Miss> {
        let (answer, above, mut lookup) = (words_of(&row.forms), words_of(self.above), None);
        let mut allowed = 0..MOST_OPTIONAL_STEPS;
        let event = loop {
            allowed.next().ok_or(Miss::TooFar)?;
            let Some(step) = self.next_step() else { break self.run.peek() };
            if self.judge.keeps_names(&step, &above, &answer) && self.lands(&step, &answer, Demand::Changes) {
                return Ok(());
            } else if optional_lookup(&step).is_some() {
                lookup.get_or_insert(step);
            } else if self.judge.is_late_lookup(&step, &above, &answer) {
                self.run.state = step.before;
                return Ok(());
            } else if let Some(FreeWork { whole, end, .. }) = self.required_call(&step) {
                self.run.state = end;
                if self.judge.accepts(&whole, &answer, Demand::Changes).is_some() {
                    return Ok(());
                }
                break whole;
            } else if !is_optional(&step, self.judge.view_for(&answer)) {
                break step;
            }
        };
        if event.before.form_index() == self.form && tells_ending(&event, row) {
            return Ok(());
        }
        let count = |forms: &[FlatTerm]| forms.iter().map(|form| lambdas(&form.words)).sum::<usize>();
        Err(Miss::Event(lookup.filter(|_| count(&answer) > count(&above)).unwrap_or(event).into()))
    }

    fn mistake(&self, row: &Row, event: Step) -> Grade {
        let answer = words_of(&row.forms);
        let place = if row.forms.is_empty() { row.bytes.clone() } else { whole(&row.forms) };
        let hint = match event.event {
            _ if event.before.form_index() != self.form => Hint::AlreadyFinished,
            Event::Step(_) => {
                let step = self.judge.as_written(event, &words_of(self.above), &answer);
                let (hint, fault) = match self.judge.diagnose(&step, &answer) {
                    (Hint::WrongDefinition, _) if row.has_blank && answer.len() == 1 => (Hint::Blank, None),
                    diagnosis => diagnosis,
                };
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
                return Grade::Wrong { place, hint, answer, step: Some(step.moment()) };
            }
            _ if row.forms.is_empty() => Hint::Blank,
            Event::Error => Hint::Stuck(event.sentence()),
            _ => Hint::AlreadyFinished,
        };
        Grade::Wrong { place: span(&place), hint, answer: Vec::new(), step: None }
    }
}
