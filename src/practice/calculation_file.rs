//! A file of calculations, as a student or `substep trace` writes it.

use std::ops::Range;

use super::flat_term::{ELLIPSIS, FlatTerm, readable};
use super::scanner::{Comments, Form, Sign, scan};
use super::{bare, signed};
use crate::export::{LANGUAGE_COMMENT, RULES_COMMENT};
use crate::language::{Language, RuleSet};
use crate::reader::ReadStyle;
use crate::source::{Diagnostic, FileId, Source, Span};

/// A listing's own comments are looked for among so many lines, since a name and a title may stand above them.
const LINES_OF_HEAD: u32 = 40;
const ADVICE_ON_ENCODING: &str =
    "The file's encoding may have changed it. Type it again, and save the file as UTF-8.";

pub struct CalculationFile {
    pub source: Source,
    /// Its text without underlines, and without the marks of the comments that were read.
    plain: String,
    /// The forms that are no part of a calculation: the program, if it is in the same file.
    pub(super) loose: Vec<Form>,
    pub(super) calculations: Vec<Calculation>,
    /// The first thing outside of the calculations that cannot be read.
    pub flaw: Option<Diagnostic>,
}

/// How a file holds its calculations.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    /// With a sign before each step.
    Signed,
    SignedInComments,
    /// As expressions one after another.
    Bare,
    BareInComments,
}

#[derive(Default)]
pub(super) struct Calculation {
    /// The term that it starts from, after any definitions that were lifted out of that.
    pub start: Vec<Form>,
    pub rows: Vec<Row>,
    /// What stands right under its last row, and would be another if it had a sign.
    pub unsigned: Option<Span>,
    /// Whether it may as well be an example, or a program's own expressions. Only a right first step settles that.
    pub is_doubtful: bool,
}

pub(super) struct Row {
    pub sign: Sign,
    pub forms: Vec<Form>,
    /// From its sign to the end of its last form.
    pub bytes: Range<usize>,
    /// Whether a worksheet's blank stands in it, filled in or not.
    pub has_blank: bool,
    /// What follows its term on the same line.
    pub extra: Option<Span>,
    /// Why it cannot be read.
    pub flaw: Option<Diagnostic>,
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

fn said_in_head<'s>(source: &'s Source, comment: &str) -> Option<&'s str> {
    let said = |number| {
        source
            .line(number)
            .trim_start_matches([' ', '\t', ';'])
            .strip_prefix(comment.trim_start_matches([' ', ';']))
    };
    (1..=LINES_OF_HEAD).filter(|number| source.line(*number).contains(";;")).find_map(said).map(str::trim)
}

/// The language that the comment at the head of a listing names.
pub fn language_of(source: &Source) -> Option<&'static Language> {
    Language::with_id(said_in_head(source, LANGUAGE_COMMENT)?)
}

/// The rules that it names.
pub fn rules_of(source: &Source) -> Option<&'static RuleSet> {
    RuleSet::with_id(said_in_head(source, RULES_COMMENT)?)
}

impl Layout {
    /// In the order that they are tried.
    pub const ALL: [Layout; 4] =
        [Layout::Signed, Layout::SignedInComments, Layout::Bare, Layout::BareInComments];

    pub fn is_bare(self) -> bool {
        matches!(self, Layout::Bare | Layout::BareInComments)
    }
}

impl Calculation {
    /// The forms of its last row, or else those that it starts from.
    pub fn last_forms(&self) -> &[Form] {
        self.rows.last().map_or(&self.start, |row| &row.forms)
    }

    /// Whether any of its forms stands in a comment.
    pub fn is_commented(&self) -> bool {
        self.rows.iter().flat_map(|row| &row.forms).chain(&self.start).any(|form| form.is_commented)
    }
}

impl Row {
    pub fn new(sign: Sign, bytes: Range<usize>) -> Row {
        Row { sign, forms: Vec::new(), bytes, has_blank: false, extra: None, flaw: None }
    }

    pub fn is_dots(&self) -> bool {
        self.forms.first().is_some_and(|form| form.words.is_dots())
    }

    /// Whether it is `=* ...`, which leaves the rest out.
    pub fn is_open_end(&self) -> bool {
        self.sign == Sign::AnySteps && self.is_dots()
    }

    pub fn says_error(&self) -> bool {
        self.forms
            .first()
            .and_then(|form| form.words.atom())
            .is_some_and(|word| word.eq_ignore_ascii_case("error"))
    }

    /// The complaint about whatever follows its term.
    pub fn surplus(&self) -> Option<Diagnostic> {
        let error = Diagnostic::new("more than one term in a step", self.extra?);
        Some(error.with_hint("Is a pair of brackets missing? A remark goes after a `;`."))
    }

    /// The complaint about a `...`, a `?` or a comma, unless `is_known` says that it may be there.
    pub fn stray_mark(&self, is_known: impl Fn(&str) -> bool) -> Option<Diagnostic> {
        let terms = self.forms.iter().filter(|form| !form.words.is_dots());
        terms.flat_map(|form| form.words.words.iter().zip(&form.words.places)).find_map(|(word, place)| {
            let (message, hint) = match word.as_str() {
                "..." | ELLIPSIS => {
                    ("dots in place of a part", "Write the whole term, also what stays the same.")
                }
                "?" => ("a stray character, ?", ADVICE_ON_ENCODING),
                "unquote" => ("a stray comma", "Spaces part the items of a term, and a decimal has a point."),
                _ => return None,
            };
            (!is_known(word)).then(|| Diagnostic::new(message, span(place)).with_hint(hint))
        })
    }

    /// The complaint about a character that has no place in it, unless `is_known` says that it may.
    pub fn damage(&self, is_known: impl Fn(char) -> bool) -> Option<Diagnostic> {
        let mut words = self.forms.iter().flat_map(|form| form.words.words.iter().zip(&form.words.places));
        words.find_map(|(word, place)| {
            let is_text = word.starts_with(['"', '#', '%']);
            let is_odd = |c: &char| *c == char::REPLACEMENT_CHARACTER || !(c.is_ascii() || is_text);
            let odd = word.chars().find(is_odd).filter(|c| !is_known(*c))?;
            let error =
                Diagnostic::new(format!("a stray character, {odd} (U+{:04X})", u32::from(odd)), span(place));
            Some(error.with_hint(ADVICE_ON_ENCODING))
        })
    }
}

impl CalculationFile {
    pub fn read(source: &Source, style: ReadStyle, layout: Layout) -> CalculationFile {
        let comments =
            if matches!(layout, Layout::Signed | Layout::Bare) { Comments::Ignored } else { Comments::Read };
        let (plain, items) = scan(source, style, comments);
        let (loose, calculations, flaw) = Default::default();
        let mut file = CalculationFile { source: source.clone(), plain, loose, calculations, flaw };
        match items {
            Ok(items) if layout.is_bare() => bare::sort(items, &mut file),
            Ok(items) => signed::sort(items, &mut file),
            Err(error) => file.flaw = Some(error),
        }
        // A word by itself is a student's name or a title, unless the program has it.
        let known = FlatTerm::words_inside(file.loose.iter().map(|form| &form.words));
        file.loose
            .retain(|form| !form.is_commented && form.words.atom().is_none_or(|word| known.contains(word)));
        file
    }

    /// Whether something in it is meant as a calculation, beyond doubt.
    pub fn has_calculation(&self) -> bool {
        self.calculations.iter().any(|calculation| !calculation.is_doubtful)
    }

    /// The loose terms that run on into `calculation`, with no blank line between. They may be its first rows.
    pub(super) fn run_up_to<'a>(&'a self, calculation: &'a Calculation) -> impl Iterator<Item = &'a Form> {
        let mut below = calculation.start.first();
        let start = whole(&calculation.start).start;
        self.loose.iter().rev().filter(move |form| form.bytes.start < start).take_while(move |form| {
            below.replace(form).is_some_and(|below| below.gap == 0) && !form.words.is_definition()
        })
    }

    /// Whether the file brings definitions of its own.
    pub fn has_definitions(&self) -> bool {
        self.loose.iter().any(|form| form.words.is_definition() && !form.is_indented)
    }

    pub(super) fn line(&self, offset: usize) -> u32 {
        self.source.position(offset as u32).line
    }

    /// The term at `bytes`, fit to be read. A quoted list's place leaves its quote out.
    pub(super) fn text(&self, bytes: Range<usize>) -> String {
        readable(&self.plain[self.plain[..bytes.start].trim_end_matches(['\'', '`']).len()..bytes.end])
    }

    /// The text at `bytes` without its comments and spaces.
    pub(super) fn spelling(&self, bytes: Range<usize>) -> String {
        self.plain[bytes]
            .lines()
            .flat_map(|line| line.split(';').next())
            .flat_map(str::split_whitespace)
            .collect()
    }

    /// The text at `place` on one line.
    pub fn quoted(&self, place: Span) -> String {
        self.plain[place.start as usize..place.end as usize].split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// The file's header and `forms`, each in its place, so that an error in them points into the file.
    pub(super) fn only<'a>(&self, forms: impl IntoIterator<Item = &'a Form>) -> String {
        let mut kept: Vec<Range<usize>> = forms.into_iter().map(|form| form.bytes.clone()).collect();
        kept.sort_by_key(|bytes| bytes.start);
        let mut text = self.source.text()[..self.source.body_start() as usize].to_owned();
        for bytes in kept {
            let between = self.plain[text.len()..bytes.start].bytes();
            text.extend(between.map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
            text += &self.plain[bytes];
        }
        text
    }
}
