//! Finding the bug behind a failed test, by asking the user about calls.

use super::screen::{Action, Layer, OnSave, Screen};
use crate::debug::{Answer, Finding};
use crate::session::{Hunt, Workspace, grouped};
use crate::tui::draw::canvas::Target;
use crate::tui::draw::painter::Painter;
use crate::tui::draw::panes::layout::Remark;
use crate::tui::input::commands::Command;
use crate::tui::input::events::Key;

const LEAVE_THE_QUESTION_ON_SHOW: [Command; 10] = [
    Command::Help,
    Command::Quit,
    Command::NextPane,
    Command::ScrollUp,
    Command::ScrollDown,
    Command::Stack,
    Command::Unfold,
    Command::Fold,
    Command::Constants,
    Command::Zoom,
];

pub struct HuntScreen;

impl Screen for HuntScreen {
    fn layer(&self) -> Layer {
        Layer::Base
    }

    fn on_save(&self) -> OnSave {
        OnSave::Close
    }

    /// Once the bug is found, any command ends the hunt and is performed.
    fn key(&mut self, key: Key, workspace: &mut Workspace) -> Action {
        let session = workspace.session_mut();
        let Some(hunt) = &mut session.hunt else { return Action::Pass };
        match (key, &hunt.finding) {
            (Key::Esc, _) => {
                session.end_hunt();
                return Action::Close;
            }
            (Key::Char(letter @ ('y' | 'n')), Finding::Ask(_)) => {
                hunt.engine.answer(if letter == 'y' { Answer::Right } else { Answer::Wrong });
                session.resume_hunt();
            }
            (Key::Char('u'), _) if hunt.engine.undo() => session.resume_hunt(),
            (Key::Char('u' | 'y' | 'n'), _) => {}
            (_, Finding::Found(_)) => {
                session.hunt = None;
                return Action::Pass;
            }
            _ => match Command::for_key(key) {
                Some(command) if LEAVE_THE_QUESTION_ON_SHOW.contains(&command) => {
                    return Action::Perform(command);
                }
                _ => session.say("Answer with y or n. Esc stops the questions."),
            },
        }
        Action::Stay
    }

    /// A stray click must not throw away the answers so far.
    fn click(&mut self, _: Target, workspace: &mut Workspace) -> Action {
        if workspace.session().hunt.is_some() { Action::Stay } else { Action::Pass }
    }

    fn draw(&mut self, painter: &mut Painter) {
        let Some(Hunt { finding, .. }) = &painter.session.hunt else { return painter.stepper(None, None) };
        let answers = vec![("y", "right"), ("n", "wrong"), ("u", "undo"), ("Esc", "give up")];
        let (heading, words, hints) = match finding {
            Finding::Ask(question) => {
                let suspects = grouped(question.suspects as u64);
                ("question", format!("{question}\nPress y or n. {suspects} calls may be to blame."), answers)
            }
            Finding::Found(culprit) => {
                let hints =
                    vec![("→", "step through it"), Command::Edit.hint(), ("u", "undo"), ("Esc", "done")];
                ("the bug", culprit.to_string(), hints)
            }
            _ => ("", "Looking for a question to ask.".into(), answers),
        };
        painter.stepper(Some(Remark::Hunt(heading, words)), Some(hints));
    }
}
