//! Which of a program's expressions its run never came to.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::observer::{NEVER, Observer, Seen, observe};
use crate::reduce::{Event, Rule, State};
use crate::source::Span;
use crate::term::{Env, Focus, Frame, Kind, Stack, Term, Value, all_terms};

/// A replay of a run that has come to its end.
pub struct Coverage {
    state: State,
    tally: Tally,
}

struct Tally {
    /// The places of all the expressions of the program's own file, in order, each before those inside it.
    written: Vec<Span>,
    unreached: FxHashSet<Span>,
    /// The redex, if it may be a call of a CS 61A macro, which takes its operands as text.
    late_call: Option<Span>,
}

impl Coverage {
    pub fn from(start: State) -> Coverage {
        let program = &start.program;
        let terms: Vec<Term> = all_terms(program.forms.iter().map(|form| &form.term)).collect();
        let own = |span: &Span| span.file == program.file && !span.is_empty();
        let mut written: Vec<Span> = terms.iter().map(|term| term.span).filter(own).collect();
        written.sort_by_key(|span| (span.start, Reverse(span.end)));
        written.dedup();
        let mut tally = Tally { unreached: written.iter().copied().collect(), written, late_call: None };
        terms.iter().flat_map(unevaluated_parts).for_each(|span| tally.excuse(span));
        Coverage { state: start, tally }
    }

    /// Does about `fuel` steps' work. Once that is all, gives the largest expressions that never ran, in order.
    pub fn work(&mut self, mut fuel: u64) -> Option<Vec<Span>> {
        if observe(&mut self.state, &mut self.tally, &mut fuel, NEVER).is_none() {
            self.state.effects.ports.take_console();
            return None;
        }
        let Tally { written, unreached, .. } = &self.tally;
        let mut largest: Vec<Span> = Vec::new();
        for (index, span) in written.iter().enumerate() {
            let mut inside = written[index..].iter().take_while(|inner| inner.start < span.end);
            if !largest.last().is_some_and(|outer| outer.contains(*span))
                && inside.all(|inner| unreached.contains(inner))
            {
                largest.push(*span);
            }
        }
        Some(largest)
    }
}

/// The places inside `term` that a rule reads and does not evaluate, so that no run can be said to miss them.
fn unevaluated_parts(term: &Term) -> Vec<Span> {
    let spans = |term: &Term| {
        all_terms(std::iter::once(term))
            .skip(1)
            .map(|part| part.span)
            .filter(|span| *span != term.span)
            .collect()
    };
    match &term.kind {
        Kind::Constant(_) | Kind::DefineStruct(_) | Kind::Fail(_) => spans(term),
        Kind::Lambda(lambda) => {
            let defaults = lambda.optional.iter().filter_map(|parameter| parameter.default.as_ref());
            defaults.filter(|default| default.as_constant().is_some()).map(|default| default.span).collect()
        }
        Kind::Match(clause) => clause.pattern.terms().into_iter().map(|part| part.span).collect(),
        _ => Vec::new(),
    }
}

impl Tally {
    /// Takes all that lies within `outer` as reached.
    fn excuse(&mut self, outer: Span) {
        let first = self.written.partition_point(|span| span.start < outer.start);
        for span in self.written[first..]
            .iter()
            .take_while(|span| span.start < outer.end)
            .filter(|span| outer.contains(**span))
        {
            self.unreached.remove(span);
        }
    }
}

impl Observer for Tally {
    fn entered(&mut self, frame: &Frame, _: usize) {
        self.unreached.remove(&frame.term.span);
    }

    fn passed(&mut self, term: &Term, _: &Env, _: &Stack<Value>) {
        self.unreached.remove(&term.span);
    }

    fn before(&mut self, state: &mut State) -> bool {
        self.late_call = match &state.focus {
            Focus::Frame(redex) if matches!(redex.term.kind, Kind::LateCall(..)) => Some(redex.term.span),
            _ => None,
        };
        self.unreached.is_empty()
    }

    fn after(&mut self, _: &mut State, seen: Seen) -> bool {
        if let Some(span) = self.late_call.filter(|_| seen.event == Event::Step(Rule::Expand)) {
            self.excuse(span);
        }
        false
    }
}
