//! Signatures as values, and the steps that check them. A broken signature is noted and stops nothing.

use std::rc::Rc;

use super::{Family, implied_function, numbered_parameters};
use crate::builtins::posn::as_posn;
use crate::interruption;
use crate::reader::Symbol;
use crate::runtime::{Call, Failure, Store, Verdict};
use crate::term::{
    Appearance, Arity, Behaviour, Builtin, Closure, Constructor, Env, Equivalence, Fault, Kind, Library,
    Logic, RecordKind, Shape, Site, StructType, Term, Truth, Value,
};

/// A signature nested deeper than this is checked in several steps.
const DEEPEST_AT_ONCE: usize = 32;

macro_rules! sorts {
    ($($(#[$comment:meta])* $sort:ident,)*) => {
        /// What a signature asks of a value. Any of its parts may be a promise, which is evaluated when it is needed.
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum Sort { $($(#[$comment])* $sort,)* }

        const SORTS: &[Sort] = &[$(Sort::$sort,)*];
    };
}

sorts! {
    Any, Number, Real, Rational, Integer, Natural, Boolean, True, False, String, Char, Symbol, EmptyList, Posn,
    Property,
    /// Its part is the one value that fits.
    Equal,
    /// Its part is a function.
    Predicate,
    Mixed, Combined, ListOf, ConsOf,
    /// Its parts are the type's predicate, and then a signature for each field or for none.
    Structure,
    /// Its last part is for the result.
    Function,
}

thread_local! {
    static SIGNATURE: Rc<StructType> = Rc::new(StructType::provided("signature", "signature", 1, Appearance::Sealed));
}

/// Takes a signature and gives it parts. That is how a signature is written, so it takes no step.
const WITH_PARTS: Builtin = Builtin::new(
    "(signature _ _ ...)",
    Behaviour::Construct(Constructor::Record, |call| {
        Ok(Signature::of(&call.arguments[0], call)?.kind.instance(call.arguments.to_vec()))
    }),
);

const CHECK: Builtin = Builtin::unfold("(: _ _)", check);
/// These two check as DrRacket's stepper does, out of sight. The second gives its last argument.
const CHECK_UNSEEN: Builtin = Builtin::new(
    "(: _ _)",
    Behaviour::Construct(Constructor::Unseen, |call| {
        let (value, signature) = (&call.arguments[0], &call.arguments[1]);
        if decide(call, value, signature, 0) == Some(false) { violated(call) } else { Ok(value.clone()) }
    }),
);
const AFTER_UNSEEN: Builtin = Builtin::new(
    "(begin _ _ ...)",
    Behaviour::Construct(Constructor::Unseen, |call| Ok(call.arguments[call.arguments.len() - 1].clone())),
);
const FITS: Builtin = Builtin::unfold("(fits? _ _)", unfold_fit);
const VIOLATED: Builtin = Builtin::compute("(violation _ _)", violated);
const IS_EQUAL: Builtin = Builtin::compute("(equal? _ _)", |call| {
    Ok(Equivalence::Equal.holds(&call.arguments[0], &call.arguments[1], call.store())?.into())
});

macro_rules! basic {
    ($name:literal, $sort:ident, $what:literal, $example:literal) => {
        Builtin::constant($name, || Sort::$sort.called($name)).offered_in(Library::SIGNATURES).help(
            concat!("The signature of ", $what, "."),
            concat!("(: x ", $name, ") (define x ", $example, ") x"),
        )
    };
}

pub static FAMILY: Family = &[
    basic!("Any", Any, "every value", "'anything"),
    basic!("Number", Number, "numbers", "(sqrt -1)"),
    basic!("Real", Real, "real numbers", "pi"),
    basic!("Rational", Rational, "rational numbers", "1/3"),
    basic!("Integer", Integer, "whole numbers", "-3"),
    basic!("Natural", Natural, "whole numbers from 0 up", "3"),
    basic!("Boolean", Boolean, "true and false", "#true"),
    basic!("True", True, "true alone", "#true"),
    basic!("False", False, "false alone", "#false"),
    basic!("String", String, "strings", "\"text\""),
    basic!("Char", Char, "characters", "#\\a"),
    basic!("Symbol", Symbol, "symbols", "'a"),
    basic!("EmptyList", EmptyList, "the empty list alone", "'()"),
    basic!("Property", Property, "what check-property can test", "(expect 1 1)"),
    basic!("Posn", Posn, "positions", "(make-posn 1 2)").variant(Library::NEWER, Arity::exactly(0)),
    Builtin::compute("(PosnOf x y) -> signature", |call| of_two(Sort::Posn, call))
        .offered_in(Library::NEWER)
        .help(
            "The signature of a position whose x and y fit these signatures.",
            "(: corner (PosnOf Natural Natural)) (define corner (make-posn 0 3)) corner",
        ),
    Builtin::compute("(ConsOf first rest) -> signature", |call| of_two(Sort::ConsOf, call))
        .offered_in(Library::SIGNATURES)
        .help(
            "The signature of a list whose first item and whose rest fit these signatures.",
            "(: x (ConsOf Number EmptyList)) (define x (list 1)) x",
        ),
];

impl Sort {
    fn with_parts(self, text: &str, parts: &[Value]) -> Value {
        let parent = Some(SIGNATURE.with(Rc::clone));
        let kind = Rc::new(StructType { parent, ..StructType::provided(text, text, 1, Appearance::Sealed) });
        kind.instance(std::iter::once((self as usize).into()).chain(parts.iter().cloned()))
    }

    /// A signature without parts, which is shown as `text`.
    pub fn called(self, text: &str) -> Value {
        self.with_parts(text, &[])
    }

    /// The term for a signature that is written as `text` and as `shape`. None of `parts` may take a step.
    pub fn term(self, text: &str, shape: Shape, parts: Vec<Term>, site: Site) -> Term {
        match parts.iter().map(|part| part.as_constant().cloned()).collect::<Option<Vec<_>>>() {
            Some(parts) => Term::new(Kind::Constant(self.with_parts(text, &parts)), [], shape, site.0),
            None => {
                site.call_shown_as(shape, &WITH_PARTS, std::iter::once(self.called(text).into()).chain(parts))
            }
        }
    }
}

pub(super) struct Signature {
    kind: Rc<StructType>,
    pub sort: Sort,
    pub parts: Vec<Value>,
}

/// The term that gives a signature's part. A signature is shown as it was written.
pub(super) fn part_term(part: &Value) -> Term {
    match part.as_record().map(|record| &record.kind) {
        Some(RecordKind::Promise(body)) => body.clone().into(),
        Some(RecordKind::Struct(kind)) if SIGNATURE.with(|root| part.as_instance_of(root).is_some()) => {
            Term::new(
                Kind::Constant(part.clone()),
                [],
                Shape::Spelled(kind.name.as_str().into()),
                Default::default(),
            )
        }
        _ => part.into(),
    }
}

fn is_promise(part: &Value) -> bool {
    part.as_promise().is_some()
}

impl Signature {
    pub fn read(value: &Value, store: &Store) -> Option<Signature> {
        let record = SIGNATURE.with(|root| value.as_instance_of(root))?;
        // The first field is the sort's number, or a signature without parts that has it.
        let first = store.field(record, 0);
        let sort = *SORTS.get(first.as_record().map_or(first, |bare| store.field(bare, 0)).as_natural()?)?;
        Some(Signature {
            kind: record.struct_type()?.clone(),
            sort,
            parts: store.fields(record).skip(1).cloned().collect(),
        })
    }

    pub fn of(value: &Value, call: &Call) -> Result<Signature, Fault> {
        Signature::read(value, call.store()).ok_or_else(|| {
            Fault::failure(format!("signatures: expected a signature, found {}", call.show(value)))
        })
    }

    /// The pairs of a value and a signature on which it depends whether `value` fits, and whether all must fit or one.
    /// None if that is for a function or a promise to say.
    fn conditions(&self, value: &Value, store: &Store) -> Option<(Logic, Vec<(Value, Value)>)> {
        let settled = |fits: bool| Some((if fits { Logic::And } else { Logic::Or }, Vec::new()));
        let is_number =
            |test: fn(&crate::number::Number) -> bool| settled(value.as_number().is_some_and(test));
        let all = |values: Vec<&Value>, parts: &[Value]| {
            Some((Logic::And, values.into_iter().cloned().zip(parts.iter().cloned().cycle()).collect()))
        };
        match (self.sort, value) {
            (Sort::Any, _) => settled(true),
            (Sort::Number, _) => is_number(|_| true),
            (Sort::Real, _) => is_number(|number| number.is_real()),
            (Sort::Rational, _) => is_number(|number| number.is_real() && number.is_finite()),
            (Sort::Integer, _) => is_number(|number| number.is_integer()),
            (Sort::Natural, _) => settled(value.as_whole_number().is_some()),
            (Sort::Boolean | Sort::Property, Value::Boolean(_))
            | (Sort::True, Value::Boolean(true))
            | (Sort::False, Value::Boolean(false))
            | (Sort::String, Value::String(_))
            | (Sort::Char, Value::Character(_))
            | (Sort::Symbol, Value::Symbol(_))
            | (Sort::EmptyList, Value::Empty) => settled(true),
            (Sort::Property, _) => settled(super::properties::is_property(value)),
            (Sort::Posn, _) if let Some(posn) = as_posn(value) => {
                all(store.fields(posn).collect(), &self.parts)
            }
            (Sort::Predicate, _) => None,
            (Sort::Equal, _) if is_promise(&self.parts[0]) => None,
            (Sort::Equal, _) => settled(
                interruption::forbidden(|| Equivalence::Equal.holds(value, &self.parts[0], store)).ok()?,
            ),
            (Sort::Mixed, _) => {
                Some((Logic::Or, self.parts.iter().map(|part| (value.clone(), part.clone())).collect()))
            }
            (Sort::Combined, _) => all(vec![value; self.parts.len()], &self.parts),
            (Sort::ListOf, _) if store.is_list(value) => all(store.items(value).collect(), &self.parts),
            (Sort::ConsOf, Value::Pair(pair)) => all(vec![store.first(pair), store.rest(pair)], &self.parts),
            (Sort::Structure, Value::Record(record))
                if let Value::Operation(own) = &self.parts[0]
                    && record.is_a(&own.kind) =>
            {
                all(store.fields(record).collect(), &self.parts[1..])
            }
            (Sort::Function, _) => settled(value.accepts(self.parts.len() - 1)),
            _ => settled(false),
        }
    }
}

/// Whether `value` fits, if that can be told without running any of the program.
fn decide(call: &mut Call, value: &Value, signature: &Value, depth: usize) -> Option<bool> {
    let signature = Signature::read(signature, call.store()).filter(|_| depth < DEEPEST_AT_ONCE)?;
    let (logic, conditions) = signature.conditions(value, call.store())?;
    call.spend(conditions.len());
    for (value, signature) in conditions {
        if decide(call, &value, &signature, depth + 1)? == (logic == Logic::Or) {
            return Some(logic == Logic::Or);
        }
    }
    Some(logic == Logic::And)
}

fn pair(site: Site, builtin: &'static Builtin, value: Term, signature: Term) -> Term {
    site.call_shown_as(
        Shape::form(builtin.name, [&value, &signature].map(Shape::from)),
        builtin,
        [value, signature],
    )
}

/// `(: value signature)`. A violation is blamed on `site`.
pub fn checking(site: Site, value: Term, signature: Term) -> Term {
    pair(site, &CHECK, value, signature)
}

/// As `checking`, but it looks like `value` and takes no step. The signature must be one that `runs_nothing`.
pub fn checking_unseen(site: Site, value: Term, signature: Term) -> Term {
    site.call_shown_as(Shape::from(&value), &CHECK_UNSEEN, [value, signature])
}

/// `last`, once the unseen `checks` are made.
pub fn after_unseen(site: Site, checks: Vec<Term>, last: Term) -> Term {
    site.call_shown_as(Shape::from(&last), &AFTER_UNSEEN, checks.into_iter().chain([last]))
}

/// Whether any value can be checked against `signature` without running some of the program.
pub fn runs_nothing(signature: &Term) -> bool {
    fn is_settled(part: &Value, depth: usize) -> bool {
        let Some(Signature { sort, parts, .. }) = Signature::read(part, &Store::default()) else {
            return !is_promise(part);
        };
        !matches!(sort, Sort::Predicate | Sort::Function)
            && depth < DEEPEST_AT_ONCE
            && parts.iter().all(|part| is_settled(part, depth + 1))
    }
    match (signature.as_constant(), &*signature.operands) {
        (Some(value), _) => Signature::read(value, &Store::default()).is_some() && is_settled(value, 0),
        (None, [_, bare, _predicate]) => bare
            .as_constant()
            .and_then(|bare| Signature::read(bare, &Store::default()))
            .is_some_and(|bare| bare.sort == Sort::Structure),
        _ => false,
    }
}

/// `(: v s)` → `v`, or else `(if (fits? v s) v (violation v s))`. A function that fits comes to check its calls.
fn check(call: &mut Call) -> Result<Term, Fault> {
    let (value, written, site) = (&call.arguments[0], &call.arguments[1], call.site);
    let signature = Signature::of(written, call)?;
    match (signature.sort, &signature.parts[..], decide(call, value, written, 0)) {
        (Sort::Combined, [only], _) => Ok(checking(site, value.into(), part_term(only))),
        (Sort::Function, [arguments @ .., result], Some(true)) => {
            let name = value.procedure_name().map(Symbol::new);
            let lambda =
                implied_function(name, None, numbered_parameters(arguments.len()), site, |parameters| {
                    let checked = parameters
                        .into_iter()
                        .zip(arguments)
                        .map(|(parameter, part)| checking(site, parameter, part_term(part)));
                    checking(site, site.call(value, checked), part_term(result))
                });
            Ok(Value::Closure(Rc::new(Closure { lambda: Rc::new(lambda), env: Env::default(), name: None }))
                .into())
        }
        (.., Some(true)) => Ok(value.into()),
        (.., Some(false)) => violated(call).map(Term::from),
        (.., None) => {
            let [question, complaint] =
                [&FITS, &VIOLATED].map(|builtin| pair(site, builtin, value.into(), part_term(written)));
            Ok(site.if_else(Truth::AnyValue, question, value.into(), complaint))
        }
    }
}

/// `(fits? v (mixed a b))` → `(or (fits? v a) (fits? v b))`, and so on for each sort.
fn unfold_fit(call: &mut Call) -> Result<Term, Fault> {
    let (value, written, site) = (&call.arguments[0], &call.arguments[1], call.site);
    let signature = Signature::of(written, call)?;
    if let Some(fits) = decide(call, value, written, 0) {
        return Ok(Value::from(fits).into());
    }
    let Some((logic, conditions)) = signature.conditions(value, call.store()) else {
        let part = part_term(&signature.parts[0]);
        return Ok(if signature.sort == Sort::Equal {
            site.call(&IS_EQUAL, [value.into(), part])
        } else {
            site.call(part, [value])
        });
    };
    let mut questions: Vec<Term> =
        conditions.iter().map(|(value, part)| pair(site, &FITS, value.into(), part_term(part))).collect();
    Ok(if questions.len() == 1 {
        questions.swap_remove(0)
    } else {
        site.connect(logic, Truth::AnyValue, questions)
    })
}

fn violated(call: &mut Call) -> Result<Value, Fault> {
    let (value, signature) = (&call.arguments[0], Signature::of(&call.arguments[1], call)?);
    let message =
        format!("Got {}, which does not fit the signature {}.", call.show(value), signature.kind.name);
    let failure = Some(Rc::new(Failure::new(message, Some(value))));
    call.effects.violations.push_back(Verdict { span: call.site.0, moment: call.effects.store.now, failure });
    Ok(value.clone())
}

fn of_two(sort: Sort, call: &mut Call) -> Result<Value, Fault> {
    // The text is a name, so its size must not grow with each call.
    let name = |index: usize| Signature::of(&call.arguments[index], call).map(|part| part.kind.name.as_str());
    let [first, rest] = [name(0)?, name(1)?].map(|name| if name.len() > 60 { "..." } else { name });
    Ok(sort.with_parts(&format!("({} {first} {rest})", call.name), call.arguments))
}
