//! Lifts a variable that `set!` changes to the top level, as `x_0`, since it cannot be substituted.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::Store;
use crate::reader::Symbol;
use crate::term::{Binding, Bindings, Block, Env, FrameNumber, Layer, Name, Scope};

impl Store {
    pub fn avoid_suffixes(&mut self, names: FxHashSet<(Symbol, u64)>) {
        self.avoided = Rc::new(names);
    }

    /// Whether the author has names that look like lifted ones.
    pub fn avoids_suffixes(&self) -> bool {
        !self.avoided.is_empty()
    }

    /// `outer` with a lifted variable for each of the block's names.
    pub fn lift(&mut self, outer: &Env, block: &Block) -> Env {
        let is_body_of = |layer: &&Rc<Layer>| {
            let is_own = |name: Symbol| layer.scope.position(name.into()).is_some();
            block.is_implied()
                && layer.born.0 + 1 == self.now.0
                && !block.scope.locals().any(|local| is_own(local.name()))
        };
        let shared = outer.layers().next().filter(is_body_of).map(|layer| layer.frame);
        self.frame.0 += u64::from(shared.is_none());
        let (suffix, frame) = (self.next_suffix(&block.scope), shared.unwrap_or(self.frame));
        let bindings =
            block.scope.locals().map(|local| Binding::Lifted(local.lifted(suffix, frame))).collect();
        outer.clone().extend(block.scope.clone(), bindings, self.now, frame)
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
        self.substitute(outer, scope.clone(), bindings)
    }

    /// As `bind`, where no variable is assigned.
    #[inline(always)]
    pub fn substitute(&mut self, outer: Env, scope: Rc<Scope>, bindings: Bindings) -> Env {
        self.frame.0 += 1;
        outer.extend(scope, bindings, self.now, self.frame)
    }

    fn lift_assigned(&mut self, scope: &Rc<Scope>, bindings: &mut [Binding]) {
        let (mut suffix, frame) = (None, FrameNumber(self.frame.0 + 1));
        for (local, binding) in scope.locals().zip(bindings).filter(|(local, _)| local.is_assigned()) {
            if let Binding::Value(value) = binding {
                let variable = local.lifted(*suffix.get_or_insert_with(|| self.next_suffix(scope)), frame);
                self.assign(Name::Lifted(variable.clone()), value.clone());
                *binding = Binding::Lifted(variable);
            }
        }
    }
}
