//! Lifts a variable that `set!` changes to the top level, as `x_0`, since it cannot be substituted.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Store;
use crate::reader::Symbol;
use crate::term::{Binding, Bindings, Env, Name, Scope};

impl Store {
    pub fn avoid_suffixes(&mut self, names: FxHashSet<(Symbol, u64)>) {
        self.avoided = Rc::new(names);
    }

    /// One counter serves the whole program. It passes over a suffix that would give one of the author's names.
    pub fn next_suffix(&mut self, scope: &Rc<Scope>) -> u64 {
        while !self.avoided.is_empty()
            && scope.locals().any(|local| self.avoided.contains(&(local.name(), self.suffix)))
        {
            self.suffix += 1;
        }
        self.suffix += 1;
        self.suffix - 1
    }

    /// `outer` with the substitutions for `scope`. A variable that is ever assigned is lifted instead.
    #[inline(always)]
    pub fn bind(&mut self, outer: Env, scope: &Rc<Scope>, mut bindings: Bindings) -> Env {
        if scope.has_assigned() {
            self.lift_assigned(scope, &mut bindings);
        }
        outer.extend(scope.clone(), bindings, self.now)
    }

    fn lift_assigned(&mut self, scope: &Rc<Scope>, bindings: &mut [Binding]) {
        let mut suffix = None;
        for (local, binding) in scope.locals().zip(bindings).filter(|(local, _)| local.is_assigned()) {
            if let Binding::Value(value) = binding {
                let variable = local.lifted(*suffix.get_or_insert_with(|| self.next_suffix(scope)));
                self.assign(Name::Lifted(variable.clone()), value.clone());
                *binding = Binding::Lifted(variable);
            }
        }
    }
}
