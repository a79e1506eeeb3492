//! The forms of `rackunit` and `racket/trace`.

use super::Form;

pub static FORMS: &[Form] = &[];
