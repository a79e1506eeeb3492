//! Properties, which `check-property` tries on random values.

use super::Family;
use super::signatures::{Signature, Sort, part_term};
use crate::builtins::posn::{MAKE_POSN, make_posn};
use crate::builtins::structures::{build, instance, structure};
use crate::number::Number;
use crate::reader::Symbol;
use crate::runtime::Call;
use crate::term::{
    Behaviour, Builtin, Constructor, Equivalence, Fault, Library, Progress, Shape, Term, Value,
};

const TRIALS: usize = 100;

// A function, and then a signature for each of its parameters.
structure!(PROPERTY, "property", 1, Sealed);

/// Takes the body of a `for-all` as a function, and then the signatures.
pub const FOR_ALL: Builtin = Builtin::new(
    "(for-all _ _ ...)",
    Behaviour::Construct(Constructor::Record, |call| Ok(build(&PROPERTY, call.arguments.to_vec()))),
);

/// Gives true, or the message of a counterexample.
pub const TRY: Builtin =
    Builtin::unfold("(check-property _)", |call| begin(call, &call.arguments[0], 0..TRIALS, String::new()));

/// Takes a signature, and how large the value may be.
const ARBITRARY: Builtin = Builtin::unfold("(arbitrary _ _)", arbitrary);
const CONS: Builtin = Builtin::compute("(cons _ _)", |call| {
    Ok(Value::cons(call.arguments[0].clone(), call.arguments[1].clone()))
});

pub static FAMILY: Family = &[
    Builtin::compute("(expect actual expected) -> boolean", is_among).offered_in(Library::SIGNATURES).help(
        "The property that the two values are equal.",
        "(check-property (for-all ([n Integer]) (expect (+ n n) (* 2 n))))",
    ),
    Builtin::compute("(expect-member-of actual expected ...) -> boolean", is_among)
        .offered_in(Library::SIGNATURES)
        .help(
            "The property that the value equals one of the others.",
            "(check-property (for-all ([n Integer]) (expect-member-of (modulo n 2) 0 1)))",
        ),
    Builtin::compute("(expect-within actual expected tolerance) -> boolean", is_within)
        .offered_in(Library::SIGNATURES)
        .help(
            "The property that the values are equal, except that their numbers may differ by the tolerance.",
            "(check-property (for-all ([n Natural]) (expect-within (sqr (sqrt n)) n 0.001)))",
        ),
    Builtin::compute("(expect-range actual low high) -> boolean", |call| {
        let [number, low, high] = [real(call, 0)?, real(call, 1)?, real(call, 2)?];
        Ok([(low, number), (number, high)]
            .iter()
            .all(|(a, b)| a.compare(b).is_some_and(|order| order.is_le()))
            .into())
    })
    .offered_in(Library::SIGNATURES)
    .help(
        "The property that the number lies from low to high, both included.",
        "(check-property (for-all ([n Integer]) (expect-range (sin n) -1 1)))",
    ),
];

pub(super) fn is_property(value: &Value) -> bool {
    instance(&PROPERTY, value).is_some()
}

fn real<'a>(call: &Call<'a>, index: usize) -> Result<&'a Number, Fault> {
    let given = &call.arguments[index];
    given.as_real().ok_or_else(|| {
        let which = ["First", "Second", "Third"][index];
        Fault::contract(format!(
            "{which} argument {} for `{}' is not a real number.",
            call.show(given),
            call.name
        ))
    })
}

fn is_among(call: &mut Call) -> Result<Value, Fault> {
    let is = |other| Equivalence::Equal.holds(&call.arguments[0], other, call.store());
    call.arguments[1..].iter().try_fold(false, |found, other| Ok(found || is(other)?)).map(Value::from)
}

fn is_within(call: &mut Call) -> Result<Value, Fault> {
    let tolerance = real(call, 2)?;
    let is_near =
        |a: &Value, b: &Value| Ok(a.as_number().zip(b.as_number()).map(|(a, b)| a.is_within(b, tolerance)));
    call.store().compare(&call.arguments[0], &call.arguments[1], is_near).map(Value::from)
}

fn no_generator() -> Fault {
    Fault::failure("Signature does not have a generator")
}

fn arbitrary_part(call: &Call, part: &Value, size: usize) -> Term {
    let signature = part_term(part);
    call.site.call_shown_as(
        Shape::form(ARBITRARY.name, [Shape::from(&signature)]),
        &ARBITRARY,
        [signature, Value::from(size).into()],
    )
}

fn arbitrary(call: &mut Call) -> Result<Term, Fault> {
    let (Signature { sort, parts, .. }, size) = (Signature::of(&call.arguments[0], call)?, call.natural(1)?);
    let mut random = call.effects.random;
    let mut up_to = |most: usize| random.below(most as u64 + 1) as usize;
    let (length, integer) = (up_to(size), up_to(2 * size) as i64 - size as i64);
    let smaller =
        |parts: &[Value]| parts.iter().map(|part| arbitrary_part(call, part, size / 2)).collect::<Vec<_>>();
    let term = match (sort, &parts[..]) {
        (Sort::Natural, _) => Value::from(length).into(),
        (Sort::Integer | Sort::Any, _) => Value::from(integer).into(),
        (Sort::Number | Sort::Real | Sort::Rational, _) => {
            let fraction =
                Number::from(integer).divided_by(&Number::from(1 + length)).map_err(|_| no_generator())?;
            Value::from(fraction).into()
        }
        (Sort::Boolean | Sort::True | Sort::False, _) => {
            Value::from(sort == Sort::True || (sort == Sort::Boolean && up_to(1) == 1)).into()
        }
        (Sort::Char, _) => Value::from(char::from(b' ' + up_to(94) as u8)).into(),
        (Sort::String, _) => {
            Value::from((0..length).map(|_| char::from(b' ' + up_to(94) as u8)).collect::<String>()).into()
        }
        (Sort::Symbol, _) => Value::symbol(
            &(0..=length.min(2)).map(|_| char::from(b'a' + up_to(25) as u8)).collect::<String>(),
        )
        .into(),
        (Sort::EmptyList, _) => Value::Empty.into(),
        (Sort::Posn, [_, _]) => call.site.call(&MAKE_POSN, smaller(&parts)),
        (Sort::Posn, _) => make_posn(integer.into(), length.into()).into(),
        (Sort::Equal, [only]) => part_term(only),
        (Sort::Combined, [only]) => arbitrary_part(call, only, size),
        // A recursive signature comes to an end through whichever alternative does not go on.
        (Sort::Mixed, [_, ..]) => {
            let is_plain = |part: &&Value| {
                Signature::read(part, call.store())
                    .is_some_and(|part| part.sort == Sort::Equal || part.parts.is_empty())
            };
            let plain = parts.iter().find(is_plain).filter(|_| size == 0);
            arbitrary_part(call, plain.unwrap_or(&parts[up_to(parts.len() - 1)]), size)
        }
        (Sort::ListOf, [_]) if length == 0 => Value::Empty.into(),
        (Sort::ListOf, [item]) => call.listing(smaller(&vec![item.clone(); length])),
        (Sort::ConsOf, _) => call.site.call(&CONS, smaller(&parts)),
        (Sort::Function, _) => {
            return Err(Fault::unsupported("for-all: making up functions is unsupported in substep"));
        }
        _ => return Err(no_generator()),
    };
    call.effects.random = random;
    Ok(term)
}

/// What a trial is waiting for.
#[derive(Clone)]
enum Stage {
    Values,
    /// The body's answer, for values that the text describes.
    Answer(String),
    /// The outcome of the property that the body gave.
    Inner,
}

/// A property that is being tried, shown as `(and (body value ...) property)`.
#[derive(Clone)]
struct Trying {
    property: Value,
    function: Value,
    /// This trial and those to come. Later ones use larger values.
    trials: std::ops::Range<usize>,
    /// The values of the enclosing `for-all`s, in words.
    outer: String,
    stage: Stage,
}

fn begin(
    call: &Call,
    property: &Value,
    trials: std::ops::Range<usize>,
    outer: String,
) -> Result<Term, Fault> {
    let record = match (property, instance(&PROPERTY, property)) {
        (Value::Boolean(false), _) if outer.is_empty() => {
            return Ok(Value::from("The property is false.").into());
        }
        (Value::Boolean(false), _) => {
            return Ok(Value::from(format!("Property falsifiable with{outer}")).into());
        }
        (Value::Boolean(true), _) => return Ok(property.into()),
        (_, Some(_)) if trials.is_empty() => return Ok(Value::from(true).into()),
        (_, Some(record)) => record,
        _ => {
            return Err(Fault::failure(format!(
                "Value must be property or boolean: {}",
                call.show(property)
            )));
        }
    };
    let (store, size) = (call.store(), 3 + trials.start / 2);
    let values = store.fields(record).skip(1).map(|part| arbitrary_part(call, part, size));
    let function = store.field(record, 0).clone();
    Ok(call
        .site
        .resume(Trying { property: property.clone(), function, trials, outer, stage: Stage::Values }, values))
}

impl Progress for Trying {
    fn name(&self) -> &'static str {
        FOR_ALL.name
    }

    fn shape(&self, operands: &[Term]) -> Shape {
        let trial = match self.stage {
            Stage::Values => Shape::list(
                std::iter::once(Shape::Value(self.function.clone())).chain(operands.iter().map(Shape::from)),
            ),
            _ => Shape::from(&operands[0]),
        };
        Shape::form("and", [trial, Shape::Value(self.property.clone())])
    }

    fn resume(&self, call: &mut Call) -> Result<Term, Fault> {
        let at = |stage, operand| Ok(call.site.resume(Trying { stage, ..self.clone() }, [operand]));
        match (&self.stage, call.arguments) {
            (Stage::Values, values) => {
                let names: Vec<Symbol> = match &self.function {
                    Value::Closure(closure) => {
                        closure.lambda.scope.locals().map(|local| local.name()).collect()
                    }
                    _ => Vec::new(),
                };
                let described =
                    names.iter().zip(values).map(|(name, value)| format!(" {name} = {}", call.show(value)));
                at(
                    Stage::Answer(self.outer.clone() + &described.collect::<String>()),
                    call.site.call(&self.function, values),
                )
            }
            (_, [Value::Boolean(true)]) => {
                begin(call, &self.property, self.trials.start + 1..self.trials.end, self.outer.clone())
            }
            (Stage::Answer(described), [answer, ..]) => {
                let outcome =
                    begin(call, answer, self.trials.start..self.trials.start + 1, described.clone())?;
                if is_property(answer) { at(Stage::Inner, outcome) } else { Ok(outcome) }
            }
            (_, outcome) => Ok(outcome.first().cloned().unwrap_or_default().into()),
        }
    }
}
