//! The names that a language's own implementation has, so that one which substep lacks is
//! reported as unsupported rather than as undefined.

use super::Language;
use crate::term::Tradition;

const RACKET_FORMS: &str = include_str!("names/racket-forms.txt");
const RACKET_VALUES: &str = include_str!("names/racket-values.txt");
const SCHEME_FORMS: &str = include_str!("names/scheme-forms.txt");
const SCHEME_VALUES: &str = include_str!("names/scheme-values.txt");
/// Each line has a library's path, and names of it that substep lacks.
const LIBRARY_VALUES: &str = include_str!("names/library-values.txt");

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lack {
    /// It may define names, so nothing after it can be understood.
    Form,
    /// It stops nothing until it is reached.
    Value,
}

/// What a module's language and libraries have, and substep does not.
#[derive(Clone)]
pub struct Gaps {
    /// Lists of names, each with whose they are.
    lists: Vec<(&'static str, Lack, &'static str)>,
    /// Libraries that substep has nothing of. Any name might be theirs.
    libraries: Vec<String>,
}

const RACKET: [(&str, Lack, &str); 2] =
    [("Racket", Lack::Form, RACKET_FORMS), ("Racket", Lack::Value, RACKET_VALUES)];

impl Gaps {
    pub fn of(language: &Language) -> Gaps {
        let lists = match language.dialect.tradition {
            Tradition::Racket => RACKET.into(),
            Tradition::Scheme => {
                vec![("Scheme", Lack::Form, SCHEME_FORMS), ("Scheme", Lack::Value, SCHEME_VALUES)]
            }
            Tradition::Student | Tradition::Cs61a => Vec::new(),
        };
        Gaps { lists, libraries: Vec::new() }
    }

    /// Notes that the library at `path`, which substep has all or part of, has been required.
    pub fn add_known(&mut self, path: &str) {
        if matches!(path, "racket" | "racket/base" | "scheme" | "scheme/base") {
            self.lists.extend(RACKET);
        }
        let lines = LIBRARY_VALUES.lines().filter_map(|line| line.split_once(' '));
        self.lists
            .extend(lines.filter(|(own, _)| *own == path).map(|(own, names)| (own, Lack::Value, names)));
    }

    pub fn add_unknown(&mut self, path: &str) {
        if !self.libraries.iter().any(|known| known == path) {
            self.libraries.push(path.into());
        }
    }

    /// What `name`, which substep does not define, would have been, and whose.
    pub fn lack_of(&self, name: &str) -> Option<(Lack, &'static str)> {
        let has_it = |(.., names): &&(_, _, &str)| names.split_ascii_whitespace().any(|known| known == name);
        self.lists.iter().find(has_it).map(|(owner, lack, _)| (*lack, *owner))
    }

    /// Why `name` has no meaning, if that is substep's doing.
    pub fn explain(&self, name: &str) -> Option<String> {
        let owner = self.lack_of(name).map(|(_, owner)| owner).or(name.starts_with("#%").then_some("Racket"));
        match (owner, self.libraries.join(" or ")) {
            (Some(owner), _) => Some(format!("{name}: this part of {owner} is unsupported in substep")),
            (None, libraries) if libraries.is_empty() => None,
            (None, libraries) => {
                Some(format!("{name}: this name must come from {libraries}, which is unsupported in substep"))
            }
        }
    }
}
