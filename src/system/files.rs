//! Opening programs.

use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::source::{MOST_BYTES, Source, SourceError};

#[derive(Debug)]
pub struct OpenError {
    name: String,
    reason: String,
    pub is_limit: bool,
}

impl fmt::Display for OpenError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cannot read {}: {}", self.name, self.reason)
    }
}

/// The system's reason, without its number.
pub fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_owned()
}

/// At most one byte more than `most`, so that a file without end is seen to be too large.
pub fn read_bounded(path: &Path, most: usize) -> io::Result<Vec<u8>> {
    if path.is_dir() {
        return Err(io::Error::other("it is a folder, not a file"));
    }
    read_from(File::open(path)?, most)
}

fn read_from(reader: impl Read, most: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(most as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The program at `path`. `-` is standard input.
pub fn open_source(path: &Path) -> Result<Source, OpenError> {
    let name = path.to_string_lossy().into_owned();
    let refuse = |reason, is_limit| OpenError { name: name.clone(), reason, is_limit };
    let bytes = if name == "-" { read_from(io::stdin(), MOST_BYTES) } else { read_bounded(path, MOST_BYTES) };
    let bytes = bytes.map_err(|error| refuse(reason(&error), false))?;
    Source::decode(&name, &bytes).map_err(|error: SourceError| refuse(error.to_string(), error.is_limit()))
}
