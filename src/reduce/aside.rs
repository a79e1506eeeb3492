//! Evaluates a term in a copy of a state, so that the run itself is left as it was.

use std::rc::Rc;

use super::{Ending, Event, State};
use crate::term::{Bindings, Context, Env, Focus, Frame, Scope, Term, Value};

impl State {
    /// This state with `term` in the place of the program's own, and `bindings` for the names of `scope`.
    pub fn aside(&self, scope: &Rc<Scope>, bindings: Bindings, term: Term) -> State {
        let mut effects = self.effects.clone();
        effects.isolate();
        let focus = Focus::Frame(Frame::new(term, effects.store.bind(Env::default(), scope, bindings)));
        let (program, reports, starts) = (self.program.clone(), self.reports.clone(), self.starts.clone());
        // A program that has ended starts no other form, so the term's value stays in the focus.
        State {
            program,
            context: Context::default(),
            focus,
            effects,
            reports,
            starts,
            ending: Some(Ending::Finished),
            after_the_file: None,
            spent: None,
            ..*self
        }
    }

    /// The value of the term that was set aside, or none for an error, unless that takes more than `most` work.
    /// What it does take is added to `work`.
    pub fn value_within(&mut self, most: u64, work: &mut u64) -> Option<Option<Value>> {
        let deadline = *work + most;
        while *work < deadline {
            self.find_redex();
            if let Focus::Value(value) = &self.focus {
                return Some(Some(value.clone()));
            }
            let event = self.advance();
            *work += self.fuel_used(1);
            if !matches!(event, Event::Step(_)) {
                return (event == Event::Error).then_some(None);
            }
        }
        None
    }
}
