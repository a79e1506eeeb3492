//! Room on the stack for walking a program's text, whose nesting is limited but deep.

/// Runs `work` with room for another level of text.
#[cfg(not(target_family = "wasm"))]
pub fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    const RED_ZONE: usize = 128 * 1024;
    const SEGMENT: usize = 4 * 1024 * 1024;
    stacker::maybe_grow(RED_ZONE, SEGMENT, work)
}

/// Linux and macOS give the main thread 8 MiB of stack, and Windows only 1.
#[cfg(not(target_family = "wasm"))]
pub fn with_a_full_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(7 << 20, 8 << 20, work)
}

/// A browser's stack cannot grow. When it is full, the page says so.
#[cfg(target_family = "wasm")]
pub fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    work()
}
