//! Finding a key in a hash table. A key may have been mutated, so that takes the store.

use super::Store;
use crate::term::{Fault, Table, Value};

impl Table {
    pub fn get(&self, key: &Value, store: &Store) -> Result<Option<&Value>, Fault> {
        Ok(self.find(self.equivalence.hash(key, store), key, store)?.map(|(_, value)| value))
    }

    pub fn insert(&mut self, key: Value, value: Value, store: &Store) -> Result<(), Fault> {
        let hash = self.equivalence.hash(&key, store);
        self.put(hash, self.find(hash, &key, store)?.map(|(serial, _)| serial), (key, value));
        Ok(())
    }

    pub fn remove(&mut self, key: &Value, store: &Store) -> Result<(), Fault> {
        let hash = self.equivalence.hash(key, store);
        if let Some((serial, _)) = self.find(hash, key, store)? {
            self.take_out(hash, serial);
        }
        Ok(())
    }

    fn find(&self, hash: u64, key: &Value, store: &Store) -> Result<Option<(u64, &Value)>, Fault> {
        for (serial, (other, value)) in self.entries_with_hash(hash) {
            if self.equivalence.holds(key, other, store)? {
                return Ok(Some((serial, value)));
            }
        }
        Ok(None)
    }
}
