//! The loop: find a redex, rewrite it, and go on from there.

mod at_once;
mod errors;
mod expectations;
mod glance;
mod jumps;
pub mod shortcuts;
mod strides;
#[cfg(test)]
mod tests;
mod top_level;

use std::mem::take;

use self::strides::Unwatched;
use super::context::{Found, Watch};
use super::redex::{Reduct, Rewrite};
use super::{Event, Rule, State};
use crate::term::{Focus, Frame};

impl State {
    /// Goes on until something other than a step happens, or about `fuel` steps' work is done.
    /// No more than `fuel` events happen, and at least one is tried. Gives the last.
    pub fn run(&mut self, fuel: u64) -> Event {
        self.effects.fuel = i64::try_from(fuel).unwrap_or(i64::MAX);
        loop {
            if self.effects.store.is_due_for_collection() {
                self.effects.store.collect(&self.context, &self.focus);
            }
            let event = self.take_steps();
            if !matches!(event, Event::Step(_)) || self.effects.fuel <= 0 {
                return event;
            }
        }
    }

    /// How much work the last [`State::run`] did, which was given `fuel`.
    pub fn fuel_used(&self, fuel: u64) -> u64 {
        fuel.min(i64::MAX as u64).saturating_add_signed(self.effects.fuel.saturating_neg())
    }

    /// Makes the next event happen.
    pub fn advance(&mut self) -> Event {
        self.run(1)
    }

    /// Moves the focus to what the next event is about: a redex, or the value of a top-level expression.
    pub fn find_redex(&mut self) {
        self.find_redex_watching(&mut ());
    }

    #[inline]
    pub fn find_redex_watching(&mut self, watch: &mut impl Watch) {
        match self.spent.take() {
            Some(literal) if literal.term.as_constant().is_some() => watch.entered(&literal, self.depth()),
            Some(redex) => watch.finished(&redex),
            None => {}
        }
        if let Some(mut frame) = self.take_frame(watch)
            && self.reach_redex(&mut frame, watch)
        {
            self.focus = Focus::Frame(frame);
        }
    }

    /// Finds a redex and rewrites it, again and again, until something needs the whole state.
    fn take_steps(&mut self) -> Event {
        let unwatched = &mut Unwatched;
        self.spent = None;
        let Some(mut frame) = self.take_frame(unwatched) else { return self.report_value() };
        while self.reach_redex(&mut frame, unwatched) {
            let Rewrite { rule, reduct } = match self.redex_at(&frame).rewrite() {
                Ok(rewrite) => rewrite,
                Err(fault) => return self.fail(frame, fault),
            };
            self.context.values.discard(take(&mut frame.done));
            let must_pause = self.effects.fuel <= 1 || self.effects.store.is_due_for_collection();
            // A literal becomes its value at once, so that it is not spelled one way now and another at the next step.
            let result = match reduct {
                Reduct::Value(value) => Some(value),
                Reduct::Part(term) => {
                    frame.term = term;
                    frame.term.as_constant().cloned()
                }
                Reduct::Term(term, env) => {
                    (frame.term, frame.env) = (term, env);
                    frame.term.as_constant().cloned()
                }
                Reduct::Transfer(transfer) => return self.transfer(rule, *transfer, frame),
            };
            match result {
                None => {}
                Some(value) if must_pause || self.depth() == 0 => {
                    self.spent = Some(frame);
                    self.focus = Focus::Value(value);
                    return self.stepped(rule);
                }
                Some(value) => match self.fill_hole(value, unwatched) {
                    Ok(waiting) => frame = waiting,
                    Err(_) => unreachable!("a frame waits, since the depth is not 0"),
                },
            }
            let event = self.stepped(rule);
            if must_pause {
                self.focus = Focus::Frame(frame);
                return event;
            }
        }
        self.report_value()
    }

    /// Searches, and applies the rules that take no step. Says whether there is a redex before the next result.
    #[inline(always)]
    fn reach_redex(&mut self, frame: &mut Frame, watch: &mut impl Watch) -> bool {
        loop {
            let next = match self.search(frame, watch) {
                Found::Redex => return true,
                Found::Result(value) => self.next_form(value),
                Found::SilentRedex => {
                    let form = self.started;
                    self.focus = self.redex_at(frame).rewrite_silently(form);
                    self.context.values.discard(frame.done);
                    self.take_frame(watch)
                }
            };
            let Some(next) = next else { return false };
            *frame = next;
        }
    }

    /// The focus, or the frame that it goes into if it is a value.
    fn take_frame(&mut self, watch: &mut impl Watch) -> Option<Frame> {
        match take(&mut self.focus) {
            Focus::Frame(frame) => Some(frame),
            Focus::Value(value) => {
                self.fill_hole(value, watch).map_or_else(|result| self.next_form(result), Some)
            }
        }
    }

    #[inline(always)]
    fn stepped(&mut self, rule: Rule) -> Event {
        self.count_steps(1);
        Event::Step(rule)
    }

    /// Counts an event that is not a step.
    fn paused(&mut self, event: Event) -> Event {
        self.count_steps(1);
        self.pauses += 1;
        event
    }
}
