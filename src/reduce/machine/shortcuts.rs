//! Quicker ways to do the commonest things. Each gives the answer that the plain way would.

use std::mem::take;

use crate::term::{Behaviour, Binding, Bindings, Env, Frame, Kind, Stack, Term, Value};

/// Most terms are calls and conditionals, and those never leave an operand out.
#[inline(always)]
pub fn needs_every_operand(frame: &Frame) -> bool {
    matches!(frame.term.kind, Kind::Call | Kind::Cond(_) | Kind::If(_))
}

/// Pushes the value that `operand` is, and says whether it is one. Only the rarer kinds need the `plain_way`.
#[inline(always)]
pub fn push_if_value(
    values: &mut Stack<Value>,
    operand: &Term,
    env: &Env,
    plain_way: impl FnOnce() -> Option<Value>,
) -> bool {
    match &operand.kind {
        Kind::Constant(value) => values.push_copy(value),
        Kind::Local(local) if let Some(Binding::Value(value)) = env.lookup(local) => values.push_copy(value),
        Kind::Call | Kind::Cond(_) | Kind::If(_) => return false,
        _ => return plain_way().map(|value| values.push(value)).is_some(),
    }
    true
}

/// Most redexes are conditionals, and calls that do not construct anything.
#[inline(always)]
pub fn is_plainly_a_redex(frame: &Frame, values: &mut Stack<Value>) -> bool {
    match frame.term.kind {
        Kind::If(_) | Kind::Cond(_) => true,
        Kind::Call => match &values.newest(frame.done)[0] {
            Value::Builtin(builtin) => !matches!(builtin.behaviour, Behaviour::Construct(..)),
            operator => matches!(operator, Value::Closure(_)),
        },
        _ => false,
    }
}

/// Moves the arguments out. One or two need no loop.
#[inline(always)]
pub fn take_as_bindings(arguments: &mut [Value]) -> Bindings {
    match arguments {
        [only] => Bindings::from_buf_and_len([Binding::Value(take(only)), Binding::Value(Value::Void)], 1),
        [first, second] => Bindings::from_buf([first, second].map(|argument| Binding::Value(take(argument)))),
        _ => arguments.iter_mut().map(|argument| Binding::Value(take(argument))).collect(),
    }
}
