//! What each command does.

use super::app::{App, Overlay, Request};
use super::classroom::{Exporter, Practice, Projector};
use super::commands::Command;
use super::menu::{Choice, Listing, Menu};
use super::mode::Mode;
use super::prompt::{Prompt, Question};
use super::travel::Goal;
use super::{Document, Look};
use crate::reduce::Event;
use crate::term::Need;

impl App {
    pub fn perform(&mut self, command: Command) {
        match command {
            Command::Forward => self.step_forward(),
            Command::Back => self.go(Goal::Previous),
            Command::Start => self.go(Goal::Start),
            Command::End => self.go(Goal::End),
            Command::GoToStep => self.ask(Question::StepNumber, ""),
            Command::Outline => self.show_outline(),
            Command::NextForm => self.go_to_next_form(),
            Command::PreviousForm => self.go_to_previous_form(),
            Command::Evaluate => self.ask(Question::Expression, ""),
            Command::ScrollUp => self.scrolled -= 1,
            Command::ScrollDown => self.scrolled += 1,
            Command::Theme => {
                self.look = Look::new(self.look.theme.next(), self.look.depth, self.look.alphabet);
                self.say(format!("Theme: {}", self.look.theme.name()));
            }
            Command::Present => self.enter(Box::new(Projector::new(self.session()))),
            Command::Practice => self.enter(Box::new(Practice::new(self.session()))),
            Command::Export => self.enter(Box::new(Exporter::new(self.session()))),
            Command::Examples => self.list(Listing::Examples),
            Command::Commands => self.list(Listing::Commands),
            Command::Help => self.overlay = Some(Overlay::Help),
            Command::Escape => self.escape(),
            Command::Suspend => self.request = Some(Request::Suspend),
            Command::Quit => self.request = Some(Request::Quit),
        }
    }

    pub(super) fn choose(&mut self, choice: Choice) {
        self.overlay = None;
        match choice {
            Choice::Go(goal) => self.go(goal),
            Choice::Open(example) => self.open(Document::example(example)),
            Choice::Evaluate(text) => {
                self.evaluate(&text);
                self.history.push((Question::Expression, text));
            }
            Choice::Perform(command) => self.perform(command),
        }
    }

    pub(super) fn enter(&mut self, mode: Box<dyn Mode>) {
        self.mode = Some(mode);
    }

    pub(super) fn ask(&mut self, question: Question, suggestion: &str) {
        self.overlay = Some(Overlay::Prompt(Prompt::new(question, suggestion)));
    }

    pub(super) fn list(&mut self, listing: Listing) {
        self.overlay = Some(Overlay::Menu(Menu::new(listing)));
    }

    fn step_forward(&mut self) {
        match self.session().step().event {
            Event::Waiting(Need::InputLine) => self.ask(Question::Input, ""),
            Event::End => self.ask(Question::Expression, ""),
            _ => self.go(Goal::Next),
        }
    }

    fn show_outline(&mut self) {
        let here = self.session().step().before.form_index();
        let selected = self.session().outline().take_while(|form| *form < here).count();
        self.overlay = Some(Overlay::Menu(Menu { selected, ..Menu::new(Listing::Outline) }));
    }

    fn go_to_next_form(&mut self) {
        let here = self.session().step().before.form_index();
        let next = self.session().outline().find(|form| *form > here);
        match next {
            Some(form) => self.go(Goal::Form(form)),
            None => self.say("No expression or test comes after this one."),
        }
    }

    fn go_to_previous_form(&mut self) {
        let (session, here) = (self.session(), self.session().moment());
        let starts = &session.step().before.starts;
        let previous = session.outline().rfind(|form| starts.get(*form).is_some_and(|start| *start < here));
        self.go(previous.map_or(Goal::Previous, Goal::Form));
    }

    fn escape(&mut self) {
        if self.session().is_busy() {
            self.session_mut().stop();
        } else if self.document.is_blank() {
            self.list(Listing::Examples);
        } else {
            self.asked = None;
        }
    }
}
