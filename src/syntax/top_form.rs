//! What parsing gives the reducer: the program's top-level forms, each with how it is run and shown.

use std::rc::Rc;

use super::Expectation;
use crate::source::{Diagnostic, Sources, Span};
use crate::term::{FaultKind, Kind, Shape, Term};

/// One form of the program, in the order that they run.
#[derive(Clone)]
pub struct TopForm {
    pub term: Term,
    pub purpose: Purpose,
    pub visibility: Visibility,
    /// Whether it starts on the line where the form before it ends.
    pub shares_line: bool,
    pub expectation: Option<Rc<Expectation>>,
    pub setting: Setting,
}

impl TopForm {
    pub fn new(term: Term, purpose: Purpose, visibility: Visibility) -> TopForm {
        TopForm {
            term,
            purpose,
            visibility,
            shares_line: false,
            expectation: None,
            setting: Setting::Continued,
        }
    }

    /// A form that only reports `mistake`, and is shown as the first line of the text at `span`.
    pub fn failing(mistake: Diagnostic, span: Span, sources: &Sources, visibility: Visibility) -> TopForm {
        let text = sources.text(span);
        let shape = Shape::Spelled(text.lines().next().unwrap_or_default().into());
        let term = Term::new(Kind::Fail(FaultKind::Invalid(mistake).into()), [], shape, span);
        TopForm::new(term, Purpose::Expression, visibility)
    }
}

/// Which definitions and data a form starts with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Setting {
    /// Those that the form before it left.
    Continued,
    /// Each of a course's test cases starts afresh.
    AsTheFileLeftIt,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Definition,
    /// Its value is printed.
    Expression,
    /// An expression of a loaded file, whose value is not printed.
    Effect,
    Test,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Visibility {
    Shown,
    /// From a required file: it runs before the first step, and what it prints is kept.
    Library,
    /// Likewise, from a library of substep's own whose functions are stepped over.
    Bundled,
    /// Runs only to prepare for an expression that the user asked about.
    Hidden,
}
