//! Reads a pattern by Racket's grammar, and writes it in the matcher's own.
//!
//! Every character comes out as an explicit set, so nothing depends on what the matcher takes `\s` or a case to be.

use std::fmt::Write;
use std::ops::RangeInclusive;

use super::{Flaw, PatternSyntax};

const DEEPEST_GROUPS: usize = 50;
/// No later character has a capital or a small form.
const LAST_WITH_CASE: char = '\u{1E943}';

const DIGITS: &str = "09";
const WORD: &str = "09AZ__az";
const SPACES: &str = "\t\n\x0c\r  ";
/// The ends of each class's ranges.
const NAMED_CLASSES: [(&str, &str); 13] = [
    ("alpha", "AZaz"),
    ("upper", "AZ"),
    ("lower", "az"),
    ("digit", DIGITS),
    ("xdigit", "09AFaf"),
    ("alnum", "09AZaz"),
    ("word", WORD),
    ("blank", "\t\t  "),
    ("space", SPACES),
    ("graph", "!~"),
    ("print", "\t\t ~"),
    ("cntrl", "\0\x1f"),
    ("ascii", "\0\x7f"),
];

type Ranges = Vec<RangeInclusive<char>>;

#[derive(Clone, Copy, Default)]
struct Mode {
    ignores_case: bool,
    /// `^` and `$` match at each line, and a dot matches no newline.
    is_by_line: bool,
}

/// Whether a piece of a pattern can match no text at all.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Width {
    MayBeNone,
    Some,
}

struct Translator<'a> {
    syntax: PatternSyntax,
    rest: &'a str,
    out: String,
    depth: usize,
    may_prefer_nothing: bool,
}

/// Also says whether the pattern may take an empty match where a longer one is possible.
pub(super) fn translate(syntax: PatternSyntax, text: &str) -> Result<(String, bool), Flaw> {
    let mut translator =
        Translator { syntax, rest: text, out: String::new(), depth: 0, may_prefer_nothing: false };
    translator.choices(Mode::default())?;
    if translator.rest.is_empty() {
        Ok((translator.out, translator.may_prefer_nothing))
    } else {
        malformed("unmatched `)`")
    }
}

fn malformed<T>(what: &str) -> Result<T, Flaw> {
    Err(Flaw::Malformed(what.into()))
}

fn unsupported<T>(what: &str) -> Result<T, Flaw> {
    Err(Flaw::Unsupported(what.into()))
}

fn ranges(ends: &str) -> Ranges {
    ends.as_bytes().chunks(2).map(|ends| char::from(ends[0])..=char::from(ends[1])).collect()
}

/// What `\d`, `\W` and their kin stand for.
fn class(letter: char) -> Option<Ranges> {
    Some(ranges(match letter {
        'd' => DIGITS,
        'w' => WORD,
        's' => SPACES,
        'D' => "\0/:\x7f",
        'W' => "\0/:@[^``{\x7f",
        'S' => "\0\x08\x0b\x0b\x0e\x1f!\x7f",
        _ => return None,
    }))
    .map(|ascii| ascii.into_iter().chain(letter.is_uppercase().then_some('\u{80}'..=char::MAX)).collect())
}

/// `range`, and the other cases of its letters if the mode ignores case.
fn in_any_case(range: RangeInclusive<char>, mode: Mode) -> Ranges {
    let single = |mut forms: String| forms.pop().filter(|_| forms.is_empty());
    let letters = (*range.start()..=LAST_WITH_CASE.min(*range.end())).filter(|_| mode.ignores_case);
    let others =
        letters.flat_map(|c| [single(c.to_uppercase().collect()), single(c.to_lowercase().collect())]);
    others
        .flatten()
        .filter(|other| !range.contains(other))
        .map(|other| other..=other)
        .chain([range.clone()])
        .collect()
}

impl Translator<'_> {
    fn next(&mut self) -> Option<char> {
        let next = self.rest.chars().next()?;
        self.rest = &self.rest[next.len_utf8()..];
        Some(next)
    }

    fn eat(&mut self, text: &str) -> bool {
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    fn is_perl(&self) -> bool {
        self.syntax == PatternSyntax::Perl
    }

    /// Up to a closing bracket, or the end.
    fn choices(&mut self, mode: Mode) -> Result<Width, Flaw> {
        let mut least = Width::Some;
        loop {
            let mut width = Width::MayBeNone;
            while !self.rest.is_empty() && !self.rest.starts_with(['|', ')']) {
                let atom = self.atom(mode)?;
                width = width.max(self.repeat(atom)?);
            }
            least = least.min(width);
            if !self.eat("|") {
                return Ok(least);
            }
            self.may_prefer_nothing |= width == Width::MayBeNone;
            self.out.push('|');
        }
    }

    fn starts_repeat(&self) -> bool {
        self.rest.starts_with(['*', '+', '?']) || (self.is_perl() && self.rest.starts_with('{'))
    }

    fn repeat(&mut self, atom: Width) -> Result<Width, Flaw> {
        if !self.starts_repeat() {
            return Ok(atom);
        }
        let sign = self.next();
        let (least, most) = match sign {
            Some('*') => (0, None),
            Some('+') => (1, None),
            Some('?') => (0, Some(1)),
            _ => self.counts()?,
        };
        let is_lazy = self.eat("?");
        if self.starts_repeat() {
            return malformed(&format!("nested `{}`", &self.rest[..1]));
        } else if atom == Width::MayBeNone && sign != Some('?') {
            return malformed("`*`, `+`, or `{...}` operand could be empty");
        } else if most.is_some_and(|most| most < least) {
            return unsupported("a count that runs backward");
        }
        self.may_prefer_nothing |= is_lazy && least == 0;
        let most = most.map(|most| most.to_string()).unwrap_or_default();
        let _ = write!(self.out, "{{{least},{most}}}{}", if is_lazy { "?" } else { "" });
        Ok(if least == 0 { Width::MayBeNone } else { atom })
    }

    /// What follows a `{`.
    fn counts(&mut self) -> Result<(u64, Option<u64>), Flaw> {
        let least = self.number();
        let most = if self.eat(",") { self.number() } else { least.or(Some(0)) };
        if self.eat("}") { Ok((least.unwrap_or(0), most)) } else { malformed("expected digit, `,`, or `}`") }
    }

    fn number(&mut self) -> Option<u64> {
        let (digits, rest) = self.rest.split_at(self.rest.bytes().take_while(u8::is_ascii_digit).count());
        self.rest = rest;
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(u64::MAX))
    }

    fn atom(&mut self, mode: Mode) -> Result<Width, Flaw> {
        if self.starts_repeat() {
            return malformed(&format!("`{}` follows nothing", &self.rest[..1]));
        }
        let mut literal = self.next().unwrap_or_default();
        match literal {
            '(' => return self.group(mode),
            '[' => return self.set(mode),
            '.' if mode.is_by_line => return Ok(self.write_set("^", &ranges("\n\n"))),
            '.' => return Ok(self.write_set("", &['\0'..=char::MAX])),
            '^' | '$' => {
                return Ok(
                    self.write_place(&format!("(?{}:{literal})", if mode.is_by_line { "m" } else { "" }))
                );
            }
            ']' | '}' if self.is_perl() => return malformed(&format!("unmatched `{literal}`")),
            '\\' => match self.next() {
                None => literal = '\0',
                Some(quoted) if !self.is_perl() || !quoted.is_ascii_alphanumeric() => {
                    return Ok(self.write_set("", &[quoted..=quoted]));
                }
                Some(letter) if let Some(class) = class(letter) => return Ok(self.write_set("", &class)),
                Some(letter @ ('b' | 'B')) => return Ok(self.write_place(&format!("(?:\\{letter})"))),
                Some('0'..='9') => return unsupported("a back-reference"),
                Some('p' | 'P') => return unsupported("a Unicode property"),
                Some(_) => return malformed("illegal alphabetic escape"),
            },
            _ => {}
        }
        Ok(self.write_set("", &in_any_case(literal..=literal, mode)))
    }

    /// What follows a `(`.
    fn group(&mut self, mut mode: Mode) -> Result<Width, Flaw> {
        if self.depth == DEEPEST_GROUPS {
            return unsupported("so deep a nest of brackets");
        } else if !self.eat("?") {
            self.out.push('(');
        } else if self.rest.starts_with(['=', '!', '<', '>', '(']) {
            return unsupported("looking around");
        } else {
            while !self.eat(":") {
                let is_on = !self.eat("-");
                match self.next() {
                    Some('i') => mode.ignores_case = is_on,
                    Some('m') => mode.is_by_line = is_on,
                    Some('s') => mode.is_by_line = !is_on,
                    _ => return malformed("expected `:` or another mode after `(?`"),
                }
            }
            self.out.push_str("(?:");
        }
        self.depth += 1;
        let width = self.choices(mode)?;
        self.depth -= 1;
        self.out.push(')');
        if self.eat(")") { Ok(width) } else { malformed("missing closing parenthesis") }
    }

    /// What follows a `[`.
    fn set(&mut self, mode: Mode) -> Result<Width, Flaw> {
        let sign = if self.eat("^") { "^" } else { "" };
        let mut all: Ranges = ["]", "-"]
            .into_iter()
            .find(|first| self.eat(first))
            .map(|first| ranges(&first.repeat(2)))
            .unwrap_or_default();
        while !self.eat("]") {
            if let Some(class) = self.class_in_set(mode) {
                all.extend(class);
                continue;
            } else if self.rest.starts_with('-') && !self.rest.starts_with("-]") {
                return malformed("misplaced hyphen within square brackets");
            }
            let first = self.member()?;
            let last = match !self.rest.starts_with("-]") && self.eat("-") {
                true if self.rest.starts_with('-') => {
                    return malformed("misplaced hyphen within square brackets");
                }
                true => self.member()?,
                false => first,
            };
            if last < first {
                return malformed("invalid range within square brackets");
            }
            all.extend(in_any_case(first..=last, mode));
        }
        Ok(self.write_set(sign, &all))
    }

    fn class_in_set(&mut self, mode: Mode) -> Option<Ranges> {
        self.is_perl().then_some(())?;
        if let Some(class) = self.rest.strip_prefix('\\').and_then(|rest| class(rest.chars().next()?)) {
            self.rest = &self.rest[2..];
            return Some(class);
        }
        let (_, ends) = NAMED_CLASSES.iter().find(|(name, _)| self.eat(&format!("[:{name}:]")))?;
        Some(ranges(ends).into_iter().flat_map(|range| in_any_case(range, mode)).collect())
    }

    fn member(&mut self) -> Result<char, Flaw> {
        let is_quoted = self.is_perl() && self.eat("\\");
        match self.next() {
            None => malformed("missing closing square bracket"),
            Some(letter) if is_quoted && letter.is_ascii_alphabetic() => {
                malformed("illegal alphabetic escape")
            }
            Some(member) => Ok(member),
        }
    }

    fn write_place(&mut self, text: &str) -> Width {
        self.out.push_str(text);
        Width::MayBeNone
    }

    fn write_set(&mut self, sign: &str, ranges: &[RangeInclusive<char>]) -> Width {
        let spelled = |range: &RangeInclusive<char>| {
            format!("\\x{{{:x}}}-\\x{{{:x}}}", u32::from(*range.start()), u32::from(*range.end()))
        };
        let _ = write!(self.out, "[{sign}{}]", ranges.iter().map(spelled).collect::<String>());
        Width::Some
    }
}
