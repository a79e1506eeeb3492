//! What a hunt can start from. Each complaint comes with the words that tell the user what is taken to be wrong.

use super::run::Run;
use crate::debug::{Complaint, Grievance};
use crate::print::{Budget, Manner};
use crate::reduce::{Event, Report, Reported, State};
use crate::syntax::Purpose;
use crate::term::{Moment, Value};
use crate::trace::Step;

const BRIEF: Budget = Budget { frames: 0, term: 12, value: 12 };

/// When the world of the form at `moment` took the event `back` events before the latest, or else when the form began.
fn earlier_frame(run: &Run, moment: Moment, back: usize) -> Option<Moment> {
    let starts = &run.timeline.furthest().starts;
    let start = *starts.iter().rfind(|start| **start <= moment)?;
    let earlier =
        run.frames[..run.frames.partition_point(|frame| frame.moment < moment)].iter().rev().nth(back);
    Some(earlier.map_or(start, |frame| frame.moment.max(start)))
}

pub fn of_failure(run: &Run, step: &Step) -> (Complaint, String) {
    let (moment, sources) = (step.moment(), &step.before.program.sources);
    // A handler often fails on the state that the one before it gave.
    let since = step.before.world().and_then(|_| earlier_frame(run, moment, 1));
    let reason = match step.verdicts().next() {
        Some(verdict) if step.event != Event::Error => {
            format!("The test on line {} fails", sources.line(verdict.span))
        }
        _ => format!("There is an error on line {}", sources.line(step.span())),
    };
    (Complaint { grievance: Grievance::Failure, moment, since }, reason)
}

pub fn of_value(state: &State, value: Value, moment: Moment) -> (Complaint, String) {
    let reason =
        format!("You doubt {}", state.screen_printer().within(BRIEF).value(&value, Manner::Code).text);
    (Complaint { grievance: Grievance::Value(value), moment, since: None }, reason)
}

fn of_result(run: &Run, report: &Report) -> Option<(Complaint, String)> {
    let (Reported::Value(value, _), furthest) = (&report.content, run.timeline.furthest()) else {
        return None;
    };
    let form = furthest.program.forms.get(report.form).filter(|form| form.purpose == Purpose::Expression)?;
    let value = furthest.screen_printer().within(BRIEF).value(value, Manner::Code).text;
    let reason =
        format!("You doubt the result {value}, of line {}", furthest.program.sources.line(form.term.span));
    Some((Complaint { grievance: Grievance::Result, moment: report.moment, since: None }, reason))
}

/// Of the result that `step` is, or has just finished.
pub fn of_shown_result(run: &Run, step: &Step) -> Option<(Complaint, String)> {
    let is_shown =
        |report: &&Report| report.form == step.before.form_index() && report.moment <= step.after.moment();
    of_result(run, run.timeline.furthest().reports.iter().map(|report| &**report).find(is_shown)?)
}

/// Of the first result from `form` on, or else the last.
pub fn of_nearest_result(run: &Run, form: usize) -> Option<(Complaint, String)> {
    let reports = &run.timeline.furthest().reports;
    reports
        .iter()
        .filter(|report| report.form >= form)
        .chain(reports.iter().rev())
        .find_map(|report| of_result(run, report))
}

/// Of the frame that a world shows at `moment`, or is about to.
pub fn of_frame(run: &Run, moment: Moment) -> Option<(Complaint, String)> {
    let (number, furthest) =
        (run.frames.partition_point(|frame| frame.moment < moment), run.timeline.furthest());
    let shown = run
        .frames
        .get(number)
        .map(|frame| frame.moment)
        .or(run.waiting_world().map(|_| furthest.moment()))?;
    let since = earlier_frame(run, shown, 0).filter(|since| *since <= moment)?;
    Some((
        Complaint { grievance: Grievance::Frame, moment: shown, since: Some(since) },
        format!("You doubt frame {number}"),
    ))
}
