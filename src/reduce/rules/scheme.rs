//! Scheme's rules, which Racket shares: `let`, `set!`, `case`, quasiquote and continuations.

use std::rc::Rc;

use super::core::otherwise;
use crate::builtins::MOST_ITEMS;
use crate::headroom::with_stack;
use crate::reduce::Rule;
use crate::reduce::redex::{Outcome, Redex, Transfer};
use crate::term::{
    Binding, Bindings, Builtin, Case, Context, Equivalence, Fault, FaultKind, Let, Local, Mutability,
    RecordKind, Target, Template, Term, Value,
};

impl Redex<'_> {
    /// `(let ([x v] ...) body)` → `body`, with each `v` for its `x`.
    pub fn substitute(&mut self, form: &Let) -> Outcome {
        let mut bindings = Bindings::new();
        for (index, value) in self.values.iter().enumerate() {
            let count = form.counts.as_ref().map_or(1, |counts| counts[index]);
            match value.as_values() {
                None if count == 1 => bindings.push(value.clone().into()),
                _ => bindings
                    .extend(self.effects.store.spread_to(count, value)?.into_iter().map(Binding::from)),
            }
        }
        Rule::Let.enters(&form.body, self.bind(self.frame.env.clone(), &form.scope, bindings))
    }

    /// `(set! x v)` → `(void)`, and the definition of `x` becomes `(define x v)`.
    pub fn assign(&mut self, target: &Target, result: &Value) -> Outcome {
        let store = &self.effects.store;
        let holder = match target {
            Target::Late(late) => self
                .frame
                .env
                .layers()
                .find(|layer| store.late_binding(layer, late.global.name).is_some())
                .map(|layer| (layer, late)),
            _ => None,
        };
        let name = match holder {
            Some((layer, late)) => self.lift_late(layer, late.global.name),
            None => self.name_of(target),
        };
        if holder.is_none() && self.effects.store.definition(&name).is_none() {
            return Err(FaultKind::AssignedEarly(name.stem()).into());
        }
        self.effects.store.assign(name, self.values[0].clone());
        Rule::Assign.gives(result.clone())
    }

    pub fn value_now(&self, lifted: &Local) -> Value {
        self.effects
            .store
            .definition(&self.name_of(&Target::Local(lifted.clone())))
            .cloned()
            .unwrap_or_default()
    }

    /// R5RS's `letrec` assigns its variables together, so it does so again each time that a right-hand side returns.
    pub fn rebind(&mut self, locals: &[Local]) -> Outcome {
        for (local, value) in locals.iter().zip(&*self.values) {
            self.effects.store.assign(self.name_of(&Target::Local(local.clone())), value.clone());
        }
        Rule::Assign.gives(self.values[locals.len()].clone())
    }

    /// `(case v [(... v ...) a] ...)` → `a`.
    pub fn case(&self, case: &Case) -> Outcome {
        for (choices, answer) in &case.clauses {
            for choice in choices {
                if Equivalence::Equal.holds(choice, &self.values[0], &self.effects.store)? {
                    return Rule::Case.leads_to(answer);
                }
            }
        }
        otherwise(Rule::Case, &case.otherwise, || FaultKind::NoChoice)
    }

    /// `` `(a ,v ,@l) `` → the list.
    pub fn quasiquote(&self, template: &Template) -> Outcome {
        Rule::Quasiquote.gives(self.fill(template, &mut self.values.iter())?)
    }

    fn fill(&self, template: &Template, holes: &mut std::slice::Iter<Value>) -> Result<Value, Fault> {
        let store = &self.effects.store;
        with_stack(|| match template {
            Template::Constant(value) => Ok(value.clone()),
            Template::Hole | Template::Splice => Ok(holes.next().cloned().unwrap_or_default()),
            Template::Vector(items) => {
                let items = self.fill(items, holes)?;
                Ok(Value::record(RecordKind::Vector(Mutability::Mutable), store.items(&items).cloned()))
            }
            Template::List(parts, tail) => {
                let mut items = Vec::new();
                for part in parts {
                    match (part, self.fill(part, holes)?) {
                        (Template::Splice, list) if store.is_list(&list) => {
                            items.extend(store.items(&list).cloned())
                        }
                        (Template::Splice, other) => return Err(FaultKind::SplicedNoList(other).into()),
                        (_, item) => items.push(item),
                    }
                }
                if items.len() > MOST_ITEMS {
                    return Err(Fault::limit(format!(
                        "quasiquote: the result would have more than {MOST_ITEMS} items"
                    )));
                }
                Ok(Value::list_onto(items, self.fill(tail, holes)?))
            }
        })
    }

    /// `E[(call/cc f)]` → `E[(f k)]`, where `k` is `E` as a function.
    pub fn capture(&mut self, builtin: &Builtin) -> Outcome {
        Rule::Capture
            .transfers(Transfer::Pass(self.builtin_call(builtin.name, 1, &[]).function(0, 1)?.clone()))
    }

    /// `F[(k v)]` → `E[v]`, where `k` is `E` as a function.
    pub fn throw(&self, context: &Rc<Context>) -> Outcome {
        Rule::Throw.transfers(Transfer::Throw(context.clone(), Value::values(self.values[1..].to_vec())))
    }

    /// `(dynamic-wind before (lambda () v) after)` → `(begin (after) v)`.
    pub fn leave_wind(&self) -> Outcome {
        let site = self.site();
        Rule::Leave
            .leads_to(&site.begin(vec![site.call(&self.values[1], Term::NONE)], (&self.values[2]).into()))
    }
}
