//! Terms that rules and built-ins build.

use std::rc::Rc;

use super::{
    Conditional, Connective, Env, Kind, Logic, Passed, Progress, Shape, Suspension, Term, Truth, Written,
};
use crate::source::Span;

/// The place in the source that new terms are blamed on.
#[derive(Clone, Copy)]
pub struct Site(pub Span);

impl Site {
    /// `(function argument ...)`.
    pub fn call(self, function: impl Into<Term>, arguments: impl IntoIterator<Item: Into<Term>>) -> Term {
        self.call_shown_as(Shape::Operands, function, arguments)
    }

    /// A call that is written another way. The shape holds, as parts, the arguments that take steps.
    pub fn call_shown_as(
        self,
        shape: Shape,
        function: impl Into<Term>,
        arguments: impl IntoIterator<Item: Into<Term>>,
    ) -> Term {
        let operands = std::iter::once(function.into()).chain(arguments.into_iter().map(Into::into));
        Term::new(Kind::Call, operands, shape, self.0)
    }

    /// `(if question then otherwise)`.
    pub fn if_else(self, truth: Truth, question: Term, then: Term, otherwise: Term) -> Term {
        let shape = Shape::form("if", [&question, &then, &otherwise].map(Shape::from));
        let conditional = Conditional { truth, then: Some(then), otherwise: Some(otherwise) };
        Term::new(Kind::If(conditional), [question], shape, self.0)
    }

    /// `(and part ...)` or `(or part ...)`.
    pub fn connect(self, operator: Logic, truth: Truth, parts: Vec<Term>) -> Term {
        let keyword = if operator == Logic::And { "and" } else { "or" };
        let shape = Shape::form(keyword, parts.iter().map(Shape::from));
        Term::new(
            Kind::Connective(Connective { operator, truth, passed: Passed::Kept }),
            parts,
            shape,
            self.0,
        )
    }

    /// `(begin effect ... last)`, or `last` alone if there are no effects.
    pub fn begin(self, effects: Vec<Term>, last: Term) -> Term {
        let shape = Shape::form("begin", effects.iter().chain([&last]).map(Shape::from));
        self.begin_shown_as(&shape, effects, last)
    }

    /// As [`Site::begin`], for a shape that lists a keyword and then the expressions.
    pub fn begin_shown_as(self, shape: &Shape, effects: Vec<Term>, last: Term) -> Term {
        effects.into_iter().enumerate().rfold(last, |rest, (index, effect)| {
            let written = Written { shape: shape.clone(), dropped: 1..1 + index as u32 };
            Term::new(Kind::Begin(rest), [effect], written, self.0)
        })
    }

    /// `progress`, to be resumed once `operands` are values.
    pub fn resume(self, progress: impl Progress + 'static, operands: impl IntoIterator<Item = Term>) -> Term {
        Term::new(Kind::Resume(Rc::new(progress)), operands, Shape::Operands, self.0)
    }
}

impl Term {
    /// The arguments of a call that has none.
    pub const NONE: [Term; 0] = [];

    /// `definitions`, each pending on the next, and then `last`.
    pub fn pending(definitions: Vec<Term>, last: Term) -> Term {
        definitions.into_iter().rfold(last, |rest, definition| {
            let (shape, span) =
                (Shape::form("begin", [Shape::from(&definition), Shape::from(&rest)]), definition.span);
            Term::new(Kind::Pending(rest), [definition], shape, span)
        })
    }

    /// This form, as one of `kind`, without its first operand and the part or clause that holds it.
    pub fn without_first_part(&self, kind: Kind) -> Term {
        let Written { shape, dropped } = &self.written;
        let written = Written { shape: shape.clone(), dropped: 1..dropped.end.max(1) + 1 };
        Term::new(kind, self.operands[1..].iter().cloned(), written, self.span)
    }

    /// This term with `env` substituted, to be put into any other.
    pub fn closed(&self, env: Env) -> Term {
        Term::from(Rc::new(Suspension { term: self.clone(), env }))
    }
}

impl From<Rc<Suspension>> for Term {
    fn from(suspension: Rc<Suspension>) -> Term {
        let (shape, span) =
            (Shape::from(&suspension.term).under(suspension.env.clone()), suspension.term.span);
        Term::new(Kind::Closed(suspension), [], shape, span)
    }
}
