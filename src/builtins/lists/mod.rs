//! Pairs and lists, and the functions that walk them.

pub mod arguments;
mod arranging;
pub mod building;
pub mod filtering;
mod folding;
mod keyed;
pub mod mapping;
pub mod pairs;
mod removing;
mod searching;
mod selecting;
mod slicing;
pub mod sorting;
pub mod unfolding;

use super::Family;
use crate::term::Library;

/// `racket/list`, and the Schemes that have the same function.
const LIST_AND_SCHEME: Library = Library::LIST.union(Library::SCHEME);

pub static FAMILIES: &[Family] = &[
    pairs::FAMILY,
    selecting::FAMILY,
    building::FAMILY,
    slicing::FAMILY,
    arranging::FAMILY,
    searching::FAMILY,
    removing::FAMILY,
    mapping::FAMILY,
    folding::FAMILY,
    filtering::FAMILY,
    keyed::FAMILY,
    sorting::FAMILY,
];
