//! Finding a key in a hash table. A key may have been mutated, so that takes the store.

use std::rc::Rc;

use super::Store;
use crate::term::{Fault, Table, Value};

impl Table {
    pub fn get(&self, key: &Value, store: &Store) -> Result<Option<&Value>, Fault> {
        Ok(self.find(self.equivalence.hash(key, store), key, store)?.map(|(_, value)| value))
    }

    pub fn insert(&mut self, key: Value, value: Value, store: &Store) -> Result<(), Fault> {
        let (hash, serial) = self.place_of(&key, store)?;
        self.put(hash, serial, (key, value));
        Ok(())
    }

    pub fn remove(&mut self, key: &Value, store: &Store) -> Result<(), Fault> {
        if let (hash, Some(serial)) = self.place_of(key, store)? {
            self.take_out(hash, serial);
        }
        Ok(())
    }

    /// Where `key` is or would go: its hash, and the serial number of its entry if it has one.
    fn place_of(&self, key: &Value, store: &Store) -> Result<(u64, Option<usize>), Fault> {
        let hash = self.equivalence.hash(key, store);
        Ok((hash, self.find(hash, key, store)?.map(|(serial, _)| serial)))
    }

    fn find(&self, hash: u64, key: &Value, store: &Store) -> Result<Option<(usize, &Value)>, Fault> {
        for (serial, (other, value)) in self.entries_with_hash(hash) {
            if self.equivalence.holds(key, other, store)? {
                return Ok(Some((serial, value)));
            }
        }
        Ok(None)
    }
}

impl Store {
    pub fn set_entry(&mut self, table: &Rc<Table>, key: Value, value: Value) -> Result<(), Fault> {
        let (hash, serial) = self.table(table).place_of(&key, self)?;
        self.change_table(table, |contents| contents.put(hash, serial, (key, value)));
        Ok(())
    }

    pub fn replace_table(&mut self, table: &Rc<Table>, new: Table) {
        self.change_table(table, |contents| *contents = new);
    }
}
