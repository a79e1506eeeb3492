//! Finding the bug behind a failed test, by asking the user about calls.

use crossterm::event::{KeyCode, KeyEvent};

use super::app::{App, Overlay};
use super::commands::{Command, KeyHint};
use super::session::{SLICE, Session, grouped};
use super::travel::Job;
use crate::debug::{Answer, BugHunt, Finding};
use crate::reader::Symbol;
use crate::term::Moment;

const LEAVE_THE_QUESTION_ON_SHOW: [Command; 9] = [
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

pub struct Hunt {
    engine: BugHunt,
    finding: Finding,
}

impl Hunt {
    pub fn steps(&self) -> u64 {
        self.engine.steps()
    }

    /// A heading, and the question or the conclusion.
    pub fn words(&self) -> (&'static str, String) {
        match &self.finding {
            Finding::Ask(question) => (
                "question",
                format!(
                    "{question}\nPress y or n. {} calls may be to blame.",
                    grouped(question.suspects as u64)
                ),
            ),
            Finding::Found(culprit) => ("the bug", culprit.to_string()),
            _ => ("", "Looking for a question to ask.".into()),
        }
    }

    pub fn hints(&self) -> Vec<KeyHint> {
        match self.finding {
            Finding::Found(_) => {
                vec![("→", "step through it"), Command::Edit.hint(), ("u", "undo"), ("Esc", "done")]
            }
            _ => vec![("y", "right"), ("n", "wrong"), ("u", "undo"), ("Esc", "give up")],
        }
    }
}

impl Session {
    fn show_with_result(&mut self, call: Moment) {
        let call = self.step_at(call);
        let function = Symbol::new(&call.callee());
        self.show_skipping(call, vec![function]);
    }

    pub(super) fn hunt_on(&mut self) {
        let Some(mut hunt) = self.hunt.take() else { return };
        hunt.finding = hunt.engine.work(&mut self.timeline, SLICE);
        match &hunt.finding {
            Finding::Working => self.job = Some(Job::Hunt),
            Finding::Waiting(need) if self.meet(*need) => self.job = Some(Job::Hunt),
            Finding::Waiting(_) => return self.land_at_frontier(),
            Finding::Nothing(reason) => return self.notice = Some(reason.clone()),
            Finding::Ask(question) => self.show_with_result(question.moment),
            Finding::Found(culprit) => {
                self.show_with_result(culprit.moment);
                self.pointed = Some(culprit.span);
            }
        }
        self.hunt = Some(hunt);
    }
}

impl App {
    pub(super) fn start_hunt(&mut self) {
        let session = self.session_mut();
        let engine = BugHunt::new(session.moment(), &mut session.timeline);
        session.hunt = Some(Hunt { engine, finding: Finding::Working });
        session.begin(Job::Hunt);
        self.resume_hunt();
    }

    /// Gives the keys to the hunt, if there is one.
    pub(super) fn resume_hunt(&mut self) {
        self.overlay = self.session().hunt.is_some().then_some(Overlay::Hunt);
    }

    /// Once the bug is found, any command ends the hunt and is performed.
    pub(super) fn hunt_key(&mut self, key: KeyEvent) {
        let session = self.session_mut();
        let Some(hunt) = &mut session.hunt else { return self.key(key) };
        match (key.code, &hunt.finding) {
            (KeyCode::Esc, _) => {
                (session.hunt, session.job) = (None, None);
                return session.show_moment(session.moment());
            }
            (KeyCode::Char(letter @ ('y' | 'n')), Finding::Ask(_)) => {
                hunt.engine.answer(if letter == 'y' { Answer::Right } else { Answer::Wrong });
                session.begin(Job::Hunt);
            }
            (KeyCode::Char('u'), _) if hunt.engine.undo() => session.begin(Job::Hunt),
            (KeyCode::Char('u' | 'y' | 'n'), _) => {}
            (_, Finding::Found(_)) => {
                session.hunt = None;
                return self.key(key);
            }
            _ => match Command::for_key(key) {
                Some(Command::Help) => return self.perform(Command::Help),
                Some(command) if LEAVE_THE_QUESTION_ON_SHOW.contains(&command) => self.perform(command),
                _ => self.say("Answer with y or n. Esc stops the questions."),
            },
        }
        self.resume_hunt();
    }
}
