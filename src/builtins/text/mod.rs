//! Strings, characters and symbols.

use super::Family;

pub static FAMILIES: &[Family] = &[];
