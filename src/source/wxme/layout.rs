//! The top layer of the editor format: elements as plain text that reads as they do.

use std::rc::Rc;

use super::elements::Element;
use crate::source::encoding::unify_line_endings;
use crate::source::{MOST_BYTES, Pasted, Placeholder, SourceError};

const PICTURE: &str = "#<image>";
const UNKNOWN: &str = "#<element>";
/// How far the lines of a comment box are indented at most, to stand under its first.
const WIDEST_INDENT: usize = 80;

pub fn lay_out(elements: Vec<Element>) -> Result<(String, Vec<Placeholder>), SourceError> {
    Layout::default().finish(elements)
}

#[derive(Default)]
struct Layout {
    text: String,
    pictures: Vec<Placeholder>,
    context: Context,
    /// What keeps the last element apart from whatever follows it on its line.
    separator: Option<char>,
}

/// What the text so far has opened.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Context {
    #[default]
    Code,
    /// After a `#`, which may start a block comment.
    Hash,
    /// After a backslash in code.
    Escape,
    /// In a string or between bars, until this character.
    Quoted(char),
    QuotedEscape,
    /// After `#<`, which may start a here string.
    HashLess,
    /// In a here string, whose closing line is the rest of the line that starts at this byte.
    HereString(usize),
    LineComment,
    BlockComment {
        depth: usize,
        last: char,
    },
    CommentBox,
}

impl Context {
    /// `text` is all that came before `c`.
    fn after(self, c: char, text: &str) -> Context {
        use Context::*;
        match (self, c) {
            (Hash, '<') => HashLess,
            (HashLess, '<') => HereString(text.len() + 1),
            (HashLess, _) => Code.after(c, text),
            (HereString(start), '\n')
                if let Some((_, last)) = text[start..].rsplit_once('\n')
                    && text[start..].strip_prefix(last).is_some_and(|rest| rest.starts_with('\n')) =>
            {
                Code
            }
            (Hash, '|') => BlockComment { depth: 1, last: ' ' },
            (Code | Hash, '#') => Hash,
            (Code | Hash, '\\') => Escape,
            (Code | Hash, '"' | '|') => Quoted(c),
            (Code, ';') => LineComment,
            (Code | Hash | Escape, _) | (LineComment, '\n') => Code,
            (Quoted('"'), '\\') => QuotedEscape,
            (Quoted(end), _) if c == end => Code,
            (QuotedEscape, _) => Quoted('"'),
            (BlockComment { depth: 1, last: '|' }, '#') => Code,
            (BlockComment { depth, last: '|' }, '#') => BlockComment { depth: depth - 1, last: ' ' },
            (BlockComment { depth, last: '#' }, '|') => BlockComment { depth: depth + 1, last: ' ' },
            (BlockComment { depth, .. }, _) => BlockComment { depth, last: c },
            (Quoted(_) | HereString(_) | LineComment | CommentBox, _) => self,
        }
    }

    fn is_comment(self) -> bool {
        matches!(self, Context::LineComment | Context::BlockComment { .. } | Context::CommentBox)
    }
}

impl Layout {
    fn finish(mut self, elements: Vec<Element>) -> Result<(String, Vec<Placeholder>), SourceError> {
        elements.into_iter().try_for_each(|element| self.place(element))?;
        Ok((self.text, self.pictures))
    }

    fn place(&mut self, element: Element) -> Result<(), SourceError> {
        match element {
            Element::Text(bytes) => self.write(&unify_line_endings(&String::from_utf8_lossy(&bytes))),
            Element::CommentBox(content) => self.comment_box(content),
            Element::Fraction(number) => self.token(&number, "a fraction"),
            Element::Collapsed(content) => content.into_iter().try_for_each(|element| self.place(element)),
            Element::Pasted(pasted) => {
                let (text, name) = match &pasted {
                    Pasted::Unknown(name) => (UNKNOWN, &**name),
                    Pasted::Bitmap(..) | Pasted::Image(_) => (PICTURE, "a picture"),
                };
                self.token(text, name)?;
                let range = self.text.len() - text.len()..self.text.len();
                self.pictures.push(Placeholder { range, picture: Rc::new(pasted) });
                Ok(())
            }
        }
    }

    fn comment_box(&mut self, content: Vec<Element>) -> Result<(), SourceError> {
        let (mut comment, _) =
            Layout { context: Context::CommentBox, ..Layout::default() }.finish(content)?;
        if let Context::BlockComment { .. } = self.context {
            comment = comment.replace("#|", "# |").replace("|#", "| #");
        }
        let was_in_code = !self.context.is_comment();
        self.set_apart("a comment box")?;
        let indent = self.text.chars().rev().take_while(|c| *c != '\n').take(WIDEST_INDENT).count();
        for (index, line) in comment.trim_end().split('\n').enumerate() {
            let start = if index == 0 { String::new() } else { format!("\n{:indent$}", "") };
            self.write(format!("{start}; {line}").trim_end())?;
        }
        self.separator = Some(if was_in_code { '\n' } else { ' ' });
        Ok(())
    }

    fn token(&mut self, text: &str, name: &str) -> Result<(), SourceError> {
        self.set_apart(name)?;
        self.write(text)?;
        self.separator = Some(' ');
        Ok(())
    }

    /// An element ends the name or number before it, and cannot be part of a string.
    fn set_apart(&mut self, name: &str) -> Result<(), SourceError> {
        if let Context::Quoted(_) | Context::QuotedEscape | Context::HereString(_) = self.context {
            return Err(self.unreadable(&format!("{name} inside a string")));
        }
        let touches = self.text.ends_with(|c: char| !c.is_whitespace() && !"([{'`,".contains(c));
        let separator = self.separator.take().or(touches.then_some(' '));
        self.write(&String::from_iter(separator))
    }

    fn write(&mut self, text: &str) -> Result<(), SourceError> {
        let Some(first) = text.chars().next() else { return Ok(()) };
        let separator = self.separator.take().filter(|separator| match separator {
            '\n' => first != '\n',
            _ => !first.is_whitespace() && !")]}".contains(first),
        });
        for c in separator.into_iter().chain(text.chars()) {
            self.context = self.context.after(c, &self.text);
            self.text.push(c);
        }
        if self.text.len() > MOST_BYTES { Err(SourceError::TooLarge) } else { Ok(()) }
    }

    fn unreadable(&self, name: &str) -> SourceError {
        SourceError::Element { name: name.to_owned(), line: self.text.matches('\n').count() + 1 }
    }
}
