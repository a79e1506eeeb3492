//! The pieces that unfoldings are made of.

use super::pairs::{CONS, LIST};
use crate::reader::{Bracket, Symbol};
use crate::runtime::Call;
use crate::term::{Behaviour, Builtin, BuiltinKind, Constructor, Fault, Shape, Term, Value};

/// The most items of a list that one step unfolds into calls.
pub const PIECE: usize = 1000;

pub const VALUES: Builtin = Builtin::new(
    "(values value ...)",
    Behaviour::Construct(Constructor::Values, |call| Ok(Value::values(call.arguments.to_vec()))),
)
.that(BuiltinKind::Chooses);

/// Carries on the work of the built-in called `name`, whose arguments have been checked.
pub const fn twin(name: &'static str, run: fn(&mut Call) -> Result<Term, Fault>) -> Builtin {
    Builtin::unfold(name, run)
}

/// One place on a walk along a list.
pub struct Stop {
    pub item: Value,
    pub rest: Value,
    /// The same call, on the rest of the list.
    pub onward: Term,
}

impl Call<'_> {
    /// The front of the list at `index`, unless the list is at its end. `twin` walks on from there.
    pub fn stop(&self, index: usize, twin: &'static Builtin) -> Option<Stop> {
        let (item, rest) = self.split(&self.arguments[index])?;
        let arguments =
            self.arguments.iter().enumerate().map(|(at, other)| if at == index { &rest } else { other });
        let onward = self.site.call(twin, arguments);
        Some(Stop { item, rest, onward })
    }

    /// Cuts a long list in two, if it is the last of `count` arguments: the first piece, and the rest.
    /// It is unfolded a piece at a time, so that no step builds a million calls.
    pub fn pieces(&self, count: usize) -> Option<(Value, Value)> {
        let (store, list) = (self.store(), self.arguments.last().filter(|_| self.arguments.len() == count)?);
        let rest = (0..PIECE).try_fold(list, |list, _| Some(store.rest(list.as_pair()?)))?;
        let front = || Value::list(store.items(list).take(PIECE).cloned().collect::<Vec<_>>());
        (rest.as_pair().is_some() && store.is_list(rest)).then(|| (front(), rest.clone()))
    }

    /// Does `work` as if the last argument were `last`.
    pub fn with_last<T>(&mut self, last: Value, work: impl FnOnce(&mut Call) -> T) -> T {
        let arguments = [&self.arguments[..self.arguments.len() - 1], &[last]].concat();
        work(&mut Call { arguments: &arguments, effects: self.effects, ..*self })
    }

    /// `(list item ...)`, or the empty list itself.
    pub fn listing(&self, items: Vec<Term>) -> Term {
        if items.is_empty() { Value::Empty.into() } else { self.site.call(&LIST, items) }
    }

    /// `(cons item rest)`.
    pub fn consing(&self, item: impl Into<Term>, rest: Term) -> Term {
        self.site.call(&CONS, [item.into(), rest])
    }

    /// `(begin effect ... (void))`.
    pub fn for_effect(&self, effects: Vec<Term>) -> Term {
        self.site.begin(effects, Value::Void.into())
    }

    /// `(values first second)`.
    pub fn both(&self, first: impl Into<Term>, second: impl Into<Term>) -> Term {
        self.site.call(&VALUES, [first.into(), second.into()])
    }
}

/// `(lambda () body)`, for showing a call of a thunk in the thunk's place.
pub fn thunk_around(body: &Term) -> Shape {
    Shape::form("lambda", [Shape::list([]), body.into()])
}

const KEYWORDS: [&str; 11] = [
    "let",
    "let-values",
    "if",
    "match",
    "begin",
    "set!",
    "for/fold",
    "for*/fold",
    "delay",
    "cons-stream",
    "stream-cons",
];

/// The shape that `text` spells, with one of `parts` for each `_`.
pub fn sketch(text: &str, parts: impl IntoIterator<Item = Shape>) -> Shape {
    let mut parts = parts.into_iter();
    let (mut outer, mut shapes) = (Vec::new(), Vec::new());
    for piece in text.split_inclusive(['(', ')', '[', ']', ' ']) {
        match piece.trim_end_matches(['(', ')', '[', ']', ' ']) {
            "" => {}
            "_" => shapes.extend(parts.next()),
            word if KEYWORDS.contains(&word) => shapes.push(Shape::word(word)),
            word if word.starts_with('#') => shapes.push(Shape::Spelled(word.into())),
            word => shapes.push(Shape::Name(Symbol::new(word))),
        }
        if piece.ends_with(['(', '[']) {
            outer.push(std::mem::take(&mut shapes));
        } else if piece.ends_with([')', ']']) {
            let bracket = if piece.ends_with(')') { Bracket::Round } else { Bracket::Square };
            let inner = std::mem::replace(&mut shapes, outer.pop().unwrap_or_default());
            shapes.push(Shape::bracketed(bracket, inner));
        }
    }
    shapes.swap_remove(0)
}
