//! Finds the mutable values that show in more than one place.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Doc;
use crate::runtime::Store;
use crate::term::Value;

/// No screen shows more nodes than this.
const MOST_NODES: usize = 5000;

/// A number for each value that is held twice, by address.
#[derive(Clone, Default)]
pub struct Aliases(FxHashMap<usize, usize>);

impl Aliases {
    /// Numbers follow the order of `docs`. `can_change` says which values are worth a number.
    pub fn among<'a>(
        docs: impl IntoIterator<Item = &'a Doc>,
        store: &Store,
        can_change: impl Fn(&Value) -> bool,
    ) -> Aliases {
        let mut pending: Vec<&Value> =
            docs.into_iter().flat_map(|doc| &doc.values).map(|shown| &shown.value).collect();
        pending.reverse();
        let (mut order, mut seen, mut repeated) = (Vec::new(), FxHashSet::default(), FxHashSet::default());
        while let Some(value) = pending.pop().filter(|_| order.len() < MOST_NODES) {
            let Some(address) = value.address() else { continue };
            if !seen.insert(address) {
                if can_change(value) {
                    repeated.insert(address);
                }
                continue;
            }
            order.push(address);
            match value {
                Value::Pair(pair) => pending.extend([store.rest(pair), store.first(pair)]),
                Value::Record(record) => pending.extend(store.fields(record).take(MOST_NODES).rev()),
                Value::Table(table) => {
                    pending.extend(store.table(table).entries().take(MOST_NODES).map(|(_, value)| value))
                }
                _ => {}
            }
        }
        Aliases(order.into_iter().filter(|address| repeated.contains(address)).zip(1..).collect())
    }

    /// Adds the values that `other` numbers, after those that have a number here.
    pub fn include(&mut self, other: Aliases) {
        let mut others: Vec<_> = other.0.into_iter().collect();
        others.sort_by_key(|(_, number)| *number);
        for (address, _) in others {
            let next = self.count() + 1;
            self.0.entry(address).or_insert(next);
        }
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn number(&self, address: usize) -> Option<usize> {
        self.0.get(&address).copied()
    }
}
