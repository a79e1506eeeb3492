//! Tells which encoding a file is in.

use std::borrow::Cow;

use super::SourceError;

const SIGNATURES: [(&[u8], &str); 6] = [
    (b"%PDF-", "a PDF document"),
    (b"PK\x03\x04", "a zip archive or an office document"),
    (b"\x89PNG", "a PNG picture"),
    (b"\xff\xd8\xff", "a JPEG picture"),
    (b"\x7fELF", "an executable"),
    (b"#~", "compiled Racket code"),
];

/// Windows-1252's characters from byte 128 to 159. Each other byte is its own code point. A crate for this would
/// bring every other encoding's tables into the web page.
const WINDOWS_EXTRAS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// Makes a unit of UTF-16 from two bytes.
type ByteOrder = fn([u8; 2]) -> u16;

pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, SourceError> {
    if let Some((_, kind)) = SIGNATURES.iter().find(|(signature, _)| bytes.starts_with(signature)) {
        return Err(SourceError::Binary(Some(kind)));
    }
    if bytes.starts_with(b"{\\rtf1") {
        return Err(SourceError::RichText);
    }
    let text = match bytes {
        [0xef, 0xbb, 0xbf, rest @ ..] => String::from_utf8_lossy(rest),
        [0xff, 0xfe, rest @ ..] => from_utf16(rest, u16::from_le_bytes).into(),
        [0xfe, 0xff, rest @ ..] => from_utf16(rest, u16::from_be_bytes).into(),
        _ if let Some(order) = unmarked_utf16(bytes) => from_utf16(bytes, order).into(),
        _ if is_mostly_utf8(bytes) => String::from_utf8_lossy(bytes),
        _ => bytes.iter().copied().map(from_windows_1252).collect(),
    };
    if is_binary(&text) { Err(SourceError::Binary(None)) } else { Ok(text) }
}

pub fn unify_line_endings(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

fn from_utf16(bytes: &[u8], order: ByteOrder) -> String {
    let (pairs, odd) = bytes.as_chunks();
    let units =
        pairs.iter().copied().map(order).chain(odd.iter().map(|_| char::REPLACEMENT_CHARACTER as u16));
    String::from_utf16_lossy(&Vec::from_iter(units))
}

fn from_windows_1252(byte: u8) -> char {
    let extra = byte.checked_sub(128).and_then(|index| WINDOWS_EXTRAS.chars().nth(index.into()));
    extra.unwrap_or(byte.into())
}

/// Programs are mostly ASCII, so in UTF-16 one byte of most pairs is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<ByteOrder> {
    let zeros_from = |first| bytes.iter().skip(first).step_by(2).filter(|byte| **byte == 0).count();
    let (even, odd) = (zeros_from(0), zeros_from(1));
    let is_utf16 = bytes.len().is_multiple_of(2) && even.abs_diff(odd) * 8 > bytes.len();
    is_utf16.then_some(if odd > even { u16::from_le_bytes } else { u16::from_be_bytes })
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

#[cfg(test)]
#[test]
fn windows_1252_is_read_as_the_web_reads_it() {
    let bytes = Vec::from_iter(0..=u8::MAX);
    let ours: String = bytes.iter().copied().map(from_windows_1252).collect();
    assert_eq!(ours, encoding_rs::WINDOWS_1252.decode_without_bom_handling(&bytes).0);
}
