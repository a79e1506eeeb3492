//! Goes through all the terms of a program's text.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{Global, Kind, Shape, Target, Term};

/// Each of `terms` and each term inside them, once.
pub fn all_terms<'t>(terms: impl DoubleEndedIterator<Item = &'t Term>) -> impl Iterator<Item = Term> {
    let (mut pending, mut seen) = (terms.rev().map(Shape::from).collect::<Vec<_>>(), FxHashSet::default());
    std::iter::from_fn(move || {
        loop {
            match &pending.pop()? {
                Shape::Part(term) if seen.insert(term.address()) => {
                    add_parts(term, &mut pending);
                    return Some(term.clone());
                }
                Shape::List(items) if seen.insert(Rc::as_ptr(items).addr()) => {
                    pending.extend(items.shapes.iter().rev().cloned())
                }
                Shape::Prefixed(_, inner) | Shape::Under(_, inner) => pending.push((**inner).clone()),
                _ => {}
            }
        }
    })
}

fn add_parts(term: &Term, pending: &mut Vec<Shape>) {
    match &term.kind {
        Kind::Lambda(lambda) => pending.extend(lambda.clauses().map(|clause| Shape::from(&clause.body))),
        Kind::Lift(block) => pending.push(Shape::from(&block.contents)),
        Kind::Let(form) | Kind::LazyLet(form) => pending.push(Shape::from(&form.body)),
        Kind::Pending(inner) | Kind::Expand(inner) | Kind::Begin(inner) => pending.push(inner.into()),
        _ => {}
    }
    pending.extend(term.operands.iter().map(Shape::from));
    pending.push(term.written.shape.clone());
}

impl Term {
    /// The top-level variables that this term itself defines.
    pub fn defined_globals(&self) -> Vec<&Rc<Global>> {
        let targets: Vec<&Target> = match &self.kind {
            Kind::DefineLate(late) => return vec![&late.global],
            Kind::Define(definition) => definition.targets.iter().collect(),
            Kind::DefineStruct(definition) => {
                definition.operations.iter().map(|(target, _)| target).collect()
            }
            _ => Vec::new(),
        };
        targets
            .into_iter()
            .filter_map(|target| if let Target::Global(global) = target { Some(global) } else { None })
            .collect()
    }

    /// The top-level variable that this term is.
    pub fn as_global(&self) -> Option<&Rc<Global>> {
        match &self.kind {
            Kind::Global(global) => Some(global),
            Kind::Late(late) if late.scope.is_none() => Some(&late.global),
            _ => None,
        }
    }
}
