//! The top-level expressions and tests of a run, and how each came out.

use super::run::Run;
use crate::reduce::Reported;
use crate::source::LONGEST_SUMMARY;
use crate::syntax::{Purpose, Visibility};
use crate::term::Moment;

pub enum Outcome {
    /// The run has not finished it.
    Open,
    /// It has nothing to show.
    Done,
    Value(String),
    Passed,
    Failed(String),
}

impl Run {
    /// The indices of the forms that are worth going to. A definition is, if it takes steps.
    pub fn outline(&self) -> impl DoubleEndedIterator<Item = usize> {
        let forms = self.timeline.program().forms.iter().enumerate();
        let listed = forms.filter(|(index, form)| {
            form.visibility == Visibility::Shown
                && (form.purpose != Purpose::Definition
                    || self.extent(*index).is_some_and(|(from, to)| from < to))
        });
        listed.map(|(index, _)| index)
    }

    pub fn expressions_and_tests(&self) -> impl DoubleEndedIterator<Item = usize> {
        self.outline().filter(|form| self.timeline.program().forms[*form].purpose != Purpose::Definition)
    }

    /// Such as `3 passed` and `1 not run`, as far as the run has come. A count of none is left out.
    pub fn test_counts(&self) -> Vec<String> {
        let tally = self.timeline.furthest().tally();
        let counts = [(tally.passed, "passed"), (tally.failed, "failed"), (tally.not_run, "not run")];
        counts.iter().filter(|(count, _)| *count > 0).map(|(count, fate)| format!("{count} {fate}")).collect()
    }

    /// When a form started, and when it ended or how far it has come.
    fn extent(&self, form: usize) -> Option<(Moment, Moment)> {
        let furthest = self.timeline.furthest();
        Some((
            *furthest.starts.get(form)?,
            furthest.starts.get(form + 1).copied().unwrap_or(furthest.moment()),
        ))
    }

    pub fn outcome(&self, form: usize) -> Outcome {
        let (Some((from, to)), furthest) = (self.extent(form), self.timeline.furthest()) else {
            return Outcome::Open;
        };
        let (reports, verdicts) = (&furthest.reports, &furthest.effects.verdicts);
        let place = |moment| verdicts.binary_search_by(|verdict| (verdict.moment, 1).cmp(&(moment, 0)));
        let own = place(from).unwrap_or_else(|at| at)..place(to).unwrap_or_else(|at| at);
        let failure = own.clone().find_map(|index| verdicts[index].failure.as_ref());
        let report =
            reports.binary_search_by(|report| report.form.cmp(&form)).ok().map(|at| &reports[at].content);
        match (report, failure) {
            (_, None) if !own.is_empty() && furthest.program.forms[form].expectation.is_some() => {
                Outcome::Passed
            }
            (Some(Reported::Error(error)), _) => Outcome::Failed(error.message.clone()),
            (_, Some(failure)) => Outcome::Failed(failure.message.clone()),
            (Some(Reported::Value(_, text)), _) => {
                Outcome::Value(text[..text.floor_char_boundary(LONGEST_SUMMARY)].to_owned())
            }
            _ if !own.is_empty() => Outcome::Passed,
            _ if form < furthest.form_index() || furthest.ending.is_some() => Outcome::Done,
            _ => Outcome::Open,
        }
    }
}
