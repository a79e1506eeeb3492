//! Pairs and lists, and the functions that walk them.

use super::Family;

pub static FAMILIES: &[Family] = &[];
