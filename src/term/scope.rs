//! Variables, and substitution done lazily.
//!
//! A call does not copy the function's body. It pairs the body with an [`Env`] of pending
//! substitutions, which the reducer and the printer apply to each variable they come to.

use std::cell::{Cell, Ref, RefCell};
use std::fmt;
use std::mem::take;
use std::rc::Rc;

use smallvec::SmallVec;

use super::{Moment, Slot, Term, Value};
use crate::dropping::release;
use crate::reader::{Identifier, Symbol};

/// The names that one form binds.
pub struct Scope {
    pub parent: Option<Rc<Scope>>,
    pub kind: ScopeKind,
    /// Grows while the form is parsed, since a macro may expand to further definitions.
    binders: RefCell<Vec<Binder>>,
    any_assigned: Cell<bool>,
    /// Whether any state has defined or assigned a name here that the parser could not foresee.
    pub has_late_definitions: Cell<bool>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ScopeKind {
    /// The parameters of a function, with its name if it has one.
    Function(Option<Symbol>),
    Block,
}

struct Binder {
    identifier: Identifier,
    /// See [`Variable::ending`].
    ending: usize,
    is_assigned: bool,
    /// A macro put a different variable of the same name inside its scope.
    is_ambiguous: bool,
}

/// One of a scope's names.
#[derive(Clone)]
pub struct Local {
    pub scope: Rc<Scope>,
    pub index: usize,
}

/// A name at the top level of a file.
pub struct Global {
    pub name: Symbol,
    pub slot: usize,
    /// The built-in that the name means until the program defines it.
    pub initial: Option<Value>,
}

/// A local name lifted to the top level, as `x_0`. Its value is in the store.
pub struct Variable {
    pub name: Symbol,
    pub suffix: u64,
    /// The frame that it belongs to.
    pub frame: FrameNumber,
    /// How many bytes of the name follow the suffix: a lifted structure has `point_0-x`.
    pub ending: usize,
    pub slot: Slot,
}

/// Frames of substitutions are numbered from 1 in the order of their making. The top level is 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FrameNumber(pub u64);

/// A name that has a definition.
#[derive(Clone)]
pub enum Name {
    Global(Rc<Global>),
    Lifted(Rc<Variable>),
}

/// What replaces a variable.
#[derive(Clone)]
pub enum Binding {
    Value(Value),
    Lifted(Rc<Variable>),
    /// An argument that normal order left unevaluated.
    Suspended(Rc<Suspension>),
}

pub type Bindings = SmallVec<[Binding; 3]>;

/// A term that waits, with the substitutions that have reached it.
pub struct Suspension {
    pub term: Term,
    pub env: Env,
}

#[derive(Clone, Default)]
pub struct Env(Option<Rc<Layer>>);

pub struct Layer {
    pub scope: Rc<Scope>,
    pub bindings: Bindings,
    /// The step that made these substitutions.
    pub born: Moment,
    /// A body's own definitions are a layer of their own, in the frame of its parameters.
    pub frame: FrameNumber,
    pub outer: Env,
}

impl Scope {
    pub fn new(parent: Option<Rc<Scope>>, kind: ScopeKind) -> Rc<Scope> {
        let (binders, any_assigned, has_late_definitions) = Default::default();
        Rc::new(Scope { parent, kind, binders, any_assigned, has_late_definitions })
    }

    pub fn declare(self: &Rc<Scope>, identifier: Identifier) -> Local {
        let mut binders = self.binders.borrow_mut();
        binders.push(Binder { identifier, ending: 0, is_assigned: false, is_ambiguous: false });
        Local { scope: self.clone(), index: binders.len() - 1 }
    }

    pub fn find(self: &Rc<Scope>, identifier: Identifier) -> Option<Local> {
        Some(Local { scope: self.clone(), index: self.position(identifier)? })
    }

    pub fn position(&self, identifier: Identifier) -> Option<usize> {
        self.binders.borrow().iter().rposition(|binder| binder.identifier == identifier)
    }

    pub fn locals(self: &Rc<Scope>) -> impl Iterator<Item = Local> {
        (0..self.size()).map(|index| Local { scope: self.clone(), index })
    }

    pub fn size(&self) -> usize {
        self.binders.borrow().len()
    }

    #[inline]
    pub fn has_assigned(&self) -> bool {
        self.any_assigned.get()
    }

    /// This scope and those around it, from the inside out.
    pub fn outward(self: &Rc<Scope>) -> impl Iterator<Item = &Rc<Scope>> {
        std::iter::successors(Some(self), |scope| scope.parent.as_ref())
    }
}

impl Drop for Scope {
    fn drop(&mut self) {
        release(self.parent.take());
    }
}

impl Local {
    fn binder(&self) -> Ref<'_, Binder> {
        Ref::map(self.scope.binders.borrow(), |binders| &binders[self.index])
    }

    pub fn name(&self) -> Symbol {
        self.binder().identifier.name
    }

    pub fn lifted(&self, suffix: u64, frame: FrameNumber) -> Rc<Variable> {
        Rc::new(Variable {
            name: self.name(),
            suffix,
            frame,
            ending: self.binder().ending,
            slot: Slot::default(),
        })
    }

    pub fn set_ending(&self, ending: usize) {
        self.scope.binders.borrow_mut()[self.index].ending = ending;
    }

    pub fn is_assigned(&self) -> bool {
        self.binder().is_assigned
    }

    pub fn note_assignment(&self) {
        self.scope.binders.borrow_mut()[self.index].is_assigned = true;
        self.scope.any_assigned.set(true);
    }

    pub fn is_ambiguous(&self) -> bool {
        self.binder().is_ambiguous
    }

    pub fn note_ambiguity(&self) {
        self.scope.binders.borrow_mut()[self.index].is_ambiguous = true;
    }

    /// Tells this binder from all others.
    pub fn key(&self) -> (usize, usize) {
        (Rc::as_ptr(&self.scope).addr(), self.index)
    }
}

impl Name {
    /// The name as the author wrote it.
    pub fn stem(&self) -> Symbol {
        match self {
            Name::Global(global) => global.name,
            Name::Lifted(variable) => variable.name,
        }
    }

    pub fn address(&self) -> usize {
        match self {
            Name::Global(global) => Rc::as_ptr(global).addr(),
            Name::Lifted(variable) => Rc::as_ptr(variable).addr(),
        }
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Name::Global(global) => write!(f, "{}", global.name),
            Name::Lifted(variable) => f.write_str(&variable.with_suffix(variable.suffix)),
        }
    }
}

impl Variable {
    pub fn with_suffix(&self, suffix: u64) -> String {
        let (start, ending) = self.name.as_str().split_at(self.name.as_str().len() - self.ending);
        format!("{start}_{suffix}{ending}")
    }
}

impl Drop for Suspension {
    fn drop(&mut self) {
        release(take(&mut self.env));
    }
}

impl Env {
    pub fn is(&self, other: &Env) -> bool {
        self.0.as_ref().map(Rc::as_ptr) == other.0.as_ref().map(Rc::as_ptr)
    }

    #[inline]
    pub fn extend(self, scope: Rc<Scope>, bindings: Bindings, born: Moment, frame: FrameNumber) -> Env {
        Env(Some(Rc::new(Layer { scope, bindings, born, frame, outer: self })))
    }

    /// From the newest substitutions to the oldest.
    #[inline]
    pub fn layers(&self) -> impl Iterator<Item = &Rc<Layer>> {
        std::iter::successors(self.0.as_ref(), |layer| layer.outer.0.as_ref())
    }

    #[inline]
    pub fn layer_of(&self, scope: &Rc<Scope>) -> Option<&Rc<Layer>> {
        self.layers().find(|layer| Rc::ptr_eq(&layer.scope, scope))
    }

    /// What replaces `local`. Nothing does while its binder is still part of the term.
    #[inline]
    pub fn lookup(&self, local: &Local) -> Option<&Binding> {
        self.layer_of(&local.scope)?.bindings.get(local.index)
    }

    /// The innermost frame.
    pub fn frame(&self) -> FrameNumber {
        self.0.as_ref().map(|layer| layer.frame).unwrap_or_default()
    }

    /// The substitutions made by the call whose body this is.
    pub fn call(&self) -> Option<&Rc<Layer>> {
        self.layers().find(|layer| layer.scope.kind != ScopeKind::Block)
    }
}

impl Drop for Layer {
    #[inline]
    fn drop(&mut self) {
        if self.outer.0.is_some() {
            release(take(&mut self.outer));
        }
    }
}
