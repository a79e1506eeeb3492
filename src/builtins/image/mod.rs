//! `2htdp/image`.

use super::Family;

pub static FAMILIES: &[Family] = &[];
