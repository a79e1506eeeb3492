//! Marks the steps inside a built-in such as `sort`, for which no course has rules.
//!
//! There a calculation may write any term that has the built-in's value. The rest of the term must not change.

use std::ops::Range;

use super::calculation_file::CalculationFile;
use super::flat_term::{FlatTerm, readable};
use super::judge::Expected;
use super::scanner::Form;
use crate::debug::FilteredSteps;
use crate::print::{Budget, Doc, Manner, Mention};
use crate::reader::{Reader, Symbol};
use crate::reduce::{Event, Reported, State};
use crate::runtime::Feed;
use crate::source::FileId;
use crate::term::{Binding, Focus, Kind, Name, Scope, ScopeKind, Shape, Steps, Term, Value};
use crate::trace::{Step, ViewOptions};

const MOST_DEFINITIONS: usize = 1000;
/// All the terms of one piece of work may together take so many times the steps that one may.
const MOST_TRIALS: u64 = 20;

pub struct FreeWork {
    start: Step,
    /// The built-in's call with its value as one step, or else the event that cuts it short.
    pub whole: Step,
    /// The state after that.
    pub end: State,
    /// The definitions that the calculation has lifted out of its own terms.
    definitions: Vec<Form>,
    /// The work that running its terms has taken.
    spent: u64,
}

/// How far a right term has come.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    UnderWay,
    /// It is the value, or is stuck where the built-in is.
    Over,
}

pub fn is_free(step: &Step) -> bool {
    match (step.redex().map(|redex| &redex.term.kind), step.operands().first()) {
        (Some(Kind::Resume(progress)), _) => progress.steps() == Steps::Free,
        (
            Some(Kind::Call | Kind::KeywordCall(_) | Kind::LazyCall | Kind::NeedCall),
            Some(Value::Builtin(builtin)),
        ) => builtin.steps == Steps::Free,
        _ => false,
    }
}

/// The words of a value, or none for an error.
fn outcome(value: Option<&Value>, state: &State) -> Option<FlatTerm> {
    let text = state.printer().value(value?, Manner::Code).text;
    Some(FlatTerm::printed(&text, state.program.language.dialect.reading))
}

/// Who complains in the latest error. The rest of its message may depend on the order of the work.
fn culprit(state: &State) -> Option<&str> {
    match &state.reports.back()?.content {
        Reported::Error(error) => error.message.split(':').next(),
        Reported::Value(..) => None,
    }
}

impl FreeWork {
    /// Does the work that `start` begins, unless that takes more than `most_steps`.
    pub fn of(start: Step, feed: &mut Feed, most_steps: u64) -> Option<FreeWork> {
        let (mut end, mut filtered) = (start.after.clone(), FilteredSteps::finishing(start.clone()));
        loop {
            let whole = filtered.next(&mut end, most_steps)?;
            match whole.event {
                Event::Waiting(need) => feed.meet(need, &end.program.outside),
                _ => return Some(FreeWork { start, whole, end, definitions: Vec::new(), spent: 0 }),
            }
        }
    }

    /// Where a calculation that had come to `state` is, once it has written a term inside the work.
    pub fn place_near(&self, state: &State) -> State {
        if state.moment() > self.start.moment() { state } else { &self.start.after }.clone()
    }

    /// Whether `forms` are right somewhere inside the work. `view` shows as much as they do.
    pub fn judge(
        &mut self,
        forms: &[Form],
        file: &CalculationFile,
        view: ViewOptions,
        most_steps: u64,
    ) -> Option<Stage> {
        let docs = self.start.before_side(view);
        let ours = Expected::all(&docs, &self.start);
        let (lifted, around) = forms.split_at(forms.len().saturating_sub(ours.len()));
        let (own, waiting) = around.split_first()?;
        let inside = ours[0].focus_in(&own.words)?;
        let is_unchanged = |(theirs, ours): (&Form, &Expected)| theirs.words == ours.words;
        (waiting.iter().zip(&ours[1..]).all(is_unchanged)
            && lifted.iter().all(|form| form.words.is_definition()))
        .then_some(())?;
        self.definitions.retain(|old| lifted.iter().all(|new| new.words.defined() != old.words.defined()));
        self.definitions.extend_from_slice(lifted);
        if own.words.is_abridged() {
            // What a trace leaves out cannot be run.
            return docs[0].is_abridged.then_some(Stage::UnderWay);
        }
        let bytes = own.words.places[inside.start].start..own.words.places[inside.end - 1].end;
        let mut trial = self.aside(&self.program(file, bytes, forms))?;
        let left = most_steps.saturating_mul(MOST_TRIALS).saturating_sub(self.spent);
        let result = trial.value_within(most_steps.min(left), &mut self.spent)?;
        let stage = if trial.steps() == self.start.before.steps() { Stage::Over } else { Stage::UnderWay };
        let is_right = outcome(result.as_ref(), &trial) == outcome(self.value(), &self.end)
            || (stage == Stage::UnderWay
                && self.differs_only_in_ties(result.as_ref(), &trial, most_steps) == Some(true));
        let is_another_error =
            result.is_none() && culprit(&trial).zip(culprit(&self.end)).is_some_and(|(a, b)| a != b);
        (is_right && !is_another_error).then_some(stage)
    }

    fn value(&self) -> Option<&Value> {
        match &self.whole.after.focus {
            Focus::Value(value) if self.whole.rule().is_some() => Some(value),
            _ => None,
        }
    }

    /// Under a comparison such as `<=`, each sorting turns the ties around. A list that is partly sorted then has
    /// no one right value to be sorted into, and its items are all that can be checked.
    fn differs_only_in_ties(&self, theirs: Option<&Value>, trial: &State, most_steps: u64) -> Option<bool> {
        let items = |list: &Value, state: &State| {
            let store = &state.effects.store;
            let items = store.items(list).take_while(|_| store.is_list(list));
            let mut texts: Vec<String> =
                items.map(|item| state.printer().value(item, Manner::Code).text).collect();
            texts.sort();
            Some(texts).filter(|texts| !texts.is_empty())
        };
        (items(theirs?, trial)? == items(self.value()?, &self.end)?).then_some(())?;
        let (call, mut operands) = (self.start.redex()?, self.start.operands());
        *operands.get_mut(1)? = self.value()?.clone();
        let kind = match &call.term.kind {
            Kind::KeywordCall(keywords) => Kind::KeywordCall(keywords.clone()),
            _ => Kind::Call,
        };
        let term = Term::new(kind, operands.iter().map(Term::from), Shape::Operands, call.term.span);
        let mut again =
            self.start.before.aside(&Scope::new(None, ScopeKind::Block), Default::default(), term);
        let twice = again.value_within(most_steps, &mut 0)?;
        Some(outcome(twice.as_ref(), &again) != outcome(self.value(), &self.end))
    }

    /// The term at `bytes`, inside the lifted definitions that `forms` need.
    fn program(&self, file: &CalculationFile, bytes: Range<usize>, forms: &[Form]) -> String {
        let (mut wanted, mut needed): (Vec<&Form>, Vec<bool>) =
            (forms.iter().collect(), vec![false; self.definitions.len()]);
        while let Some(form) = wanted.pop() {
            for (definition, is_needed) in
                self.definitions.iter().zip(&mut needed).filter(|(_, is_needed)| !**is_needed)
            {
                *is_needed = definition.words.defined().is_some_and(|name| form.words.words.contains(name));
                wanted.extend(is_needed.then_some(definition));
            }
        }
        let needed = self.definitions.iter().zip(needed).filter(|(_, is_needed)| *is_needed);
        let definitions: String = needed.map(|(form, _)| file.text(form.bytes.clone()) + "\n").collect();
        match file.text(bytes) {
            term if definitions.is_empty() => term,
            term if !self.end.program.language.has_long_bodies => format!("(local [{definitions}] {term})"),
            term => format!("(let () {definitions} {term})"),
        }
    }

    /// The state where the work begins, with `text` set aside in it.
    fn aside(&self, text: &str) -> Option<State> {
        let (before, program) = (&self.start.before, &self.start.before.program);
        let view = self
            .start
            .view(ViewOptions { definitions: MOST_DEFINITIONS, ..ViewOptions::plain(Budget::WHOLE) });
        let (names, bindings): (Vec<Symbol>, Vec<Binding>) =
            view.before.iter().chain(&view.definitions).flat_map(made_up_names).unzip();
        let syntax =
            Reader::new(text, 0, FileId::default(), program.language.dialect.reading).next()?.ok()?;
        let (scope, term) = program.names.borrow_mut().over(&names, &syntax).ok()?;
        Some(before.aside(&scope, bindings.into(), term))
    }
}

/// The lifted names and the pictures in `doc`, as a calculation spells them.
fn made_up_names(doc: &Doc) -> impl Iterator<Item = (Symbol, Binding)> {
    let lifted = doc.mentions.iter().filter_map(|mention| match mention {
        Mention::Name(name @ Name::Lifted(variable)) => {
            Some((name.to_string(), Binding::Lifted(variable.clone())))
        }
        _ => None,
    });
    let pictures = doc.pictures.iter().map(|(token, picture)| {
        (readable(&doc.text[doc.tokens[*token].range.clone()]), Binding::Value(picture.clone().into()))
    });
    lifted.chain(pictures).map(|(name, binding)| (Symbol::new(&name), binding))
}
