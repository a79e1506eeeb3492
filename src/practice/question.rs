//! One step as an exercise in two parts: pick the redex, and write its result.

use std::collections::BTreeMap;
use std::ops::Range;

use super::flat_term::FlatTerm;
use super::hint::{Elsewhere, Hint};
use super::judge::{Demand, Expected, Judge};
use crate::print::{Budget, Doc, Mark, Role, TokenKind};
use crate::reduce::Rule;
use crate::term::Value;
use crate::trace::{Step, ViewOptions};

pub struct Question {
    step: Step,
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

impl Question {
    /// There is none if the event is not a step.
    pub fn about(step: &Step) -> Option<Question> {
        let rule = step.rule()?;
        let mut view = step.view(ViewOptions::plain(Budget::SCREEN));
        let term = view.before.swap_remove(0);
        let redex = term.marked(Mark::Focus)?;
        let mut choices = choices(&term);
        choices.push(redex.clone());
        choices.sort_by_key(|choice| (choice.start, std::cmp::Reverse(choice.end)));
        choices.dedup();
        let is_typable = |doc: &Doc| !doc.is_abridged && doc.pictures.is_empty();
        let has_effect =
            !step.output().is_empty() || step.before.effects.random.0 != step.after.effects.random.0;
        let asks_result = matches!(&view.after[..], [result] if is_typable(result) && is_typable(&term))
            && !has_effect
            && !matches!(
                rule,
                Rule::Capture | Rule::Throw | Rule::Raise | Rule::Expand | Rule::Loop | Rule::Time
            );
        Some(Question { step: step.clone(), term, choices, redex, asks_result })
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

    pub fn check_choice(&self, choice: &Range<usize>) -> Result<(), Hint> {
        if *choice == self.redex { Ok(()) } else { Err(Hint::WrongRedex(Elsewhere::of(choice, &self.redex))) }
    }

    /// `text` is what the redex becomes, or else the whole term.
    pub fn check_result(&self, text: &str) -> Result<(), Hint> {
        let style = self.step.before.program.language.dialect.reading;
        let forms = FlatTerm::read(text, style).map_err(|error| {
            Hint::Unreadable(error.message.rsplit("read-syntax: ").next().unwrap_or_default().into())
        })?;
        let result = match &forms[..] {
            [] => return Err(Hint::Blank),
            [result] => result,
            _ => return Err(Hint::Unreadable("Write one expression. Is a pair of brackets missing?".into())),
        };
        let Expected { words: mut whole, focus, .. } = Expected::of(&self.term, &self.step);
        whole.words.splice(focus, result.words.iter().cloned());
        let (whole, mut judge) = ([whole], Judge::default());
        if [&whole[..], &forms].iter().any(|answer| judge.accepts(&self.step, answer, Demand::Term).is_some())
        {
            return Ok(());
        }
        Err(match (judge.diagnose(&self.step, &whole).0, self.step.rule()) {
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
            Err(Hint::Unreadable(_) | Hint::Blank) => {}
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
