//! Questions that are answered with a line of text.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::app::{App, Overlay};
use super::field::{Field, typed_path};
use super::keys::rows_moved;
use super::travel::Goal;
use crate::debug::Direction;
use crate::runtime::Supply;
use crate::term::Help;
use crate::trace::{Topic, near_topics};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Question {
    Expression,
    StepNumber,
    /// What the program reads.
    Input,
    Events,
    /// Where to save the picture with this index.
    PicturePath(usize),
    Breakpoint,
    Search,
    /// A function to treat as a built-in.
    Skip,
    Topic,
}

pub struct Prompt {
    pub question: Question,
    pub field: Field,
    /// What an empty answer stands for.
    pub usual: Option<String>,
    /// How many answers back the field's text was recalled from.
    pub recalled: usize,
    /// What was wrong with the last answer.
    pub complaint: Option<String>,
}

impl Question {
    pub fn label(self) -> &'static str {
        match self {
            Question::Expression => "evaluate",
            Question::StepNumber => "go to step",
            Question::Input => "input",
            Question::Events => "events",
            Question::PicturePath(_) => "save as",
            Question::Breakpoint => "break at",
            Question::Search => "find",
            Question::Skip => "treat as a built-in",
            Question::Topic => "describe",
        }
    }

    pub fn advice(self) -> &'static str {
        match self {
            Question::Expression => "Type an expression to step. It can use the file's definitions.",
            Question::StepNumber => "Type the number of a step.",
            Question::Input => "The program reads a line. Ctrl-D ends the input.",
            Question::Events => "Such as tick*10 key:left click:40,60. The word close ends the world.",
            Question::PicturePath(_) => "A file name that ends in .png or .svg.",
            Question::Breakpoint => "A function, a line number, or a condition such as (< n 0).",
            Question::Search => "Some text, or a pattern with holes such as (insert _ '()).",
            Question::Skip => "A function whose calls should take one step.",
            Question::Topic => "The name of a built-in or a form.",
        }
    }
}

impl Prompt {
    pub fn new(question: Question, text: &str) -> Prompt {
        Prompt { question, field: Field::holding(text), usual: None, recalled: 0, complaint: None }
    }
}

impl App {
    pub(super) fn prompt_key(&mut self, mut prompt: Prompt, key: KeyEvent) {
        let usual = prompt.usual.as_deref().filter(|_| prompt.field.text().is_empty());
        let (question, text) = (prompt.question, usual.unwrap_or(prompt.field.text()).to_owned());
        prompt.complaint = None;
        match key.code {
            KeyCode::Esc => return,
            KeyCode::Char('d') if key.modifiers == KeyModifiers::CONTROL && question == Question::Input => {
                return self.session_mut().supply(Supply::InputLine(None));
            }
            KeyCode::Enter => match self.answer(question, &text) {
                Ok(()) if text.is_empty() => return,
                Ok(()) => return self.history.push((question, text)),
                Err(complaint) => prompt.complaint = Some(complaint),
            },
            _ if let Some(rows) = rows_moved(key) => {
                let earlier = self.history.iter().rev().filter(|(asked, _)| *asked == question);
                let answers: Vec<&str> =
                    [""].into_iter().chain(earlier.map(|(_, text)| text.as_str())).collect();
                prompt.recalled = prompt.recalled.saturating_add_signed(-rows).min(answers.len() - 1);
                prompt.field = Field::holding(answers[prompt.recalled]);
            }
            _ => prompt.field.key(key),
        }
        self.overlay = Some(Overlay::Prompt(prompt));
    }

    /// Acts on an answer. An error says what is wrong with it.
    fn answer(&mut self, question: Question, text: &str) -> Result<(), String> {
        match question {
            Question::Input => self.session_mut().supply(Supply::InputLine(Some(text.into()))),
            _ if text.trim().is_empty() => {}
            Question::Expression => self.evaluate_if_sound(text)?,
            Question::Events if text.trim() == "close" => self.send(None),
            Question::Events => self.session_mut().supply_script(text.parse()?),
            Question::PicturePath(index) => {
                let exhibit = self.session().exhibits().get(index).ok_or("The picture has gone.")?;
                let name = exhibit.save(self.session().step(), &typed_path(text.trim()))?;
                self.say(format!("Saved {name}."));
            }
            Question::Breakpoint => self.toggle_breakpoint(text.parse()?)?,
            Question::Search => {
                self.query = Some(text.parse()?);
                self.find(Direction::Forward);
            }
            Question::Skip => self.skip(text.trim())?,
            Question::Topic => self.describe(text.trim())?,
            Question::StepNumber => {
                let number = text.trim().replace([',', '_'], "").parse();
                self.go(Goal::Step(number.map_err(|_| format!("{text} is not the number of a step."))?));
            }
        }
        Ok(())
    }

    fn describe(&mut self, name: &str) -> Result<(), String> {
        let topic = Topic::named(name, Some(self.session().program().language)).ok_or_else(|| {
            match near_topics(name) {
                near if near.is_empty() => format!("No built-in is called {name}."),
                near => format!("No built-in is called {name}. Did you mean {}?", near.join(" or ")),
            }
        })?;
        let Help { signature, purpose, example } = topic.help;
        let (result, homes) = (topic.example_result(), topic.homes.join(", "));
        let text = format!("{signature}\n\n{purpose}\n\n> {example}\n{}\n\nIn: {homes}", result.trim_end());
        self.overlay = Some(Overlay::Note { title: name.into(), text });
        Ok(())
    }
}
