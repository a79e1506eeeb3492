//! SICP's `amb`. The choices that are still open are a list, newest first, of a context and what is left to try there.

use std::rc::Rc;

use crate::reduce::Rule;
use crate::reduce::redex::{Outcome, Redex, Transfer};
use crate::term::{Choice, Fault, Name, RecordKind, Value};

impl Redex<'_> {
    /// `E[(amb a b ...)]` → `E[a]`, and then `F[(amb)]` → `E[(amb b ...)]`.
    pub fn amb(&mut self, choice: &Rc<Choice>) -> Outcome {
        match &choice.first {
            Some(_) if choice.others.is_some() => Rule::Choose.transfers(Transfer::Choose(choice.clone())),
            Some(only) => Rule::Choose.leads_to(only),
            None => self.backtrack(choice),
        }
    }

    fn backtrack(&mut self, choice: &Choice) -> Outcome {
        let store = &mut self.effects.store;
        if let Some(Value::Pair(open)) = store.global(&choice.open).cloned()
            && let Value::Pair(latest) = store.first(&open).clone()
            && let (Value::Continuation(context), Value::Record(left)) =
                (&latest.initial_first, &latest.initial_rest)
            && let RecordKind::Promise(left) = &left.kind
        {
            store.define(&Name::Global(choice.open.clone()), store.rest(&open).clone());
            return Rule::Backtrack.transfers(Transfer::Return(context.clone(), left.clone()));
        }
        Err(Fault::failure("amb tree exhausted"))
    }
}
