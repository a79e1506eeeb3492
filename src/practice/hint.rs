//! The mistakes that a step can have, and what to say about each without giving the answer.

use std::fmt;
use std::ops::Range;

use crate::reduce::Rule;

#[derive(Clone, Debug, PartialEq)]
pub enum Hint {
    /// The text is not a term, for this reason.
    Unreadable(String),
    Blank,
    Unchanged,
    /// The redex's result alone, where the whole term is asked for.
    OnlyTheResult,
    /// The right result, but this many steps on.
    SeveralSteps(u64),
    /// A `=*`, where every step must be written.
    Skipped,
    /// Something other than the redex was chosen.
    WrongRedex(Elsewhere),
    /// The redex was rewritten, into something that this rule does not give.
    WrongValue(Rule),
    /// The redex was rewritten rightly, and something else as well.
    ChangedContext,
    /// The step lifts or changes a definition, and that is missing or wrong.
    WrongDefinition,
    /// No number of steps leads there.
    NeverReached,
    AlreadyFinished,
    /// The answer was "simplest form", "error" or a term, and that is not what comes next.
    NotSimplest,
    NoError,
    NoStep,
    /// No rule applies, and the program stops with this message.
    Stuck(String),
}

/// Where a choice lies, seen from the redex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Elsewhere {
    Before,
    After,
    Around,
    Inside,
}

impl Elsewhere {
    pub(super) fn of(choice: &Range<usize>, redex: &Range<usize>) -> Elsewhere {
        if choice.end <= redex.start {
            Elsewhere::Before
        } else if choice.start >= redex.end {
            Elsewhere::After
        } else if choice.start <= redex.start && choice.end >= redex.end {
            Elsewhere::Around
        } else {
            Elsewhere::Inside
        }
    }
}

impl Hint {
    /// The kind of mistake, in a few words.
    pub fn name(&self) -> &'static str {
        match self {
            Hint::Unreadable(_) => "not a term",
            Hint::Blank => "left blank",
            Hint::Unchanged => "no step",
            Hint::OnlyTheResult => "only a part",
            Hint::SeveralSteps(2) => "two steps at once",
            Hint::SeveralSteps(_) => "several steps at once",
            Hint::Skipped => "steps skipped",
            Hint::WrongRedex(_) => "wrong redex",
            Hint::WrongValue(_) | Hint::NeverReached => "wrong value",
            Hint::ChangedContext => "too much changed",
            Hint::WrongDefinition => "wrong definition",
            Hint::AlreadyFinished | Hint::Stuck(_) | Hint::NoStep => "a step too many",
            Hint::NotSimplest => "not the simplest form",
            Hint::NoError => "not an error",
        }
    }
}

fn reminder(rule: Rule) -> &'static str {
    match rule {
        Rule::Call => "A call becomes the function's body, with each argument in its parameter's place.",
        Rule::Primitive => "Work out again what the built-in gives for these arguments.",
        Rule::Structure => "Look at the order of the fields in the structure's definition.",
        Rule::Unfold => {
            "This built-in does not compute yet: it writes out calls of the function it is given."
        }
        Rule::Lookup => "A name becomes the value that its definition has now.",
        Rule::IfTrue | Rule::IfFalse => "The question picks one answer, which stays as it is written.",
        Rule::CondTrue | Rule::CondElse => "The cond becomes its first clause's answer, as it is written.",
        Rule::CondFalse => "A false question drops its own clause, and nothing more.",
        Rule::And | Rule::Or => "Look at which part decides the whole.",
        Rule::Begin => "A finished expression is dropped, and the rest stay as they are.",
        Rule::Let => "A let becomes its body, with each value in its name's place.",
        Rule::Local => "The definitions move to the top level under new names, such as x_0.",
        Rule::Assign => "An assignment changes the definition, and has no value of its own.",
        _ => "The redex is right, but that is not what it becomes.",
    }
}

/// What to look at. It follows the [name](Hint::name).
impl fmt::Display for Hint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Hint::Unreadable(reason) => reason,
            Hint::Blank => "Write the step's result here.",
            Hint::Unchanged => "This is the same term as before.",
            Hint::OnlyTheResult => "That is what the redex becomes. Now write the whole term around it.",
            Hint::SeveralSteps(count) => {
                return write!(f, "That is where {count} steps lead. Rewrite one redex, and stop.");
            }
            Hint::Skipped => "This exercise asks for every step.",
            Hint::WrongRedex(Elsewhere::Before) => "That part needs no work now. Look further right.",
            Hint::WrongRedex(Elsewhere::After) => "That part must wait. Something to its left comes first.",
            Hint::WrongRedex(Elsewhere::Around) => "That is not ready. Something inside it comes first.",
            Hint::WrongRedex(Elsewhere::Inside) => "That is only a part of what is rewritten next.",
            Hint::WrongValue(rule) => reminder(*rule),
            Hint::ChangedContext => "The redex's result is right, but all around it must stay as it was.",
            Hint::WrongDefinition => {
                "Write each definition that the step lifts or changes, and then the term."
            }
            Hint::NeverReached => "No number of steps leads to this.",
            Hint::AlreadyFinished => "The term before is finished, so no step follows it.",
            Hint::NotSimplest => "This term is not a value.",
            Hint::NoError => "Nothing goes wrong here.",
            Hint::NoStep => "No rule applies to this term.",
            Hint::Stuck(message) => return write!(f, "The term before is an error: {message}"),
        })
    }
}
