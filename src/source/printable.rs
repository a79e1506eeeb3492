//! Keeps users' text from commanding the terminal.

use std::borrow::Cow;

/// The text with a visible sign for each character that controls a terminal or reorders a line.
/// Newlines stay.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(needs_a_sign) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            _ if !needs_a_sign(c) => shown.push(c),
            '\0'..' ' => shown.extend(char::from_u32(u32::from('␀') + u32::from(c))),
            '\x7f' => shown.push('␡'),
            _ => shown.push_str(&format!("\\u{:04X}", u32::from(c))),
        }
    }
    Cow::Owned(shown)
}

/// The same, with each tab spread into spaces.
pub fn harmless(text: &str) -> String {
    printable(&text.replace('\t', "    ")).into_owned()
}

fn needs_a_sign(c: char) -> bool {
    let reorders =
        matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    reorders || (c.is_control() && c != '\n')
}
