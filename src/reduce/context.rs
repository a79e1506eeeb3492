//! Which terms are values, and where the next redex is.
//!
//! ```text
//! v ::= a literal | (lambda (x ...) e) | the name of a function
//!     | (c v ...)                           where calling the constructor c is how the language writes its data
//!     | (delay e) | (cons-stream v e) | (stream-cons e e)
//!
//! E ::= □
//!     | (v ... E e ...)                     in normal and lazy order, only (E e ...) if the function is the program's own
//!     | (if E e e) | (cond [E e] clause ...) | (case E clause ...) | (match E clause ...)
//!     | (and #true ... E e ...) | (or #false ... E e ...)      or only (and E e ...), if passed parts are dropped
//!     | (let ([x v] ... [x E] [x e] ...) e) | (begin E e ...) | (set! x E) | (define x E)
//!     | (check-expect e E) | (check-expect E v)
//! ```
//!
//! Every line of `E` has one form: some operands are values, the hole is the next, and the rest wait. So the parser
//! lists each term's operands in that order, and a context is a stack of `Frame`s that count the finished ones.
//! A term that has no hole left, and is no value, is a redex.

use std::mem::{replace, take};
use std::rc::Rc;

use super::State;
use super::machine::shortcuts::{
    is_plainly_a_redex, lightened, may_stride, needs_every_operand, push_if_value,
};
use super::redex::Redex;
use super::rules::core::is_decided;
use super::rules::verdicts::objection;
use crate::runtime::Store;
use crate::term::{
    Behaviour, Binding, Builtin, Closure, Constructor, Env, Flavour, Frame, Global, Kind, OperatorCheck,
    Order, Passed, RecordKind, Role, Stack, Suspension, Term, Truth, Value,
};

/// Where a search ends.
pub(super) enum Found {
    Redex,
    /// A finished definition, or another term whose rule takes no step.
    SilentRedex,
    /// The whole top-level form is this value.
    Result(Value),
}

/// Is told what a search passes on its way to the redex.
pub trait Watch {
    /// Whether the search may take steps on its way, and tell of none of them.
    const ALLOWS_STRIDES: bool = false;

    /// Work begins on a term, in the hole at `depth`.
    fn entered(&mut self, _: &Frame, _depth: usize) {}

    /// An operand is a value as it stands, and is now the newest of `values`.
    fn passed(&mut self, _: &Term, _: &Env, _values: &Stack<Value>) {}

    /// The last step gave this redex its value.
    fn finished(&mut self, _: &Frame) {}

    fn filled(&mut self, _depth: usize, _: &Value) {}
}

impl Watch for () {}

/// What a term is, once it has no hole left.
pub(super) enum Sort {
    Value(Value),
    /// It only stands for this other term.
    Alias(Term, Env),
    Redex,
    SilentRedex,
}

/// `E`: the operand that holds the hole, unless `frame` needs no more of them.
#[inline(always)]
fn next_operand<'f>(frame: &'f Frame, values: &mut Stack<Value>) -> Option<&'f Term> {
    frame.term.operands.get(frame.done).filter(|_| needs_every_operand(frame) || !stops_early(frame, values))
}

/// The lines of `E` that leave some operands unevaluated.
fn stops_early(frame: &Frame, values: &mut Stack<Value>) -> bool {
    // Only the newest value is looked at, since an unfolded `andmap` may have a million.
    match (&frame.term.kind, frame.done, &*values.newest(frame.done.min(1))) {
        (Kind::Connective(connective), _, last) => {
            // Where any value is an answer, the last part is in tail position.
            last.iter().any(|last| connective.passed == Passed::Dropped || is_decided(connective, last))
                || (matches!(connective.truth, Truth::AnyValue) && frame.awaits_last())
        }
        (Kind::LazyCall, 1, [Value::Closure(_)]) | (Kind::LazyLet(_), ..) => true,
        (Kind::LateCall(_, order, _), 1, [Value::Closure(closure)]) => {
            closure.lambda.flavour == Flavour::Macro || *order != Order::Applicative
        }
        (Kind::LateCall(.., OperatorCheck::BeforeTheOperands), 1, [operator]) => !operator.is_procedure(),
        (Kind::Check(check), ..) => {
            frame.awaits_last() && objection(*check, values.newest(frame.done)).is_some()
        }
        _ => false,
    }
}

/// `v`, its first line: the value that a literal, a `lambda` or a function's name is.
#[inline(always)]
pub(super) fn simple_value(term: &Term, env: &Env, store: &Store) -> Option<Value> {
    match &term.kind {
        Kind::Constant(value) => Some(value.clone()),
        Kind::Local(local) => bound_value(env.lookup(local)?, store),
        Kind::Global(global) => global_function(global, store),
        Kind::Late(name) => match store.late_binding_in(env, name) {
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
pub(super) fn is_called(value: &Value, address: usize) -> bool {
    match value {
        Value::Closure(closure) => closure.name.as_ref().is_some_and(|name| name.address() == address),
        Value::Operation(operation) => operation.name.address() == address,
        _ => false,
    }
}

impl Redex<'_> {
    /// `v`, its second line: the data that a call of a constructor is.
    pub(super) fn constructed(&mut self) -> Option<Value> {
        let count = self.values.len() - 1;
        match &self.values[0] {
            Value::Builtin(builtin) => self.built_in_notation(builtin, count),
            Value::Operation(operation)
                if operation.role == Role::Constructor && count == operation.kind.field_count =>
            {
                Some(operation.kind.instance(self.values[1..].iter().cloned()))
            }
            _ => None,
        }
    }

    fn built_in_notation(&mut self, builtin: &'static Builtin, count: usize) -> Option<Value> {
        let Behaviour::Construct(constructor, build) = builtin.behaviour else { return None };
        if !constructor.is_notation(&self.program.language.dialect, count) || !builtin.arity.admits(count) {
            return None;
        }
        let value = build(&mut self.builtin_call(builtin.name, 1, &[])).ok()?;
        if let (Constructor::Cons, Value::Pair(pair)) = (constructor, &value) {
            pair.is_written_with_cons.set(!self.effects.is_inside_a_step);
        }
        let is_as_written = match (constructor, value.as_record()) {
            (Constructor::Record, Some(record)) => {
                let mut fields = self.effects.store.fields(record).zip(&self.values[1..]);
                record.field_count() == count && fields.all(|(field, given)| field.eqv(given))
            }
            (Constructor::Composition, _) => value.arity().is_some_and(|arity| arity.most.is_none()),
            (Constructor::Values, Some(values)) => self.check_receiver(values).is_ok(),
            _ => true,
        };
        is_as_written.then_some(value)
    }

    #[inline(never)]
    fn sort(&mut self) -> Sort {
        let (Frame { term, env, .. }, store) = (self.frame, &self.effects.store);
        let promise = |term: &Term| Value::promise(Suspension { term: term.clone(), env: env.clone() });
        let argument = |binding: Option<&Binding>| match binding {
            Some(Binding::Suspended(argument)) => Sort::Alias(argument.term.clone(), argument.env.clone()),
            _ => Sort::Redex,
        };
        match &term.kind {
            Kind::Call | Kind::LazyCall | Kind::LateCall(..) => {
                self.constructed().map_or(Sort::Redex, Sort::Value)
            }
            Kind::NeedCall => self.sort_need_call(),
            Kind::Suspend(term) => Sort::Value(Value::thunk(term.clone(), env.clone())),
            Kind::Thunk(thunk) => self.sort_thunk(thunk),
            Kind::Forcing(thunk) => {
                self.effects.store.fulfil(thunk, self.values[0].clone());
                Sort::Value(self.values[0].clone())
            }
            Kind::Demand(depth) => self.sort_demand(*depth),
            Kind::Rebuild(original) => Sort::Value(self.rebuilt(original)),
            Kind::Peek(local) => Sort::Value(self.value_now(local)),
            Kind::Rebind(locals)
                if locals
                    .iter()
                    .zip(&*self.values)
                    .all(|(local, value)| self.value_now(local).eqv(value)) =>
            {
                Sort::Value(self.values[locals.len()].clone())
            }
            _ if let Some(value) = simple_value(term, env, store) => Sort::Value(value),
            Kind::Delay(term) => Sort::Value(promise(term)),
            Kind::ConsStream(rest) => Sort::Value(Value::cons(self.values[0].clone(), promise(rest))),
            Kind::StreamCons(first, rest) => {
                Sort::Value(Value::record(RecordKind::Stream, [promise(first), promise(rest)]))
            }

            Kind::Local(local) => argument(env.lookup(local)),
            Kind::Late(name) => argument(store.late_binding_in(env, name).as_ref()),
            Kind::Pending(rest) => Sort::Alias(rest.clone(), env.clone()),
            Kind::Closed(closed) => Sort::Alias(closed.term.clone(), closed.env.clone()),

            Kind::Define(definition) if definition.targets.len() == self.values[0].value_count() => {
                Sort::SilentRedex
            }
            Kind::DefineLate(_) if env.layers().next().is_none() => Sort::SilentRedex,
            Kind::DefineStruct(_) | Kind::Reseed(_) => Sort::SilentRedex,
            _ => Sort::Redex,
        }
    }
}

impl State {
    /// Moves `frame` on to the next redex, from wherever it is. No move changes what the term looks like.
    #[inline(always)]
    pub(super) fn search<W: Watch>(&mut self, frame: &mut Frame, watch: &mut W) -> Found {
        if frame.done == 0 {
            self.enter(frame, watch);
        }
        loop {
            while let Some(operand) = next_operand(frame, &mut self.context.values) {
                let plain_way = || simple_value(operand, &frame.env, &self.effects.store);
                if push_if_value(&mut self.context.values, operand, &frame.env, plain_way)
                    || (W::ALLOWS_STRIDES && self.push_if_simple(operand, &frame.env))
                {
                    watch.passed(operand, &frame.env, &self.context.values);
                    frame.done += 1;
                } else {
                    let inner = Frame::new(operand.clone(), frame.env.clone());
                    let waiting = lightened(replace(frame, inner), &mut self.context.values);
                    self.context.frames.push(waiting);
                    self.enter(frame, watch);
                }
            }
            if is_plainly_a_redex(frame, &mut self.context.values) {
                return Found::Redex;
            }
            match self.redex_at(frame).sort() {
                Sort::Redex => return Found::Redex,
                Sort::SilentRedex => return Found::SilentRedex,
                Sort::Alias(term, env) => {
                    self.context.values.discard(frame.done);
                    *frame = Frame::new(term, env);
                    self.enter(frame, watch);
                }
                Sort::Value(value) => {
                    self.context.values.discard(take(&mut frame.done));
                    match self.fill_hole(value, watch) {
                        Ok(outer) => *frame = outer,
                        Err(result) => return Found::Result(result),
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn enter<W: Watch>(&mut self, frame: &mut Frame, watch: &mut W) {
        watch.entered(frame, self.depth());
        if W::ALLOWS_STRIDES && may_stride(&frame.term) {
            self.stride(frame);
        }
    }

    /// `E[v]`: gives `value` to the frame that waits for it. If none does, it comes back.
    #[inline(always)]
    pub(super) fn fill_hole(&mut self, value: Value, watch: &mut impl Watch) -> Result<Frame, Value> {
        watch.filled(self.depth(), &value);
        let Some(mut frame) = self.context.frames.pop() else { return Err(value) };
        self.context.values.push(value);
        frame.done += 1;
        Ok(frame)
    }
}
