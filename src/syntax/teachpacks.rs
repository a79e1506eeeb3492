//! The forms of `2htdp/universe` and `spd/tags`.

use super::Form;

pub static FORMS: &[Form] = &[];
