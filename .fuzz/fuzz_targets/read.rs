//! Any text, in every language. Little of it gets past the reader.

#![no_main]

use libfuzzer_sys::fuzz_target;

fuzz_target!(|bytes: &[u8]| {
    if let Some((language, text)) = bytes.split_first() {
        substep_fuzz::load(*language, &String::from_utf8_lossy(text));
    }
});
