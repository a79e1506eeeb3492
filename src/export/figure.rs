//! A few forms, laid out, with the parts that a reader should look at.

use unicode_width::UnicodeWidthStr;

use crate::picture::Picture;
use crate::print::{Doc, Line, Mark, Role};

/// The widest blank, and the narrowest that leaves room for handwriting.
const BLANK: &str = "________________________________________________________________";
const NARROWEST_BLANK: usize = 16;

/// Why a piece of text stands out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Emphasis {
    None,
    Redex,
    /// What a step made or changed.
    Result,
    /// What a student is to fill in. Its text is only underscores.
    Blank,
}

pub struct Figure {
    pub forms: Vec<Doc>,
    /// What the forms' marks mean.
    pub emphasis: Emphasis,
}

pub struct FigureLine<'a> {
    pub indent: usize,
    pub runs: Vec<Run<'a>>,
}

#[derive(Clone, Copy)]
pub struct Run<'a> {
    pub text: &'a str,
    pub role: Role,
    pub emphasis: Emphasis,
    pub picture: Option<&'a Picture>,
}

impl Figure {
    pub fn lines(&self, width: usize) -> Vec<FigureLine<'_>> {
        let lines_of = |doc| Doc::layout(doc, width).into_iter().map(move |line| self.line(doc, line, width));
        self.forms.iter().flat_map(lines_of).collect()
    }

    fn line<'a>(&self, doc: &'a Doc, line: Line, width: usize) -> FigureLine<'a> {
        let mut runs = Vec::with_capacity(2 * line.tokens.len());
        runs.extend(doc.pieces(line.tokens).map(|piece| Run {
            text: piece.text,
            role: piece.role,
            emphasis: if piece.mark == Mark::None { Emphasis::None } else { self.emphasis },
            picture: match piece.role {
                Role::Picture(_) => {
                    doc.pictures.iter().find(|(token, _)| *token == piece.token).map(|(_, it)| it)
                }
                _ => None,
            },
        }));
        if self.emphasis == Emphasis::Blank {
            runs = with_blanks(&runs, width.saturating_sub(line.indent + columns(&runs)));
        }
        FigureLine { indent: line.indent, runs }
    }
}

/// A blank is wider than its answer, by no more than `spare`, so that its width tells little.
fn with_blanks<'a>(runs: &[Run<'a>], spare: usize) -> Vec<Run<'a>> {
    let blanked = |runs: &[Run<'a>]| {
        if runs[0].emphasis != Emphasis::Blank {
            return runs.to_vec();
        }
        let width = (columns(runs) + 4).next_multiple_of(NARROWEST_BLANK).min(columns(runs) + spare);
        vec![Run { emphasis: Emphasis::Blank, ..Run::plain(&BLANK[..width.min(BLANK.len())]) }]
    };
    runs.chunk_by(|a, b| a.emphasis == b.emphasis).flat_map(blanked).collect()
}

impl Run<'_> {
    fn plain(text: &str) -> Run<'_> {
        Run { text, role: Role::Name, emphasis: Emphasis::None, picture: None }
    }
}

impl<'a> FigureLine<'a> {
    pub fn plain(text: &'a str) -> FigureLine<'a> {
        FigureLine { indent: 0, runs: vec![Run::plain(text)] }
    }

    /// The runs, grouped by their emphasis.
    pub fn stretches(&self) -> impl Iterator<Item = (Emphasis, &[Run<'a>])> {
        self.runs.chunk_by(|a, b| a.emphasis == b.emphasis).map(|runs| (runs[0].emphasis, runs))
    }
}

/// How many columns of a terminal the runs take.
pub fn columns(runs: &[Run]) -> usize {
    runs.iter().map(|run| if run.text.is_ascii() { run.text.len() } else { run.text.width() }).sum()
}
