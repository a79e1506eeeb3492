//! Any bytes as a student's paper.

#![no_main]

use libfuzzer_sys::fuzz_target;

fuzz_target!(|bytes: &[u8]| substep::mark_any_paper(bytes));
