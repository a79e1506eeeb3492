//! A few forms, laid out, with the parts that a reader should look at.

use std::ops::Range;

use smallvec::{SmallVec, smallvec};
use unicode_width::UnicodeWidthStr;

use crate::picture::Picture;
use crate::print::{Doc, Line, Mark, Piece, Role};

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

#[derive(Clone)]
pub struct Figure {
    pub forms: Vec<Doc>,
    /// What the forms' marks mean.
    pub emphasis: Emphasis,
}

pub struct FigureLine<'a> {
    pub indent: usize,
    pub runs: Runs<'a>,
}

type Runs<'a> = SmallVec<[Run<'a>; 2]>;

#[derive(Clone, Copy)]
pub struct Run<'a> {
    pub text: &'a str,
    pub role: Role,
    pub emphasis: Emphasis,
    pub picture: Option<&'a Picture>,
}

impl Figure {
    /// With a run for each token.
    pub fn lines(&self, width: usize) -> Vec<FigureLine<'_>> {
        self.laid_out(width, |doc, tokens| doc.pieces(tokens).map(|piece| self.run(doc, piece)).collect())
    }

    /// With a run for each emphasis, which is all that plain text can show, and much quicker.
    pub fn plain_lines(&self, width: usize) -> Vec<FigureLine<'_>> {
        self.laid_out(width, |doc, tokens| {
            let mut runs = Runs::new();
            doc.stretches(tokens, |text, mark| {
                runs.push(Run { emphasis: self.meaning(mark), ..Run::plain(text) })
            });
            runs
        })
    }

    fn laid_out<'a>(
        &'a self,
        width: usize,
        runs_of: impl Fn(&'a Doc, Range<usize>) -> Runs<'a>,
    ) -> Vec<FigureLine<'a>> {
        let mut lines = Vec::new();
        for doc in &self.forms {
            lines.extend(doc.layout(width).into_iter().map(|Line { indent, tokens }| {
                let mut runs = runs_of(doc, tokens);
                if self.emphasis == Emphasis::Blank {
                    runs = with_blanks(&runs, width.saturating_sub(indent + columns(&runs)));
                }
                FigureLine { indent, runs }
            }));
        }
        lines
    }

    fn meaning(&self, mark: Mark) -> Emphasis {
        if mark == Mark::None { Emphasis::None } else { self.emphasis }
    }

    fn run<'a>(&self, doc: &'a Doc, Piece { text, role, mark, token }: Piece<'a>) -> Run<'a> {
        let picture = match role {
            Role::Picture(_) => {
                doc.pictures.iter().find(|(own, _)| *own == token).map(|(_, picture)| picture)
            }
            _ => None,
        };
        Run { text, role, emphasis: self.meaning(mark), picture }
    }
}

/// A blank is wider than its answer, by no more than `spare`, so that its width tells little.
fn with_blanks<'a>(runs: &[Run<'a>], spare: usize) -> Runs<'a> {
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
        FigureLine { indent: 0, runs: smallvec![Run::plain(text)] }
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
