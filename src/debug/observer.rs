//! Reads a run event by event, without keeping or printing any state.
//!
//! A call that is made at depth `d` returns when a value fills the hole at that depth.
//! Another call that is made at the same depth before then is a tail call.

use std::rc::Rc;

use crate::reader::Symbol;
use crate::reduce::{Event, Rule, State, Watch};
use crate::runtime::Verdict;
use crate::syntax::Purpose;
use crate::term::{Closure, Context, Env, Focus, Frame, Kind, Moment, Need, Stack, Term, Value};

/// Is told, in order, of the holes that are filled on the way to a redex, of the redex, and of the event.
pub trait Observer {
    /// Work begins on a term, in the hole at `depth`.
    fn entered(&mut self, _: &Frame, _depth: usize) {}

    /// An operand is a value as it stands, and is now the newest of `values`.
    fn passed(&mut self, _: &Term, _: &Env, _values: &Stack<Value>) {}

    /// The last step gave this redex its value.
    fn finished(&mut self, _: &Frame) {}

    /// The hole at `depth` and all within it are finished: with `value`, or else by an error or an escape.
    fn closed(&mut self, _depth: usize, _value: Option<&Value>) {}

    /// The focus is the redex. Says whether to stop. It is asked again if the event has to wait.
    fn before(&mut self, _state: &mut State) -> bool {
        false
    }

    /// Says whether to stop. Costly work is charged to the world's fuel.
    fn after(&mut self, _state: &mut State, _seen: Seen) -> bool {
        false
    }
}

/// Passes on to an observer what the search for a redex meets.
struct Relay<'a, O>(&'a mut O);

impl<O: Observer> Watch for Relay<'_, O> {
    #[inline]
    fn entered(&mut self, frame: &Frame, depth: usize) {
        self.0.entered(frame, depth);
    }

    #[inline]
    fn passed(&mut self, term: &Term, env: &Env, values: &Stack<Value>) {
        self.0.passed(term, env, values);
    }

    #[inline]
    fn finished(&mut self, redex: &Frame) {
        self.0.finished(redex);
    }

    #[inline]
    fn filled(&mut self, depth: usize, value: &Value) {
        self.0.closed(depth, Some(value));
    }
}

/// Shows `observer` the way to the next redex, and says whether it stops there.
#[inline]
pub fn approach(state: &mut State, observer: &mut impl Observer) -> bool {
    state.find_redex_watching(&mut Relay(observer));
    observer.before(state)
}

/// An event that has just happened.
#[derive(Clone, Copy)]
pub struct Seen {
    pub event: Event,
    pub moment: Moment,
    /// The depth of its redex.
    pub depth: usize,
}

/// How far a run has come.
#[derive(Clone, Copy)]
pub struct Milestone {
    pub moment: Moment,
    /// How many steps come before that moment.
    pub steps: u64,
}

impl Milestone {
    pub fn of(state: &State) -> Milestone {
        Milestone { moment: state.moment(), steps: state.steps() }
    }
}

/// Why a replay stopped short.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Halt {
    /// The observer stopped at this event.
    At(Moment),
    Waiting(Need),
    End,
}

/// Shows `observer` the events before `until`, for as long as `fuel` lasts.
pub fn observe(
    state: &mut State,
    observer: &mut impl Observer,
    fuel: &mut u64,
    until: Moment,
) -> Option<Halt> {
    observe_with(State::advance, state, observer, fuel, until)
}

/// Likewise, where `advance` makes each event happen.
pub fn observe_with(
    advance: impl Fn(&mut State) -> Event,
    state: &mut State,
    observer: &mut impl Observer,
    fuel: &mut u64,
    until: Moment,
) -> Option<Halt> {
    while *fuel > 0 && state.moment() < until {
        let moment = state.moment();
        if approach(state, observer) {
            return Some(Halt::At(moment));
        }
        let depth = state.depth();
        let throws = matches!(call_in(state), Some((_, [Value::Continuation(_), ..])));
        let thrown_from = throws.then(|| state.context.clone());
        let event = advance(state);
        match event {
            Event::End => return Some(Halt::End),
            Event::Waiting(need) => return Some(Halt::Waiting(need)),
            _ if event == Event::Error || state.ending.is_some() => observer.closed(0, None),
            Event::Step(Rule::Throw) if let Some(left) = thrown_from => {
                observer.closed(shared_depth(&left, &state.context) + 1, None)
            }
            _ if state.depth() < depth => observer.closed(state.depth() + 1, None),
            _ => {}
        }
        let stops = observer.after(state, Seen { event, moment, depth });
        *fuel = fuel.saturating_sub(state.fuel_used(1));
        if stops {
            return Some(Halt::At(moment));
        }
    }
    None
}

/// A moment that no run comes to.
pub const NEVER: Moment = Moment(u64::MAX);

/// How many of their outermost frames two contexts have in common.
fn shared_depth(a: &Context, b: &Context) -> usize {
    let depth = a.frames.height().min(b.frames.height());
    let [a, b] = [a, b].map(|context| context.frames.iter().skip(context.frames.height() - depth));
    let layer = |frame: &Frame| frame.env.layers().next().map(Rc::as_ptr);
    let differ = |(a, b): &(&Frame, &Frame)| !a.term.is(&b.term) || a.done != b.done || layer(a) != layer(b);
    depth - a.zip(b).take_while(differ).count()
}

/// Whether the top-level form that `state` is in is a definition. In CS 61A one is an expression as well.
pub fn is_in_definition(state: &State) -> bool {
    state.form().is_some_and(|form| {
        form.purpose == Purpose::Definition || matches!(form.term.kind, Kind::DefineLate(_))
    })
}

/// The redex, if there is one, and then the frames around it, each with its depth.
pub fn frames_outward(state: &State) -> impl Iterator<Item = (&Frame, usize)> {
    let redex = if let Focus::Frame(redex) = &state.focus { Some((redex, state.depth())) } else { None };
    redex.into_iter().chain(state.context.frames.iter().zip((0..state.depth()).rev()))
}

pub fn is_call(term: &Term) -> bool {
    matches!(
        term.kind,
        Kind::Call | Kind::KeywordCall(_) | Kind::LazyCall | Kind::NeedCall | Kind::LateCall(..)
    )
}

/// The redex and its finished operands, the function first, if it is a call.
#[inline]
pub fn call_in(state: &mut State) -> Option<(&Frame, &[Value])> {
    state.redex().filter(|(frame, _)| is_call(&frame.term))
}

/// The program's own function that the redex calls, if it calls one.
#[inline]
pub fn called_function(state: &State) -> Option<&Rc<Closure>> {
    let Focus::Frame(redex) = &state.focus else { return None };
    match state.context.values.iter().nth(redex.done.checked_sub(1).filter(|_| is_call(&redex.term))?)? {
        Value::Closure(function) => Some(function),
        _ => None,
    }
}

/// The name that `term` is, if it is a top-level variable's.
#[inline]
pub fn top_level_name(term: &Term) -> Option<Symbol> {
    match &term.kind {
        Kind::Global(global) => Some(global.name),
        Kind::Late(late) if late.scope.is_none() => Some(late.global.name),
        _ => None,
    }
}

/// Whether `function` is called `name`, by its definition or by this call of it.
#[inline]
pub fn calls(call: &Frame, function: &Value, name: Symbol) -> bool {
    is_named(function, name) || top_level_name(&call.term.operands[0]) == Some(name)
}

#[inline]
pub fn is_named(function: &Value, name: Symbol) -> bool {
    match function {
        Value::Closure(closure) => closure.lambda.name == Some(name),
        other => other.procedure_name() == Some(name.as_str()),
    }
}

/// The verdict that the event at `moment` gave, if that event led to `state`.
#[inline]
pub fn verdict_at(state: &State, moment: Moment) -> Option<&Verdict> {
    state.effects.verdicts.back().filter(|verdict| verdict.moment == moment)
}

/// Stops once the hole at some depth is finished.
pub struct Hole {
    depth: usize,
    is_closed: bool,
    /// None if an error or an escape closed it.
    pub value: Option<Value>,
    pub last_event: Event,
}

impl Hole {
    pub fn at(depth: usize) -> Hole {
        Hole { depth, is_closed: false, value: None, last_event: Event::End }
    }
}

impl Observer for Hole {
    #[inline]
    fn closed(&mut self, depth: usize, value: Option<&Value>) {
        if depth <= self.depth && !self.is_closed {
            (self.is_closed, self.value) = (true, value.cloned());
        }
    }

    fn before(&mut self, _: &mut State) -> bool {
        self.is_closed
    }

    fn after(&mut self, _: &mut State, seen: Seen) -> bool {
        self.last_event = seen.event;
        self.is_closed
    }
}
