//! The table of languages and libraries. A language is data: nothing else asks which one it is.

mod bundled;
mod libraries;
mod rules;
mod unsupported;
mod variations;

pub use bundled::{BUNDLES, Bundle, Reach};
pub use libraries::{LIBRARIES, Offer, library_named};
pub use rules::{RULE_SETS, RuleSet};
pub use unsupported::{Gaps, Lack};

use crate::number::Notation;
use crate::reader::{Edition, ReadStyle};
use crate::source::{Case, Constants, OutputStyle, Sharing};
use crate::term::{Dialect, Functions, Library, Lists, Mutability, Naming, OperatorCheck, Printing, Wording};

#[derive(Clone, Copy)]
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
    pub rules: &'static RuleSet,
    pub top_level: TopLevel,
    pub operators: Operators,
    /// Whether a defined function's name is a value, or steps to its `lambda`.
    pub function_names: Naming,
    pub fewest_parameters: usize,
    pub structures: Mutability,
    pub lookup: Lookup,
    pub operator_check: OperatorCheck,
    /// Whether two literals that are written alike are `eq?`.
    pub shares_equal_literals: bool,
    /// Whether `run` ends with a report, or each test prints its own.
    pub prints_test_report: bool,
    /// Whether an expression can do anything but give a value.
    pub has_effects: bool,
    /// Whether arguments and definitions wait until they are needed, and data may hold them so.
    pub is_lazy: bool,
    /// Whether `letrec` gives all its variables their values together, as R5RS has it, or one at a time.
    pub binds_letrec_together: bool,
    pub has_named_let: bool,
    pub has_keyword_arguments: bool,
    /// Whether a body may hold several expressions.
    pub has_long_bodies: bool,
    /// Whether a program may define a name that the language has.
    pub may_redefine: bool,
    /// Whether a quoted list is shown as the value that it is, and a quasiquoted one takes a step to build.
    pub unquotes_lists: bool,
    /// DrRacket's stepper does not step required files, and shows the tests in the place of `(test)`.
    pub is_stepped_by_drracket: bool,
    /// Where to look for a name that the language lacks.
    pub neighbours: Neighbours,
}

/// When a name gets its meaning.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lookup {
    WhenParsed,
    /// Nothing is checked until then either, and any function may turn out to be a macro.
    WhenReached,
}

/// Each holds the ids of languages, the nearest first.
#[derive(Clone, Copy)]
pub enum Neighbours {
    /// Other levels of the same course, and then the libraries.
    Levels(&'static [&'static str]),
    OtherLanguages(&'static [&'static str]),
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
    /// Any expression, and nothing is said of a call until it is made.
    Unchecked,
}

const BSL: Language = Language {
    id: "bsl",
    title: "Beginning Student",
    headers: &["htdp/bsl", "htdp-beginner"],
    module: Some("lang/htdp-beginner"),
    libraries: Library::BSL.union(Library::NEWER),
    dialect: Dialect {
        wording: Wording::Student,
        printing: Printing::Student(OutputStyle::Constructor),
        lists: Lists::Cons,
        functions: Functions::Prefixed,
        sharing: Sharing::Cycles,
        numbers: Notation::Student,
        constants: Constants::Literals,
        reading: ReadStyle::Student(Case::Kept),
        needs_booleans: true,
        has_rest_parameters: false,
        checks_arity_early: true,
        stops_at_shortest: false,
        has_improper_lists: false,
        has_pairs_as_streams: false,
        has_strings_as_letters: true,
    },
    rules: RuleSet::usual(),
    top_level: TopLevel::Module,
    operators: Operators::FirstOrder,
    function_names: Naming::Function,
    fewest_parameters: 1,
    structures: Mutability::Immutable,
    lookup: Lookup::WhenParsed,
    operator_check: OperatorCheck::AfterTheOperands,
    shares_equal_literals: true,
    prints_test_report: true,
    has_effects: false,
    is_lazy: false,
    binds_letrec_together: false,
    has_named_let: false,
    has_keyword_arguments: false,
    has_long_bodies: false,
    may_redefine: false,
    unquotes_lists: true,
    is_stepped_by_drracket: true,
    neighbours: Neighbours::Levels(&["bsl", "bsl+", "isl", "isl+", "asl"]),
};

const BSL_PLUS: Language = Language {
    id: "bsl+",
    title: "Beginning Student with List Abbreviations",
    headers: &["htdp/bsl+", "htdp-beginner-abbr"],
    module: Some("lang/htdp-beginner-abbr"),
    libraries: Library::BSL.union(Library::ABBREVIATIONS).union(Library::NEWER),
    dialect: Dialect { lists: Lists::List, ..BSL.dialect },
    ..BSL
};

const ISL: Language = Language {
    id: "isl",
    title: "Intermediate Student",
    headers: &["htdp/isl", "htdp-intermediate"],
    module: Some("lang/htdp-intermediate"),
    libraries: Library::ISL.union(Library::ABBREVIATIONS).union(Library::NEWER),
    operators: Operators::Names,
    ..BSL_PLUS
};

const ISL_PLUS: Language = Language {
    id: "isl+",
    title: "Intermediate Student with Lambda",
    headers: &["htdp/isl+", "htdp-intermediate-lambda"],
    module: Some("lang/htdp-intermediate-lambda"),
    libraries: Library::ISL_PLUS.union(Library::ABBREVIATIONS).union(Library::NEWER),
    operators: Operators::Expressions,
    function_names: Naming::Constant,
    dialect: Dialect { functions: Functions::Named, ..BSL_PLUS.dialect },
    ..BSL_PLUS
};

const ASL: Language = Language {
    id: "asl",
    title: "Advanced Student",
    headers: &["htdp/asl", "htdp-advanced"],
    module: Some("lang/htdp-advanced"),
    libraries: Library::ASL.union(Library::ABBREVIATIONS).union(Library::NEWER),
    dialect: Dialect { sharing: Sharing::Everything, ..ISL_PLUS.dialect },
    fewest_parameters: 0,
    structures: Mutability::Mutable,
    has_effects: true,
    has_named_let: true,
    is_stepped_by_drracket: false,
    ..ISL_PLUS
};

const RACKET: Language = Language {
    id: "racket",
    title: "Racket",
    headers: &["racket", "racket/base", "scheme", "scheme/base", "plt-pretty-big-text"],
    module: Some("racket"),
    libraries: libraries::RACKET,
    dialect: Dialect {
        wording: Wording::Racket,
        printing: Printing::Print,
        lists: Lists::Quoted,
        functions: Functions::Opaque,
        sharing: Sharing::Cycles,
        numbers: Notation::Racket,
        constants: Constants::Literals,
        reading: ReadStyle::Racket,
        needs_booleans: false,
        has_rest_parameters: true,
        checks_arity_early: true,
        stops_at_shortest: false,
        has_improper_lists: true,
        has_pairs_as_streams: false,
        has_strings_as_letters: false,
    },
    rules: RuleSet::usual(),
    top_level: TopLevel::Module,
    operators: Operators::Unchecked,
    function_names: Naming::Function,
    fewest_parameters: 0,
    structures: Mutability::Immutable,
    lookup: Lookup::WhenParsed,
    operator_check: OperatorCheck::AfterTheOperands,
    shares_equal_literals: true,
    prints_test_report: true,
    has_effects: true,
    is_lazy: false,
    binds_letrec_together: false,
    has_named_let: true,
    has_keyword_arguments: true,
    has_long_bodies: true,
    may_redefine: true,
    unquotes_lists: false,
    is_stepped_by_drracket: false,
    neighbours: Neighbours::Levels(&[]),
};

const LAZY: Language = Language {
    id: "lazy",
    title: "Lazy Racket",
    headers: &["lazy"],
    module: Some("lazy"),
    libraries: Library::RACKET.union(Library::LAZY),
    dialect: Dialect { lists: Lists::List, ..RACKET.dialect },
    function_names: Naming::Constant,
    is_lazy: true,
    unquotes_lists: true,
    ..RACKET
};

const SCHEME: Language = Language {
    id: "scheme",
    title: "Scheme",
    headers: &["sicp", "r5rs", "planet neil/sicp"],
    module: Some("sicp"),
    libraries: Library::SCHEME.union(Library::LATER_SCHEME),
    binds_letrec_together: true,
    dialect: Dialect {
        printing: Printing::Write,
        reading: ReadStyle::Scheme(Case::Kept),
        checks_arity_early: false,
        stops_at_shortest: true,
        has_pairs_as_streams: true,
        ..RACKET.dialect
    },
    top_level: TopLevel::Interactive,
    neighbours: Neighbours::OtherLanguages(&["cs61a", "scheme", "racket", "cs61a-2024"]),
    ..RACKET
};

const CS61A: Language = Language {
    id: "cs61a",
    title: "CS 61A Scheme",
    headers: &[],
    module: None,
    libraries: Library::CS61A.union(Library::CS61A_2020),
    dialect: Dialect {
        wording: Wording::Cs61a(Edition::Of2020),
        printing: Printing::Cs61a,
        checks_arity_early: false,
        has_improper_lists: false,
        functions: Functions::Source,
        numbers: Notation::Python,
        reading: ReadStyle::Cs61a(Edition::Of2020),
        ..RACKET.dialect
    },
    top_level: TopLevel::Resuming,
    lookup: Lookup::WhenReached,
    prints_test_report: false,
    operator_check: OperatorCheck::BeforeTheOperands,
    neighbours: Neighbours::OtherLanguages(&[]),
    ..RACKET
};

const CS61A_2024: Language = Language {
    id: "cs61a-2024",
    title: "CS 61A Scheme, from 2021 on",
    libraries: Library::CS61A.union(Library::CS61A_2024),
    dialect: Dialect {
        wording: Wording::Cs61a(Edition::Of2024),
        reading: ReadStyle::Cs61a(Edition::Of2024),
        has_improper_lists: true,
        ..CS61A.dialect
    },
    operator_check: OperatorCheck::AfterTheOperands,
    shares_equal_literals: false,
    ..CS61A
};

/// The student languages come first, from the smallest to the largest.
pub static LANGUAGES: [Language; 10] =
    [BSL, BSL_PLUS, ISL, ISL_PLUS, ASL, RACKET, SCHEME, CS61A, CS61A_2024, LAZY];

impl Language {
    pub fn with_id(id: &str) -> Option<&'static Language> {
        LANGUAGES.iter().find(|language| language.id == id)
    }

    pub fn with_header(header: &str) -> Option<&'static Language> {
        LANGUAGES.iter().find(|language| language.headers.contains(&header))
    }

    pub fn is_for_students(&self) -> bool {
        self.dialect.wording == Wording::Student
    }

    /// The student language that the library at `path` is, such as `lang/htdp-advanced`.
    pub fn level_at(path: &str) -> Option<&'static Language> {
        let path = libraries::plain_path(path);
        let is_it = |level: &&Language| level.module == Some(path) || level.headers.first() == Some(&path);
        LANGUAGES.iter().filter(|language| language.is_for_students()).find(is_it)
    }

    /// The language of a file that names none.
    pub fn usual_for(file_name: &str) -> &'static Language {
        let is_scheme = std::path::Path::new(file_name)
            .extension()
            .is_some_and(|ending| ending.eq_ignore_ascii_case("scm"));
        if is_scheme { &SCHEME } else { &ISL_PLUS }
    }
}
