//! What a rule is given, and what it gives back.

use std::rc::Rc;

use super::{Program, Rule};
use crate::reader::Symbol;
use crate::runtime::{Call, Effects, Failure};
use crate::term::{
    Bindings, Choice, Context, Env, Fault, Frame, Scope, Site, Stack, Suspension, Term, Value,
};

/// A recursion deeper than this is taken to be endless.
pub(super) const MOST_FRAMES: usize = 5_000_000;

/// A term that is ready to be rewritten, and all that a rule may look at or change.
pub(super) struct Redex<'a> {
    pub frame: &'a Frame,
    /// The values of its operands. A rule that cannot fail any more may take them.
    pub values: &'a mut [Value],
    pub frames: &'a Stack<Frame>,
    pub effects: &'a mut Effects,
    pub program: &'a Program,
}

pub(super) struct Rewrite {
    pub rule: Rule,
    pub reduct: Reduct,
}

/// What takes the redex's place.
pub(super) enum Reduct {
    Value(Value),
    /// A term under the same substitutions as the redex.
    Part(Term),
    Term(Term, Env),
    /// The step concerns the context too.
    Transfer(Box<Transfer>),
}

/// What a step does beyond replacing its redex.
pub(super) enum Transfer {
    /// Calls the function with the context.
    Pass(Value),
    /// Substitutes the context for the scope's one name.
    Bind(Rc<Scope>, Term),
    Throw(Rc<Context>, Value),
    /// Takes this call all the way to its value.
    Finish(Term),
    /// Takes an `amb`'s first choice, and keeps the context for the others.
    Choose(Rc<Choice>),
    /// Goes back to such a context, with the choices that are left.
    Return(Rc<Context>, Rc<Suspension>),
    /// Ends a test. This is an event, but no step.
    Judge(Option<Failure>),
}

pub(super) type Outcome = Result<Rewrite, Fault>;

impl Rule {
    #[inline(always)]
    pub(super) fn gives(self, value: impl Into<Value>) -> Outcome {
        Ok(Rewrite { rule: self, reduct: Reduct::Value(value.into()) })
    }

    /// For what was kept in a definition or in data, which may be a thunk.
    #[inline(always)]
    pub(super) fn finds(self, kept: Value) -> Outcome {
        if kept.as_thunk().is_some() { self.leads_to(&kept.into()) } else { self.gives(kept) }
    }

    #[inline(always)]
    pub(super) fn leads_to(self, term: &Term) -> Outcome {
        Ok(Rewrite { rule: self, reduct: Reduct::Part(term.clone()) })
    }

    #[inline(always)]
    pub(super) fn enters(self, term: &Term, env: Env) -> Outcome {
        Ok(Rewrite { rule: self, reduct: Reduct::Term(term.clone(), env) })
    }

    pub(super) fn transfers(self, transfer: Transfer) -> Outcome {
        Ok(Rewrite { rule: self, reduct: Reduct::Transfer(Box::new(transfer)) })
    }
}

impl Redex<'_> {
    /// Stops a recursion that has grown too deep.
    #[inline(always)]
    pub fn check_depth(&self) -> Result<(), Fault> {
        if self.frames.height() > MOST_FRAMES { Err(too_deep()) } else { Ok(()) }
    }

    pub fn site(&self) -> Site {
        Site(self.frame.term.span)
    }

    /// A call of `name` with the values from `first` on.
    #[inline(always)]
    pub fn builtin_call<'c>(
        &'c mut self,
        name: &'static str,
        first: usize,
        keywords: &'c [(Symbol, Value)],
    ) -> Call<'c> {
        Call {
            name,
            arguments: &self.values[first..],
            keywords,
            effects: self.effects,
            dialect: &self.program.language.dialect,
            outside: &self.program.outside,
            site: Site(self.frame.term.span),
            depth: self.frames.height(),
        }
    }

    /// `outer` with the substitutions for `scope`.
    #[inline(always)]
    pub fn bind(&mut self, outer: Env, scope: &Rc<Scope>, bindings: Bindings) -> Env {
        self.effects.store.bind(outer, scope, bindings)
    }
}

#[cold]
fn too_deep() -> Fault {
    Fault::limit(format!(
        "the recursion is more than {MOST_FRAMES} calls deep; does it ever reach a base case?"
    ))
}
