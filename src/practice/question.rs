//! One step as an exercise: pick the redex and write its result, or else write the whole next term.

use std::collections::BTreeMap;
use std::ops::Range;

use super::flat_term::FlatTerm;
use super::hint::{Elsewhere, Hint};
use super::judge::{Demand, Expected, Judge, is_optional};
use super::named_calls::optional_lookup;
use super::typography::straightened;
use crate::debug::{Filter, FilteredSteps};
use crate::print::{Budget, Doc, Mark, Role, TokenKind};
use crate::reduce::{Event, Rule};
use crate::term::{Moment, Value};
use crate::trace::{Step, ViewOptions};

const VIEW: ViewOptions = ViewOptions::plain(Budget::SCREEN);
/// How far the first step that must be written is looked for, and how much work a skipped call there may take.
const MOST_STEPS_PASSED: usize = 50;
const MOST_WORK: u64 = 200_000;

pub struct Question {
    step: Step,
    /// The event after this step and any others that need not be written, if it is one of those.
    later: Option<Step>,
    judge: Judge,
    /// The form that holds the redex.
    pub term: Doc,
    /// The runs of its tokens that can be picked, in the order that they start.
    pub choices: Vec<Range<usize>>,
    pub redex: Range<usize>,
    /// Whether the result is something that a student could know and type.
    pub asks_result: bool,
}

/// A part is worth a point if it is right at the first try.
#[derive(Default)]
pub struct Score {
    pub points: u32,
    pub asked: u32,
    /// How often each kind of mistake was made.
    pub mistakes: BTreeMap<&'static str, u32>,
    is_spoiled: bool,
}

/// Every bracketed expression, and every name that is not at the head of one.
fn choices(doc: &Doc) -> Vec<Range<usize>> {
    let (mut choices, mut open) = (Vec::new(), Vec::new());
    for (index, token) in doc.tokens.iter().enumerate() {
        let previous = index.checked_sub(1).map(|index| doc.tokens[index].kind);
        match token.kind {
            TokenKind::Open => {
                open.push((index, previous == Some(TokenKind::Prefix), &doc.text[token.range.clone()]))
            }
            TokenKind::Close if let Some((start, is_prefixed, "(")) = open.pop() => {
                choices.push(start - usize::from(is_prefixed)..index + 1)
            }
            TokenKind::Atom if token.role == Role::Name && previous != Some(TokenKind::Open) => {
                choices.push(index..index + 1)
            }
            _ => {}
        }
    }
    choices
}

fn asks_result(step: &Step, term: &Doc) -> bool {
    let is_typable = |doc: &Doc| !doc.is_abridged && doc.pictures.is_empty();
    let has_effect = !step.output().is_empty() || step.before.effects.random.0 != step.after.effects.random.0;
    matches!(&step.view(VIEW).after[..], [result] if is_typable(result) && is_typable(term))
        && !has_effect
        && !matches!(
            step.rule(),
            Some(Rule::Capture | Rule::Throw | Rule::Raise | Rule::Expand | Rule::Loop | Rule::Time)
        )
}

/// The first event after `step` that must be written, unless `step` must. `judge` is told of those on the way.
fn later_event(step: &Step, filter: &Filter, judge: &mut Judge) -> Option<Step> {
    let mut filtered = FilteredSteps::new(Filter { skipped: filter.skipped.clone(), ..Filter::default() });
    let (mut state, mut event) = (step.after.clone(), step.clone());
    for passed in 0..MOST_STEPS_PASSED {
        if event.rule().is_none() || !is_optional(&event, VIEW) {
            return Some(event)
                .filter(|event| passed > 0 && event.before.form_index() == step.before.form_index());
        }
        judge.note(&event);
        event = Step { telling: step.telling, ..filtered.next(&mut state, MOST_WORK)? };
    }
    None
}

/// The event that the words "simplest form" or "error" say comes next.
fn ending_in(text: &str) -> Option<Event> {
    let words = text.trim_matches(|c: char| c.is_whitespace() || c == '.').to_lowercase();
    match words.split_whitespace().collect::<Vec<_>>()[..] {
        ["simplest", "form"] => Some(Event::Value),
        ["error"] => Some(Event::Error),
        _ => None,
    }
}

impl Question {
    /// There is one about a step, a value or an error. `filter` says which functions are taken in one step.
    pub fn about(step: &Step, filter: &Filter) -> Option<Question> {
        let is_asked = matches!(step.event, Event::Step(_) | Event::Value | Event::Error);
        let term = step
            .view(VIEW)
            .before
            .into_iter()
            .next()
            .filter(|_| is_asked && step.before.program.mistake.is_none())?;
        let (redex, mut judge) = (term.marked(Mark::Focus)?, Judge::default());
        let mut choices = choices(&term);
        choices.push(redex.clone());
        choices.sort_by_key(|choice| (choice.start, std::cmp::Reverse(choice.end)));
        choices.dedup();
        let (later, asks_result) = (later_event(step, filter, &mut judge), asks_result(step, &term));
        Some(Question { step: step.clone(), later, judge, term, choices, redex, asks_result })
    }

    /// When its event happens. A right answer that goes past a step which need not be written makes that later.
    pub fn moment(&self) -> Moment {
        self.step.moment()
    }

    pub fn is_about_a_step(&self) -> bool {
        self.step.rule().is_some()
    }

    /// Something to edit into the answer: the body of the function that is called, or else the redex.
    pub fn draft(&self) -> String {
        match (self.step.rule(), self.step.operands().first()) {
            (Some(Rule::Call), Some(Value::Closure(function))) => {
                self.step
                    .before
                    .printer()
                    .within(Budget::SCREEN)
                    .term(&function.lambda.body, &function.env)
                    .text
            }
            _ => self.term.text[self.term.bytes(self.redex.clone())].into(),
        }
    }

    fn words(&self) -> FlatTerm {
        Expected::of(&self.term, &self.step).words
    }

    /// The tokens of the redex that comes next if functions' names are left standing.
    fn later_redex(&self) -> Option<Range<usize>> {
        let later = self
            .later
            .as_ref()
            .filter(|later| later.rule().is_some() && optional_lookup(&self.step).is_some())?;
        let words = self.words();
        let redex = self.judge.redex_in(later, &words)?;
        self.choices.iter().find(|choice| words.within(self.term.bytes((*choice).clone())) == redex).cloned()
    }

    pub fn check_choice(&mut self, choice: &Range<usize>) -> Result<(), Hint> {
        if *choice == self.redex {
            return Ok(());
        }
        let is_later = self.later_redex().as_ref() == Some(choice);
        self.step =
            self.later.take_if(|_| is_later).ok_or(Hint::WrongRedex(Elsewhere::of(choice, &self.redex)))?;
        (self.redex, self.asks_result) = (choice.clone(), asks_result(&self.step, &self.term));
        Ok(())
    }

    fn read(&self, text: &str) -> Result<Vec<FlatTerm>, Hint> {
        let style = self.step.before.program.language.dialect.reading;
        FlatTerm::read(&straightened(text), style).map_err(|error| {
            Hint::Unreadable(error.message.rsplit("read-syntax: ").next().unwrap_or_default().into())
        })
    }

    /// The term with `result` in the place of the redex.
    fn with_result(&self, result: &FlatTerm) -> FlatTerm {
        let mut whole = self.words();
        let focus = whole.within(self.term.bytes(self.redex.clone()));
        whole.words.splice(focus, result.words.iter().cloned());
        whole
    }

    fn is_result(&self, result: &FlatTerm) -> bool {
        self.judge.clone().accepts(&self.step, &[self.with_result(result)], Demand::Term).is_some()
    }

    /// `text` is the whole next term, "simplest form" or "error".
    pub fn check_term(&mut self, text: &str) -> Result<(), Hint> {
        let (ending, above) = (ending_in(text), [self.words()]);
        let forms = if ending.is_some() { Vec::new() } else { self.read(text)? };
        let is_right = |event: &Step| match ending {
            Some(ending) => event.event == ending,
            None => {
                self.judge.keeps_names(event, &above, &forms)
                    && self.judge.clone().accepts(event, &forms, Demand::Changes).is_some()
            }
        };
        if is_right(&self.step) {
            return Ok(());
        } else if let Some(later) = self.later.clone().filter(is_right) {
            (self.step, self.later) = (later, None);
            return Ok(());
        }
        let is_textbooks =
            optional_lookup(&self.step).is_some() && !text.contains("lambda") && !text.contains('λ');
        let step = self.later.clone().filter(|_| is_textbooks).unwrap_or_else(|| self.step.clone());
        Err(match ending {
            Some(Event::Value) => Hint::NotSimplest,
            Some(_) => Hint::NoError,
            None if step.rule().is_none() && !forms.is_empty() => Hint::NoStep,
            None if matches!(&forms[..], [result] if self.is_result(result)) => Hint::OnlyTheResult,
            None => self.judge.diagnose(&self.judge.as_written(step, &above, &forms), &forms).0,
        })
    }

    /// `text` is what the redex becomes, or else anything that [`Question::check_term`] takes.
    pub fn check_result(&mut self, text: &str) -> Result<(), Hint> {
        let as_whole = self.check_term(text);
        if as_whole.is_ok() || ending_in(text).is_some() {
            return as_whole;
        }
        let forms = self.read(text)?;
        let result = match &forms[..] {
            [] => return Err(Hint::Blank),
            [result] => result,
            _ => return Err(Hint::Unreadable("Write one expression. Is a pair of brackets missing?".into())),
        };
        if self.is_result(result) {
            return Ok(());
        }
        let (above, whole) = ([self.words()], [self.with_result(result)]);
        let step = self.judge.as_written(self.step.clone(), &above, &whole);
        Err(match (self.judge.diagnose(&step, &whole).0, self.step.rule()) {
            // The redex has been picked already.
            (Hint::WrongRedex(_) | Hint::ChangedContext | Hint::WrongDefinition, Some(rule)) => {
                Hint::WrongValue(rule)
            }
            (hint, _) => hint,
        })
    }
}

impl Score {
    /// Counts a try at the present part. A slip of the keyboard costs nothing.
    pub fn record(&mut self, outcome: &Result<(), Hint>) {
        match outcome {
            Ok(()) => self.close(!self.is_spoiled),
            Err(Hint::Unreadable(_) | Hint::Blank | Hint::OnlyTheResult) => {}
            Err(hint) => {
                self.is_spoiled = true;
                *self.mistakes.entry(hint.name()).or_default() += 1;
            }
        }
    }

    /// The student asked to be shown the present part.
    pub fn give_up(&mut self) {
        self.close(false);
    }

    fn close(&mut self, is_right: bool) {
        (self.points, self.asked, self.is_spoiled) =
            (self.points + u32::from(is_right), self.asked + 1, false);
    }
}
