//! The rules for tests. What is expected is evaluated first, and the expression under test last.

use super::verdicts::{announcement, caught, objection, verdict};
use crate::print::Printer;
use crate::reader::Symbol;
use crate::reduce::Rule;
use crate::reduce::redex::{Outcome, Redex, Transfer};
use crate::runtime::Random;
use crate::term::{Check, Fault, Focus, Frame, Kind, Shape, Term};

impl Redex<'_> {
    pub fn check(&mut self, check: Check) -> Outcome {
        let printer = Printer::new(&self.effects.store, &self.program.language.dialect);
        let expected = &self.values[..self.frame.term.operands.len() - 1];
        if let Some((before, value, after)) = objection(check, expected) {
            let value = value.map(|(value, manner)| match value.procedure_name() {
                Some(name) if matches!(check, Check::Satisfied(_)) => name.into(),
                _ => printer.value(value, manner).text,
            });
            return Err(Fault::contract(format!("{before}{}{after}", value.unwrap_or_default())));
        }
        let actual = &self.values[expected.len()];
        let failure = match check {
            Check::Case => return Rule::Leave.gives(actual.clone()),
            Check::Satisfied(name) if expected[0].accepts(1) => return self.satisfy(name),
            _ => match verdict(check, actual, expected, &self.effects.store, &printer) {
                Err(fault) if fault.can_be_caught() => caught(check, expected, &fault, &printer),
                outcome => outcome?,
            },
        };
        let text = announcement(check, expected, Ok(actual), failure.is_none(), &printer);
        self.effects.ports.write(&text);
        Rule::Satisfy.transfers(Transfer::Judge(failure))
    }

    /// Both sides of a `check-random` draw the same numbers.
    pub fn reseed(&mut self, side: &Term, form: usize) -> Focus {
        self.effects.random = Random(self.program.seed.wrapping_add(form as u64).rotate_left(32));
        Focus::Frame(Frame::new(side.clone(), self.frame.env.clone()))
    }

    /// `(check-satisfied v p)` → `(check-expect (p v) #true)`.
    fn satisfy(&self, name: Option<Symbol>) -> Outcome {
        let (predicate, actual) = (&self.values[0], &self.values[1]);
        let question = self.site().call(predicate, [actual]);
        let shape = Shape::form("check-expect", [Shape::from(&question), Shape::Value(true.into())]);
        Rule::Satisfy.leads_to(&Term::new(
            Kind::Check(Check::Satisfying(name)),
            [actual.into(), question],
            shape,
            self.frame.term.span,
        ))
    }
}
