//! Calls as textbooks write them: `(f 1)` goes straight to the body, where DrRacket first puts a `lambda` for `f`.
//!
//! Such a lookup may be left out. The term then has the name where the reducer's has the `lambda`.

use std::ops::Range;

use super::flat_term::{FlatTerm, shared_ends};
use crate::export::TRACE_BUDGET;
use crate::print::{Manner, Mention};
use crate::reduce::Rule;
use crate::term::{Focus, Name, Value};
use crate::trace::Step;

/// A long leap may look up a new lifted function in every call.
const MOST_FUNCTIONS: usize = 1000;

/// The `lambda` of each function that has been looked up, by its name.
#[derive(Clone, Default)]
pub struct Functions(im::HashMap<String, FlatTerm>);

/// The name and the function, if `step` only puts a function's `lambda` for its own name, and may be left out.
pub fn optional_lookup(step: &Step) -> Option<(Name, &Value)> {
    let is_optional =
        step.rule() == Some(Rule::Lookup) && step.before.program.language.rules.lets_names_stand;
    let (redex, Focus::Value(value @ Value::Closure(function))) =
        (step.redex().filter(|_| is_optional)?, &step.after.focus)
    else {
        return None;
    };
    match step.before.printer().term(&redex.term, &redex.env).mentions.pop()? {
        Mention::Name(name) if function.lambda.name == Some(name.stem()) => Some((name, value)),
        _ => None,
    }
}

pub fn lambdas(words: &[String]) -> usize {
    words.iter().filter(|word| *word == "lambda").count()
}

/// Whether `answer` is `above` with one name spelled out as its `lambda`.
pub fn spells_out_one_name(above: &FlatTerm, answer: &FlatTerm) -> bool {
    let (start, end) = shared_ends(&above.words, &answer.words);
    start + end + 1 == above.words.len() && lambdas(&answer.words) > lambdas(&above.words)
}

/// Whether `answer` may have kept each name and each `lambda` that `above` has around the redex.
/// `sides` are the reducer's own terms, each with its focus.
pub fn keeps_names(above: &FlatTerm, answer: &FlatTerm, sides: [(&FlatTerm, Range<usize>); 2]) -> bool {
    let [in_redex, in_result] = sides.map(|(term, focus)| lambdas(&term.words[focus]));
    let (before, after) = (lambdas(&above.words), lambdas(&answer.words));
    after <= before + in_result && before <= after + in_redex
}

impl Functions {
    pub fn note(&mut self, step: &Step) {
        let Some((name, function)) = optional_lookup(step) else { return };
        let (name, state) = (name.to_string(), &step.after);
        if self.0.len() < MOST_FUNCTIONS || self.0.contains_key(&name) {
            let text = state.printer().within(TRACE_BUDGET).value(function, Manner::Code).text;
            self.0.insert(name, FlatTerm::printed(&text, state.program.language.dialect.reading));
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The words that `name` may stand for.
    pub fn words(&self, name: &str) -> Option<&[String]> {
        Some(&self.0.get(name)?.words)
    }
}
