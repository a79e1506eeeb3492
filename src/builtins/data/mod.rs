//! Booleans, equality, vectors, boxes, tables, promises and streams.

use super::Family;

pub static FAMILIES: &[Family] = &[];
