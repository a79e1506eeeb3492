//! Finding a bug, by asking the user about calls.

use ratatui::style::Style;
use ratatui::text::Span;
use unicode_width::UnicodeWidthStr;

use super::interactions::Interactions;
use super::screen::{Action, Layer, Screen};
use crate::debug::{Answer, Finding, Outcome, Question};
use crate::session::{Hunt, Session, Workspace, grouped};
use crate::tui::draw::canvas::Target;
use crate::tui::draw::code::Row;
use crate::tui::draw::page::{prose, term_rows};
use crate::tui::draw::painter::Painter;
use crate::tui::draw::panes::layout::Remark;
use crate::tui::draw::panes::terms::Terms;
use crate::tui::input::commands::{Command, KeyHint};
use crate::tui::input::events::Key;
use crate::tui::speech::step::{aloud, place};
use crate::tui::speech::words::Speech;

const LEAVE_THE_QUESTION_ON_SHOW: [Command; 11] = [
    Command::Pictures,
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

pub const HUNT_ANSWERS: [KeyHint; 4] = [("y", "right"), ("n", "wrong"), ("u", "undo"), ("Esc", "give up")];
const MOST_PICTURES_DESCRIBED: usize = 4;

pub struct HuntScreen;

impl HuntScreen {
    /// A hunt may have to wait for a long run, so it may begin only later.
    pub fn if_under_way(session: &Session) -> Action {
        if session.hunt.is_some() || session.is_busy() { Action::open(HuntScreen) } else { Action::Stay }
    }
}

/// The call in full with its outcome, and what its function's author says that it should do.
fn panel(title: &'static str, question: &Question, painter: &Painter) -> Terms {
    let (width, look) = (painter.panel_width(), painter.look);
    let words = |text: String, style| prose(&text, width, usize::MAX, look, style).into_iter().map(Row::from);
    let mut rows: Vec<Row> =
        question.purpose.iter().flat_map(|line| words(format!("; {line}"), look.faint)).collect();
    let start = rows.len();
    rows.extend(term_rows(&question.docs[..1], width, look, None));
    rows.extend(question.given.iter().flat_map(|one| words(format!("where {one}"), Style::new())));
    let arrow = look.text("→ ");
    let mut outcome = term_rows(&question.docs[1..], width.saturating_sub(arrow.width()), look, None);
    for (index, row) in outcome.iter_mut().enumerate() {
        row.line.spans.insert(
            0,
            Span::styled(if index == 0 { arrow.clone() } else { " ".repeat(arrow.width()) }, look.accent),
        );
    }
    if outcome.is_empty() {
        outcome.extend(words(format!("→ {}", question.outcome), look.bad));
    }
    rows.extend(
        outcome
            .into_iter()
            .chain(question.afterwards.iter().flat_map(|one| words(format!("leaving {one}"), Style::new()))),
    );
    // With too few rows, it is the purpose that is scrolled away.
    rows.iter_mut().skip(start).for_each(|row| row.is_marked = true);
    Terms::of_rows(title, rows)
}

/// The same as the panel, in words.
fn call_aloud(question: &Question) -> Vec<String> {
    let mut lines = Vec::from_iter(question.purpose.iter().map(|line| format!("Its comment says: {line}")));
    lines.push(format!("Call: {}", aloud(&question.docs[0])));
    lines.extend(question.given.iter().map(|one| format!("Where {one}")));
    lines
        .push(format!("Gives: {}", question.docs.get(1).map_or_else(|| question.outcome.to_string(), aloud)));
    lines.extend(question.afterwards.iter().map(|one| format!("Leaving {one}")));
    let pictures = question.docs.iter().flat_map(|doc| &doc.pictures).take(MOST_PICTURES_DESCRIBED);
    lines.extend(
        pictures.zip(1..).map(|((_, one), number)| format!("Image {number} is {}.", one.description())),
    );
    lines
}

/// How the hunt stands, and what the user is asked.
fn wording(reason: &str, question: &Question) -> [String; 2] {
    let suspects = match question.suspects {
        1 => "this call".into(),
        count => format!("{} calls", grouped(count as u64)),
    };
    let ask = match question.outcome {
        Outcome::Value(_) => "Is this result right for these arguments? Press y or n.",
        _ => "Should it fail on these arguments? Press y or n.",
    };
    let testimony = question.testimony.as_ref().map_or(String::new(), |sentence| format!(" {sentence}"));
    [format!("{reason}, and {suspects} may be to blame.{testimony}"), ask.into()]
}

impl Screen for HuntScreen {
    fn layer(&self) -> Layer {
        Layer::Base
    }

    fn closes_on_reload(&self) -> bool {
        true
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
                Some(Command::Evaluate) => return Interactions::opened_by(key),
                Some(command) if LEAVE_THE_QUESTION_ON_SHOW.contains(&command) => {
                    return Action::Perform(command);
                }
                _ => session.say("Answer with y or n. Esc stops the questions."),
            },
        }
        Action::Stay
    }

    fn speak(&self, workspace: &Workspace) -> Option<Speech> {
        let Hunt { finding, reason, .. } = workspace.session().hunt.as_ref()?;
        Some(Speech::of(match finding {
            Finding::Ask(question) => {
                let [standing, ask] = wording(reason, question);
                [vec![standing], call_aloud(question), vec![ask]].concat()
            }
            Finding::Found(culprit) => {
                let at = format!("Look at {}.", place(workspace.session().program(), culprit.span));
                let evidence = culprit.evidence.iter().flat_map(call_aloud);
                [culprit.conclusion("this call")].into_iter().chain(evidence).chain([at]).collect()
            }
            _ => return None,
        }))
    }

    /// A stray click must not throw away the answers so far.
    fn click(&mut self, _: Target, workspace: &mut Workspace) -> Action {
        if workspace.session().hunt.is_some() { Action::Stay } else { Action::Pass }
    }

    fn draw(&mut self, painter: &mut Painter) {
        let Some(Hunt { finding, reason, .. }) = &painter.session.hunt else {
            return painter.stepper(None, None);
        };
        let mut answers = HUNT_ANSWERS.to_vec();
        let (remark, hints) = match finding {
            Finding::Ask(question) => {
                if !matches!(question.outcome, Outcome::Value(_)) {
                    (answers[0].1, answers[1].1) = ("it should fail", "it should not");
                }
                let has_pictures = !painter.session.cursor.exhibits().is_empty();
                answers.push(if has_pictures { Command::Pictures } else { Command::Evaluate }.hint());
                let words = wording(reason, question).join("\n");
                (Remark::Hunt("question", words, Some(panel("is this right?", question, painter))), answers)
            }
            Finding::Found(culprit) => {
                let hints =
                    vec![("→", "step through it"), Command::Edit.hint(), ("u", "undo"), ("Esc", "done")];
                let evidence = culprit.evidence.as_ref().map(|call| panel("the wrong call", call, painter));
                (Remark::Hunt("the bug", culprit.conclusion("this call"), evidence), hints)
            }
            _ => (Remark::Hunt("", format!("{reason}. Looking for a question to ask."), None), answers),
        };
        painter.stepper(Some(remark), Some(hints));
    }
}
