//! Tells which encoding a file is in.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::SourceError;

const SIGNATURES: [(&[u8], &str); 6] = [
    (b"%PDF-", "a PDF document"),
    (b"PK\x03\x04", "a zip archive or an office document"),
    (b"\x89PNG", "a PNG picture"),
    (b"\xff\xd8\xff", "a JPEG picture"),
    (b"\x7fELF", "an executable"),
    (b"#~", "compiled Racket code"),
];

pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, SourceError> {
    if let Some((_, kind)) = SIGNATURES.iter().find(|(signature, _)| bytes.starts_with(signature)) {
        return Err(SourceError::Binary(Some(kind)));
    }
    if bytes.starts_with(b"{\\rtf1") {
        return Err(SourceError::RichText);
    }
    let text = match Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or_else(|| unmarked_utf16(bytes))
    {
        Some(encoding) => encoding.decode_with_bom_removal(bytes).0,
        None if is_mostly_utf8(bytes) => String::from_utf8_lossy(bytes),
        None => WINDOWS_1252.decode_without_bom_handling(bytes).0,
    };
    if is_binary(&text) { Err(SourceError::Binary(None)) } else { Ok(text) }
}

pub fn unify_line_endings(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// Programs are mostly ASCII, so in UTF-16 one byte of most pairs is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let zeros_from = |first| bytes.iter().skip(first).step_by(2).filter(|byte| **byte == 0).count();
    let (even, odd) = (zeros_from(0), zeros_from(1));
    let is_utf16 = bytes.len().is_multiple_of(2) && even.abs_diff(odd) * 8 > bytes.len();
    is_utf16.then_some(if odd > even { UTF_16LE } else { UTF_16BE })
}

/// One damaged byte should not garble every other accent in the file.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut sound, mut damaged) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        damaged += chunk.invalid().len();
    }
    damaged == 0 || sound > damaged
}

/// Text may hold a stray control character, and escapes for colours, but no zero byte.
fn is_binary(text: &str) -> bool {
    let strays = text.chars().filter(|&c| c.is_control() && !c.is_whitespace() && c != '\x1b').count();
    text.contains('\0') || strays > 4 + text.len() / 32
}
