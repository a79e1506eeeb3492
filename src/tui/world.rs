//! Worlds: giving them events one at a time, and playing them live.

use std::collections::VecDeque;
use std::rc::Rc;
use std::time::{Duration, Instant};

use crossterm::event::{KeyCode, KeyEvent, MouseEventKind};

use super::app::{App, Overlay};
use super::commands::Command;
use super::session::Session;
use super::travel::Goal;
use crate::runtime::{Supply, WorldEvent};
use crate::term::{Moment, Need};
use crate::trace::Frontier;

/// Terminals do not say when a key comes up, so one is released when it has stopped repeating.
const KEY_HOLD: Duration = Duration::from_millis(150);
/// The pace of a replay, for a world that has no clock.
const USUAL_TICK: Duration = Duration::from_millis(200);
const LONGEST_TICK: Duration = Duration::from_secs(3600);
/// How many frames the up and down keys move by.
const LEAP: usize = 10;
const MOST_QUEUED_EVENTS: usize = 64;
pub const NO_WORLD_WAITS: &str = "No world is waiting for an event.";

/// A point at which a world had drawn itself, and was given an event.
pub struct WorldFrame {
    pub moment: Moment,
    /// None closed the world.
    pub event: Option<WorldEvent>,
    pub pace: Option<Duration>,
}

#[derive(Default)]
pub struct Player {
    is_paused: bool,
    next_tick: Option<Instant>,
    queued: VecDeque<WorldEvent>,
    /// The key that is down, and when it comes up.
    held: Option<(Rc<str>, Option<Instant>)>,
}

/// A key's name in `2htdp/universe`.
fn key_name(key: KeyEvent) -> Option<Rc<str>> {
    Some(match key.code {
        KeyCode::Char(letter) => letter.to_string().into(),
        KeyCode::F(number) => format!("f{number}").into(),
        KeyCode::Left => "left".into(),
        KeyCode::Right => "right".into(),
        KeyCode::Up => "up".into(),
        KeyCode::Down => "down".into(),
        KeyCode::Home => "home".into(),
        KeyCode::End => "end".into(),
        KeyCode::PageUp => "prior".into(),
        KeyCode::PageDown => "next".into(),
        KeyCode::Insert => "insert".into(),
        KeyCode::Esc => "escape".into(),
        KeyCode::Enter => "\r".into(),
        KeyCode::Tab => "\t".into(),
        KeyCode::Backspace => "\u{8}".into(),
        KeyCode::Delete => "\u{7f}".into(),
        _ => return None,
    })
}

/// The time between the ticks of a world that has a clock.
pub fn pace(need: Need) -> Option<Duration> {
    let Need::WorldEvent { tick_seconds: Some(seconds) } = need else { return None };
    Some(Duration::try_from_secs_f64(seconds).map_or(LONGEST_TICK, |pace| pace.min(LONGEST_TICK)))
}

impl WorldFrame {
    pub fn describe(&self) -> String {
        match &self.event {
            Some(WorldEvent::Tick) => "a tick".into(),
            Some(WorldEvent::Key(key)) => format!("the key {key:?}"),
            Some(WorldEvent::Release(key)) => format!("the release of {key:?}"),
            Some(WorldEvent::Mouse { x, y, action }) => format!("{action} at {x}, {y}"),
            None => "closing".into(),
        }
    }
}

impl Session {
    /// How many events the world has had before the cursor.
    pub fn frame(&self) -> usize {
        self.frames().partition_point(|frame| frame.moment < self.moment())
    }

    /// What the run needs at its furthest point, if a world is waiting there.
    pub fn waiting_world(&self) -> Option<Need> {
        match self.timeline().frontier() {
            Frontier::Waiting(need @ Need::WorldEvent { .. }) => Some(need),
            _ => None,
        }
    }

    pub fn has_world(&self) -> bool {
        self.waiting_world().is_some() || !self.frames().is_empty()
    }

    /// Goes to the end of the form that the last world was in, which other forms may follow.
    fn show_end_of_world(&mut self) {
        let starts = &self.timeline().furthest().starts;
        let last = self.frames().last();
        let form = last.and_then(|frame| starts.iter().rposition(|start| *start <= frame.moment));
        self.go(form.map_or(Goal::End, Goal::end_of_form));
        self.notice = Some(if self.is_at_failure() {
            format!("The world has stopped. {}\nEnter steps the last event.", self.step().sentence())
        } else {
            "The world has stopped.".into()
        });
    }

    fn go_to_frame(&mut self, frame: usize) {
        self.go(self.frames().get(frame).map_or(Goal::End, |frame| Goal::Moment(frame.moment)));
    }
}

impl Player {
    pub fn is_playing(&self) -> bool {
        !self.is_paused
    }

    fn queue(&mut self, event: WorldEvent) {
        if self.queued.len() < MOST_QUEUED_EVENTS {
            self.queued.push_back(event);
        }
    }

    fn press(&mut self, key: Rc<str>) {
        if let Some((other, _)) = self.held.replace((key.clone(), None)).filter(|(held, _)| *held != key) {
            self.queue(WorldEvent::Release(other));
        }
        self.queue(WorldEvent::Key(key));
    }

    /// Gives the world what is due by `now`, and says when the next thing is.
    pub fn tick(&mut self, session: &mut Session, now: Instant) -> Option<Instant> {
        if self.is_paused || session.is_busy() {
            return None;
        }
        // Recorded frames play again first: history is never rewritten.
        if let Some(frame) = session.frames().get(session.frame()) {
            let pace = frame.pace.unwrap_or(USUAL_TICK);
            let is_instant = frame.pace.is_some() && frame.event != Some(WorldEvent::Tick);
            self.queued.clear();
            if is_instant || self.is_due(pace, now) {
                session.go_to_frame(session.frame() + 1);
                return Some(now);
            }
            return self.next_tick;
        }
        let Some(need @ Need::WorldEvent { .. }) = session.need() else {
            self.is_paused =
                session.timeline().frontier() != Frontier::Open && session.waiting_world().is_none();
            if self.is_paused {
                session.show_end_of_world();
            } else {
                session.go(Goal::End);
            }
            return Some(now);
        };
        if let Some((key, _)) = self.held.take_if(|(_, until)| *until.get_or_insert(now + KEY_HOLD) <= now) {
            self.queue(WorldEvent::Release(key));
        }
        if pace(need).is_some_and(|pace| self.is_due(pace, now)) && !self.queued.contains(&WorldEvent::Tick) {
            self.queue(WorldEvent::Tick);
        }
        if let Some(event) = self.queued.pop_front() {
            session.supply(Supply::WorldEvent(Some(event)));
            session.go(Goal::End);
        }
        let wakings = [pace(need).and(self.next_tick), self.held.as_ref().and_then(|(_, until)| *until)];
        let is_behind = !session.is_busy() && (!self.queued.is_empty() || session.waiting_world().is_none());
        wakings.into_iter().flatten().chain(is_behind.then_some(now)).min()
    }

    /// A slow world runs slowly; it does not hurry to catch up.
    fn is_due(&mut self, pace: Duration, now: Instant) -> bool {
        let due = *self.next_tick.get_or_insert(now + pace);
        if due <= now {
            self.next_tick = Some((due + pace).max(now));
        }
        due <= now
    }
}

impl App {
    pub(super) fn play(&mut self) {
        let session = self.session_mut();
        if !session.has_world() && session.timeline().frontier() != Frontier::Open {
            return self.say(format!(
                "This run starts no world. Press {} and type the call that starts yours, such as (main 0).",
                Command::Evaluate.key()
            ));
        }
        let is_over = session.waiting_world().is_none() && session.frame() == session.frames().len();
        session.go_to_frame(if is_over { 0 } else { session.frame() });
        self.overlay = Some(Overlay::World(Player::default()));
    }

    pub(super) fn send(&mut self, event: Option<WorldEvent>) {
        match self.session().waiting_world() {
            Some(_) => self.session_mut().supply(Supply::WorldEvent(event)),
            None => self.say(NO_WORLD_WAITS),
        }
    }

    pub(super) fn send_key(&mut self, key: KeyEvent) {
        if let Some(name) = key_name(key) {
            self.send(Some(WorldEvent::Key(name)));
        }
    }

    /// Gives the mouse's doings to a world that is playing or waiting, and says whether it did.
    pub(super) fn mouse_on_scene(&mut self, kind: MouseEventKind, (x, y): (i64, i64)) -> bool {
        let action = match kind {
            MouseEventKind::Down(_) => "button-down",
            MouseEventKind::Up(_) => "button-up",
            MouseEventKind::Drag(_) => "drag",
            MouseEventKind::Moved => "move",
            _ => return false,
        };
        let event = WorldEvent::Mouse { x, y, action: action.into() };
        let is_waiting = matches!(self.session().need(), Some(Need::WorldEvent { .. }));
        match &mut self.overlay {
            Some(Overlay::World(player)) if player.is_playing() => player.queue(event),
            None if is_waiting && matches!(kind, MouseEventKind::Down(_)) => self.send(Some(event)),
            _ => return false,
        }
        true
    }

    pub(super) fn player_key(&mut self, mut player: Player, key: KeyEvent) {
        let session = self.session_mut();
        let frame = session.frame();
        match (key.code, Command::for_key(key)) {
            (KeyCode::Esc, _) if player.is_playing() => {
                player.is_paused = true;
                session.stop();
            }
            _ if player.is_playing() => {
                if let Some(name) = key_name(key) {
                    player.press(name);
                }
            }
            (KeyCode::Esc, _) => return session.stop(),
            (KeyCode::Enter, _) => return session.go_to_frame(frame.saturating_sub(1)),
            (KeyCode::Char(' '), _) | (_, Some(Command::Play)) => return self.play(),
            (_, Some(Command::Forward)) if session.need().and_then(pace).is_some() => {
                session.supply(Supply::WorldEvent(Some(WorldEvent::Tick)));
                session.go(Goal::End);
            }
            (_, Some(Command::Forward)) => session.go_to_frame(frame + 1),
            (_, Some(Command::Back)) => session.go_to_frame(frame.saturating_sub(1)),
            (KeyCode::Up, _) => session.go_to_frame(frame.saturating_sub(LEAP)),
            (KeyCode::Down, _) => session.go_to_frame(frame + LEAP),
            (_, Some(Command::Start)) => session.go_to_frame(0),
            (_, Some(Command::End)) => session.go(Goal::End),
            (_, Some(command @ (Command::Quit | Command::Help | Command::SavePicture))) => {
                return self.perform(command);
            }
            _ => {}
        }
        self.overlay = Some(Overlay::World(player));
    }
}
