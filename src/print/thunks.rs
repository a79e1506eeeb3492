//! Prints a thunk as the term that it has come to so far, so that all its copies change together.

use std::rc::Rc;

use super::compose::{Composer, Job, Restore};
use super::values::Level;
use super::{Manner, Role};
use crate::term::{Record, Suspension};

impl Composer<'_> {
    pub fn thunk(&mut self, thunk: &Rc<Record>, body: &Suspension) {
        let (store, address) = (self.printer.store, Rc::as_ptr(thunk).addr());
        if !self.open_thunks.insert(address) {
            // It holds itself, as only a definition can make it do.
            return match store.thunk_name(thunk) {
                Some(name) => self.atom(name.as_str(), Role::Name),
                None => self.elide(),
            };
        }
        self.jobs.push(Job::Restore(Restore::Thunk(address)));
        match store.forced(thunk) {
            Some(value) if self.manner == Manner::Code => {
                self.jobs.push(Job::Value(value.clone(), Level::Expression))
            }
            Some(value) => {
                self.open_angled("#<promise!");
                self.jobs.push(Job::Value(value.clone(), Level::Data));
            }
            None if self.manner == Manner::Code => {
                let unstarted = || Job::Term(body.term.clone(), body.env.clone());
                self.jobs.push(self.printer.work_inside(thunk).unwrap_or_else(unstarted));
            }
            None => self.atom("#<promise>", Role::Literal),
        }
    }
}
