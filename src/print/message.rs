//! Words each fault as its language's own implementation does.

use std::rc::Rc;

use super::{Manner, Printer, contract};
use crate::number::Number;
use crate::term::{Arity, Fault, FaultKind, Flavour, Record, RecordKind, Truth, Value, Wording};

/// `1st`, `2nd`, `11th`.
pub fn ordinal(number: usize) -> String {
    let ending = match (number % 100, number % 10) {
        (11..=13, _) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
        _ => "th",
    };
    format!("{number}{ending}")
}

/// `expects 2 arguments, but found only 1`, as the student languages say it.
pub fn argument_count(expected: Arity, given: usize) -> String {
    let is_short = given < expected.least;
    let wanted = if is_short { expected.least } else { expected.most.unwrap_or(expected.least) };
    let expects = match wanted {
        0 => "no argument".into(),
        _ if expected.most.is_none() => format!("at least {wanted} argument"),
        _ if is_short => format!("{wanted} argument"),
        _ => format!("only {wanted} argument"),
    };
    let found = match given {
        0 => "none".into(),
        _ if is_short => format!("only {given}"),
        _ => given.to_string(),
    };
    format!("expects {expects}{}, but found {found}", if wanted > 1 { "s" } else { "" })
}

impl Printer<'_> {
    pub fn message(&self, fault: &Fault) -> String {
        let problem = &*fault.0;
        let own = match self.dialect.wording {
            Wording::Student => self.for_students(problem),
            Wording::Cs61a(_) => self.for_cs61a(problem),
            Wording::Racket => None,
        };
        own.unwrap_or_else(|| self.for_racket(problem))
    }

    fn for_racket(&self, problem: &FaultKind) -> String {
        match problem {
            FaultKind::Contract { who, expected, given, position } => {
                let position = position.map(|index| format!("\n  argument position: {}", ordinal(index + 1)));
                let given = self.brief(given);
                format!(
                    "{who}: contract violation\n  expected: {expected}\n  given: {given}{}",
                    position.unwrap_or_default()
                )
            }
            FaultKind::ArgumentCount { function, expected, given } => {
                let expected = match *expected {
                    Arity { least, most: None } => format!("\n  expected: at least {least}"),
                    Arity { least, most: Some(most) } if most == least => format!("\n  expected: {least}"),
                    // Racket does not spell out a range.
                    _ => String::new(),
                };
                // A student's `lambda` has no name, not even its place.
                let name = function
                    .procedure_name()
                    .or((self.dialect.wording != Wording::Student).then_some("lambda"));
                format!(
                    "{}arity mismatch;\n the expected number of arguments does not match the given number\
     {expected}\n  given: {given}",
                    name.map(|name| format!("{name}: ")).unwrap_or_default()
                )
            }
            FaultKind::ValueCount { expected, given } => format!(
                "result arity mismatch;\n expected number of values not received\n  \
                 expected: {expected}\n  received: {given}"
            ),
            FaultKind::NotAFunction(value) => format!(
                "application: not a procedure;\n expected a procedure that can be applied to arguments\n  given: {}",
                self.brief(value)
            ),
            FaultKind::NotABoolean(truth, value) => self.not_a_boolean(truth, value),
            FaultKind::SplicedNoList(given) => self.for_racket(&not_a_list("unquote-splicing", given)),
            FaultKind::NoTrueClause => "cond: all question results were false".into(),
            FaultKind::NoChoice => "cases: the expression matched none of the choices".into(),
            FaultKind::NoMatch(who, value) => format!("{who}: no matching clause for {}", self.brief(value)),
            FaultKind::Undefined(name) | FaultKind::UsedEarly(name) => {
                format!("{name}: undefined;\n cannot reference an identifier before its definition")
            }
            FaultKind::LocalUsedEarly(name) => {
                format!("{name}: undefined;\n cannot use before initialization")
            }
            FaultKind::AssignedEarly(name) => {
                format!(
                    "set!: assignment disallowed;\n cannot set variable before its definition\n  variable: {name}"
                )
            }
            FaultKind::Template(dots) => {
                format!("{dots}: expected a finished expression, but found a template")
            }
            FaultKind::Message(_, message) | FaultKind::Unsupported(message) | FaultKind::Limit(message) => {
                message.clone()
            }
            FaultKind::WithArguments(message, _) => message.clone(),
            FaultKind::Raised(value) => self.raised(value),
            FaultKind::Invalid(diagnostic) => diagnostic.message.clone(),
            FaultKind::FailedCheck => "a check failed".into(),
            FaultKind::Waiting(_) => "the program is waiting for input".into(),
            FaultKind::Exit => "the program called exit".into(),
        }
    }

    fn for_students(&self, problem: &FaultKind) -> Option<String> {
        Some(match problem {
            FaultKind::Contract { who, expected, given, position } => {
                let position =
                    position.map(|index| format!(" as {} argument", ordinal(index + 1))).unwrap_or_default();
                format!(
                    "{who}: expects {}{position}, given {}",
                    contract::in_words(expected),
                    self.brief(given)
                )
            }
            FaultKind::ArgumentCount { function, expected, given } => {
                // DrRacket rewords only a message that has a name, and says what was expected.
                expected.most.is_none_or(|most| most == expected.least).then_some(())?;
                let name = function.procedure_name()?;
                // These let one argument pass, but ask for two.
                let is_lenient =
                    matches!(function, Value::Builtin(_)) && ["<", "<=", ">", ">=", "apply"].contains(&name);
                format!(
                    "{name}: {}",
                    argument_count(if is_lenient { Arity::at_least(2) } else { *expected }, *given)
                )
            }
            FaultKind::NotAFunction(value) => format!(
                "function call: expected a function after the open parenthesis, but received {}",
                self.brief(value)
            ),
            FaultKind::Undefined(name) | FaultKind::UsedEarly(name) => {
                format!("{name} is used here before its definition")
            }
            FaultKind::SplicedNoList(given) => self.for_students(&not_a_list("append", given))?,
            FaultKind::LocalUsedEarly(name) => format!("local variable used before its definition: {name}"),
            FaultKind::AssignedEarly(name) => {
                format!("set!: cannot set variable before its definition: {name}")
            }
            _ => return None,
        })
    }

    fn for_cs61a(&self, problem: &FaultKind) -> Option<String> {
        Some(match problem {
            FaultKind::Contract { who, given, position, .. } => {
                format!("argument {} of {who} has wrong type ({})", position.unwrap_or(0), python_type(given))
            }
            FaultKind::ArgumentCount { function: Value::Builtin(builtin), .. } => {
                format!("incorrect number of arguments: #[{}]", builtin.name)
            }
            FaultKind::SplicedNoList(given) => {
                format!("unquote-splicing used on non-list: {}", self.brief(given))
            }
            FaultKind::ArgumentCount { .. } => "Incorrect number of arguments to function call".into(),
            FaultKind::NotAFunction(value) => {
                let kind = if matches!(value, Value::Symbol(_)) { "str" } else { python_type(value) };
                format!("{} is not callable: {}", kind.to_lowercase(), self.brief(value))
            }
            FaultKind::Undefined(name) | FaultKind::UsedEarly(name) | FaultKind::AssignedEarly(name) => {
                format!("unknown identifier: {name}")
            }
            _ => return None,
        })
    }

    fn not_a_boolean(&self, truth: &Truth, value: &Value) -> String {
        let value = self.brief(value);
        match truth {
            Truth::BooleanFrom(who, function) => {
                let role = format!("the function given to {who}");
                let source = format!("{} ({role})", function.procedure_name().unwrap_or("lambda"));
                format!("{who}: expected a boolean from {source}, but received {value}")
            }
            Truth::Boolean(form) => format!("{form}: question result is not true or false: {value}"),
            Truth::AnyValue => format!("not true or false: {value}"),
        }
    }

    fn raised(&self, value: &Value) -> String {
        let is_exception = |record: &&Rc<Record>| {
            let ancestors = std::iter::successors(record.struct_type(), |kind| kind.parent.as_ref());
            ancestors.last().is_some_and(|root| root.name.as_str() == "exn" && root.definition.is_none())
        };
        match value.as_record().filter(is_exception) {
            Some(exception) => self.value(self.store.field(exception, 0), Manner::Display).text,
            None => format!("uncaught exception: {}", self.brief(value)),
        }
    }
}

fn not_a_list(who: &'static str, given: &Value) -> FaultKind {
    FaultKind::Contract { who, expected: "list?".into(), given: given.clone(), position: None }
}

/// What CS 61A's interpreter calls a value's type.
fn python_type(value: &Value) -> &'static str {
    match value {
        Value::Number(Number::Float(_)) => "float",
        Value::Number(_) => "int",
        Value::Boolean(_) => "bool",
        Value::Symbol(_) => "symbol",
        Value::String(_) => "str",
        Value::Empty => "nil",
        Value::Pair(_) => "Pair",
        Value::Record(record) if matches!(record.kind, RecordKind::Promise(_)) => "Promise",
        Value::Builtin(_) => "BuiltinProcedure",
        Value::Closure(closure) => match closure.lambda.flavour {
            Flavour::Lexical => "LambdaProcedure",
            Flavour::Dynamic => "MuProcedure",
            Flavour::Macro => "MacroProcedure",
        },
        _ => "NoneType",
    }
}
