//! Unicode's mappings between cases, where Rust's own are not the ones that Racket uses.

/// A character whose upper case takes several stays as it is.
pub fn upper(c: char) -> char {
    // Greek letters with an iota beneath have a capital of one character as well as one of two.
    let capital = match c {
        'ᾀ'..='ᾯ' => char::from_u32(u32::from(c) | 8),
        'ᾳ' | 'ῃ' | 'ῳ' => char::from_u32(u32::from(c) + 9),
        _ => Some(c.to_uppercase()).filter(|upper| upper.len() == 1).and_then(|mut upper| upper.next()),
    };
    capital.unwrap_or(c)
}

pub fn lower(c: char) -> char {
    c.to_lowercase().next().unwrap_or(c)
}

/// The one character that stands for all cases of this one. Turkish `ı` and `İ` stand for themselves.
pub fn fold(c: char) -> char {
    if matches!(c, 'ı' | 'İ') { c } else { lower(upper(c)) }
}

/// As [`fold`], but `ß` becomes `ss`.
pub fn fold_string(text: &str) -> String {
    let mut folded = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            'ı' => folded.push(c),
            _ => folded.extend(c.to_lowercase().flat_map(char::to_uppercase).flat_map(char::to_lowercase)),
        }
    }
    folded
}

/// Capitalises the first letter of each word, and no other.
pub fn title(text: &str) -> String {
    let mut has_capital = false;
    let title = |c: char| {
        let is_cased = c.is_lowercase() || c.is_uppercase();
        let changed = if has_capital { c } else { upper(c) };
        has_capital = is_cased || (has_capital && (c.is_alphanumeric() || "'’_.:".contains(c)));
        changed
    };
    text.to_lowercase().chars().map(title).collect()
}
