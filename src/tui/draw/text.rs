//! Fits words to a width.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// Makes an emoji of the narrow sign before it, which then takes two columns.
const EMOJI_SELECTOR: char = '\u{fe0f}';

/// The longest start of `text` that is no wider than `width`.
pub fn prefix(text: &str, width: usize) -> &str {
    let mut used = 0;
    let end = text.char_indices().find(|&(at, letter)| {
        let next = at + letter.len_utf8();
        used += if text[next..].starts_with(EMOJI_SELECTOR) {
            text[at..next + EMOJI_SELECTOR.len_utf8()].width()
        } else {
            letter.width().unwrap_or(0)
        };
        used > width
    });
    &text[..end.map_or(text.len(), |(at, _)| at)]
}

/// Like [`prefix`], but never empty unless `text` is, so that cutting text into lines comes to an end.
pub fn first_line(text: &str, width: usize) -> &str {
    &text[..prefix(text, width).len().max(text.ceil_char_boundary(1))]
}

/// `text` on one line, with dots where it is cut, which is between words unless that would waste half of the room.
pub fn shortened(text: &str, width: usize) -> String {
    let mut lines = text.split('\n');
    let first = lines.next().unwrap_or_default().to_owned();
    let text = lines.fold(first, |text, line| text + " " + line.trim_start());
    if text.width() <= width {
        return text;
    }
    let head = prefix(&text, width.saturating_sub(3));
    let is_inside_a_word = !text[head.len()..].starts_with(' ');
    let space = head.rfind(' ').filter(|space| is_inside_a_word && 2 * space >= head.len());
    format!("{}{}", &head[..space.map_or(head.len(), |space| space + 1)], prefix("...", width))
}

/// `text` shortened or filled out to exactly `width`.
pub fn fitted(text: &str, width: usize) -> String {
    let text = shortened(text, width);
    let gap = width.saturating_sub(text.width());
    text + &" ".repeat(gap)
}

/// Breaks lines at spaces, and inside a word only if it is wider than a line.
pub fn wrapped(text: &str, width: usize) -> Vec<String> {
    let mut lines = Vec::new();
    for mut rest in text.split('\n') {
        loop {
            let head = first_line(rest, width);
            let is_clean = head.len() == rest.len() || rest[head.len()..].starts_with(' ');
            let end = head.rfind(' ').filter(|space| !is_clean && *space > 0).unwrap_or(head.len());
            lines.push(rest[..end].to_owned());
            rest = rest[end..].trim_start_matches(' ');
            if rest.is_empty() {
                break;
            }
        }
    }
    lines
}
