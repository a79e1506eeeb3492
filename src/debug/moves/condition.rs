//! A breakpoint's condition, which the reducer evaluates in a copy of the state.

use std::rc::Rc;

use crate::debug::program_names::Outline;
use crate::reader::{Datum, ReadStyle, Reader, Symbol, Syntax};
use crate::reduce::{Program, State};
use crate::source::FileId;
use crate::term::{Binding, Bindings, Frame, Kind, Lambda, Scope, Suspension, Term, Value};

/// A condition that needs more work than this is taken to be false.
const MOST_WORK: u64 = 100_000;

#[derive(Clone)]
pub struct Condition {
    function: Rc<Lambda>,
    /// A copy of the function's parameters, so that a `set!` in the condition changes nothing in the program.
    scope: Rc<Scope>,
    term: Term,
}

/// The one S-expression that `text` is.
pub fn read(text: &str, style: ReadStyle) -> Result<Syntax, String> {
    let forms = Reader::new(text, 0, FileId::default(), style).collect::<Result<Vec<_>, _>>();
    match &forms.map_err(|error| error.message)?[..] {
        [only] => Ok(only.clone()),
        _ => Err("write one expression, such as `(< n 0)`".into()),
    }
}

fn identifiers(syntax: &Syntax) -> Vec<Symbol> {
    let (mut pending, mut names) = (vec![syntax], Vec::new());
    while let Some(syntax) = pending.pop() {
        match syntax.datum() {
            Datum::List(list) => pending.extend(&list.items),
            Datum::Identifier(identifier) => names.push(identifier.name),
            _ => {}
        }
    }
    names
}

/// In CS 61A Scheme a function's scope also holds what its body defines.
fn parameters(function: &Lambda) -> impl Iterator<Item = Symbol> {
    let count = function.required + function.optional.len() + usize::from(function.has_rest);
    function.scope.locals().take(count).map(|parameter| parameter.name())
}

impl Condition {
    /// The condition for each function called `name`, or with no name for each that has the right parameters.
    pub fn for_each_function(
        name: Option<Symbol>,
        text: &str,
        outline: &Outline,
        program: &Program,
    ) -> Result<Vec<Condition>, String> {
        name.map_or(Ok(()), |name| outline.check_name(name))?;
        let syntax = read(text, program.language.dialect.reading)?;
        let mentioned = identifiers(&syntax);
        let is_meant = |function: &&Rc<Lambda>| match name {
            Some(name) => function.name == Some(name),
            None => parameters(function).any(|parameter| mentioned.contains(&parameter)),
        };
        let functions = outline.functions.iter().map(|(function, _)| function).filter(is_meant);
        let parsed: Vec<_> =
            functions.map(|function| Condition::parse(function, &syntax, outline, program)).collect();
        match (parsed.first(), name) {
            (None, Some(name)) => {
                Err(format!("`{name}` is not defined with parameters for a condition to name"))
            }
            (None, None) => Err(format!("no function has a parameter that `{text}` names")),
            (Some(Err(complaint)), _) if parsed.iter().all(Result::is_err) => Err(complaint.clone()),
            _ => Ok(parsed.into_iter().flatten().collect()),
        }
    }

    fn parse(
        function: &Rc<Lambda>,
        syntax: &Syntax,
        outline: &Outline,
        program: &Program,
    ) -> Result<Condition, String> {
        let parameters: Vec<Symbol> = parameters(function).collect();
        let complain = |complaint: String| {
            let name = function.name.map_or("the lambda", Symbol::as_str);
            let names: Vec<&str> = parameters.iter().map(|parameter| parameter.as_str()).collect();
            match &names[..] {
                [] => format!("{complaint} ({name} has no parameters)"),
                [only] => format!("{complaint} (the parameter of {name} is {only})"),
                _ => format!("{complaint} (the parameters of {name} are {})", names.join(", ")),
            }
        };
        let parsed = program.names.borrow_mut().over(&parameters, syntax);
        let (scope, term) = parsed.map_err(|error| complain(error.message))?;
        // Some languages find that a name is undefined only when they come to it.
        let needed = Outline::of_terms([&term].into_iter()).needed;
        match needed.iter().find(|name| !outline.names.contains(name)) {
            Some(name) => Err(complain(format!("{name}: this variable is not defined"))),
            None => Ok(Condition { function: function.clone(), scope, term }),
        }
    }

    /// Whether the redex of `state`, which is a call, is of this function with arguments that meet the condition.
    #[inline]
    pub fn holds(&self, state: &mut State, work: &mut u64) -> bool {
        let Some((call, [Value::Closure(closure), arguments @ ..])) = state.redex() else { return false };
        if !closure.lambda.clauses().any(|clause| std::ptr::eq(clause, &*self.function)) {
            return false;
        }
        let Some(bindings) = self.bindings(call, arguments) else { return false };
        let answer = state.aside(&self.scope, bindings, self.term.clone()).value_within(MOST_WORK, work);
        answer
            .flatten()
            .is_some_and(|answer| !matches!(answer, Value::Boolean(false) | Value::Void | Value::Assigned))
    }

    /// What each parameter stands for in `call`. One that is left out has its default if that is a literal.
    fn bindings(&self, call: &Frame, values: &[Value]) -> Option<Bindings> {
        let function = &self.function;
        let keyword =
            |index: usize| if let Kind::KeywordCall(all) = &call.term.kind { all[index] } else { None };
        let argument = |index: usize| match values.get(index) {
            Some(value) => Binding::Value(value.clone()),
            None => {
                let (term, env) = (call.term.operands[index + 1].clone(), call.env.clone());
                Binding::Suspended(Rc::new(Suspension { term, env }))
            }
        };
        let all = 0..call.term.operands.len() - 1;
        let mut positional = all.clone().filter(|index| keyword(*index).is_none());
        let mut bindings = Bindings::new();
        for _ in 0..function.required {
            bindings.push(argument(positional.next()?));
        }
        for parameter in &function.optional {
            let given = match parameter.keyword {
                Some(_) => all.clone().find(|index| keyword(*index) == parameter.keyword),
                None => positional.next(),
            };
            let default =
                || parameter.default.as_ref().and_then(Term::as_constant).cloned().unwrap_or_default();
            bindings.push(given.map_or_else(|| Binding::Value(default()), argument));
        }
        let rest: Vec<Value> =
            positional.map(|index| values.get(index).cloned().unwrap_or_default()).collect();
        if !function.has_rest && !rest.is_empty() {
            return None;
        }
        bindings.extend(function.has_rest.then(|| Binding::Value(Value::list(rest))));
        Some(bindings)
    }
}
