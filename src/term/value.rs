//! The terms that take no further step.

use std::cell::Cell;
use std::mem::take;
use std::rc::Rc;

use super::{Builtin, Closure, Context, Mutability, Operation, Record, RecordKind, Slot, Table};
use crate::dropping::release;
use crate::number::Number;
use crate::picture::Picture;
use crate::reader::Symbol;

/// Values never change. A mutation is an entry in the store, so the
/// contents of pairs, records, tables and strings are read through it.
#[derive(Clone, Default)]
pub enum Value {
    Number(Number),
    // Those that own nothing stand together, so that one comparison finds them.
    Boolean(bool),
    Builtin(&'static Builtin),
    #[default]
    Void,
    Empty,
    Character(char),
    Symbol(Symbol),
    Keyword(Symbol),
    /// What `set!` gives in Advanced Student. Unlike void, it is printed.
    Assigned,
    Eof,
    String(Rc<Text>),
    Pair(Rc<Pair>),
    Record(Rc<Record>),
    Table(Rc<Table>),
    Picture(Picture),
    Closure(Rc<Closure>),
    /// A constructor, predicate, selector or mutator of a structure type.
    Operation(Rc<Operation>),
    Continuation(Rc<Context>),
}

pub struct Pair {
    /// Only the store reads these two, since it alone knows whether they have changed.
    pub initial_first: Value,
    pub initial_rest: Value,
    /// Whether the chain of pairs ended in the empty list when it was made.
    pub was_list: bool,
    /// Whether a `cons` that is a value stands for it. Only the printer cares.
    pub is_written_with_cons: Cell<bool>,
    pub slot: Slot,
}

pub struct Text {
    text: Box<str>,
    length: usize,
    /// Literals are part of the program's text, and may not be changed.
    pub mutability: Mutability,
    pub slot: Slot,
}

impl Value {
    pub fn cons(first: Value, rest: Value) -> Value {
        let was_list = match &rest {
            Value::Empty => true,
            Value::Pair(pair) => pair.was_list,
            _ => false,
        };
        Value::Pair(Rc::new(Pair {
            initial_first: first,
            initial_rest: rest,
            was_list,
            is_written_with_cons: Cell::new(false),
            slot: Slot::default(),
        }))
    }

    pub fn list(items: impl IntoIterator<Item = Value, IntoIter: DoubleEndedIterator>) -> Value {
        Value::list_onto(items, Value::Empty)
    }

    pub fn list_onto(
        items: impl IntoIterator<Item = Value, IntoIter: DoubleEndedIterator>,
        tail: Value,
    ) -> Value {
        items.into_iter().rfold(tail, |rest, first| Value::cons(first, rest))
    }

    pub fn string(text: String, mutability: Mutability) -> Value {
        let length = text.chars().count();
        Value::String(Rc::new(Text { text: text.into(), length, mutability, slot: Slot::default() }))
    }

    pub fn symbol(name: &str) -> Value {
        Value::Symbol(Symbol::new(name))
    }

    pub fn record(kind: RecordKind, fields: impl IntoIterator<Item = Value>) -> Value {
        Value::Record(Rc::new(Record::new(kind, fields.into_iter().collect())))
    }

    pub fn is_false(&self) -> bool {
        matches!(self, Value::Boolean(false))
    }

    pub fn as_number(&self) -> Option<&Number> {
        match self {
            Value::Number(number) => Some(number),
            _ => None,
        }
    }

    pub fn as_pair(&self) -> Option<&Rc<Pair>> {
        match self {
            Value::Pair(pair) => Some(pair),
            _ => None,
        }
    }

    pub fn as_record(&self) -> Option<&Rc<Record>> {
        match self {
            Value::Record(record) => Some(record),
            _ => None,
        }
    }

    pub fn as_promise(&self) -> Option<&Rc<Record>> {
        self.as_record().filter(|record| matches!(record.kind, RecordKind::Promise(_)))
    }

    #[inline]
    pub fn slot(&self) -> Option<&Slot> {
        Some(match self {
            Value::String(text) => &text.slot,
            Value::Pair(pair) => &pair.slot,
            Value::Record(record) => &record.slot,
            Value::Table(table) => &table.slot,
            _ => return None,
        })
    }

    /// What tells this value from an equal one, if it has an identity.
    pub fn address(&self) -> Option<usize> {
        Some(match self {
            Value::String(text) => Rc::as_ptr(text).addr(),
            Value::Pair(pair) => Rc::as_ptr(pair).addr(),
            Value::Record(record) => Rc::as_ptr(record).addr(),
            Value::Table(table) => Rc::as_ptr(table).addr(),
            Value::Picture(picture) => picture.address(),
            Value::Closure(closure) => Rc::as_ptr(closure).addr(),
            Value::Operation(operation) => Rc::as_ptr(operation).addr(),
            Value::Continuation(context) => Rc::as_ptr(context).addr(),
            _ => return None,
        })
    }
}

impl Drop for Pair {
    fn drop(&mut self) {
        release((take(&mut self.initial_first), take(&mut self.initial_rest)));
    }
}

impl Text {
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// The number of characters.
    pub fn length(&self) -> usize {
        self.length
    }

    /// The characters from `start` up to `end`, which must be in range.
    pub fn slice(&self, start: usize, end: usize) -> &str {
        if self.length == self.text.len() {
            return &self.text[start..end];
        }
        let offset =
            |index| self.text.char_indices().nth(index).map_or(self.text.len(), |(offset, _)| offset);
        &self.text[offset(start)..offset(end)]
    }
}

impl From<String> for Value {
    fn from(text: String) -> Value {
        Value::string(text, Mutability::Mutable)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Value {
        text.to_owned().into()
    }
}

macro_rules! wrap {
    ($($source:ty => $variant:ident),*) => {$(
        impl From<$source> for Value {
            #[inline]
            fn from(inner: $source) -> Value {
                Value::$variant(inner.into())
            }
        }
    )*};
}

wrap!(bool => Boolean, char => Character, Symbol => Symbol, Picture => Picture, Table => Table);
wrap!(Number => Number, i64 => Number, usize => Number, f64 => Number, &'static Builtin => Builtin);
