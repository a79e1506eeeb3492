//! Rows that are made from those of the table: a language as a header, a `require` or a course changes it.

use std::sync::{Mutex, PoisonError};

use super::{Language, RuleSet};
use crate::number::Notation;
use crate::reader::ReadStyle;
use crate::source::{Case, Fractions, OutputStyle, Preferences, Source};
use crate::term::{Dialect, Library, Lists, Naming, Printing};

#[derive(Clone, Copy, PartialEq)]
enum Variation {
    SetUp(Preferences),
    FoldingCase,
    Bundled,
    /// With the forms of the student language that has this id.
    Requiring(&'static str),
    /// Under the rule set that has this id.
    Under(&'static str),
}

/// There are few, so each is made once and kept.
static MADE: Mutex<Vec<(&Language, Variation, &Language)>> = Mutex::new(Vec::new());

impl Language {
    fn varied(&'static self, variation: Variation, row: Language) -> &'static Language {
        let mut made = MADE.lock().unwrap_or_else(PoisonError::into_inner);
        match made.iter().find(|(base, how, _)| std::ptr::eq(*base, self) && *how == variation) {
            Some((.., known)) => known,
            None => made.push_mut((self, variation, Box::leak(Box::new(row)))).2,
        }
    }

    /// This language as the header of `source` has it. Only R5RS itself takes `Red` for `red`.
    pub fn as_named_in(&'static self, source: &Source) -> &'static Language {
        if self.dialect.reading == ReadStyle::Scheme(Case::Kept)
            && source.header().is_some_and(|header| header.language == "r5rs")
        {
            let dialect = Dialect { reading: ReadStyle::Scheme(Case::Folded), ..self.dialect };
            return self.varied(Variation::FoldingCase, Language { dialect, ..*self });
        }
        self.set_up(source.preferences())
    }

    /// This language as a bundled library has it: its functions keep their names, as built-ins do.
    pub fn for_a_bundle(&'static self) -> &'static Language {
        self.varied(Variation::Bundled, Language { function_names: Naming::Function, ..*self })
    }

    /// This language as a student has set it up. Only the student languages have such settings.
    pub fn set_up(&'static self, preferences: Option<Preferences>) -> &'static Language {
        let Some(preferences) = preferences.filter(|_| self.dialect.reading.is_student()) else {
            return self;
        };
        let Preferences { case, style, fractions, sharing, constants } = preferences;
        // A step must stay a program, and Beginning Student has no quasiquote.
        let quasiquotes = style == OutputStyle::Quasiquote && self.libraries.contains(Library::ABBREVIATIONS);
        let dialect = Dialect {
            reading: ReadStyle::Student(case),
            printing: Printing::Student(style),
            lists: if quasiquotes { Lists::Quasiquoted } else { self.dialect.lists },
            numbers: if fractions == Fractions::Ratio { Notation::StudentRatios } else { Notation::Student },
            sharing,
            constants,
            ..self.dialect
        };
        self.varied(Variation::SetUp(preferences), Language { dialect, ..*self })
    }

    /// Whether there is a choice of rules. Only the student languages have one.
    pub fn takes_other_rules(&self) -> bool {
        self.dialect.reading.is_student()
    }

    /// This language under a course's rules.
    pub fn under(&'static self, rules: &'static RuleSet) -> &'static Language {
        if rules.id == self.rules.id || !self.takes_other_rules() {
            return self;
        }
        let Dialect { lists, constants, .. } = self.dialect;
        let dialect = Dialect {
            lists: if lists == Lists::List { rules.abbreviated_lists } else { lists },
            constants: rules.constants.unwrap_or(constants),
            ..self.dialect
        };
        self.varied(Variation::Under(rules.id), Language { dialect, rules, ..*self })
    }

    /// This language once a file has required `level`, whose forms then take the place of its own.
    pub fn requiring(&'static self, level: &'static Language) -> &'static Language {
        let row = Language {
            libraries: self.libraries | level.libraries,
            dialect: Dialect { reading: self.dialect.reading, lists: self.dialect.lists, ..level.dialect },
            operators: level.operators,
            fewest_parameters: level.fewest_parameters,
            structures: level.structures,
            has_named_let: level.has_named_let,
            has_keyword_arguments: level.has_keyword_arguments,
            has_long_bodies: level.has_long_bodies,
            may_redefine: level.may_redefine,
            ..*self
        };
        self.varied(Variation::Requiring(level.id), row)
    }
}
