//! A teacher's program and expression, and how far a paper gets through their calculation.

use std::rc::Rc;

use super::calculation_file::{Calculation, CalculationFile, Layout, Row, rules_of, whole};
use super::flat_term::FlatTerm;
use super::following::{Grade, Marked, Standard, follow};
use super::hint::Hint;
use super::judge::Judge;
use super::run::Run;
use super::scanner::Form;
use super::typography::as_typed;
use crate::debug::FilteredSteps;
use crate::export::so_many_steps;
use crate::reduce::{Ending, Event, Program, Reported};
use crate::runtime::Feed;
use crate::source::{Diagnostic, Source};
use crate::syntax::{Purpose, Visibility};
use crate::term::Moment;
use crate::trace::Step;

/// The work inside a required file's function that one step may stand for.
const MOST_WORK: u64 = 20_000_000;
const NO_SIGN: &str = "no sign such as == before this step";

pub struct Exercise {
    program: Rc<Program>,
    standard: Standard,
    /// A run at the start of each expression that a paper must calculate.
    starts: Vec<Run>,
    /// All of their steps, each with the moment when it is over.
    steps: Vec<(Moment, Step)>,
}

/// A paper's calculation of one of the expressions.
struct Attempt<'a> {
    calculation: &'a Calculation,
    start: &'a Form,
    rows: &'a [Row],
}

/// Why a program is no exercise.
pub enum Unfit {
    Error(Diagnostic),
    NoExpression,
    TooLong,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Right,
    Wrong,
    Unfinished,
    Unreadable,
}

pub struct Mark {
    pub verdict: Verdict,
    /// How many of the teacher's steps the paper gets through.
    pub right_steps: usize,
    /// The number of the teacher's step that it gets wrong.
    pub wrong_step: Option<usize>,
    pub line: Option<u32>,
    pub message: String,
}

impl Verdict {
    pub const ALL: [Verdict; 4] = [Verdict::Right, Verdict::Wrong, Verdict::Unfinished, Verdict::Unreadable];

    pub fn name(self) -> &'static str {
        match self {
            Verdict::Right => "right",
            Verdict::Wrong => "wrong",
            Verdict::Unfinished => "unfinished",
            Verdict::Unreadable => "unreadable",
        }
    }
}

impl Mark {
    pub fn new(verdict: Verdict, line: Option<u32>, message: impl Into<String>) -> Mark {
        Mark { verdict, right_steps: 0, wrong_step: None, line, message: message.into() }
    }

    fn unreadable(error: &Diagnostic, file: &CalculationFile) -> Mark {
        Mark::new(Verdict::Unreadable, error.span.map(|span| file.line(span.start as usize)), &error.message)
    }
}

/// The error that has ended `run`, if one has.
fn error_in(run: &Run) -> Option<Unfit> {
    match &run.state.reports.back()?.content {
        Reported::Error(error) if run.state.ending.is_some() => Some(Unfit::Error(error.clone())),
        _ => None,
    }
}

impl Exercise {
    /// It is made of the program's expressions that take a step, which together may take `most_steps`.
    pub fn of(
        program: Rc<Program>,
        feed: Feed,
        standard: Standard,
        most_steps: u64,
    ) -> Result<Exercise, Unfit> {
        if let Some(mistake) = &program.mistake {
            return Err(Unfit::Error(mistake.clone()));
        }
        let mut run = Run::start(program.clone(), feed);
        let is_set = |index: &usize| {
            let form = &program.forms[*index];
            form.purpose == Purpose::Expression && form.visibility == Visibility::Shown
        };
        let (mut starts, mut steps) = (Vec::new(), Vec::new());
        for form in (0..program.forms.len()).filter(is_set) {
            while run.peek().before.form_index() < form {
                if !run.pass_form() {
                    while run.state.run(MOST_WORK) == Event::Value {}
                    return Err(error_in(&run).unwrap_or(Unfit::TooLong));
                }
            }
            starts.extend(run.step_of(form).map(|_| run.clone()));
            let mut filtered = FilteredSteps::new(run.filter.clone());
            while run.step_of(form).is_some() {
                let step =
                    filtered.next(&mut run.state, MOST_WORK).filter(|_| (steps.len() as u64) < most_steps);
                match step.ok_or(Unfit::TooLong)? {
                    step if step.rule().is_some() => steps.push((run.state.moment(), step)),
                    _ => {}
                }
            }
            let end = run.peek().after;
            match end.ending {
                Some(Ending::ReachedLimit) => {
                    return Err(error_in(&Run { state: end, ..run }).unwrap_or(Unfit::TooLong));
                }
                // An expression may be set because it is an error.
                Some(Ending::Failed) if !starts.is_empty() => break,
                _ => {}
            }
        }
        if starts.is_empty() {
            Err(Unfit::NoExpression)
        } else {
            Ok(Exercise { program, standard, starts, steps })
        }
    }

    pub fn steps(&self) -> usize {
        self.steps.len()
    }

    /// What happens in the step with this number.
    pub fn sentence(&self, number: usize) -> Option<String> {
        Some(self.steps.get(number.checked_sub(1)?)?.1.sentence())
    }

    fn steps_before(&self, moment: Moment) -> usize {
        self.steps.partition_point(|(end, _)| *end <= moment)
    }

    pub fn mark(&self, paper: &Source) -> Mark {
        let (paper, language) = (as_typed(paper), self.program.language);
        let mut mark = self.mark_in_its_layout(&paper);
        let other_rules = rules_of(&paper).filter(|rules| rules.id != language.rules.id);
        if let Some(rules) = other_rules.filter(|_| mark.verdict != Verdict::Right) {
            mark.message += &format!(" (the paper is for --rules {})", rules.id);
        }
        mark
    }

    fn mark_in_its_layout(&self, paper: &Source) -> Mark {
        let (mut found, mut instead) = (None::<Mark>, None);
        for layout in Layout::ALL {
            let file = CalculationFile::read(paper, self.program.language.dialect.reading, layout);
            // An example in a comment may start as the calculation under it does, so the better mark counts.
            let marks = found.into_iter().chain(self.mark_file(&file, layout));
            found = marks
                .min_by_key(|mark| (mark.verdict != Verdict::Right, std::cmp::Reverse(mark.right_steps)));
            let other = file.calculations.iter().find(|calculation| !calculation.is_doubtful);
            instead = instead
                .or_else(|| file.flaw.as_ref().map(|error| Mark::unreadable(error, &file)))
                .or_else(|| Some(self.mark_of_another(other?, &file)));
            if other.is_some() && (found.is_some() || !layout.is_bare()) {
                break;
            }
        }
        found.or(instead).unwrap_or_else(|| Mark::new(Verdict::Unreadable, None, "no calculation"))
    }

    /// For a calculation that starts from none of the expressions.
    fn mark_of_another(&self, calculation: &Calculation, file: &CalculationFile) -> Mark {
        let is_set = |form: &&Form| self.starts.iter().any(|run| self.start_test(run)(form));
        match file.run_up_to(calculation).find(is_set) {
            Some(form) => Mark::new(Verdict::Unreadable, Some(file.line(form.bytes.end) + 1), NO_SIGN),
            None => {
                let line = file.line(whole(&calculation.start).start);
                Mark::new(Verdict::Wrong, Some(line), "starts from another expression")
            }
        }
    }

    /// There is no mark if no calculation starts from any of the expressions.
    fn mark_file(&self, file: &CalculationFile, layout: Layout) -> Option<Mark> {
        let mut attempts: Vec<Vec<Attempt>> =
            self.starts.iter().map(|run| self.attempts(run, file, layout)).collect();
        attempts.iter().any(|attempts| !attempts.is_empty()).then_some(())?;
        let (mut skipped, mut taken) = (0, Vec::new());
        for (index, run) in self.starts.iter().enumerate() {
            let right_steps = self.steps_before(run.state.moment());
            let mut own = std::mem::take(&mut attempts[index]);
            own.retain(|attempt| !taken.contains(&attempt.start.bytes.start));
            // A program may set the same expression again, once its effects have changed the answer.
            let is_later = |attempt: &Attempt| {
                attempts.iter().flatten().any(|later| later.start.bytes == attempt.start.bytes)
            };
            let mark = match &own[..] {
                [] => Mark::new(
                    Verdict::Unfinished,
                    None,
                    format!("no calculation of {}", self.expression(run)),
                ),
                [first, second, ..] if !is_later(second) => {
                    let [first, second] = [first, second].map(|attempt| file.line(attempt.start.bytes.start));
                    Mark::new(
                        Verdict::Unreadable,
                        Some(second),
                        format!("two calculations, at lines {first} and {second}"),
                    )
                }
                [attempt, ..] => {
                    taken.push(attempt.start.bytes.start);
                    // What follows a right term on its line may be a second guess.
                    let clear = attempt.rows.iter().take_while(|row| row.extra.is_none()).count();
                    let start = std::slice::from_ref(attempt.start);
                    let mut marked =
                        follow(start, &attempt.rows[..clear], file, &mut run.clone(), self.standard);
                    if let Some(row) = attempt.rows.get(clear).filter(|_| marked.progress.rows == clear) {
                        marked.grade =
                            row.flaw.clone().or(row.surplus()).map_or(marked.grade, Grade::Unreadable);
                    }
                    skipped += marked.progress.skipped;
                    match self.fault(&marked, attempt, file) {
                        Some(mark) => return Some(mark),
                        None => continue,
                    }
                }
            };
            return Some(Mark { right_steps, ..mark });
        }
        let message = if skipped > 0 { format!("{} skipped", so_many_steps(skipped)) } else { String::new() };
        Some(Mark { right_steps: self.steps(), ..Mark::new(Verdict::Right, None, message) })
    }

    fn expression(&self, run: &Run) -> String {
        self.program.sources.summary(self.program.forms[run.clone().peek().before.form_index()].term.span)
    }

    /// Tells whether a form is the expression that `run` has come to, as it is shown or as it is written.
    fn start_test(&self, run: &Run) -> impl Fn(&&Form) -> bool + use<> {
        let (step, judge) = (run.clone().peek(), Judge::new(self.standard.abridging));
        let text = self.program.sources.text(self.program.forms[step.before.form_index()].term.span);
        let written = FlatTerm::printed(text, self.program.language.dialect.reading);
        move |form| form.words == written || judge.redex_in(&step, &form.words).is_some()
    }

    /// The calculations that start from that expression.
    fn attempts<'f>(&self, run: &Run, file: &'f CalculationFile, layout: Layout) -> Vec<Attempt<'f>> {
        let is_start = &self.start_test(run);
        let attempt = |calculation: &'f Calculation| {
            // Bare expressions run on from whatever stands above them.
            let later = calculation.rows.iter().take_while(|_| layout.is_bare()).map(|row| &row.forms);
            let mut terms = std::iter::once(&calculation.start).chain(later).enumerate();
            let (passed, start) =
                terms.find_map(|(index, forms)| Some((index, forms.last().filter(is_start)?)))?;
            Some(Attempt { calculation, start, rows: &calculation.rows[passed..] })
                .filter(|attempt| !attempt.rows.is_empty())
        };
        let mut attempts: Vec<Attempt> = file.calculations.iter().filter_map(attempt).collect();
        if attempts.iter().any(|attempt| !attempt.calculation.is_doubtful) {
            attempts.retain(|attempt| !attempt.calculation.is_doubtful);
        }
        attempts
    }

    fn fault(
        &self,
        Marked { progress, grade, .. }: &Marked,
        attempt: &Attempt,
        file: &CalculationFile,
    ) -> Option<Mark> {
        let line = attempt.rows.get(progress.rows).map(|row| file.line(row.bytes.start));
        let mark = match grade {
            Grade::Right => return None,
            Grade::Wrong { hint: Hint::Blank, .. }
                if attempt.calculation.unsigned.is_some() && progress.rows + 1 == attempt.rows.len() =>
            {
                Mark::new(Verdict::Unreadable, line, "the blank is empty, and something stands under it")
            }
            Grade::Wrong { hint, step, .. } => Mark {
                wrong_step: step.map(|moment| self.steps_before(moment) + 1),
                ..Mark::new(Verdict::Wrong, line, hint.name())
            },
            Grade::Unreadable(error) => Mark { line, ..Mark::unreadable(error, file) },
            Grade::Unfinished(_) if let Some(place) = attempt.calculation.unsigned => {
                let line = file.line(place.start as usize);
                Mark::new(Verdict::Unreadable, Some(line), NO_SIGN)
            }
            Grade::Unfinished(_) | Grade::RestLeftOut => {
                Mark::new(Verdict::Unfinished, None, "stops before the value")
            }
            Grade::TooLong(_) | Grade::NotRun(_) => Mark::new(Verdict::Unreadable, line, "too long to mark"),
        };
        Some(Mark { right_steps: self.steps_before(progress.reached), ..mark })
    }
}
