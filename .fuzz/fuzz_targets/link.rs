//! Any bytes as a link.

#![no_main]

use libfuzzer_sys::fuzz_target;

fuzz_target!(|bytes: &[u8]| substep::open_any_link(bytes));
