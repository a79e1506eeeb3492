//! S-expressions that remember where and how they were written.

use std::mem;
use std::rc::Rc;

use super::Symbol;
use super::lexer::LITERAL_PREFIXES;
use crate::dropping::release;
use crate::number::Number;
use crate::source::{Pasted, Span};

/// One S-expression. Clones share it, and [`Syntax::address`] tells one occurrence from another.
#[derive(Clone, Debug)]
pub struct Syntax(Rc<Node>);

#[derive(Debug)]
struct Node {
    datum: Datum,
    span: Span,
    spelling: Option<Rc<str>>,
}

#[derive(Clone, Debug)]
pub enum Datum {
    Identifier(Identifier),
    /// `#:name`, without its prefix.
    Keyword(Symbol),
    Boolean(bool),
    Number(Number),
    Character(char),
    String(Rc<str>),
    /// `'x` and its kin are lists too: `(quote x)`, with the spelling `'`.
    List(List),
    Vector(Vec<Syntax>),
    Pasted(Rc<Pasted>),
}

#[derive(Clone, Debug)]
pub struct List {
    pub bracket: Bracket,
    pub items: Vec<Syntax>,
    /// What follows a dot. It is never a list: `(a . (b))` reads as `(a b)`.
    pub tail: Option<Syntax>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
    Curly,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Identifier {
    pub name: Symbol,
    pub mark: Mark,
}

/// Which macro expansion introduced an identifier. The default is none: the author wrote it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Mark(pub u32);

impl Drop for Node {
    fn drop(&mut self) {
        match &mut self.datum {
            Datum::List(list) => release((mem::take(&mut list.items), list.tail.take())),
            Datum::Vector(items) => release(mem::take(items)),
            _ => {}
        }
    }
}

impl Bracket {
    pub fn opener(self) -> &'static str {
        match self {
            Bracket::Round => "(",
            Bracket::Square => "[",
            Bracket::Curly => "{",
        }
    }

    pub fn closer(self) -> &'static str {
        match self {
            Bracket::Round => ")",
            Bracket::Square => "]",
            Bracket::Curly => "}",
        }
    }
}

impl From<Symbol> for Identifier {
    fn from(name: Symbol) -> Identifier {
        Identifier { name, mark: Mark::default() }
    }
}

impl Syntax {
    pub fn new(datum: Datum, span: Span) -> Syntax {
        Syntax::spelled(datum, span, None)
    }

    pub fn spelled(datum: Datum, span: Span, spelling: Option<Rc<str>>) -> Syntax {
        Syntax(Rc::new(Node { datum, span, spelling }))
    }

    pub fn word(name: &str, span: Span) -> Syntax {
        Syntax::new(Datum::Identifier(Symbol::new(name).into()), span)
    }

    pub fn list(items: Vec<Syntax>, span: Span) -> Syntax {
        Syntax::new(Datum::List(List { bracket: Bracket::Round, items, tail: None }), span)
    }

    pub fn datum(&self) -> &Datum {
        &self.0.datum
    }

    pub fn span(&self) -> Span {
        self.0.span
    }

    /// A number or boolean as the author wrote it, or the prefix that stood for a list's head.
    /// In CS 61A also `nil`, and a string with its quotes and escapes.
    pub fn spelling(&self) -> Option<&Rc<str>> {
        self.0.spelling.as_ref()
    }

    /// What kind of literal this is, such as "regular expressions", if it has no datum of its own.
    /// Those read as a prefix does: `#rx"a"` is `(#%regexp "a")` with the spelling `#rx`.
    pub fn literal_notation(&self) -> Option<&'static str> {
        let spelling = self.items().and(self.spelling())?;
        LITERAL_PREFIXES.iter().find(|prefix| prefix.spelling == &**spelling).map(|prefix| prefix.purpose)
    }

    pub fn address(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }

    pub fn identifier(&self) -> Option<Identifier> {
        match self.datum() {
            Datum::Identifier(identifier) => Some(*identifier),
            _ => None,
        }
    }

    /// The text of an identifier.
    pub fn name(&self) -> Option<&'static str> {
        self.identifier().map(|identifier| identifier.name.as_str())
    }

    /// The name of `#:name`.
    pub fn keyword(&self) -> Option<&'static str> {
        if let Datum::Keyword(keyword) = self.datum() { Some(keyword.as_str()) } else { None }
    }

    /// The items of a list with no dot.
    pub fn items(&self) -> Option<&[Syntax]> {
        match self.datum() {
            Datum::List(List { items, tail: None, .. }) => Some(items),
            _ => None,
        }
    }
}

/// These forms and everything in them, in no particular order.
pub fn walk<'a>(forms: impl IntoIterator<Item = &'a Syntax>) -> impl Iterator<Item = &'a Syntax> {
    let mut pending: Vec<_> = forms.into_iter().collect();
    std::iter::from_fn(move || {
        pending.pop().inspect(|syntax| match syntax.datum() {
            Datum::List(list) => pending.extend(list.items.iter().chain(&list.tail)),
            Datum::Vector(items) => pending.extend(items),
            _ => {}
        })
    })
}
