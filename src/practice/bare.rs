//! Finds the calculations that are written as expressions one after another, each down to its value.

use rustc_hash::FxHashSet;

use super::calculation_file::{Calculation, CalculationFile, Row, whole};
use super::flat_term::{FlatTerm, is_literal};
use super::scanner::{Form, Item, Kind, Sign};

struct Sorter<'a> {
    file: &'a mut CalculationFile,
    open: Option<Calculation>,
    /// The definitions that its next row starts with.
    lifted: Vec<Form>,
    constructors: FxHashSet<String>,
}

pub fn sort(items: Vec<Item>, file: &mut CalculationFile) {
    let known = FlatTerm::words_inside(items.iter().map(|item| &item.form.words));
    let is_title =
        |form: &Form| form.words.atom().is_some_and(|word| !is_literal(word) && !known.contains(word));
    let constructors = ["list", "cons", "make-posn"].map(String::from).into_iter().collect();
    let mut sorter = Sorter { file, open: None, lifted: Vec::new(), constructors };
    for Item { kind, form, starts_line } in items {
        match kind {
            Kind::Term if !is_title(&form) || form.words.atom() == Some("error") => sorter.add(form),
            Kind::Flaw(error) if !form.is_commented => {
                let row = Row { flaw: Some(*error.clone()), ..Row::new(Sign::OneStep, form.bytes) };
                if let Some(open) = &mut sorter.open {
                    open.rows.push(row);
                }
                sorter.file.flaw.get_or_insert(*error);
                sorter.close();
            }
            // The last step may be a remark beside the one before, as in `(+ 1 2) ; => 3`.
            Kind::Sign(_)
                if !starts_line && sorter.open.as_ref().is_some_and(|open| !open.rows.is_empty()) => {}
            Kind::Sign(_) => sorter.close(),
            _ => {}
        }
    }
    sorter.close();
}

/// Whether it is a test, or a tag such as `(@problem 1)`.
fn is_statement(term: &FlatTerm) -> bool {
    term.head().is_some_and(|head| head.starts_with("check-") || head.starts_with('@'))
}

/// A student may copy the expression that was given, and start from the copy.
fn starts_afresh(open: &Calculation, form: &Form) -> bool {
    open.last_forms().last().is_some_and(|given| {
        given.words == form.words && (open.rows.is_empty() || given.is_commented != form.is_commented)
    })
}

impl Sorter<'_> {
    fn is_value(&self, term: &FlatTerm) -> bool {
        let is_data = |word: &String| {
            is_literal(word) || word == "(" || word == ")" || self.constructors.contains(word)
        };
        term.head() == Some("lambda") || term.atom() == Some("error") || term.words.iter().all(is_data)
    }

    /// The last term of the open calculation.
    fn above(&self) -> Option<&FlatTerm> {
        Some(&self.open.as_ref()?.last_forms().last()?.words)
    }

    /// Whether `definition` has a name such as `x_0`, and comes where a `local` may have been lifted.
    fn is_lifted(&self, definition: &FlatTerm) -> bool {
        let lifts = |form: &Form| {
            form.words.is_definition()
                || form.words.words.iter().any(|word| word == "local" || word.starts_with("let"))
        };
        definition.defined().is_some_and(|name| name.ends_with(|c: char| c.is_ascii_digit()))
            && self.open.as_ref().is_some_and(|open| open.last_forms().iter().any(lifts))
    }

    fn add(&mut self, form: Form) {
        let term = &form.words;
        // One list may still step to another, as `(list 1)` does to `(cons 1 '())`.
        let is_respelled =
            |above: &FlatTerm| above.head().is_some() && term.head().is_some() && self.is_value(term);
        if self.above().is_some_and(|above| self.is_value(above) && !is_respelled(above)) {
            self.close();
        }
        if self.is_lifted(term) {
            if self.lifted.iter().any(|old| old.words.defined() == term.defined()) {
                self.end_row();
            }
            self.lifted.push(form);
        } else if term.is_definition() || is_statement(term) {
            self.close();
            let name = term.defined().filter(|_| term.head() == Some("define-struct"));
            self.constructors.extend(name.map(|name| format!("make-{name}")));
            self.file.loose.push(form);
        } else if self.open.as_ref().is_some_and(|open| !starts_afresh(open, &form)) {
            self.lifted.push(form);
            self.end_row();
        } else if !self.is_value(term) {
            if self.open.as_ref().is_some_and(|open| !open.rows.is_empty()) {
                self.close();
            }
            self.open = Some(Calculation { start: vec![form], ..Calculation::default() });
        }
    }

    fn end_row(&mut self) {
        let forms = std::mem::take(&mut self.lifted);
        if let Some(open) = self.open.as_mut().filter(|_| !forms.is_empty()) {
            let row = Row::new(Sign::OneStep, whole(&forms));
            open.rows.push(Row { has_blank: forms.iter().any(|form| form.words.has_blank()), forms, ..row });
        }
    }

    fn close(&mut self) {
        self.end_row();
        let ends_in_value = self.above().is_some_and(|term| self.is_value(term));
        match self.open.take() {
            Some(Calculation { start, rows, .. }) if rows.is_empty() => self.file.loose.extend(start),
            Some(calculation) => {
                let is_doubtful = calculation.is_commented() || !ends_in_value;
                self.file.calculations.push(Calculation { is_doubtful, ..calculation });
            }
            None => {}
        }
    }
}
