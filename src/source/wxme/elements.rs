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
    Pasted(Pasted),
    /// An expression that DrRacket shows as `(...)`.
    Collapsed(Vec<Element>),
}

struct Class {
    name: String,
    kind: Kind,
    version: usize,
    /// Whether each of its elements starts with its own length.
    has_lengths: bool,
}

#[derive(Clone)]
enum Kind {
    Text,
    NestedEditor,
    CommentBox,
    Fraction,
    Bitmap,
    Image,
    Collapsed,
    Unknown(Rc<str>),
}

/// A part of a class's name, and what DrRacket's user knows the element as.
const UNSUPPORTED: [(&str, &str); 7] = [
    ("xml-snip", "an XML box"),
    ("scheme-snip", "a Racket box"),
    ("text-snip", "a text box"),
    ("text-box", "a text box"),
    ("test-case", "a test case box"),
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
            _ if name.contains("\"collapsed-snipclass.") || name == "drscheme:sexp-snip" => Kind::Collapsed,
            _ => Kind::Unknown(match UNSUPPORTED.iter().find(|(part, _)| name.contains(part)) {
                Some((_, description)) => Rc::from(*description),
                None => format!("an element of the kind {name:.200}").into(),
            }),
        }
    }
}

fn unknown(name: &str) -> Element {
    Element::Pasted(Pasted::Unknown(name.into()))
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
        let (name, version, has_lengths) = (stream.name()?, stream.natural()?, stream.natural()? == 0);
        classes.push(Class { kind: Kind::named(&name), name, version, has_lengths });
    }
    let attachments = (0..stream.natural()?).map(|_| stream.name()).collect::<Result<_, _>>()?;
    Document { stream, version, classes, attachments, style_lists: FxHashSet::default() }.editor(0)
}

impl Document<'_> {
    fn editor(&mut self, depth: usize) -> Result<Vec<Element>, SourceError> {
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

    /// One that cannot be followed is passed over by its length, which includes its style and its attachments.
    fn element(&mut self, depth: usize) -> Result<Element, SourceError> {
        // An element may have no class at all.
        let (kind, version, has_length) = match usize::try_from(self.stream.number::<i64>()?) {
            Ok(index) => {
                let class = self.classes.get(index).ok_or(SourceError::Unfollowable)?;
                (class.kind.clone(), class.version, class.has_lengths)
            }
            Err(_) => (Kind::Unknown("an element of no kind".into()), 0, true),
        };
        let length = has_length.then(|| self.stream.natural()).transpose()?;
        let start = self.stream.bookmark();
        let element = self.stream.skip(1).and_then(|()| self.contents(&kind, version, depth));
        match (element.and_then(|element| self.skip_attachments().map(|()| element)), length) {
            (Ok(element), Some(length)) => {
                self.stream.skip(length.saturating_sub(self.stream.items_since(start))).map(|()| element)
            }
            (Err(SourceError::Unfollowable), Some(length)) => {
                self.stream.go_back(start)?;
                self.stream.skip(length)?;
                Ok(match kind {
                    Kind::CommentBox => Element::CommentBox(Vec::new()),
                    Kind::Collapsed => unknown("a collapsed expression that holds another kind of element"),
                    Kind::Unknown(name) => unknown(&name),
                    _ => unknown("an element that is saved in another way"),
                })
            }
            (element, _) => element,
        }
    }

    fn contents(&mut self, kind: &Kind, version: usize, depth: usize) -> Result<Element, SourceError> {
        Ok(match kind {
            _ if depth > DEEPEST_BOXES => return Err(SourceError::Unfollowable),
            Kind::Text => {
                let _flags = self.stream.natural()?;
                Element::Text(self.stream.bytes()?)
            }
            Kind::NestedEditor => {
                // Margins and sizes, and one more setting with each version.
                self.stream.skip(13 + version.min(4))?;
                self.editor(depth + 1)?;
                unknown("a nested editor")
            }
            Kind::CommentBox => Element::CommentBox(self.editor(depth + 1)?),
            Kind::Fraction => {
                let number = self.stream.name()?;
                // Three strings say how it is displayed.
                self.stream.skip(6)?;
                Element::Fraction(number)
            }
            Kind::Bitmap => self.bitmap()?,
            Kind::Image => Element::Pasted(Pasted::Image(self.stream.bytes()?.to_vec())),
            Kind::Collapsed => self.collapsed(depth + 1)?,
            Kind::Unknown(_) => return Err(SourceError::Unfollowable),
        })
    }

    /// Two brackets to show, and then the elements, each after the name of its class.
    fn collapsed(&mut self, depth: usize) -> Result<Element, SourceError> {
        self.stream.skip(4)?;
        let elements = (0..self.stream.natural()?).map(|_| {
            let name = self.stream.name()?;
            let version = self
                .classes
                .iter()
                .find(|class| class.name == name)
                .map_or(usize::MAX, |class| class.version);
            self.contents(&Kind::named(&name), version, depth)
        });
        elements.collect::<Result<_, _>>().map(Element::Collapsed)
    }

    fn bitmap(&mut self) -> Result<Element, SourceError> {
        const SCALED: usize = 4;
        let (file, encoding) = (self.stream.name()?, self.stream.natural()?);
        // Its size, its offset and whether the file's name is relative.
        self.stream.skip(5)?;
        if !file.is_empty() {
            return Ok(unknown(&format!("a link to the picture file {file:.200}")));
        } else if encoding == 0 {
            return Ok(unknown("a picture with no data"));
        }
        let pieces = self.stream.natural()?;
        let resolution = if encoding == SCALED { self.stream.number()? } else { 1.0 };
        if !(0.01..100.0).contains(&resolution) {
            return Err(SourceError::Unfollowable);
        }
        let pieces = (0..pieces).map(|_| self.stream.bytes()).collect::<Result<Vec<_>, _>>()?;
        Ok(Element::Pasted(Pasted::Bitmap(pieces.concat(), resolution)))
    }

    fn skip_attachments(&mut self) -> Result<(), SourceError> {
        while let Some(index) = self.stream.natural()?.checked_sub(1) {
            let is_location = self.attachments.get(index).ok_or(SourceError::Unfollowable)? == "wxloc";
            let length = if is_location { 2 } else { self.stream.natural()? };
            self.stream.skip(length)?;
        }
        Ok(())
    }
}
