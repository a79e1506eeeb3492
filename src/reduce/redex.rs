//! A redex, and the choice of the rule that rewrites it.

use std::rc::Rc;

use smallvec::SmallVec;

use super::control::Transfer;
use super::{Program, Rule};
use crate::reader::Symbol;
use crate::runtime::{Call, Effects};
use crate::term::{Binding, Env, Fault, Frame, Kind, Name, Scope, Site, Stack, Target, Term, Value};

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

pub(super) type Outcome = Result<Rewrite, Fault>;

impl Rule {
    #[inline(always)]
    pub(super) fn gives(self, value: impl Into<Value>) -> Outcome {
        Ok(Rewrite { rule: self, reduct: Reduct::Value(value.into()) })
    }

    /// A literal becomes its value at once, so that it is not spelled one way now and another at the next step.
    #[inline(always)]
    pub(super) fn leads_to(self, term: &Term) -> Outcome {
        match term.as_constant() {
            Some(value) => self.gives(value.clone()),
            None => Ok(Rewrite { rule: self, reduct: Reduct::Part(term.clone()) }),
        }
    }

    #[inline(always)]
    pub(super) fn enters(self, term: &Term, env: Env) -> Outcome {
        match term.as_constant() {
            Some(value) => self.gives(value.clone()),
            None => Ok(Rewrite { rule: self, reduct: Reduct::Term(term.clone(), env) }),
        }
    }

    pub(super) fn transfers(self, transfer: Transfer) -> Outcome {
        Ok(Rewrite { rule: self, reduct: Reduct::Transfer(Box::new(transfer)) })
    }
}

impl Redex<'_> {
    #[inline(always)]
    pub fn contract(&mut self) -> Outcome {
        match &self.frame.term.kind {
            Kind::Call => self.call(),
            Kind::If(conditional) => self.if_else(conditional),
            Kind::Cond(clause) => self.cond(clause),
            _ => self.contract_other(),
        }
    }

    #[inline(never)]
    fn contract_other(&mut self) -> Outcome {
        match &self.frame.term.kind {
            Kind::KeywordCall(keywords) => self.keyword_call(keywords),
            Kind::LazyCall => self.lazy_call(),
            Kind::LateCall(syntax, _) => self.late_call(syntax),
            Kind::Predefined(value) => Rule::Lookup.gives(value.clone()),
            Kind::Global(global) => self.look_up(&Name::Global(global.clone())),
            Kind::Local(local) => self.look_up(&self.name_of(&Target::Local(local.clone()))),
            Kind::Late(name) => self.look_up(&self.name_of(&Target::Late(name.clone()))),
            Kind::Connective(connective) => self.connective(connective),
            Kind::Case(case) => self.case(case),
            Kind::Match(clause) => self.match_clause(clause),
            Kind::Begin(rest) => Rule::Begin.leads_to(rest),
            Kind::Begin0 => Rule::Begin0.gives(self.values[0].clone()),
            Kind::Let(form) => self.substitute(form),
            Kind::LazyLet(form) => self.substitute_lazily(form),
            Kind::Lift(block) => self.lift(block),
            Kind::Define(definition) => Err(self.wrong_value_count(definition.targets.len())),
            Kind::DefineLate(name) => self.define_late(name),
            Kind::Assign(target, result) => self.assign(target, result),
            Kind::Shared(graph) => self.shared(graph),
            Kind::Quasiquote(template) => self.quasiquote(template),
            Kind::Do(form) => self.do_loop(form),
            Kind::For(form) => self.for_loop(form),
            Kind::LetCc(form) => {
                Rule::Capture.transfers(Transfer::Bind(form.scope.clone(), form.body.clone()))
            }
            Kind::Handle => Rule::Leave.gives(self.values[self.values.len() - 1].clone()),
            Kind::Wind => self.leave_wind(),
            Kind::Check(check) => self.check(*check),
            Kind::Time(timed) => self.time(timed),
            Kind::Expand(expansion) => Rule::Expand.leads_to(expansion),
            Kind::Resume(progress) => {
                let rule = if progress.is_loop() { Rule::Loop } else { Rule::Unfold };
                rule.leads_to(&progress.resume(&mut self.builtin_call(progress.name(), 0, &[]))?)
            }
            Kind::Fail(fault) => Err(fault.clone()),
            Kind::Call | Kind::If(_) | Kind::Cond(_) => self.contract(),
            Kind::Constant(_)
            | Kind::Lambda(_)
            | Kind::Delay(_)
            | Kind::ConsStream(_)
            | Kind::StreamCons(..)
            | Kind::DefineStruct(_)
            | Kind::Pending(_)
            | Kind::Closed(_)
            | Kind::Reseed(_) => {
                unreachable!("the search for a redex passes over these")
            }
        }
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
    pub fn bind(&mut self, outer: Env, scope: &Rc<Scope>, bindings: SmallVec<[Binding; 2]>) -> Env {
        self.effects.store.bind(outer, scope, bindings)
    }
}
