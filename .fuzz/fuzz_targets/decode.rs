//! Any bytes as a file, and as the elements of a file in DrRacket's editor format.

#![no_main]

use libfuzzer_sys::fuzz_target;
use substep::Program;

/// The tables that open such a file, which a fuzzer would take long to find: classes, attachments and styles.
const TABLES: &[u8] = br#" ## 7
    7 #"wxtext\0" 3 1
    8 #"wximage\0" 2 0
    8 #"wxmedia\0" 4 1
    36 #"(lib \"comment-snip.ss\" \"framework\")\0" 1 0
    16 #"drscheme:number\0" 3 0
    30 #"(lib \"image-core.ss\" \"mrlib\")\0" 1 0
    6 #"other\0" 1 0
    1 6 #"wxloc\0"
    0 0 1 0
"#;

fuzz_target!(|bytes: &[u8]| {
    for file in [bytes, &[b"WXME0111", TABLES, bytes].concat()] {
        if let Err(error) = Program::from_bytes("fuzz.rkt", file) {
            substep_fuzz::check(&error);
        }
    }
});
