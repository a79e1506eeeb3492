//! Frees linked data of any depth on a bounded stack.

use std::any::Any;
use std::cell::{Cell, RefCell};

const DEEPEST: u32 = 64;

thread_local! {
    static DEPTH: Cell<u32> = const { Cell::new(0) };
    static ANY_POSTPONED: Cell<bool> = const { Cell::new(false) };
    static POSTPONED: RefCell<Vec<Box<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

/// Drops `children` now, or once the outermost call gets to them if the stack is deep already.
/// Every type that can hold a chain of itself hands its children over from its `Drop`.
#[inline]
pub fn release<T: 'static>(children: T) {
    let depth = DEPTH.get();
    if depth >= DEEPEST {
        return postpone(Box::new(children));
    }
    DEPTH.set(depth + 1);
    drop(children);
    if depth == 0 && ANY_POSTPONED.get() {
        drop_postponed();
    }
    DEPTH.set(depth);
}

#[cold]
fn postpone(children: Box<dyn Any>) {
    ANY_POSTPONED.set(true);
    // While a thread ends, the queue may be gone already.
    let _ = POSTPONED.try_with(|queue| queue.borrow_mut().push(children));
}

#[cold]
fn drop_postponed() {
    while let Ok(Some(children)) = POSTPONED.try_with(|queue| queue.borrow_mut().pop()) {
        drop(children);
    }
    ANY_POSTPONED.set(false);
}
