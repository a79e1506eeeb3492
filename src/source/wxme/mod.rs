//! DrRacket's editor format, in which it saves any program that holds more than text.

mod elements;
mod layout;
mod stream;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;

use super::{Placeholder, SourceError};

/// The versions that are written as numbers and byte strings. Earlier ones are binary.
pub const VERSIONS: RangeInclusive<u8> = 8..=11;

/// The program's text and its pictures, if the file is in this format.
pub fn decode(bytes: &[u8]) -> Option<Result<(String, Vec<Placeholder>), SourceError>> {
    let bytes = bytes.strip_prefix(br#"#reader(lib"read.ss""wxme")"#).unwrap_or(bytes);
    let (version, body) = bytes.strip_prefix(b"WXME01")?.split_at_checked(2)?;
    let version = str::from_utf8(version).ok()?.parse().ok()?;
    Some(match body.strip_prefix(b" ##") {
        Some(body) if VERSIONS.contains(&version) => elements::read(body, version).and_then(layout::lay_out),
        _ => Err(SourceError::EditorVersion(version)),
    })
}
