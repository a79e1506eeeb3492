//! A thunk: a term that has many copies, and is evaluated once for all of them.

use std::rc::Rc;

use super::{Binding, Env, Record, RecordKind, Suspension, Term, Value};

/// How much of a value must be free of thunks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Depth {
    /// The pairs that these selectors go through: the first for each `a` and the rest for each `d`, from right to left.
    Path(&'static str),
    /// A list's own pairs.
    Spine,
    /// Lists, and the lists in them.
    Items,
    /// Vectors and boxes too.
    Containers,
    /// Transparent structures too.
    Whole,
}

impl Depth {
    /// What is needed of a pair's first and of its rest.
    pub fn in_pair(self) -> [Option<Depth>; 2] {
        match self {
            Depth::Path(path) => ['a', 'd']
                .map(|side| path.strip_suffix(side).filter(|more| !more.is_empty()).map(Depth::Path)),
            Depth::Spine => [None, Some(self)],
            Depth::Items | Depth::Containers | Depth::Whole => [Some(self); 2],
        }
    }
}

impl Value {
    pub fn thunk(term: Term, env: Env) -> Value {
        Value::record(
            RecordKind::Thunk(Rc::new(Suspension { term, env })),
            [Value::Void, Value::Void, Value::Void],
        )
    }

    #[inline]
    pub fn as_thunk(&self) -> Option<&Rc<Record>> {
        self.as_record().filter(|record| matches!(record.kind, RecordKind::Thunk(_)))
    }
}

impl From<Value> for Binding {
    /// A variable that stands for a thunk is no value yet.
    #[inline]
    fn from(value: Value) -> Binding {
        match value.as_thunk() {
            Some(_) => Binding::Suspended(Rc::new(Suspension { term: value.into(), env: Env::default() })),
            None => Binding::Value(value),
        }
    }
}
