//! The rules that choose: `if`, `cond`, `and`, `or` and `case`.

use super::Rule;
use super::redex::{Outcome, Redex};
use crate::term::{
    Answer, Case, Clause, Conditional, Connective, Equivalence, Fault, FaultKind, Logic, Otherwise, Term,
    Truth, Value,
};

impl Truth {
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
pub(super) fn is_decided(connective: &Connective, part: &Value) -> bool {
    connective.truth.of(part).map_or(true, |is_true| is_true == (connective.operator == Logic::Or))
}

#[inline(always)]
fn arm(rule: Rule, term: Option<&Term>) -> Outcome {
    term.map_or_else(|| rule.gives(Value::Void), |term| rule.leads_to(term))
}

#[inline(always)]
fn otherwise(rule: Rule, otherwise: &Otherwise, complaint: fn() -> FaultKind) -> Outcome {
    match otherwise {
        Otherwise::Rest(rest) => rule.leads_to(rest),
        Otherwise::Void => rule.gives(Value::Void),
        Otherwise::Complain => Err(complaint().into()),
    }
}

impl Redex<'_> {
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
            (Some(last), next) if next.is_none() || is_decided(connective, last) => {
                connective.truth.of(last)?;
                rule.gives(last.clone())
            }
            (_, Some(tail)) => rule.leads_to(tail),
            (_, None) => rule.gives(is_and),
        }
    }

    /// `(case v [(... v ...) a] ...)` → `a`.
    pub fn case(&self, case: &Case) -> Outcome {
        for (choices, answer) in &case.clauses {
            for choice in choices {
                if Equivalence::Equal.holds(choice, &self.values[0], &self.effects.store)? {
                    return Rule::Case.leads_to(answer);
                }
            }
        }
        otherwise(Rule::Case, &case.otherwise, || FaultKind::NoChoice)
    }
}
