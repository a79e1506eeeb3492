//! Turns a trace into a worksheet, or into its answer key.
//!
//! A row shows only what no step has touched yet, so that it gives away nothing of the rows above it.

use super::Sheet;
use super::figure::{Emphasis, Figure};
use super::notes::{Note, Topic};
use super::script::{Entry, Link, Row};
use crate::print::{Doc, Mark};

pub struct Blanks {
    sheet: Sheet,
    /// The last form of the row above.
    above: Doc,
    /// How many tokens at its start and at its end are still as they were in the first row.
    untouched: (usize, usize),
}

fn words(doc: &Doc) -> impl DoubleEndedIterator<Item = &str> {
    doc.tokens.iter().map(|token| &doc.text[token.range.clone()])
}

fn question(topic: Topic) -> Option<&'static str> {
    match topic {
        Topic::Output => Some("What is printed?"),
        Topic::Passed | Topic::Failed => Some("Does the test pass?"),
        Topic::Violation | Topic::Error => Some("What goes wrong?"),
        Topic::Question | Topic::Remark => None,
    }
}

impl Blanks {
    pub fn new(sheet: Sheet) -> Blanks {
        Blanks { sheet, above: Doc::default(), untouched: (0, 0) }
    }

    pub fn apply(&mut self, entry: &mut Entry) {
        match (self.sheet, entry) {
            (Sheet::Trace, _) => {}
            (_, Entry::Row(row)) => self.row(row),
            (Sheet::Worksheet, Entry::Pair(pair)) => {
                pair.sentence.clear();
                pair.after.iter_mut().for_each(|after| after.emphasis = Emphasis::Blank);
            }
            (Sheet::Worksheet, Entry::Note(note)) if let Some(question) = question(note.topic) => {
                *note = Note::new(Topic::Question, question);
            }
            _ => {}
        }
    }

    fn row(&mut self, Row { link, figure: Figure { forms, emphasis } }: &mut Row) {
        let Some(term) = forms.last() else { return };
        self.untouched = match link {
            Link::Start => (usize::MAX, usize::MAX),
            Link::Step { .. } if !term.is_abridged && !self.above.is_abridged => self.untouched_in(term),
            _ => (0, 0),
        };
        self.above = term.clone();
        let (count, is_given) = (forms.len(), matches!(link, Link::Start));
        for (index, form) in forms.iter_mut().enumerate() {
            let (start, end) = if is_given || index + 1 == count { self.untouched } else { (0, 0) };
            let blank = start..form.tokens.len().saturating_sub(end);
            for (index, token) in form.tokens.iter_mut().enumerate() {
                token.mark = if blank.contains(&index) { Mark::Focus } else { Mark::None };
            }
        }
        *emphasis = if self.sheet == Sheet::Worksheet { Emphasis::Blank } else { Emphasis::Result };
        // The rule's name is a hint. The rest of the label would be the answer.
        if let (Sheet::Worksheet, Link::Step { label }) = (self.sheet, link) {
            label.truncate(label.find(", ").unwrap_or(label.len()));
        }
    }

    fn untouched_in(&self, term: &Doc) -> (usize, usize) {
        let (above, length) = (&self.above, self.above.tokens.len());
        let redex =
            above.marked(Mark::Focus).map_or((length, length), |redex| (redex.start, length - redex.end));
        // A mutation reaches outside the redex.
        let start = words(above).zip(words(term)).take_while(|(a, b)| a == b).count();
        let end = words(above).rev().zip(words(term).rev()).take_while(|(a, b)| a == b).count();
        (self.untouched.0.min(redex.0).min(start), self.untouched.1.min(redex.1).min(end))
    }
}
