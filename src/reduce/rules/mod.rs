//! The rules, filed by whose they are. Each rewrites a redex whose operands are values. Start with `core`.

mod amb;
mod arguments;
mod checks;
pub mod core;
mod cs61a;
mod definitions;
mod eval;
mod loops;
mod matching;
mod need;
mod normal_order;
mod scheme;
mod student;
pub mod verdicts;

use super::Rule;
use super::redex::{Outcome, Redex, Transfer};
use crate::term::{Fault, Focus, Kind, Name, Target};

impl Redex<'_> {
    #[inline(always)]
    pub fn rewrite(&mut self) -> Outcome {
        match &self.frame.term.kind {
            Kind::Call => self.call(),
            Kind::If(conditional) => self.if_else(conditional),
            Kind::Cond(clause) => self.cond(clause),
            _ => self.rewrite_other(),
        }
    }

    #[inline(never)]
    fn rewrite_other(&mut self) -> Outcome {
        match &self.frame.term.kind {
            Kind::KeywordCall(keywords) => self.keyword_call(keywords),
            Kind::LazyCall => self.lazy_call(),
            Kind::NeedCall => self.need_call(),
            Kind::Thunk(_) => {
                Err(Fault::failure("force: reentrant promise: this value is needed in order to find itself"))
            }
            Kind::Demand(_) => Err(Fault::limit("the whole of this list is needed, and it has no end")),
            Kind::Amb(choice) => self.amb(choice),
            Kind::Rebind(locals) => self.rebind(locals),
            Kind::LateCall(syntax, ..) => self.late_call(syntax),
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
            Kind::Call | Kind::If(_) | Kind::Cond(_) => self.rewrite(),
            Kind::Constant(_)
            | Kind::Lambda(_)
            | Kind::Suspend(_)
            | Kind::Forcing(_)
            | Kind::Rebuild(_)
            | Kind::Peek(_)
            | Kind::Delay(_)
            | Kind::ConsStream(_)
            | Kind::StreamCons(..)
            | Kind::DefineStruct(_)
            | Kind::Pending(_)
            | Kind::Closed(_)
            | Kind::Reseed(_) => {
                unreachable!("these are values, or take no step")
            }
        }
    }

    /// The rules that take no step. `form` is the number of the top-level form.
    #[inline(never)]
    pub fn rewrite_silently(&mut self, form: usize) -> Focus {
        Focus::Value(match &self.frame.term.kind {
            Kind::Define(definition) => self.define(definition),
            Kind::DefineLate(name) => self.define_late_at_top(name),
            Kind::DefineStruct(definition) => self.define_struct(definition),
            Kind::Reseed(term) => return self.reseed(term, form),
            _ => unreachable!("every other rule takes a step"),
        })
    }
}
