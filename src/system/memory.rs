//! The limit on memory. It is checked between slices of work.

const MOST_MEGABYTES: usize = 1100;

pub fn memory_is_exhausted() -> bool {
    memory_stats::memory_stats().is_some_and(|usage| usage.physical_mem > MOST_MEGABYTES << 20)
}

pub fn memory_limit_message() -> String {
    format!("the program is using more than {MOST_MEGABYTES} MB of memory; does something grow without end?")
}
