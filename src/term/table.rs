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
    /// For each group of hashes, the entries whose keys have one of them.
    index: im::GenericHashMap<u64, SmallVec<[Member; 1]>, FxBuildHasher, RcK>,
    /// The sum of the squares of the keys' hashes, so that hashing a table need not look inside it.
    keys_hash: u64,
    /// Hashes depend on addresses, so only the serial numbers give an order that a replay repeats.
    entries: Paged<Filed>,
    count: usize,
    next_serial: usize,
    pub slot: Slot,
}

#[derive(Clone, Copy)]
struct Member {
    /// Which of its group's hashes it has.
    rank: u8,
    serial: usize,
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
    /// So many hashes in a row share a place in the index. A loop over integers then stays in the processor's cache.
    const GROUP: u64 = 32;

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
        let group = self.index.get(&(hash / Table::GROUP)).into_iter().flatten();
        let members = group.filter(move |member| member.rank == rank(hash));
        members.filter_map(|member| Some((member.serial, &self.entries.get(member.serial)?.entry)))
    }

    /// Replaces the entry that has this `serial` number, or adds one.
    pub fn put(&mut self, hash: u64, serial: Option<usize>, entry: (Value, Value)) {
        *self.entries.place(serial.unwrap_or(self.next_serial)) = Some(Filed { hash, entry });
        if serial.is_none() {
            let member = Member { rank: rank(hash), serial: self.next_serial };
            self.index.entry(hash / Table::GROUP).or_default().push(member);
            (self.count, self.next_serial) = (self.count + 1, self.next_serial + 1);
            self.keys_hash = self.keys_hash.wrapping_add(hash.wrapping_mul(hash));
        }
    }

    pub fn take_out(&mut self, hash: u64, serial: usize) {
        let mut group = self.index.remove(&(hash / Table::GROUP)).unwrap_or_default();
        group.retain(|member| member.serial != serial);
        self.index.extend((!group.is_empty()).then_some((hash / Table::GROUP, group)));
        self.entries.remove(serial);
        (self.count, self.keys_hash) = (self.count - 1, self.keys_hash.wrapping_sub(hash.wrapping_mul(hash)));
    }
}

fn rank(hash: u64) -> u8 {
    (hash % Table::GROUP) as u8
}

impl Drop for Table {
    fn drop(&mut self) {
        release(take(&mut self.entries));
    }
}
