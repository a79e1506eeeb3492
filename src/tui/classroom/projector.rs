//! Projector mode: the term and one line about it, for a small screen and a clicker.

use std::ops::Bound::{Excluded, Unbounded};
use std::rc::Rc;
use std::time::{Duration, Instant};

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::Frame;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::text::Line;

use super::blackboard::Blackboard;
use super::page::{inset, middle, prose, put, put_arrows, put_keys, take_bottom, term_rows, tone, top_for};
use crate::debug::Direction;
use crate::reduce::Event;
use crate::trace::Step;
use crate::tui::commands::{Command, KeyHint};
use crate::tui::draw::text::wrapped;
use crate::tui::mode::{Flow, Mode};
use crate::tui::session::Session;
use crate::tui::travel::{Goal, is_opening};
use crate::tui::{Depth, Look};

/// The seconds that autoplay can leave between two clicks.
const PACES: [f32; 8] = [0.1, 0.25, 0.5, 1.0, 1.5, 2.0, 3.0, 5.0];
const USUAL_PACE: usize = 4;
const MOST_LINES_OF_AN_ERROR: usize = 4;

const KEYS: [KeyHint; 10] = [
    ("→ PageDown", "mark, then rewrite"),
    ("← PageUp", "go back"),
    (". b", "blank the screen"),
    ("v", "blackboard or slide"),
    ("a", "autoplay; + - its pace"),
    ("m", "bookmark; [ ] go to one"),
    ("g Home End", "go to a step"),
    ("↑ ↓", "scroll a long term"),
    ("T", "change the theme"),
    ("Esc q", "leave, quit"),
];

/// How much of a step the class has seen.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Term,
    Redex,
    Result,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Screen {
    Steps,
    Blank,
    Keys,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Autoplay {
    Off,
    Starting,
    Due(Instant),
}

pub struct Projector {
    /// The event that `phase` is about.
    step: Step,
    phase: Phase,
    screen: Screen,
    /// There is none while each step has the screen to itself.
    blackboard: Option<Blackboard>,
    autoplay: Autoplay,
    pace: usize,
    /// How far the keys have moved a long term.
    scrolled: isize,
}

/// Whether there is a redex to mark. A finished test and a value have none.
fn has_redex(step: &Step) -> bool {
    matches!(step.event, Event::Step(_) | Event::Error)
        || (step.event == Event::Verdict && step.before.depth() > 0)
}

/// Where forward clicks come into an event. The last result has shown the term, unless a form starts here.
fn first_phase(step: &Step) -> Phase {
    match step.event {
        Event::Value | Event::Waiting(_) | Event::End => Phase::Result,
        _ if is_opening(step) => Phase::Term,
        _ if has_redex(step) => Phase::Redex,
        _ => Phase::Result,
    }
}

impl Projector {
    pub fn new(session: &Session) -> Projector {
        let step = session.step().clone();
        let (screen, autoplay) = (Screen::Steps, Autoplay::Off);
        Projector {
            phase: first_phase(&step),
            step,
            screen,
            blackboard: None,
            autoplay,
            pace: USUAL_PACE,
            scrolled: 0,
        }
    }

    /// Takes up the event that the cursor has moved to, if it has.
    fn follow(&mut self, session: &mut Session) {
        let (old, new) = (&self.step, session.step());
        let is_same_run = Rc::ptr_eq(&old.before.program, &new.before.program);
        if is_same_run && old.moment() == new.moment() && old.event == new.event {
            return;
        }
        let left = std::mem::replace(&mut self.step, new.clone());
        (self.phase, self.scrolled) = (first_phase(new), 0);
        if let Some(blackboard) = &mut self.blackboard {
            if !is_same_run {
                *blackboard = Blackboard::default();
            }
            blackboard.follow(session, if is_same_run { &left } else { &self.step });
        }
    }

    fn forward(&mut self, session: &mut Session) -> Flow {
        match self.phase {
            Phase::Term if has_redex(&self.step) => self.phase = Phase::Redex,
            Phase::Term | Phase::Redex => (self.phase, self.scrolled) = (Phase::Result, 0),
            // The usual command asks for what the program is waiting on.
            Phase::Result if session.need().is_some() => return Flow::Pass,
            Phase::Result => session.go(Goal::Next),
        }
        Flow::Stay
    }

    fn back(&mut self, session: &mut Session) {
        if self.phase == first_phase(&self.step) {
            session.go(Goal::Previous);
            if session.moment() != self.step.moment() {
                self.follow(session);
                self.phase = Phase::Result;
            }
        } else {
            let is_marked_first = self.phase == Phase::Result && has_redex(&self.step);
            (self.phase, self.scrolled) = (if is_marked_first { Phase::Redex } else { Phase::Term }, 0);
        }
    }

    fn go_to_bookmark(&mut self, session: &mut Session, direction: Direction) {
        let (here, bookmarks) = (session.moment(), &session.bookmarks);
        let found = match direction {
            Direction::Forward => bookmarks.range((Excluded(here), Unbounded)).next(),
            Direction::Backward => bookmarks.range(..here).next_back(),
        };
        match found.copied() {
            Some(moment) => session.go(Goal::Moment(moment)),
            None => session.notice = Some("No bookmark that way; m sets one.".into()),
        }
    }

    fn set_pace(&mut self, pace: usize, session: &mut Session) {
        self.pace = pace.min(PACES.len() - 1);
        match self.autoplay {
            Autoplay::Off => {
                session.notice = Some(format!("Autoplay waits {} s; a starts it.", PACES[self.pace]))
            }
            _ => self.autoplay = Autoplay::Starting,
        }
    }

    fn own_key(&mut self, letter: char, session: &mut Session) -> Flow {
        match letter {
            '.' | 'b' => (self.screen, self.autoplay) = (Screen::Blank, Autoplay::Off),
            '?' => (self.screen, self.autoplay) = (Screen::Keys, Autoplay::Off),
            'v' if self.blackboard.take().is_some() => {}
            'v' => self.blackboard.insert(Blackboard::default()).follow(session, &self.step),
            'a' if self.autoplay == Autoplay::Off => self.autoplay = Autoplay::Starting,
            'a' => self.autoplay = Autoplay::Off,
            '+' | '=' => self.set_pace(self.pace.saturating_sub(1), session),
            '-' => self.set_pace(self.pace + 1, session),
            'm' if session.bookmarks.remove(&self.step.moment()) => {}
            'm' => session.bookmarks.extend([self.step.moment()]),
            '[' => self.go_to_bookmark(session, Direction::Backward),
            ']' => self.go_to_bookmark(session, Direction::Forward),
            _ => return Flow::Pass,
        }
        Flow::Stay
    }

    fn explanation(&self, area: Rect, look: &Look) -> Vec<Line<'static>> {
        let (step, width) = (&self.step, usize::from(area.width));
        let most =
            if step.rule().is_some() { 2 } else { MOST_LINES_OF_AN_ERROR }.min(usize::from(area.height) / 3);
        let (text, style) = match self.phase {
            Phase::Term => ("What happens next?".into(), look.faint),
            Phase::Redex => ("What does this become?".into(), look.faint),
            Phase::Result => (step.sentence(), tone(step, look)),
        };
        let is_too_long =
            self.phase == Phase::Result && step.rule().is_some() && wrapped(&text, width.max(1)).len() > most;
        let lines = prose(&if is_too_long { step.label() } else { text }, width, most, look, style);
        lines.into_iter().map(Line::centered).collect()
    }

    fn status(&self, session: &Session, area: Rect, look: &Look) -> Vec<Line<'static>> {
        let mut text = session.position();
        if session.bookmarks.contains(&session.moment()) {
            text += " ◆";
        }
        if self.autoplay != Autoplay::Off {
            text += &format!(" ▸ {} s", PACES[self.pace]);
        } else if session.is_at_start() && self.phase == Phase::Term {
            text += " · ? keys";
        }
        let notice = session.progress().or_else(|| session.notice.clone());
        let mut lines =
            notice.map_or(Vec::new(), |notice| prose(&notice, area.width.into(), 2, look, look.accent));
        lines.push(Line::styled(text, look.faint));
        lines.into_iter().map(Line::centered).collect()
    }

    fn terms(&mut self, frame: &mut Frame, area: Rect, session: &Session, look: &Look) {
        let (view, width, height) = (session.view(), usize::from(area.width), usize::from(area.height));
        let redex = (self.phase != Phase::Term && has_redex(&self.step)).then_some(look.redex);
        let result = (self.phase == Phase::Result && !view.after.is_empty()).then_some(look.result);
        let rows = match &self.blackboard {
            Some(blackboard) => blackboard.rows(view, width, look, redex, result),
            None if result.is_some() => term_rows(&view.after, width, look, result),
            None => term_rows(&view.before, width, look, redex),
        };
        let (top, count) = (top_for(&rows, height, &mut self.scrolled), rows.len());
        let widest = rows.iter().map(|row| row.line.width()).max().unwrap_or(0);
        let lines: Vec<Line> = rows.into_iter().skip(top).take(height).map(|row| row.line).collect();
        match self.blackboard {
            Some(_) => put(frame, area, lines),
            None => put(frame, middle(area, widest, lines.len()), lines),
        }
        put_arrows(frame, area, top, count, look);
    }
}

impl Mode for Projector {
    fn key(&mut self, key: KeyEvent, session: &mut Session) -> Flow {
        self.follow(session);
        let command = Command::for_key(key);
        if std::mem::replace(&mut self.screen, Screen::Steps) != Screen::Steps
            && command != Some(Command::Quit)
        {
            return Flow::Stay;
        }
        if let KeyCode::Char(letter) = key.code
            && !key.modifiers.intersects(KeyModifiers::CONTROL | KeyModifiers::ALT)
            && let Flow::Stay = self.own_key(letter, session)
        {
            self.follow(session);
            return Flow::Stay;
        }
        let mut flow = Flow::Stay;
        self.autoplay = Autoplay::Off;
        match command.or((key.code == KeyCode::Enter).then_some(Command::Forward)) {
            Some(Command::Forward) => flow = self.forward(session),
            Some(Command::Back) => self.back(session),
            Some(Command::Start) => {
                session.go(Goal::Start);
                self.follow(session);
                self.phase = first_phase(&self.step);
            }
            Some(Command::End) => {
                session.go(Goal::End);
                self.follow(session);
                self.phase = Phase::Result;
            }
            Some(Command::ScrollUp) => self.scrolled -= 1,
            Some(Command::ScrollDown) => self.scrolled += 1,
            Some(Command::Escape | Command::Present) => flow = Flow::Leave,
            Some(
                Command::GoToStep
                | Command::Outline
                | Command::NextForm
                | Command::PreviousForm
                | Command::Evaluate
                | Command::Theme
                | Command::Quit,
            ) => flow = Flow::Pass,
            _ => {}
        }
        self.follow(session);
        flow
    }

    fn click(&mut self, _: Position, session: &mut Session) {
        self.key(KeyCode::Right.into(), session);
    }

    fn tick(&mut self, session: &mut Session, now: Instant) -> Option<Instant> {
        self.follow(session);
        match self.autoplay {
            Autoplay::Off => return None,
            Autoplay::Due(due) if now < due => return Some(due),
            Autoplay::Due(_) if !session.is_busy() => {
                let left = session.moment();
                self.forward(session);
                self.follow(session);
                let is_at_bookmark =
                    session.moment() != left && session.bookmarks.contains(&session.moment());
                let is_over = self.phase == Phase::Result && session.is_at_end();
                if is_at_bookmark || is_over || session.need().is_some() || session.notice.is_some() {
                    self.autoplay = Autoplay::Off;
                    return None;
                }
            }
            Autoplay::Starting | Autoplay::Due(_) => {}
        }
        let due = now + Duration::from_secs_f32(PACES[self.pace]);
        self.autoplay = Autoplay::Due(due);
        Some(due)
    }

    fn draw(&mut self, frame: &mut Frame, session: &Session, look: &Look) {
        let mut area = inset(frame.area());
        match self.screen {
            Screen::Blank => {
                let (screen, is_coloured) = (frame.area(), look.depth != Depth::None);
                frame
                    .buffer_mut()
                    .set_style(screen, if is_coloured { Style::new().on_black() } else { Style::new() });
            }
            Screen::Keys => put_keys(frame, area, &KEYS, look),
            Screen::Steps => {
                let (mut whole, explanation) = (area, self.explanation(area, look));
                let status = self.status(session, area, look);
                take_bottom(&mut area, 1);
                // The term keeps its place whether the explanation takes one line or two.
                let reserved = explanation.len().max(if whole.height >= 9 { 2 } else { 0 });
                put(frame, take_bottom(&mut area, reserved), explanation);
                self.terms(frame, area, session, look);
                let bottom = take_bottom(&mut whole, status.len());
                let gap = vec![Line::raw(" ".repeat(bottom.width.into())); status.len()];
                put(frame, bottom, gap);
                put(frame, bottom, status);
            }
        }
    }
}
