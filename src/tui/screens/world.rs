//! Playing a world live, and going back through its frames.

use std::collections::VecDeque;
use std::rc::Rc;
use std::time::Duration;

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::screen::{Action, Layer, Screen};
use super::world_events::{key_name, mouse_event};
use crate::print::{Budget, Manner, Printer};
use crate::reduce::Reported;
use crate::runtime::{Supply, WorldEvent};
use crate::session::{Caption, Destination, Mode, Session, Workspace, WorldFrame, pace};
use crate::term::Need;
use crate::trace::Frontier;
use crate::tui::draw::page::{prose, term_rows};
use crate::tui::draw::painter::{Painter, indented};
use crate::tui::draw::panes::pictures::SCREEN_ZOOM;
use crate::tui::input::commands::Command;
use crate::tui::input::events::{Key, Mouse, Time};

/// Terminals do not say when a key comes up, so one is released when it has stopped repeating.
const KEY_HOLD: Duration = Duration::from_millis(150);
/// The pace of a replay, for a world that has no clock.
const USUAL_TICK: Duration = Duration::from_millis(200);
/// How many frames the up and down keys move by.
const LEAP: usize = 10;
const WIDEST_STATE: u16 = 50;
const MOST_QUEUED_EVENTS: usize = 64;

#[derive(Default)]
pub struct Player {
    is_paused: bool,
    next_tick: Option<Time>,
    queued: VecDeque<WorldEvent>,
    /// The key that is down, and when it comes up.
    held: Option<(Rc<str>, Option<Time>)>,
}

impl Player {
    pub fn start(session: &mut Session) -> Action {
        if !session.run.has_world() && session.timeline().frontier() != Frontier::Open {
            let key = Command::Evaluate.key();
            session.say(format!(
                "This run starts no world. Press {key} and type the call that starts yours, such as (main 0)."
            ));
            return Action::Stay;
        }
        let is_over = session.run.waiting_world().is_none() && session.frame() == session.run.frames.len();
        go_to_frame(session, if is_over { 0 } else { session.frame() });
        Action::open(Player::default())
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

    /// A slow world runs slowly; it does not hurry to catch up.
    fn is_due(&mut self, pace: Duration, now: Time) -> bool {
        let due = *self.next_tick.get_or_insert(now + pace);
        if due <= now {
            self.next_tick = Some((due + pace).max(now));
        }
        due <= now
    }
}

impl Screen for Player {
    fn layer(&self) -> Layer {
        Layer::Page
    }

    fn mode(&self) -> Option<Mode> {
        Some(Mode::Play)
    }

    fn closes_on_reload(&self) -> bool {
        true
    }

    fn key(&mut self, key: Key, workspace: &mut Workspace) -> Action {
        let session = workspace.session_mut();
        let frame = session.frame();
        match (key, Command::for_key(key)) {
            (Key::Esc, _) => {
                session.stop();
                if std::mem::replace(&mut self.is_paused, true) {
                    return Action::Close;
                }
            }
            _ if !self.is_paused => key_name(key).into_iter().for_each(|name| self.press(name)),
            (Key::Enter, _) => {
                go_to_frame(session, frame.saturating_sub(1));
                return Action::Close;
            }
            (Key::Char(' '), _) => return Action::CloseAndPerform(Command::Play),
            (_, Some(Command::Forward)) if session.need().and_then(pace).is_some() => {
                session.supply(Supply::WorldEvent(Some(WorldEvent::Tick)));
                session.go(Destination::End);
            }
            (_, Some(Command::Forward)) => go_to_frame(session, frame + 1),
            (_, Some(Command::Back)) => go_to_frame(session, frame.saturating_sub(1)),
            (Key::Up, _) => go_to_frame(session, frame.saturating_sub(LEAP)),
            (Key::Down, _) => go_to_frame(session, frame + LEAP),
            (_, Some(Command::Start)) => go_to_frame(session, 0),
            (_, Some(Command::End)) => session.go(Destination::End),
            (
                _,
                Some(Command::Play | Command::FindBug | Command::Quit | Command::Help | Command::SavePicture),
            ) => {
                return Action::Pass;
            }
            _ => {}
        }
        Action::Stay
    }

    fn touch_scene(&mut self, mouse: Mouse, point: (i64, i64), _: &mut Workspace) -> bool {
        mouse_event(mouse, point).filter(|_| !self.is_paused).map(|event| self.queue(event)).is_some()
    }

    fn tick(&mut self, now: Time, session: &mut Session) -> Option<Time> {
        if self.is_paused || session.is_busy() {
            return None;
        }
        // Recorded frames play again first: history is never rewritten.
        if let Some(frame) = session.run.frames.get(session.frame()) {
            let pace = frame.pace.unwrap_or(USUAL_TICK);
            let is_instant = frame.pace.is_some() && frame.event != Some(WorldEvent::Tick);
            self.queued.clear();
            if is_instant || self.is_due(pace, now) {
                go_to_frame(session, session.frame() + 1);
                return Some(now);
            }
            return self.next_tick;
        }
        let Some(need @ Need::WorldEvent { .. }) = session.need() else {
            self.is_paused =
                session.timeline().frontier() != Frontier::Open && session.run.waiting_world().is_none();
            if self.is_paused {
                show_end_of_world(session);
            } else {
                session.go(Destination::End);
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
            session.go(Destination::End);
        }
        let wakings = [pace(need).and(self.next_tick), self.held.as_ref().and_then(|(_, until)| *until)];
        let is_behind =
            !session.is_busy() && (!self.queued.is_empty() || session.run.waiting_world().is_none());
        wakings.into_iter().flatten().chain(is_behind.then_some(now)).min()
    }

    fn draw(&mut self, painter: &mut Painter) {
        let screen = painter.frame.area();
        let (frame, count) = (painter.session.frame(), painter.session.run.frames.len());
        let cause = frame.checked_sub(1).map(|earlier| {
            painter.session.run.frames[earlier]
                .event
                .as_ref()
                .map_or(" · after closing".into(), |event| format!(" · after {event}"))
        });
        let (state, hints): (_, &[_]) = if !self.is_paused {
            ("playing", &[("keys", "go to the world"), ("Esc", "pause")])
        } else {
            (
                "paused",
                &[
                    ("←→", "frame"),
                    ("Space", "play"),
                    ("Enter", "step its handler"),
                    Command::FindBug.hint(),
                    ("↑↓", "by ten"),
                    Command::SavePicture.hint(),
                    ("Esc", "leave"),
                ],
            )
        };
        let title = format!("{state} · frame {frame} of {count}{}", cause.unwrap_or_default());
        let mut room = painter.stage(screen, &title);
        let column = (room.width * 2 / 5).min(WIDEST_STATE);
        let rows = if self.is_paused {
            state_rows(painter, usize::from(column).saturating_sub(2))
        } else {
            Vec::new()
        };
        if !rows.is_empty() {
            room.width -= column;
            painter.clipped(indented(Rect { x: room.right(), width: column, ..room }, 1), rows);
        }
        match &painter.session.step().before.effects.scene {
            Some(scene) => {
                painter.picture(scene, painter.scale(scene, room, SCREEN_ZOOM), room, Caption::World)
            }
            None => painter.paragraph(room, " The world has drawn nothing yet."),
        }
        painter.foot(screen, hints);
    }
}

/// The world's state at the cursor, and what the last event changed in it.
fn state_rows(painter: &Painter, width: usize) -> Vec<Line<'static>> {
    let (session, look) = (painter.session, painter.look);
    let Some((world, _)) = session.step().before.world() else { return Vec::new() };
    let printer = session.step().before.screen_printer().within(Budget::SCREEN);
    let mut lines: Vec<Line> = Vec::new();
    if let Some(WorldFrame { state: (old, store), .. }) = session
        .frame()
        .checked_sub(1)
        .filter(|_| world.handling.is_none())
        .map(|last| &session.run.frames[last])
    {
        let changes = printer.changes(world.state, &Printer { store, ..printer }, old);
        let heading = if changes.is_empty() { "The event changed nothing." } else { "The event changed" };
        lines.extend(prose(heading, width, 2, look, look.faint));
        lines.extend(changes.iter().flat_map(|change| prose(change, width, 3, look, look.accent)));
        lines.push(Line::default());
    }
    lines.push(Line::styled("The state is", look.faint));
    lines.extend(
        term_rows(&[printer.value(world.state, Manner::Code)], width, look, None)
            .into_iter()
            .map(|row| row.line),
    );
    lines
}

/// Goes to the end of the form that the last world was in, which other forms may follow.
fn show_end_of_world(session: &mut Session) {
    let starts = &session.timeline().furthest().starts;
    let last = session.run.frames.last();
    let form = last.and_then(|frame| starts.iter().rposition(|start| *start <= frame.moment));
    session.go(form.map_or(Destination::End, Destination::end_of_form));
    session.say(if session.is_at_failure() {
        let notes = match session.step().report().map(|report| &report.content) {
            Some(Reported::Error(error)) => {
                error.notes.iter().map(|(_, note)| format!(" ({note})")).collect()
            }
            _ => String::new(),
        };
        format!(
            "The world has stopped. {}{notes}\nEnter steps the last event, and d finds the bug.",
            session.step().sentence()
        )
    } else {
        "The world has stopped.".into()
    });
}

fn go_to_frame(session: &mut Session, frame: usize) {
    session.go(session
        .run
        .frames
        .get(frame)
        .map_or(Destination::End, |frame| Destination::Moment(frame.moment)));
}
