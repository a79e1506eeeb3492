//! Gives each key and click to whatever is on top.

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};

use super::app::{App, Overlay};
use super::commands::Command;
use super::draw::{Canvas, Target};
use super::keys::rows_moved;
use super::menu::{Listing, Menu};
use super::mode::Flow;
use super::prompt::{Prompt, Question};
use super::travel::Goal;

const WHEEL_ROWS: isize = 3;

impl App {
    /// `canvas` knows where things were last drawn.
    pub fn handle(&mut self, event: Event, canvas: &mut Canvas) {
        match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => self.key(key),
            Event::Mouse(mouse) => self.mouse(mouse, canvas),
            Event::Paste(text) => self.paste(&text),
            _ => {}
        }
    }

    pub(super) fn key(&mut self, key: KeyEvent) {
        self.session_mut().notice = None;
        let command = Command::for_key(key);
        if let Some(command @ (Command::Quit | Command::Suspend)) = command
            && key.modifiers == KeyModifiers::CONTROL
        {
            return self.perform(command);
        }
        match self.overlay.take() {
            Some(Overlay::Help) => self.help_key(key),
            Some(Overlay::Note { .. }) if let Some(command @ (Command::Quit | Command::Help)) = command => {
                self.perform(command)
            }
            Some(Overlay::Note { .. }) => {}
            Some(Overlay::Tree(browser)) => self.tree_key(browser, key),
            Some(Overlay::Selecting) => self.selecting_key(key),
            Some(Overlay::Hunt) => self.hunt_key(key),
            Some(Overlay::Gallery(index)) => self.gallery_key(index, key),
            Some(Overlay::World(player)) => self.player_key(player, key),
            Some(Overlay::WorldKey) => self.send_key(key),
            Some(Overlay::Menu(menu)) => self.menu_key(menu, key),
            Some(Overlay::Prompt(prompt)) => self.prompt_key(prompt, key),
            None => match (self.offer_to_mode(key), command) {
                (Flow::Pass, Some(command)) => self.perform(command),
                (Flow::Pass | Flow::Stay, _) => {}
                (Flow::Leave, _) => self.mode = None,
                (Flow::LeaveSaying(notice), _) => {
                    self.mode = None;
                    self.say(notice);
                }
            },
        }
    }

    fn offer_to_mode(&mut self, key: KeyEvent) -> Flow {
        match self.mode_and_session() {
            (_, session) if session.is_busy() && key.code == KeyCode::Esc => Flow::Pass,
            (Some(mode), session) => mode.key(key, session),
            (None, _) => Flow::Pass,
        }
    }

    /// A key that does not scroll closes the help, and then does what the help says.
    fn help_key(&mut self, key: KeyEvent) {
        self.resume_hunt();
        match (rows_moved(key), Command::for_key(key)) {
            (Some(rows), _) => {
                self.scrolled.rows += rows;
                self.overlay = Some(Overlay::Help);
            }
            (_, None | Some(Command::Help | Command::Escape)) if self.is_empty() => {
                self.list(Listing::Examples)
            }
            (_, None | Some(Command::Help | Command::Escape)) => {}
            _ => self.key(key),
        }
    }

    /// Pasted text is never taken for commands.
    fn paste(&mut self, text: &str) {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        match &mut self.overlay {
            Some(Overlay::Prompt(Prompt { field, .. }) | Overlay::Menu(Menu { query: Some(field), .. })) => {
                field.paste(&text);
            }
            None if self.mode.is_some() => {
                for letter in text.chars().filter(|letter| !letter.is_control()) {
                    self.offer_to_mode(KeyCode::Char(letter).into());
                }
            }
            None => self.ask(Question::Expression, &text),
            Some(_) => {}
        }
    }

    fn mouse(&mut self, mouse: MouseEvent, canvas: &mut Canvas) {
        let at = (mouse.column, mouse.row).into();
        if self.overlay.is_none()
            && let (Some(mode), session) = self.mode_and_session()
        {
            if mouse.kind == MouseEventKind::Down(MouseButton::Left) {
                mode.click(at, session);
            }
            return;
        }
        if canvas.scene_point(at).is_some_and(|point| self.mouse_on_scene(mouse.kind, point)) {
            return;
        }
        let rows = match mouse.kind {
            MouseEventKind::ScrollUp => -1,
            MouseEventKind::ScrollDown => 1,
            MouseEventKind::Down(MouseButton::Left) => return self.click(canvas.target_at(at)),
            MouseEventKind::Drag(MouseButton::Left) => {
                return self.click(canvas.target_at(at).filter(|target| matches!(target, Target::Moment(_))));
            }
            _ => return,
        };
        match canvas.pane_at(at) {
            Some(pane) => canvas.scroll(pane, rows * WHEEL_ROWS),
            None if self.overlay.is_some() => {
                self.key(if rows < 0 { KeyCode::Up } else { KeyCode::Down }.into())
            }
            None => self.go(if rows < 0 { Goal::Previous } else { Goal::Next }),
        }
    }

    fn click(&mut self, target: Option<Target>) {
        self.session_mut().notice = None;
        // A stray click must not throw away the answers that a hunt has had.
        let is_hunting = matches!(self.overlay, Some(Overlay::Hunt));
        match target.filter(|target| !is_hunting || matches!(target, Target::Key(_))) {
            Some(Target::Moment(moment)) => self.go(Goal::Moment(moment)),
            Some(Target::Choice(choice)) => self.choose(choice),
            Some(Target::Key(key)) => self.key(key),
            Some(Target::Fold(row)) => self.toggle_fold(row),
            Some(Target::Token { side, doc, token }) => self.select_token(side, doc, token),
            None => {}
        }
    }
}
