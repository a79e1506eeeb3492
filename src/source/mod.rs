//! From bytes to text, and places in that text.

mod diagnostic;
mod encoding;
mod error;
mod excerpt;
mod header;
mod lines;
mod preferences;
mod printable;
mod span;
#[cfg(test)]
mod tests;
mod wxme;

use std::ops::Range;
use std::rc::Rc;

pub use diagnostic::{Cause, Colour, Diagnostic, render_places};
pub use error::SourceError;
pub use header::{Header, block_comment_length};
pub use lines::{Lines, Position};
pub use preferences::{Case, Constants, Fractions, OutputStyle, Preferences, Sharing};
pub use printable::{harmless, printable};
pub use span::{FileId, Span};

/// The size of the largest file that [`Source::decode`] accepts.
pub const MOST_BYTES: usize = 16 << 20;

/// No more of a text is looked at for its one line.
pub const LONGEST_SUMMARY: usize = 400;

/// A program's text, with `\n` for every line ending.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    lines: Lines,
    header: Option<Header>,
    pictures: Vec<Placeholder>,
    /// Whether it was saved in DrRacket's own format, which a text editor cannot show.
    pub is_in_editor_format: bool,
}

/// Something other than text that was put into a program.
#[derive(Debug, PartialEq)]
pub enum Pasted {
    /// An encoded PNG or JPEG, and how many of its pixels make one of the picture's.
    Bitmap(Vec<u8>, f64),
    /// The datum that a `2htdp/image` value was saved as.
    Image(Vec<u8>),
    /// What substep cannot read, by its name. That matters only if the program uses it.
    Unknown(Rc<str>),
}

/// The text that stands for a pasted picture.
#[derive(Clone, Debug)]
pub struct Placeholder {
    pub range: Range<usize>,
    pub picture: Rc<Pasted>,
}

impl Source {
    /// Makes text of a file's bytes, whichever editor saved them.
    pub fn decode(name: &str, bytes: &[u8]) -> Result<Source, SourceError> {
        if bytes.len() > MOST_BYTES {
            return Err(SourceError::TooLarge);
        }
        match wxme::decode(bytes).transpose()? {
            Some((text, pictures)) => {
                Ok(Source { is_in_editor_format: true, ..Source::new(name, text, pictures) })
            }
            None => Ok(Source::from_text(name, &encoding::decode(bytes)?)),
        }
    }

    pub fn from_text(name: &str, text: &str) -> Source {
        Source::new(name, encoding::unify_line_endings(text.trim_start_matches('\u{feff}')), Vec::new())
    }

    /// The same file with another text. It keeps the pictures that are still in their places.
    pub fn with_text(&self, text: String) -> Source {
        let is_in_place =
            |picture: &&Placeholder| text.get(picture.range.clone()) == self.text.get(picture.range.clone());
        let pictures = self.pictures.iter().filter(is_in_place).cloned().collect();
        Source { is_in_editor_format: self.is_in_editor_format, ..Source::new(&self.name, text, pictures) }
    }

    fn new(name: &str, text: String, pictures: Vec<Placeholder>) -> Source {
        Source {
            name: name.to_owned(),
            lines: Lines::new(&text),
            header: Header::find(&text),
            text,
            pictures,
            is_in_editor_format: false,
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn position(&self, offset: u32) -> Position {
        self.lines.position(offset)
    }

    /// A line without its ending. Lines count from 1, and those past the end are empty.
    pub fn line(&self, number: u32) -> &str {
        let line =
            &self.text[self.line_start(number) as usize..self.line_start(number.saturating_add(1)) as usize];
        line.strip_suffix('\n').unwrap_or(line)
    }

    /// A final line ending starts no line of its own, and an empty text has one line.
    pub fn line_count(&self) -> u32 {
        self.position((self.text.len() as u32).saturating_sub(u32::from(self.text.ends_with('\n')))).line
    }

    pub fn line_start(&self, number: u32) -> u32 {
        self.lines.start(number)
    }

    pub fn preferences(&self) -> Option<Preferences> {
        self.header()?.preferences
    }

    pub fn header(&self) -> Option<&Header> {
        self.header.as_ref()
    }

    /// Where the program begins, after any header.
    pub fn body_start(&self) -> u32 {
        self.header().map_or(0, |header| header.span.end)
    }

    /// How many lines at the top are the header that DrRacket writes and never shows.
    pub fn hidden_lines(&self) -> u32 {
        let Some(header) = self.header() else { return 0 };
        let (above, rest) = self.text.split_at(header.span.start as usize);
        let after = self.text[header.span.end as usize..].lines().next().unwrap_or_default();
        let is_drrackets =
            rest.starts_with("#reader") && above.lines().count() <= 2 && after.trim().is_empty();
        if is_drrackets { self.position(header.span.end).line } else { 0 }
    }

    /// The pasted pictures, in the order of the text.
    pub fn pictures(&self) -> &[Placeholder] {
        &self.pictures
    }
}

/// Every file of a program.
#[derive(Clone, Debug, Default)]
pub struct Sources(Vec<Source>);

impl Sources {
    pub fn add(&mut self, source: Source) -> FileId {
        self.0.push(source);
        FileId(self.0.len() as u32 - 1)
    }

    /// In the order of their [`FileId`]s.
    pub fn iter(&self) -> impl Iterator<Item = &Source> {
        self.0.iter()
    }

    pub fn get(&self, file: FileId) -> &Source {
        &self.0[file.0 as usize]
    }

    pub fn text(&self, span: Span) -> &str {
        self.get(span.file).text().get(span.start as usize..span.end as usize).unwrap_or_default()
    }

    /// The number of the line where `span` starts.
    pub fn line(&self, span: Span) -> u32 {
        self.get(span.file).position(span.start).line
    }

    /// The start of the text at `span`, on one line.
    pub fn summary(&self, span: Span) -> String {
        let text = self.text(span);
        text[..text.floor_char_boundary(LONGEST_SUMMARY)].split_whitespace().collect::<Vec<_>>().join(" ")
    }
}
