//! Breakpoints and the search, which outlast any one run.

use super::app::App;
use super::commands::Command;
use super::lens::toggled;
use super::menu::{Choice, Item};
use super::prompt::Question;
use super::searches::Arrival;
use super::travel::Goal as Destination;
use crate::debug::{Breakpoint, Breakpoints, Direction, Goal, Seek};

impl App {
    /// Opens at `step`, or else at the first breakpoint, or else at the first step that is not hidden.
    pub fn start_with(&mut self, breakpoints: Vec<Breakpoint>, step: Option<u64>) -> Result<(), String> {
        let goal = Goal::Breakpoint(Breakpoints::new(&breakpoints, self.session().program())?);
        let session = self.session_mut();
        match step {
            Some(number) => session.go(Destination::Step(number)),
            None if breakpoints.is_empty() => session.go(Destination::Start),
            None => {
                let seek = Seek::from_start(goal, &mut session.timeline);
                session.begin_search(seek, "The run reaches no breakpoint.", Arrival::Quiet);
            }
        }
        self.breakpoints = breakpoints;
        Ok(())
    }

    pub(super) fn ask_for_breakpoint(&mut self) {
        let (program, span) = (self.session().program(), self.session().origin());
        let line =
            (span.file == program.file).then(|| program.sources.get(span.file).position(span.start).line);
        self.offer(Question::Breakpoint, self.session().function().or(line.map(|line| line.to_string())));
    }

    pub(super) fn toggle_breakpoint(&mut self, breakpoint: Breakpoint) -> Result<(), String> {
        if self.breakpoints.contains(&breakpoint) {
            self.say(format!("Removed the breakpoint at {breakpoint}."));
        } else {
            Breakpoints::new(std::slice::from_ref(&breakpoint), self.session().program())?;
            let (forward, back) = (Command::Continue.key(), Command::ContinueBack.key());
            self.say(format!(
                "Breakpoint at {breakpoint}. {forward} continues to it, and {back} goes back to it."
            ));
        }
        self.breakpoints = toggled(&self.breakpoints, breakpoint);
        Ok(())
    }

    pub(super) fn breakpoint_items(&self) -> Vec<Item> {
        let set =
            self.breakpoints.iter().map(|one| Item::new(format!("◆ {one}"), "", Choice::Toggle(one.clone())));
        set.chain([Item::new("  add one…", "", Choice::Perform(Command::Break))]).collect()
    }

    pub(super) fn continue_to_breakpoint(&mut self, direction: Direction) {
        match Breakpoints::new(&self.breakpoints, self.session().program()) {
            _ if self.breakpoints.is_empty() => {
                self.say(format!("There are no breakpoints. {} sets one.", Command::Break.key()));
            }
            Ok(set) => self.session_mut().seek_nearest(Goal::Breakpoint(set), direction, "breakpoint"),
            Err(complaint) => {
                self.say(format!("{complaint} ({} lists the breakpoints.)", Command::Breakpoints.key()))
            }
        }
    }

    pub(super) fn find(&mut self, direction: Direction) {
        match self.query.clone() {
            Some(query) => {
                let wanted = format!("match for {query}");
                self.session_mut().seek_nearest(Goal::Match(query), direction, &wanted);
            }
            None => self.ask(Question::Search, ""),
        }
    }
}
