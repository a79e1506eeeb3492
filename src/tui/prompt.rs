//! Questions that are answered with a line of text.

use super::app::App;
use super::field::Field;
use super::travel::Goal;
use crate::term::Supply;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Question {
    Expression,
    StepNumber,
    /// What the program reads.
    Input,
}

pub struct Prompt {
    pub question: Question,
    pub field: Field,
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
        }
    }

    pub fn advice(self) -> &'static str {
        match self {
            Question::Expression => "Type an expression to step. It can use the file's definitions.",
            Question::StepNumber => "Type the number of a step.",
            Question::Input => "The program reads a line. Ctrl-D ends the input.",
        }
    }
}

impl Prompt {
    pub fn new(question: Question, text: &str) -> Prompt {
        Prompt { question, field: Field::holding(text), recalled: 0, complaint: None }
    }
}

impl App {
    /// Acts on an answer. An error says what is wrong with it.
    pub(super) fn answer(&mut self, question: Question, text: &str) -> Result<(), String> {
        match question {
            Question::Input => self.session_mut().supply(Supply::InputLine(Some(text.into()))),
            _ if text.trim().is_empty() => {}
            Question::Expression => self.evaluate(text),
            Question::StepNumber => {
                let number = text.trim().replace([',', '_'], "").parse();
                self.go(Goal::Step(number.map_err(|_| format!("{text} is not the number of a step."))?));
            }
        }
        Ok(())
    }
}
