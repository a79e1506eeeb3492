//! How a program's tests stand.

use std::fmt;

use rustc_hash::FxHashSet;

use super::{Reported, State};
use crate::runtime::Verdict;
use crate::source::Span;
use crate::syntax::{Purpose, TopForm, Visibility};
use crate::term::{Check, Focus, Kind, Moment};

/// Every test is in exactly one of the three counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub passed: usize,
    pub failed: usize,
    /// Those that were never begun, and one that began and has not finished.
    pub not_run: usize,
}

impl Tally {
    pub fn total(self) -> usize {
        self.passed + self.failed + self.not_run
    }
}

/// Such as `3 passed, 0 failed, 2 not run`.
impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} passed, {} failed, {} not run", self.passed, self.failed, self.not_run)
    }
}

/// Rackunit's checks and CS 61A's are expressions, so only those at the top level are known before they run.
fn is_test_expression(form: &TopForm) -> bool {
    let term = if let Kind::Expand(expansion) = &form.term.kind { expansion } else { &form.term };
    form.visibility != Visibility::Hidden
        && (matches!(term.kind, Kind::Check(Check::Case | Check::Announced(_)))
            || term.called_check().is_some())
}

impl State {
    fn declared_tests(&self) -> FxHashSet<Span> {
        self.program
            .forms
            .iter()
            .filter(|form| form.purpose == Purpose::Test || form.expectation.is_some())
            .map(|form| form.term.span)
            .collect()
    }

    /// The verdicts that count, in order. Of a test that `(test)` has run more than once, that is the last.
    pub fn verdicts(&self) -> Vec<&Verdict> {
        let (declared, mut judged) = (self.declared_tests(), FxHashSet::default());
        let counts = |verdict: &&Verdict| !declared.contains(&verdict.span) || judged.insert(verdict.span);
        let mut verdicts: Vec<&Verdict> = self.effects.verdicts.iter().rev().filter(counts).collect();
        verdicts.reverse();
        verdicts
    }

    /// When the tests failed, the signatures were broken and the errors happened that no test asked for.
    pub fn failures(&self) -> impl Iterator<Item = Moment> {
        let verdicts = &self.effects.verdicts;
        let is_judged =
            |moment: &Moment| verdicts.binary_search_by(|verdict| verdict.moment.cmp(moment)).is_ok();
        let errors = self.reports.iter().filter(|report| matches!(report.content, Reported::Error(_)));
        let failed =
            verdicts.iter().chain(&self.effects.violations).filter(|verdict| verdict.failure.is_some());
        failed
            .map(|verdict| verdict.moment)
            .chain(errors.map(|report| report.moment).filter(move |moment| !is_judged(moment)))
    }

    pub fn tally(&self) -> Tally {
        let (verdicts, mut waiting) = (self.verdicts(), self.declared_tests());
        let failed = verdicts.iter().filter(|verdict| verdict.failure.is_some()).count();
        verdicts.iter().for_each(|verdict| _ = waiting.remove(&verdict.span));
        let has_error = self.reports.back().is_some_and(|report| {
            report.form == self.form_index() && matches!(report.content, Reported::Error(_))
        });
        let is_midway = has_error || self.depth() > 0 || matches!(self.focus, Focus::Frame(_));
        let unfinished = &self.program.forms[self.started - usize::from(is_midway && self.started > 0)..];
        let not_run = waiting.len() + unfinished.iter().filter(|form| is_test_expression(form)).count();
        Tally { passed: verdicts.len() - failed, failed, not_run }
    }
}
