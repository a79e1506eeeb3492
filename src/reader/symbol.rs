//! Interned names.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{LazyLock, Mutex, PoisonError};

use rustc_hash::FxHashMap;

/// A name that compares in constant time.
#[derive(Clone, Copy)]
pub struct Symbol(&'static Entry);

struct Entry {
    name: &'static str,
}

type Table = LazyLock<Mutex<FxHashMap<&'static str, Symbol>>>;

static WRITTEN: Table = LazyLock::new(Mutex::default);
/// Generated symbols are interned too, apart from the others, so that a replay makes the same ones.
static GENERATED: Table = LazyLock::new(Mutex::default);

impl Symbol {
    pub fn new(name: &str) -> Symbol {
        Symbol::intern(&WRITTEN, name)
    }

    /// A symbol that differs from the one a program can write with the same name.
    pub fn generated(name: &str) -> Symbol {
        Symbol::intern(&GENERATED, name)
    }

    pub fn as_str(self) -> &'static str {
        self.0.name
    }

    fn intern(table: &Table, name: &str) -> Symbol {
        let mut table = table.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(symbol) = table.get(name) {
            return *symbol;
        }
        let name = Box::leak(Box::<str>::from(name));
        let symbol = Symbol(Box::leak(Box::new(Entry { name })));
        table.insert(name, symbol);
        symbol
    }
}

impl PartialEq for Symbol {
    fn eq(&self, other: &Symbol) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Symbol {}

impl Hash for Symbol {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "'{self}")
    }
}
