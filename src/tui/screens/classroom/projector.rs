//! Projector mode: the term and one line about it, for a small screen and a clicker.

use std::ops::Bound::{Excluded, Unbounded};
use std::rc::Rc;
use std::time::Duration;

use ratatui::layout::Constraint::Fill;
use ratatui::layout::{Layout, Rect};
use ratatui::style::Style;
use ratatui::text::Line;

use super::blackboard::Blackboard;
use crate::debug::Direction;
use crate::diagram::Diagram;
use crate::reduce::Event;
use crate::session::{Destination, Mode, Session, Workspace, exhibits_in, is_opening};
use crate::trace::Step;
use crate::tui::draw::canvas::Target;
use crate::tui::draw::code::Row;
use crate::tui::draw::page::{inset, middle, prose, take_bottom, term_rows, tone, top_for};
use crate::tui::draw::painter::Painter;
use crate::tui::draw::panes::bars::notice_of;
use crate::tui::draw::panes::pictures::{MOST_PARTS_UNASKED, SCREEN_ZOOM};
use crate::tui::draw::text::wrapped;
use crate::tui::draw::theme::{Depth, Look};
use crate::tui::input::commands::{Command, KeyHint};
use crate::tui::input::events::{Key, Time};
use crate::tui::screens::screen::{Action, Layer, Screen};

/// The seconds that autoplay can leave between two clicks.
const PACES: [f32; 8] = [0.1, 0.25, 0.5, 1.0, 1.5, 2.0, 3.0, 5.0];
const USUAL_PACE: usize = 4;
const MOST_LINES_OF_AN_ERROR: usize = 4;
/// On a smaller screen a diagram takes the place of the term, and pictures get less room.
const FEWEST_COLUMNS_TO_SHARE: u16 = 50;

const KEYS: [KeyHint; 11] = [
    ("→ PageDown", "mark, then rewrite"),
    ("← PageUp", "go back"),
    (". b", "blank the screen"),
    ("v", "blackboard or slide"),
    ("M", "environment diagram"),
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
enum Showing {
    Steps,
    Blank,
    Keys,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Autoplay {
    Off,
    Starting,
    Due(Time),
}

pub struct Projector {
    /// The event that `phase` is about.
    step: Step,
    phase: Phase,
    showing: Showing,
    /// There is none while each step has the screen to itself.
    blackboard: Option<Blackboard>,
    autoplay: Autoplay,
    pace: usize,
    /// How far the keys have moved a long term.
    scrolled: isize,
    /// Whether the lecture is the file's run, so that a typed expression is an aside.
    is_about_the_file: bool,
}

/// Whether there is a redex to mark. A finished test and a value have none.
fn has_redex(step: &Step) -> bool {
    matches!(step.event, Event::Step(_) | Event::Error)
        || (step.event == Event::Verdict && step.before.depth() > 0)
}

/// The first thing to show of an event. The term itself is skipped if the last step's result has just shown it.
fn first_phase(step: &Step) -> Phase {
    match step.event {
        Event::Value | Event::Waiting(_) | Event::End => Phase::Result,
        _ if is_opening(step) => Phase::Term,
        _ if has_redex(step) => Phase::Redex,
        _ => Phase::Result,
    }
}

impl Projector {
    pub fn new(workspace: &Workspace) -> Projector {
        let step = workspace.session().step().clone();
        let is_about_the_file = workspace.asked.is_none() && step.event != Event::End;
        let (showing, autoplay) = (Showing::Steps, Autoplay::Off);
        Projector {
            phase: first_phase(&step),
            step,
            showing,
            blackboard: None,
            autoplay,
            pace: USUAL_PACE,
            scrolled: 0,
            is_about_the_file,
        }
    }

    fn is_in_an_aside(&self, workspace: &Workspace) -> bool {
        self.is_about_the_file && workspace.asked.is_some()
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

    fn forward(&mut self, session: &mut Session) -> Action {
        match self.phase {
            Phase::Term if has_redex(&self.step) => self.phase = Phase::Redex,
            Phase::Term | Phase::Redex => (self.phase, self.scrolled) = (Phase::Result, 0),
            // The usual command asks for what the program is waiting on.
            Phase::Result if session.need().is_some() => return Action::Perform(Command::Forward),
            Phase::Result => session.go(Destination::Next),
        }
        Action::Stay
    }

    fn back(&mut self, session: &mut Session) {
        if self.phase == first_phase(&self.step) {
            session.go(Destination::Previous);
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
            Some(moment) => session.go(Destination::Moment(moment)),
            None => session.say("No bookmark that way; m sets one."),
        }
    }

    fn set_pace(&mut self, pace: usize, session: &mut Session) {
        self.pace = pace.min(PACES.len() - 1);
        match self.autoplay {
            Autoplay::Off => session.say(format!("Autoplay waits {} s; a starts it.", PACES[self.pace])),
            _ => self.autoplay = Autoplay::Starting,
        }
    }

    /// Says whether `letter` is one of the projector's own keys.
    fn own_key(&mut self, letter: char, session: &mut Session) -> bool {
        match letter {
            '.' | 'b' => (self.showing, self.autoplay) = (Showing::Blank, Autoplay::Off),
            '?' => (self.showing, self.autoplay) = (Showing::Keys, Autoplay::Off),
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
            _ => return false,
        }
        true
    }

    fn explanation(&self, area: Rect, look: &Look) -> Vec<Line<'static>> {
        let (step, width) = (&self.step, usize::from(area.width));
        let most =
            if step.rule().is_some() { 2 } else { MOST_LINES_OF_AN_ERROR }.min(usize::from(area.height) / 3);
        let (text, style) = match self.phase {
            _ if step.event == Event::End => ("Press : and type an expression to step.".into(), look.faint),
            Phase::Term => ("What happens next?".into(), look.faint),
            Phase::Redex => ("What does this become?".into(), look.faint),
            Phase::Result => (step.sentence(), tone(step, look)),
        };
        let is_too_long =
            self.phase == Phase::Result && step.rule().is_some() && wrapped(&text, width.max(1)).len() > most;
        let lines = prose(&if is_too_long { step.label() } else { text }, width, most, look, style);
        lines.into_iter().map(Line::centered).collect()
    }

    fn status(&self, workspace: &Workspace, area: Rect, look: &Look) -> Vec<Line<'static>> {
        let session = workspace.session();
        let mut text = session.position();
        if session.bookmarks.contains(&session.moment()) {
            text += " ◆";
        }
        if self.autoplay != Autoplay::Off {
            text += &format!(" ▸ {} s", PACES[self.pace]);
        } else if self.is_in_an_aside(workspace) {
            text += " · Esc goes back";
        } else if session.is_at_start() && self.phase == Phase::Term {
            text += " · ? keys";
        }
        let notice = session.progress().or_else(|| notice_of(session));
        let mut lines =
            notice.map_or(Vec::new(), |notice| prose(&notice, area.width.into(), 2, look, look.accent));
        lines.push(Line::styled(text, look.faint));
        lines.into_iter().map(Line::centered).collect()
    }

    /// Draws the diagram or the term's pictures in a part of `area`, and gives the rest.
    fn beside_the_term(&self, painter: &mut Painter, area: Rect) -> Rect {
        let (session, view) = (painter.session, painter.session.cursor.view());
        let is_done = self.phase == Phase::Result;
        let docs = if is_done && !view.after.is_empty() { &view.after } else { &view.before };
        let (is_wide, is_small) = (area.width >= 3 * area.height, area.width < FEWEST_COLUMNS_TO_SHARE);
        let split = |share| {
            if is_wide {
                Layout::horizontal([Fill(3), Fill(share)]).spacing(1)
            } else {
                Layout::vertical([Fill(3), Fill(share)])
            }
            .areas(area)
        };
        if painter.canvas.arrangement.has_diagram {
            let [rest, own] = if is_small && is_wide { [Rect::ZERO, area] } else { split(3) };
            let diagram = if is_done {
                painter.diagram_after()
            } else {
                Diagram::before(&self.step, session.settings().room_in_diagrams())
            };
            painter.diagram(own, "environments", &diagram);
            return rest;
        }
        let exhibits = if is_done && session.cursor.compares_pictures() {
            session.cursor.exhibits().to_vec()
        } else {
            exhibits_in(docs, &self.step)
        };
        if exhibits.is_empty() {
            return area;
        }
        let [rest, own] = split(if is_small { 1 } else { 2 });
        painter.exhibition(&exhibits, own, SCREEN_ZOOM, MOST_PARTS_UNASKED);
        rest
    }

    fn terms(&mut self, painter: &mut Painter, area: Rect) {
        let (session, look) = (painter.session, painter.look);
        let (view, width, height) =
            (session.cursor.view(), usize::from(area.width), usize::from(area.height));
        let redex = (self.phase != Phase::Term && has_redex(&self.step)).then_some(look.redex);
        let result = (self.phase == Phase::Result && !view.after.is_empty()).then_some(look.result);
        let mut rows = match &self.blackboard {
            Some(blackboard) => blackboard.rows(view, width, look, redex, result),
            None if result.is_some() => term_rows(&view.after, width, look, result),
            None => term_rows(&view.before, width, look, redex),
        };
        // The class is asked what a name becomes, so its definition must be in sight.
        if let Some(definition) =
            self.step.definition_looked_up(session.settings().options()).filter(|_| self.phase != Phase::Term)
        {
            let mut own = term_rows(&[definition], width, look, None);
            own.truncate(height / 2);
            let gap = vec![Row::default()];
            rows = if self.blackboard.is_some() { [rows, gap, own] } else { [own, gap, rows] }.concat();
        }
        let (top, count) = (top_for(&rows, height, &mut self.scrolled), rows.len());
        let widest = rows.iter().map(|row| row.line.width()).max().unwrap_or(0);
        let lines: Vec<Line> = rows.into_iter().skip(top).take(height).map(|row| row.line).collect();
        match self.blackboard {
            Some(_) => painter.lines(area, lines),
            None => painter.lines(middle(area, widest, lines.len()), lines),
        }
        painter.put_arrows(area, top, count);
    }
}

impl Screen for Projector {
    fn layer(&self) -> Layer {
        Layer::Base
    }

    fn mode(&self) -> Option<Mode> {
        Some(Mode::Present)
    }

    fn holds_the_run(&self) -> bool {
        true
    }

    fn key(&mut self, key: Key, workspace: &mut Workspace) -> Action {
        let command = Command::for_key(key);
        if command == Some(Command::Escape)
            && self.showing == Showing::Steps
            && self.is_in_an_aside(workspace)
        {
            workspace.return_to_the_file();
            self.follow(workspace.session_mut());
            return Action::Stay;
        }
        let session = workspace.session_mut();
        self.follow(session);
        if std::mem::replace(&mut self.showing, Showing::Steps) != Showing::Steps
            && command != Some(Command::Quit)
        {
            return Action::Stay;
        }
        if let Key::Char(letter) = key
            && self.own_key(letter, session)
        {
            self.follow(session);
            return Action::Stay;
        }
        let mut action = Action::Stay;
        self.autoplay = Autoplay::Off;
        match command.or((key == Key::Enter).then_some(Command::Forward)) {
            Some(Command::Forward) => action = self.forward(session),
            Some(Command::Back) => self.back(session),
            Some(Command::Start) => {
                session.go(Destination::Start);
                self.follow(session);
                self.phase = first_phase(&self.step);
            }
            Some(Command::End) => {
                session.go_to_the_end();
                self.follow(session);
                self.phase = Phase::Result;
            }
            Some(Command::ScrollUp) => self.scrolled -= 1,
            Some(Command::ScrollDown) => self.scrolled += 1,
            Some(Command::Escape | Command::Present) => action = Action::Close,
            Some(
                command @ (Command::GoToStep
                | Command::Outline
                | Command::NextForm
                | Command::PreviousForm
                | Command::Evaluate
                | Command::Theme
                | Command::Diagram
                | Command::AllFrames
                | Command::Quit),
            ) => action = Action::Perform(command),
            _ => {}
        }
        self.follow(session);
        action
    }

    fn tick(&mut self, now: Time, session: &mut Session) -> Option<Time> {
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

    fn draw(&mut self, painter: &mut Painter) {
        let look = painter.look;
        let mut area = inset(painter.frame.area());
        painter.canvas.offer(painter.frame.area(), Target::Key(Key::Right));
        match self.showing {
            Showing::Blank => {
                let (screen, is_coloured) = (painter.frame.area(), look.depth != Depth::None);
                painter
                    .frame
                    .buffer_mut()
                    .set_style(screen, if is_coloured { Style::new().on_black() } else { Style::new() });
            }
            Showing::Keys => painter.put_keys(area, &KEYS),
            Showing::Steps => {
                let (mut whole, explanation) = (area, self.explanation(area, look));
                let status = self.status(painter.workspace, area, look);
                take_bottom(&mut area, 1);
                // The term keeps its place whether the explanation takes one line or two.
                let reserved = explanation.len().max(if whole.height >= 9 { 2 } else { 0 });
                painter.lines(take_bottom(&mut area, reserved), explanation);
                let area = self.beside_the_term(painter, area);
                if !area.is_empty() && self.step.event != Event::End {
                    self.terms(painter, area);
                }
                let bottom = take_bottom(&mut whole, status.len());
                let gap = vec![Line::raw(" ".repeat(bottom.width.into())); status.len()];
                painter.lines(bottom, gap);
                painter.lines(bottom, status);
            }
        }
    }
}
