//! Divides a paper into signs, terms and the rest: titles, numbers of steps, blanks, and what cannot be read.

use std::ops::Range;
use std::sync::LazyLock;

use regex_lite::Regex;

use super::calculation_file::span;
use super::flat_term::{ELLIPSIS, FlatTerm, is_literal, readable};
use crate::reader::{ReadStyle, Reader};
use crate::source::{Diagnostic, FileId, Source, block_comment_length};

/// Each comes before those that it starts with.
const ARROWS: [&str; 17] =
    ["===>", "==>", "-->", "==", "=>", "->", "=", "→", "⇒", "⟶", "⟹", "⇨", "➔", "➜", "↦", "≡", LOST_ARROW];
/// What an editor saves for an arrow that its encoding lacks.
const LOST_ARROW: &str = "?";
/// What cannot be read is tried again from its next line, and each try looks over all the text before it too.
/// The tries may cost so much in all, where a byte that is looked over costs 1.
const MOST_WASTE: usize = 32 << 20;
const COST_OF_READING: usize = 64;

/// `3.`, `(3)`, `Step 3:`, `Q1)`, `b)` or a bullet, and the space after it.
static NUMBERING: LazyLock<Regex> = LazyLock::new(|| {
    let numbering = r"(?i)^(?:(?:step|line) ?#?\d+[.):]*\s*|[a-z]*\s?#?\d+[a-z]?(?:[):]+\s*|\.\s+)|[(\[]\d+[)\]][.:]?\s*|[a-z][.)]\s+|[•◦▪*-]\s+)";
    Regex::new(numbering).expect("it is a regular expression")
});

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sign {
    OneStep,
    AnySteps,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Comments {
    Ignored,
    Read,
}

#[derive(Clone)]
pub struct Form {
    pub words: FlatTerm,
    pub bytes: Range<usize>,
    pub is_indented: bool,
    pub is_commented: bool,
    /// The most blank lines in a row between it and what comes before.
    pub gap: usize,
}

pub struct Item {
    pub kind: Kind,
    /// It has words only if it is a term.
    pub form: Form,
    pub starts_line: bool,
}

pub enum Kind {
    Term,
    Sign(Sign),
    Blank,
    Prose,
    Flaw(Box<Diagnostic>),
}

/// The text without underlines and comments' marks, byte for byte in place, and what is in it.
pub fn scan(
    source: &Source,
    style: ReadStyle,
    comments: Comments,
) -> (String, Result<Vec<Item>, Diagnostic>) {
    let plain = without_underlines(source.text());
    let (legible, original) = (readable(&plain), source.text());
    let mut scanner =
        Scanner { original, plain, legible, style, comments, items: Vec::new(), waste: 0, has_code: false };
    scanner.scan(source.body_start() as usize..original.len(), false);
    if scanner.waste <= MOST_WASTE {
        return (scanner.plain, Ok(scanner.items));
    }
    let last = scanner.items.last().map_or(0, |last| last.form.bytes.start);
    (scanner.plain, Err(Diagnostic::limit("too much of this file cannot be read", span(&(last..last)))))
}

struct Scanner<'a> {
    original: &'a str,
    plain: String,
    /// `plain`, fit for the reader.
    legible: String,
    style: ReadStyle,
    comments: Comments,
    items: Vec<Item>,
    waste: usize,
    /// Whether a term in brackets has been read. A title comes before any.
    has_code: bool,
}

/// A place in the file's code, or in one of its comments.
#[derive(Default)]
struct Cursor {
    at: usize,
    line: Range<usize>,
    end: usize,
    is_commented: bool,
    /// Whether the line has had no item yet.
    starts_line: bool,
    /// Whether a sign has yet to get its term.
    awaits_term: bool,
    /// Where the next row starts. A term of this one that is left open ends there.
    next_row: usize,
    is_in_row: bool,
}

impl Cursor {
    fn end_of_row(&self) -> usize {
        self.next_row.max(self.line.end)
    }
}

/// `text` with the lines that only underline a term turned into spaces.
fn without_underlines(text: &str) -> String {
    let is_underline = |line: &str| line.contains(['^', '~']) && line.chars().all(|c| "^~_ \t\n".contains(c));
    let kept = |line: &str| if is_underline(line) { line.replace(['^', '~', '_'], " ") } else { line.into() };
    text.split_inclusive('\n').map(kept).collect()
}

/// The sign that `text` starts with, and its length.
fn sign_at(text: &str) -> Option<(Sign, usize)> {
    let arrow = ARROWS.iter().find(|arrow| text.starts_with(**arrow))?;
    let (rest, length) = (&text[arrow.len()..], arrow.len());
    let is_name = *arrow == LOST_ARROW && rest.starts_with(|c| !" \t(*".contains(c));
    let sign = if rest.starts_with('*') { (Sign::AnySteps, length + 1) } else { (Sign::OneStep, length) };
    Some(sign).filter(|_| !is_name)
}

/// `text` after the number of a step, if it starts with one.
fn after_numbering(text: &str) -> &str {
    let short = &text[..text.floor_char_boundary(32)];
    let after_digits = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let rest = after_digits.strip_prefix('.').unwrap_or(after_digits).trim_start();
    // A table's cells are parted by tabs.
    let is_value = after_digits.starts_with('\t') && rest.split_whitespace().next().is_some_and(is_literal);
    let is_step = rest.starts_with('(') || sign_at(rest).is_some() || is_value;
    match NUMBERING.find(short) {
        Some(numbering) if !is_end_of_line(&text[numbering.end()..]) => text[numbering.end()..].trim_start(),
        _ if after_digits.len() < text.len() && is_step => rest,
        _ => text,
    }
}

/// Whether `line` starts with a sign, perhaps after the number of its step.
fn starts_row(line: &str) -> bool {
    sign_at(after_numbering(line.trim_start())).is_some()
}

fn is_end_of_line(rest: &str) -> bool {
    rest.trim_start().chars().next().is_none_or(|c| c == ';')
}

/// Whether it is a line such as `-----`.
fn is_rule(line: &str) -> bool {
    let line = line.trim_end();
    line.len() >= 3 && ['-', '=', '*'].iter().any(|c| line.chars().all(|own| own == *c || own == ' '))
}

/// Whether it starts like `[CS 135]`, `(Fall term)` or `(5 points)`. A function's name may start with a digit too.
fn is_title(line: &str) -> bool {
    let word = line.split([' ', ')']).next().unwrap_or_default();
    match word.as_bytes() {
        [b'(', b'0'..=b'9', rest @ ..] => {
            !rest.iter().any(u8::is_ascii_alphabetic) && rest.last().is_none_or(u8::is_ascii_digit)
        }
        word => matches!(word, [b'[', ..] | [b'(', b'A'..=b'Z', b'a'..=b'z', ..]),
    }
}

/// Whether it is the word `error`, perhaps with a message after it.
fn is_error(line: &str) -> bool {
    line.split_at_checked("error".len()).is_some_and(|(word, rest)| {
        word.eq_ignore_ascii_case("error") && rest.chars().next().is_none_or(|c| " \t:!.,;".contains(c))
    })
}

/// Whether a comment may have this sign between a function's arguments and its result.
pub fn is_signatures_arrow(sign: &str) -> bool {
    ["->", "-->", "→"].iter().any(|arrow| sign.starts_with(arrow))
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

impl Scanner<'_> {
    fn scan(&mut self, bytes: Range<usize>, is_commented: bool) {
        let mut cursor = Cursor { at: bytes.start, end: bytes.end, is_commented, ..Cursor::default() };
        loop {
            cursor.at += indentation(&self.legible[cursor.at..cursor.end]);
            if cursor.at == cursor.end || self.waste > MOST_WASTE {
                return;
            } else if cursor.at >= cursor.line.end {
                self.enter_line(&mut cursor);
            }
            cursor.at = self.next(&mut cursor);
        }
    }

    fn enter_line(&self, cursor: &mut Cursor) {
        let start = self.legible[..cursor.at].rfind('\n').map_or(0, |newline| newline + 1);
        let end =
            self.legible[cursor.at..cursor.end].find('\n').map_or(cursor.end, |length| cursor.at + length);
        // A term of several lines may have ended in this one.
        cursor.starts_line = self.items.last().is_none_or(|last| last.form.bytes.end <= start);
        cursor.line = start..end;
        let line = &self.legible[cursor.at..end];
        let rest = after_numbering(line);
        let is_term = cursor.awaits_term && !line[..line.len() - rest.len()].contains(['.', ')', ':']);
        if (cursor.starts_line || cursor.is_commented) && !is_term {
            cursor.at = end - rest.len();
        }
    }

    /// Takes what is at the cursor, and gives the place after it.
    fn next(&mut self, cursor: &mut Cursor) -> usize {
        if let Some(end) = self.comment(cursor) {
            return end;
        }
        let (at, line) = (cursor.at, &self.legible[cursor.at..cursor.line.end]);
        let is_sign = |(_, length): &(Sign, usize)| match line.starts_with(LOST_ARROW) {
            true => cursor.starts_line && !cursor.is_commented,
            // What follows a sign is a term, though its name starts like one.
            false => cursor.starts_line || !cursor.awaits_term || line[*length..].starts_with(' '),
        };
        if cursor.starts_line && is_rule(line) {
            cursor.line.end
        } else if let Some((sign, length)) = sign_at(line).filter(is_sign) {
            self.sign(sign, at + length, cursor)
        } else if line.starts_with('_') {
            let end = cursor.line.end - line.trim_start_matches('_').len();
            self.add(Kind::Blank, FlatTerm::default(), end, cursor)
        } else if cursor.awaits_term && is_error(line) {
            self.add(Kind::Term, FlatTerm::word("error", at..at + "error".len()), cursor.line.end, cursor)
        } else {
            self.term(cursor)
        }
    }

    /// The end of the comment at the cursor, if there is one.
    fn comment(&mut self, cursor: &Cursor) -> Option<usize> {
        let (at, rest) = (cursor.at, &self.plain[cursor.at..cursor.end]);
        let is_read = self.comments == Comments::Read && !cursor.is_commented;
        let (inside, end) = if rest.starts_with("#|") {
            let length = block_comment_length(rest)?;
            (format!("  {}  ", &rest[2..length - 2]), at + length)
        } else if rest.starts_with("#;") {
            let mut reader =
                Reader::new(&self.legible[..cursor.end], at as u32 + 2, FileId::default(), self.style);
            return reader.next()?.is_ok().then(|| reader.offset() as usize);
        } else if !rest.starts_with(';') {
            return None;
        } else if is_read {
            let unmarked = |line: &str| {
                let text = line.trim_start_matches([' ', '\t', ';']);
                " ".repeat(line.len() - text.len()) + text
            };
            let inside: String =
                rest.split_inclusive('\n').take_while(|line| is_end_of_line(line)).map(unmarked).collect();
            let end = at + inside.len();
            (inside, end)
        } else {
            return Some(cursor.line.end);
        };
        if is_read {
            let inside = without_underlines(&inside);
            self.legible.replace_range(at..end, &readable(&inside));
            self.plain.replace_range(at..end, &inside);
            self.scan(at..end, true);
        }
        Some(end)
    }

    fn sign(&mut self, sign: Sign, end: usize, cursor: &mut Cursor) -> usize {
        let follows_prose = self.items.last().is_some_and(|last| matches!(last.kind, Kind::Prose));
        if cursor.is_commented && follows_prose && is_signatures_arrow(&self.legible[cursor.at..end]) {
            return cursor.line.end;
        }
        if cursor.next_row <= cursor.at {
            let own = indentation(&self.legible[cursor.line.clone()]);
            let goes_on = |line: &&str| indentation(line) > own + 1 || !starts_row(line);
            let lines = self.legible[cursor.line.end..cursor.end].split_inclusive('\n');
            cursor.next_row = cursor.line.end + lines.take_while(goes_on).map(str::len).sum::<usize>();
        }
        self.add(Kind::Sign(sign), FlatTerm::default(), end, cursor)
    }

    fn term(&mut self, cursor: &mut Cursor) -> usize {
        let (at, line) = (cursor.at, &self.legible[cursor.at..cursor.line.end]);
        let is_bracketed = line.trim_start_matches(['\'', '`', '#']).starts_with(['(', '[', '{']);
        let is_first = cursor.starts_line
            || self.items.last().is_none_or(|last| last.form.is_commented != cursor.is_commented);
        let may_be_prose =
            is_first && !cursor.awaits_term && (!is_bracketed || (!self.has_code && is_title(line)));
        let end = match line.starts_with(['"', '#']) {
            false if may_be_prose => cursor.line.end,
            _ if cursor.is_in_row => cursor.end_of_row(),
            _ => cursor.end,
        };
        let mut reader = Reader::new(&self.legible[..end], at as u32, FileId::default(), self.style);
        let read = reader.next();
        let after = reader.offset() as usize;
        if matches!(read, Some(Err(_))) {
            self.waste += end + COST_OF_READING * (after - at);
        }
        let stands_alone = || {
            let rest = self.legible[after.min(cursor.line.end)..cursor.line.end]
                .trim_start_matches([' ', '\t', '_']);
            match is_bracketed {
                true => self.is_before_sign(after, cursor),
                false => is_end_of_line(rest) || rest.starts_with(ELLIPSIS) || sign_at(rest).is_some(),
            }
        };
        match read {
            None => end,
            Some(Ok(_)) if may_be_prose && !stands_alone() => self.prose(cursor),
            Some(Ok(syntax)) => {
                self.has_code |= is_bracketed;
                let words = FlatTerm::of(&syntax, &self.plain);
                let end = syntax.span().end as usize;
                let follows_term = !is_first && !cursor.awaits_term;
                if follows_term && words.is_numbering() {
                    end
                } else {
                    self.add(Kind::Term, words, end, cursor)
                }
            }
            Some(Err(_)) if may_be_prose && !line.starts_with([')', ']', '}']) => self.prose(cursor),
            Some(Err(error)) => self.flaw(error, after, cursor),
        }
    }

    fn is_before_sign(&self, at: usize, cursor: &Cursor) -> bool {
        let next = self.legible[at..cursor.end].lines().find(|line| !is_end_of_line(line));
        next.is_some_and(starts_row)
    }

    /// Such a line may end in the first term of a calculation, as `Evaluate (f 1)` does.
    fn prose(&mut self, cursor: &mut Cursor) -> usize {
        let line = self.legible[cursor.at..cursor.line.end].split(';').next().unwrap_or_default().trim_end();
        let leads_to_sign = line.split(')').skip(1).any(|rest| sign_at(rest.trim_start()).is_some())
            || (line.ends_with(')') && self.is_before_sign(cursor.line.end, cursor));
        match line.find('(').filter(|start| leads_to_sign && *start > 0) {
            Some(start) => self.add(Kind::Prose, FlatTerm::default(), cursor.at + start, cursor),
            None => self.add(Kind::Prose, FlatTerm::default(), cursor.line.end, cursor),
        }
    }

    /// The reader gave up at `reached`.
    fn flaw(&mut self, mut error: Diagnostic, reached: usize, cursor: &mut Cursor) -> usize {
        // The reader explains a closing bracket too many by the form before it.
        if let Some(last) =
            self.items.last().filter(|last| matches!(last.kind, Kind::Term) && reached == cursor.at + 1)
        {
            let mut reader = Reader::new(
                &self.legible[..reached],
                last.form.bytes.start as u32,
                FileId::default(),
                self.style,
            );
            error = reader.find_map(Result::err).filter(|_| !cursor.is_commented).unwrap_or(error);
        }
        let end = if cursor.is_in_row {
            let lines = self.original[cursor.at..cursor.end_of_row()].split_inclusive('\n');
            cursor.at + lines.take_while(|line| !line.trim().is_empty()).map(str::len).sum::<usize>()
        } else {
            cursor.line.end
        };
        let end = cursor.at + self.original[cursor.at..end].trim_end().len();
        self.add(Kind::Flaw(error.into()), FlatTerm::default(), end, cursor)
    }

    /// Adds the item from the cursor to `end`, and gives that.
    fn add(&mut self, kind: Kind, words: FlatTerm, end: usize, cursor: &mut Cursor) -> usize {
        let (at, is_commented) = (cursor.at, cursor.is_commented);
        let starts_line = std::mem::take(&mut cursor.starts_line);
        let is_blank = |line: &str| {
            line.ends_with('\n') && line.chars().all(|c| c.is_whitespace() || (is_commented && c == ';'))
        };
        let between = &self.original[self.items.last().map_or(0, |last| last.form.bytes.end)..at];
        let runs = between.split_inclusive('\n').skip(1).scan(0, |run, line| {
            *run = if is_blank(line) { *run + 1 } else { 0 };
            Some(*run)
        });
        let (gap, is_indented) = (runs.max().unwrap_or(0), at > cursor.line.start);
        let is_sign = matches!(kind, Kind::Sign(_));
        cursor.awaits_term = is_sign || (cursor.awaits_term && matches!(kind, Kind::Blank));
        cursor.is_in_row =
            cursor.awaits_term || (cursor.is_in_row && (words.is_definition() || !starts_line) && gap == 0);
        if let Some(last) = self.items.last_mut()
            && last.form.words.takes_in(&words)
        {
            last.form.bytes.end = end;
        } else {
            let form = Form { words, bytes: at..end, is_indented, is_commented, gap };
            self.items.push(Item { kind, form, starts_line });
        }
        end
    }
}
