//! Each value that one expression or variable took in a run.
//!
//! There may be millions, so none is kept. One reading counts them and leaves bookmarks, and those that are
//! wanted are found again from there.

mod subjects;

use std::ops::Range;
use std::rc::Rc;

use self::subjects::Sort;
pub use self::subjects::{Subject, subjects};
use super::calls::notation::{BRIEF, binding_text, layer_text};
use super::observer::{Halt, NEVER, Observer, Seen, observe};
use crate::reduce::State;
use crate::term::{Binding, Env, Frame, Moment, Stack, Term, Value};
use crate::trace::{Frontier, Timeline};

pub struct ValueHistory {
    reading: Reading,
    /// Each stretch of the run that gave values: how it starts, and where it ends.
    stretches: Vec<(Reading, Moment)>,
    /// Whether the whole run has been read.
    pub is_complete: bool,
}

pub struct Sighting {
    /// The step that shows it.
    pub moment: Moment,
    /// None if an error or an escape came in place of a value.
    pub value: Option<Value>,
    pub text: String,
    /// The call that it belonged to, or nothing at the top level.
    pub call: String,
}

#[derive(Clone)]
struct Reading {
    state: State,
    watcher: Watcher,
}

#[derive(Clone)]
struct Watcher {
    sort: Sort,
    /// The evaluations that are under way, each with its depth.
    open: Stack<(usize, Env)>,
    /// When the variable was last bound.
    bound: Option<Moment>,
    count: usize,
    wanted: Range<usize>,
    /// Wanted values that have yet to be printed.
    due: Vec<(Option<Binding>, Env, When)>,
    sightings: Vec<Rc<Sighting>>,
}

#[derive(Clone, Copy)]
enum When {
    LastStep,
    NextStep,
}

impl Watcher {
    fn note(&mut self, binding: impl FnOnce() -> Option<Binding>, env: &Env, when: When) {
        if self.wanted.contains(&self.count) {
            self.due.push((binding(), env.clone(), when));
        }
        self.count += 1;
    }

    fn is_about(&self, term: &Term) -> bool {
        matches!(&self.sort, Sort::Expression(terms) if terms.contains(&term.address()))
    }

    fn print_due(&mut self, state: &State) {
        let printer = state.screen_printer().within(BRIEF);
        self.sightings.extend(self.due.drain(..).map(|(binding, env, when)| {
            Rc::new(Sighting {
                moment: Moment(state.moment().0.saturating_sub(matches!(when, When::LastStep).into())),
                text: binding.as_ref().map_or("no value".into(), |binding| binding_text(binding, &printer)),
                value: if let Some(Binding::Value(value)) = binding { Some(value) } else { None },
                call: env.call().map(|call| layer_text(call, &printer)).unwrap_or_default(),
            })
        }));
    }
}

impl Observer for Watcher {
    fn entered(&mut self, frame: &Frame, depth: usize) {
        if self.is_about(&frame.term) {
            self.open.push((depth, frame.env.clone()));
        } else if let Sort::Variable(local) = &self.sort
            && let Some(layer) = frame.env.layers().next()
            && Rc::ptr_eq(&layer.scope, &local.scope)
            && self.bound < Some(layer.born)
        {
            let index = local.index;
            self.bound = Some(layer.born);
            self.note(|| layer.bindings.get(index).cloned(), &frame.env, When::LastStep);
        }
    }

    fn passed(&mut self, term: &Term, env: &Env, values: &Stack<Value>) {
        if self.is_about(term) {
            self.note(|| values.iter().next().cloned().map(Binding::Value), env, When::NextStep);
        }
    }

    fn closed(&mut self, depth: usize, value: Option<&Value>) {
        while self.open.iter().next().is_some_and(|(own, _)| *own >= depth)
            && let Some((_, env)) = self.open.pop()
        {
            self.note(|| value.cloned().map(Binding::Value), &env, When::LastStep);
        }
    }

    fn before(&mut self, state: &mut State) -> bool {
        if !self.due.is_empty() {
            self.print_due(state);
        }
        self.count >= self.wanted.end && !self.wanted.is_empty()
    }

    fn after(&mut self, state: &mut State, _: Seen) -> bool {
        self.before(state)
    }
}

impl ValueHistory {
    pub fn of(subject: &Subject, timeline: &Timeline) -> ValueHistory {
        let (open, bound, count, wanted, due, sightings) = Default::default();
        let watcher = Watcher { sort: subject.sort.clone(), open, bound, count, wanted, due, sightings };
        let state = timeline.checkpoint_for(timeline.start()).clone();
        ValueHistory { reading: Reading { state, watcher }, stretches: Vec::new(), is_complete: false }
    }

    pub fn count(&self) -> usize {
        self.reading.watcher.count
    }

    /// Reads on, as far as the run is known. Says whether there is more of it.
    pub fn work(&mut self, timeline: &Timeline, mut fuel: u64) -> bool {
        let until = if timeline.frontier() == Frontier::End { NEVER } else { timeline.furthest().moment() };
        let (start, Reading { state, watcher }) = (self.reading.clone(), &mut self.reading);
        self.is_complete = observe(state, watcher, &mut fuel, until) == Some(Halt::End);
        if watcher.count > start.watcher.count {
            self.stretches.push((start, if self.is_complete { NEVER } else { state.moment() }));
        }
        !self.is_complete && state.moment() < until
    }

    /// The values with these indices, in the order that they came.
    pub fn sightings(&self, wanted: Range<usize>) -> Vec<Rc<Sighting>> {
        let first = self
            .stretches
            .partition_point(|(start, _)| start.watcher.count <= wanted.start)
            .saturating_sub(1);
        let stretches =
            self.stretches[first..].iter().take_while(|(start, _)| start.watcher.count < wanted.end);
        let read = |(start, end): &(Reading, Moment)| {
            let (mut state, mut watcher) =
                (start.state.clone(), Watcher { wanted: wanted.clone(), ..start.watcher.clone() });
            observe(&mut state, &mut watcher, &mut { u64::MAX }, *end);
            watcher.sightings
        };
        stretches.filter(|_| !wanted.is_empty()).flat_map(read).collect()
    }
}
