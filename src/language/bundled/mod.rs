//! The libraries that are written in Scheme. None is parsed until a program needs one of its names.
//!
//! A file offers each definition that has help above it: a line of purpose, then a line with `>` and an example.

use std::path::Path;

use crate::term::Help;

pub struct Bundle {
    /// What messages call its file.
    pub title: &'static str,
    pub text: &'static str,
    pub reach: Reach,
}

/// How a program comes to have a bundle's names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// In the language with this id, wherever the program gives a name no other meaning. They are stepped over.
    Fallback(&'static str),
    /// They take the place of the built-ins of the language with this id.
    Prelude(&'static str),
    /// By requiring this path.
    Required(&'static str),
    /// By loading a file whose path ends so. They take the place of its text.
    Loaded(&'static str),
}

pub struct Offered {
    pub name: &'static str,
    pub is_macro: bool,
    pub help: Help,
}

macro_rules! bundle {
    ($file:literal, $reach:expr) => {
        Bundle { title: concat!("substep's ", $file), text: include_str!($file), reach: $reach }
    };
}

pub static BUNDLES: [Bundle; 9] = [
    bundle!("control.rkt", Reach::Fallback("scheme")),
    bundle!("lists.rkt", Reach::Fallback("scheme")),
    bundle!("numbers.rkt", Reach::Fallback("scheme")),
    bundle!("strings.rkt", Reach::Fallback("scheme")),
    bundle!("tables.rkt", Reach::Fallback("scheme")),
    bundle!("utilities.rkt", Reach::Fallback("scheme")),
    bundle!("lazy.rkt", Reach::Prelude("lazy")),
    bundle!("painters.rkt", Reach::Required("sicp-pict")),
    bundle!("test-manager.rkt", Reach::Loaded("test-manager/load.scm")),
];

impl Bundle {
    pub fn reached_by(reach: Reach) -> impl Iterator<Item = &'static Bundle> {
        BUNDLES.iter().filter(move |bundle| bundle.reach == reach)
    }

    /// The bundles that a program in the language with this id has without asking.
    pub fn of(id: &'static str) -> impl Iterator<Item = &'static Bundle> {
        Bundle::reached_by(Reach::Fallback(id)).chain(Bundle::reached_by(Reach::Prelude(id)))
    }

    pub fn at(path: &str) -> Option<&'static Bundle> {
        BUNDLES.iter().find(|bundle| bundle.path() == Some(path))
    }

    pub fn in_place_of(file: &Path) -> Option<&'static Bundle> {
        BUNDLES.iter().find(|bundle| matches!(bundle.reach, Reach::Loaded(end) if file.ends_with(end)))
    }

    pub fn path(&self) -> Option<&'static str> {
        if let Reach::Required(path) = self.reach { Some(path) } else { None }
    }

    pub fn offered(&self) -> impl Iterator<Item = Offered> + use<> {
        self.text.split("\n\n;; ").filter_map(|entry| {
            let mut lines = entry.lines();
            let (purpose, example) = (lines.next()?, lines.next()?.strip_prefix(";; > ")?);
            let (keyword, rest) = lines.next()?.split_once(' ')?;
            let name = rest.trim_start_matches('(').split([' ', ')']).next()?;
            let signature = if rest.starts_with('(') { first_list(rest) } else { name };
            let help = Help { signature, purpose, example };
            Some(Offered { name, is_macro: keyword.starts_with("(define-syntax"), help })
        })
    }
}

fn first_list(text: &str) -> &str {
    let mut depth = 0;
    let end = text.find(|character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        depth == 0
    });
    end.map_or(text, |end| &text[..=end])
}
