//! `eq?`, `eqv?` and `equal?`, on data of any depth, cyclic or not.

use std::hash::{Hash, Hasher};
use std::mem::discriminant;
use std::rc::Rc;

use rustc_hash::{FxHashSet, FxHasher};

use super::{Appearance, Fault, Record, RecordKind, Store, Value};
use crate::number::Number;

/// Small values are compared without remembering which nodes have met.
const NODES_BEFORE_REMEMBERING: usize = 256;
const NODES_IN_A_HASH: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Equivalence {
    Eq,
    Eqv,
    Equal,
}

impl Equivalence {
    #[inline]
    pub fn holds(self, a: &Value, b: &Value, store: &Store) -> Result<bool, Fault> {
        match self {
            Equivalence::Equal => store.compare(a, b, |_, _| Ok(None)),
            // Racket boxes fractions and large integers, so two of them are not `eq?`.
            Equivalence::Eq => Ok(match (a, b) {
                (Value::Number(Number::Big(a)), Value::Number(Number::Big(b))) => Rc::ptr_eq(a, b),
                (Value::Number(Number::Ratio(a)), Value::Number(Number::Ratio(b))) => Rc::ptr_eq(a, b),
                (Value::Number(Number::Complex(a)), Value::Number(Number::Complex(b))) => Rc::ptr_eq(a, b),
                _ => a.eqv(b),
            }),
            Equivalence::Eqv => Ok(a.eqv(b)),
        }
    }

    pub(super) fn hash(self, value: &Value, store: &Store) -> u64 {
        let mut hasher = FxHasher::default();
        let mut pending = vec![value];
        for _ in 0..NODES_IN_A_HASH {
            let Some(value) = pending.pop() else { break };
            value.hash_surface(&mut hasher);
            match value {
                _ if self != Equivalence::Equal => value.address().hash(&mut hasher),
                Value::String(text) => store.text(text).as_str().hash(&mut hasher),
                Value::Pair(pair) => pending.extend([store.rest(pair), store.first(pair)]),
                Value::Record(record) if is_compared_by_fields(record) => {
                    pending.extend(store.fields(record).take(NODES_IN_A_HASH));
                }
                Value::Table(_) | Value::Picture(_) => {}
                _ => value.address().hash(&mut hasher),
            }
        }
        hasher.finish()
    }
}

impl Value {
    /// Hashes what kind of value this is, and all of it if it has no parts or identity.
    pub fn hash_surface(&self, hasher: &mut impl Hasher) {
        discriminant(self).hash(hasher);
        match self {
            Value::Number(number) => number.hash(hasher),
            Value::Boolean(boolean) => boolean.hash(hasher),
            Value::Character(character) => character.hash(hasher),
            Value::Symbol(symbol) | Value::Keyword(symbol) => symbol.hash(hasher),
            _ => {}
        }
    }

    #[inline]
    pub fn eqv(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::Number(a), Value::Number(b)) => a.eqv(b),
            (Value::Boolean(a), Value::Boolean(b)) => a == b,
            (Value::Character(a), Value::Character(b)) => a == b,
            (Value::Symbol(a), Value::Symbol(b)) | (Value::Keyword(a), Value::Keyword(b)) => a == b,
            (Value::Empty, Value::Empty) | (Value::Void, Value::Void) | (Value::Eof, Value::Eof) => true,
            (Value::Assigned, Value::Assigned) => true,
            (Value::Builtin(a), Value::Builtin(b)) => a.name == b.name,
            _ => self.address().is_some() && self.address() == other.address(),
        }
    }
}

fn is_compared_by_fields(record: &Record) -> bool {
    match &record.kind {
        RecordKind::Struct(kind) => {
            matches!(kind.appearance, Appearance::Transparent | Appearance::Prefixed(_))
        }
        RecordKind::Promise(_) | RecordKind::Stream => false,
        _ => true,
    }
}

fn have_same_layout(a: &Record, b: &Record) -> bool {
    match (&a.kind, &b.kind) {
        (RecordKind::Struct(a), RecordKind::Struct(b)) => Rc::ptr_eq(a, b),
        (kind, other) => discriminant(kind) == discriminant(other) && a.field_count() == b.field_count(),
    }
}

impl Store {
    /// `equal?`, except that `judge` is asked first about each two parts and may decide for them.
    pub fn compare<'a>(
        &'a self,
        a: &'a Value,
        b: &'a Value,
        mut judge: impl FnMut(&Value, &Value) -> Result<Option<bool>, Fault>,
    ) -> Result<bool, Fault> {
        let mut pending = Vec::new();
        let mut met = FxHashSet::default();
        let mut next = Some((a, b));
        let mut count = 0;
        while let Some((a, b)) = next {
            count += 1;
            let have_met = count > NODES_BEFORE_REMEMBERING
                && a.address().zip(b.address()).is_some_and(|addresses| !met.insert(addresses));
            let are_alike = match judge(a, b)? {
                Some(verdict) => verdict,
                None => have_met || self.compare_outermost(a, b, &mut pending)?,
            };
            if !are_alike {
                return Ok(false);
            }
            next = pending.pop();
        }
        Ok(true)
    }

    /// Whether the outermost nodes agree. Their parts are left in `pending`.
    fn compare_outermost<'a>(
        &'a self,
        a: &'a Value,
        b: &'a Value,
        pending: &mut Vec<(&'a Value, &'a Value)>,
    ) -> Result<bool, Fault> {
        match (a, b) {
            (Value::String(a), Value::String(b)) => return Ok(self.text(a).as_str() == self.text(b).as_str()),
            (Value::Picture(a), Value::Picture(b)) => return Ok(a.looks_like(b)?),
            (Value::Pair(a), Value::Pair(b)) => {
                pending.extend([(self.rest(a), self.rest(b)), (self.first(a), self.first(b))]);
            }
            (Value::Record(a), Value::Record(b)) if is_compared_by_fields(a) && have_same_layout(a, b) => {
                pending.extend(self.fields(a).zip(self.fields(b)).rev());
            }
            (Value::Table(a), Value::Table(b)) => {
                let (a, b) = (self.table(a), self.table(b));
                if (a.sort(), a.count()) != (b.sort(), b.count()) {
                    return Ok(false);
                }
                for (key, value) in a.entries() {
                    let Some(other) = b.get(key, self)? else { return Ok(false) };
                    pending.push((value, other));
                }
            }
            _ => return Ok(a.eqv(b)),
        }
        Ok(true)
    }
}
