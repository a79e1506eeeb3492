//! What the fuzz targets share. Loading decodes, reads and parses, and may fail but must not panic or hang.

use substep::{Error, Program};

const LANGUAGES: [&str; 10] =
    ["bsl", "bsl+", "isl", "isl+", "asl", "racket", "lazy", "scheme", "cs61a", "cs61a-2024"];

/// Loads text in the language that `choice` picks, and checks that an error says what and where.
pub fn load(choice: u8, text: &str) {
    let language = LANGUAGES[usize::from(choice) % LANGUAGES.len()];
    if let Err(error) = Program::from_text(language, text) {
        check(&error);
        let lines = 1 + text.matches(['\n', '\r']).count();
        assert!(error.line().is_none_or(|line| line as usize <= lines), "{error} is past the end");
    }
}

pub fn check(error: &Error) {
    assert!(!error.to_string().is_empty());
}
