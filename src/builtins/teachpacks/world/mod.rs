//! Worlds: `big-bang` and `animate`.

mod clauses;
mod running;

use std::rc::Rc;

use crate::number::Number;
use crate::runtime::Call;
use crate::term::{Builtin, BuiltinKind, Fault, Progress, Shape, Site, Steps, Term, Value};

pub use clauses::{Clause, Keyword};

pub use super::complaints::no_network;

const NAME: &str = "big-bang";

const ADD1: Builtin = Builtin::compute("(add1 _)", |call| Ok((call.natural(0)? + 1).into()));
const FIRST: Builtin = Builtin::compute("(first _)", |call| {
    Ok(call.store().items(&call.arguments[0]).next().cloned().unwrap_or_default())
})
.that(BuiltinKind::SelectsField(0));
const REST: Builtin = Builtin::compute("(rest _)", |call| {
    Ok(call.arguments[0].as_pair().map_or(Value::Empty, |pair| call.store().rest(pair).clone()))
})
.that(BuiltinKind::SelectsField(1));
const IS_EMPTY: Builtin =
    Builtin::compute("(empty? _)", |call| Ok(matches!(call.arguments[0], Value::Empty).into()));

/// Takes a state, a key, and then the name and the function of each clause of a `pad-handler`.
pub const PRESS_PAD: Builtin = Builtin::unfold("(pad-handler _ _ _ ...)", |call| {
    let button = match call.string(1)? {
        "w" => "up",
        "s" => "down",
        "a" => "left",
        "d" => "right",
        "rshift" => "shift",
        " " => "space",
        key => key,
    };
    let clause = call.arguments[2..].chunks(2).find(|clause| clause[0].eqv(&Value::symbol(button)));
    let state = &call.arguments[0];
    let Some([_, function]) = clause else { return Ok(state.into()) };
    call.insist_on_function(button, function, "first", 1)?;
    Ok(call.site.call(function, [state]))
});

/// A `big-bang` as it was written. Its operands are the first state and, once it has begun, its clauses'
/// expressions.
struct Starting {
    clauses: Rc<[Clause<Term>]>,
    /// Known once it has begun.
    player: Option<Player>,
}

/// Whether anyone will send the world events.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Player {
    Present,
    Absent,
}

fn player(call: &mut Call) -> Result<Player, Fault> {
    Ok(if call.effects.await_player(call.outside)? { Player::Present } else { Player::Absent })
}

pub fn big_bang(site: Site, first_state: Term, clauses: Vec<Clause<Term>>) -> Term {
    site.resume(Starting { clauses: clauses.into(), player: None }, [first_state])
}

impl Progress for Starting {
    fn name(&self) -> &'static str {
        NAME
    }

    fn arrival(&self) -> Option<&'static str> {
        self.player.map(|_| "The world begins: first its clauses are evaluated.")
    }

    fn steps(&self) -> Steps {
        Steps::Free
    }

    fn shape(&self, operands: &[Term]) -> Shape {
        let clauses = self.clauses.iter().map(|clause| clause.shape(clause.parts.iter().map(Shape::from)));
        Shape::form(NAME, std::iter::once(Shape::from(&operands[0])).chain(clauses))
    }

    fn resume(&self, call: &mut Call) -> Result<Term, Fault> {
        let state = &call.arguments[0];
        if let Some(player) = self.player {
            let mut values = call.arguments[1..].iter().cloned();
            let evaluated = |clause: &Clause<Term>| Clause {
                keyword: clause.keyword,
                word: clause.word,
                bracket: clause.bracket,
                parts: values.by_ref().take(clause.parts.len()).collect(),
            };
            return running::start(call, state.clone(), self.clauses.iter().map(evaluated).collect(), player);
        }
        let expressions = self.clauses.iter().flat_map(|clause| clause.parts.iter().cloned());
        let starting = Starting { clauses: self.clauses.clone(), player: Some(player(call)?) };
        Ok(call.site.resume(starting, std::iter::once(state.into()).chain(expressions)))
    }
}

fn start_implied(call: &mut Call, state: Value, clauses: Vec<Clause<Value>>) -> Result<Term, Fault> {
    let player = player(call)?;
    running::start(call, state, clauses, player)
}

pub(super) fn animate(call: &mut Call) -> Result<Term, Fault> {
    let draw = &call.arguments[0];
    call.insist_on_function("run-simulation", draw, "first", 1)?;
    let clauses = vec![
        Clause::implied("to-draw", Keyword::Draw, [draw.clone()]),
        Clause::implied("on-tick", Keyword::Tick, [Value::from(&ADD1)]),
    ];
    start_implied(call, Number::Small(0).into(), clauses)
}

pub(super) fn run_movie(call: &mut Call) -> Result<Term, Fault> {
    let (seconds, images) = (&call.arguments[0], &call.arguments[1]);
    call.insist(
        seconds.as_number().is_some_and(|seconds| seconds.is_real() && seconds.is_positive()),
        0,
        "a positive number",
    )?;
    let are_images = call.store().is_list(images)
        && call.store().items(images).all(|image| matches!(image, Value::Picture(_)));
    call.insist(are_images, 1, "a list of images")?;
    let clauses = vec![
        Clause::implied("on-tick", Keyword::Tick, [Value::from(&REST), seconds.clone()]),
        Clause::implied("to-draw", Keyword::Draw, [Value::from(&FIRST)]),
        Clause::implied("stop-when", Keyword::StopWhen, [Value::from(&IS_EMPTY)]),
    ];
    start_implied(call, images.clone(), clauses)
}
