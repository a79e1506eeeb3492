//! Questions that are answered with a line of text.

use ratatui::layout::Rect;
use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use super::note::Note;
use super::screen::{Action, Layer, Screen};
use super::world_events::send;
use crate::debug::{Direction, check_names};
use crate::language::Language;
use crate::reader::Symbol;
use crate::runtime::Supply;
use crate::session::{Destination, Question, Session, Workspace, toggled};
use crate::term::Help;
use crate::trace::{Topic, near_topics};
use crate::tui::draw::painter::{Painter, indented, row_of};
use crate::tui::input::commands::Command;
use crate::tui::input::events::Key;
use crate::tui::input::field::{Field, typed_path};
use crate::tui::speech::words::Speech;

pub struct Prompt {
    question: Question,
    field: Field,
    /// What an empty answer stands for.
    usual: Option<String>,
    /// How many answers back the field's text was recalled from.
    recalled: usize,
    /// What was wrong with the last answer.
    complaint: Option<String>,
}

fn label(question: Question) -> &'static str {
    match question {
        Question::StepNumber => "go to step",
        Question::Input => "input",
        Question::Events => "events",
        Question::PicturePath(_) => "save as",
        Question::Breakpoint => "break at",
        Question::Search => "find",
        Question::Skip => "treat as a built-in",
        Question::Topic => "describe",
        Question::Site => "page",
    }
}

fn advice(question: Question) -> &'static str {
    match question {
        Question::StepNumber => "Type the number of a step.",
        Question::Input => "The program reads a line. Ctrl-D ends the input.",
        Question::Events => "Such as tick*10 key:left click:40,60. The word close ends the world.",
        Question::PicturePath(_) => "A file name that ends in .png or .svg.",
        Question::Breakpoint => "A function, a line number, or a condition such as (< n 0).",
        Question::Search => "Some text, or a pattern with holes such as (insert _ '()).",
        Question::Skip => "A function whose calls should take one step.",
        Question::Topic => "The name of a built-in or a form.",
        Question::Site => "The address where substep's page is served. SUBSTEP_SITE can say it too.",
    }
}

impl Prompt {
    /// Asks, perhaps with an answer that `Enter` alone gives.
    pub fn ask(question: Question, usual: Option<String>) -> Action {
        Action::open(Prompt { question, field: Field::default(), usual, recalled: 0, complaint: None })
    }

    pub fn ask_to_save(picture: usize, session: &Session) -> Action {
        Prompt::ask(Question::PicturePath(picture), Some(format!("step-{}.png", session.step().number())))
    }
}

impl Screen for Prompt {
    fn layer(&self) -> Layer {
        Layer::Dialog
    }

    fn key(&mut self, key: Key, workspace: &mut Workspace) -> Action {
        let usual = self.usual.as_deref().filter(|_| self.field.text().is_empty());
        let (question, text) = (self.question, usual.unwrap_or(self.field.text()).to_owned());
        self.complaint = None;
        match key {
            Key::Esc => return Action::Close,
            Key::Ctrl('d') if question == Question::Input => {
                workspace.session_mut().supply(Supply::InputLine(None));
                return Action::Close;
            }
            Key::Enter => match answer(question, &text, workspace) {
                Ok(action) => {
                    workspace.answers.extend((!text.is_empty()).then_some((question, text)));
                    return action;
                }
                Err(complaint) => self.complaint = Some(complaint),
            },
            _ if let Some(rows) = key.rows_moved() => {
                let earlier = workspace.answers.iter().rev().filter(|(asked, _)| *asked == question);
                let answers: Vec<&str> =
                    [""].into_iter().chain(earlier.map(|(_, text)| text.as_str())).collect();
                self.recalled = self.recalled.saturating_add_signed(-rows).min(answers.len() - 1);
                self.field = Field::holding(answers[self.recalled]);
            }
            _ => self.field.key(key),
        }
        Action::Stay
    }

    fn speak(&self, _: &Workspace) -> Option<Speech> {
        let advice = match self.question {
            Question::Input => "Type the line that the program reads.",
            question => advice(question),
        };
        let usual = self.usual.as_ref().map(|usual| format!("An empty line means {usual}"));
        Some(Speech::of([self.complaint.clone().unwrap_or(advice.into())].into_iter().chain(usual).collect()))
    }

    fn answer(&mut self, line: &str, workspace: &mut Workspace) -> Option<Action> {
        self.field = Field::holding(line);
        let action = self.key(Key::Enter, workspace);
        // The next line may well be meant as a command, so a wrong answer is not asked for again.
        Some(self.complaint.take().map_or(action, |complaint| {
            workspace.say(complaint);
            Action::Close
        }))
    }

    fn paste(&mut self, text: &str) -> Action {
        self.field.paste(text);
        Action::Stay
    }

    fn draw(&mut self, painter: &mut Painter) {
        let screen = painter.frame.area();
        let row = |from_bottom: usize| {
            usize::from(screen.height)
                .checked_sub(from_bottom)
                .map_or(Rect::ZERO, |index| row_of(screen, index))
        };
        match &self.complaint {
            Some(complaint) => painter.notice(row(2), complaint, painter.look.bad),
            None => {
                let usual = self.usual.as_ref().map(|usual| format!(" Enter alone: {usual}"));
                painter.notice(
                    row(2),
                    &format!("{}{}", advice(self.question), usual.unwrap_or_default()),
                    painter.look.faint,
                );
            }
        }
        let label = format!(" {} › ", label(self.question));
        painter.clear(row(1));
        painter.line(row(1), Line::styled(&label, painter.look.accent));
        painter.field(indented(row(1), label.width()), &self.field);
    }
}

/// Acts on an answer. An error says what is wrong with it.
fn answer(question: Question, text: &str, workspace: &mut Workspace) -> Result<Action, String> {
    match question {
        Question::Input => workspace.session_mut().supply(Supply::InputLine(Some(text.into()))),
        _ if text.trim().is_empty() => {}

        Question::Events if text.trim() == "close" => send(workspace.session_mut(), None),
        Question::Events => workspace.session_mut().supply_script(text.parse()?),
        Question::PicturePath(index) => {
            let exhibit = workspace.session().cursor.exhibits().get(index).ok_or("The picture has gone.")?;
            let name =
                exhibit.save(workspace.session().step(), &typed_path(text.trim(), &*workspace.setup.host))?;
            workspace.say(format!("Saved {name}."));
        }
        Question::Breakpoint => workspace.toggle_breakpoint(text.parse()?)?,
        Question::Search => {
            workspace.query = Some(text.parse()?);
            workspace.find(Direction::Forward);
        }
        Question::Skip => {
            let (name, session) = (Symbol::new(text.trim()), workspace.session_mut());
            check_names(&[name], session.program())?;
            session.change_view(|view| view.filter.skipped = toggled(&view.filter.skipped, name));
        }
        Question::Topic => return describe(text.trim(), workspace.session().program().language),
        Question::Site => {
            workspace.site = Some(text.parse()?);
            return Ok(Action::CloseAndPerform(Command::Link));
        }
        Question::StepNumber => {
            let number = text.trim().replace([',', '_'], "").parse();
            workspace
                .go(Destination::Step(number.map_err(|_| format!("{text} is not the number of a step."))?));
        }
    }
    Ok(Action::Close)
}

fn describe(name: &str, language: &'static Language) -> Result<Action, String> {
    let topic = Topic::named(name, Some(language)).ok_or_else(|| match near_topics(name) {
        near if near.is_empty() => format!("No built-in is called {name}."),
        near => format!("No built-in is called {name}. Did you mean {}?", near.join(" or ")),
    })?;
    let Help { signature, purpose, example } = topic.help;
    let (result, homes) = (topic.example_result(), topic.homes.join(", "));
    let text = format!("{signature}\n\n{purpose}\n\n> {example}\n{}\n\nIn: {homes}", result.trim_end());
    Ok(Action::open(Note { title: name.into(), text }))
}
