//! Booleans, equality, functions as data, and the containers other than lists.

mod booleans;
mod equality;
mod kinds;

use super::Family;

pub static FAMILIES: &[Family] = &[booleans::FAMILY, equality::FAMILY, kinds::FAMILY];
