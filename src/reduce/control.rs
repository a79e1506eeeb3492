//! The rules that concern the context: continuations, `dynamic-wind` and `time`.

use std::rc::Rc;

use super::redex::{Outcome, Redex};
use super::{Event, Rule, State};
use crate::runtime::{Call, Failure};
use crate::term::{
    Arity, Binding, Builtin, Context, Env, Fault, Focus, Frame, Kind, Scope, Shape, Site, Term, Value,
};

/// What a step does beyond replacing its redex.
pub(super) enum Transfer {
    /// Calls the function with the context.
    Pass(Value),
    /// Substitutes the context for the scope's one name.
    Bind(Rc<Scope>, Term),
    Throw(Rc<Context>, Value),
    /// Ends a test. This is an event, but no step.
    Judge(Option<Failure>),
}

const NO_ARGUMENTS: [Term; 0] = [];

/// Takes the time at the start and the timed expression's value.
const STOP_CLOCK: Builtin = Builtin::compute("time", Arity::exactly(2), stop_clock);

fn stop_clock(call: &mut Call) -> Result<Value, Fault> {
    let elapsed = (call.effects.now(call.outside)? - call.number(0)?.to_f64()).round();
    call.effects.ports.write(&format!("cpu time: {elapsed} real time: {elapsed} gc time: 0\n"));
    Ok(call.arguments[1].clone())
}

/// The `dynamic-wind`s whose bodies `context` is inside, innermost first.
fn winds(context: &Context) -> Vec<&Term> {
    context.frames.iter().map(|frame| &frame.term).filter(|term| matches!(term.kind, Kind::Wind)).collect()
}

impl State {
    #[cold]
    pub(super) fn transfer(&mut self, rule: Rule, transfer: Transfer, redex: Frame) -> Event {
        let site = Site(redex.term.span);
        let continuation = || Value::Continuation(Rc::new(self.context.clone()));
        self.focus = match transfer {
            Transfer::Pass(function) => {
                Focus::Frame(Frame::new(site.call(function, [continuation()]), redex.env))
            }
            Transfer::Bind(scope, body) => {
                let bindings = [Binding::Value(continuation())].into_iter().collect();
                Focus::Frame(Frame::new(body, self.effects.store.bind(redex.env, &scope, bindings)))
            }
            Transfer::Throw(context, value) => {
                self.jump(Context::clone(&context), value.into(), Env::default(), site)
            }
            Transfer::Judge(failure) => {
                self.effects.judge(site.0, failure);
                self.focus = Focus::default();
                return self.paused(Event::Verdict);
            }
        };
        self.stepped(rule)
    }

    /// Makes `target` the context, and gives what goes in its hole: `landing`,
    /// after the thunks of the `dynamic-wind`s crossed.
    /// `landing` is closed, and `env` only tells the debugger which call it is in.
    pub(super) fn jump(&mut self, target: Context, landing: Term, env: Env, site: Site) -> Focus {
        let mut thunks = Vec::new();
        if self.effects.has_wound {
            let (here, there) = (winds(&self.context), winds(&target));
            let common = here.iter().rev().zip(there.iter().rev()).take_while(|(a, b)| a.is(b)).count();
            let left = here[..here.len() - common].iter().map(|wind| &wind.operands[1]);
            let entered = there[..there.len() - common].iter().rev().map(|wind| &wind.operands[0]);
            thunks.extend(left.chain(entered).map(|thunk| site.call(thunk.clone(), NO_ARGUMENTS)));
        }
        self.context = target;
        self.effects.ports.unwind(self.depth());
        match landing.as_constant() {
            Some(value) if thunks.is_empty() => Focus::Value(value.clone()),
            _ => Focus::Frame(Frame::new(site.begin(thunks, landing), env)),
        }
    }
}

impl Redex<'_> {
    /// `(dynamic-wind before (lambda () v) after)` → `(begin (after) v)`.
    pub fn leave_wind(&self) -> Outcome {
        let site = self.site();
        Rule::Leave
            .leads_to(&site.begin(vec![site.call(&self.values[1], NO_ARGUMENTS)], (&self.values[2]).into()))
    }

    /// Starts the clock. The term looks as it did, but now its expression is worked on.
    pub fn time(&mut self, timed: &Term) -> Outcome {
        let start = Value::from(self.effects.now(&self.program.outside)?);
        Rule::Time.leads_to(&self.site().call_shown_as(
            Shape::form("time", [timed.into()]),
            &STOP_CLOCK,
            [start.into(), timed.clone()],
        ))
    }
}
