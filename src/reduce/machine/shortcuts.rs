//! Quicker ways to do the commonest things. Each gives the answer that the plain way would.

use std::mem::take;

use crate::term::{Behaviour, Binding, Bindings, Env, Frame, Kind, Shape, Simplicity, Stack, Term, Value};

/// Most terms are calls and conditionals, and those never leave an operand out.
#[inline(always)]
pub fn needs_every_operand(frame: &Frame) -> bool {
    matches!(frame.term.kind, Kind::Call | Kind::Cond(_) | Kind::If(_) | Kind::Begin(_) | Kind::Let(_))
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
        Kind::If(_)
        | Kind::Cond(_)
        | Kind::Begin(_)
        | Kind::Let(_)
        | Kind::Connective(_)
        | Kind::Assign(..) => true,
        Kind::Call => match &values.newest(frame.done)[0] {
            Value::Builtin(builtin) => !matches!(builtin.behaviour, Behaviour::Construct(..)),
            operator => matches!(operator, Value::Closure(_)),
        },
        _ => false,
    }
}

#[inline(always)]
pub fn may_stride(term: &Term) -> bool {
    matches!(term.kind, Kind::If(_) | Kind::Cond(_))
        || matches!(term.simplicity, Simplicity::Simple { .. } | Simplicity::SimpleOperands)
}

/// `frame`, which is to wait, without any long operand that it is done with. It looks the same.
#[inline(always)]
pub fn lightened(mut frame: Frame, values: &mut Stack<Value>) -> Frame {
    if matches!(frame.term.simplicity, Simplicity::Bulky) {
        lighten(&mut frame, values);
    }
    frame
}

#[cold]
fn lighten(frame: &mut Frame, values: &mut Stack<Value>) {
    if frame.awaits_last() && matches!(frame.term.written.shape, Shape::Operands) {
        let operands = values.newest(frame.done).iter().chain([&Value::Void]).map(Term::from);
        frame.term = Term::new(Kind::Call, operands, Shape::Operands, frame.term.span);
    }
}

/// Moves the arguments out. A few need no loop.
#[inline(always)]
pub fn take_as_bindings(arguments: &mut [Value]) -> Bindings {
    let (moved, spare) =
        (|argument: &mut Value| Binding::Value(take(argument)), || Binding::Value(Value::Void));
    match arguments {
        [a] => Bindings::from_buf_and_len([moved(a), spare(), spare()], 1),
        [a, b] => Bindings::from_buf_and_len([moved(a), moved(b), spare()], 2),
        [a, b, c] => Bindings::from_buf([moved(a), moved(b), moved(c)]),
        _ => arguments.iter_mut().map(moved).collect(),
    }
}
