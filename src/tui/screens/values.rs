//! Choosing an expression in the source, and going through the values that it took.

use std::ops::Range;
use std::rc::Rc;

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Style;
use ratatui::widgets::Borders;
use unicode_width::UnicodeWidthStr;

use super::hunt::HuntScreen;
use super::screen::{Action, Layer, Screen};
use crate::debug::{Sighting, Subject, ValueHistory, subjects};
use crate::session::{Destination, SLICE, Session, Workspace, grouped};
use crate::source::Span;
use crate::term::Moment;
use crate::tui::draw::canvas::{Pane, Target};
use crate::tui::draw::painter::{Painter, indented, row_of};
use crate::tui::draw::text::{fitted, shortened};
use crate::tui::input::commands::{Command, KeyHint};
use crate::tui::input::events::Key;

pub struct ValuesScreen {
    subjects: Vec<Subject>,
    chosen: usize,
    history: ValueHistory,
    is_reading: bool,
    /// The value that is selected, once the keys have gone on from the source to the list.
    selected: Option<usize>,
    /// The rows that were last drawn, and their indices.
    shown: (Range<usize>, Vec<Rc<Sighting>>),
}

/// The smallest of `subjects` that holds `place`, or else the nearest.
fn subject_at(subjects: &[Subject], place: Span) -> Option<usize> {
    let nearest =
        || (0..subjects.len()).min_by_key(|index| subjects[*index].span.start.abs_diff(place.start));
    subjects.iter().rposition(|subject| subject.span.contains(place)).or_else(nearest)
}

impl ValuesScreen {
    pub fn at(place: Span, session: &mut Session) -> Action {
        let subjects = subjects(session.program(), place.file);
        let Some(chosen) = subject_at(&subjects, place) else {
            session.say("There is no expression here whose value is worked out.");
            return Action::Stay;
        };
        session.cursor.pointed = Some(subjects[chosen].span);
        let history = ValueHistory::of(&subjects[chosen], session.timeline());
        Action::open(ValuesScreen {
            subjects,
            chosen,
            history,
            is_reading: true,
            selected: None,
            shown: Default::default(),
        })
    }

    fn choose(&mut self, index: usize, session: &mut Session) {
        self.chosen = index.min(self.subjects.len() - 1);
        session.cursor.pointed = Some(self.subjects[self.chosen].span);
        self.history = ValueHistory::of(&self.subjects[self.chosen], session.timeline());
        (self.is_reading, self.selected, self.shown) = (true, None, Default::default());
    }

    /// The subject that is nearest to straight above or below, on the nearest line that far away that has any.
    fn across_lines(&self, lines: isize, session: &Session) -> usize {
        let position = |index: usize| {
            let span = self.subjects[index].span;
            session.program().sources.get(span.file).position(span.start)
        };
        let here = position(self.chosen);
        let goal = here.line.saturating_add_signed(lines as i32);
        let beyond =
            (0..self.subjects.len()).filter(|index| position(*index).line.cmp(&here.line) == lines.cmp(&0));
        beyond
            .min_by_key(|index| {
                (position(*index).line.abs_diff(goal), position(*index).column.abs_diff(here.column))
            })
            .unwrap_or(self.chosen)
    }

    fn sighting(&self, index: usize) -> Option<Rc<Sighting>> {
        self.history.sightings(index..index + 1).pop()
    }

    fn go_to(&self, index: usize, session: &mut Session) -> Action {
        let Some(sighting) = self.sighting(index) else { return Action::Stay };
        session.go(Destination::Moment(sighting.moment));
        session.say(format!(
            "Value {} of {}: {}",
            grouped(index as u64 + 1),
            grouped(self.history.count() as u64),
            sighting.text
        ));
        Action::Close
    }

    fn key_in_the_list(&mut self, index: usize, key: Key, session: &mut Session) -> Action {
        let last = self.history.count().saturating_sub(1);
        self.selected = match (key, Command::for_key(key)) {
            (Key::Esc | Key::Tab | Key::Left, _) => None,
            (Key::Enter, _) => return self.go_to(index, session),
            (_, Some(Command::FindBug)) if let Some(sighting) = self.sighting(index) => {
                session.go(Destination::Moment(sighting.moment));
                match sighting.value.clone() {
                    Some(value) => session.hunt_value(value, Moment(sighting.moment.0 + 1)),
                    None => session.start_hunt(),
                }
                return HuntScreen::if_under_way(session);
            }
            (Key::Home, _) => Some(0),
            (Key::End, _) => Some(last),
            _ => Some(index.saturating_add_signed(key.rows_moved().unwrap_or(0)).min(last)),
        };
        Action::Stay
    }

    fn title(&self, painter: &Painter, width: usize) -> String {
        let count = match self.history.count() {
            1 => "1 value".into(),
            count => format!("{} values", grouped(count as u64)),
        };
        let count = count + if self.history.is_complete { "" } else { " so far" };
        let subject = painter.session.program().sources.summary(self.subjects[self.chosen].span);
        format!("{} · {count}", shortened(&subject, (width * 2 / 3).saturating_sub(count.len()).max(8)))
    }

    fn draw_list(&mut self, painter: &mut Painter, area: Rect) {
        let (count, look) = (self.history.count(), painter.look);
        let inside = painter.pane(area, &self.title(painter, area.width.into()), Borders::TOP);
        if count == 0 && self.history.is_complete {
            return painter.paragraph(indented(inside, 1), "The run never gets a value here.");
        }
        let (wanted, height) = (self.selected.unwrap_or(0), usize::from(inside.height));
        let top = painter.canvas.top(Pane::Menu, count, height, wanted..wanted + 1);
        let range = top..count.min(top + height);
        painter.count_hidden(area, top, count - range.end);
        if self.shown.0 != range {
            self.shown = (range.clone(), self.history.sightings(range.clone()));
        }
        let digits = grouped(range.end as u64).len();
        let room = usize::from(inside.width).saturating_sub(digits + 5);
        let widest = |text: fn(&Sighting) -> &String| {
            self.shown.1.iter().map(|row| text(row).width()).max().unwrap_or(0)
        };
        let values =
            widest(|row| &row.text).min((room / 2).max(room.saturating_sub(widest(|row| &row.call) + 3)));
        for (index, sighting) in range.zip(&self.shown.1) {
            let call = if sighting.call.is_empty() { String::new() } else { format!("in {}", sighting.call) };
            let parts = [
                (format!(" {:>digits$}  ", grouped(index as u64 + 1)), look.faint),
                (
                    fitted(&look.text(&sighting.text), values) + "  ",
                    if sighting.value.is_some() { look.good } else { Style::new() },
                ),
                (fitted(&look.text(&call), room - values), Style::new()),
            ];
            painter.list_row(
                row_of(inside, index - top),
                parts,
                (Some(index) == self.selected).then_some(look.selected),
            );
            painter.canvas.offer(row_of(inside, index - top), Target::Row(index));
        }
    }
}

impl Screen for ValuesScreen {
    fn layer(&self) -> Layer {
        Layer::Page
    }

    fn closes_on_reload(&self) -> bool {
        true
    }

    fn key(&mut self, key: Key, workspace: &mut Workspace) -> Action {
        let session = workspace.session_mut();
        match (key, Command::for_key(key), self.selected) {
            (_, Some(Command::Values), _)
            | (Key::Esc, _, None)
            | (_, Some(Command::Quit | Command::Help), _) => {
                session.cursor.pointed = None;
                return if matches!(key, Key::Esc | Key::Char('V')) { Action::Close } else { Action::Pass };
            }
            (.., Some(index)) => return self.key_in_the_list(index, key, session),
            (Key::Enter | Key::Tab, ..) => self.selected = (self.history.count() > 0).then_some(0),
            (Key::Right, ..) => self.choose(self.chosen + 1, session),
            (Key::Left, ..) => self.choose(self.chosen.saturating_sub(1), session),
            (Key::Home, ..) => self.choose(0, session),
            (Key::End, ..) => self.choose(usize::MAX, session),
            _ if let Some(lines) = key.rows_moved() => {
                self.choose(self.across_lines(lines, session), session)
            }
            _ => {}
        }
        Action::Stay
    }

    fn click(&mut self, target: Target, workspace: &mut Workspace) -> Action {
        match target {
            Target::Row(index) => return self.go_to(index, workspace.session_mut()),
            Target::Text(place) => {
                self.choose(subject_at(&self.subjects, place).unwrap_or(self.chosen), workspace.session_mut())
            }
            _ => {}
        }
        Action::Stay
    }

    fn wheel(&mut self, arrow: Key, workspace: &mut Workspace) -> Action {
        self.key_in_the_list(self.selected.unwrap_or(0), arrow, workspace.session_mut())
    }

    fn has_work(&self) -> bool {
        self.is_reading
    }

    /// The reading follows the run, so that has to go on first.
    fn work(&mut self, session: &mut Session) {
        if !self.history.work(session.timeline(), SLICE) {
            self.is_reading = !self.history.is_complete && session.has_work();
            if self.is_reading {
                session.work();
            }
        }
    }

    fn draw(&mut self, painter: &mut Painter) {
        let [title, source, list, hints] =
            Layout::vertical([Length(1), Fill(1), Fill(1), Length(1)]).areas(painter.frame.area());
        painter.title(title);
        painter.source(source);
        self.draw_list(painter, list);
        let keys: &[KeyHint] = match self.selected {
            None => &[("←→", "expression"), ("Enter", "its values"), ("↑↓", "line"), ("Esc", "close")],
            Some(_) => {
                &[("↑↓", "choose"), ("Enter", "go to its step"), ("d", "it is wrong"), ("Esc", "back")]
            }
        };
        painter.status(hints, keys);
    }
}
