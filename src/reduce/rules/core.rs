//! The textbook's rules: calls, `if`, `cond`, `and`, `or`, looking up a name, and `local`.

use super::need::passing_thunks;
use crate::reader::Symbol;
use crate::reduce::Rule;
use crate::reduce::machine::shortcuts::take_as_bindings;
use crate::reduce::redex::{Outcome, Redex, Transfer};
use crate::term::{
    Answer, Behaviour, Binding, Block, Builtin, Clause, Conditional, Connective, Control, Fault, FaultKind,
    Kind, Lambda, Logic, Name, Otherwise, Passed, Term, Truth, Value,
};

impl Redex<'_> {
    /// `(f v ...)`. It is an error if `f` is no function, or cannot take so many arguments.
    #[inline(always)]
    pub fn call(&mut self) -> Outcome {
        match &self.values[0] {
            Value::Builtin(builtin) => self.call_builtin(builtin, &[]),
            Value::Closure(_) => self.call_function(),
            Value::Operation(operation) if self.values[0].accepts(self.values.len() - 1) => {
                self.operate(&operation.clone())
            }
            Value::Continuation(context) => self.throw(context),
            other => Err(cannot_call(other, self.values.len() - 1)),
        }
    }

    /// `((lambda (x ...) body) v ...)` → `body`, with each `v` for its `x`.
    #[inline(always)]
    fn call_function(&mut self) -> Outcome {
        self.check_depth()?;
        match &mut *self.values {
            [Value::Closure(closure), arguments @ ..] if closure.lambda.takes_just(arguments.len()) => {
                let Lambda { scope, body, .. } = &*closure.lambda;
                let outer = closure.env_when_called_in(&self.frame.env).clone();
                Rule::Call.enters(body, self.effects.store.bind(outer, scope, take_as_bindings(arguments)))
            }
            values => {
                let arguments = values[1..].iter().cloned().map(Binding::Value).collect();
                self.call_flexibly(arguments, &[])
            }
        }
    }

    /// `(f v ...)` → its result, for a built-in `f`. One that takes a function unfolds into calls of it instead.
    #[inline(always)]
    pub fn call_builtin(&mut self, builtin: &'static Builtin, keywords: &[(Symbol, Value)]) -> Outcome {
        if !builtin.arity.admits(self.values.len() - 1) {
            return Err(cannot_call(&self.values[0], self.values.len() - 1));
        }
        match builtin.behaviour {
            Behaviour::Compute(run) | Behaviour::Construct(_, run) => {
                let result = run(&mut self.builtin_call(builtin.name, 1, keywords))?;
                if let Value::Record(record) = &result {
                    self.check_receiver(record)?;
                    return Rule::Primitive.finds(result);
                }
                Rule::Primitive.gives(result)
            }
            Behaviour::Unfold(_) if self.is_one_step(builtin) => {
                let call = self.site().call(builtin, &self.values[1..]);
                Rule::Primitive.transfers(Transfer::Finish(call))
            }
            Behaviour::Unfold(unfold) => {
                self.check_depth()?;
                let term = unfold(&mut self.builtin_call(builtin.name, 1, keywords))?;
                let term = if self.program.language.is_lazy { passing_thunks(term) } else { term };
                if term.as_constant().is_some() { Rule::Primitive } else { Rule::Unfold }.leads_to(&term)
            }
            Behaviour::Constant(value) => Err(FaultKind::NotAFunction(value()).into()),
            Behaviour::Control(Control::CallWithContinuation) => self.capture(builtin),
            Behaviour::Control(Control::Eval) => self.eval(),
            Behaviour::Control(Control::Load) => self.load(),
        }
    }

    fn is_one_step(&self, builtin: &Builtin) -> bool {
        builtin.libraries.intersects(self.program.language.rules.in_one_step)
            && !self.effects.is_inside_a_step
    }

    /// `(if #true a b)` → `a`, and `(if #false a b)` → `b`.
    #[inline(always)]
    pub fn if_else(&self, conditional: &Conditional) -> Outcome {
        if conditional.truth.of(&self.values[0])? {
            arm(Rule::IfTrue, conditional.then.as_ref())
        } else {
            arm(Rule::IfFalse, conditional.otherwise.as_ref())
        }
    }

    /// `(cond [#true a] ...)` → `a`, `(cond [else a])` → `a`, and `(cond [#false a] rest ...)` → `(cond rest ...)`.
    #[inline(always)]
    pub fn cond(&self, clause: &Clause) -> Outcome {
        let rule = match self.values.first() {
            None => Rule::CondElse,
            Some(question) if clause.truth.of(question)? => Rule::CondTrue,
            Some(_)
                if matches!(clause.otherwise, Otherwise::Complain)
                    && self.program.language.rules.shows_empty_cond =>
            {
                let empty = self.frame.term.without_first_part(Kind::Fail(FaultKind::NoTrueClause.into()));
                return Rule::CondFalse.leads_to(&empty);
            }
            Some(_) => return otherwise(Rule::CondFalse, &clause.otherwise, || FaultKind::NoTrueClause),
        };
        match &clause.answer {
            Answer::Term(answer) => rule.leads_to(answer),
            Answer::Question => rule.gives(self.values[0].clone()),
            Answer::Receiver(receiver) => {
                rule.leads_to(&self.site().call(receiver.clone(), [&self.values[0]]))
            }
        }
    }

    /// `(and #true ... #false rest ...)` → `#false`, `(and #true ...)` → `#true`, and likewise for `or`.
    pub fn connective(&self, connective: &Connective) -> Outcome {
        let is_and = connective.operator == Logic::And;
        let rule = if is_and { Rule::And } else { Rule::Or };
        match (self.values.last(), self.frame.term.operands.get(self.frame.done)) {
            // `(and #true rest ...)` → `(and rest ...)`.
            (Some(first), _) if connective.passed == Passed::Dropped && !is_decided(connective, first) => {
                rule.leads_to(&self.frame.term.without_first_part(Kind::Connective(connective.clone())))
            }
            (Some(last), next) if next.is_none() || is_decided(connective, last) => {
                connective.truth.of(last)?;
                rule.gives(last.clone())
            }
            (_, Some(tail)) => rule.leads_to(tail),
            (_, None) => rule.gives(is_and),
        }
    }

    /// `x` → `v`, where `(define x v)`. It is an error if that definition has not been reached.
    pub fn look_up(&self, name: &Name) -> Outcome {
        Rule::Lookup.finds(self.effects.store.definition(name).ok_or_else(|| self.undefined(name))?.clone())
    }

    /// `(local [(define x e) ...] body)` → `(define x_0 e) ... body`, with `x_0` for `x` throughout.
    pub fn lift(&mut self, block: &Block) -> Outcome {
        Rule::Local.enters(&block.contents, self.effects.store.lift(&self.frame.env, block))
    }
}

#[cold]
pub fn cannot_call(function: &Value, given: usize) -> Fault {
    match function.arity() {
        Some(expected) => FaultKind::ArgumentCount { function: function.clone(), expected, given }.into(),
        None => FaultKind::NotAFunction(function.clone()).into(),
    }
}

impl Truth {
    /// Whether `answer` counts as true. A student's question must give a boolean.
    #[inline(always)]
    fn of(&self, answer: &Value) -> Result<bool, Fault> {
        match (answer, self) {
            (Value::Boolean(boolean), _) => Ok(*boolean),
            (_, Truth::AnyValue) => Ok(true),
            _ => Err(FaultKind::NotABoolean(self.clone(), answer.clone()).into()),
        }
    }
}

/// Whether this part ends an `and` or an `or`, with its result or with an error.
pub fn is_decided(connective: &Connective, part: &Value) -> bool {
    connective.truth.of(part).map_or(true, |is_true| is_true == (connective.operator == Logic::Or))
}

#[inline(always)]
fn arm(rule: Rule, term: Option<&Term>) -> Outcome {
    term.map_or_else(|| rule.gives(Value::Void), |term| rule.leads_to(term))
}

#[inline(always)]
pub fn otherwise(rule: Rule, otherwise: &Otherwise, complaint: fn() -> FaultKind) -> Outcome {
    match otherwise {
        Otherwise::Rest(rest) => rule.leads_to(rest),
        Otherwise::Void => rule.gives(Value::Void),
        Otherwise::Complain => Err(complaint().into()),
    }
}
