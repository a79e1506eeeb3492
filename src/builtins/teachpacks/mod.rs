//! The smaller libraries.

use super::Family;

pub static FAMILIES: &[Family] = &[];
