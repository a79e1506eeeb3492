//! Normal order: an argument goes into the body as it stands, and is evaluated each time that it is needed.
//! Lazy order differs only in making a thunk of it.

use std::rc::Rc;

use super::arguments::suspended_and_assigned;
use crate::reduce::Rule;
use crate::reduce::redex::{Outcome, Redex};
use crate::term::{Binding, Bindings, Env, Kind, Let, Order, Suspension, Term, Value};

impl Redex<'_> {
    /// `((lambda (x ...) body) e ...)` → `body`, with each `e` for its `x`.
    pub fn lazy_call(&mut self) -> Outcome {
        let Value::Closure(_) = self.values[0] else { return self.call() };
        self.check_depth()?;
        let arguments = self.frame.term.operands[1..].iter().map(|operand| self.suspend(operand)).collect();
        self.call_flexibly(arguments, &[])
    }

    pub fn substitute_lazily(&mut self, form: &Let) -> Outcome {
        let bindings: Bindings =
            self.frame.term.operands.iter().map(|operand| self.suspend(operand)).collect();
        let assigned = suspended_and_assigned(&form.scope, &bindings);
        let (body, env) =
            self.bind_with_definitions(self.frame.env.clone(), &form.scope, bindings, assigned, &form.body);
        Rule::Let.enters(&body, env)
    }

    fn suspend(&self, term: &Term) -> Binding {
        let env = &self.frame.env;
        match &term.kind {
            // Passing a variable along must not wrap it again each time.
            Kind::Local(local) if let Some(binding @ Binding::Suspended(_)) = env.lookup(local) => {
                binding.clone()
            }
            _ if self.program.order == Order::Lazy => {
                let term = Value::thunk(term.clone(), env.clone()).into();
                Binding::Suspended(Rc::new(Suspension { term, env: Env::default() }))
            }
            _ => Binding::Suspended(Rc::new(Suspension { term: term.clone(), env: env.clone() })),
        }
    }
}
