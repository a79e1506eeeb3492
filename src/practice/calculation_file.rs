//! A text file of calculations, as a student or `substep trace` writes it.

use std::ops::Range;

use super::flat_term::{FlatTerm, readable};
use crate::export::LANGUAGE_COMMENT;
use crate::language::Language;
use crate::reader::{ReadStyle, Reader};
use crate::source::{Diagnostic, FileId, Source, Span};

pub struct CalculationFile {
    pub source: Source,
    /// The forms that are no part of a calculation: the program, if it is in the same file.
    pub(super) loose: Vec<Form>,
    pub(super) calculations: Vec<Calculation>,
}

#[derive(Clone)]
pub(super) struct Form {
    pub words: FlatTerm,
    pub bytes: Range<usize>,
    is_indented: bool,
    follows_gap: bool,
}

pub(super) struct Calculation {
    /// The term that it starts from, after any definitions that were lifted out of that.
    pub start: Vec<Form>,
    pub rows: Vec<Row>,
}

pub(super) struct Row {
    pub sign: Sign,
    pub forms: Vec<Form>,
    /// From its sign to the end of its last form.
    pub bytes: Range<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sign {
    OneStep,
    AnySteps,
}

pub(super) fn span(bytes: &Range<usize>) -> Span {
    Span { file: FileId::default(), start: bytes.start as u32, end: bytes.end as u32 }
}

pub(super) fn whole(forms: &[Form]) -> Range<usize> {
    forms.first().zip(forms.last()).map_or(0..0, |(first, last)| first.bytes.start..last.bytes.end)
}

pub(super) fn words_of(forms: &[Form]) -> Vec<FlatTerm> {
    forms.iter().map(|form| form.words.clone()).collect()
}

/// The language that the comment at the head of a listing names.
pub fn language_of(source: &Source) -> Option<&'static Language> {
    Language::with_id(source.line(1).strip_prefix(LANGUAGE_COMMENT)?.trim())
}

/// `text` with the lines that only underline a term turned into spaces.
fn without_underlines(text: &str) -> String {
    let is_underline = |line: &str| line.chars().all(|c| matches!(c, '^' | '~' | ' ' | '\t' | '\n'));
    let kept = |line: &str| if is_underline(line) { line.replace(['^', '~'], " ") } else { line.into() };
    text.split_inclusive('\n').map(kept).collect()
}

impl Form {
    fn sign(&self) -> Option<Sign> {
        match self.words.atom()? {
            "==" | "=" | "=>" | "==>" | "->" | "-->" | "→" | "⇒" => Some(Sign::OneStep),
            "=*" | "->*" | "=>*" | "→*" => Some(Sign::AnySteps),
            _ => None,
        }
    }

    /// Whether `next` belongs to the same row: definitions are followed by the term that they came from.
    fn leads_to(&self, next: &Form) -> bool {
        let is_blank = self.words.atom().is_some() && self.words.has_blank();
        (self.words.is_definition() || is_blank)
            && next.is_indented
            && !next.follows_gap
            && next.sign().is_none()
    }
}

impl Row {
    pub fn has_blank(&self) -> bool {
        self.forms.iter().any(|form| form.words.has_blank())
    }

    /// Whether it is `=* ...`, which leaves the rest out.
    pub fn is_open_end(&self) -> bool {
        self.sign == Sign::AnySteps && self.forms.first().is_some_and(|form| form.words.is_dots())
    }
}

impl CalculationFile {
    pub fn read(source: Source, style: ReadStyle) -> Result<CalculationFile, Diagnostic> {
        let text = readable(&without_underlines(source.text()));
        let (mut forms, mut end) = (Vec::<Form>::new(), 0);
        for syntax in Reader::new(&text, source.body_start(), FileId::default(), style) {
            let syntax = syntax?;
            let bytes = syntax.span().start as usize..syntax.span().end as usize;
            let mut between = source.text()[end..bytes.start].split_inclusive('\n').skip(1);
            let follows_gap = between.any(|line| line.ends_with('\n') && line.trim().is_empty());
            let is_indented = bytes.start > 0 && !text[..bytes.start].ends_with('\n');
            end = bytes.end;
            let words = FlatTerm::of(&syntax);
            if let Some(last) = forms.last_mut()
                && last.words.takes_in(&words)
            {
                last.bytes.end = end;
            } else {
                forms.push(Form { words, bytes, is_indented, follows_gap });
            }
        }
        let mut file = CalculationFile { source, loose: Vec::new(), calculations: Vec::new() };
        file.sort(forms)?;
        Ok(file)
    }

    fn sort(&mut self, forms: Vec<Form>) -> Result<(), Diagnostic> {
        let (mut forms, mut unclaimed) = (forms.into_iter().peekable(), Vec::new());
        while let Some(form) = forms.next() {
            let Some(sign) = form.sign() else {
                unclaimed.push(form);
                continue;
            };
            let mut row = Row { sign, bytes: form.bytes.clone(), forms: Vec::new() };
            while let Some(next) = forms
                .next_if(|next| row.forms.last().map_or(next.sign().is_none(), |last| last.leads_to(next)))
            {
                row.bytes.end = next.bytes.end;
                row.forms.push(next);
            }
            self.start_calculation(&mut unclaimed, &row);
            let unexpected = || {
                Diagnostic::new(
                    "a calculation starts with a term, and this sign has none before it",
                    span(&form.bytes),
                )
            };
            self.calculations.last_mut().ok_or_else(unexpected)?.rows.push(row);
        }
        self.add_loose(unclaimed);
        Ok(())
    }

    /// The last of the forms before a sign start a calculation, unless they only repeat the end of the one before.
    fn start_calculation(&mut self, unclaimed: &mut Vec<Form>, next: &Row) {
        let lifted =
            unclaimed.windows(2).rev().take_while(|pair| pair[0].is_indented && pair[0].leads_to(&pair[1]));
        let start = unclaimed.split_off(unclaimed.len().saturating_sub(lifted.count() + 1));
        self.add_loose(std::mem::take(unclaimed));
        let above = self.calculations.last().and_then(|calculation| calculation.rows.last());
        let spelling = |forms: &[Form]| {
            Some(self.text(forms.last()?.bytes.clone()).split_whitespace().collect::<String>())
        };
        // `empty == '()` may be followed by `null == '()`, which is a calculation of its own.
        let is_respelled = |above: &Row| {
            words_of(&next.forms) == words_of(&start) && spelling(&above.forms) != spelling(&start)
        };
        let is_repeat =
            |above: &Row| words_of(&above.forms).ends_with(&words_of(&start)) && !is_respelled(above);
        if !start.is_empty() && !above.is_some_and(is_repeat) {
            self.calculations.push(Calculation { start, rows: Vec::new() });
        }
    }

    /// A trace repeats, indented, the forms of its listing that take no step, and underlines one that goes wrong.
    fn add_loose(&mut self, forms: Vec<Form>) {
        for form in forms {
            let [first, last] =
                [form.bytes.start, form.bytes.end].map(|at| self.source.position(at as u32).line);
            let is_underlined = (first..=last).any(|line| self.source.line(line + 1).trim().starts_with('^'));
            let is_repeat = (is_underlined && language_of(&self.source).is_some())
                || self.loose.iter().any(|earlier| earlier.words == form.words);
            if !form.is_indented || !is_repeat {
                self.loose.push(form);
            }
        }
    }

    /// Whether the file brings definitions of its own.
    pub fn has_definitions(&self) -> bool {
        self.loose.iter().any(|form| form.words.is_definition() && !form.is_indented)
    }

    /// The term at `bytes`, fit to be read. A quoted list's place leaves its quote out.
    pub(super) fn text(&self, bytes: Range<usize>) -> String {
        let text = self.source.text();
        let start = text[..bytes.start].trim_end_matches(['\'', '`']).len();
        readable(&without_underlines(&text[start..bytes.end]))
    }

    /// The file's header and `forms`, each in its place, so that an error in them points into the file.
    pub(super) fn only<'a>(&self, forms: impl IntoIterator<Item = &'a Form>) -> String {
        let original = self.source.text();
        let mut kept: Vec<Range<usize>> = forms.into_iter().map(|form| form.bytes.clone()).collect();
        kept.sort_by_key(|bytes| bytes.start);
        let mut text = original[..self.source.body_start() as usize].to_owned();
        for bytes in kept {
            text.extend(
                original[text.len()..bytes.start].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }),
            );
            text += &without_underlines(&original[bytes]);
        }
        text
    }
}
