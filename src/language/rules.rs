//! The table of rule sets: where a course's rules of substitution differ from DrRacket's.
//!
//! A rule set changes which steps lead to a result, and never the result.

use crate::source::Constants;
use crate::term::{Library, Lists, Naming, Passed};

pub struct RuleSet {
    /// Its name on the command line.
    pub id: &'static str,
    pub title: &'static str,
    /// What becomes of the parts of an `and` or an `or` that did not decide it.
    pub passed_parts: Passed,
    /// Whether dropping a last, false clause is a step to `(cond)`, or is itself the error.
    pub shows_empty_cond: bool,
    /// How `(define (f x) ...)` treats `f`, whatever the level does.
    pub function_names: Option<Naming>,
    /// Whether a student may leave out the step from a function's name to its `lambda`, as textbooks do.
    pub lets_names_stand: bool,
    /// Whether a student must give a lifted name a suffix, though it would clash with nothing.
    pub demands_renaming: bool,
    /// How truth and the empty list are written, whatever the file's header says.
    pub constants: Option<Constants>,
    /// How lists are written at the levels that abbreviate them.
    pub abbreviated_lists: Lists,
    /// A built-in of these libraries that takes a function does not unfold: it steps to its result.
    pub in_one_step: Library,
}

const DRRACKET: RuleSet = RuleSet {
    id: "drracket",
    title: "DrRacket's rules",
    passed_parts: Passed::Kept,
    shows_empty_cond: false,
    function_names: None,
    lets_names_stand: true,
    demands_renaming: false,
    constants: None,
    abbreviated_lists: Lists::List,
    in_one_step: Library::empty(),
};

/// The University of Waterloo's, as far as its students' notes tell.
const CS135: RuleSet = RuleSet {
    id: "cs135",
    title: "CS 135 rules",
    passed_parts: Passed::Dropped,
    shows_empty_cond: true,
    function_names: Some(Naming::Function),
    lets_names_stand: false,
    demands_renaming: true,
    constants: Some(Constants::Names),
    abbreviated_lists: Lists::AsWritten,
    in_one_step: Library::STUDENT,
};

/// The first is the usual one.
pub static RULE_SETS: [RuleSet; 2] = [DRRACKET, CS135];

impl RuleSet {
    pub const fn usual() -> &'static RuleSet {
        &RULE_SETS[0]
    }

    pub fn with_id(id: &str) -> Option<&'static RuleSet> {
        RULE_SETS.iter().find(|rules| rules.id == id)
    }

    /// Itself, unless it is the usual one, which goes without saying.
    pub fn if_unusual(&self) -> Option<&RuleSet> {
        Some(self).filter(|rules| rules.id != RuleSet::usual().id)
    }

    /// The one after it in the table, or else the first.
    pub fn next(&self) -> &'static RuleSet {
        RULE_SETS.iter().skip_while(|rules| rules.id != self.id).nth(1).unwrap_or(RuleSet::usual())
    }
}
