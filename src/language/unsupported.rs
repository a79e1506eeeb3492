//! The names that a language's own implementation has, so that one which substep lacks is
//! reported as unsupported rather than as undefined.

use super::libraries::{library_named, plain_path};
use super::{Bundle, Language};
use crate::reader::Symbol;

const RACKET_FORMS: &str = include_str!("names/racket-forms.txt");
const RACKET_VALUES: &str = include_str!("names/racket-values.txt");
const SCHEME_FORMS: &str = include_str!("names/scheme-forms.txt");
const SCHEME_VALUES: &str = include_str!("names/scheme-values.txt");
/// Each line has a library's path, and names that it has. `tools/record-names.rkt` writes it.
const LIBRARY_NAMES: &str = include_str!("names/libraries.txt");

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lack {
    /// It may define names, so nothing after it can be understood.
    Form,
    /// It stops nothing until it is reached.
    Value,
}

/// What a module's language and libraries have, and substep does not.
#[derive(Clone, Default)]
pub struct Gaps {
    /// Lists of names, each with whose they are.
    lists: Vec<(&'static str, Lack, &'static str)>,
    /// Libraries that substep has nothing of. Any name might be theirs.
    libraries: Vec<String>,
    /// What a `require` has put before a library's names.
    prefixes: Vec<String>,
    /// The names that a `require` has changed, as they are now and as the library has them.
    renamed: Vec<(Symbol, Symbol)>,
}

const RACKET: [(&str, Lack, &str); 2] =
    [("Racket", Lack::Form, RACKET_FORMS), ("Racket", Lack::Value, RACKET_VALUES)];

const SCHEME: [(&str, Lack, &str); 2] =
    [("Scheme", Lack::Form, SCHEME_FORMS), ("Scheme", Lack::Value, SCHEME_VALUES)];

/// Racket has the first of these, but they would not look inside a lazy list.
const LAZY: (&str, Lack, &str) = ("Lazy Racket", Lack::Value, include_str!("names/lazy.txt"));
const PAINTER_NAMES: &str = include_str!("names/sicp-pict.txt");

impl Language {
    /// The names that its libraries have and it does not.
    pub fn withheld(&self) -> impl Iterator<Item = &'static str> {
        if self.is_lazy { LAZY.2 } else { "" }.split_ascii_whitespace()
    }
}

impl Gaps {
    pub fn of(language: &Language) -> Gaps {
        let mut gaps = Gaps::default();
        language.module.iter().for_each(|path| gaps.add_known(path));
        gaps
    }

    /// Notes that the library at `path` has been required.
    pub fn add(&mut self, path: &str) {
        if library_named(path).is_some() || Bundle::at(path).is_some() {
            self.add_known(path)
        } else {
            self.add_unknown(path)
        }
    }

    fn add_known(&mut self, path: &str) {
        let path = plain_path(path);
        match path {
            "racket" | "racket/base" | "scheme" | "scheme/base" => self.lists.extend(RACKET),
            "sicp" => self.lists.extend(SCHEME),
            "lazy" => self.lists.extend([LAZY].into_iter().chain(RACKET)),
            "sicp-pict" => self.lists.push(("sicp-pict", Lack::Value, PAINTER_NAMES)),
            _ => {}
        }
        let lines = LIBRARY_NAMES.lines().filter_map(|line| line.split_once(' '));
        self.lists
            .extend(lines.filter(|(own, _)| *own == path).map(|(own, names)| (own, Lack::Value, names)));
    }

    pub fn add_prefix(&mut self, prefix: &str) {
        self.prefixes.push(prefix.into());
    }

    pub fn add_renamings(&mut self, old_and_new: &[(Symbol, Symbol)]) {
        self.renamed.extend(old_and_new.iter().map(|(old, new)| (*new, *old)));
    }

    /// Takes in what a file lacks that passes its libraries' names on.
    pub fn include(&mut self, other: &Gaps) {
        self.lists.extend(other.lists.iter().filter(|list| !self.lists.contains(list)).collect::<Vec<_>>());
        other.libraries.iter().for_each(|path| self.add_unknown(path));
    }

    fn add_unknown(&mut self, path: &str) {
        if !self.libraries.iter().any(|known| known == path) {
            self.libraries.push(path.into());
        }
    }

    /// What `name`, which substep does not define, would have been, and whose.
    pub fn lack_of(&self, name: &str) -> Option<(Lack, &'static str)> {
        let renamed =
            self.renamed.iter().filter(|(new, _)| new.as_str() == name).map(|(_, old)| old.as_str());
        let bare = self.prefixes.iter().filter_map(|prefix| name.strip_prefix(prefix));
        let spellings: Vec<&str> = renamed.chain(bare).chain([name]).collect();
        let has_it = |(.., names): &&(_, _, &str)| {
            names.split_ascii_whitespace().any(|known| spellings.contains(&known))
        };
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
