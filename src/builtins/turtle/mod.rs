//! CS 61A's turtle graphics.

use super::Family;

pub static FAMILIES: &[Family] = &[];
