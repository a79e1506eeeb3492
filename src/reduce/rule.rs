//! The names of the rules.

/// Which rewriting a step is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rule {
    /// A call of the program's own function becomes its body.
    Call,
    /// A call of a built-in becomes its result.
    Primitive,
    /// A selector, predicate or mutator of a structure type gives its result.
    Structure,
    /// A built-in that takes a function becomes calls of that function.
    Unfold,
    Lookup,
    IfTrue,
    IfFalse,
    CondTrue,
    CondFalse,
    CondElse,
    And,
    Or,
    Case,
    MatchFits,
    MatchFails,
    Begin,
    Begin0,
    /// A `let` substitutes its values.
    Let,
    /// Local definitions move to the top level.
    Local,
    Define,
    Assign,
    Shared,
    Quasiquote,
    /// A turn of a `do` or a `for`.
    Loop,
    Capture,
    Throw,
    /// An `amb` takes its first choice.
    Choose,
    /// `(amb)` goes back to the latest that has a choice left.
    Backtrack,
    Raise,
    /// The body of a `with-handlers`, a `dynamic-wind` or a `test-case` has its value.
    Leave,
    Satisfy,
    Time,
    Expand,
    Eval,
}

impl Rule {
    /// Its name in JSON, which scripts rely on.
    pub fn name(self) -> &'static str {
        match self {
            Rule::Call => "call",
            Rule::Primitive => "primitive",
            Rule::Structure => "structure",
            Rule::Unfold => "unfold",
            Rule::Lookup => "lookup",
            Rule::IfTrue => "if-true",
            Rule::IfFalse => "if-false",
            Rule::CondTrue => "cond-true",
            Rule::CondFalse => "cond-false",
            Rule::CondElse => "cond-else",
            Rule::And => "and",
            Rule::Or => "or",
            Rule::Case => "case",
            Rule::MatchFits => "match-fits",
            Rule::MatchFails => "match-fails",
            Rule::Begin => "begin",
            Rule::Begin0 => "begin0",
            Rule::Let => "let",
            Rule::Local => "local",
            Rule::Define => "define",
            Rule::Assign => "set!",
            Rule::Shared => "shared",
            Rule::Quasiquote => "quasiquote",
            Rule::Loop => "loop",
            Rule::Capture => "capture",
            Rule::Throw => "throw",
            Rule::Choose => "choose",
            Rule::Backtrack => "backtrack",
            Rule::Raise => "raise",
            Rule::Leave => "leave",
            Rule::Satisfy => "satisfy",
            Rule::Time => "time",
            Rule::Expand => "expand",
            Rule::Eval => "eval",
        }
    }
}
