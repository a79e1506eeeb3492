//! What each command does.

use super::app::{App, Request};
use super::draw::theme::Look;
use super::input::commands::Command;
use super::screens::call_tree::CallTreeScreen;
use super::screens::classroom::exporter::Exporter;
use super::screens::classroom::practice::Practice;
use super::screens::classroom::projector::Projector;
use super::screens::gallery::Gallery;
use super::screens::help::Help;
use super::screens::hunt::HuntScreen;
use super::screens::interactions::Interactions;
use super::screens::listings::Listing;
use super::screens::menu::Menu;
use super::screens::prompt::Prompt;
use super::screens::screen::Action;
use super::screens::selecting::Selecting;
use super::screens::values::ValuesScreen;
use super::screens::world::Player;
use super::screens::world_events::{KeyForTheWorld, NO_WORLD_WAITS, send};
use crate::debug::Direction::{Backward, Forward};
use crate::debug::{Breakpoints, Direction, Goal};
use crate::reduce::Event;
use crate::runtime::WorldEvent;
use crate::session::{Destination, Events, Frames, Question, Session, Workspace};
use crate::term::Need;
use crate::trace::{Constants, Topic};

impl App {
    pub fn perform(&mut self, command: Command) {
        let action = self.carry_out(command);
        self.act(action);
    }

    fn carry_out(&mut self, command: Command) -> Action {
        let App { workspace, canvas, look, request, .. } = self;
        let (has_query, session) = (workspace.query.is_some(), workspace.session_mut());
        match command {
            Command::Forward => return step_forward(session),
            Command::Back => session.go(Destination::Previous),
            Command::Start => session.go(Destination::Start),
            Command::End => session.go_to_the_end(),
            Command::GoToStep => return Prompt::ask(Question::StepNumber, None),
            Command::Outline => {
                let earlier =
                    session.run.outline().take_while(|form| *form < session.step().before.form_index());
                return Action::open(Menu::new(Listing::Outline, earlier.count()));
            }
            Command::NextForm => go_to_next_form(session),
            Command::PreviousForm => go_to_previous_form(session),
            Command::Evaluate => return Interactions::holding(""),
            Command::Over => session.step_over(Forward),
            Command::BackOver => session.step_over(Backward),
            Command::Out => session.step_out(Forward),
            Command::BackOut => session.step_out(Backward),
            Command::NextCall => session.go_to_call(Forward),
            Command::PreviousCall => session.go_to_call(Backward),
            Command::Failure => session.go_to_failure(),
            Command::Break => return ask_for_breakpoint(session),
            Command::Breakpoints => return Action::open(Menu::new(Listing::Breakpoints, 0)),
            Command::Continue => continue_to_breakpoint(workspace, Forward),
            Command::ContinueBack => continue_to_breakpoint(workspace, Backward),
            Command::NextMatch if has_query => workspace.find(Forward),
            Command::PreviousMatch if has_query => workspace.find(Backward),
            Command::Search | Command::NextMatch | Command::PreviousMatch => {
                return Prompt::ask(Question::Search, workspace.query.as_ref().map(ToString::to_string));
            }
            Command::Stack => canvas.arrangement.has_stack ^= true,
            Command::Diagram => canvas.arrangement.has_diagram ^= true,
            Command::AllFrames => {
                canvas.arrangement.has_diagram = true;
                toggle_frames(session);
            }
            Command::Zoom => canvas.arrangement.is_zoomed ^= true,
            Command::Turn => canvas.arrangement.is_turned ^= true,
            Command::Tree => return Action::open(CallTreeScreen::new(session)),
            Command::Select => return Selecting::in_the_redex(session),
            Command::LastChange => session.go_to_last_change(),
            Command::FindBug => {
                session.start_hunt();
                return HuntScreen::if_under_way(session);
            }
            Command::Values => return ValuesScreen::at(session.cursor.place_in_source(), session),
            Command::Untested => session.point_to_untested(),
            Command::Filters => return Action::open(Menu::new(Listing::Filters, 0)),
            Command::HiddenForward => session.go(Destination::VeryNext),
            Command::HiddenBack => session.go(Destination::VeryPrevious),
            Command::Unfold => unfold(session, 1, canvas.arrangement.has_diagram && canvas.is_diagram_folded),
            Command::Fold => unfold(session, -1, false),
            Command::Constants => toggle_constants(session),
            Command::Describe => {
                let name = Some(session.step().callee()).filter(|name| Topic::named(name, None).is_some());
                return Prompt::ask(Question::Topic, name);
            }
            Command::Pictures | Command::SavePicture if session.cursor.exhibits().is_empty() => {
                session.say("This step has no pictures.")
            }
            Command::Pictures => return Action::open(Gallery { index: 0 }),
            Command::SavePicture => return Prompt::ask_to_save(0, session),
            Command::Play => return Player::start(session),
            Command::SendKey | Command::SendEvents if session.run.waiting_world().is_none() => {
                session.say(NO_WORLD_WAITS)
            }
            Command::SendKey => return Action::open(KeyForTheWorld),
            Command::SendEvents => return Prompt::ask(Question::Events, None),
            Command::Edit => match workspace.place_to_edit() {
                Ok((path, line)) => *request = Some(Request::Edit(path, line)),
                Err(reason) => workspace.say(reason),
            },
            Command::Reload => _ = workspace.reload(Events::Forgotten),
            Command::ScrollUp => canvas.scroll(canvas.focus, -1),
            Command::ScrollDown => canvas.scroll(canvas.focus, 1),
            Command::NextPane => canvas.move_focus(1),
            Command::Theme => {
                *look = Look::new(look.theme.next(), look.depth, look.alphabet);
                session.say(format!("Theme: {}", look.theme.name()));
            }
            Command::Present => return Action::open(Projector::new(workspace)),
            Command::Practice => return Action::open(Practice::new(session)),
            Command::Rules => workspace.change_rules(),
            Command::Export => return Action::open(Exporter::new(session)),
            Command::Link => return self.share(),
            Command::Examples => return Action::open(Menu::new(Listing::Examples, 0)),
            Command::Commands => return Action::open(Menu::new(Listing::Commands, 0)),
            Command::Help => return Action::open(Help::default()),
            Command::Escape if session.is_busy() => session.stop(),
            Command::Escape if workspace.document.is_blank() => return Action::Perform(Command::Examples),
            Command::Escape => {
                workspace.return_to_the_file();
                // An expression may have been tried in the middle of a hunt.
                if workspace.file.hunt.is_some() {
                    workspace.file.resume_hunt();
                    return Action::open(HuntScreen);
                }
            }
            Command::Suspend => *request = Some(Request::Suspend),
            Command::Quit => *request = Some(Request::Quit),
        }
        Action::Stay
    }
}

fn step_forward(session: &mut Session) -> Action {
    match session.step().event {
        Event::Waiting(Need::InputLine) => return Prompt::ask(Question::Input, None),
        Event::Waiting(Need::WorldEvent { tick_seconds: None }) => {
            return Prompt::ask(Question::Events, None);
        }
        Event::Waiting(Need::WorldEvent { .. }) => send(session, Some(WorldEvent::Tick)),
        Event::End => return Interactions::holding(""),
        _ => session.go(Destination::Next),
    }
    Action::Stay
}

fn go_to_next_form(session: &mut Session) {
    let here = session.step().before.form_index();
    let next = session.run.expressions_and_tests().find(|form| *form > here);
    match next {
        Some(form) => session.go(Destination::form(form)),
        None => session.say("No expression or test comes after this one."),
    }
}

fn go_to_previous_form(session: &mut Session) {
    let here = session.moment();
    let starts = &session.step().before.starts;
    let previous = session
        .run
        .expressions_and_tests()
        .rfind(|form| starts.get(*form).is_some_and(|start| *start < here));
    session.go(previous.map_or(Destination::Start, Destination::form));
}

fn ask_for_breakpoint(session: &Session) -> Action {
    let (program, span) = (session.program(), session.cursor.place_in_source());
    let line = (span.file == program.file).then(|| program.sources.line(span));
    Prompt::ask(Question::Breakpoint, session.cursor.function().or(line.map(|line| line.to_string())))
}

fn continue_to_breakpoint(workspace: &mut Workspace, direction: Direction) {
    match Breakpoints::new(&workspace.breakpoints, workspace.session().program()) {
        _ if workspace.breakpoints.is_empty() => {
            workspace.say(format!("There are no breakpoints. {} sets one.", Command::Break.key()));
        }
        Ok(set) => workspace.session_mut().go_to_nearest(Goal::Breakpoint(set), direction, "breakpoint"),
        Err(complaint) => {
            workspace.say(format!("{complaint} ({} lists the breakpoints.)", Command::Breakpoints.key()))
        }
    }
}

fn unfold(session: &mut Session, levels: isize, is_diagram_folded: bool) {
    let (is_abridged, mut notice) = (session.cursor.is_abridged() || is_diagram_folded, String::new());
    session.change_view(|view| notice = view.unfold(levels, is_abridged));
    session.say(notice);
}

fn toggle_constants(session: &mut Session) {
    let (constants, notice) = match session.settings().constants {
        Constants::AsValues => (Constants::ByName, "Data that came from a constant shows as its name."),
        Constants::ByName => (Constants::AsValues, "Data shows in full."),
    };
    session.change_view(|view| view.constants = constants);
    session.say(notice);
}

fn toggle_frames(session: &mut Session) {
    let (frames, notice) = match session.settings().frames {
        Frames::Reachable => {
            (Frames::Recent, "The latest frames that nothing reaches are drawn too, faintly.")
        }
        Frames::Recent => (Frames::Reachable, "Only the frames that something reaches are drawn."),
    };
    session.change_view(|view| view.frames = frames);
    session.say(notice);
}
