//! Data made of numbered fields: structures, vectors, boxes and their kin.

use std::mem::{replace, take};
use std::rc::Rc;

use super::{Slot, Suspension, Value};
use crate::dropping::release;
use crate::reader::Symbol;

pub struct Record {
    pub kind: RecordKind,
    /// Only the store reads these, since it alone knows whether they have changed.
    pub initial_fields: Box<[Value]>,
    pub slot: Slot,
}

#[derive(Clone)]
pub enum RecordKind {
    Struct(Rc<StructType>),
    Vector(Mutability),
    Box,
    /// Racket's `mcons`.
    MutablePair,
    /// Its one field is set when it is forced.
    Promise(Rc<Suspension>),
    /// As a promise, but forced wherever its value is needed. Its other fields are for the depth at which work on it
    /// began, and the name that it is defined as.
    Thunk(Rc<Suspension>),
    /// Racket's `stream-cons`: a promise of the first item and a promise of the rest.
    Stream,
    /// What `values` gives for any number of values but one.
    Values,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mutability {
    Mutable,
    Immutable,
}

pub struct StructType {
    pub name: Symbol,
    /// The name of the function that builds one, which is also how one is shown in a term.
    pub constructor: Symbol,
    pub parent: Option<Rc<StructType>>,
    /// Counts the parent's fields too.
    pub field_count: usize,
    pub appearance: Appearance,
    pub mutability: Mutability,
    /// The form that defined it, unless a library did.
    pub definition: Option<Suspension>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Appearance {
    /// Prints its fields, and `equal?` compares them.
    Transparent,
    /// Prints as `#<name>` and equals only itself. A term still shows its fields.
    Opaque,
    /// Like `Opaque`, but a term hides the fields too: they are a built-in's own business.
    Sealed,
    /// Prints as a literal: this prefix, and its one field. `equal?` compares that field.
    Prefixed(&'static str),
}

impl Record {
    pub(super) fn new(kind: RecordKind, fields: Box<[Value]>) -> Record {
        Record { kind, initial_fields: fields, slot: Slot::default() }
    }

    pub fn field_count(&self) -> usize {
        self.initial_fields.len()
    }

    pub fn struct_type(&self) -> Option<&Rc<StructType>> {
        match &self.kind {
            RecordKind::Struct(kind) => Some(kind),
            _ => None,
        }
    }

    /// Whether this is an instance of `wanted` or of a type that extends it.
    pub fn is_a(&self, wanted: &Rc<StructType>) -> bool {
        std::iter::successors(self.struct_type(), |kind| kind.parent.as_ref())
            .any(|kind| Rc::ptr_eq(kind, wanted))
    }
}

impl Drop for Record {
    fn drop(&mut self) {
        release((take(&mut self.initial_fields), replace(&mut self.kind, RecordKind::Box)));
    }
}

impl StructType {
    /// An immutable type that a library provides. Keep it in a `thread_local!`: types are told apart by address.
    pub fn provided(name: &str, constructor: &str, field_count: usize, appearance: Appearance) -> StructType {
        let (name, constructor) = (Symbol::new(name), Symbol::new(constructor));
        let mutability = Mutability::Immutable;
        StructType { name, constructor, parent: None, field_count, appearance, mutability, definition: None }
    }

    pub fn instance(self: &Rc<StructType>, fields: impl IntoIterator<Item = Value>) -> Value {
        Value::record(RecordKind::Struct(self.clone()), fields)
    }
}

impl Value {
    pub fn as_instance_of(&self, kind: &Rc<StructType>) -> Option<&Rc<Record>> {
        self.as_record().filter(|record| record.is_a(kind))
    }

    pub fn promise(suspension: Suspension) -> Value {
        Value::record(RecordKind::Promise(Rc::new(suspension)), [Value::Void])
    }

    pub fn as_values(&self) -> Option<&Rc<Record>> {
        self.as_record().filter(|record| matches!(record.kind, RecordKind::Values))
    }

    pub fn value_count(&self) -> usize {
        self.as_values().map_or(1, |values| values.field_count())
    }

    /// What an expression gives that has these values.
    pub fn values(mut values: Vec<Value>) -> Value {
        if values.len() == 1 { values.swap_remove(0) } else { Value::record(RecordKind::Values, values) }
    }
}
