//! Steps that change the context: capturing it, throwing to another, and ending a test.

use std::rc::Rc;

use crate::reduce::redex::Transfer;
use crate::reduce::{Event, Rule, State};
use crate::term::{Binding, Context, Env, Focus, Frame, Kind, Name, Site, Suspension, Term, Value};

/// The `dynamic-wind`s whose bodies `context` is inside, innermost first.
fn winds(context: &Context) -> Vec<&Term> {
    context.frames.iter().map(|frame| &frame.term).filter(|term| matches!(term.kind, Kind::Wind)).collect()
}

impl State {
    #[cold]
    pub(super) fn transfer(&mut self, rule: Rule, transfer: Transfer, redex: Frame) -> Event {
        let site = Site(redex.term.span);
        self.focus = match transfer {
            Transfer::Pass(function) => {
                Focus::Frame(Frame::new(site.call(function, [self.continuation()]), redex.env))
            }
            Transfer::Bind(scope, body) => {
                let bindings = [Binding::Value(self.continuation())].into_iter().collect();
                Focus::Frame(Frame::new(body, self.effects.store.bind(redex.env, &scope, bindings)))
            }
            Transfer::Throw(context, value) => {
                self.jump(Context::clone(&context), value.into(), Env::default(), site)
            }
            Transfer::Finish(call) => return self.finish_at_once(rule, Frame::new(call, redex.env)),
            Transfer::Choose(choice) => {
                if let Some(others) = choice.others.clone() {
                    let (context, store) = (self.continuation(), &mut self.effects.store);
                    let left = Value::promise(Suspension { term: others, env: redex.env.clone() });
                    let older = store.global(&choice.open).cloned().unwrap_or(Value::Empty);
                    store.define(
                        &Name::Global(choice.open.clone()),
                        Value::cons(Value::cons(context, left), older),
                    );
                }
                Focus::Frame(Frame::new(choice.first.clone().unwrap_or(redex.term), redex.env))
            }
            Transfer::Return(context, left) => {
                self.jump(Context::clone(&context), left.term.clone(), left.env.clone(), site)
            }
            Transfer::Judge(failure) => {
                self.effects.judge(site.0, failure);
                self.focus = Focus::default();
                return self.paused(Event::Verdict);
            }
        };
        self.stepped(rule)
    }

    fn continuation(&mut self) -> Value {
        let (mut context, store) = (self.context.clone(), &mut self.effects.store);
        store.captures += 1;
        context.capture = (store.captures, store.now);
        Value::Continuation(Rc::new(context))
    }

    /// Makes `target` the context, and gives what goes in its hole: `landing`,
    /// after the thunks of the `dynamic-wind`s crossed.
    /// `env` is for `landing`. If that is closed, it still tells the debugger which call it is in.
    pub(super) fn jump(&mut self, target: Context, landing: Term, env: Env, site: Site) -> Focus {
        let mut thunks = Vec::new();
        if self.effects.has_wound {
            let (here, there) = (winds(&self.context), winds(&target));
            let common = here.iter().rev().zip(there.iter().rev()).take_while(|(a, b)| a.is(b)).count();
            let left = here[..here.len() - common].iter().map(|wind| &wind.operands[1]);
            let entered = there[..there.len() - common].iter().rev().map(|wind| &wind.operands[0]);
            thunks.extend(left.chain(entered).map(|thunk| site.call(thunk.clone(), Term::NONE)));
        }
        self.context = target;
        self.effects.ports.unwind(self.depth());
        match landing.as_constant() {
            Some(value) if thunks.is_empty() => Focus::Value(value.clone()),
            _ => Focus::Frame(Frame::new(site.begin(thunks, landing), env)),
        }
    }
}
