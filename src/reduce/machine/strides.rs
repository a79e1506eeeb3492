//! Takes several steps at once, where nobody watches them. `tests` holds this to the single steps.

use std::rc::Rc;

use super::glance::{Glance, Glimpse};
use crate::reduce::State;
use crate::reduce::context::Watch;
use crate::reduce::redex::MOST_FRAMES;
use crate::term::{Binding, Bindings, Env, Flavour, Frame, Kind, Scope, Simplicity, Term, Value};

/// With less fuel than this, steps are taken one by one, so that a run stops just where it was asked to.
const LEAST_FUEL: i64 = Simplicity::MOST_STEPS as i64 + 3;

pub struct Unwatched;

impl Watch for Unwatched {
    const ALLOWS_STRIDES: bool = true;
}

/// Where the steps of a term lead before they need another frame.
enum Landing {
    Nowhere,
    Value(Value),
    Part(Term),
    /// The body of a function or a `let`, which its one last step is to enter.
    Body(Term, Env, Rc<Scope>, Bindings),
}

impl<'a> Glance<'a> {
    #[inline(always)]
    fn landing(&mut self, start: &'a Term, fuel: i64, has_hole: bool) -> Landing {
        let mut term = start;
        while let Some(next) = self.attempt(|glance| glance.branch(term)) {
            term = next;
            if fuel - (self.steps as i64) < LEAST_FUEL {
                return Landing::Part(term.clone());
            }
        }
        let landing = self.attempt(|glance| match term.simplicity {
            Simplicity::Simple { .. } if has_hole => glance.value(term).map(Landing::Value),
            Simplicity::SimpleOperands => glance.body(term),
            _ => None,
        });
        landing.unwrap_or_else(|| if term.is(start) { Landing::Nowhere } else { Landing::Part(term.clone()) })
    }

    #[inline(always)]
    fn body(&mut self, term: &'a Term) -> Option<Landing> {
        let (scope, body, outer, operands) = match (&term.kind, &*term.operands) {
            (Kind::Let(form), operands) if form.counts.is_none() => {
                (&form.scope, &form.body, self.env, operands)
            }
            (Kind::Call, [function, arguments @ ..])
                if let Glimpse::Other(Value::Closure(closure)) = self.glimpse(function)?
                    && closure.lambda.takes_just(arguments.len())
                    && closure.lambda.flavour == Flavour::Lexical =>
            {
                (&closure.lambda.scope, &closure.lambda.body, &closure.env, arguments)
            }
            _ => return None,
        };
        let mut bindings = Bindings::new();
        for operand in operands {
            bindings.push(Binding::Value(self.value(operand)?));
        }
        // Lifting may make a collection due, and only the loop sees to that.
        (!scope.has_assigned()).then(|| Landing::Body(body.clone(), outer.clone(), scope.clone(), bindings))
    }
}

impl State {
    /// Moves on from the start of `frame`, through simple questions and calls with simple arguments.
    /// If that comes to a value, `frame` becomes the one that waited for it.
    pub(in crate::reduce) fn stride(&mut self, frame: &mut Frame) {
        let depth = self.depth();
        while self.effects.fuel >= LEAST_FUEL && depth <= MOST_FRAMES {
            let mut glance = Glance { env: &frame.env, store: &self.effects.store, steps: 0 };
            let landing = glance.landing(&frame.term, self.effects.fuel, depth > 0);
            self.count_steps(glance.steps);
            match landing {
                Landing::Nowhere => return,
                Landing::Part(term) => return frame.term = term,
                Landing::Value(value) => {
                    return self.fill_hole(value, &mut ()).into_iter().for_each(|waiting| *frame = waiting);
                }
                Landing::Body(body, outer, scope, bindings) => {
                    (frame.term, frame.env) = (body, self.effects.store.substitute(outer, scope, bindings));
                    self.count_steps(1);
                }
            }
        }
    }

    /// Pushes the value of an operand that is simple, and says whether it could.
    #[inline(always)]
    pub(in crate::reduce) fn push_if_simple(&mut self, operand: &Term, env: &Env) -> bool {
        if !matches!(operand.simplicity, Simplicity::Simple { .. }) || self.effects.fuel < LEAST_FUEL {
            return false;
        }
        let mut glance = Glance { env, store: &self.effects.store, steps: 0 };
        let Some(value) = glance.glimpse(operand).map(Glimpse::to_value) else { return false };
        self.count_steps(glance.steps);
        self.context.values.push(value);
        true
    }

    #[inline(always)]
    pub(super) fn count_steps(&mut self, count: u64) {
        self.effects.store.now.0 += count;
        self.effects.fuel -= count as i64;
    }
}
