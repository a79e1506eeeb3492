//! An error with its place, and how it looks on a terminal.

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Padding, Renderer, Snippet};

use super::excerpt::{Excerpt, WIDEST_LINE};
use super::{Source, Sources, Span, printable};

/// The most characters that are shown of a message, a note or a hint.
const LONGEST_MESSAGE: usize = 4_000;

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub message: String,
    pub span: Option<Span>,
    /// Other places that explain the error.
    pub notes: Vec<(Span, String)>,
    pub hint: Option<String>,
    pub cause: Cause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Mistake,
    /// The program may be right, but asks for more than substep allows.
    Limit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    Plain,
    Ansi,
}

/// A place to underline, with the note that goes there unless it is the error's own.
type Marked<'a> = (Span, Option<&'a str>);

impl Diagnostic {
    pub fn new(message: impl Into<String>, span: Span) -> Diagnostic {
        let message = message.into();
        Diagnostic { message, span: Some(span), notes: Vec::new(), hint: None, cause: Cause::Mistake }
    }

    pub fn limit(message: impl Into<String>, span: Span) -> Diagnostic {
        Diagnostic { cause: Cause::Limit, ..Diagnostic::new(message, span) }
    }

    pub fn with_hint(self, hint: impl Into<String>) -> Diagnostic {
        Diagnostic { hint: Some(hint.into()), ..self }
    }

    pub fn with_note(mut self, span: Span, note: impl Into<String>) -> Diagnostic {
        self.notes.push((span, note.into()));
        self
    }

    /// The message, the lines it is about and the hint, with no final newline.
    pub fn render(&self, sources: &Sources, colour: Colour) -> String {
        let notes = self.notes.iter().map(|(span, note)| (*span, Some(note.as_str())));
        let mut places: Vec<Marked> = self.span.map(|span| (span, None)).into_iter().chain(notes).collect();
        // The renderer rules a line under the first group, so that one is left empty.
        let mut report = vec![Group::with_level(Level::ERROR)];
        let mut group = Group::with_title(Level::ERROR.primary_title(shown(&self.message)));
        while let Some(&(Span { file, .. }, _)) = places.first() {
            let in_file: Vec<_> = places.extract_if(.., |(span, _)| span.file == file).collect();
            if let Some(source) = sources.0.get(file.0 as usize) {
                // Lines that start a group get no heading, whose column would be the excerpt's, not the file's.
                report.push(group.element(origin(source, in_file[0].0)));
                group = Group::with_level(Level::ERROR).element(quote(source, &in_file));
            }
        }
        if let Some(hint) = &self.hint {
            group = group.element(Padding).element(Level::HELP.with_name("hint").message(shown(hint)));
        }
        report.push(group);
        rendered(&report, colour)
    }
}

/// A heading, and the lines of one file with `spans` underlined.
pub fn render_places(heading: &str, spans: &[Span], sources: &Sources, colour: Colour) -> String {
    let Some(first) = spans.first() else { return heading.into() };
    let (source, places) =
        (sources.get(first.file), spans.iter().map(|span| (*span, None)).collect::<Vec<_>>());
    let title = Group::with_title(Level::NOTE.primary_title(heading)).element(origin(source, *first));
    rendered(
        &[
            Group::with_level(Level::NOTE),
            title,
            Group::with_level(Level::NOTE).element(quote(source, &places)),
        ],
        colour,
    )
}

fn rendered(report: &[Group], colour: Colour) -> String {
    let renderer = match colour {
        Colour::Plain => Renderer::plain(),
        Colour::Ansi => Renderer::styled(),
    };
    // Excerpts are trimmed already, so the renderer is told of room to spare.
    renderer.term_width(WIDEST_LINE * 16).render(report).trim_start().to_owned()
}

fn origin(source: &Source, span: Span) -> Origin<'static> {
    let position = source.position(span.start);
    Origin::path(shown(source.name()).replace('\n', "␊"))
        .line(position.line as usize)
        .char_column(position.column as usize)
}

/// The lines with all these places underlined.
fn quote(source: &Source, places: &[Marked]) -> Element<'static> {
    let spans: Vec<_> = places.iter().map(|(span, _)| *span).collect();
    let Excerpt { text, first_line, marks } = Excerpt::new(source, &spans);
    let annotations = places.iter().zip(marks).map(|((_, note), mark)| match note {
        Some(note) => AnnotationKind::Context.span(mark).label(shown(note)),
        None => AnnotationKind::Primary.span(mark),
    });
    Snippet::source(text).line_start(first_line as usize).annotations(annotations).into()
}

fn shown(text: &str) -> String {
    match text.char_indices().nth(LONGEST_MESSAGE) {
        Some((end, _)) => format!("{}…", printable(&text[..end])),
        None => printable(text).into_owned(),
    }
}
