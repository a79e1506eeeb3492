//! The simple kinds of event that a move stops at.

use std::rc::Rc;

use crate::debug::filter::Visible;
use crate::debug::observer::{Observer, Seen, call_in};
use crate::reduce::{Event, Rule, State};
use crate::term::{Frame, Scope, ScopeKind, Value};

pub struct AnyStep;

impl Observer for AnyStep {
    fn after(&mut self, _: &mut State, seen: Seen) -> bool {
        matches!(seen.event, Event::Step(_))
    }
}

pub struct CallOf {
    /// The scope of the function's parameters.
    function: Rc<Scope>,
    is_called: bool,
}

impl CallOf {
    pub fn new(function: Rc<Scope>) -> CallOf {
        CallOf { function, is_called: false }
    }

    /// A top-level name that is defined again, or has several clauses, is still the same function.
    fn is(&self, other: &Rc<Scope>) -> bool {
        let name = |scope: &Scope| match (scope.kind, &scope.parent) {
            (ScopeKind::Function(name), None) => name,
            _ => None,
        };
        Rc::ptr_eq(&self.function, other)
            || name(other).is_some_and(|other| name(&self.function) == Some(other))
    }
}

impl Observer for CallOf {
    fn before(&mut self, state: &mut State) -> bool {
        self.is_called = match call_in(state) {
            Some((_, [Value::Closure(closure), ..])) => self.is(&closure.lambda.scope),
            _ => false,
        };
        false
    }

    fn after(&mut self, _: &mut State, seen: Seen) -> bool {
        self.is_called && seen.event == Event::Step(Rule::Call)
    }
}

/// An event that a filter shows, outside the skipped calls that have begun since the replay did.
pub struct Shown {
    visible: Visible,
    /// The depth of the skipped call that is under way.
    skipping: Option<usize>,
}

impl Shown {
    pub fn new(visible: Visible) -> Shown {
        Shown { visible, skipping: None }
    }
}

impl Observer for Shown {
    fn entered(&mut self, frame: &Frame, depth: usize) {
        self.visible.entered(frame, depth);
    }

    fn finished(&mut self, redex: &Frame) {
        self.visible.finished(redex);
    }

    fn closed(&mut self, depth: usize, _: Option<&Value>) {
        self.skipping.take_if(|skipping| depth <= *skipping);
    }

    fn before(&mut self, state: &mut State) -> bool {
        self.visible.before(state)
    }

    fn after(&mut self, state: &mut State, seen: Seen) -> bool {
        if self.skipping.is_some() {
            return false;
        }
        self.skipping = self.visible.entered_skipped(seen).then_some(seen.depth);
        self.visible.after(state, seen)
    }
}

pub struct SkippedCall(pub Visible);

impl Observer for SkippedCall {
    fn before(&mut self, state: &mut State) -> bool {
        self.0.before(state)
    }

    fn after(&mut self, _: &mut State, seen: Seen) -> bool {
        self.0.entered_skipped(seen)
    }
}
