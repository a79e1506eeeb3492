//! Shares the usual screen among its parts. Sizes follow the terminal and the run, never the step,
//! so that nothing moves while the user is stepping.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::Painter;
use crate::tui::app::Overlay;

/// With fewer rows than this, the term has the screen to itself.
const FEWEST_ROWS_FOR_PANES: u16 = 18;
const FEWEST_ROWS_FOR_BARS: u16 = 8;
const FEWEST_COLUMNS_FOR_NOTES: u16 = 64;
const FEWEST_COLUMNS_FOR_A_PICTURE_COLUMN: u16 = 110;
const USUAL_EXPLANATION_ROWS: u16 = 2;
const MOST_BANNER_ROWS: u16 = 4;

impl Painter<'_, '_> {
    pub(super) fn stepper(&mut self, area: Rect) {
        let bar = u16::from(area.height >= FEWEST_ROWS_FOR_BARS);
        let banner = self.banner(area.width.into());
        let banner_rows = (banner.len() as u16).min(MOST_BANNER_ROWS).min(area.height / 6);
        let [title, alarm, mut body, timeline, hints] =
            Layout::vertical([Length(1), Length(banner_rows), Fill(1), Length(bar), Length(bar)]).areas(area);
        self.title(title);
        if self.app.is_empty() {
            return self.welcome(body, hints);
        }
        self.lines(alarm, banner);
        let furthest = &self.session.timeline().furthest().world;
        self.canvas.has_pictures |=
            furthest.turtle.has_drawn() || furthest.scene.is_some() || !self.session.exhibits().is_empty();
        let has_lower = area.height >= FEWEST_ROWS_FOR_PANES;
        let has_column =
            self.canvas.has_pictures && has_lower && area.width >= FEWEST_COLUMNS_FOR_A_PICTURE_COLUMN;
        if has_column {
            let [rest, pictures] = Layout::horizontal([Fill(2), Fill(1)]).spacing(1).areas(body);
            self.pictures(pictures);
            body = rest;
        }
        let lower = if has_lower || self.app.shows_stack { body.height * 2 / 5 } else { 0 };
        let explanation = self.explanation(body.width.into());
        let rows = self.explanation_rows(explanation.len(), Rect { height: body.height - lower, ..body });
        let [term, words, lower] = Layout::vertical([Fill(1), Length(rows), Length(lower)]).areas(body);
        self.terms(term);
        self.lines(words, explanation);
        if has_lower {
            self.lower_panes(lower, self.canvas.has_pictures && !has_column);
        } else {
            self.stack(lower);
        }
        self.timeline(timeline);
        self.status(hints, &self.usual_hints());
    }

    /// A step's sentence always has the same room. A message or a question takes what it needs from the term.
    fn explanation_rows(&self, lines: usize, room: Rect) -> u16 {
        let usual =
            (USUAL_EXPLANATION_ROWS + u16::from(room.width < 60 && room.height > 8)).min(room.height / 3);
        let step = self.session.step();
        let is_sentence = step.rule().is_some()
            && !matches!(self.app.overlay, Some(Overlay::Hunt))
            && step.verdicts().chain(step.violations()).all(|verdict| verdict.failure.is_none());
        if is_sentence { usual } else { (lines.min(usize::from(room.height) * 2 / 3) as u16).max(usual) }
    }

    fn lower_panes(&mut self, area: Rect, has_pictures: bool) {
        let halves = if area.width >= FEWEST_COLUMNS_FOR_NOTES {
            Layout::horizontal([Fill(1); 2]).spacing(1)
        } else {
            Layout::vertical([Fill(1); 2])
        };
        let [source, notes] = halves.areas(area);
        self.source(source);
        if has_pictures && !self.app.shows_stack && !self.session.exhibits().is_empty() {
            self.pictures(notes);
        } else {
            self.notes(notes);
        }
    }
}
