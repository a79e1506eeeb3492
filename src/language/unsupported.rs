//! The names that a language's own implementation has, so that one which substep lacks is
//! reported as unsupported rather than as undefined.

use super::Language;
use crate::term::Tradition;

const RACKET_FORMS: &str = include_str!("names/racket-forms.txt");
const RACKET_VALUES: &str = include_str!("names/racket-values.txt");
const SCHEME_FORMS: &str = include_str!("names/scheme-forms.txt");
const SCHEME_VALUES: &str = include_str!("names/scheme-values.txt");

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lack {
    /// It may define names, so nothing after it can be understood.
    Form,
    /// It stops nothing until it is reached.
    Value,
}

/// What `name`, which substep does not define, is in the whole of `language`.
pub fn lack_of(name: &str, language: &Language) -> Option<Lack> {
    let (forms, values) = match language.dialect.tradition {
        Tradition::Racket => (RACKET_FORMS, RACKET_VALUES),
        Tradition::Scheme => (SCHEME_FORMS, SCHEME_VALUES),
        Tradition::Student | Tradition::Cs61a => return None,
    };
    let lists = |names: &str| names.split_ascii_whitespace().any(|known| known == name);
    lists(forms).then_some(Lack::Form).or_else(|| lists(values).then_some(Lack::Value))
}
