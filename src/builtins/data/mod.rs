//! Booleans, equality, functions as data, and the containers other than lists.

mod booleans;
mod cells;
mod equality;
mod functions;
mod kinds;
mod lazy;
pub mod mutable_lists;
mod promises;
mod scheme_tables;
pub mod sets;
pub mod streams;
mod table_changes;
mod tables;
mod vector_walks;
mod vectors;

use super::Family;

pub static FAMILIES: &[Family] = &[
    booleans::FAMILY,
    equality::FAMILY,
    kinds::FAMILY,
    functions::FAMILY,
    cells::FAMILY,
    mutable_lists::FAMILY,
    mutable_lists::BY_EQUAL,
    mutable_lists::BY_EQV,
    mutable_lists::BY_EQ,
    sets::FAMILY,
    vectors::FAMILY,
    vector_walks::FAMILY,
    tables::FAMILY,
    table_changes::FAMILY,
    scheme_tables::FAMILY,
    promises::FAMILY,
    lazy::FAMILY,
    streams::FAMILY,
];
