//! Hash tables, as persistent maps that remember the order of insertion.

use std::cell::Cell;
use std::mem::take;

use super::{Equivalence, Fault, Mutability, Store, Value};
use crate::dropping::release;

/// A mutable table changes by [`Store::replace_table`], and is read after [`Store::table`].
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
    pub(super) touched: Cell<bool>,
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

    pub(super) fn keys_hash(&self) -> u64 {
        self.keys_hash
    }

    pub(super) fn hashed_entries(&self) -> impl Iterator<Item = (u64, &(Value, Value))> {
        let mut index: Vec<_> = self.index.iter().collect();
        index.sort_by_key(|(_, serial)| serial);
        index.into_iter().map(|(hash, serial)| (*hash, &self.entries[serial]))
    }

    pub(super) fn entries_with_hash(&self, hash: u64) -> impl Iterator<Item = &(Value, Value)> {
        self.index.range((hash, 0)..=(hash, u64::MAX)).map(|(_, serial)| &self.entries[serial])
    }

    pub fn get(&self, key: &Value, store: &Store) -> Result<Option<&Value>, Fault> {
        Ok(self.find(key, store)?.1.map(|serial| &self.entries[&serial].1))
    }

    pub fn insert(&mut self, key: Value, value: Value, store: &Store) -> Result<(), Fault> {
        let (hash, found) = self.find(&key, store)?;
        let serial = found.unwrap_or_else(|| self.entries.get_max().map_or(0, |(last, _)| last + 1));
        if found.is_none() {
            self.index.insert((hash, serial));
            self.keys_hash = self.keys_hash.wrapping_add(hash);
        }
        self.entries.insert(serial, (key, value));
        Ok(())
    }

    pub fn remove(&mut self, key: &Value, store: &Store) -> Result<(), Fault> {
        if let (hash, Some(serial)) = self.find(key, store)? {
            self.index.remove(&(hash, serial));
            self.entries.remove(&serial);
            self.keys_hash = self.keys_hash.wrapping_sub(hash);
        }
        Ok(())
    }

    fn find(&self, key: &Value, store: &Store) -> Result<(u64, Option<u64>), Fault> {
        let hash = self.equivalence.hash(key, store);
        for (_, serial) in self.index.range((hash, 0)..=(hash, u64::MAX)) {
            if self.equivalence.holds(key, &self.entries[serial].0, store)? {
                return Ok((hash, Some(*serial)));
            }
        }
        Ok((hash, None))
    }
}

impl Drop for Table {
    fn drop(&mut self) {
        release(take(&mut self.entries));
    }
}
