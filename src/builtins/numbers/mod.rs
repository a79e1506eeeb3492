//! Numbers.

use super::Family;

pub static FAMILIES: &[Family] = &[];
