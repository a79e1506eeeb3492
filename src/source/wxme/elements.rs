//! The middle layer of the editor format: tables of classes and styles, and the elements of a program.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::stream::Stream;
use crate::source::{Pasted, SourceError};

const DEEPEST_BOXES: usize = 32;

pub enum Element {
    Text(Rc<[u8]>),
    CommentBox(Vec<Element>),
    Fraction(String),
    Picture(Pasted),
    /// Something that substep cannot read, by its name.
    Unknown(Rc<str>),
}

#[derive(Clone)]
struct Class {
    kind: Kind,
    version: usize,
}

#[derive(Clone)]
enum Kind {
    Text,
    NestedEditor,
    CommentBox,
    Fraction,
    Bitmap,
    Image,
    Unknown(Rc<str>),
}

/// A part of a class's name, and what DrRacket's user knows the element as.
const UNSUPPORTED: [(&str, &str); 8] = [
    ("xml-snip", "an XML box"),
    ("scheme-snip", "a Racket box"),
    ("text-snip", "a text box"),
    ("text-box", "a text box"),
    ("test-case", "a test case box"),
    ("collapsed-snip", "a collapsed expression"),
    ("cache-image-snip", "a picture from the old htdp/image library"),
    ("pict", "a picture from the pict library"),
];

impl Kind {
    fn named(name: &str) -> Kind {
        match name {
            "wxtext" | "wxtab" => Kind::Text,
            "wxmedia" => Kind::NestedEditor,
            "wximage" => Kind::Bitmap,
            _ if name.contains("\"comment-snip.") => Kind::CommentBox,
            _ if name.contains("\"number-snip.") || name == "drscheme:number" => Kind::Fraction,
            _ if name.contains("\"image-core.") => Kind::Image,
            _ => Kind::Unknown(match UNSUPPORTED.iter().find(|(part, _)| name.contains(part)) {
                Some((_, description)) => Rc::from(*description),
                None => format!("an element of the kind {name:.200}").into(),
            }),
        }
    }
}

struct Document<'a> {
    stream: Stream<'a>,
    version: u8,
    classes: Vec<Class>,
    /// The names of the kinds of data that can be attached to an element.
    attachments: Vec<String>,
    /// A list of styles is written out only where it is first used.
    style_lists: FxHashSet<usize>,
}

pub fn read(bytes: &[u8], version: u8) -> Result<Vec<Element>, SourceError> {
    let mut stream = Stream::new(bytes);
    let mut classes = Vec::new();
    for _ in 0..stream.natural()? {
        classes.push(Class { kind: Kind::named(&stream.name()?), version: stream.natural()? });
        stream.skip(1)?;
    }
    let attachments = (0..stream.natural()?).map(|_| stream.name()).collect::<Result<_, _>>()?;
    Document { stream, version, classes, attachments, style_lists: FxHashSet::default() }.editor(0)
}

impl Document<'_> {
    fn editor(&mut self, depth: usize) -> Result<Vec<Element>, SourceError> {
        if depth > DEEPEST_BOXES {
            return Err(SourceError::Damaged);
        }
        self.skip_sections(0)?;
        self.skip_styles()?;
        self.skip_sections(1)?;
        let elements = (0..self.stream.natural()?).map(|_| self.element(depth)).collect::<Result<_, _>>()?;
        self.skip_sections(0)?;
        Ok(elements)
    }

    /// A count of sections, each of which has this many items before its length.
    fn skip_sections(&mut self, before_length: usize) -> Result<(), SourceError> {
        for _ in 0..self.stream.natural()? {
            self.stream.skip(before_length)?;
            let length = self.stream.natural()?;
            self.stream.skip(length)?;
        }
        Ok(())
    }

    fn skip_styles(&mut self) -> Result<(), SourceError> {
        if !self.style_lists.insert(self.stream.natural()?) {
            return Ok(());
        }
        // The font's family and face, fourteen numbers more for the font, four colours and two for alignment.
        let per_colour = if self.version >= 11 { 4 } else { 3 };
        let settings = 3 + 14 + 4 * per_colour + 2;
        for _ in 1..self.stream.natural()? {
            self.stream.skip(3)?;
            let joins_two_styles = self.stream.natural()? != 0;
            self.stream.skip(if joins_two_styles { 1 } else { settings })?;
        }
        Ok(())
    }

    fn element(&mut self, depth: usize) -> Result<Element, SourceError> {
        let Class { kind, version } =
            self.classes.get(self.stream.natural()?).ok_or(SourceError::Damaged)?.clone();
        let length =
            if matches!(kind, Kind::Text | Kind::NestedEditor) { 0 } else { self.stream.natural()? };
        let _style = self.stream.natural()?;
        let element = match kind {
            Kind::Text => {
                let _flags = self.stream.natural()?;
                Element::Text(self.stream.bytes()?)
            }
            Kind::NestedEditor => {
                // Margins and sizes, and one more setting with each version.
                self.stream.skip(13 + version.min(4))?;
                self.editor(depth + 1)?;
                Element::Unknown("a nested editor".into())
            }
            Kind::CommentBox => Element::CommentBox(self.editor(depth + 1)?),
            Kind::Fraction => {
                let number = self.stream.name()?;
                // Three strings say how it is displayed.
                self.stream.skip(6)?;
                Element::Fraction(number)
            }
            Kind::Bitmap => self.bitmap()?,
            Kind::Image => Element::Picture(Pasted::Image(self.stream.bytes()?.to_vec())),
            Kind::Unknown(name) => self.stream.skip(length).map(|()| Element::Unknown(name))?,
        };
        self.skip_attachments()?;
        Ok(element)
    }

    fn bitmap(&mut self) -> Result<Element, SourceError> {
        const SCALED: usize = 4;
        let (file, encoding) = (self.stream.name()?, self.stream.natural()?);
        // Its size, its offset and whether the file's name is relative.
        self.stream.skip(5)?;
        if !file.is_empty() {
            return Ok(Element::Unknown(format!("a link to the picture file {file:.200}").into()));
        } else if encoding == 0 {
            return Ok(Element::Unknown("a picture with no data".into()));
        }
        let pieces = self.stream.natural()?;
        self.stream.skip(usize::from(encoding == SCALED))?;
        let pieces = (0..pieces).map(|_| self.stream.bytes()).collect::<Result<Vec<_>, _>>()?;
        Ok(Element::Picture(Pasted::Bitmap(pieces.concat())))
    }

    fn skip_attachments(&mut self) -> Result<(), SourceError> {
        while let Some(index) = self.stream.natural()?.checked_sub(1) {
            let is_location = self.attachments.get(index).ok_or(SourceError::Damaged)? == "wxloc";
            let length = if is_location { 2 } else { self.stream.natural()? };
            self.stream.skip(length)?;
        }
        Ok(())
    }
}
