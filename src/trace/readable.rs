//! Steps as a reader wants them, in the languages where DrRacket's stepper sets no pattern.

use super::{Step, ViewOptions};
use crate::print::{Budget, Doc, Printer, Telling, Values};
use crate::reduce::{Program, Rule, State};
use crate::term::{Focus, Kind};

impl Program {
    pub fn usual_telling(&self) -> Telling {
        if self.language.is_stepped_by_drracket { Telling::LITERAL } else { Telling::READABLE }
    }
}

impl State {
    /// Folds nothing, but gives lifted names the suffixes that they have in the steps.
    pub fn screen_printer(&self) -> Printer<'_> {
        self.printer().told(Telling { values: Values::AsPrograms, ..self.program.usual_telling() })
    }
}

fn is_at_implied_block(state: &State) -> bool {
    matches!(&state.focus, Focus::Frame(frame) if matches!(&frame.term.kind, Kind::Lift(block) if block.is_implied()))
}

impl Step {
    /// This step, to be put as `telling` says. Unless that is literally, a step that enters a body with definitions
    /// lifts them too, since that body can be written only in a `(let () …)` that is not the author's.
    pub fn told(mut self, telling: Telling) -> Step {
        if telling != Telling::LITERAL && self.enters_a_body() {
            let now = self.after.moment();
            self.after.advance();
            self.after.effects.store.now = now;
        }
        Step { telling, ..self }
    }

    pub fn enters_a_body(&self) -> bool {
        self.rule().is_some() && is_at_implied_block(&self.after)
    }

    /// Whether its result is a body that waits for definitions that were lifted out of it.
    pub fn leaves_definitions_pending(&self) -> bool {
        matches!(&self.after.focus, Focus::Frame(body) if matches!(body.term.kind, Kind::Pending(_)))
    }

    pub fn lifts_a_body(&self) -> bool {
        self.rule() == Some(Rule::Local) && is_at_implied_block(&self.before)
    }

    /// Whether a reader is better off without it: the step before it has shown its work, or it changes no text.
    pub fn is_idle(&self) -> bool {
        match self.rule() {
            _ if self.telling == Telling::LITERAL => false,
            Some(Rule::Unfold | Rule::Time) if self.output().is_empty() => self.changes_no_text(),
            Some(Rule::Lookup) if self.telling.values == Values::Named => self.changes_no_text(),
            _ => self.lifts_a_body(),
        }
    }

    fn changes_no_text(&self) -> bool {
        let view = self.view(ViewOptions::plain(Budget { frames: 1, ..Budget::SCREEN }));
        let is_same = |(before, after): (&Doc, &Doc)| before.text == after.text;
        view.before.len() == view.after.len() && view.before.iter().zip(&view.after).all(is_same)
    }

    /// A printer for one of this step's two states.
    pub fn printer_of<'s>(&self, state: &'s State) -> Printer<'s> {
        state.printer().told(self.telling)
    }
}
