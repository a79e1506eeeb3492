//! Printing, reading, files, clocks and errors.

use super::Family;

pub static FAMILIES: &[Family] = &[];
