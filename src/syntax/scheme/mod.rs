//! The forms of Racket and Scheme.

pub(super) mod bindings;
pub(super) mod conditionals;
pub(super) mod control;
pub(super) mod extensions;
pub(super) mod functions;
pub(super) mod records;

use crate::term::Library;

const SCHEMES: Library = Library::RACKET_AND_SCHEME;
