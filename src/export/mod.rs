//! Traces written out: text, Markdown, LaTeX, HTML and JSON.
//!
//! A [`Walk`] goes over the run once. `script` turns its events into rows, pairs and notes, and each
//! format only spells those. Nothing is kept of a step once the next is written.

mod destination;
mod figure;
mod gallery;
mod html;
mod jsonl;
mod latex;
mod listing;
mod markdown;
mod notes;
mod script;
mod text;
mod walk;
mod worksheet;

use std::io::{self, Write};
use std::path::Path;

use clap::ValueEnum;

pub use self::destination::{export_to_file, write_safely};
pub use self::latex::diagram_document;
pub use self::listing::{LANGUAGE_COMMENT, RULES_COMMENT};
pub use self::script::so_many_steps;
use self::script::{Entry, Script};
pub use self::walk::{Selection, Stop, Walk};
use self::worksheet::Blanks;
use crate::print::{Budget, Telling};
use crate::reduce::{Event, Program, State};
use crate::source::Colour;

/// Terms are whole up to a few pages each. Past that a step's cost would grow with the run.
pub const TRACE_BUDGET: Budget = Budget { frames: 100, term: 2000, value: 800 };

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// A calculation, which `substep check` can read
    #[default]
    Text,
    /// For GitHub and its like
    #[value(alias = "md")]
    Markdown,
    /// A whole document
    #[value(alias = "tex")]
    Latex,
    /// To \input in a document of your own
    LatexFragment,
    /// LaTeX slides of one step each
    Beamer,
    /// One file that steps in a browser
    Html,
    /// One event a line, for scripts
    Jsonl,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Layout {
    /// Each term once, with the next redex marked
    Calculation,
    /// Each step's two sides, and a sentence
    BeforeAfter,
}

/// Whom a trace is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sheet {
    Trace,
    /// The results are left blank.
    Worksheet,
    /// The worksheet's blanks are filled in.
    AnswerKey,
}

/// How a trace is to look.
#[derive(Clone, Copy)]
pub struct Style {
    pub format: Format,
    pub sheet: Sheet,
    pub layout: Layout,
    /// Whether the program's text comes before its steps.
    pub has_listing: bool,
    pub budget: Budget,
    pub width: usize,
    pub colour: Colour,
    /// None is as suits the program and the filter.
    pub telling: Option<Telling>,
    /// Whether each pair has a diagram of the environments and the data after its step.
    pub has_diagrams: bool,
}

/// A format that people read.
trait Page {
    fn begin(&mut self, program: &Program, out: &mut dyn Write) -> io::Result<()>;

    fn entry(&mut self, entry: &Entry, out: &mut dyn Write) -> io::Result<()>;

    fn end(&mut self, state: &State, out: &mut dyn Write) -> io::Result<()>;
}

impl Format {
    /// The format that a file's ending asks for.
    pub fn of_path(path: &Path) -> Option<Format> {
        Some(match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "txt" | "text" => Format::Text,
            "md" | "markdown" => Format::Markdown,
            "tex" => Format::Latex,
            "html" | "htm" => Format::Html,
            "jsonl" | "ndjson" | "json" => Format::Jsonl,
            _ => return None,
        })
    }
}

impl Style {
    /// What `format` looks like unless the user says otherwise.
    pub fn usual(format: Format, sheet: Sheet) -> Style {
        let shows_one_step = format == Format::Beamer || (format == Format::Html && sheet == Sheet::Trace);
        Style {
            format,
            sheet,
            layout: if shows_one_step { Layout::BeforeAfter } else { Layout::Calculation },
            has_listing: sheet != Sheet::Trace || !matches!(format, Format::Text | Format::LatexFragment),
            budget: TRACE_BUDGET,
            width: match format {
                Format::Beamer => 62,
                Format::LatexFragment => 72,
                Format::Latex => 88,
                Format::Html => 96,
                Format::Text | Format::Markdown | Format::Jsonl => 80,
            },
            colour: Colour::Plain,
            // Nobody can fill a blank with a value that is folded to a name.
            telling: (sheet != Sheet::Trace).then_some(Telling::LITERAL),
            has_diagrams: false,
        }
    }
}

/// Writes what is left of `walk`, and says why that ended.
pub fn export(walk: &mut Walk, style: Style, out: &mut dyn Write) -> io::Result<Stop> {
    export_beside(walk, style, None, out)
}

/// `path` is that of the file being written, if other files may be put beside it.
fn export_beside(
    walk: &mut Walk,
    style: Style,
    path: Option<&Path>,
    out: &mut dyn Write,
) -> io::Result<Stop> {
    let mut page: Box<dyn Page> = match style.format {
        Format::Jsonl => return jsonl::write(walk, out),
        Format::Text => Box::new(text::Text::new(style)),
        Format::Markdown => {
            Box::new(markdown::Markdown::new(style, path, walk.state().program.outside.host.clone()))
        }
        Format::Latex | Format::LatexFragment | Format::Beamer => Box::new(latex::Latex::new(style)),
        Format::Html => Box::new(html::Html::new(style)),
    };
    page.begin(&walk.state().program, out)?;
    let (mut script, mut blanks) = (Script::new(style, walk), Blanks::new(style.sheet));
    let mut write = |script: &mut Script, out: &mut dyn Write| {
        script.entries().try_for_each(|mut entry| {
            blanks.apply(&mut entry);
            page.entry(&entry, out)
        })
    };
    let stop = loop {
        match walk.next() {
            // The user should see the question before typing the answer.
            Ok(visit) if matches!(visit.step.event, Event::Waiting(_)) => out.flush()?,
            Ok(visit) => script.visit(visit),
            Err(stop) => break stop,
        }
        write(&mut script, out)?;
    };
    script.finish(stop, walk.state());
    write(&mut script, out)?;
    page.end(walk.state(), out)?;
    Ok(stop)
}
