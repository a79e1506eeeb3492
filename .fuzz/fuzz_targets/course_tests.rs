//! Any bytes as the files that give a CS 61A assignment its tests.

#![no_main]

use libfuzzer_sys::fuzz_target;

fuzz_target!(|bytes: &[u8]| substep::open_any_course_tests(bytes));
