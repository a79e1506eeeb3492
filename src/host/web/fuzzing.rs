//! Opens any bytes as what a page may be given: a link, or a course's test files.

use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use serde_json::{Value, json};

use super::{BURST, Browser, Worker};
use crate::session::LinkedFile;

const MOST_BURSTS: usize = 3;

/// Its clock lets one piece of work into each burst, so that an endless program is soon left.
#[derive(Default)]
struct Hurried(Cell<Duration>);

impl Browser for Hurried {
    fn post(&self, reply: &Value, _: &[u8]) {
        assert_ne!(reply["message"], "");
    }

    fn now(&self) -> Duration {
        self.0.replace(self.0.get() + BURST / 2)
    }

    fn memory_in_use(&self) -> usize {
        0
    }
}

fn carry_out(request: Value) {
    let mut worker = Worker::new(Rc::new(Hurried::default()));
    worker.take(&json!({ "kind": "screen", "columns": 80, "rows": 24 }));
    worker.take(&request);
    (0..MOST_BURSTS).for_each(|_| _ = worker.advance());
}

/// Takes `bytes` as a link's fragment, and as the JSON inside one, since random data never passes the checksum.
pub fn open_any_link(bytes: &[u8]) {
    carry_out(json!({ "kind": "follow", "fragment": String::from_utf8_lossy(bytes) }));
    if let Ok(program) = serde_json::from_slice::<Value>(bytes) {
        carry_out(json!({ "kind": "open", "program": program }));
    }
}

/// Takes `bytes` as the `.ok` file of an assignment if they begin as JSON does, and else as its file of tests.
pub fn open_any_course_tests(bytes: &[u8]) {
    let listing = br#"{"src": ["hw.scm"], "tests": {"tests/*.py": "ok_test"}}"#.as_slice();
    let (listing, tests) = if bytes.starts_with(b"{") { (bytes, b"".as_slice()) } else { (listing, bytes) };
    let program = b"(define (square n) (* n n))".as_slice();
    let files = [("hw.scm", program), ("hw.ok", listing), ("tests/squares.py", tests)]
        .map(|(name, bytes)| LinkedFile { name: name.into(), bytes: bytes.into() }.to_json());
    carry_out(json!({ "kind": "open", "program": { "files": files } }));
}
