//! Arithmetic on huge numbers, which cannot be cut short, and so happens on another thread while keys are answered.

use std::any::Any;
use std::collections::VecDeque;
use std::sync::{Arc, OnceLock};

use super::Call;
use crate::interruption;
use crate::number::Number;
use crate::term::{Fault, FaultKind, Moment, Need};

const MOST_KEPT: usize = 16;

/// The latest tasks, so that neither trying a step again nor replaying it starts its work over.
#[derive(Default)]
pub(super) struct Tasks(VecDeque<Task>);

struct Task {
    moment: Moment,
    builtin: &'static str,
    operation: std::any::TypeId,
    operands: [Number; 2],
    result: Arc<dyn Any + Send + Sync>,
}

impl Call<'_> {
    /// The result of `work` on `operands`. The fault is that the user has interrupted the wait for it.
    pub fn aside<T, Work>(&self, operands: [&Number; 2], work: Work) -> Result<T, Fault>
    where
        T: Clone + Send + Sync + 'static,
        Work: FnOnce(&Number, &Number) -> T + Send + 'static,
    {
        let Some(listener) = interruption::listener() else { return Ok(work(operands[0], operands[1])) };
        let (moment, builtin, operation) = (self.effects.store.now, self.name, work.type_id());
        let tasks = &mut self.outside.tasks.borrow_mut().0;
        let is_this = |task: &&Task| {
            (task.moment, task.builtin, task.operation) == (moment, builtin, operation)
                && task.operands.iter().zip(operands).all(|(kept, given)| kept.eqv(given))
        };
        let result = tasks.iter().find(is_this).and_then(|task| task.result.clone().downcast().ok());
        let result: Arc<OnceLock<T>> = result.unwrap_or_else(|| {
            let (result, operands) = (Arc::new(OnceLock::new()), operands.map(Number::clone));
            let (slot, [left, right]) = (result.clone(), operands.clone());
            (listener.start_aside)(Box::new(move || _ = slot.set(work(&left, &right))));
            tasks.truncate(MOST_KEPT - 1);
            tasks.push_front(Task { moment, builtin, operation, operands, result: result.clone() });
            result
        });
        while result.get().is_none() && interruption::is_allowed() {
            if interruption::has_come() {
                return Err(FaultKind::Waiting(Need::Time).into());
            }
        }
        Ok(result.wait().clone())
    }
}
