//! The table of languages and libraries. A language is data: nothing else asks which one it is.

mod libraries;
mod unsupported;

pub use libraries::{LIBRARIES, Offer, library_named};
pub use unsupported::{Gaps, Lack};

use crate::number::Notation;
use crate::reader::ReadStyle;
use crate::term::{Dialect, Functions, Library, Lists, Mutability, Naming, Sharing, Tradition};

pub struct Language {
    /// Its name on the command line.
    pub id: &'static str,
    pub title: &'static str,
    /// What a `#lang` line or DrRacket's header may call it.
    headers: &'static [&'static str],
    /// The Racket module whose names it would have if it lacked none.
    module: Option<&'static str>,
    /// Which forms and built-ins it has.
    pub libraries: Library,
    pub dialect: Dialect,
    pub top_level: TopLevel,
    pub operators: Operators,
    /// Whether a defined function's name is a value, or steps to its `lambda`.
    pub function_names: Naming,
    pub fewest_parameters: usize,
    pub structures: Mutability,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TopLevel {
    /// The whole file is checked before it runs, and a name is defined once.
    Module,
    /// Forms are taken one at a time, and any name may be defined again.
    Interactive,
    /// As `Interactive`, and an error abandons only the rest of its line.
    Resuming,
}

/// What may follow an open parenthesis.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operators {
    /// The name of a function, which may stand nowhere else.
    FirstOrder,
    Names,
    Expressions,
    /// Any expression, which may turn out to be a macro. No name is resolved until it is reached.
    Late,
}

const BSL: Language = Language {
    id: "bsl",
    title: "Beginning Student",
    headers: &["htdp/bsl", "htdp-beginner"],
    module: Some("lang/htdp-beginner"),
    libraries: Library::BSL,
    dialect: Dialect {
        tradition: Tradition::Student,
        lists: Lists::Cons,
        functions: Functions::Outlined,
        sharing: Sharing::Cycles,
        numbers: Notation::Student,
        reading: ReadStyle::Student,
    },
    top_level: TopLevel::Module,
    operators: Operators::FirstOrder,
    function_names: Naming::Function,
    fewest_parameters: 1,
    structures: Mutability::Immutable,
};

const BSL_PLUS: Language = Language {
    id: "bsl+",
    title: "Beginning Student with List Abbreviations",
    headers: &["htdp/bsl+", "htdp-beginner-abbr"],
    module: Some("lang/htdp-beginner-abbr"),
    libraries: Library::BSL.union(Library::ABBREVIATIONS),
    dialect: Dialect { lists: Lists::List, ..BSL.dialect },
    ..BSL
};

const ISL: Language = Language {
    id: "isl",
    title: "Intermediate Student",
    headers: &["htdp/isl", "htdp-intermediate"],
    module: Some("lang/htdp-intermediate"),
    libraries: Library::ISL.union(Library::ABBREVIATIONS),
    dialect: Dialect { functions: Functions::Named, ..BSL_PLUS.dialect },
    operators: Operators::Names,
    ..BSL
};

const ISL_PLUS: Language = Language {
    id: "isl+",
    title: "Intermediate Student with Lambda",
    headers: &["htdp/isl+", "htdp-intermediate-lambda"],
    module: Some("lang/htdp-intermediate-lambda"),
    libraries: Library::ISL_PLUS.union(Library::ABBREVIATIONS),
    operators: Operators::Expressions,
    function_names: Naming::Constant,
    ..BSL_PLUS
};

const ASL: Language = Language {
    id: "asl",
    title: "Advanced Student",
    headers: &["htdp/asl", "htdp-advanced"],
    module: Some("lang/htdp-advanced"),
    libraries: Library::ASL.union(Library::ABBREVIATIONS),
    dialect: Dialect { sharing: Sharing::Everything, ..ISL_PLUS.dialect },
    fewest_parameters: 0,
    structures: Mutability::Mutable,
    ..ISL_PLUS
};

const RACKET: Language = Language {
    id: "racket",
    title: "Racket",
    headers: &["racket", "racket/base", "scheme", "scheme/base", "plt-pretty-big-text"],
    module: Some("racket"),
    libraries: libraries::RACKET,
    dialect: Dialect {
        tradition: Tradition::Racket,
        lists: Lists::Quoted,
        functions: Functions::Opaque,
        sharing: Sharing::Cycles,
        numbers: Notation::Racket,
        reading: ReadStyle::Racket,
    },
    top_level: TopLevel::Module,
    operators: Operators::Expressions,
    function_names: Naming::Function,
    fewest_parameters: 0,
    structures: Mutability::Immutable,
};

const SCHEME: Language = Language {
    id: "scheme",
    title: "Scheme",
    headers: &["sicp", "r5rs", "planet neil/sicp"],
    module: Some("sicp"),
    libraries: Library::SCHEME,
    dialect: Dialect { tradition: Tradition::Scheme, reading: ReadStyle::Scheme, ..RACKET.dialect },
    top_level: TopLevel::Interactive,
    ..RACKET
};

const CS61A: Language = Language {
    id: "cs61a",
    title: "CS 61A Scheme",
    headers: &[],
    module: None,
    libraries: Library::CS61A,
    dialect: Dialect {
        tradition: Tradition::Cs61a,
        functions: Functions::Source,
        numbers: Notation::Python,
        reading: ReadStyle::Cs61a,
        ..RACKET.dialect
    },
    top_level: TopLevel::Resuming,
    operators: Operators::Late,
    ..RACKET
};

/// The student languages come first, from the smallest to the largest.
pub static LANGUAGES: [Language; 8] = [BSL, BSL_PLUS, ISL, ISL_PLUS, ASL, RACKET, SCHEME, CS61A];

impl Language {
    pub fn with_id(id: &str) -> Option<&'static Language> {
        LANGUAGES.iter().find(|language| language.id == id)
    }

    pub fn with_header(header: &str) -> Option<&'static Language> {
        LANGUAGES.iter().find(|language| language.headers.contains(&header))
    }

    /// The language of a file that names none.
    pub fn usual_for(file_name: &str) -> &'static Language {
        let is_scheme = std::path::Path::new(file_name)
            .extension()
            .is_some_and(|ending| ending.eq_ignore_ascii_case("scm"));
        if is_scheme { &SCHEME } else { &ISL_PLUS }
    }

    pub fn is_for_students(&self) -> bool {
        self.dialect.tradition == Tradition::Student
    }

    /// Whether an expression can do anything but give a value.
    pub fn has_effects(&self) -> bool {
        self.fewest_parameters == 0
    }
}
