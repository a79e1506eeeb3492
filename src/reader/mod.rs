//! From text to S-expressions.

mod advice;
mod assemble;
mod brackets;
mod lexer;
mod problem;
mod symbol;
mod syntax;
#[cfg(test)]
mod tests;
mod write;

pub use advice::curly_quote_hint;
pub use brackets::Brackets;
pub use lexer::STRING_ESCAPES;
pub use problem::Failure;
pub use symbol::Symbol;
pub use syntax::{Bracket, Datum, Identifier, List, Mark, Syntax, walk};
pub use write::{is_graphic, write_character, write_string, write_symbol};

use crate::source::{Case, Diagnostic, FileId, Source};
use assemble::Assembler;
use lexer::Lexer;

/// How many brackets and quote marks may be open at once.
pub const DEEPEST_NESTING: usize = 10_000;

/// The notation that a language is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReadStyle {
    /// Decimals are exact, and there are no dotted pairs.
    Student(Case),
    Racket,
    /// The same notation as Racket's.
    Scheme(Case),
    Cs61a(Edition),
}

/// CS 61A's interpreter changed in 2021.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edition {
    /// A dot marks a variadic parameter.
    Of2020,
    /// A dot makes a pair.
    Of2024,
}

impl ReadStyle {
    pub fn is_student(self) -> bool {
        matches!(self, ReadStyle::Student(_))
    }

    /// Whether capitals in a name are read as small letters, unless bars or a backslash quote them.
    pub fn folds_case(self) -> bool {
        matches!(self, ReadStyle::Student(Case::Folded) | ReadStyle::Scheme(Case::Folded))
    }

    fn is_cs61a(self) -> bool {
        matches!(self, ReadStyle::Cs61a(_))
    }
}

/// A file's forms, up to the first error.
#[derive(Debug)]
pub struct Reading {
    pub forms: Vec<Syntax>,
    pub error: Option<Diagnostic>,
}

/// Reads what follows a source's header.
pub fn read(source: &Source, file: FileId, style: ReadStyle) -> Reading {
    let mut reader = Reader::new(source.text(), source.body_start(), file, style);
    reader.lexer.pictures = source.pictures();
    let mut forms = Vec::new();
    let error = reader.find_map(|form| form.map(|form| forms.push(form)).err());
    Reading { forms, error }
}

/// Gives one form at a time. After an error CS 61A goes on at the next line, and the other styles end.
pub struct Reader<'a> {
    lexer: Lexer<'a>,
    /// The forms since the last that began a line, which explain a surplus closing bracket.
    recent: Vec<Syntax>,
    failure: Option<Failure>,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str, start: u32, file: FileId, style: ReadStyle) -> Reader<'a> {
        Reader { lexer: Lexer::new(text, start as usize, file, style), recent: Vec::new(), failure: None }
    }

    /// Where the next form will be looked for.
    pub fn offset(&self) -> u32 {
        self.lexer.offset as u32
    }

    /// The kind of the latest error.
    pub fn failure(&self) -> Option<Failure> {
        self.failure
    }

    fn remember(&mut self, form: &Syntax) {
        if self.lexer.text[..form.span().start as usize].ends_with('\n') {
            self.recent.clear();
        }
        self.recent.push(form.clone());
    }
}

impl Iterator for Reader<'_> {
    type Item = Result<Syntax, Diagnostic>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.failure.is_some() && !self.lexer.style.is_cs61a() {
            return None;
        }
        let mut assembler = Assembler::new(self.lexer.style);
        match assembler.form(&mut self.lexer) {
            Ok(form) => form.inspect(|form| self.remember(form)).map(Ok),
            Err(mistake) => {
                self.failure = Some(mistake.problem.failure());
                let diagnostic = advice::diagnose(&mistake, &assembler.open, &self.recent, &self.lexer);
                if self.lexer.style.is_cs61a() {
                    self.lexer.skip_line();
                }
                Some(Err(diagnostic))
            }
        }
    }
}
