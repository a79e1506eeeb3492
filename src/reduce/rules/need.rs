//! Call by need: an argument goes into the body unevaluated, and all its copies are one thunk, evaluated at most once.
//!
//! ```text
//! E ::= ... | (thunk E)     no step enters or leaves it, and every copy of the thunk is shown as E is filled
//! ```

use std::rc::Rc;

use crate::reduce::context::Sort;
use crate::reduce::redex::{Outcome, Redex};
use crate::source::Span;
use crate::term::{
    Appearance, Binding, Builtin, Constructor, Depth, Env, Frame, Kind, Naming, Record, RecordKind, Role,
    Shape, Term, Value,
};

/// Whether a thunk may fill this frame's hole as it stands.
fn takes_thunks(frame: &Frame) -> bool {
    match &frame.term.kind {
        Kind::NeedCall => frame.done > 0,
        Kind::Define(definition) => definition.naming != Naming::Several,
        _ => false,
    }
}

/// Whether `value` neither is a thunk nor can hold one.
fn is_plain(value: &Value) -> bool {
    !matches!(value, Value::Pair(_) | Value::Record(_))
}

fn demand(term: Term, depth: Option<Depth>) -> Term {
    match depth.filter(|_| !term.as_constant().is_some_and(is_plain)) {
        Some(depth) => Term::new(Kind::Demand(depth), [term.clone()], Shape::from(&term), Span::default()),
        None => term,
    }
}

/// A call that a built-in such as `apply` has made of values and thunks leaves the thunks as they are.
pub fn passing_thunks(term: Term) -> Term {
    let is_ready = |operand: &Term| matches!(operand.kind, Kind::Constant(_) | Kind::Thunk(_));
    match term.kind {
        Kind::Call if term.operands.iter().all(is_ready) => {
            Term::new(Kind::NeedCall, term.operands.iter().cloned(), Shape::Operands, term.span)
        }
        _ => term,
    }
}

/// What makes `record`, if `depth` goes inside it.
fn constructor_of(record: &Record, depth: Depth) -> Option<&'static str> {
    match &record.kind {
        _ if !matches!(depth, Depth::Containers | Depth::Whole) => None,
        RecordKind::Struct(kind) if kind.appearance == Appearance::Transparent && depth == Depth::Whole => {
            Some(kind.constructor.as_str())
        }
        RecordKind::Vector(_) => Some("vector"),
        RecordKind::Box => Some("box"),
        _ => None,
    }
}

impl Redex<'_> {
    /// A thunk is its value if it has one. Otherwise work moves inside it, if that value is needed here.
    pub fn sort_thunk(&mut self, thunk: &Rc<Record>) -> Sort {
        let store = &mut self.effects.store;
        match &thunk.kind {
            _ if let Some(value) = store.forced(thunk) => Sort::Value(value.clone()),
            _ if self.frames.iter().next().is_some_and(takes_thunks) => {
                Sort::Value(Value::Record(thunk.clone()))
            }
            RecordKind::Thunk(body) if store.frames_inside(thunk, self.frames).is_none() => {
                store.begin_forcing(thunk, self.frames.height());
                let (kind, shape) = (Kind::Forcing(thunk.clone()), Shape::from(&body.term));
                Sort::Alias(Term::new(kind, [body.term.clone()], shape, body.term.span), body.env.clone())
            }
            _ => Sort::Redex,
        }
    }

    /// In Lazy Racket, functions and constructors take thunks. Every other built-in needs their values.
    pub fn sort_need_call(&mut self) -> Sort {
        let (builtin, is_lazy) = match &self.values[0] {
            Value::Builtin(builtin) => (Some(*builtin), builtin.constructor().is_some()),
            Value::Operation(operation) => (None, operation.role == Role::Constructor),
            operator => (None, matches!(operator, Value::Closure(_))),
        };
        let is_cons = builtin.and_then(Builtin::constructor) == Some(Constructor::Cons);
        match &*self.values {
            [_, first, rest] if is_cons && !self.effects.store.is_list(rest) => {
                Sort::Value(Value::cons(first.clone(), rest.clone()))
            }
            values if is_lazy || values.iter().all(is_plain) => {
                self.constructed().map_or(Sort::Redex, Sort::Value)
            }
            values => {
                let depth = builtin.and_then(|builtin| builtin.depth(&values[1..]));
                // A thunk that was made for this call has no copies, so its term will do.
                let operand = |(term, value): (&Term, &Value)| match &term.kind {
                    Kind::Suspend(term) => demand(term.clone(), depth),
                    Kind::Constant(_) => term.clone(),
                    _ => demand(value.into(), depth),
                };
                let operands = self.frame.term.operands.iter().zip(values).map(operand);
                let call = Term::new(Kind::Call, operands, Shape::Operands, self.frame.term.span);
                Sort::Alias(call, self.frame.env.clone())
            }
        }
    }

    /// Moves work into the parts of a value, by writing it as a call of its constructor.
    pub fn sort_demand(&mut self, mut depth: Depth) -> Sort {
        let (value, store) = (&self.values[0], &self.effects.store);
        let part = |value: &Value, depth: Option<Depth>| match depth {
            Some(_) => demand(value.into(), depth),
            None => {
                Term::new(Kind::Constant(value.clone()), [], Shape::Value(value.clone()), Span::default())
            }
        };
        let (parts, shape): (Vec<Term>, _) = match value {
            _ if self.check_depth().is_err() => return Sort::Redex,
            Value::Pair(_) if depth.in_pair() != [None; 2] => {
                let (mut parts, mut rest, mut is_needed) = (Vec::new(), value, true);
                while let Some(pair) = rest.as_pair().filter(|_| is_needed) {
                    let [in_first, in_rest] = depth.in_pair();
                    parts.push(part(store.first(pair), in_first));
                    (rest, is_needed, depth) =
                        (store.rest(pair), in_rest.is_some(), in_rest.unwrap_or(depth));
                }
                let (end, items) = (part(rest, is_needed.then_some(depth)), parts.iter().map(Shape::from));
                let shape = match rest {
                    Value::Empty => Shape::form("list", items),
                    _ => items.rfold(Shape::from(&end), |rest, first| Shape::form("cons", [first, rest])),
                };
                parts.push(end);
                (parts, shape)
            }
            Value::Record(record) if let Some(name) = constructor_of(record, depth) => {
                let parts: Vec<Term> = store.fields(record).map(|field| part(field, Some(depth))).collect();
                let shape = Shape::form(name, parts.iter().map(Shape::from));
                (parts, shape)
            }
            _ => return Sort::Value(value.clone()),
        };
        Sort::Alias(Term::new(Kind::Rebuild(value.clone()), parts, shape, Span::default()), Env::default())
    }

    pub fn rebuilt(&self, original: &Value) -> Value {
        let parts = self.values.iter().cloned();
        match original {
            Value::Record(record)
                if self.effects.store.fields(record).zip(&*self.values).all(|(a, b)| a.eqv(b)) =>
            {
                original.clone()
            }
            Value::Record(record) => Value::record(record.kind.clone(), parts),
            _ => parts.rev().reduce(|rest, first| Value::cons(first, rest)).unwrap_or_default(),
        }
    }

    /// `((lambda (x ...) body) e ...)` → `body`, with each thunk `e` for its `x`.
    pub fn need_call(&mut self) -> Outcome {
        let Value::Closure(_) = self.values[0] else { return self.call() };
        self.check_depth()?;
        self.call_flexibly(self.values[1..].iter().cloned().map(Binding::Value).collect(), &[])
    }
}
