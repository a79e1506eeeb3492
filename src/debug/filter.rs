//! Which steps are shown.

use super::observer::{Observer, Seen, call_in, calls, verdict_at};
use crate::print::{Telling, Values};
use crate::reader::Symbol;
use crate::reduce::{Event, Program, Rule, State};
use crate::term::{Focus, Frame, Moment, Value};

/// The default shows everything. Values, verdicts and errors are never hidden.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Filter {
    pub hidden: Vec<StepKind>,
    /// Hides every step but the calls of the program's own functions.
    pub only_calls: bool,
    /// Shows only the terms in which a call is about to be made or has just returned, each as one step to the next.
    pub is_condensed: bool,
    /// The functions that are treated as built-ins.
    pub skipped: Vec<Symbol>,
}

/// A kind of step that can be hidden.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StepKind {
    Lookups,
    Arithmetic,
    Builtins,
    Cond,
    If,
    Logic,
    Local,
    Begin,
    Macros,
}

impl StepKind {
    pub const ALL: [StepKind; 9] = {
        use StepKind::*;
        [Lookups, Arithmetic, Builtins, Cond, If, Logic, Local, Begin, Macros]
    };

    pub fn name(self) -> &'static str {
        self.wording().0
    }

    /// The steps of this kind, in a few words.
    pub fn description(self) -> &'static str {
        self.wording().1
    }

    fn wording(self) -> (&'static str, &'static str) {
        match self {
            StepKind::Lookups => ("lookups", "Names that step to their values"),
            StepKind::Arithmetic => ("arithmetic", "Calculating with numbers and comparing them"),
            StepKind::Builtins => ("builtins", "Calls of any built-in, and of a structure's functions"),
            StepKind::Cond => ("cond", "The clauses of cond, case and match"),
            StepKind::If => ("if", "The choices of if, when and unless"),
            StepKind::Logic => ("logic", "The results of and and or"),
            StepKind::Local => ("local", "Substituting a let and lifting local definitions"),
            StepKind::Begin => ("begin", "Going on to the next expression of a sequence"),
            StepKind::Macros => ("macros", "Expanding macros"),
        }
    }

    fn includes(self, rule: Rule, is_arithmetic: bool) -> bool {
        use Rule::*;
        match self {
            StepKind::Lookups => rule == Lookup,
            StepKind::Arithmetic => is_arithmetic,
            StepKind::Builtins => matches!(rule, Primitive | Structure | Unfold),
            StepKind::Cond => matches!(rule, CondTrue | CondFalse | CondElse | Case | MatchFits | MatchFails),
            StepKind::If => matches!(rule, IfTrue | IfFalse),
            StepKind::Logic => matches!(rule, And | Or),
            StepKind::Local => matches!(rule, Let | Local | Define),
            StepKind::Begin => matches!(rule, Begin | Begin0),
            StepKind::Macros => rule == Expand,
        }
    }
}

impl Filter {
    pub fn shows_everything(&self) -> bool {
        *self == Filter::default()
    }

    /// How the steps that it shows of `program` are best put.
    pub fn telling(&self, program: &Program) -> Telling {
        let usual = program.usual_telling();
        if self.is_condensed { Telling { values: Values::Named, ..usual } } else { usual }
    }

    pub(super) fn hides_by_kind(&self) -> bool {
        !self.hidden.is_empty() || self.only_calls || self.is_condensed
    }

    /// Whether `call`, whose operator is `function`, is to read as a built-in's.
    pub fn skips(&self, call: &Frame, function: &Value) -> bool {
        matches!(function, Value::Closure(_)) && self.skipped.iter().any(|name| calls(call, function, *name))
    }
}

/// Stops at each event that a filter shows. It takes no account of the skipped calls that an event is inside.
pub struct Visible {
    filter: Filter,
    takes_numbers: bool,
    is_skipped: bool,
    /// The newest call that the search for the redex has been inside.
    newest_call: Option<Moment>,
    /// Whether the term starts a form, or a call has returned on the way to its redex.
    is_landmark: bool,
}

impl Visible {
    pub fn under(filter: &Filter) -> Visible {
        Visible {
            filter: filter.clone(),
            takes_numbers: false,
            is_skipped: false,
            newest_call: None,
            is_landmark: false,
        }
    }

    /// Whether the event entered a function that is skipped.
    pub fn entered_skipped(&self, seen: Seen) -> bool {
        self.is_skipped && seen.event == Event::Step(Rule::Call)
    }
}

fn call_around(frame: &Frame) -> Option<Moment> {
    frame.env.call().map(|call| call.born)
}

impl Observer for Visible {
    fn entered(&mut self, frame: &Frame, _: usize) {
        self.finished(frame);
    }

    fn finished(&mut self, frame: &Frame) {
        if self.filter.is_condensed {
            self.newest_call = self.newest_call.max(call_around(frame));
        }
    }

    fn before(&mut self, state: &mut State) -> bool {
        if self.filter.is_condensed {
            let present = if let Focus::Frame(redex) = &state.focus { call_around(redex) } else { None };
            self.is_landmark =
                self.newest_call.take() > present || state.starts.back() == Some(&state.moment());
        }
        (self.takes_numbers, self.is_skipped) = match call_in(state) {
            Some((call, [function, arguments @ ..])) => (
                !arguments.is_empty() && arguments.iter().all(|argument| argument.as_number().is_some()),
                self.filter.skips(call, function),
            ),
            _ => (false, false),
        };
        false
    }

    fn after(&mut self, state: &mut State, seen: Seen) -> bool {
        let Event::Step(rule) = seen.event else { return true };
        let is_arithmetic = rule == Rule::Primitive
            && self.takes_numbers
            && matches!(state.focus, Focus::Value(Value::Number(_) | Value::Boolean(_)));
        let is_hidden = self.filter.only_calls
            || (self.filter.is_condensed && !self.is_landmark)
            || self.filter.hidden.iter().any(|kind| kind.includes(rule, is_arithmetic));
        // A rackunit check is a step, and its verdict must not go unseen.
        rule == Rule::Call || !is_hidden || verdict_at(state, seen.moment).is_some()
    }
}
