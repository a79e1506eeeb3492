//! What a built-in is. The built-ins themselves are in `builtins`.

use bitflags::bitflags;

use super::{Arity, Dialect, Fault, Lists, Shortcut, Term, Value};
use crate::runtime::Call;

pub struct Builtin {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    pub arity: Arity,
    /// The keywords it accepts, without `#:`.
    pub keywords: &'static [&'static str],
    pub behaviour: Behaviour,
    pub kind: BuiltinKind,
    pub steps: Steps,
    pub shortcut: Option<Shortcut>,
    pub libraries: Library,
    pub standing: Standing,
    pub help: Help,
}

/// Whether a student's program may define a built-in's name for itself.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    Reserved,
    /// It may, since the name is not one that every version of the language has.
    GivesWay,
}

#[derive(Clone, Copy)]
pub enum Behaviour {
    /// Gives its result in one step.
    Compute(fn(&mut Call) -> Result<Value, Fault>),
    /// Steps to a term, so that the functions it was given are called in plain view.
    Unfold(fn(&mut Call) -> Result<Term, Fault>),
    /// Builds data. Where the call is how the dialect writes that data, it is a value and takes no step.
    Construct(Constructor, fn(&mut Call) -> Result<Value, Fault>),
    /// Not a function: a name for a value.
    Constant(fn() -> Value),
    /// Needs the context or the variables in scope, so the reducer has a rule for it.
    Control(Control),
}

/// What a built-in does with its arguments, where the debugger or a rule needs to know.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BuiltinKind {
    Other,
    /// Gives the field or the item of its argument that has this index. A pair's first is field 0.
    SelectsField(usize),
    SelectsItem(usize),
    /// As those, where the index is its second argument.
    SelectsGivenField,
    SelectsGivenItem,
    /// Takes the first for each `a` and the rest for each `d`, from right to left.
    SelectsPath(&'static str),
    /// Gives one of the values that it was given.
    Chooses,
    Appends,
    FillsTable,
    LooksUp,
    Raises,
    /// A rackunit check, which an error among its arguments only fails.
    Checks,
    /// As `Checks`, where only one value passes.
    Compares,
}

/// Whether a calculation must go through a built-in's work as substep does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Steps {
    Fixed,
    /// No course says how it goes, so any terms will do that have its value.
    Free,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Constructor {
    Cons,
    List,
    /// `make-posn`, `vector`, `box` and the like.
    Record,
    Values,
    /// The student languages' `compose`.
    Composition,
    /// Builds nothing: the call is written as the argument that it gives.
    Unseen,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Control {
    CallWithContinuation,
    Eval,
    Load,
}

#[derive(Clone, Copy)]
pub struct Help {
    /// Such as `(string-ith string index) -> string`.
    pub signature: &'static str,
    pub purpose: &'static str,
    /// An expression. `substep doc` runs it to show the result.
    pub example: &'static str,
}

bitflags! {
    /// The languages and libraries that offer a built-in.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Library: u32 {
        /// Beginning Student, with or without list abbreviations.
        const BSL = 1;
        const ISL = 1 << 1;
        const ISL_PLUS = 1 << 2;
        const ASL = 1 << 3;
        const RACKET = 1 << 4;
        const SCHEME = 1 << 5;
        /// What both editions of CS 61A Scheme have, and what each has alone.
        const CS61A = 1 << 6;
        const CS61A_2020 = 1 << 26;
        const CS61A_2024 = 1 << 27;
        /// Quoted lists and quasiquote, which every student language but the first has.
        const ABBREVIATIONS = 1 << 7;

        /// What the student languages have gained since Racket 8.7. A program may define these names itself.
        const NEWER = 1 << 28;
        const SIGNATURES = Self::ASL.bits() | Self::NEWER.bits();

        const IMAGE = 1 << 8;
        const UNIVERSE = 1 << 9;
        const BATCH_IO = 1 << 10;
        const ABSTRACTION = 1 << 11;
        const POSN = 1 << 12;
        /// `racket/list`, which `#lang racket` includes.
        const LIST = 1 << 13;
        /// `racket/string`, which `#lang racket` includes.
        const STRING = 1 << 14;
        const RACKUNIT = 1 << 15;
        const TEST_ENGINE = 1 << 16;
        const TRACE = 1 << 17;
        const ITUNES = 1 << 18;
        const DIR = 1 << 19;
        const WEB_IO = 1 << 20;
        const TAGS = 1 << 21;
        /// `racket/math`, which `#lang racket` includes.
        const MATH = 1 << 22;
        /// `racket/set`, which `#lang racket` includes.
        const SET = 1 << 23;
        const MUTABLE_LISTS = 1 << 24;
        /// R6RS's names for the functions that change Racket's mutable pairs.
        const MUTABLE_PAIRS = 1 << 25;

        /// The keywords of Scheme that R5RS lacks. A program may define these names itself.
        const LATER_SCHEME = 1 << 29;
        /// What only the bundled libraries can name.
        const BUNDLED = 1 << 30;
        /// What Lazy Racket adds to Racket.
        const LAZY = 1 << 31;

        const FROM_ISL_PLUS = Self::ISL_PLUS.bits() | Self::ASL.bits();
        const FROM_ISL = Self::ISL.bits() | Self::FROM_ISL_PLUS.bits();
        const STUDENT = Self::BSL.bits() | Self::FROM_ISL.bits();
        const RACKET_AND_SCHEME = Self::RACKET.bits() | Self::SCHEME.bits();
        const ALL_BUT_CS61A = Self::STUDENT.bits() | Self::RACKET_AND_SCHEME.bits();
        const EVERYWHERE = Self::ALL_BUT_CS61A.bits() | Self::CS61A.bits();
    }
}

impl Builtin {
    /// The name and the arity are read from `signature`, such as `(substring string start [end]) -> string`.
    /// No language offers it yet. Some stay so: they finish the unfolding of another.
    pub const fn new(signature: &'static str, behaviour: Behaviour) -> Builtin {
        let (name, arity) = read_signature(signature);
        Builtin {
            name,
            aliases: &[],
            arity,
            keywords: &[],
            behaviour,
            kind: BuiltinKind::Other,
            steps: Steps::Fixed,
            shortcut: None,
            libraries: Library::empty(),
            standing: Standing::Reserved,
            help: Help { signature, purpose: "", example: "" },
        }
    }

    pub const fn compute(signature: &'static str, run: fn(&mut Call) -> Result<Value, Fault>) -> Builtin {
        Builtin::new(signature, Behaviour::Compute(run))
    }

    pub const fn unfold(signature: &'static str, run: fn(&mut Call) -> Result<Term, Fault>) -> Builtin {
        Builtin::new(signature, Behaviour::Unfold(run))
    }

    pub const fn constant(signature: &'static str, value: fn() -> Value) -> Builtin {
        Builtin::new(signature, Behaviour::Constant(value)).taking(Arity::exactly(0))
    }

    /// For one that takes more than its signature tells, or complains of a wrong number in its own words.
    pub const fn taking(self, arity: Arity) -> Builtin {
        Builtin { arity, ..self }
    }

    pub const fn called(self, name: &'static str) -> Builtin {
        Builtin { name, ..self }
    }

    /// Offers this in more libraries.
    pub const fn offered_in(self, libraries: Library) -> Builtin {
        Builtin { libraries: self.libraries.union(libraries), ..self }
    }

    /// The same built-in and help, as other libraries offer it, with another arity.
    pub const fn variant(self, libraries: Library, arity: Arity) -> Builtin {
        Builtin { libraries, arity, ..self }
    }

    pub const fn also_called(self, aliases: &'static [&'static str]) -> Builtin {
        Builtin { aliases, ..self }
    }

    pub const fn with_keywords(self, keywords: &'static [&'static str]) -> Builtin {
        Builtin { keywords, ..self }
    }

    pub const fn that(self, kind: BuiltinKind) -> Builtin {
        Builtin { kind, ..self }
    }

    pub fn constructor(&self) -> Option<Constructor> {
        if let Behaviour::Construct(constructor, _) = self.behaviour { Some(constructor) } else { None }
    }

    pub const fn help(self, purpose: &'static str, example: &'static str) -> Builtin {
        Builtin { help: Help { purpose, example, ..self.help }, ..self }
    }

    pub const fn giving_way(self) -> Builtin {
        Builtin { standing: Standing::GivesWay, ..self }
    }

    pub const fn with_free_steps(self) -> Builtin {
        Builtin { steps: Steps::Free, ..self }
    }
}

impl From<&'static Builtin> for Term {
    fn from(builtin: &'static Builtin) -> Term {
        Value::Builtin(builtin).into()
    }
}

impl Constructor {
    /// Whether a call with `count` values for arguments is how such data is written.
    #[inline]
    pub fn is_notation(self, dialect: &Dialect, count: usize) -> bool {
        match self {
            Constructor::Cons => matches!(dialect.lists, Lists::Cons | Lists::AsWritten),
            Constructor::List => matches!(dialect.lists, Lists::List | Lists::AsWritten) && count > 0,
            Constructor::Record | Constructor::Unseen => true,
            Constructor::Composition => count > 1,
            Constructor::Values => count != 1,
        }
    }
}

/// `[x]` is optional, `x ...` is any number, and a keyword's argument is not counted. A bare name takes anything.
const fn read_signature(signature: &str) -> (&str, Arity) {
    let [b'(', ..] = signature.as_bytes() else { return (first_word(signature).0, Arity::at_least(0)) };
    let (name, mut rest) = first_word(signature.split_at(1).1);
    let (mut least, mut most, mut is_optional, mut is_repeated) = (0, 0, false, false);
    while let [b' ', start @ ..] = rest.as_bytes() {
        rest = first_word(rest.split_at(1).1).1;
        is_optional |= start[0] == b'[';
        match start {
            [b'#', ..] | [b'[', b'#', ..] => rest = first_word(rest.split_at(1).1).1,
            [b'.', ..] => (least, is_repeated) = (least - (!is_optional && least > 0) as usize, true),
            _ => (least, most) = (least + !is_optional as usize, most + 1),
        }
    }
    (name, if is_repeated { Arity::at_least(least) } else { Arity::between(least, most) })
}

const fn first_word(text: &str) -> (&str, &str) {
    let mut end = 0;
    while end < text.len() && !matches!(text.as_bytes()[end], b' ' | b')') {
        end += 1;
    }
    text.split_at(end)
}
