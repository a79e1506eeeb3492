//! Functions that make functions. Each steps to a `lambda`.

use std::rc::Rc;

use super::booleans::NOT;
use crate::builtins::lists::building::APPEND;
use crate::builtins::lists::mapping::APPLY;
use crate::builtins::lists::unfolding::{VALUES, twin};
use crate::builtins::{Family, control};
use crate::reader::Symbol;
use crate::runtime::Call;
use crate::term::{
    Appearance, Arity, Behaviour, Builtin, BuiltinKind, Closure, Constructor, Env, Fault, Flavour, Kind,
    Lambda, Library, Logic, Scope, ScopeKind, Shape, StructType, Term, Truth, Value,
};

const ONE: Arity = Arity::exactly(1);
const ANY: Arity = Arity::at_least(0);

thread_local! {
    static AT_LEAST: Rc<StructType> =
        Rc::new(StructType::provided("arity-at-least", "arity-at-least", 1, Appearance::Transparent));
}

/// These carry on once a curried function has been called, and call the original as soon as it has enough.
const CURRY_ON: Builtin = twin("curry", |call| curry(call, Side::Left, Enough::Fewest));
const CURRYR_ON: Builtin = twin("curryr", |call| curry(call, Side::Right, Enough::Fewest));
const CURRY: Builtin = Builtin::unfold("(curry function argument ...) -> function", |call| {
    curry(call, Side::Left, Enough::Most)
})
.offered_in(Library::RACKET)
.help("The function with its first arguments given, waiting for the others.", "(map (curry * 2) '(1 2 3))");
const CURRYR: Builtin = Builtin::unfold("(curryr function argument ...) -> function", |call| {
    curry(call, Side::Right, Enough::Most)
})
.offered_in(Library::RACKET)
.help("The function with its last arguments given, waiting for the others.", "(map (curryr - 1) '(1 2 3))");

const COMPOSE: Builtin = Builtin::unfold("(compose function ...) -> function", |call| compose(call, true))
    .offered_in(Library::RACKET_AND_SCHEME)
    .help(
        "A function that calls the last function, then the one before it on the result, and so on.",
        "(map (compose sqr add1) (list 1 2 3))",
    );

pub static FAMILY: Family = &[
    Builtin::compute("(identity value) -> any", |call| Ok(call.arguments[0].clone()))
        .that(BuiltinKind::Chooses)
        .offered_in(Library::ALL_BUT_CS61A)
        .help("The value itself.", "(identity 5)"),
    COMPOSE,
    Builtin {
        behaviour: Behaviour::Construct(Constructor::Composition, composition),
        ..COMPOSE.variant(Library::FROM_ISL, Arity::at_least(0))
    },
    Builtin::unfold("(compose1 function ...) -> function", compose1)
        .offered_in(Library::RACKET)
        .help("Like compose, where each function passes on exactly one value.", "((compose1 sqr add1) 2)"),
    CURRY,
    CURRYR,
    Builtin::unfold("(const value) -> function", |call| {
        Ok(lambda(call, "const", ANY, |_| (&call.arguments[0]).into()))
    })
    .offered_in(Library::RACKET)
    .help("A function that gives the value, whatever its arguments are.", "(map (const 0) '(a b))"),
    Builtin::unfold("(negate question) -> function", negate)
        .offered_in(Library::RACKET)
        .help("A function that gives the opposite answer.", "(filter (negate odd?) '(1 2 3))"),
    Builtin::unfold("(conjoin question ...) -> function", |call| connect(call, "conjoined", Logic::And))
        .offered_in(Library::RACKET)
        .help(
            "A function that answers true when all the given ones do.",
            "(filter (conjoin odd? positive?) '(-1 2 3))",
        ),
    Builtin::unfold("(disjoin question ...) -> function", |call| connect(call, "disjoined", Logic::Or))
        .offered_in(Library::RACKET)
        .help(
            "A function that answers true when any of the given ones does.",
            "(filter (disjoin even? negative?) '(-1 2 3))",
        ),
    Builtin::compute("(procedure-arity function) -> any", procedure_arity).offered_in(Library::RACKET).help(
        "How many arguments a function takes: a number, a least number, or a list of those.",
        "(procedure-arity cons)",
    ),
    Builtin::compute("(procedure-arity-includes? function count) -> boolean", |call| {
        Ok(call.procedure(0)?.accepts(call.natural(1)?).into())
    })
    .offered_in(Library::RACKET)
    .help("Whether the function can take so many arguments.", "(procedure-arity-includes? cons 1)"),
];

/// What a `lambda` was called with.
enum Received {
    Each(Vec<Term>),
    /// The list of all its arguments.
    List(Term),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Left,
    Right,
}

/// How many of its possible arguments a curried function waits for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Enough {
    Fewest,
    Most,
}

impl Received {
    /// A call of `function` with these arguments, and with `given` ones on one `side` of them.
    fn passed_beside(&self, call: &Call, function: &[Value], given: &[Value], side: Side) -> Term {
        let (before, after) = if side == Side::Left { (given, &[][..]) } else { (&[][..], given) };
        let mut front = function.iter().chain(before).map(Term::from).collect::<Vec<_>>();
        match self {
            Received::Each(terms) => {
                let function = front.remove(0);
                call.site.call(
                    function,
                    front.into_iter().chain(terms.clone()).chain(after.iter().map(Term::from)),
                )
            }
            Received::List(list) if after.is_empty() => {
                call.site.call(&APPLY, front.into_iter().chain([list.clone()]))
            }
            Received::List(list) => {
                let all = call.site.call(&APPEND, [list.clone(), Value::list(after.iter().cloned()).into()]);
                call.site.call(&APPLY, front.into_iter().chain([all]))
            }
        }
    }

    fn passed_to(&self, call: &Call, function: &Value) -> Term {
        self.passed_beside(call, std::slice::from_ref(function), &[], Side::Left)
    }
}

/// `(lambda (x) body)` for a fixed number of arguments, and otherwise `(lambda args body)`.
fn lambda(call: &Call, name: &str, arity: Arity, body: impl FnOnce(&Received) -> Term) -> Term {
    let (name, span) = (Some(Symbol::new(name)), call.site.0);
    let scope = Scope::new(None, ScopeKind::Function(name));
    let declare = |name: &str| {
        let local = scope.declare(Symbol::new(name).into());
        (
            Shape::Binder(local.clone()),
            Term::new(Kind::Local(local), [], Shape::Variable(Some(scope.clone())), span),
        )
    };
    let has_rest = arity.most != Some(arity.least);
    let (parameters, received) = if has_rest {
        let (binder, list) = declare("args");
        (binder, Received::List(list))
    } else {
        let spell = |number| if arity.least == 1 { "x".into() } else { format!("x{number}") };
        let (binders, terms): (Vec<_>, _) = (1..=arity.least).map(|number| declare(&spell(number))).unzip();
        (Shape::list(binders), Received::Each(terms))
    };
    let body = body(&received);
    let shape = if has_rest && !call.dialect.has_rest_parameters {
        // The student languages have no such `lambda`, so the function is shown as the call that made it.
        Shape::list(
            std::iter::once(Shape::Name(Symbol::new(call.name)))
                .chain(call.arguments.iter().cloned().map(Shape::Value)),
        )
    } else {
        Shape::form("lambda", [parameters, Shape::from(&body)])
    };
    let required = if has_rest { 0 } else { arity.least };
    let lambda =
        Lambda { name, required, has_rest, ..Lambda::plain(scope, body, shape.clone(), Flavour::Lexical) };
    Term::new(Kind::Lambda(Rc::new(lambda)), [], shape, span)
}

/// One arity for each clause of a `case-lambda`, and just one for any other function.
fn arities(function: &Value) -> Vec<Arity> {
    match function {
        Value::Closure(closure) => closure.lambda.clauses().map(Lambda::arity).collect(),
        other => other.arity().into_iter().collect(),
    }
}

/// From the fewest to the most arguments that any of the functions takes.
fn widest_arity(functions: &[Value]) -> Arity {
    let widen = |a: Arity, b: Arity| Arity {
        least: a.least.min(b.least),
        most: a.most.zip(b.most).map(|(a, b)| a.max(b)),
    };
    functions.iter().flat_map(arities).reduce(widen).unwrap_or(ANY)
}

fn all_are_functions(call: &Call) -> Result<(), Fault> {
    match call.arguments.len() {
        1 => call.procedure(0).map(drop),
        count => (0..count).try_for_each(|index| call.procedure_at(index).map(drop)),
    }
}

/// `(compose f g)` → `(lambda (x) (f (g x)))`. Where `g` may give several values, an `f` that can take them
/// gets them all.
fn compose(call: &Call, passes_all_values: bool) -> Result<Term, Fault> {
    all_are_functions(call)?;
    let (outer, innermost) = match call.arguments {
        [] => return Ok((&VALUES).into()),
        [only] => return Ok(only.into()),
        [outer @ .., innermost] => (outer, innermost),
    };
    Ok(lambda(call, "composed", widest_arity(std::slice::from_ref(innermost)), |received| {
        outer.iter().rfold(received.passed_to(call, innermost), |inner, function| {
            if passes_all_values && arities(function) != [ONE] {
                let producer = lambda(call, "composed", Arity::exactly(0), |_| inner);
                call.site.call(&control::CALL_WITH_VALUES, [producer, function.into()])
            } else {
                call.site.call(function, [inner])
            }
        })
    }))
}

/// The student languages' `compose`. What no `lambda` of theirs can say is a value as it stands.
fn composition(call: &mut Call) -> Result<Value, Fault> {
    let function = compose(call, false)?;
    Ok(match &function.kind {
        Kind::Lambda(lambda) => {
            Value::Closure(Rc::new(Closure { lambda: lambda.clone(), env: Env::default(), name: None }))
        }
        _ => function.as_constant().cloned().unwrap_or_default(),
    })
}

fn compose1(call: &mut Call) -> Result<Term, Fault> {
    all_are_functions(call)?;
    (1..call.arguments.len()).try_for_each(|index| call.mapping(index - 1, 1).map(drop))?;
    compose(call, false)
}

/// `(negate p)` → `(lambda (x) (not (p x)))`.
fn negate(call: &mut Call) -> Result<Term, Fault> {
    let question = call.procedure(0)?;
    Ok(lambda(call, "negated", widest_arity(call.arguments), |received| {
        call.site.call(&NOT, [received.passed_to(call, question)])
    }))
}

/// `(conjoin p q)` → `(lambda (x) (and (p x) (q x)))`.
fn connect(call: &Call, name: &str, operator: Logic) -> Result<Term, Fault> {
    all_are_functions(call)?;
    Ok(lambda(call, name, widest_arity(call.arguments), |received| {
        let questions = call.arguments.iter().map(|question| received.passed_to(call, question));
        call.site.connect(operator, Truth::AnyValue, questions.collect())
    }))
}

/// `(curry cons 1)` → `(lambda (x) (cons 1 x))`.
fn curry(call: &Call, side: Side, enough: Enough) -> Result<Term, Fault> {
    let name = format!("curried:{}", call.procedure(0)?.procedure_name().unwrap_or("lambda"));
    let (function, given) = call.arguments.split_at(1);
    let arity = widest_arity(function);
    let is_full =
        arity.most.is_some_and(|most| given.len() >= most) && (!given.is_empty() || enough == Enough::Fewest);
    if is_full || (enough == Enough::Fewest && given.len() >= arity.least) {
        return Ok(call.site.call(&function[0], given));
    }
    let carries_on = |builtin: &'static Builtin| vec![builtin.into(), function[0].clone()];
    let (waits_for, receiver) = match side {
        _ if arity == Arity::exactly(given.len() + 1) => (ONE, function.to_vec()),
        Side::Left if given.is_empty() => (ANY, carries_on(&CURRY)),
        Side::Right if given.is_empty() => (ANY, carries_on(&CURRYR)),
        _ if given.len() + 1 >= arity.least => (ANY, function.to_vec()),
        Side::Left => (ANY, carries_on(&CURRY_ON)),
        Side::Right => (ANY, carries_on(&CURRYR_ON)),
    };
    Ok(lambda(call, &name, waits_for, |received| received.passed_beside(call, &receiver, given, side)))
}

fn procedure_arity(call: &mut Call) -> Result<Value, Fault> {
    let (function, all) = (call.procedure(0)?, arities(&call.arguments[0]));
    let open_from = all.iter().filter(|arity| arity.most.is_none()).map(|arity| arity.least).min();
    let open_from =
        open_from.map(|least| least - (0..least).rev().take_while(|count| function.accepts(*count)).count());
    let end = open_from
        .unwrap_or_else(|| all.iter().filter_map(|arity| arity.most).max().map_or(0, |most| most + 1));
    let counts = (0..end).filter(|count| function.accepts(*count)).map(Value::from);
    let mut choices: Vec<Value> =
        counts.chain(open_from.map(|least| AT_LEAST.with(|kind| kind.instance([least.into()])))).collect();
    Ok(if choices.len() == 1 { choices.swap_remove(0) } else { Value::list(choices) })
}
