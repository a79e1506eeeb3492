//! The rule for `match`, which tries one clause a step.

use crate::builtins::posn::as_posn;
use crate::headroom::with_stack;
use crate::reduce::Rule;
use crate::reduce::context::simple_value;
use crate::reduce::redex::{Outcome, Redex};
use crate::term::{
    Binding, Equivalence, Fault, FaultKind, Kind, Logic, MatchClause, Otherwise, Pattern, RecordKind, Shape,
    Term, Truth, Value, Written,
};

/// A pattern with predicates in it can fit in this many ways, each to be tried in turn.
const MOST_FITS: usize = 10_000;
/// The ways after the first in which a `...` fits can hold this many items together.
const MOST_ITEMS_REGATHERED: usize = 1_000_000;

/// One way for a pattern to fit, provided that the tests come out true.
#[derive(Clone)]
struct Fit {
    names: Vec<Option<Value>>,
    tests: Vec<Term>,
}

type Fits = Result<Vec<Fit>, Fault>;

impl Redex<'_> {
    /// `(match v [pattern body] rest ...)` → `body` with the parts of `v` for the pattern's names,
    /// or `(match v rest ...)`.
    /// A predicate or a guard makes that an `if` between the two.
    pub fn match_clause(&mut self, clause: &MatchClause) -> Outcome {
        let subject =
            if let [only] = &self.values[..] { only.clone() } else { Value::list(self.values.to_vec()) };
        let mut fits = self.fit(
            &clause.pattern,
            &subject,
            Fit { names: vec![None; clause.scope.size()], tests: Vec::new() },
        )?;
        if let Some(sure) = fits.iter().position(|fit| fit.tests.is_empty()) {
            fits.truncate(sure + 1);
        }
        if fits.is_empty() && !matches!(clause.otherwise, Otherwise::Rest(_)) {
            return Err(FaultKind::NoMatch(clause.who, subject).into());
        }
        let (rule, site) = (if fits.is_empty() { Rule::MatchFails } else { Rule::MatchFits }, self.site());
        let mut choice = None;
        for Fit { names, mut tests } in fits.into_iter().rev() {
            let bindings = names.into_iter().map(|value| Binding::Value(value.unwrap_or_default())).collect();
            let env = self.bind(self.frame.env.clone(), &clause.scope, bindings);
            tests.extend(clause.guard.iter().map(|guard| guard.closed(env.clone())));
            let body = clause.body.closed(env);
            choice = Some(match self.all_of(tests) {
                Some(test) => site.if_else(
                    Truth::AnyValue,
                    test,
                    body,
                    choice.unwrap_or_else(|| self.other_clauses(clause, &subject)),
                ),
                None => body,
            });
        }
        rule.leads_to(&choice.unwrap_or_else(|| self.other_clauses(clause, &subject)))
    }

    fn other_clauses(&self, clause: &MatchClause, subject: &Value) -> Term {
        let span = self.frame.term.span;
        match &clause.otherwise {
            Otherwise::Rest(rest) if let Kind::Match(next) = &rest.kind => {
                let subject = Term::from(subject);
                let written = Written {
                    shape: rest
                        .written
                        .shape
                        .with_item(rest.written.dropped.start as usize - 1, Shape::from(&subject)),
                    ..rest.written.clone()
                };
                Term::new(Kind::Match(next.clone()), [subject], written, span)
            }
            _ => Term::new(
                Kind::Fail(FaultKind::NoMatch(clause.who, subject.clone()).into()),
                [],
                Shape::form("match", [Shape::Value(subject.clone())]),
                span,
            ),
        }
    }

    fn all_of(&self, mut tests: Vec<Term>) -> Option<Term> {
        if tests.len() > 1 {
            Some(self.site().connect(Logic::And, Truth::AnyValue, tests))
        } else {
            tests.pop()
        }
    }

    /// A test for whether any of `fits` holds. None is needed if one of them has no tests.
    fn any_of(&self, fits: Vec<Fit>) -> Option<Term> {
        let mut tests = fits.into_iter().map(|fit| self.all_of(fit.tests)).collect::<Option<Vec<_>>>()?;
        if tests.len() == 1 {
            tests.pop()
        } else {
            Some(self.site().connect(Logic::Or, Truth::AnyValue, tests))
        }
    }

    fn fit(&self, pattern: &Pattern, value: &Value, mut so_far: Fit) -> Fits {
        let store = &self.effects.store;
        let only_if = |holds: bool, fit| Ok(Vec::from_iter(holds.then_some(fit)));
        let record =
            |wanted: fn(&RecordKind) -> bool| value.as_record().filter(|record| wanted(&record.kind));
        with_stack(|| match pattern {
            Pattern::Anything => Ok(vec![so_far]),
            Pattern::Equal(wanted) => only_if(Equivalence::Equal.holds(wanted, value, store)?, so_far),
            Pattern::Name(index) => match so_far.names[*index].replace(value.clone()) {
                Some(earlier) => only_if(Equivalence::Equal.holds(&earlier, value, store)?, so_far),
                None => Ok(vec![so_far]),
            },
            Pattern::Pair(first, rest) => match value.as_pair() {
                Some(pair) => {
                    self.fit_all([(&**first, store.first(pair)), (&**rest, store.rest(pair))], so_far)
                }
                None => Ok(Vec::new()),
            },
            Pattern::Repeated { item, names, least, rest } => {
                self.fit_repeated(item, names, *least, rest, value, &so_far)
            }
            Pattern::Vector(items) => match record(|kind| matches!(kind, RecordKind::Vector(_))) {
                Some(vector) => self.fit(items, &Value::list(store.fields(vector).cloned()), so_far),
                None => Ok(Vec::new()),
            },
            Pattern::Box(inner) => match record(|kind| matches!(kind, RecordKind::Box)) {
                Some(container) => self.fit(inner, store.field(container, 0), so_far),
                None => Ok(Vec::new()),
            },
            Pattern::Struct(predicate, fields) => {
                let instance = match simple_value(predicate, &self.frame.env, store) {
                    Some(Value::Operation(predicate)) => value.as_instance_of(&predicate.kind),
                    Some(_) => as_posn(value),
                    None => None,
                };
                instance.map_or(Ok(Vec::new()), |instance| {
                    self.fit_all(fields.iter().zip(store.fields(instance)), so_far)
                })
            }
            Pattern::Satisfies(predicate) => {
                so_far.tests.push(self.site().call(predicate.clone(), [value]));
                Ok(vec![so_far])
            }
            Pattern::All(patterns) => self.fit_all(patterns.iter().map(|pattern| (pattern, value)), so_far),
            Pattern::Any(patterns) => Ok(patterns
                .iter()
                .map(|pattern| self.fit(pattern, value, so_far.clone()))
                .collect::<Result<Vec<_>, _>>()?
                .concat()),
            Pattern::Not(inner) => {
                let fits = self.fit(inner, value, Fit { names: so_far.names.clone(), tests: Vec::new() })?;
                if !fits.is_empty() {
                    let Some(test) = self.any_of(fits) else { return Ok(Vec::new()) };
                    so_far.tests.push(self.site().if_else(
                        Truth::AnyValue,
                        test,
                        Value::from(false).into(),
                        Value::from(true).into(),
                    ));
                }
                Ok(vec![so_far])
            }
        })
    }

    fn fit_all<'p>(&self, parts: impl IntoIterator<Item = (&'p Pattern, &'p Value)>, so_far: Fit) -> Fits {
        parts.into_iter().try_fold(vec![so_far], |fits, (pattern, value)| {
            let fits = fits
                .into_iter()
                .map(|fit| self.fit(pattern, value, fit))
                .collect::<Result<Vec<_>, _>>()?
                .concat();
            if fits.len() > MOST_FITS {
                Err(Fault::limit(format!("match: this pattern can fit in more than {MOST_FITS} ways")))
            } else {
                Ok(fits)
            }
        })
    }

    /// As many items as possible come first.
    fn fit_repeated(
        &self,
        item: &Pattern,
        names: &[usize],
        least: usize,
        rest: &Pattern,
        list: &Value,
        so_far: &Fit,
    ) -> Fits {
        let store = &self.effects.store;
        let (mut tails, mut each) = (vec![list], Vec::new());
        while let Some(pair) =
            tails[tails.len() - 1].as_pair().filter(|_| tails.len() > 1 || store.end_of(list).is_some())
        {
            let fits = self.fit(
                item,
                store.first(pair),
                Fit { names: vec![None; so_far.names.len()], tests: Vec::new() },
            )?;
            let Some(first) = fits.first() else { break };
            each.push((first.names.clone(), self.any_of(fits)));
            tails.push(store.rest(pair));
        }
        let (mut all, mut gathered) = (Vec::new(), 0);
        for (count, tail) in tails.into_iter().enumerate().skip(least).rev() {
            for mut fit in self.fit(rest, tail, so_far.clone())? {
                gathered += if all.is_empty() { 0 } else { count };
                if gathered > MOST_ITEMS_REGATHERED {
                    return Err(Fault::limit(
                        "match: this pattern can split so long a list in too many ways",
                    ));
                }
                for index in names {
                    fit.names[*index] = Some(Value::list(
                        each[..count].iter().map(|(names, _)| names[*index].clone().unwrap_or_default()),
                    ));
                }
                let position = so_far.tests.len();
                fit.tests
                    .splice(position..position, each[..count].iter().filter_map(|(_, test)| test.clone()));
                all.push(fit);
            }
        }
        Ok(all)
    }
}
