//! The functions that `web/src/worker.ts` calls and provides. They pass only numbers, and bytes that Rust owns.
//!
//! This is substep's only unsafe code, and it is not in the terminal build.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use serde_json::{Value, json};

use super::{Browser, Worker};

#[link(wasm_import_module = "worker")]
unsafe extern "C" {
    /// Milliseconds since 1970.
    safe fn now() -> f64;
    fn post(json: *const u8, json_length: usize, bytes: *const u8, bytes_length: usize);
    /// Makes a font the incoming bytes, and gives their length. It throws if the font cannot be had.
    fn fetch_font(name: *const u8, name_length: usize) -> usize;
    /// Copies the incoming bytes, whose length has been told.
    fn copy_incoming(to: *mut u8);
}

thread_local! {
    static WORKER: RefCell<Option<Worker>> = const { RefCell::new(None) };
}

/// WebAssembly's memory never shrinks, so its size would go on telling of a run that was dropped long ago.
struct Counting(AtomicUsize);

#[global_allocator]
static MEMORY: Counting = Counting(AtomicUsize::new(0));

// SAFETY: each call is passed to the system's allocator as it came.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        self.0.fetch_add(layout.size(), Relaxed);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        self.0.fetch_sub(layout.size(), Relaxed);
        unsafe { System.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        self.0.fetch_add(size.wrapping_sub(layout.size()), Relaxed);
        unsafe { System.realloc(block, layout, size) }
    }
}

struct JavaScript;

impl Browser for JavaScript {
    fn post(&self, reply: &Value, bytes: &[u8]) {
        let json = reply.to_string();
        // SAFETY: the worker only reads the two slices, and only during the call.
        unsafe { post(json.as_ptr(), json.len(), bytes.as_ptr(), bytes.len()) }
    }

    fn now(&self) -> Duration {
        Duration::from_secs_f64(now().max(0.0) / 1000.0)
    }

    fn memory_in_use(&self) -> usize {
        MEMORY.0.load(Relaxed)
    }
}

fn incoming(length: usize) -> Vec<u8> {
    let mut bytes = vec![0; length];
    // SAFETY: the worker writes as many bytes as it told of.
    unsafe { copy_incoming(bytes.as_mut_ptr()) };
    bytes
}

#[unsafe(no_mangle)]
extern "C" fn substep_start() {
    std::panic::set_hook(Box::new(|panic| {
        JavaScript.post(&json!({ "kind": "stopped", "cause": "fault", "detail": panic.to_string() }), &[]);
    }));
    // SAFETY: the worker only reads the name, and only during the call.
    crate::picture::fetch_fonts_with(|name| incoming(unsafe { fetch_font(name.as_ptr(), name.len()) }));
    WORKER.set(Some(Worker::new(Rc::new(JavaScript))));
}

/// The incoming bytes are a request.
#[unsafe(no_mangle)]
extern "C" fn substep_take(length: usize) {
    let request = serde_json::from_slice(&incoming(length)).unwrap_or_default();
    WORKER.with_borrow_mut(|worker| worker.as_mut().map(|worker| worker.take(&request)));
}

/// Gives the milliseconds until it should be called again, or -1 if nothing is due.
#[unsafe(no_mangle)]
extern "C" fn substep_advance() -> f64 {
    let wait = WORKER.with_borrow_mut(|worker| worker.as_mut()?.advance());
    wait.map_or(-1.0, |wait| 1000.0 * wait.as_secs_f64())
}
