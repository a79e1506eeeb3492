//! Drives an `App` with lines of text, and says what has changed.

use super::app::App;
use super::input::events::{Input, Key};
use super::screens::hunt::HUNT_ANSWERS;
use super::speech::commands::{Typed, parse};
use super::speech::readings::tally;
use super::speech::step::{code_at, notice};
use super::speech::words::Speech;
use crate::source::harmless;
use crate::tui::draw::panes::source::short_name;

#[derive(Default)]
pub struct Narrator {
    /// What was said last, which is not said again after a notice.
    said: Speech,
}

/// Users' text stays text, and has no line that is empty.
fn tidy(lines: impl IntoIterator<Item = String>) -> Vec<String> {
    let lines = lines.into_iter().map(|line| harmless(&line));
    lines
        .flat_map(|text| text.lines().map(String::from).collect::<Vec<_>>())
        .filter(|line| !line.is_empty())
        .collect()
}

impl Narrator {
    pub fn greeting(app: &App) -> Vec<String> {
        let (source, session) = (&app.workspace.document.source, app.workspace.session());
        let title = format!("{}, in {}.", short_name(source), session.program().language.title);
        let title = (!app.workspace.document.is_blank()).then_some(title);
        tidy(title.into_iter().chain(tally(session)))
    }

    /// Gives the answer if there is one at once. Otherwise `news` has it, when the work is done.
    pub fn take_line(&mut self, app: &mut App, line: &str) -> Option<Vec<String>> {
        app.workspace.session_mut().notice = None;
        if app.answer(line) {
            return None;
        }
        // The hunt has keys of its own.
        let word = match line.trim() {
            "yes" => "y",
            "no" => "n",
            word => word,
        };
        let answer = HUNT_ANSWERS.iter().find(|(key, label)| [*key, *label].contains(&word));
        let typed = match answer.and_then(|(key, _)| Key::named(key)) {
            Some(key) if app.workspace.session().hunt.is_some() => Ok(Typed::Press(key, "")),
            _ => parse(line),
        };
        match typed {
            Err(complaint) => return Some(tidy([complaint])),
            Ok(Typed::Read(reading)) => return Some(tidy((reading.read)(app.workspace.session()))),
            Ok(Typed::Again) => {}
            Ok(Typed::Press(key, answer)) => {
                app.handle(Input::Key(key));
                if !answer.is_empty() {
                    app.answer(answer);
                }
            }
        }
        None
    }

    /// For someone who answers in lines.
    pub fn news(&mut self, app: &App) -> Vec<String> {
        let (notice, speech) = (notice(app.workspace.session()), app.speak());
        let is_old = notice.is_some() && speech == self.said;
        self.said = speech.clone();
        let pointed = app.workspace.session().cursor.pointed.filter(|_| is_old);
        let lines = match pointed {
            Some(span) => vec![code_at(app.workspace.session().program(), span)],
            None if is_old => Vec::new(),
            None => speech.lines,
        };
        tidy(notice.into_iter().chain(lines).chain(speech.invitation.filter(|_| !is_old)))
    }

    /// For someone who presses keys, and so hears only what a key has changed.
    pub fn announcement(&mut self, app: &App) -> Vec<String> {
        let (notice, speech) = (notice(app.workspace.session()), app.speak());
        let said = std::mem::replace(&mut self.said, speech.clone());
        let lines = speech.lines.into_iter().filter(|_| self.said.lines != said.lines);
        let highlighted = speech.highlighted.filter(|_| self.said != said);
        tidy(notice.into_iter().chain(lines).chain(highlighted))
    }
}
