//! Breaks the program's own lines to fit the source pane.

use std::cmp::Reverse;
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::text::{first_line, prefix};
use super::theme::Look;
use crate::source::{FileId, Source};

/// A file's lines, broken to fit a width.
pub struct Wrapping {
    pub fit: (FileId, usize),
    pub pieces: Vec<Piece>,
}

/// What one row shows of a line.
pub struct Piece {
    pub line: u32,
    pub bytes: Range<u32>,
    pub indent: usize,
    pub starts_line: bool,
}

/// The start of `text` that fits `width` as it will be shown. It ends at the space, in its latter half if it
/// has one there, that is outside strings and inside the fewest brackets. `quotes` come before it in its line.
fn head<'t>(text: &'t str, mut quotes: usize, width: usize, look: &Look) -> &'t str {
    let mut heads = (1..=width).rev().map(|width| prefix(text, width));
    let head = heads.find(|head| look.text(head).width() <= width).filter(|head| !head.is_empty());
    let head = head.unwrap_or_else(|| first_line(text, 0));
    if head.len() == text.len() {
        return head;
    }
    let mut depth = 0;
    let spaces = text.bytes().enumerate().take(head.len() + 1).filter_map(|(at, byte)| {
        depth += i32::from(b"([{".contains(&byte)) - i32::from(b")]}".contains(&byte));
        quotes += usize::from(byte == b'"');
        (byte == b' ').then_some((at, (quotes % 2, depth)))
    });
    let best = spaces.min_by_key(|(at, depth)| (2 * at < head.len(), *depth, Reverse(*at)));
    best.map_or(head, |(at, _)| &text[..at])
}

pub fn pieces(source: &Source, width: usize, look: &Look) -> Vec<Piece> {
    let mut pieces = Vec::new();
    for line in source.hidden_lines() + 1..=source.line_count() {
        let text = source.line(line).trim_end();
        let mut rest = text.trim_start();
        // A long line is indented less, but by at least a third of the width.
        let written = look.text(&text[..text.len() - rest.len()]).width();
        let first = written.min(width.saturating_sub(rest.width()).max(width / 3)).min(width - 1);
        let (mut starts_line, mut quotes) = (true, 0);
        while starts_line || !rest.is_empty() {
            let indent = if starts_line { first } else { (first + 2).min(width / 2) };
            let head = head(rest, quotes, width - indent, look);
            quotes += head.matches('"').count();
            let start = source.line_start(line) + (text.len() - rest.len()) as u32;
            pieces.push(Piece { line, bytes: start..start + head.len() as u32, indent, starts_line });
            (rest, starts_line) = (rest[head.len()..].trim_start(), false);
        }
    }
    pieces
}
