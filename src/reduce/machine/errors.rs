//! What happens when a rule does not apply: a test fails, a handler is called, or the program stops.

use crate::builtins::exceptions::{RAISE, raised_value};
use crate::builtins::teachpacks::rackunit::encountered;
use crate::language::TopLevel;
use crate::print::{Budget, Manner};
use crate::reduce::rules::verdicts::{announcement, caught};
use crate::reduce::state::world_at;
use crate::reduce::{Ending, Event, Reported, Rule, State};
use crate::source::{Cause, Diagnostic};
use crate::term::{Check, Fault, FaultKind, Focus, Frame, Kind, Shape, Site, Term, Truth, Value, WorldState};

/// Whether `frame` stops `fault` from going further out.
fn catches(frame: &Frame, fault: &Fault) -> bool {
    let is_error = !matches!(*fault.0, FaultKind::FailedCheck);
    match frame.term.kind {
        Kind::Check(Check::Case) => frame.awaits_last(),
        Kind::Check(_) | Kind::Handle => frame.awaits_last() && is_error,
        _ => is_error && frame.term.called_check().is_some(),
    }
}

impl State {
    #[cold]
    pub(super) fn fail(&mut self, redex: Frame, fault: Fault) -> Event {
        if let FaultKind::Waiting(need) = *fault.0 {
            self.focus = Focus::Frame(redex);
            return Event::Waiting(need);
        }
        self.context.values.discard(redex.done);
        self.focus = Focus::default();
        let catcher = self
            .context
            .frames
            .iter()
            .position(|frame| catches(frame, &fault))
            .filter(|_| fault.can_be_caught());
        match (catcher, &*fault.0) {
            (Some(distance), _) => self.catch(self.depth() - distance, &fault, Site(redex.term.span)),
            (None, FaultKind::FailedCheck) => self.stepped(Rule::Primitive),
            (None, FaultKind::Exit) => {
                self.abandon_form();
                self.ending = Some(Ending::Finished);
                self.stepped(Rule::Primitive)
            }
            (None, _) => self.stop(&redex, &fault),
        }
    }

    /// Stops the program where it is, because it has reached a limit that its runner keeps.
    pub fn give_up(&mut self, message: String) {
        if self.ending.is_none() {
            self.find_redex();
            let redex = match std::mem::take(&mut self.focus) {
                Focus::Frame(redex) => redex,
                Focus::Value(value) => Frame::new(value.into(), Default::default()),
            };
            self.stop(&redex, &Fault::limit(message));
        }
    }

    /// Gives `fault` to the frame at `height`.
    fn catch(&mut self, height: usize, fault: &Fault, site: Site) -> Event {
        let mut outside = self.context.clone();
        outside.unwind(height);
        let Some(catcher) = outside.frames.pop() else { return Event::End };
        let values: Vec<Value> = outside.values.take(catcher.done).collect();
        if let Some(name) = catcher.term.called_check() {
            let (failure, span) = (encountered(name, fault, &self.printer()), catcher.term.span);
            let failed =
                Term::new(Kind::Fail(FaultKind::FailedCheck.into()), [], Shape::form("fail", []), span);
            self.focus = self.jump(outside, failed, catcher.env, site);
            self.effects.judge(span, Some(failure));
            return self.paused(Event::Verdict);
        }
        let Kind::Check(check) = catcher.term.kind else {
            // `(with-handlers ([p h] ...) (raise v))` → `(if (p v) (h v) ... (raise v))`.
            let raised = [raised_value(fault, &self.printer())];
            let choice = values.chunks(2).rfold(site.call(&RAISE, &raised), |otherwise, clause| {
                site.if_else(
                    Truth::AnyValue,
                    site.call(&clause[0], &raised),
                    site.call(&clause[1], &raised),
                    otherwise,
                )
            });
            self.focus = self.jump(outside, choice, catcher.env, site);
            return self.stepped(Rule::Raise);
        };
        self.focus = self.jump(outside, Value::Void.into(), catcher.env, site);
        if matches!(*fault.0, FaultKind::FailedCheck) {
            return self.stepped(Rule::Primitive);
        }
        let failure = caught(check, &values, fault, &self.printer());
        let text = announcement(check, &values, Err(fault), failure.is_none(), &self.printer());
        self.effects.ports.write(&text);
        self.effects.judge(catcher.term.span, failure);
        self.paused(Event::Verdict)
    }

    fn stop(&mut self, redex: &Frame, fault: &Fault) -> Event {
        let error = self.diagnose(redex, fault);
        self.effects.ports.transcribe(&format!("Error: {}\n", error.message));
        self.report(Reported::Error(error));
        self.abandon_form();
        if fault.is_limit() {
            self.ending = Some(Ending::ReachedLimit);
        } else if self.program.language.top_level == TopLevel::Resuming {
            self.started +=
                self.program.forms[self.started..].iter().take_while(|form| form.shares_line).count();
        } else {
            self.ending = Some(Ending::Failed);
        }
        if let Some(expectation) = self.open_expectation() {
            self.judge_transcript(&expectation, None);
        }
        self.paused(Event::Error)
    }

    fn diagnose(&self, redex: &Frame, fault: &Fault) -> Diagnostic {
        let hint = match &*fault.0 {
            FaultKind::Invalid(diagnostic) => return diagnostic.clone(),
            FaultKind::Undefined(name) => self.program.names.borrow().hint(*name, &self.effects.store),
            FaultKind::UsedEarly(name) => {
                Some(format!("move the definition of `{name}` above the expression that needs it"))
            }
            FaultKind::NoTrueClause => {
                Some("a clause for this case is missing; an `else` clause would take every other".into())
            }
            FaultKind::NotAFunction(_) => {
                redex.term.operands.get(1).and_then(|second| match second.written.shape {
                    Shape::Name(name) => crate::syntax::infix_hint(name),
                    _ => None,
                })
            }
            FaultKind::Contract { given, .. } if given.as_promise().is_some() => Some(
                "this is a promise: `force` gives its value, as `stream-cdr` does for the rest of a stream"
                    .into(),
            ),
            FaultKind::Template(_) => Some("replace the dots with the expression that belongs here".into()),
            _ => None,
        };
        let terms = std::iter::once(redex).chain(self.context.frames.iter()).map(|frame| &frame.term);
        // The author can mend only their own text.
        let mut spans = terms.map(|term| term.span).filter(|span| !span.is_empty()).peekable();
        let last_resort = spans.peek().and(self.form()).map(|form| form.term.span);
        let span = spans.find(|span| !self.program.is_bundled(span.file)).or(last_resort).unwrap_or_default();
        let cause = if fault.is_limit() { Cause::Limit } else { Cause::Mistake };
        let notes = world_at(redex)
            .or_else(|| self.world())
            .and_then(|(world, span)| Some((span, self.circumstances(world)?)));
        Diagnostic {
            hint,
            cause,
            notes: notes.into_iter().collect(),
            ..Diagnostic::new(self.printer().message(fault), span)
        }
    }

    /// What a world was about when something went wrong in it, if it has had an event.
    fn circumstances(&self, WorldState { state, cause, handling }: WorldState) -> Option<String> {
        let state =
            self.printer().within(Budget { value: 60, ..Budget::SCREEN }).value(state, Manner::Code).text;
        Some(match (handling, cause) {
            (Some(event), Some(cause)) => {
                format!("the event was {event}, in the state {state}, which {cause} gave")
            }
            (Some(event), None) => format!("the event was {event}, in the first state, {state}"),
            (None, cause) => format!("the state was {state}, which {} gave", cause?),
        })
    }
}
