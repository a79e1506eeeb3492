//! Racket's regular expressions, as values and as something to match with.

use std::cell::RefCell;
use std::rc::Rc;

use regex_lite::Regex;

use super::{Appearance, Fault, Mutability, Store, StructType, Value};

/// A loop uses the same few patterns again and again, and compiling costs more than matching.
const MOST_REMEMBERED: usize = 8;

thread_local! {
    static RECENT: RefCell<Vec<Rc<Regex>>> = const { RefCell::new(Vec::new()) };
    /// The one field is the pattern's text.
    static BASIC: Rc<StructType> = Rc::new(StructType::provided("regexp", "regexp", 1, Appearance::Prefixed("#rx")));
    static PERL: Rc<StructType> = Rc::new(StructType::provided("pregexp", "pregexp", 1, Appearance::Prefixed("#px")));
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PatternSyntax {
    /// `#rx`: a backslash only quotes, and braces mean themselves.
    Basic,
    /// `#px`
    Perl,
}

/// Why a text is no pattern.
pub enum Flaw {
    Malformed(String),
    Unsupported(String),
}

impl From<Flaw> for Fault {
    fn from(flaw: Flaw) -> Fault {
        match flaw {
            Flaw::Malformed(message) => Fault::contract(message),
            Flaw::Unsupported(message) => Fault::unsupported(message),
        }
    }
}

impl PatternSyntax {
    fn name(self) -> &'static str {
        if self == PatternSyntax::Basic { "regexp" } else { "pregexp" }
    }

    /// The regular expression that `text` spells.
    pub fn value(self, text: &str) -> Result<Value, Flaw> {
        self.compile(text)?;
        let text = Value::string(text.into(), Mutability::Immutable);
        Ok(if self == PatternSyntax::Basic { &BASIC } else { &PERL }.with(|kind| kind.instance([text])))
    }

    /// The syntax and the text of `value`, if it is a regular expression.
    pub fn of<'a>(value: &'a Value, store: &'a Store) -> Option<(PatternSyntax, &'a str)> {
        let (syntax, record) = [(PatternSyntax::Basic, &BASIC), (PatternSyntax::Perl, &PERL)]
            .into_iter()
            .find_map(|(syntax, kind)| Some((syntax, kind.with(|kind| value.as_instance_of(kind))?)))?;
        if let Value::String(text) = store.field(record, 0) { Some((syntax, text.as_str())) } else { None }
    }

    pub fn compile(self, text: &str) -> Result<Rc<Regex>, Flaw> {
        let name = self.name();
        let translated = self.translate(text).map_err(|feature| {
            Flaw::Unsupported(format!("{name}: {feature} in a pattern is unsupported in substep"))
        })?;
        RECENT.with_borrow_mut(|recent| {
            if let Some(known) = recent.iter().find(|known| known.as_str() == translated) {
                return Ok(known.clone());
            }
            let compiled = Regex::new(&translated)
                .map_err(|error| Flaw::Malformed(format!("{name}: {error}\n  pattern: {text:?}")))?;
            recent.truncate(MOST_REMEMBERED - 1);
            recent.insert(0, Rc::new(compiled));
            Ok(recent[0].clone())
        })
    }

    /// `text` in the matcher's own syntax, or else the feature that it lacks.
    fn translate(self, text: &str) -> Result<String, &'static str> {
        // In Racket a dot matches a newline too.
        let (mut out, mut rest) = (String::from("(?s)"), text);
        while let Some(next) = take(&mut rest) {
            match next {
                '\\' => self.escape(&mut rest, &mut out)?,
                '[' => self.range(&mut rest, &mut out)?,
                '(' if rest.starts_with('?')
                    && !["?:", "?i:", "?-i:"].iter().any(|mode| rest.starts_with(mode)) =>
                {
                    return Err("looking around, or a mode other than i,");
                }
                '{' | '}' if self == PatternSyntax::Basic => quote(next, &mut out),
                '{' if rest.starts_with(',') => out.push_str("{0"),
                _ => out.push(next),
            }
        }
        Ok(out)
    }

    /// What follows a backslash.
    fn escape(self, rest: &mut &str, out: &mut String) -> Result<(), &'static str> {
        match take(rest) {
            None => out.push('\0'),
            Some(next) if self == PatternSyntax::Basic => quote(next, out),
            Some('0'..='9') => return Err("a back-reference"),
            Some('p' | 'P') => return Err("a Unicode property"),
            Some(class @ ('d' | 'D' | 'w' | 'W' | 's' | 'S' | 'b' | 'B')) => out.extend(['\\', class]),
            // Racket has no other letter after a backslash, and neither has the matcher this one.
            Some(letter) if letter.is_ascii_alphabetic() => out.push_str("\\y"),
            Some(next) => quote(next, out),
        }
        Ok(())
    }

    /// What follows an opening bracket, up to the closing one.
    fn range(self, rest: &mut &str, out: &mut String) -> Result<(), &'static str> {
        out.push('[');
        if rest.starts_with('^') {
            out.extend(take(rest));
        }
        let start = out.len();
        while let Some(next) = take(rest) {
            let is_first = out.len() == start;
            match next {
                ']' if !is_first => {
                    out.push(']');
                    break;
                }
                '-' if !is_first && !rest.starts_with(']') => out.push('-'),
                '\\' if self == PatternSyntax::Perl => self.escape(rest, out)?,
                '[' if self == PatternSyntax::Perl
                    && rest.starts_with(':')
                    && let Some((class, after)) = rest.split_once(":]") =>
                {
                    out.extend(["[", class, ":]"]);
                    *rest = after;
                }
                _ => quote(next, out),
            }
        }
        Ok(())
    }
}

fn take(rest: &mut &str) -> Option<char> {
    let next = rest.chars().next()?;
    *rest = &rest[next.len_utf8()..];
    Some(next)
}

fn quote(character: char, out: &mut String) {
    out.push_str(&regex_lite::escape(character.encode_utf8(&mut [0; 4])));
}
