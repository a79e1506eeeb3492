//! Lets a key cut short one long piece of work, such as comparing two large pictures.
//!
//! Work is cut short only inside [`allowed`], whose caller must be able to try it again.

use std::cell::Cell;

/// What a host with a keyboard and threads does for long work.
#[derive(Clone, Copy)]
pub struct Listener {
    /// Waits a moment for the user, and says whether they have done something.
    pub hears_the_user: fn() -> bool,
    pub start_aside: fn(Box<dyn FnOnce() + Send>),
}

thread_local! {
    static LISTENER: Cell<Option<Listener>> = const { Cell::new(None) };
    static IS_ALLOWED: Cell<bool> = const { Cell::new(false) };
}

pub fn listen(listener: Listener) {
    LISTENER.set(Some(listener));
}

pub fn listener() -> Option<Listener> {
    LISTENER.get()
}

#[inline]
pub fn allowed<T>(work: impl FnOnce() -> T) -> T {
    with_allowance(true, work)
}

/// For work whose failure would be taken for an answer.
pub fn forbidden<T>(work: impl FnOnce() -> T) -> T {
    with_allowance(false, work)
}

#[inline]
fn with_allowance<T>(is_allowed: bool, work: impl FnOnce() -> T) -> T {
    let outer = IS_ALLOWED.replace(is_allowed);
    let result = work();
    IS_ALLOWED.set(outer);
    result
}

pub fn is_allowed() -> bool {
    IS_ALLOWED.get()
}

/// Long work asks this now and then.
pub fn has_come() -> bool {
    is_allowed() && listener().is_some_and(|listener| (listener.hears_the_user)())
}
