//! Hash tables, as persistent maps that remember the order of insertion.

use std::mem::take;

use im::shared_ptr::RcK;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::{Mutability, Paged, Slot, Value};
use crate::dropping::release;

/// A mutable table changes by `Store::change_table`, and is read after `Store::table`.
#[derive(Clone)]
pub struct Table {
    pub collection: Collection,
    pub equivalence: Equivalence,
    pub mutability: Mutability,
    /// For each hash, the serial numbers of the entries whose keys have it.
    index: im::GenericHashMap<u64, SmallVec<[usize; 1]>, FxBuildHasher, RcK>,
    /// The sum of the keys' hashes, so that hashing a table need not look inside it.
    keys_hash: u64,
    /// Hashes depend on addresses, so only the serial numbers give an order that a replay repeats.
    entries: Paged<Filed>,
    count: usize,
    next_serial: usize,
    pub slot: Slot,
}

#[derive(Clone)]
struct Filed {
    hash: u64,
    entry: (Value, Value),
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
        let (index, keys_hash, entries, count, next_serial, slot) = Default::default();
        let collection = Collection::Hash;
        Table { collection, equivalence, mutability, index, keys_hash, entries, count, next_serial, slot }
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
        self.count
    }

    pub fn entries(&self) -> impl DoubleEndedIterator<Item = &(Value, Value)> {
        self.entries.iter().map(|filed| &filed.entry)
    }

    pub fn keys_hash(&self) -> u64 {
        self.keys_hash
    }

    pub fn hashed_entries(&self) -> impl Iterator<Item = (u64, &(Value, Value))> {
        self.entries.iter().map(|filed| (filed.hash, &filed.entry))
    }

    /// Each with its serial number.
    pub fn entries_with_hash(&self, hash: u64) -> impl Iterator<Item = (usize, &(Value, Value))> {
        let serials = self.index.get(&hash).into_iter().flatten();
        serials.filter_map(|serial| Some((*serial, &self.entries.get(*serial)?.entry)))
    }

    /// Replaces the entry that has this `serial` number, or adds one.
    pub fn put(&mut self, hash: u64, serial: Option<usize>, entry: (Value, Value)) {
        *self.entries.place(serial.unwrap_or(self.next_serial)) = Some(Filed { hash, entry });
        if serial.is_none() {
            self.index.entry(hash).or_default().push(self.next_serial);
            (self.count, self.next_serial) = (self.count + 1, self.next_serial + 1);
            self.keys_hash = self.keys_hash.wrapping_add(hash);
        }
    }

    pub fn take_out(&mut self, hash: u64, serial: usize) {
        let mut serials = self.index.remove(&hash).unwrap_or_default();
        serials.retain(|other| *other != serial);
        self.index.extend((!serials.is_empty()).then_some((hash, serials)));
        self.entries.remove(serial);
        (self.count, self.keys_hash) = (self.count - 1, self.keys_hash.wrapping_sub(hash));
    }
}

impl Drop for Table {
    fn drop(&mut self) {
        release(take(&mut self.entries));
    }
}
