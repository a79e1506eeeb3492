//! The smaller libraries.

mod batch_io;
mod complaints;
mod dir;
mod itunes;
pub mod properties;
pub mod rackunit;
pub mod signatures;
pub mod suites;
pub mod trace;
mod universe;
pub mod variants;
pub mod world;
mod xexprs;
mod xml;

use std::rc::Rc;

use super::Family;
use crate::reader::Symbol;
use crate::term::{Flavour, Kind, Lambda, Local, Scope, ScopeKind, Shape, Site, Term};

pub static FAMILIES: &[Family] = &[
    batch_io::FAMILY,
    rackunit::FAMILY,
    dir::FAMILY,
    itunes::FAMILY,
    properties::FAMILY,
    signatures::FAMILY,
    suites::FAMILY,
    universe::FAMILY,
    variants::FAMILY,
    xexprs::FAMILY,
];

/// A function that nobody wrote out. `body` is given its parameters as terms.
pub fn implied_function(
    name: Option<Symbol>,
    outer: Option<Rc<Scope>>,
    parameters: impl IntoIterator<Item = Symbol>,
    site: Site,
    body: impl FnOnce(Vec<Term>) -> Term,
) -> Lambda {
    let scope = Scope::new(outer, ScopeKind::Function(name));
    let locals: Vec<Local> = parameters.into_iter().map(|name| scope.declare(name.into())).collect();
    let body = body(locals.iter().map(|local| variable(local, site)).collect());
    let shape =
        Shape::form("lambda", [Shape::list(locals.into_iter().map(Shape::Binder)), Shape::from(&body)]);
    Lambda { name, ..Lambda::plain(scope, body, shape, Flavour::Lexical) }
}

/// A use of `local`, directly inside its scope.
pub fn variable(local: &Local, site: Site) -> Term {
    Term::new(Kind::Local(local.clone()), [], Shape::Variable(Some(local.scope.clone())), site.0)
}

/// `a1`, `a2` and so on.
pub fn numbered_parameters(count: usize) -> impl Iterator<Item = Symbol> {
    (1..=count).map(|number| Symbol::new(&format!("a{number}")))
}
