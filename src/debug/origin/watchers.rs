//! Finds when a value arrived, by searching backward, in the cases where the state does not record it.

use super::parts::{MOST_PARTS, Path, locate, resembles};
use super::selection::Selection;
use crate::debug::observer::{Observer, Seen};
use crate::debug::replay::Retracer;
use crate::reduce::{Event, State};
use crate::term::{Behaviour, BuiltinKind, Focus, Frame, Kind, Moment, Value};

/// Finds the last event after which an operand's value was not yet in its place.
pub struct Arrival {
    /// The depth of the operand's frame, and which operand it is.
    depth: usize,
    index: usize,
    /// How many operands that frame has finished. It is looked up again only when it may have changed.
    done: Option<usize>,
    /// None if the frame itself is newer than the last step, so that the operand took no step.
    pub found: Option<Moment>,
    is_found: bool,
}

impl Arrival {
    pub fn of(depth: usize, index: usize) -> Arrival {
        Arrival { depth, index, done: None, found: None, is_found: false }
    }
}

impl Observer for Arrival {
    fn closed(&mut self, depth: usize, _: Option<&Value>) {
        if depth <= self.depth + 1 {
            self.done = None;
        }
        if depth <= self.depth {
            (self.found, self.is_found) = (None, true);
        }
    }

    fn after(&mut self, state: &mut State, seen: Seen) -> bool {
        let done = |newer| self.done.or_else(|| Some(state.context.frames.iter().nth(newer)?.done));
        self.done = state.depth().checked_sub(self.depth + 1).and_then(done);
        if self.done.is_none_or(|done| done <= self.index) {
            (self.found, self.is_found) = (Some(seen.moment), true);
        }
        false
    }
}

impl Retracer for Arrival {
    fn end_stretch(&mut self) -> bool {
        self.done = None;
        self.is_found
    }
}

/// Stops at a step that had a value among its operands, and may have put it in a term or, under `key`, in a table.
pub struct Builder {
    pub wanted: Selection,
    key: Option<Value>,
    /// Where in the present redex the value is, and where it was at the last stop.
    place: Option<(usize, Path)>,
    pub found: Option<(usize, Path)>,
    work: i64,
}

impl Builder {
    pub fn of(wanted: Selection, key: Option<Value>) -> Builder {
        Builder { wanted, key, place: None, found: None, work: 0 }
    }

    fn may_build(&self, redex: &Frame, operands: &[Value], depth: usize) -> bool {
        let is_around = depth <= self.wanted.snapshot.state.depth();
        match (&redex.term.kind, operands.first()) {
            (_, Some(Value::Builtin(builtin))) if self.key.is_some() => {
                builtin.kind == BuiltinKind::FillsTable
            }
            _ if self.key.is_some() => false,
            (_, Some(Value::Continuation(_))) => true,
            (_, Some(Value::Builtin(builtin))) if builtin.kind == BuiltinKind::Raises => true,
            (_, Some(Value::Builtin(builtin))) if matches!(builtin.behaviour, Behaviour::Unfold(_)) => {
                is_around
            }
            (Kind::Resume(_) | Kind::For(_) | Kind::Do(_) | Kind::Check(_) | Kind::Wind, _) => is_around,
            _ => false,
        }
    }
}

impl Observer for Builder {
    fn before(&mut self, state: &mut State) -> bool {
        let depth = state.depth();
        let operands = state.redex().filter(|(redex, operands)| self.may_build(redex, operands, depth));
        let operands = operands.map(|(_, operands)| operands[..operands.len().min(MOST_PARTS)].to_vec());
        let store = &state.effects.store;
        self.place = operands.and_then(|operands| {
            let mut find = |wanted: &Value| {
                locate(&operands, store, |value| {
                    self.work += 1;
                    resembles((value, store), (wanted, self.wanted.store()))
                })
            };
            self.key.iter().try_for_each(|key| find(key).map(drop))?;
            let whole = find(&self.wanted.whole)
                .map(|(operand, way)| (operand, [way, self.wanted.path.clone()].concat()));
            // A built-in may have made the whole, of parts that it was given.
            whole.or_else(|| find(self.wanted.value()).filter(|_| self.key.is_none()))
        });
        false
    }

    fn after(&mut self, state: &mut State, seen: Seen) -> bool {
        state.effects.fuel -= std::mem::take(&mut self.work);
        let builds = (self.key.is_some() || matches!(state.focus, Focus::Frame(_)))
            && matches!(seen.event, Event::Step(_));
        let Some(place) = self.place.take().filter(|_| builds) else { return false };
        self.found = Some(place);
        true
    }
}
