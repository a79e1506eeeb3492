//! A call that meets itself, with nothing changed that it can reach, can never return.

use std::rc::Rc;

use super::evidence::base_case;
use super::same_state::have_like_redexes;
use crate::debug::calls::notation::{SHORT, call_text, function_text};
use crate::debug::observer::{Halt, Observer, called_function, observe};
use crate::reduce::State;
use crate::source::Span;
use crate::term::{Focus, Moment, Value};

#[derive(Clone)]
pub struct RecursiveCall {
    /// The numbers of the steps that make it.
    pub first: u64,
    pub again: u64,
    /// When and where it is made again.
    pub moment: Moment,
    pub span: Span,
    pub text: String,
    /// What is wrong with it, as a sentence.
    pub fault: String,
}

/// Marks a call, and stops if that is made again before it returns. A mark that is never met is given up in time.
#[derive(Default)]
pub struct CallProbe {
    marked: Option<State>,
    /// Only a call that is like this one is marked.
    wanted: Option<State>,
    /// How many calls there have been since the mark, and how many of those were of the same function.
    calls: u64,
    turns: u64,
    /// A mark is kept for about two to this power of calls.
    patience: u32,
    pub work: u64,
}

impl Observer for CallProbe {
    fn closed(&mut self, depth: usize, _: Option<&Value>) {
        self.marked.take_if(|marked| depth <= marked.depth());
    }

    fn before(&mut self, state: &mut State) -> bool {
        let Some(function) = called_function(state) else { return false };
        if let Some(marked) = self.marked.as_ref().filter(|marked| marked.moment() < state.moment()) {
            if called_function(marked).is_some_and(|own| Rc::ptr_eq(&own.lambda, &function.lambda)) {
                self.turns += 1;
                if have_like_redexes(marked, state, &mut self.work) {
                    return true;
                }
            }
            self.calls += 1;
            if self.wanted.is_some() || self.calls >> self.patience < 4 {
                return false;
            }
            self.patience += 1;
        }
        if self.wanted.as_ref().is_none_or(|wanted| have_like_redexes(wanted, state, &mut self.work)) {
            // A copy of a state costs about as much as a few steps.
            (self.marked, self.calls, self.turns, self.work) = (Some(state.clone()), 0, 0, self.work + 8);
        }
        false
    }
}

impl CallProbe {
    pub fn marked(&self) -> Option<&State> {
        self.marked.as_ref()
    }

    /// The probe has stopped at `again`. Gives the first such meeting after `start`, if `fuel` is enough to find it.
    pub fn earliest(&self, start: &State, again: &State, mut fuel: u64) -> Option<RecursiveCall> {
        let (mut state, mut probe) =
            (start.clone(), CallProbe { wanted: Some(self.marked.clone()?), ..CallProbe::default() });
        match observe(&mut state, &mut probe, &mut fuel, again.moment()) {
            Some(Halt::At(_)) => probe.describe(&state),
            _ => self.describe(again),
        }
    }

    fn describe(&self, again: &State) -> Option<RecursiveCall> {
        let (Focus::Frame(call), lambda) = (&again.focus, &called_function(again)?.lambda) else {
            return None;
        };
        let (sources, span) = (&again.program.sources, call.term.span);
        let names: Vec<&str> = lambda.scope.locals().map(|local| local.name().as_str()).collect();
        let (line, function, listed) =
            (sources.line(span), function_text(&lambda.scope), names.join(" and "));
        let fault = match (names.len(), self.turns) {
            (0, _) => format!("The recursive call on line {line} changes nothing"),
            (_, 1) if call.env.layer_of(&lambda.scope).is_none() => {
                format!("The call on line {line} comes back to {function} with the same {listed}")
            }
            (_, 1) => format!("The recursive call on line {line} leaves {listed} unchanged"),
            (_, turns) => format!(
                "After {turns} calls of {function}, the one on line {line} has the same {listed} again"
            ),
        };
        Some(RecursiveCall {
            first: self.marked.as_ref()?.steps() + 1,
            again: again.steps() + 1,
            moment: again.moment(),
            span,
            text: call_text(again, SHORT),
            fault: format!("{fault}{}.", base_case(lambda, sources)),
        })
    }
}
