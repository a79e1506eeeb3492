//! Finds the calculations that have a sign, such as `==`, before each step.

use std::collections::VecDeque;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::calculation_file::{Calculation, CalculationFile, Row, language_of, span, whole, words_of};
use super::scanner::{Form, Item, Kind, Sign, is_signatures_arrow};
use crate::source::Diagnostic;

struct Sorter<'a> {
    file: &'a mut CalculationFile,
    items: VecDeque<Item>,
    /// The forms since the last row.
    unclaimed: Vec<Form>,
    /// A line since then that has brackets, and is no term.
    stray: Option<Range<usize>>,
    /// How many blank lines stood before the last sign. A paper may be double-spaced.
    spacing: usize,
    /// The spelling of the term that the last calculation starts from.
    start: String,
    loose: FxHashSet<Vec<String>>,
    is_listing: bool,
}

pub fn sort(items: Vec<Item>, file: &mut CalculationFile) {
    let (unclaimed, stray, spacing, start, loose) = Default::default();
    let is_listing = language_of(&file.source).is_some();
    let mut sorter =
        Sorter { file, items: items.into(), unclaimed, stray, spacing, start, loose, is_listing };
    while let Some(item) = sorter.items.pop_front() {
        match item.kind {
            Kind::Sign(sign) => sorter.add_row(sign, &item),
            _ => sorter.pass(item),
        }
    }
    sorter.add_loose();
    let defined: FxHashSet<String> =
        file.loose.iter().filter_map(|form| form.words.defined().cloned()).collect();
    let mut calculations = std::mem::take(&mut file.calculations);
    calculations.retain(|calculation| !is_remark(calculation, &defined, file));
    file.calculations = calculations;
}

/// Whether it only looks like a calculation, as a signature in a comment does.
fn is_remark(calculation: &Calculation, defined: &FxHashSet<String>, file: &CalculationFile) -> bool {
    let Calculation { start, rows, .. } = calculation;
    let is_type = |form: &Form| {
        form.words.words.iter().any(|word| word.starts_with(char::is_uppercase) || word == "listof")
    };
    let is_signature = matches!(&rows[..], [row]
        if is_signatures_arrow(&file.spelling(row.bytes.clone())) && start.iter().chain(&row.forms).any(is_type));
    let is_word = start.last().and_then(|form| form.words.atom()).is_some_and(|word| !defined.contains(word));
    calculation.is_commented() && (is_signature || is_word)
}

/// Whether a worksheet's row is as it was printed: blanks, with only the two ends of the first term around them.
fn is_untouched(row: &str, start: &str) -> bool {
    let pieces: Vec<&str> =
        row.split("__").map(|piece| piece.trim_matches('_')).filter(|piece| !piece.is_empty()).collect();
    let is_end =
        |piece: &&str| piece.contains(['(', ')']) && (start.starts_with(piece) || start.ends_with(piece));
    row.contains("___") && pieces.iter().all(is_end) && pieces.concat().len() < start.len()
}

impl Form {
    /// Whether `next` is set under it as the term that a lifted definition came from.
    fn leads_to(&self, next: &Form) -> bool {
        self.words.is_definition() && next.is_indented && next.gap == 0
    }
}

impl Sorter<'_> {
    fn pass(&mut self, Item { kind, form, .. }: Item) {
        let is_like_a_term = match kind {
            Kind::Blank => return,
            Kind::Prose => self.file.spelling(form.bytes.clone()).contains('('),
            _ => true,
        };
        if let Some(last) = self.file.calculations.last_mut()
            && self.unclaimed.is_empty()
            && form.gap <= self.spacing
            && (is_like_a_term || !form.is_commented)
        {
            last.unsigned.get_or_insert(span(&form.bytes));
        }
        match kind {
            Kind::Term => return self.unclaimed.push(form),
            Kind::Flaw(error) if !form.is_commented => _ = self.file.flaw.get_or_insert(*error),
            _ => {}
        }
        self.stray = self.stray.take().or(is_like_a_term.then_some(form.bytes));
    }

    fn add_row(&mut self, sign: Sign, Item { form: place, starts_line, .. }: &Item) {
        let stray = self.stray.take().filter(|_| self.unclaimed.is_empty());
        // A sign may end its line, and then the blank lines follow it.
        self.spacing = self.items.front().filter(|_| !starts_line).map_or(place.gap, |next| next.form.gap);
        let mut row = Row::new(sign, place.bytes.clone());
        let is_near = |item: &&Item| !matches!(item.kind, Kind::Sign(_)) && item.form.gap <= self.spacing;
        let near = self.items.iter().take_while(is_near).count();
        let end = near.checked_sub(1).map_or(row.bytes.end, |last| self.items[last].form.bytes.end);
        let first = self.unclaimed.last().map(|form| self.file.spelling(form.bytes.clone()));
        let written = self.file.spelling(row.bytes.end..end);
        if [first.as_ref(), Some(&self.start)]
            .into_iter()
            .flatten()
            .any(|start| is_untouched(&written, start))
        {
            self.items.drain(..near);
            (row.bytes.end, row.has_blank) = (end, true);
        } else {
            self.fill(&mut row);
        }
        self.start_calculation(&row);
        let is_on_one_line =
            |start: &[Form]| self.file.line(whole(start).end) == self.file.line(row.bytes.end);
        let is_example = place.is_commented
            && self
                .file
                .calculations
                .last()
                .is_some_and(|last| last.rows.is_empty() && is_on_one_line(&last.start));
        let Some(calculation) = self.file.calculations.last_mut() else {
            let error = Diagnostic::new(
                "a calculation starts with a term, and this sign has none before it",
                span(&place.bytes),
            );
            self.file.flaw = self.file.flaw.take().or((!place.is_commented).then_some(error));
            return;
        };
        if let Some(bytes) = stray {
            let error = Diagnostic::new("this line is neither a step nor a comment", span(&bytes))
                .with_hint("A step starts with `==` or `=>`, and a remark with `;`.");
            calculation.rows.push(Row { flaw: Some(error), ..Row::new(Sign::OneStep, bytes) });
        }
        // `=> ... => 3` skips steps. A template's dots are followed only by `error`.
        if calculation
            .rows
            .pop_if(|above| above.sign == Sign::OneStep && above.is_dots() && !row.says_error())
            .is_some()
        {
            row.sign = Sign::AnySteps;
        }
        (calculation.unsigned, calculation.is_doubtful) = (None, is_example);
        calculation.rows.push(row);
    }

    /// Gives `row` what follows its sign.
    fn fill(&mut self, row: &mut Row) {
        let start = self.unclaimed.last().or_else(|| self.file.calculations.last()?.start.last());
        let defined = start.and_then(|form| form.words.defined());
        while let Some(Item { kind, form, starts_line }) = self.items.front() {
            let is_near = form.gap <= self.spacing;
            let is_wanted = match row.forms.last() {
                None => is_near || !row.has_blank,
                // The term must follow a definition that was lifted out of it, however that is indented.
                Some(last) => {
                    let is_lifted = last.words.is_definition() && last.words.defined() != defined;
                    last.leads_to(form) || (is_lifted && is_near && !last.words.is_abridged())
                }
            };
            let starts_another =
                self.items.get(1).is_some_and(|next| matches!(next.kind, Kind::Sign(_)) && !next.starts_line);
            let is_closer = self.file.source.text()[form.bytes.start..].starts_with([')', ']', '}']);
            match kind {
                Kind::Blank if is_near => row.has_blank = true,
                Kind::Flaw(error) if is_wanted || !starts_line || is_closer => {
                    row.flaw.get_or_insert_with(|| Diagnostic::clone(error));
                }
                Kind::Term if is_wanted => {
                    (row.bytes.end, row.has_blank) =
                        (form.bytes.end, row.has_blank || form.words.has_blank());
                    row.forms.extend(self.items.pop_front().map(|item| item.form));
                    continue;
                }
                Kind::Term if form.words.is_numbering() => {}
                Kind::Term if !starts_line && !starts_another => {
                    _ = row.extra.get_or_insert(span(&form.bytes))
                }
                _ => return,
            }
            self.items.pop_front();
        }
    }

    /// The last of the forms before a sign start a calculation, unless they only repeat the end of the one before.
    fn start_calculation(&mut self, next: &Row) {
        let is_lifted =
            |pair: &&[Form]| pair[0].is_indented && !pair[0].is_commented && pair[0].leads_to(&pair[1]);
        let lifted = self.unclaimed.windows(2).rev().take_while(is_lifted).count();
        let start = self.unclaimed.split_off(self.unclaimed.len().saturating_sub(lifted + 1));
        if start.is_empty() {
            return;
        }
        let spelling = |forms: &[Form]| forms.last().map(|form| self.file.spelling(form.bytes.clone()));
        // `empty == '()` may be followed by `null == '()`, which is a calculation of its own.
        let is_respelled = |above: &Row| {
            words_of(&next.forms) == words_of(&start) && spelling(&above.forms) != spelling(&start)
        };
        let above = self.file.calculations.last().and_then(|calculation| calculation.rows.last());
        match above
            .filter(|above| words_of(&above.forms).ends_with(&words_of(&start)) && !is_respelled(above))
        {
            Some(above) => {
                while self
                    .unclaimed
                    .pop_if(|form| above.forms.iter().any(|own| own.words == form.words))
                    .is_some()
                {}
            }
            None => {
                self.start = spelling(&start).unwrap_or_default();
                self.file.calculations.push(Calculation { start, ..Calculation::default() });
            }
        }
        self.add_loose();
    }

    /// A trace repeats, indented, the forms of its listing that take no step, and underlines one that goes wrong.
    fn add_loose(&mut self) {
        for form in self.unclaimed.drain(..).filter(|form| !form.is_commented) {
            let [first, last] = [form.bytes.start, form.bytes.end].map(|at| self.file.line(at));
            let is_underlined =
                || (first..=last).any(|line| self.file.source.line(line + 1).trim_start().starts_with('^'));
            let is_repeat =
                !self.loose.insert(form.words.words.clone()) || (self.is_listing && is_underlined());
            if !form.is_indented || !is_repeat {
                self.file.loose.push(form);
            }
        }
    }
}
