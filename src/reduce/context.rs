//! Evaluation contexts: where the next redex is, and which terms are values already.
//!
//! The search carries on from the last redex, and none of its moves changes what the term looks like.

use std::mem::{replace, take};
use std::rc::Rc;

use super::State;
use super::checks::objection;
use super::choices::is_decided;
use super::data::construct;
use super::definitions::{define, define_late_at_top, define_struct, late_binding};
use crate::runtime::{Random, Store};
use crate::term::{
    Behaviour, Binding, Closure, Env, Flavour, Focus, Frame, Global, Kind, Order, RecordKind, Stack,
    Suspension, Term, Truth, Value,
};

/// What a term is once the operands that it needs are values.
enum Settled {
    Redex,
    Value(Value),
    /// It only stood for this other term.
    Term(Term, Env),
}

impl State {
    /// Moves the focus to what the next event is about: a redex, or the value of a top-level expression.
    pub fn find_redex(&mut self) {
        self.find_redex_watching(&mut |_, _| {});
    }

    /// As [`State::find_redex`]. `watch` is told of each value that fills a hole, and of that hole's depth.
    #[inline]
    pub fn find_redex_watching(&mut self, watch: &mut impl FnMut(usize, &Value)) {
        if let Some(mut frame) = self.take_frame(watch)
            && self.refocus(&mut frame, watch)
        {
            self.focus = Focus::Frame(frame);
        }
    }

    /// The focus, or the frame that it goes into if it is a value.
    pub(super) fn take_frame(&mut self, watch: &mut impl FnMut(usize, &Value)) -> Option<Frame> {
        match take(&mut self.focus) {
            Focus::Frame(frame) => Some(frame),
            Focus::Value(value) => self.fill_hole(value, watch),
        }
    }

    /// Moves `frame` on to the next redex. Says whether there is one before a top-level form gives its value.
    #[inline(always)]
    pub(super) fn refocus(&mut self, frame: &mut Frame, watch: &mut impl FnMut(usize, &Value)) -> bool {
        loop {
            while let Some(operand) = frame.term.operands.get(frame.done)
                && (matches!(frame.term.kind, Kind::Call | Kind::Cond(_) | Kind::If(_))
                    || !is_ready_early(frame, &mut self.context.values))
            {
                if self.pass_over(operand, &frame.env) {
                    frame.done += 1;
                } else {
                    let inner = Frame::new(operand.clone(), frame.env.clone());
                    self.context.frames.push(replace(frame, inner));
                }
            }
            if self.is_plainly_a_redex(frame) {
                return true;
            }
            let next = match self.settle(frame) {
                Settled::Redex => return true,
                Settled::Value(value) => {
                    self.context.values.discard(frame.done);
                    self.fill_hole(value, watch)
                }
                Settled::Term(term, env) => {
                    self.context.values.discard(frame.done);
                    Some(Frame::new(term, env))
                }
            };
            let Some(next) = next else { return false };
            *frame = next;
        }
    }

    /// Counts `operand` among the finished ones, if it is a value already.
    #[inline(always)]
    fn pass_over(&mut self, operand: &Term, env: &Env) -> bool {
        let values = &mut self.context.values;
        match &operand.kind {
            Kind::Constant(value) => values.push_copy(value),
            Kind::Local(local) if let Some(Binding::Value(value)) = env.lookup(local) => {
                values.push_copy(value)
            }
            Kind::Call | Kind::Cond(_) | Kind::If(_) => return false,
            _ => {
                return immediate(operand, env, &self.effects.store)
                    .map(|value| values.push(value))
                    .is_some();
            }
        }
        true
    }

    /// Gives `value` to the frame that waits for it.
    #[inline(always)]
    pub(super) fn fill_hole(&mut self, value: Value, watch: &mut impl FnMut(usize, &Value)) -> Option<Frame> {
        watch(self.depth(), &value);
        let Some(mut frame) = self.context.frames.pop() else { return self.next_form(value) };
        self.context.values.push(value);
        frame.done += 1;
        Some(frame)
    }

    /// Most redexes are conditionals, and calls that do not construct anything.
    #[inline(always)]
    fn is_plainly_a_redex(&mut self, frame: &Frame) -> bool {
        match frame.term.kind {
            Kind::If(_) | Kind::Cond(_) => true,
            Kind::Call => match &self.context.values.newest(frame.done)[0] {
                Value::Builtin(builtin) => !matches!(builtin.behaviour, Behaviour::Construct(..)),
                operator => matches!(operator, Value::Closure(_)),
            },
            _ => false,
        }
    }

    #[inline(never)]
    fn settle(&mut self, frame: &Frame) -> Settled {
        let (env, store) = (&frame.env, &mut self.effects.store);
        let values = self.context.values.newest(frame.done);
        let promise = |term: &Term| Value::promise(Suspension { term: term.clone(), env: env.clone() });
        let suspended = |binding: Option<&Binding>| match binding {
            Some(Binding::Suspended(argument)) => Settled::Term(argument.term.clone(), argument.env.clone()),
            _ => Settled::Redex,
        };
        let value = match &frame.term.kind {
            Kind::Call | Kind::LazyCall | Kind::LateCall(..) => {
                construct(frame, values, &self.context.frames, &mut self.effects, &self.program)
            }
            Kind::Constant(_) | Kind::Lambda(_) | Kind::Global(_) => immediate(&frame.term, env, store),
            Kind::Local(local) => {
                return immediate(&frame.term, env, store)
                    .map_or_else(|| suspended(env.lookup(local)), Settled::Value);
            }
            Kind::Late(name) => {
                let binding = || suspended(late_binding(name, env, store).as_ref());
                return immediate(&frame.term, env, store).map_or_else(binding, Settled::Value);
            }
            Kind::Delay(term) => Some(promise(term)),
            Kind::ConsStream(rest) => Some(Value::cons(values[0].clone(), promise(rest))),
            Kind::StreamCons(first, rest) => {
                Some(Value::record(RecordKind::Stream, [promise(first), promise(rest)]))
            }
            Kind::Define(definition) => define(definition, &values[0], env, store).ok().map(|()| Value::Void),
            Kind::DefineLate(name) => define_late_at_top(name, frame, &values[0], store),
            Kind::DefineStruct(definition) => Some(define_struct(definition, frame, values.first(), store)),
            Kind::Pending(rest) => return Settled::Term(rest.clone(), env.clone()),
            Kind::Closed(closed) => return Settled::Term(closed.term.clone(), closed.env.clone()),
            Kind::Reseed(term) => {
                self.effects.random =
                    Random(self.program.seed.wrapping_add(self.started as u64).rotate_left(32));
                return Settled::Term(term.clone(), env.clone());
            }
            _ => None,
        };
        value.map_or(Settled::Redex, Settled::Value)
    }
}

/// Whether the frame's term is a redex although some of its operands are not values.
fn is_ready_early(frame: &Frame, values: &mut Stack<Value>) -> bool {
    // Only the newest value is looked at, since an unfolded `andmap` may have a million.
    match (&frame.term.kind, frame.done, &*values.newest(frame.done.min(1))) {
        (Kind::Connective(connective), _, last) => {
            // Where any value is an answer, the last part is in tail position.
            last.iter().any(|last| is_decided(connective, last))
                || (matches!(connective.truth, Truth::AnyValue) && frame.awaits_last())
        }
        (Kind::LazyCall, 1, [Value::Closure(_)]) | (Kind::LazyLet(_), ..) => true,
        (Kind::LateCall(_, order), 1, [Value::Closure(closure)]) => {
            closure.lambda.flavour == Flavour::Macro || *order == Order::Normal
        }
        (Kind::LateCall(..), 1, [operator]) => !operator.is_procedure(),
        (Kind::Check(check), ..) => {
            frame.awaits_last() && objection(*check, values.newest(frame.done)).is_some()
        }
        _ => false,
    }
}

/// The value that `term` is without any step, if it is a name, a literal or a `lambda`.
#[inline(always)]
pub(super) fn immediate(term: &Term, env: &Env, store: &Store) -> Option<Value> {
    match &term.kind {
        Kind::Constant(value) => Some(value.clone()),
        Kind::Local(local) => bound_value(env.lookup(local)?, store),
        Kind::Global(global) => global_function(global, store),
        Kind::Late(name) => match late_binding(name, env, store) {
            Some(binding) => bound_value(&binding, store),
            None => global_function(&name.global, store),
        },
        Kind::Lambda(lambda) => {
            Some(Value::Closure(Rc::new(Closure { lambda: lambda.clone(), env: env.clone(), name: None })))
        }
        _ => None,
    }
}

#[inline(always)]
fn bound_value(binding: &Binding, store: &Store) -> Option<Value> {
    match binding {
        Binding::Value(value) => Some(value.clone()),
        Binding::Lifted(variable) => {
            store.variable(variable).filter(|value| is_called(value, Rc::as_ptr(variable).addr())).cloned()
        }
        Binding::Suspended(_) => None,
    }
}

#[inline(always)]
fn global_function(global: &Rc<Global>, store: &Store) -> Option<Value> {
    match store.global(global) {
        Some(value) => is_called(value, Rc::as_ptr(global).addr()).then(|| value.clone()),
        None => global
            .initial
            .as_ref()
            .filter(|initial| matches!(initial, Value::Builtin(_) | Value::Boolean(_)))
            .cloned(),
    }
}

/// Whether `value` is a function that terms show by the name at `address`. That name is then a value.
#[inline(always)]
fn is_called(value: &Value, address: usize) -> bool {
    match value {
        Value::Closure(closure) => closure.name.as_ref().is_some_and(|name| name.address() == address),
        Value::Operation(operation) => operation.name.address() == address,
        _ => false,
    }
}
