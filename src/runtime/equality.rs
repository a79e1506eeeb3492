//! `eq?`, `eqv?` and `equal?`, on data of any depth, cyclic or not.

use std::hash::{Hash, Hasher};
use std::mem::discriminant;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashSet, FxHasher};
use smallvec::{SmallVec, smallvec};

use super::Store;
use crate::number::Number;
use crate::term::{Appearance, Equivalence, Fault, Record, RecordKind, Table, Value};

/// Small values are compared without remembering which nodes have met.
const NODES_BEFORE_REMEMBERING: usize = 256;
const NODES_IN_A_HASH: usize = 64;

impl Equivalence {
    #[inline]
    pub fn holds(self, a: &Value, b: &Value, store: &Store) -> Result<bool, Fault> {
        match self {
            Equivalence::Equal => store.compare(a, b, |_, _| Ok(None)),
            // Racket boxes fractions and large integers, so two of them are not `eq?`.
            Equivalence::Eq => Ok(match (a, b) {
                (Value::Number(Number::Big(a)), Value::Number(Number::Big(b))) => Arc::ptr_eq(a, b),
                (Value::Number(Number::Ratio(a)), Value::Number(Number::Ratio(b))) => Arc::ptr_eq(a, b),
                (Value::Number(Number::Complex(a)), Value::Number(Number::Complex(b))) => Arc::ptr_eq(a, b),
                _ => a.eqv(b),
            }),
            Equivalence::Eqv => Ok(a.eqv(b)),
        }
    }

    pub(super) fn hash(self, value: &Value, store: &Store) -> u64 {
        // Neighbours get hashes of one group. The index scatters the groups.
        if let Value::Number(Number::Small(small)) = value {
            return *small as u64;
        }
        let mut hasher = FxHasher::default();
        let mut pending: SmallVec<[&Value; 8]> = smallvec![value];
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
                Value::Table(table) => store.table(table).keys_hash().hash(&mut hasher),
                Value::Picture(_) => {}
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

    /// CS 61A compares numbers by value, so that `3` is `3.0`. There is no answer unless both are numbers.
    pub fn equals_as_a_number(&self, other: &Value) -> Option<bool> {
        Some(self.as_number()?.equals(other.as_number()?))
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

type Entry = (Value, Value);

/// What is still to be shown equal.
enum Goal<'a> {
    Values(&'a Value, &'a Value),
    /// The table has the entry, whose key has this hash.
    Within(&'a Table, u64, &'a Entry),
    /// One of the candidates has the entry's key, and then its value.
    Entry(&'a Entry, Vec<&'a Entry>),
    /// The newest trial's keys are equal.
    Found(&'a Value, &'a Value),
}

/// A comparison of two keys. If they differ, the entry's other candidates are tried.
struct Trial<'a> {
    entry: &'a Entry,
    others: Vec<&'a Entry>,
    /// How many goals and meetings there were before it.
    goals: usize,
    meetings: usize,
}

/// The nodes that have met, which are taken to be equal so that cycles end.
#[derive(Default)]
struct Meetings {
    all: FxHashSet<(usize, usize)>,
    /// Those that a trial made, and that fall with it.
    on_trial: Vec<(usize, usize)>,
}

impl Store {
    /// `equal?`, except that `judge` is asked first about each two parts and may decide for them.
    /// It is not asked about keys.
    pub fn compare<'a>(
        &'a self,
        a: &'a Value,
        b: &'a Value,
        mut judge: impl FnMut(&Value, &Value) -> Result<Option<bool>, Fault>,
    ) -> Result<bool, Fault> {
        let (mut goals, mut trials, mut met) = (Vec::new(), Vec::<Trial>::new(), Meetings::default());
        let (mut next, mut count) = (Some(Goal::Values(a, b)), 0);
        while let Some(goal) = next {
            let holds = match goal {
                Goal::Values(a, b) => {
                    count += 1;
                    let verdict = if trials.is_empty() { judge(a, b)? } else { None };
                    match verdict {
                        Some(verdict) => verdict,
                        None if count > NODES_BEFORE_REMEMBERING && met.again(a, b, !trials.is_empty()) => {
                            true
                        }
                        None => self.compare_outermost(a, b, &mut goals)?,
                    }
                }
                Goal::Within(table, hash, entry) => {
                    let could_be = |other: &&Entry| {
                        table.equivalence == Equivalence::Equal
                            || matches!(table.equivalence.holds(&entry.0, &other.0, self), Ok(true))
                    };
                    let others = table.entries_with_hash(hash).map(|(_, other)| other);
                    goals.push(Goal::Entry(entry, others.filter(could_be).collect()));
                    true
                }
                Goal::Entry(entry, mut others) => others.pop().is_some_and(|other| {
                    trials.push(Trial { entry, others, goals: goals.len(), meetings: met.on_trial.len() });
                    goals.extend([Goal::Found(&entry.1, &other.1), Goal::Values(&entry.0, &other.0)]);
                    true
                }),
                Goal::Found(a, b) => {
                    trials.pop();
                    goals.push(Goal::Values(a, b));
                    true
                }
            };
            if !holds {
                let Some(trial) = trials.pop() else { return Ok(false) };
                met.forget_since(trial.meetings);
                goals.truncate(trial.goals);
                goals.push(Goal::Entry(trial.entry, trial.others));
            }
            next = goals.pop();
        }
        Ok(true)
    }

    /// Whether the outermost nodes agree. Their parts are left in `goals`.
    fn compare_outermost<'a>(
        &'a self,
        a: &'a Value,
        b: &'a Value,
        goals: &mut Vec<Goal<'a>>,
    ) -> Result<bool, Fault> {
        match (a, b) {
            (Value::String(a), Value::String(b)) => return Ok(self.text(a).as_str() == self.text(b).as_str()),
            (Value::Picture(a), Value::Picture(b)) => return Ok(a.looks_like(b)?),
            (Value::Pair(a), Value::Pair(b)) => {
                goals.extend([
                    Goal::Values(self.rest(a), self.rest(b)),
                    Goal::Values(self.first(a), self.first(b)),
                ]);
            }
            (Value::Record(a), Value::Record(b)) if is_compared_by_fields(a) && have_same_layout(a, b) => {
                goals.extend(self.fields(a).zip(self.fields(b)).rev().map(|(a, b)| Goal::Values(a, b)));
            }
            (Value::Table(a), Value::Table(b)) => {
                let (a, b) = (self.table(a), self.table(b));
                if (a.sort(), a.count()) != (b.sort(), b.count()) {
                    return Ok(false);
                }
                goals.extend(a.hashed_entries().map(|(hash, entry)| Goal::Within(b, hash, entry)));
            }
            _ => return Ok(a.eqv(b)),
        }
        Ok(true)
    }
}

impl Meetings {
    /// Notes that the two have met, and says whether they had before.
    fn again(&mut self, a: &Value, b: &Value, is_on_trial: bool) -> bool {
        let Some(addresses) = a.address().zip(b.address()) else { return false };
        let is_new = self.all.insert(addresses);
        self.on_trial.extend((is_new && is_on_trial).then_some(addresses));
        !is_new
    }

    fn forget_since(&mut self, count: usize) {
        self.on_trial.drain(count..).for_each(|addresses| _ = self.all.remove(&addresses));
    }
}
