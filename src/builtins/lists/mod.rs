//! Pairs and lists, and the functions that walk them.

mod building;
pub mod checks;
mod filtering;
mod folding;
mod mapping;
pub mod pairs;

use super::Family;

pub static FAMILIES: &[Family] =
    &[pairs::FAMILY, building::FAMILY, mapping::FAMILY, folding::FAMILY, filtering::FAMILY];
