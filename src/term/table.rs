//! Hash tables, as persistent maps that remember the order of insertion.

use std::cell::Cell;
use std::mem::take;

use super::{Mutability, Value};
use crate::dropping::release;

/// A mutable table changes by `Store::replace_table`, and is read after `Store::table`.
#[derive(Clone)]
pub struct Table {
    pub collection: Collection,
    pub equivalence: Equivalence,
    pub mutability: Mutability,
    /// Each key's hash, with the serial number of its entry.
    index: im::OrdSet<(u64, u64)>,
    /// The sum of the keys' hashes, so that hashing a table need not look inside it.
    keys_hash: u64,
    /// Hashes depend on addresses, so only the serial numbers give an order that a replay repeats.
    entries: im::OrdMap<u64, (Value, Value)>,
    pub touched: Cell<bool>,
}

/// `eq?`, `eqv?` or `equal?`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Equivalence {
    Eq,
    Eqv,
    Equal,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Collection {
    Hash,
    /// Only the keys matter.
    Set,
}

impl Table {
    pub fn new(equivalence: Equivalence, mutability: Mutability) -> Table {
        let (index, keys_hash, entries, touched) = Default::default();
        Table { collection: Collection::Hash, equivalence, mutability, index, keys_hash, entries, touched }
    }

    pub fn set(mutability: Mutability) -> Table {
        let mut table = Table::new(Equivalence::Equal, mutability);
        table.collection = Collection::Set;
        table
    }

    /// What two tables must share before their entries are worth comparing.
    pub fn sort(&self) -> (Collection, Equivalence, Mutability) {
        (self.collection, self.equivalence, self.mutability)
    }

    pub fn count(&self) -> usize {
        self.entries.len()
    }

    pub fn entries(&self) -> impl DoubleEndedIterator<Item = &(Value, Value)> {
        self.entries.iter().map(|(_, entry)| entry)
    }

    pub fn keys_hash(&self) -> u64 {
        self.keys_hash
    }

    pub fn hashed_entries(&self) -> impl Iterator<Item = (u64, &(Value, Value))> {
        let mut index: Vec<_> = self.index.iter().collect();
        index.sort_by_key(|(_, serial)| serial);
        index.into_iter().map(|(hash, serial)| (*hash, &self.entries[serial]))
    }

    /// Each with its serial number.
    pub fn entries_with_hash(&self, hash: u64) -> impl Iterator<Item = (u64, &(Value, Value))> {
        self.index.range((hash, 0)..=(hash, u64::MAX)).map(|(_, serial)| (*serial, &self.entries[serial]))
    }

    /// Replaces the entry that has this `serial` number, or adds one.
    pub fn put(&mut self, hash: u64, serial: Option<u64>, entry: (Value, Value)) {
        let serial = serial.unwrap_or_else(|| self.entries.get_max().map_or(0, |(last, _)| last + 1));
        if self.entries.insert(serial, entry).is_none() {
            self.index.insert((hash, serial));
            self.keys_hash = self.keys_hash.wrapping_add(hash);
        }
    }

    pub fn take_out(&mut self, hash: u64, serial: u64) {
        self.index.remove(&(hash, serial));
        self.entries.remove(&serial);
        self.keys_hash = self.keys_hash.wrapping_sub(hash);
    }
}

impl Drop for Table {
    fn drop(&mut self) {
        release(take(&mut self.entries));
    }
}
