//! How a term was written. One printer shows every form from its shape, so the author's
//! brackets and literals survive and no form is ever shown as its expansion.

use std::mem::take;
use std::rc::Rc;

use super::{Env, Local, Scope, Term, Value};
use crate::dropping::release;
use crate::reader::{Bracket, Symbol};

#[derive(Clone)]
pub enum Shape {
    /// The keyword of a form.
    Word(Symbol),
    /// A top-level name, or any other that no step replaces.
    Name(Symbol),
    /// A literal as the author spelled it.
    Spelled(Rc<str>),
    Value(Value),
    /// The place where a name is bound.
    Binder(Local),
    /// A variable, which lies within the given scope.
    Variable(Option<Rc<Scope>>),
    /// A term inside this one.
    Part(Term),
    List(Rc<Items>),
    /// `'`, `` ` ``, `,` or `#`, and what follows it.
    Prefixed(Rc<str>, Rc<Shape>),
    /// Text under other substitutions than the term around it.
    Under(Env, Rc<Shape>),
    /// The term's operands in round brackets, as in a call that a rule has built.
    Operands,
}

pub struct Items {
    pub bracket: Bracket,
    pub shapes: Vec<Shape>,
}

/// A shape, less the clauses that steps have dropped. What remains of a `cond` shares the shape of the whole.
#[derive(Clone)]
pub struct Written {
    pub shape: Shape,
    /// The positions in the outer list that are gone.
    pub dropped: std::ops::Range<u32>,
}

impl Shape {
    pub fn word(name: &str) -> Shape {
        Shape::Word(Symbol::new(name))
    }

    pub fn list(shapes: impl IntoIterator<Item = Shape>) -> Shape {
        Shape::bracketed(Bracket::Round, shapes)
    }

    pub fn bracketed(bracket: Bracket, shapes: impl IntoIterator<Item = Shape>) -> Shape {
        Shape::List(Rc::new(Items { bracket, shapes: shapes.into_iter().collect() }))
    }

    /// `(head rest ...)`.
    pub fn form(head: &str, rest: impl IntoIterator<Item = Shape>) -> Shape {
        Shape::list(std::iter::once(Shape::word(head)).chain(rest))
    }

    pub fn under(self, env: Env) -> Shape {
        Shape::Under(env, Rc::new(self))
    }

    /// The shapes in this list, or none if it is not one.
    pub fn items(&self) -> &[Shape] {
        match self {
            Shape::List(items) => &items.shapes,
            _ => &[],
        }
    }

    /// This list with other shapes in it.
    pub fn with_items(&self, shapes: impl IntoIterator<Item = Shape>) -> Shape {
        match self {
            Shape::List(items) => Shape::bracketed(items.bracket, shapes),
            _ => Shape::list(shapes),
        }
    }

    /// This list with `shape` at `position`.
    pub fn with_item(&self, position: usize, shape: Shape) -> Shape {
        let choose = |(index, old): (usize, &Shape)| if index == position { &shape } else { old }.clone();
        self.with_items(self.items().iter().enumerate().map(choose))
    }
}

impl Drop for Items {
    fn drop(&mut self) {
        release(take(&mut self.shapes));
    }
}

impl From<Shape> for Written {
    fn from(shape: Shape) -> Written {
        Written { shape, dropped: 0..0 }
    }
}

impl From<&Term> for Shape {
    fn from(term: &Term) -> Shape {
        Shape::Part(term.clone())
    }
}
