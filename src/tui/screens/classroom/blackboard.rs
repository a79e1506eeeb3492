//! The calculation so far, written down the screen.

use ratatui::style::Style;
use ratatui::text::Span;

use crate::debug::FilteredSteps;
use crate::print::{Budget, Doc, Extent};
use crate::session::Session;
use crate::term::Moment;
use crate::trace::{Step, View, ViewOptions};
use crate::tui::draw::code::Row;
use crate::tui::draw::page::term_rows;
use crate::tui::draw::theme::Look;

/// More than a screen has room for.
const MOST_STEPS: usize = 60;
/// A condensed board is written afresh, if its form has had no more events than this.
const MOST_CONDENSED: u64 = 20_000;
const SIGN_COLUMNS: usize = 2;

#[derive(Default)]
pub struct Blackboard {
    /// The steps of the present form that came before the cursor, oldest first.
    steps: Vec<(Moment, View)>,
}

fn view_of(step: &Step) -> (Moment, View) {
    (step.moment(), step.view(ViewOptions { extent: Extent::Waiting, ..ViewOptions::plain(Budget::SCREEN) }))
}

/// What a step lifted or changed, and then the forms that the next step starts from.
fn joined(after: &[Doc], next: &[Doc], width: usize, look: &Look, focus: Option<Style>) -> Vec<Row> {
    let mut rows = term_rows(&after[..after.len().saturating_sub(next.len())], width, look, None);
    rows.iter_mut().for_each(|row| row.is_marked = false);
    rows.extend(term_rows(next, width, look, focus));
    rows
}

impl Blackboard {
    /// Catches up with the cursor, which was at `left` before.
    pub fn follow(&mut self, session: &mut Session, left: &Step) {
        let (here, telling) = (session.moment(), session.telling());
        let start = session.step().before.starts.back().copied().unwrap_or(here);
        self.steps.retain(|(moment, _)| (start..here).contains(moment));
        let filter = &session.settings().filter;
        if filter.is_condensed && here.0 - start.0 < MOST_CONDENSED {
            let (mut steps, mut state) =
                (FilteredSteps::new(filter.clone()), session.run.timeline.state_at(start));
            let shown = std::iter::from_fn(|| {
                (state.moment() < here).then(|| steps.next(&mut state, 2 * MOST_CONDENSED))?
            });
            let shown: Vec<Step> =
                shown.take_while(|step| step.moment() < here && step.rule().is_some()).collect();
            self.steps = shown
                .into_iter()
                .rev()
                .take(MOST_STEPS)
                .rev()
                .map(|step| view_of(&step.told(telling)))
                .collect();
        } else if filter.shows_everything() {
            let mut known = std::mem::take(&mut self.steps).into_iter().peekable();
            for moment in (start.0.max(here.0.saturating_sub(MOST_STEPS as u64))..here.0).map(Moment) {
                while known.next_if(|(known, _)| *known < moment).is_some() {}
                let step = known.next_if(|(known, _)| *known == moment);
                let mut told =
                    || Some(session.run.step_at(moment).told(telling)).filter(|step| !step.is_idle());
                self.steps.extend(step.or_else(|| told().map(|step| view_of(&step))));
            }
        } else if (start..here).contains(&left.moment()) {
            // Only what the class has seen is on the board.
            self.steps.push(view_of(left));
            self.steps.drain(..self.steps.len().saturating_sub(MOST_STEPS));
        }
    }

    /// The whole board. `redex` is the style of the present redex, and `result` that of its result if it is shown.
    pub fn rows(
        &self,
        now: &View,
        width: usize,
        look: &Look,
        redex: Option<Style>,
        result: Option<Style>,
    ) -> Vec<Row> {
        let (width, worked) = (width.saturating_sub(SIGN_COLUMNS), Some(Style::new().underlined()));
        let mut terms: Vec<Vec<Row>> = Vec::new();
        let mut above: &[Doc] = &[];
        for (_, view) in &self.steps {
            terms.push(joined(above, &view.before, width, look, worked));
            above = &view.after;
        }
        terms.push(joined(above, &now.before, width, look, if result.is_some() { worked } else { redex }));
        terms.extend(result.map(|result| term_rows(&now.after, width, look, Some(result))));
        let count = terms.len();
        let mut rows = Vec::new();
        for (index, term) in terms.into_iter().enumerate() {
            for (line, mut row) in term.into_iter().enumerate() {
                row.line
                    .spans
                    .insert(0, Span::styled(if index > 0 && line == 0 { "= " } else { "  " }, look.accent));
                row.is_marked &= index + 1 == count;
                rows.push(row);
            }
        }
        rows
    }
}
