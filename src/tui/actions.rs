//! What each command does.

use super::app::{App, Overlay, Request};
use super::classroom::{Exporter, Practice, Projector};
use super::commands::Command;
use super::menu::{Choice, Listing, Menu};
use super::mode::Mode;
use super::prompt::{Prompt, Question};
use super::reload::Events;
use super::travel::Goal;
use super::world::NO_WORLD_WAITS;
use super::{Document, Look};
use crate::debug::Direction::{Backward, Forward};
use crate::reduce::Event;
use crate::runtime::WorldEvent;
use crate::term::Need;
use crate::trace::Topic;

impl App {
    pub fn perform(&mut self, command: Command) {
        match command {
            Command::Forward => self.step_forward(),
            Command::Back => self.go(Goal::Previous),
            Command::Start => self.go(Goal::Start),
            Command::End if let Some(again) = self.session().repeat().map(|repeat| repeat.again) => {
                self.go(Goal::Step(again));
                self.say("There is no last step. This one repeats an earlier one.");
            }
            Command::End => self.go(Goal::End),
            Command::GoToStep => self.ask(Question::StepNumber, ""),
            Command::Outline => self.show_outline(),
            Command::NextForm => self.go_to_next_form(),
            Command::PreviousForm => self.go_to_previous_form(),
            Command::Evaluate => self.ask(Question::Expression, ""),
            Command::Over => self.session_mut().step_over(Forward),
            Command::BackOver => self.session_mut().step_over(Backward),
            Command::Out => self.session_mut().step_out(Forward),
            Command::BackOut => self.session_mut().step_out(Backward),
            Command::NextCall => self.session_mut().seek_call(Forward),
            Command::PreviousCall => self.session_mut().seek_call(Backward),
            Command::Failure => self.session_mut().seek_failure(),
            Command::Break => self.ask_for_breakpoint(),
            Command::Breakpoints => self.list(Listing::Breakpoints),
            Command::Continue => self.continue_to_breakpoint(Forward),
            Command::ContinueBack => self.continue_to_breakpoint(Backward),
            Command::Search => self.offer(Question::Search, self.query.as_ref().map(ToString::to_string)),
            Command::NextMatch => self.find(Forward),
            Command::PreviousMatch => self.find(Backward),
            Command::Stack => self.panes.has_stack ^= true,
            Command::Zoom => self.panes.is_zoomed ^= true,
            Command::Turn => self.panes.is_turned ^= true,
            Command::Tree => self.open_tree(),
            Command::Select => self.start_selecting(),
            Command::LastChange => self.session_mut().go_to_last_change(),
            Command::FindBug => self.start_hunt(),
            Command::Filters => self.list(Listing::Filters),
            Command::HiddenForward => self.go(Goal::VeryNext),
            Command::HiddenBack => self.go(Goal::VeryPrevious),
            Command::Unfold => self.unfold(1),
            Command::Fold => self.unfold(-1),
            Command::Constants => self.toggle_constants(),
            Command::Describe => {
                let name = Some(self.session().step().callee());
                self.offer(Question::Topic, name.filter(|name| Topic::named(name, None).is_some()));
            }
            Command::Pictures | Command::SavePicture if self.session().exhibits().is_empty() => {
                self.say("This step has no pictures.");
            }
            Command::Pictures => self.overlay = Some(Overlay::Gallery(0)),
            Command::SavePicture => self.ask_to_save(0),
            Command::Play => self.play(),
            Command::SendKey | Command::SendEvents if self.session().waiting_world().is_none() => {
                self.say(NO_WORLD_WAITS)
            }
            Command::SendKey => self.overlay = Some(Overlay::WorldKey),
            Command::SendEvents => self.ask(Question::Events, ""),
            Command::Edit => self.edit(),
            Command::Reload => self.reload(Events::Forgotten),
            Command::ScrollUp => self.scrolled.rows -= 1,
            Command::ScrollDown => self.scrolled.rows += 1,
            Command::NextPane => self.scrolled.panes += 1,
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
        self.overlay.take_if(|_| !choice.keeps_the_menu());
        match choice {
            Choice::Filter(filter) => self.set_filter(filter),
            Choice::Skip => self.offer(Question::Skip, self.session().function()),
            Choice::Toggle(breakpoint) => {
                self.toggle_breakpoint(breakpoint).unwrap_or_else(|complaint| self.say(complaint));
            }
            Choice::Picture(index) => self.overlay = Some(Overlay::Gallery(index)),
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

    /// Asks, with an answer that `Enter` alone gives.
    pub(super) fn offer(&mut self, question: Question, usual: Option<String>) {
        self.overlay = Some(Overlay::Prompt(Prompt { usual, ..Prompt::new(question, "") }));
    }

    pub(super) fn ask_to_save(&mut self, picture: usize) {
        let name = format!("step-{}.png", self.session().step().number());
        self.offer(Question::PicturePath(picture), Some(name));
    }

    pub(super) fn list(&mut self, listing: Listing) {
        self.overlay = Some(Overlay::Menu(Menu::new(listing)));
    }

    fn step_forward(&mut self) {
        match self.session().step().event {
            Event::Waiting(Need::InputLine) => self.ask(Question::Input, ""),
            Event::Waiting(Need::WorldEvent { tick_seconds: Some(_) }) => self.send(Some(WorldEvent::Tick)),
            Event::Waiting(Need::WorldEvent { .. }) => self.ask(Question::Events, ""),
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
        let next = self.session().expressions_and_tests().find(|form| *form > here);
        match next {
            Some(form) => self.go(Goal::form(form)),
            None => self.say("No expression or test comes after this one."),
        }
    }

    fn go_to_previous_form(&mut self) {
        let (session, here) = (self.session(), self.session().moment());
        let starts = &session.step().before.starts;
        let previous = session
            .expressions_and_tests()
            .rfind(|form| starts.get(*form).is_some_and(|start| *start < here));
        self.go(previous.map_or(Goal::Start, Goal::form));
    }

    fn escape(&mut self) {
        if self.session().is_busy() {
            self.session_mut().stop();
        } else if self.document.is_blank() {
            self.list(Listing::Examples);
        } else if let Some(asked) = self.asked.take() {
            self.file.set_lens(asked.session.lens().clone());
        }
    }
}
