//! Why a file's bytes are not a program's text.

use std::fmt;

use super::MOST_BYTES;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SourceError {
    TooLarge,
    /// Not text. It holds the kind of file, if the first bytes tell.
    Binary(Option<&'static str>),
    RichText,
}

impl SourceError {
    pub fn is_limit(&self) -> bool {
        matches!(self, SourceError::TooLarge)
    }
}

impl fmt::Display for SourceError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            SourceError::TooLarge => {
                write!(f, "the file is too large (the limit is {} MiB)", MOST_BYTES >> 20)
            }
            SourceError::Binary(kind) => {
                write!(f, "this is {}, not the text of a program", kind.unwrap_or("a binary file"))
            }
            SourceError::RichText => {
                f.write_str("this is a Rich Text document; save the program as plain text")
            }
        }
    }
}

impl std::error::Error for SourceError {}
