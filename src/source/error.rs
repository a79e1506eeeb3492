//! Why a file's bytes are not a program's text.

use std::fmt;

use super::wxme::VERSIONS;
use super::{MOST_BYTES, printable};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SourceError {
    TooLarge,
    /// Not text. It holds the kind of file, if the first bytes tell.
    Binary(Option<&'static str>),
    RichText,
    /// A version of DrRacket's editor format that is too old or too new.
    EditorVersion(u8),
    /// A file in DrRacket's editor format that breaks that format, as far as substep knows it.
    Unfollowable,
    /// An element in a place where only text can stand.
    Element {
        name: String,
        line: usize,
    },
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
            SourceError::EditorVersion(version) => write!(
                f,
                "this file is in version {version} of DrRacket's editor format, and substep reads {} to {}; \
                 in DrRacket, choose File > Save Other > Save Definitions As Text",
                VERSIONS.start(),
                VERSIONS.end()
            ),
            SourceError::Unfollowable => f.write_str(
                "this file is in DrRacket's editor format, and substep cannot follow it: it may be damaged or cut \
                 short; if DrRacket opens it, choose File > Save Other > Save Definitions As Text",
            ),
            SourceError::Element { name, line } => {
                write!(f, "line {line} holds {}, which substep cannot read", printable(name))
            }
        }
    }
}

impl std::error::Error for SourceError {}
