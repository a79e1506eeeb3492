//! Printed text as a flat row of tokens, before it is broken into lines.

use std::ops::Range;
use std::rc::Rc;

use crate::picture::Picture;
use crate::source::Span;
use crate::term::{Layer, Name, StructType, Value};

/// One form, printed.
#[derive(Clone, Default)]
pub struct Doc {
    /// The whole form on one line.
    pub text: String,
    pub tokens: Vec<Token>,
    /// The definitions that it names, in order, each once.
    pub mentions: Vec<Mention>,
    /// The values in it that are not part of another value's data.
    pub values: Vec<Shown>,
    /// Each picture, with the token that stands for it.
    pub pictures: Vec<(usize, Picture)>,
    /// Whether `…` stands for something that the budget left out.
    pub is_abridged: bool,
}

#[derive(Clone)]
pub struct Token {
    pub kind: TokenKind,
    /// Bytes of the doc's text.
    pub range: Range<usize>,
    pub role: Role,
    pub mark: Mark,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TokenKind {
    Open,
    Close,
    Atom,
    /// Stands directly before the next token, as a quote does.
    Prefix,
}

/// What a token is, for choosing its colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Bracket,
    Keyword,
    Name,
    Literal,
    Text,
    /// With a hint of its colour.
    Picture(Option<[u8; 3]>),
    /// `#1=`, which tells that values are one and the same.
    Label,
    Ellipsis,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mark {
    #[default]
    None,
    /// The redex before a step, or its result after.
    Focus,
    /// The same, in another copy of a thunk.
    Copy,
    /// Something else that the step changed.
    Changed,
}

#[derive(Clone)]
pub enum Mention {
    Name(Name),
    Struct(Rc<StructType>),
}

#[derive(Clone)]
pub struct Shown {
    pub value: Value,
    pub tokens: Range<usize>,
    pub origin: Origin,
}

/// Where the state keeps a value that is shown.
#[derive(Clone)]
pub enum Origin {
    Focus,
    /// The finished operand at this height of the context's values.
    Operand(usize),
    /// The substitution with this index.
    Binding(Rc<Layer>, usize),
    Definition(Name),
    /// In the program's text, or in a term that a rule built if the span is empty.
    Literal(Span),
}

/// A run of text that has one role and one mark.
#[derive(Clone, Copy)]
pub struct Piece<'a> {
    pub text: &'a str,
    pub role: Role,
    pub mark: Mark,
    /// The token that this is, or that follows if this is a space.
    pub token: usize,
}

impl Doc {
    /// The first run of tokens with `mark`.
    pub fn marked(&self, mark: Mark) -> Option<Range<usize>> {
        let start = self.tokens.iter().position(|token| token.mark == mark)?;
        let length = self.tokens[start..].iter().take_while(|token| token.mark == mark).count();
        Some(start..start + length)
    }

    /// The tokens of each expression that is marked as a copy.
    pub fn copies(&self) -> Vec<Range<usize>> {
        let (mut copies, mut start, mut depth) = (Vec::new(), None, 0);
        for (index, token) in self.tokens.iter().enumerate().filter(|(_, token)| token.mark == Mark::Copy) {
            let first = *start.get_or_insert(index);
            depth += i32::from(token.kind == TokenKind::Open) - i32::from(token.kind == TokenKind::Close);
            if depth == 0 && token.kind != TokenKind::Prefix {
                copies.push(first..index + 1);
                start = None;
            }
        }
        copies
    }

    /// The tokens that a step is about: the redex or its result, or else the first other thing that it changed.
    pub fn subject(&self) -> Range<usize> {
        let marked = self.marked(Mark::Focus).or_else(|| self.marked(Mark::Changed));
        marked.or_else(|| self.copies().into_iter().next()).unwrap_or_default()
    }

    /// The bytes of the text that a run of tokens covers.
    pub fn bytes(&self, tokens: Range<usize>) -> Range<usize> {
        match &self.tokens[tokens] {
            [] => 0..0,
            [only] => only.range.clone(),
            [first, .., last] => first.range.start..last.range.end,
        }
    }

    /// A run of tokens, with the spaces between them.
    pub fn pieces(&self, tokens: Range<usize>) -> impl Iterator<Item = Piece<'_>> {
        let start = tokens.start;
        tokens.flat_map(move |index| {
            let token = &self.tokens[index];
            let previous =
                self.tokens[start..index].last().filter(|previous| previous.range.end < token.range.start);
            let space = previous.map(|previous| {
                let mark = if previous.mark == token.mark { token.mark } else { Mark::None };
                Piece { text: " ", role: Role::Bracket, mark, token: index }
            });
            let text = &self.text[token.range.clone()];
            space.into_iter().chain([Piece { text, role: token.role, mark: token.mark, token: index }])
        })
    }

    /// A run of tokens as the fewest pieces of text that have one mark each.
    pub fn stretches<'a>(&'a self, tokens: Range<usize>, mut take: impl FnMut(&'a str, Mark)) {
        let mut written = None;
        for run in self.tokens[tokens].chunk_by(|a, b| a.mark == b.mark) {
            let (start, end) = (run[0].range.start, run[run.len() - 1].range.end);
            if written.replace(end).is_some_and(|earlier| earlier < start) {
                take(" ", Mark::None);
            }
            take(&self.text[start..end], run[0].mark);
        }
    }

    /// This form with other text for the tokens at these indices, which are in order.
    pub fn respelled(&self, texts: &[(usize, String)]) -> Doc {
        let mut doc = Doc { text: String::new(), tokens: Vec::new(), ..self.clone() };
        for (index, token) in self.tokens.iter().enumerate() {
            let own = texts.binary_search_by_key(&index, |(index, _)| *index).map(|found| &*texts[found].1);
            doc.push(token.kind, own.unwrap_or(&self.text[token.range.clone()]), token.role, token.mark);
        }
        doc
    }

    pub(super) fn with_room(bytes: usize, tokens: usize) -> Doc {
        Doc { text: String::with_capacity(bytes), tokens: Vec::with_capacity(tokens), ..Doc::default() }
    }

    #[inline]
    pub(super) fn space_before(&mut self, kind: TokenKind) {
        let follows_item =
            self.tokens.last().is_some_and(|last| matches!(last.kind, TokenKind::Atom | TokenKind::Close));
        if follows_item && kind != TokenKind::Close {
            self.text.push(' ');
        }
    }

    #[inline]
    pub(super) fn push(&mut self, kind: TokenKind, text: &str, role: Role, mark: Mark) {
        self.space_before(kind);
        let start = self.text.len();
        // Most tokens are one character, which is not worth a call to copy.
        match text.as_bytes() {
            [only] => self.text.push(char::from(*only)),
            _ => self.text.push_str(text),
        }
        self.tokens.push(Token { kind, range: start..self.text.len(), role, mark });
    }
}

impl Mention {
    pub fn address(&self) -> usize {
        match self {
            Mention::Name(name) => name.address(),
            Mention::Struct(kind) => Rc::as_ptr(kind).addr(),
        }
    }
}
