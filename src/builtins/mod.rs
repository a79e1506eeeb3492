//! The built-ins, one file for each family. Each is declared once, with its arity, its help
//! and the languages that offer it.

mod arguments;
pub mod control;
mod data;
mod effects;
pub mod exceptions;
mod image;
mod lists;
mod numbers;
pub mod posn;
pub mod sequences;
mod structures;
pub mod teachpacks;
mod text;
mod turtle;

pub use arguments::MOST_ITEMS;
pub use data::sets::set_of;
pub use lists::building::APPEND;
pub use lists::pairs::{CONS, LIST};
pub use lists::unfolding::sketch;
pub use text::symbols::DEFAULT;

use crate::term::{Builtin, Library};

/// The built-ins of one file.
pub type Family = &'static [Builtin];

const STUDENT_AND_RACKET: Library = Library::STUDENT.union(Library::RACKET);
const ASL_AND_RACKET: Library = Library::ASL.union(Library::RACKET);
const WITH_EFFECTS: Library = Library::ASL.union(Library::RACKET_AND_SCHEME);
const SCHEMES: Library = Library::SCHEME.union(Library::CS61A);

static GROUPS: &[&[Family]] = &[
    numbers::FAMILIES,
    text::FAMILIES,
    lists::FAMILIES,
    data::FAMILIES,
    effects::FAMILIES,
    image::FAMILIES,
    turtle::FAMILIES,
    teachpacks::FAMILIES,
    &[posn::FAMILY, control::FAMILY, exceptions::FAMILY, sequences::FAMILY],
];

/// Every built-in that any of `libraries` offers.
pub fn offered_by(libraries: Library) -> impl Iterator<Item = &'static Builtin> {
    GROUPS
        .iter()
        .copied()
        .flatten()
        .copied()
        .flatten()
        .filter(move |builtin| builtin.libraries.intersects(libraries))
}

impl Builtin {
    pub fn names(&self) -> impl Iterator<Item = &'static str> + use<> {
        std::iter::once(self.name).chain(self.aliases.iter().copied())
    }
}
