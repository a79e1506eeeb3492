//! Racket's calls with optional, keyword and rest arguments, and with several results.

use std::rc::Rc;

use super::core::cannot_call;
use crate::builtins::LIST;
use crate::reader::Symbol;
use crate::reduce::Rule;
use crate::reduce::redex::{Outcome, Redex};
use crate::term::{
    Binding, Bindings, Definition, Env, Fault, FaultKind, Frame, FrameNumber, Kind, Local, Naming, Record,
    RecordKind, Scope, Shape, Suspension, Target, Term, Value,
};

impl Redex<'_> {
    pub fn call_flexibly(&mut self, arguments: Vec<Binding>, keywords: &[(Symbol, Value)]) -> Outcome {
        let (body, env) = self.instantiate(arguments, keywords)?;
        Rule::Call.enters(&body, env)
    }

    /// The body and substitutions for a call with any kinds of parameter.
    pub fn instantiate(
        &mut self,
        arguments: Vec<Binding>,
        keywords: &[(Symbol, Value)],
    ) -> Result<(Term, Env), Fault> {
        let function = self.values[0].clone();
        let Value::Closure(closure) = &function else { return Err(cannot_call(&function, arguments.len())) };
        let lambda = closure.lambda.clauses().find(|clause| clause.arity().admits(arguments.len()));
        let lambda = lambda.ok_or_else(|| cannot_call(&function, arguments.len()))?;
        check_keywords(keywords, |keyword| {
            lambda.optional.iter().any(|parameter| parameter.keyword == Some(keyword))
        })?;

        let mut arguments = arguments.into_iter();
        let mut bindings: Bindings = arguments.by_ref().take(lambda.required).collect();
        let mut defaults = Vec::new();
        for parameter in &lambda.optional {
            let given = match parameter.keyword {
                Some(keyword) => keywords
                    .iter()
                    .find(|(given, _)| *given == keyword)
                    .map(|(_, value)| Binding::Value(value.clone())),
                None => arguments.next(),
            };
            bindings.push(match (given, &parameter.default, parameter.keyword) {
                (Some(given), ..) => given,
                (None, Some(default), _) => {
                    default.as_constant().cloned().map(Binding::Value).unwrap_or_else(|| {
                        defaults.push((
                            Local { scope: lambda.scope.clone(), index: bindings.len() },
                            default.clone(),
                        ));
                        Binding::Value(Value::Void)
                    })
                }
                (None, None, keyword) => {
                    let keyword = keyword.map_or("", Symbol::as_str);
                    return Err(Fault::contract(format!(
                        "application: required keyword argument not supplied\n  required keyword: #:{keyword}"
                    )));
                }
            });
        }
        bindings.extend(lambda.has_rest.then(|| self.rest_list(arguments.collect())));
        for binding in &mut bindings {
            if let Binding::Value(value) = binding {
                *binding = Binding::from(std::mem::take(value));
            }
        }
        defaults.extend(suspended_and_assigned(&lambda.scope, &bindings));
        let outer = closure.env_when_called_in(&self.frame.env);
        Ok(self.bind_with_definitions(outer.clone(), &lambda.scope, bindings, defaults, &lambda.body))
    }

    /// The variables among `definitions` get their values from terms, so they are lifted and defined before `body`.
    pub fn bind_with_definitions(
        &mut self,
        outer: Env,
        scope: &Rc<Scope>,
        mut bindings: Bindings,
        definitions: Vec<(Local, Term)>,
        body: &Term,
    ) -> (Term, Env) {
        let (mut suffix, frame) = (None, FrameNumber(self.effects.store.frame.0 + 1));
        let whole = definitions.into_iter().rfold(body.clone(), |rest, (local, value)| {
            bindings[local.index] = Binding::Lifted(
                local.lifted(*suffix.get_or_insert_with(|| self.effects.store.next_suffix(scope)), frame),
            );
            let (shape, span) =
                (Shape::form("define", [Shape::Binder(local.clone()), Shape::from(&value)]), value.span);
            let definition = Definition { targets: vec![Target::Local(local)], naming: Naming::Constant };
            Term::pending(vec![Term::new(Kind::Define(Box::new(definition)), [value], shape, span)], rest)
        });
        (whole, self.bind(outer, scope, bindings))
    }

    fn rest_list(&self, arguments: Vec<Binding>) -> Binding {
        let values = arguments
            .iter()
            .map(|argument| if let Binding::Value(value) = argument { Some(value.clone()) } else { None });
        if let Some(values) = values.collect::<Option<Vec<_>>>() {
            return Binding::Value(Value::list(values));
        }
        let terms = arguments.into_iter().filter_map(|argument| {
            if let Binding::Suspended(term) = argument { Some(Term::from(term)) } else { None }
        });
        let term = self.site().call(&LIST, terms);
        Binding::Suspended(Rc::new(Suspension { term, env: Env::default() }))
    }

    pub fn keyword_call(&mut self, all: &[Option<Symbol>]) -> Outcome {
        let (mut positional, mut keywords) = (vec![self.values[0].clone()], Vec::new());
        for (keyword, value) in all.iter().zip(&self.values[1..]) {
            match keyword {
                Some(keyword) => keywords.push((*keyword, value.clone())),
                None => positional.push(value.clone()),
            }
        }
        match &self.values[0] {
            Value::Closure(_) => {
                self.call_flexibly(positional.into_iter().skip(1).map(Binding::Value).collect(), &keywords)
            }
            Value::Builtin(builtin) => {
                check_keywords(&keywords, |keyword| builtin.keywords.contains(&keyword.as_str())).map_err(
                    |_| {
                        Fault::unsupported(format!(
                            "{}: this keyword argument is unsupported in substep",
                            builtin.name
                        ))
                    },
                )?;
                Redex { values: &mut positional, effects: self.effects, ..*self }
                    .call_builtin(builtin, &keywords)
            }
            other if other.is_procedure() => check_keywords(&keywords, |_| false).and_then(|()| self.call()),
            other => Err(FaultKind::NotAFunction(other.clone()).into()),
        }
    }

    /// Refuses several values where one is expected.
    pub fn check_receiver(&self, result: &Record) -> Result<(), Fault> {
        if matches!(result.kind, RecordKind::Values) && !self.frames.iter().next().is_none_or(takes_values) {
            return Err(FaultKind::ValueCount { expected: 1, given: result.field_count() }.into());
        }
        Ok(())
    }
}

fn check_keywords(given: &[(Symbol, Value)], accepts: impl Fn(Symbol) -> bool) -> Result<(), Fault> {
    match given.iter().find(|(keyword, _)| !accepts(*keyword)) {
        Some((keyword, _)) => Err(Fault::contract(format!(
            "application: procedure does not expect an argument with given keyword\n  given keyword: #:{keyword}"
        ))),
        None => Ok(()),
    }
}

/// A variable that is assigned needs a value, even in normal order.
pub fn suspended_and_assigned(scope: &Rc<Scope>, bindings: &[Binding]) -> Vec<(Local, Term)> {
    let definition = |(local, binding): (Local, &Binding)| match binding {
        Binding::Suspended(argument) if local.is_assigned() => Some((local, Term::from(argument.clone()))),
        _ => None,
    };
    scope.locals().zip(bindings).filter_map(definition).collect()
}

/// Whether a frame can do anything with several values.
fn takes_values(frame: &Frame) -> bool {
    match &frame.term.kind {
        // The calls that finish a built-in's unfolding pass their last argument along.
        Kind::Call => frame.term.operands[0]
            .as_constant()
            .is_some_and(|callee| matches!(callee, Value::Builtin(own) if own.libraries.is_empty())),
        Kind::LazyCall
        | Kind::KeywordCall(_)
        | Kind::If(_)
        | Kind::Cond(_)
        | Kind::Connective(_)
        | Kind::Assign(..) => false,
        _ => true,
    }
}
