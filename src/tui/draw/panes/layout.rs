//! Shares the usual screen among its parts. Within one top-level form a part may grow but never shrinks,
//! so that little moves while the user is stepping.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::terms::Terms;
use crate::tui::draw::painter::{Painter, indented};
use crate::tui::input::commands::KeyHint;

/// With fewer rows than this, the term has the screen to itself.
const FEWEST_ROWS_FOR_PANES: u16 = 18;
const FEWEST_ROWS_FOR_BARS: u16 = 8;
const FEWEST_ROWS_OF_PANES: u16 = 5;
const FEWEST_COLUMNS_FOR_NOTES: u16 = 64;
const FEWEST_COLUMNS_FOR_A_PICTURE_COLUMN: u16 = 110;
const FEWEST_COLUMNS_BESIDE_A_DIAGRAM: u16 = 50;
const USUAL_SENTENCE_ROWS: u16 = 2;
const MOST_BANNER_ROWS: u16 = 4;

#[derive(Clone, Copy, PartialEq)]
enum PicturePlace {
    Nowhere,
    BesideTheTerm,
    BesideTheSource,
}

/// Words that take the place of the step's own sentence.
pub enum Remark {
    /// The bug hunt's question or conclusion, with a heading, and what takes the place of the term.
    Hunt(&'static str, String, Option<Terms>),
    Value(String),
}

impl Painter<'_, '_> {
    /// How wide the rows of a hunt's panel may be.
    pub fn panel_width(&self) -> usize {
        let width = self.frame.area().width;
        let has_column = self.canvas.run.has_pictures && width >= FEWEST_COLUMNS_FOR_A_PICTURE_COLUMN;
        usize::from(if has_column { width - width * 3 / 8 } else { width }).saturating_sub(2).max(1)
    }

    /// `own_hints` take the place of the usual ones.
    pub fn stepper(&mut self, remark: Option<Remark>, own_hints: Option<Vec<KeyHint>>) {
        let area = self.frame.area();
        let bar = u16::from(area.height >= FEWEST_ROWS_FOR_BARS);
        let banner = self.banner(area.width.into());
        let banner_rows = (banner.len() as u16).min(MOST_BANNER_ROWS).min(area.height / 6);
        let [title, alarm, body, timeline, hints] =
            Layout::vertical([Length(1), Length(banner_rows), Fill(1), Length(bar), Length(bar)]).areas(area);
        self.title(title);
        if self.workspace.is_empty() {
            return self.welcome(body, hints);
        }
        self.clipped(alarm, banner);
        if self.session.program().mistake.is_some() {
            self.mistake(body.union(timeline));
        } else if self.canvas.arrangement.has_diagram && !matches!(remark, Some(Remark::Hunt(..))) {
            let is_beside = body.width >= FEWEST_COLUMNS_FOR_NOTES;
            let [rest, diagram] = if is_beside {
                Layout::horizontal([Fill(1); 2]).spacing(1)
            } else {
                Layout::vertical([Fill(1); 2])
            }
            .areas(body);
            // In half of a narrow screen the term needs all the rows.
            self.run(
                rest,
                if rest.width >= FEWEST_COLUMNS_BESIDE_A_DIAGRAM { area.height } else { 0 },
                remark,
            );
            self.diagram(diagram, "environments, after the step", &self.diagram_after());
            self.timeline(timeline);
        } else {
            self.run(body, area.height, remark);
            self.timeline(timeline);
        }
        self.status(hints, &own_hints.unwrap_or_else(|| self.usual_hints()));
    }

    /// A program with a syntax error has no steps: there are only the message and the source.
    fn mistake(&mut self, body: Rect) {
        let explanation = self.explanation(body.width.into());
        let rows = explanation.len().min(usize::from(body.height - body.height / 3)) as u16;
        let [words, source] = Layout::vertical([Length(rows), Fill(1)]).areas(body);
        self.clipped(words, explanation);
        self.source(source);
    }

    /// The pictures that a test compared get all the room that its message leaves.
    fn close_ups(&mut self, body: Rect) {
        let explanation = self.explanation(body.width.into());
        let [pictures, words] =
            Layout::vertical([Fill(1), Length((explanation.len() as u16).min(body.height / 2))]).areas(body);
        self.close_up_pictures(pictures);
        self.clipped(words, explanation);
    }

    fn run(&mut self, body: Rect, screen_rows: u16, mut remark: Option<Remark>) {
        if remark.is_none()
            && self.session.cursor.exhibits().iter().any(|exhibit| exhibit.close_up.is_some())
            && self.session.cursor.pointed.is_none()
        {
            return self.close_ups(body);
        }
        let furthest = &self.session.timeline().furthest().effects;
        self.canvas.run.has_pictures |= furthest.turtle.has_drawn()
            || furthest.scene.is_some()
            || !self.session.cursor.exhibits().is_empty();
        let has_panes = screen_rows >= FEWEST_ROWS_FOR_PANES && !self.canvas.arrangement.is_zoomed;
        let pictures = match body.width {
            _ if !(has_panes && self.canvas.run.has_pictures) => PicturePlace::Nowhere,
            FEWEST_COLUMNS_FOR_A_PICTURE_COLUMN.. => PicturePlace::BesideTheTerm,
            _ => PicturePlace::BesideTheSource,
        };
        let has_column = pictures == PicturePlace::BesideTheTerm;
        let is_hunting = matches!(remark, Some(Remark::Hunt(..)));
        let least_lower = if self.canvas.arrangement.has_stack || pictures == PicturePlace::BesideTheSource {
            body.height * 2 / 5
        } else if has_panes {
            (body.height / 4).max(FEWEST_ROWS_OF_PANES)
        } else {
            0
        };
        let column = if has_column { body.width * 3 / 8 } else { 0 };
        let [left, right] = Layout::horizontal([Fill(1), Length(column)]).areas(body);
        let upper = body.height.saturating_sub(least_lower);
        let own = if let Some(Remark::Hunt(.., terms)) = &mut remark { terms.take() } else { None };
        let (is_own, terms) = (own.is_some(), own.unwrap_or_else(|| self.typeset(left)));
        let explanation = match remark {
            Some(Remark::Hunt(heading, words, _)) => {
                self.headed(heading, self.look.accent, &words, left.width.into())
            }
            Some(Remark::Value(words)) => self.headed("value", self.look.accent, &words, left.width.into()),
            None => self.explanation(left.width.into()),
        };
        let words = self.explanation_rows(explanation.len(), Rect { height: upper, ..left }, is_hunting);
        let term = if has_panes && !has_column {
            let usual = self.canvas.form.term_rows.reach(terms.height().max(body.height / 6 * 2));
            // The source that a hunt is about, or the pictures that a test compared, need the room more.
            let wanted =
                if is_own || self.session.cursor.compares_pictures() { terms.height() } else { usual };
            wanted.min(upper - words) / terms.tiers() * terms.tiers()
        } else {
            upper - words
        };
        self.canvas.form.is_cramped |= has_panes && terms.height() > term;
        let [term, words, lower] = Layout::vertical([Length(term), Length(words), Fill(1)]).areas(left);
        let lower = Rect { width: body.width, ..lower };
        if has_column {
            self.pictures(indented(Rect { height: upper, ..right }, 1));
        }
        self.terms(term, terms);
        self.clipped(words, explanation);
        if has_panes {
            self.lower_panes(lower, pictures);
        } else if self.canvas.arrangement.has_stack {
            self.stack(lower);
        }
    }

    /// A step's sentence gets little room. A message or a question takes what it needs from the term.
    fn explanation_rows(&mut self, lines: usize, room: Rect, is_hunting: bool) -> u16 {
        let (step, lines) = (self.session.step(), lines.min(room.height.into()) as u16);
        let is_sentence = step.rule().is_some()
            && !is_hunting
            && step.verdicts().chain(step.violations()).all(|verdict| verdict.failure.is_none());
        let sentence = if is_sentence { lines } else { 0 }.max(USUAL_SENTENCE_ROWS);
        let usual = self.canvas.form.sentence_rows.reach(sentence).min(2 * USUAL_SENTENCE_ROWS);
        let usual = usual.min(room.height / 3);
        if is_sentence { usual } else { lines.min(room.height - room.height / 3).max(usual) }
    }

    fn lower_panes(&mut self, area: Rect, pictures: PicturePlace) {
        let halves = if area.width >= FEWEST_COLUMNS_FOR_NOTES {
            Layout::horizontal([Fill(5), Fill(4)]).spacing(1)
        } else {
            Layout::vertical([Fill(1); 2])
        };
        if self.canvas.arrangement.has_diagram && !self.canvas.arrangement.has_stack {
            return self.source(area);
        }
        let [source, notes] = halves.areas(area);
        self.source(source);
        if pictures == PicturePlace::BesideTheSource
            && !self.canvas.arrangement.has_stack
            && !self.session.cursor.exhibits().is_empty()
        {
            self.pictures(notes);
        } else {
            self.notes(notes);
        }
    }
}
