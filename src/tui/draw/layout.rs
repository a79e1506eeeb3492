//! Shares the usual screen among its parts. Sizes follow the terminal and the run, never the step,
//! so that nothing moves while the user is stepping.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::Painter;

/// With fewer rows than this, the term has the screen to itself.
const FEWEST_ROWS_FOR_PANES: u16 = 18;
const FEWEST_ROWS_FOR_BARS: u16 = 8;
const FEWEST_COLUMNS_FOR_NOTES: u16 = 64;
const USUAL_EXPLANATION_ROWS: u16 = 2;

impl Painter<'_, '_> {
    pub(super) fn stepper(&mut self, area: Rect) {
        let bar = u16::from(area.height >= FEWEST_ROWS_FOR_BARS);
        let [title, body, timeline, hints] =
            Layout::vertical([Length(1), Fill(1), Length(bar), Length(bar)]).areas(area);
        self.title(title);
        if self.app.is_empty() {
            return self.welcome(body, hints);
        }
        let explanation = self.explanation(body.width.into());
        let lower = if area.height >= FEWEST_ROWS_FOR_PANES { body.height * 2 / 5 } else { 0 };
        let usual = USUAL_EXPLANATION_ROWS.min(body.height / 3);
        // A long message takes its rows from the term, which then has no second side.
        let is_step = self.session.step().rule().is_some();
        let most = if is_step {
            usual + u16::from(body.width < 60 && body.height > 8)
        } else {
            (body.height - lower) * 2 / 3
        };
        let rows = if is_step { most } else { (explanation.len().min(most.into()) as u16).max(usual) };
        let [term, words, lower] = Layout::vertical([Fill(1), Length(rows), Length(lower)]).areas(body);
        self.terms(term);
        self.lines(words, explanation);
        self.lower_panes(lower);
        self.timeline(timeline);
        self.status(hints);
    }

    fn lower_panes(&mut self, area: Rect) {
        if area.is_empty() {
            return;
        }
        if area.width >= FEWEST_COLUMNS_FOR_NOTES {
            let [source, notes] = Layout::horizontal([Fill(1), Fill(1)]).spacing(1).areas(area);
            self.source(source);
            self.notes(notes);
        } else {
            let [source, notes] = Layout::vertical([Fill(1), Fill(1)]).areas(area);
            self.source(source);
            self.notes(notes);
        }
    }
}
