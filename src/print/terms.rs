//! Prints a term from its shape, applying the substitutions that are pending.

use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;

use smallvec::SmallVec;

use super::compose::{Composer, Job, Restore};
use super::{Loops, Mark, Origin, Role, Shown, TokenKind};
use crate::dropping::release;
use crate::reader::{Bracket, write_symbol};
use crate::source::Span;
use crate::term::{Binding, Env, Flavour, Kind, LateName, Layer, Local, Name, Scope, Shape, Term, Value};

/// Of a very long row of operands, this many are shown on either side of the hole.
const OPERANDS_NEAR_THE_HOLE: usize = 12;

/// A term being printed, with what steps have made of its operands.
pub(super) struct Opened {
    pub term: Option<Term>,
    pub env: Env,
    /// The finished operands, less the first `skipped`.
    pub values: SmallVec<[Value; 3]>,
    pub skipped: usize,
    /// The height of the first operand among the context's values.
    pub base: usize,
    /// What fills the next operand's place, if this is a frame of the context.
    pub hole: Cell<Option<Job>>,
    pub is_frame: bool,
    /// Operands usually come in order, so the search for one starts after the last.
    cursor: Cell<usize>,
}

impl Opened {
    pub fn new(term: Option<Term>, env: Env) -> Opened {
        let (values, skipped, base, hole, is_frame, cursor) = Default::default();
        Opened { term, env, values, skipped, base, hole, is_frame, cursor }
    }

    fn operands(&self) -> &[Term] {
        self.term.as_ref().map_or(&[], |term| &term.operands)
    }

    fn done(&self) -> usize {
        self.skipped + self.values.len()
    }

    /// Which of the operands that work has begun on is `part`.
    fn position(&self, part: &Term) -> Option<usize> {
        let begun = &self.operands()[..self.done() + usize::from(self.is_frame)];
        let next = self.cursor.get();
        let found = (next..begun.len()).chain(0..next).find(|&index| begun[index].is(part))?;
        self.cursor.set(found + 1);
        Some(found)
    }
}

impl Drop for Opened {
    fn drop(&mut self) {
        if let Some(hole) = self.hole.take() {
            release(hole);
        }
    }
}

impl Job {
    pub fn shape(shape: Shape, env: Env) -> Job {
        Job::Shape(shape, Rc::new(Opened::new(None, env)))
    }
}

/// Whether the term's own text is already the text of its value.
fn is_written_as(term: &Term, value: &Value) -> bool {
    match &term.kind {
        Kind::Constant(_) | Kind::Lambda(_) => true,
        Kind::Global(global) => {
            global.initial.as_ref().is_some_and(|initial| initial.is_procedure() && initial.eqv(value))
        }
        _ => false,
    }
}

impl Composer<'_> {
    pub fn term(&mut self, term: Term, env: Env) {
        match (&term.kind, &term.written.shape) {
            (Kind::Local(local), Shape::Variable(within)) => match env.layer_of(&local.scope) {
                Some(layer) => {
                    self.substitute(layer, local.index, &layer.bindings[local.index], within, &env)
                }
                None => self.bound_name(local),
            },
            (Kind::Late(name), Shape::Variable(within)) => self.late_name(name, within, &env),
            (Kind::Global(global), _) => self.name(&Name::Global(global.clone())),
            (Kind::Constant(_) | Kind::Predefined(_), Shape::Name(name)) => {
                self.free_name(name.as_str(), Role::Name)
            }
            (Kind::Constant(value), Shape::Value(_)) => self.root(value.clone(), Origin::Literal(term.span)),
            (Kind::Constant(value @ Value::Number(_)), Shape::Spelled(text)) => {
                let start = self.doc.tokens.len();
                self.atom(text, Role::Literal);
                let origin = Origin::Literal(term.span);
                self.doc.values.push(Shown { value: value.clone(), tokens: start..start + 1, origin });
            }
            (Kind::Constant(value), shape) => {
                self.literal(value, term.span);
                self.jobs.push(Job::shape(shape.clone(), Env::default()));
            }
            (Kind::Lambda(lambda), shape) if lambda.flavour == Flavour::Dynamic => {
                self.jobs.push(Job::shape(shape.clone(), Env::default()));
            }
            _ => self.opened(Rc::new(Opened::new(Some(term), env))),
        }
    }

    /// Records that the tokens to come are a literal's.
    fn literal(&mut self, value: &Value, span: Span) {
        let start = self.doc.tokens.len();
        self.sharing.enter_root(value);
        self.jobs.push(Job::Restore(Restore::Root(self.doc.values.len())));
        self.doc.values.push(Shown {
            value: value.clone(),
            tokens: start..start,
            origin: Origin::Literal(span),
        });
    }

    pub fn opened(&mut self, opened: Rc<Opened>) {
        let Some(term) = &opened.term else { return };
        match (&term.kind, &term.written.shape) {
            (Kind::Resume(progress), _)
                if self.printer.highlights.is_some_and(|own| own.loops == Loops::Short) =>
            {
                self.shape(&progress.short_shape(&term.operands), &opened)
            }
            (Kind::Resume(progress), _) => self.shape(&progress.shape(&term.operands), &opened),
            (_, Shape::List(items)) => {
                let Range { start, end } = term.written.dropped;
                let shapes = items.shapes[..start as usize].iter().chain(&items.shapes[end as usize..]);
                self.list(items.bracket, shapes, &opened);
            }
            (_, shape) => self.shape(shape, &opened),
        }
    }

    pub fn shape(&mut self, shape: &Shape, opened: &Rc<Opened>) {
        match shape {
            Shape::Word(word) => self.free_name(word.as_str(), Role::Keyword),
            Shape::Name(name) if name.as_str() == "." => self.atom(".", Role::Bracket),
            Shape::Name(name) => self.atom(&write_symbol(name.as_str()), Role::Name),
            Shape::Spelled(text) => {
                self.atom(text, if text.starts_with('"') { Role::Text } else { Role::Literal })
            }
            Shape::Value(value) => {
                self.jobs.push(Job::Root(value.clone(), Origin::Literal(Default::default())))
            }
            Shape::Binder(local) => match opened.env.lookup(local) {
                Some(Binding::Lifted(variable)) => self.name(&Name::Lifted(variable.clone())),
                _ => self.bound_name(local),
            },
            Shape::Variable(_) => self.elide(),
            Shape::Part(part) => {
                let job = self.part(opened, part);
                self.jobs.push(job);
            }
            Shape::List(items) => self.list(items.bracket, items.shapes.iter(), opened),
            Shape::Prefixed(prefix, inner) => {
                self.token(TokenKind::Prefix, prefix, Role::Literal);
                self.jobs.push(Job::Shape((**inner).clone(), opened.clone()));
            }
            Shape::Under(env, inner) => {
                let job = Job::shape((**inner).clone(), env.clone());
                self.jobs.push(if opened.is_frame {
                    Job::Allow(self.printer.budget.term, job.into())
                } else {
                    job
                });
            }
            Shape::Operands => self.operands(opened),
        }
    }

    fn list<'s>(&mut self, bracket: Bracket, shapes: impl Iterator<Item = &'s Shape>, opened: &Rc<Opened>) {
        self.open(bracket);
        self.jobs.push(Job::Close(bracket));
        let start = self.jobs.len();
        for shape in shapes.take(self.room() + 1) {
            let job = match shape {
                Shape::Part(part) => self.part(opened, part),
                _ => Job::Shape(shape.clone(), opened.clone()),
            };
            self.jobs.push(job);
        }
        self.jobs[start..].reverse();
    }

    fn part(&self, opened: &Opened, part: &Term) -> Job {
        match opened.position(part) {
            Some(index) => self.operand(opened, index),
            None => self.waiting(opened, part),
        }
    }

    /// A call that a rule built. It may have a million operands, so a frame shows those near its hole.
    fn operands(&mut self, opened: &Rc<Opened>) {
        let (count, done) = (opened.operands().len(), opened.done());
        let is_long = opened.is_frame && count > self.printer.budget.value / 4;
        let near = if is_long {
            done.saturating_sub(OPERANDS_NEAR_THE_HOLE).max(1)..count.min(done + OPERANDS_NEAR_THE_HOLE)
        } else {
            1..count.min(self.room() + 2)
        };
        let mut jobs = vec![self.operand(opened, 0)];
        jobs.extend((near.start > 1).then(Job::ellipsis));
        jobs.extend(near.clone().map(|index| self.operand(opened, index)));
        jobs.extend((near.end < count).then(Job::ellipsis));
        self.group("(", jobs);
    }

    fn operand(&self, opened: &Opened, index: usize) -> Job {
        let term = &opened.operands()[index];
        match index.checked_sub(opened.skipped).map(|index| opened.values.get(index)) {
            Some(Some(value)) if !is_written_as(term, value) => {
                Job::Root(value.clone(), Origin::Operand(opened.base + index))
            }
            Some(None) if opened.is_frame && index == opened.done() => {
                opened.hole.take().unwrap_or_else(Job::ellipsis)
            }
            None if term.as_constant().is_none() => Job::ellipsis(),
            _ => self.waiting(opened, term),
        }
    }

    /// A part that no step has touched.
    fn waiting(&self, opened: &Opened, part: &Term) -> Job {
        let job = Job::Term(part.clone(), opened.env.clone());
        let is_word = matches!(part.written.shape, Shape::Name(_) | Shape::Spelled(_));
        if opened.is_frame && !is_word { Job::Allow(self.printer.budget.term, job.into()) } else { job }
    }

    fn substitute(
        &mut self,
        layer: &Rc<Layer>,
        index: usize,
        binding: &Binding,
        within: &Option<Rc<Scope>>,
        env: &Env,
    ) {
        let job = match binding {
            Binding::Lifted(variable) => return self.name(&Name::Lifted(variable.clone())),
            // A number has no names for a binder to capture.
            Binding::Value(number @ Value::Number(_)) => {
                return self.root(number.clone(), Origin::Binding(layer.clone(), index));
            }
            Binding::Value(value) => Job::Root(value.clone(), Origin::Binding(layer.clone(), index)),
            Binding::Suspended(suspension) => Job::Term(suspension.term.clone(), suspension.env.clone()),
        };
        self.jobs.push(Job::Restore(Restore::Binders(self.binders.len())));
        let around = within.iter().flat_map(Scope::outward).take_while(|scope| env.layer_of(scope).is_none());
        self.binders.extend(around.flat_map(Scope::locals).map(|local| (local.name(), local.key())));
        self.jobs.push(job);
    }

    fn late_name(&mut self, name: &LateName, within: &Option<Rc<Scope>>, env: &Env) {
        let (store, symbol) = (self.printer.store, name.global.name);
        if let Some(scope) = name.scope.as_ref().filter(|scope| env.layer_of(scope).is_none()) {
            return match scope.find(symbol.into()) {
                Some(local) => self.bound_name(&local),
                None => self.atom(symbol.as_str(), Role::Name),
            };
        }
        let is_due = |layer: &Rc<Layer>| store.late_binding(layer, symbol).is_none();
        if name.scope.as_ref().and_then(|scope| env.layer_of(scope)).is_some_and(is_due) {
            return self.atom(symbol.as_str(), Role::Name);
        }
        match env.layers().find_map(|layer| Some((layer, store.late_binding(layer, symbol)?))) {
            Some((layer, binding)) => {
                let index = layer.scope.position(symbol.into()).unwrap_or_default();
                self.substitute(layer, index, &binding, within, env);
            }
            None => self.name(&Name::Global(name.global.clone())),
        }
    }

    /// A variable whose binder is still in the term, or that binder.
    fn bound_name(&mut self, local: &Local) {
        let binder = (local.name(), local.key());
        if local.is_ambiguous() && !self.renamed.contains(&binder) {
            self.renamed.push(binder);
        }
        let mut namesakes = self.renamed.iter().filter(|(name, _)| *name == binder.0);
        let name = write_symbol(binder.0.as_str());
        match namesakes.position(|renamed| *renamed == binder) {
            Some(index) => self.atom(&format!("{name}~{}", index + 1), Role::Name),
            None => self.atom(&name, Role::Name),
        }
    }

    /// Marks the value about to be printed if the step mutated it.
    pub fn mark_if_mutated(&mut self, value: &Value) {
        let mutated = self.printer.highlights.map_or(&[][..], |highlights| &highlights.mutated);
        if self.mark == Mark::None && value.address().is_some_and(|address| mutated.contains(&address)) {
            self.set_mark(Mark::Changed);
        }
    }
}
