//! Spells symbols, strings and characters as Racket's `write` does, so that they read back.

use std::borrow::Cow;

use unicode_general_category::{GeneralCategory, get_general_category};

use super::lexer::{CHARACTER_NAMES, STRING_ESCAPES, is_delimiter};
use crate::number::{Decimals, Number};

pub fn write_symbol(name: &str) -> Cow<'_, str> {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"-?!_".contains(&byte);
    if name.starts_with(|first: char| first.is_ascii_alphabetic()) && name.bytes().all(is_plain) {
        return Cow::Borrowed(name);
    }
    let is_special = |c| is_delimiter(c) || c == '|' || c == '\\';
    let starts_with_hash =
        name.starts_with('#') && !name.starts_with("#%") && !matches!(name, "#!optional" | "#!default");
    if name.contains('|') {
        let mut written = String::from(if starts_with_hash { "\\" } else { "" });
        for c in name.chars() {
            written.extend(is_special(c).then_some('\\').into_iter().chain([c]));
        }
        Cow::Owned(written)
    } else if matches!(name, "" | ".") || starts_with_hash || name.contains(is_special) || is_numeral(name) {
        Cow::Owned(format!("|{name}|"))
    } else {
        Cow::Borrowed(name)
    }
}

fn is_numeral(name: &str) -> bool {
    !matches!(Number::parse(name, 10, Decimals::Inexact), Ok(None))
}

pub fn write_string(string: &str) -> String {
    let mut written = String::with_capacity(string.len() + 2);
    written.push('"');
    for c in string.chars() {
        match STRING_ESCAPES.iter().find(|(_, meaning)| *meaning == c) {
            Some((letter, _)) => written.extend(['\\', *letter]),
            None if is_graphic(c) || get_general_category(c) == GeneralCategory::SpaceSeparator => {
                written.push(c)
            }
            None => written.push_str(&code_point(c)),
        }
    }
    written.push('"');
    written
}

pub fn write_character(c: char) -> String {
    match CHARACTER_NAMES.iter().find(|(_, named)| *named == c) {
        Some((name, _)) => format!("#\\{name}"),
        None if is_graphic(c) => format!("#\\{c}"),
        None => format!("#{}", code_point(c)),
    }
}

/// Whether a character leaves ink.
pub fn is_graphic(c: char) -> bool {
    use GeneralCategory::{Control, Format, PrivateUse, Unassigned};
    !c.is_whitespace() && !matches!(get_general_category(c), Control | Format | PrivateUse | Unassigned)
}

fn code_point(c: char) -> String {
    match u32::from(c) {
        code @ ..0x10000 => format!("\\u{code:04X}"),
        code => format!("\\U{code:08X}"),
    }
}
