//! The rules for calls.

use std::mem::take;
use std::rc::Rc;

use smallvec::SmallVec;

use super::Rule;
use super::control::Transfer;
use super::redex::{Outcome, Redex};
use crate::builtins::LIST;
use crate::builtins::control::EVAL_HERE;
use crate::reader::{Symbol, Syntax};
use crate::runtime::value_of;
use crate::term::{
    Behaviour, Binding, Builtin, Closure, Control, Definition, Env, Fault, FaultKind, Flavour, Kind, Local,
    Naming, Scope, Shape, Suspension, Target, Term, Value,
};

/// A recursion deeper than this is taken to be endless.
pub const MOST_FRAMES: usize = 5_000_000;

type Bindings = SmallVec<[Binding; 2]>;

fn argument_count(function: &Value, given: usize) -> Fault {
    match function.arity() {
        Some(expected) => FaultKind::ArgumentCount { function: function.clone(), expected, given }.into(),
        None => FaultKind::NotAFunction(function.clone()).into(),
    }
}

#[cold]
fn too_deep() -> Fault {
    Fault::limit(format!(
        "the recursion is more than {MOST_FRAMES} calls deep; does it ever reach a base case?"
    ))
}

impl Redex<'_> {
    #[inline(always)]
    pub fn call(&mut self) -> Outcome {
        match &self.values[0] {
            Value::Builtin(builtin) => self.call_builtin(builtin, &[]),
            Value::Closure(_) => self.call_function(),
            Value::Operation(operation) if self.values[0].accepts(self.values.len() - 1) => {
                self.operate(&operation.clone())
            }
            Value::Continuation(context) => Rule::Throw
                .transfers(Transfer::Throw(context.clone(), Value::values(self.values[1..].to_vec()))),
            other => Err(argument_count(other, self.values.len() - 1)),
        }
    }

    /// `(f v ...)` → its result, for a built-in `f`.
    #[inline(always)]
    fn call_builtin(&mut self, builtin: &'static Builtin, keywords: &[(Symbol, Value)]) -> Outcome {
        if !builtin.arity.admits(self.values.len() - 1) {
            return Err(argument_count(&self.values[0], self.values.len() - 1));
        }
        let mut call = self.builtin_call(builtin.name, 1, keywords);
        match builtin.behaviour {
            Behaviour::Compute(run) | Behaviour::Construct(_, run) => {
                let result = run(&mut call)?;
                if let Value::Record(record) = &result {
                    self.check_receiver(record)?;
                }
                Rule::Primitive.gives(result)
            }
            Behaviour::Unfold(_) if call.depth > MOST_FRAMES => Err(too_deep()),
            Behaviour::Unfold(unfold) => {
                let term = unfold(&mut call)?;
                if term.as_constant().is_some() { Rule::Primitive } else { Rule::Unfold }.leads_to(&term)
            }
            Behaviour::Constant(value) => Err(FaultKind::NotAFunction(value()).into()),
            Behaviour::Control(Control::CallWithContinuation) => {
                Rule::Capture.transfers(Transfer::Pass(call.function(0, 1)?.clone()))
            }
            Behaviour::Control(Control::Eval) => self.eval(),
            Behaviour::Control(Control::Load) => self.load(),
        }
    }

    /// `((lambda (x ...) body) v ...)` → `body`, with each `v` for its `x`.
    #[inline(always)]
    fn call_function(&mut self) -> Outcome {
        if self.frames.height() > MOST_FRAMES {
            return Err(too_deep());
        }
        let [Value::Closure(closure), arguments @ ..] = &mut *self.values else {
            return Err(argument_count(&self.values[0], 0));
        };
        let lambda = &closure.lambda;
        if lambda.required != arguments.len() || lambda.has_rest || !lambda.optional.is_empty() {
            let (closure, arguments) =
                (closure.clone(), arguments.iter().cloned().map(Binding::Value).collect());
            return self.call_flexibly(&closure, arguments, &[]);
        }
        let bindings = match arguments {
            [only] => {
                Bindings::from_buf_and_len([Binding::Value(take(only)), Binding::Value(Value::Void)], 1)
            }
            [first, second] => {
                Bindings::from_buf([first, second].map(|argument| Binding::Value(take(argument))))
            }
            _ => arguments.iter_mut().map(|argument| Binding::Value(take(argument))).collect(),
        };
        let outer = if lambda.flavour == Flavour::Dynamic { &self.frame.env } else { &closure.env };
        Rule::Call.enters(&lambda.body, self.effects.store.bind(outer.clone(), &lambda.scope, bindings))
    }

    fn call_flexibly(
        &mut self,
        closure: &Rc<Closure>,
        arguments: Vec<Binding>,
        keywords: &[(Symbol, Value)],
    ) -> Outcome {
        let (body, env) = self.instantiate(closure, arguments, keywords)?;
        Rule::Call.enters(&body, env)
    }

    /// The body and substitutions for a call with any kinds of parameter.
    fn instantiate(
        &mut self,
        closure: &Rc<Closure>,
        arguments: Vec<Binding>,
        keywords: &[(Symbol, Value)],
    ) -> Result<(Term, Env), Fault> {
        let function = Value::Closure(closure.clone());
        let lambda = closure.lambda.clauses().find(|clause| clause.arity().admits(arguments.len()));
        let lambda = lambda.ok_or_else(|| argument_count(&function, arguments.len()))?;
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
        defaults.extend(suspended_and_assigned(&lambda.scope, &bindings));
        let outer = if lambda.flavour == Flavour::Dynamic { &self.frame.env } else { &closure.env };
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
        let mut suffix = None;
        let whole = definitions.into_iter().rfold(body.clone(), |rest, (local, value)| {
            bindings[local.index] = Binding::Lifted(
                local.lifted(*suffix.get_or_insert_with(|| self.effects.store.next_suffix(scope))),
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
            Value::Closure(closure) => self.call_flexibly(
                &closure.clone(),
                positional.into_iter().skip(1).map(Binding::Value).collect(),
                &keywords,
            ),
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

    /// Normal order: the arguments go into the body as they stand.
    pub fn lazy_call(&mut self) -> Outcome {
        let Value::Closure(closure) = &self.values[0] else { return self.call() };
        if self.frames.height() > MOST_FRAMES {
            return Err(too_deep());
        }
        let arguments = self.frame.term.operands[1..].iter().map(|operand| self.suspend(operand)).collect();
        self.call_flexibly(&closure.clone(), arguments, &[])
    }

    pub fn suspend(&self, term: &Term) -> Binding {
        let env = &self.frame.env;
        match &term.kind {
            // Passing a variable along must not wrap it again each time.
            Kind::Local(local) if let Some(binding @ Binding::Suspended(_)) = env.lookup(local) => {
                binding.clone()
            }
            _ => Binding::Suspended(Rc::new(Suspension { term: term.clone(), env: env.clone() })),
        }
    }

    /// `(macro operand ...)` → `(eval body)`, with the text of each operand for its parameter.
    pub fn late_call(&mut self, syntax: &Syntax) -> Outcome {
        let closure = match &self.values[0] {
            Value::Closure(closure) if closure.lambda.flavour == Flavour::Macro => closure.clone(),
            Value::Closure(_) if self.frame.done < self.frame.term.operands.len() => return self.lazy_call(),
            _ => return self.call(),
        };
        if self.frames.height() > MOST_FRAMES {
            return Err(too_deep());
        }
        let operands = syntax.items().unwrap_or_default()[1..]
            .iter()
            .map(|operand| value_of(operand).map(Binding::Value));
        let operands = operands.collect::<Result<_, _>>().map_err(FaultKind::Invalid)?;
        let (body, env) = self.instantiate(&closure, operands, &[])?;
        Rule::Expand.leads_to(&self.site().call(&EVAL_HERE, [body.closed(env)]))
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
pub(super) fn suspended_and_assigned(scope: &Rc<Scope>, bindings: &[Binding]) -> Vec<(Local, Term)> {
    let definition = |(local, binding): (Local, &Binding)| match binding {
        Binding::Suspended(argument) if local.is_assigned() => Some((local, Term::from(argument.clone()))),
        _ => None,
    };
    scope.locals().zip(bindings).filter_map(definition).collect()
}
