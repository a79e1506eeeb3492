//! Calls and their outcomes, each on one line.

use std::fmt;
use std::rc::Rc;

use crate::debug::observer::{called_function, verdict_at};
use crate::print::{Budget, Manner, Printer};
use crate::reader::write_symbol;
use crate::reduce::{Event, Reported, Rule, State};
use crate::source::printable;
use crate::term::{Binding, Closure, Focus, Kind, Layer, Moment, Scope, ScopeKind, Value};

/// Enough of a value for a line or two.
pub const BRIEF: Budget = Budget { frames: 0, term: 120, value: 120 };

/// Enough for a few to share a line.
pub const SHORT: Budget = Budget { frames: 0, term: 24, value: 24 };

/// How a call ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The run has not been followed that far.
    Unknown,
    Value(String),
    /// With the first line of the message.
    Error(String),
    /// A handler took over.
    Raised,
    /// A continuation took over.
    Escaped,
}

impl Outcome {
    pub fn of_value(value: &Value, printer: &Printer) -> Outcome {
        Outcome::Value(value_text(value, printer))
    }

    /// What became of the calls that were abandoned by `event`, which led to `state`.
    pub fn of_escape(event: Event, state: &State) -> Outcome {
        let failure =
            verdict_at(state, Moment(state.moment().0 - 1)).and_then(|verdict| verdict.failure.as_ref());
        let message = match (event, state.reports.back().map(|report| &report.content)) {
            (Event::Error, Some(Reported::Error(error))) => &error.message,
            // A test's message ends with the error that it met.
            (Event::Verdict, _) => {
                failure.and_then(|failure| failure.message.split_once(":: ")).map_or("", |(_, error)| error)
            }
            (Event::Step(Rule::Raise), _) => return Outcome::Raised,
            _ => return Outcome::Escaped,
        };
        Outcome::Error(printable(message.lines().next().unwrap_or_default()).into())
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Outcome::Unknown => f.write_str("?"),
            Outcome::Value(text) => f.write_str(text),
            Outcome::Error(message) if message.is_empty() => f.write_str("error"),
            Outcome::Error(message) => write!(f, "error: {message}"),
            Outcome::Raised => f.write_str("raised an exception"),
            Outcome::Escaped => f.write_str("escaped"),
        }
    }
}

/// A function goes by its name, even in a language whose terms show its `lambda`.
pub fn value_text(value: &Value, printer: &Printer) -> String {
    match value {
        Value::Closure(closure) if closure.lambda.name.is_some() => function_text(&closure.lambda.scope),
        _ => printer.value(value, Manner::Code).text,
    }
}

pub fn binding_text(binding: &Binding, printer: &Printer) -> String {
    match binding {
        Binding::Value(value) => value_text(value, printer),
        Binding::Lifted(variable) => {
            printer.store.variable(variable).map_or_else(|| "?".into(), |value| value_text(value, printer))
        }
        Binding::Suspended(argument) => printer.term(&argument.term, &argument.env).text,
    }
}

/// The function whose parameters are `scope`.
pub fn function_text(scope: &Rc<Scope>) -> String {
    let text = match scope.kind {
        ScopeKind::Function(Some(name)) => write_symbol(name.as_str()).to_string(),
        _ => {
            let parameters: Vec<_> =
                scope.locals().map(|local| write_symbol(local.name().as_str())).collect();
            format!("(lambda ({}) …)", parameters.join(" "))
        }
    };
    on_one_line(&text)
}

/// A name may hold any character.
fn on_one_line(name: &str) -> String {
    printable(name).replace('\n', "\\n")
}

pub fn application(function: String, arguments: impl Iterator<Item = String>) -> String {
    let shown = arguments.take(BRIEF.term + 1).enumerate();
    let shown = shown.map(|(index, argument)| if index < BRIEF.term { argument } else { "…".into() });
    format!("({})", std::iter::once(function).chain(shown).collect::<Vec<_>>().join(" "))
}

/// The redex of `state`, which is a call of one of the program's functions.
pub fn call_text(state: &State, budget: Budget) -> String {
    let text = |function: &Rc<Closure>| {
        application(function_text(&function.lambda.scope), argument_texts(state, budget).into_iter())
    };
    called_function(state).map(text).unwrap_or_default()
}

/// The first arguments of that call.
pub fn argument_texts(state: &State, budget: Budget) -> Vec<String> {
    let Focus::Frame(call) = &state.focus else { return Vec::new() };
    let values = state.finished_operands();
    let printer = state.printer().within(budget);
    let argument = |index: usize| {
        let text = match values.get(index) {
            Some(value) => value_text(value, &printer),
            None => printer.term(&call.term.operands[index], &call.env).text,
        };
        match &call.term.kind {
            Kind::KeywordCall(keywords) if let Some(keyword) = keywords[index - 1] => {
                format!("#:{} {text}", on_one_line(keyword.as_str()))
            }
            _ => text,
        }
    };
    (1..call.term.operands.len()).take(BRIEF.term + 1).map(argument).collect()
}

/// The call that made the substitutions of `layer`.
pub fn layer_text(layer: &Layer, printer: &Printer) -> String {
    application(
        function_text(&layer.scope),
        layer.bindings.iter().map(|binding| binding_text(binding, printer)),
    )
}
