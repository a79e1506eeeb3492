//! Many steps as one, for the rule sets in which `(map f l)` goes straight to its result.

use crate::reduce::{Event, Rule, State};
use crate::term::{Fault, Focus, Frame, Kind, Shape, Term};

/// No key can interrupt a step, so its work is limited.
const MOST_WORK: u64 = 5_000_000;

impl State {
    /// Reduces `call`, which is the redex, until it has its value or something else happens. That is one event.
    pub(super) fn finish_at_once(&mut self, rule: Rule, call: Frame) -> Event {
        let (start, mut work) = (self.clone(), 0);
        // This becomes a redex just when the call has its value, and so keeps the search from going past that.
        let whole = Term::new(Kind::Begin0, [call.term.clone()], Shape::Operands, call.term.span);
        self.focus = Focus::Frame(Frame::new(whole.clone(), call.env.clone()));
        self.effects.is_inside_a_step = true;
        let event = loop {
            self.effects.store.now = start.moment();
            self.find_redex();
            let is_last = self.redex().is_some_and(|(redex, _)| redex.term.is(&whole));
            let event = self.advance();
            work += self.fuel_used(1);
            match event {
                Event::Step(_) if is_last || self.ending.is_some() => break Event::Step(rule),
                Event::Step(_) if work < MOST_WORK => {}
                Event::Step(_) => {
                    *self = start.clone();
                    break self.fail(call, too_long());
                }
                Event::Waiting(_) => {
                    *self = State { focus: Focus::Frame(call), ..start };
                    return event;
                }
                _ => break event,
            }
        };
        self.effects.is_inside_a_step = false;
        self.effects.fuel = start.effects.fuel.saturating_sub_unsigned(work);
        event
    }
}

fn too_long() -> Fault {
    Fault::limit(format!(
        "under these rules this call is one step, but it has no value after {MOST_WORK} steps' work; \
         --rules drracket shows that work"
    ))
}
