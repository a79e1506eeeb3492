//! How a `for` is shown midway: what it has gathered, joined to the present turn and to the loops over what is left.

use super::{Cursor, Looping};
use crate::reader::Symbol;
use crate::term::{Env, Gather, LevelKind, Mutability, RecordKind, Shape, Term, Value};

fn values(all: &[Value]) -> Vec<Shape> {
    all.iter().cloned().map(Shape::Value).collect()
}

fn call(name: &str, parts: impl IntoIterator<Item = Shape>) -> Shape {
    Shape::list([Shape::Name(Symbol::new(name))].into_iter().chain(parts))
}

impl Looping {
    pub(super) fn text(&self, operands: &[Term]) -> Shape {
        let rest = |cursor: &Cursor, so_far| {
            self.remainder(cursor.level, &cursor.env, values(&cursor.sequences), so_far)
        };
        let is_in_body = self.level == self.form.levels.len();
        let present = match operands {
            [body] if is_in_body => Shape::from(body),
            _ => {
                let fillers = operands.iter().map(Shape::from).collect();
                self.remainder(self.level, &self.env, fillers, values(&self.accumulators))
            }
        };
        let alone = |maker| if is_in_body { call(maker, [present.clone()]) } else { present.clone() };
        let so_far = || vec![Shape::Value(self.gathered.clone())];
        let (joiner, gathered, present) = match self.form.gather {
            Gather::Fold => {
                return self.cursors.iter().rfold(present, |inner, cursor| rest(cursor, vec![inner]));
            }
            Gather::List if self.gathered.as_pair().is_none() => ("append", Vec::new(), alone("list")),
            Gather::List => ("append", values(&[Value::list(self.items())]), alone("list")),
            Gather::Vector => {
                let vector = Value::record(RecordKind::Vector(Mutability::Mutable), self.items());
                ("vector-append", values(&[vector]), alone("vector"))
            }
            Gather::Set => ("set-union", vec![call("set", values(&self.items()))], alone("set")),
            Gather::String => ("string-append", values(&self.items()), present),
            Gather::Table => ("hash-union", so_far(), present),
            Gather::Sum => ("+", so_far(), present),
            Gather::Product => ("*", so_far(), present),
            Gather::And => ("and", so_far(), present),
            Gather::Or | Gather::First => ("or", Vec::new(), present),
            Gather::Last => ("begin", so_far(), present),
            Gather::Nothing => ("begin", Vec::new(), present),
        };
        let rests = self.cursors.iter().rev().map(|cursor| rest(cursor, Vec::new()));
        call(joiner, gathered.into_iter().chain([present]).chain(rests))
    }

    /// The loop's own text from `level` inward, with `fillers` for that level's expressions and `so_far` for
    /// its accumulators.
    fn remainder(&self, level: usize, env: &Env, fillers: Vec<Shape>, so_far: Vec<Shape>) -> Shape {
        let (text, is_fold) = (self.form.shape.items(), self.form.gather == Gather::Fold);
        let (clauses, body) = (&text[1 + usize::from(is_fold)], &text[2 + usize::from(is_fold)..]);
        let level = &self.form.levels[level];
        let mut own: Vec<Shape> =
            clauses.items()[level.position..].iter().map(|shape| shape.clone().under(env.clone())).collect();
        for (index, filler) in fillers.into_iter().enumerate() {
            match level.kind {
                LevelKind::Sequences(..) => {
                    own[index] = clauses.items()[level.position + index].with_item(1, filler)
                }
                _ => own[1] = filler,
            }
        }
        let accumulators = is_fold.then(|| {
            let (all, names) = (text[1].items(), self.form.accumulators.locals().map(Shape::Binder));
            let bindings: Vec<Shape> = match <[Shape; 1]>::try_from(so_far) {
                Ok([together]) if self.accumulators.len() != 1 => {
                    vec![Shape::list([Shape::list(names), together])]
                }
                one_each => all
                    .iter()
                    .zip(one_each.map_or_else(|each| each, Vec::from))
                    .map(|(binding, value)| binding.with_item(1, value))
                    .collect(),
            };
            let result =
                all[self.accumulators.len()..].iter().map(|shape| shape.clone().under(self.outer.clone()));
            text[1].with_items(bindings.into_iter().chain(result))
        });
        let body = body.iter().map(|shape| shape.clone().under(env.clone()));
        Shape::list(
            [text[0].clone()].into_iter().chain(accumulators).chain([clauses.with_items(own)]).chain(body),
        )
    }
}
