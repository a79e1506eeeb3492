//! Lists calls with their outcomes, in the order that they are made.

use std::collections::VecDeque;
use std::mem::take;

use super::notation::{BRIEF, Outcome, call_text};
use crate::debug::observer::{Observer, Seen, call_in, calls};
use crate::reader::Symbol;
use crate::reduce::{Event, Rule, State};
use crate::term::{Moment, Value};

#[derive(Clone)]
pub struct Call {
    pub moment: Moment,
    /// The number of its step.
    pub step: u64,
    /// How many listed calls wait for it.
    pub level: usize,
    /// Whether it takes the place of the call before it at this level, as a turn of a loop does.
    pub is_tail: bool,
    pub text: String,
    pub outcome: Outcome,
    pub depth: usize,
    pub has_calls: bool,
}

/// What is kept for each call that is under way.
pub struct UnderWay<T> {
    /// Each with its depth.
    pub open: Vec<(usize, T)>,
    /// Those that have ended since they were last taken, the innermost first, with their values if they had any.
    pub ended: Vec<(T, Option<Value>)>,
}

impl<T> Default for UnderWay<T> {
    fn default() -> UnderWay<T> {
        UnderWay { open: Vec::new(), ended: Vec::new() }
    }
}

impl<T> UnderWay<T> {
    #[inline]
    pub fn close(&mut self, depth: usize, value: Option<&Value>) {
        while let Some((_, call)) = self.open.pop_if(|(own, _)| *own >= depth) {
            self.ended.push((call, value.cloned()));
        }
    }
}

/// A call and the tail calls that follow it, which all have the same outcome.
#[derive(Clone, Default)]
struct Chain {
    /// The positions of the calls whose outcome is not known.
    waiting: Vec<usize>,
    foreseen: Option<Outcome>,
}

#[derive(Default)]
pub struct Recorder {
    /// The functions to list, or none for all.
    only: Vec<Symbol>,
    levels: usize,
    /// How many more calls to list.
    room: usize,
    /// The depth of the call to look inside. Listing ends when it returns or makes a tail call.
    within: Option<usize>,
    chains: UnderWay<Chain>,
    pub calls: VecDeque<Call>,
    /// How many calls have been taken from the front.
    taken: usize,
    redex: Redex,
}

/// What the present redex is to a recorder.
#[derive(Default)]
enum Redex {
    #[default]
    Unwanted,
    /// A call of a function that is listed, but deeper than the list goes.
    TooDeep,
    Listed(String),
}

impl Recorder {
    /// Lists the calls of the functions in `only`, or of all if there are none, that are fewer than `levels` deep.
    pub fn new(only: Vec<Symbol>, levels: usize) -> Recorder {
        Recorder { only, levels, room: usize::MAX, ..Recorder::default() }
    }

    /// Lists at most `room` calls, made directly by the call at depth `within` or else by the program.
    pub fn page(within: Option<usize>, room: usize) -> Recorder {
        Recorder { within, room, ..Recorder::new(Vec::new(), 1) }
    }

    /// How many calls wait to be taken.
    pub fn held(&self) -> usize {
        self.calls.len()
    }

    /// Takes the calls up to the first whose outcome is still to come.
    pub fn take_finished(&mut self) -> impl Iterator<Item = Call> {
        let waiting = self.chains.open.iter().find_map(|(_, chain)| chain.waiting.first());
        let count = waiting.map_or(self.calls.len(), |first| first - self.taken);
        self.taken += count;
        self.calls.drain(..count)
    }

    /// Takes the remaining calls, finished or not.
    pub fn into_calls(self) -> impl Iterator<Item = Call> {
        self.calls.into_iter()
    }

    /// Learns the outcomes of the calls under way, so that all can be taken. `run` must show its argument
    /// the rest of the run, from a copy of the state.
    pub fn look_ahead(&mut self, run: impl FnOnce(&mut Recorder)) {
        let known = self.chains.open.partition_point(|(_, chain)| chain.foreseen.is_some());
        let chains = UnderWay { open: self.chains.open[known..].to_vec(), ended: Vec::new() };
        let mut scout =
            Recorder { chains, calls: take(&mut self.calls), taken: self.taken, ..Recorder::page(None, 0) };
        run(&mut scout);
        self.calls = scout.calls;
        for (_, chain) in &mut self.chains.open[known..] {
            chain.foreseen =
                take(&mut chain.waiting).first().map(|first| self.calls[first - self.taken].outcome.clone());
        }
    }

    fn settle(&mut self, outcome: impl Fn(Option<Value>) -> Outcome) {
        for (chain, value) in self.chains.ended.drain(..).filter(|(chain, _)| !chain.waiting.is_empty()) {
            let outcome = outcome(value);
            for position in chain.waiting {
                self.calls[position - self.taken].outcome = outcome.clone();
            }
        }
    }

    fn is_tail(&self, depth: usize) -> bool {
        self.chains.open.last().is_some_and(|(open, _)| *open == depth)
    }

    fn level(&self, depth: usize) -> usize {
        self.chains.open.len() - usize::from(self.is_tail(depth))
    }

    fn record(&mut self, text: String, step: u64, Seen { moment, depth, .. }: Seen) {
        let (is_tail, level) = (self.is_tail(depth), self.level(depth));
        if !is_tail {
            self.chains.open.push((depth, Chain::default()));
        }
        let chain = &mut self.chains.open[level].1;
        chain.waiting.extend(chain.foreseen.is_none().then_some(self.taken + self.calls.len()));
        let outcome = chain.foreseen.clone().unwrap_or(Outcome::Unknown);
        self.calls.push_back(Call { moment, step, level, is_tail, text, outcome, depth, has_calls: false });
        self.room -= 1;
    }

    fn classify(&mut self, state: &mut State) -> Redex {
        let is_wanted = self.room > 0
            && matches!(call_in(state), Some((call, [function @ Value::Closure(_), ..]))
                if self.only.is_empty() || self.only.iter().any(|name| calls(call, function, *name)));
        if !is_wanted {
            Redex::Unwanted
        } else if self.within == Some(state.depth()) {
            self.room = 0;
            Redex::Unwanted
        } else if self.level(state.depth()) < self.levels {
            Redex::Listed(call_text(state, BRIEF))
        } else {
            Redex::TooDeep
        }
    }

    fn is_done(&self) -> bool {
        self.room == 0 && self.chains.open.is_empty()
    }
}

impl Observer for Recorder {
    #[inline]
    fn closed(&mut self, depth: usize, value: Option<&Value>) {
        self.chains.close(depth, value);
        if self.within.is_some_and(|within| depth <= within) {
            self.room = 0;
        }
    }

    #[inline]
    fn before(&mut self, state: &mut State) -> bool {
        if !self.chains.ended.is_empty() {
            let printer = state.printer().within(BRIEF);
            self.settle(|value| value.map_or(Outcome::Escaped, |value| Outcome::of_value(&value, &printer)));
        }
        self.redex = self.classify(state);
        self.is_done()
    }

    #[inline]
    fn after(&mut self, state: &mut State, seen: Seen) -> bool {
        if !self.chains.ended.is_empty() {
            self.settle(|_| Outcome::of_escape(seen.event, state));
        } else if seen.event == Event::Step(Rule::Call) {
            match (take(&mut self.redex), self.calls.back_mut()) {
                (Redex::Listed(text), _) => self.record(text, state.steps(), seen),
                (Redex::TooDeep, Some(caller)) => caller.has_calls = true,
                (Redex::TooDeep | Redex::Unwanted, _) => {}
            }
        }
        self.is_done()
    }
}
