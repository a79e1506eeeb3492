//! Finds the value of a simple term without changing anything, and counts the steps that this stands for.
//!
//! It gives up on an error and on any rare case, and the rules then take those steps one by one.

use std::cmp::Ordering;

use crate::number::Number;
use crate::reduce::context::{is_called, simple_value};
use crate::runtime::Store;
use crate::term::{
    Answer, Binary, Binding, Connective, Env, Kind, Logic, Otherwise, RecordKind, Shortcut, Simplicity, Term,
    Truth, Unary, Value,
};

/// A value that fits in two registers, and needs no counting of references.
#[derive(Clone, Copy)]
pub enum Glimpse<'a> {
    Small(i64),
    /// Its bits.
    Float(u64),
    True,
    False,
    Other(&'a Value),
}

use Glimpse::{False, Float, Other, Small, True};

pub struct Glance<'a> {
    pub env: &'a Env,
    pub store: &'a Store,
    pub steps: u64,
}

impl<'a> Glance<'a> {
    /// Does `work`, whose steps do not count if it gives up.
    #[inline(always)]
    pub fn attempt<T>(&mut self, work: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let steps = self.steps;
        let result = work(self);
        if result.is_none() {
            self.steps = steps;
        }
        result
    }

    /// The value of a simple term or a `lambda`.
    #[inline(always)]
    pub fn value(&mut self, term: &'a Term) -> Option<Value> {
        match term.kind {
            Kind::Lambda(_) => simple_value(term, self.env, self.store),
            _ => self.glimpse(term).map(Glimpse::to_value),
        }
    }

    /// The part of an `if` or a `cond` that a simple question leads to.
    #[inline(always)]
    pub fn branch(&mut self, term: &'a Term) -> Option<&'a Term> {
        let next = match &term.kind {
            Kind::If(form) if self.question(term, &form.truth)? => form.then.as_ref()?,
            Kind::If(form) => form.otherwise.as_ref()?,
            Kind::Cond(clause) => {
                let is_true = term.operands.is_empty() || self.question(term, &clause.truth)?;
                match (is_true, &clause.answer, &clause.otherwise) {
                    (true, Answer::Term(next), _) | (false, _, Otherwise::Rest(next)) => next,
                    _ => return None,
                }
            }
            _ => return None,
        };
        self.steps += 1;
        Some(next)
    }

    #[inline(always)]
    fn question(&mut self, term: &'a Term, truth: &Truth) -> Option<bool> {
        let question =
            term.operands.first().filter(|first| matches!(first.simplicity, Simplicity::Simple { .. }))?;
        self.glimpse(question)?.truth(truth)
    }

    #[inline(always)]
    pub fn glimpse(&mut self, term: &'a Term) -> Option<Glimpse<'a>> {
        match &term.kind {
            Kind::Constant(value) => Some(Glimpse::of(value)),
            Kind::Local(local) if let Some(Binding::Value(value)) = self.env.lookup(local) => {
                Some(Glimpse::of(value))
            }
            Kind::Call => self.call(term),
            _ => self.other(term),
        }
    }

    fn call(&mut self, term: &'a Term) -> Option<Glimpse<'a>> {
        let Simplicity::Simple { shortcut, .. } = term.simplicity else { return None };
        self.steps += 1;
        match (shortcut?, &*term.operands) {
            (_, [name, ..]) if matches!(&name.kind, Kind::Global(global) if self.store.global(global).is_some()) => {
                None
            }
            (Shortcut::Unary(unary), [_, only]) => unary.of(self.glimpse(only)?, self.store),
            (Shortcut::Binary(binary), [_, left, right]) => {
                binary.of(self.glimpse(left)?, self.glimpse(right)?, self.store)
            }
            _ => None,
        }
    }

    fn other(&mut self, term: &'a Term) -> Option<Glimpse<'a>> {
        let (value, name) = match &term.kind {
            Kind::Global(global) => (self.store.global(global)?, std::ptr::from_ref(&**global).addr()),
            Kind::Local(local) if let Binding::Lifted(variable) = self.env.lookup(local)? => {
                (self.store.variable(variable)?, std::ptr::from_ref(&**variable).addr())
            }
            Kind::Predefined(value) => (value, 0),
            Kind::Connective(connective) => return self.connective(connective, &term.operands),
            _ => return None,
        };
        self.steps += u64::from(!is_called(value, name));
        Glimpse::of_stored(value)
    }

    fn connective(&mut self, connective: &Connective, parts: &'a [Term]) -> Option<Glimpse<'a>> {
        self.steps += 1;
        let mut last = None;
        for part in parts {
            if last.insert(self.glimpse(part)?).truth(&connective.truth)?
                == (connective.operator == Logic::Or)
            {
                break;
            }
        }
        last
    }
}

#[inline(always)]
fn boolean(truth: bool) -> Glimpse<'static> {
    if truth { True } else { False }
}

impl<'a> Glimpse<'a> {
    #[inline(always)]
    pub fn of(value: &'a Value) -> Glimpse<'a> {
        match value {
            Value::Number(Number::Small(small)) => Small(*small),
            Value::Number(Number::Float(float)) => Float(float.to_bits()),
            Value::Boolean(truth) => boolean(*truth),
            _ => Other(value),
        }
    }

    /// As `of`, for what a definition or a field holds. That may be a thunk, which is no value yet.
    #[inline(always)]
    fn of_stored(value: &'a Value) -> Option<Glimpse<'a>> {
        value.as_thunk().is_none().then(|| Glimpse::of(value))
    }

    #[inline(always)]
    pub fn to_value(self) -> Value {
        match self {
            Small(small) => small.into(),
            Float(bits) => f64::from_bits(bits).into(),
            True | False => matches!(self, True).into(),
            Other(Value::Pair(pair)) => Value::Pair(pair.clone()),
            Other(value) => value.clone(),
        }
    }

    #[inline(always)]
    fn truth(self, truth: &Truth) -> Option<bool> {
        match self {
            True | False => Some(matches!(self, True)),
            _ => matches!(truth, Truth::AnyValue).then_some(true),
        }
    }

    /// The float that this is, if no digit is lost. An exact zero has rules of its own.
    fn float(self) -> Option<f64> {
        match self {
            Float(bits) => Some(f64::from_bits(bits)),
            Small(small) if small != 0 => i32::try_from(small).ok().map(f64::from),
            _ => None,
        }
    }
}

impl Unary {
    #[inline(always)]
    pub(super) fn of<'a>(self, argument: Glimpse<'a>, store: &'a Store) -> Option<Glimpse<'a>> {
        Some(match (self, argument) {
            (Unary::Add1, Small(small)) => Small(small.checked_add(1)?),
            (Unary::Sub1, Small(small)) => Small(small.checked_sub(1)?),
            (Unary::IsZero, Small(small)) => boolean(small == 0),
            (Unary::IsEven, Small(small)) => boolean(small % 2 == 0),
            (Unary::IsOdd, Small(small)) => boolean(small % 2 != 0),
            (Unary::Not, True | False) => boolean(matches!(argument, False)),
            (Unary::IsEmpty, _) => boolean(matches!(argument, Other(Value::Empty))),
            (Unary::IsPair, _) => boolean(matches!(argument, Other(Value::Pair(_)))),
            (Unary::IsSymbol, _) => boolean(matches!(argument, Other(Value::Symbol(_)))),
            (Unary::IsNumber, _) => {
                boolean(matches!(argument, Small(_) | Float(_) | Other(Value::Number(_))))
            }
            (Unary::FirstOfList | Unary::RestOfList, Other(list)) if !store.is_list(list) => return None,
            (Unary::First | Unary::FirstOfList, Other(Value::Pair(pair))) => {
                Glimpse::of_stored(store.first(pair))?
            }
            (Unary::Rest | Unary::RestOfList, Other(Value::Pair(pair))) => {
                Glimpse::of_stored(store.rest(pair))?
            }
            (Unary::Path(mut bits), Other(mut here)) => {
                while bits > 1 {
                    let pair = here.as_pair()?;
                    (here, bits) =
                        (if bits % 2 == 0 { store.first(pair) } else { store.rest(pair) }, bits / 2);
                }
                Glimpse::of_stored(here)?
            }
            (Unary::StringLength, Other(Value::String(text))) => Small(store.text(text).length() as i64),
            (Unary::VectorLength, Other(Value::Record(vector)))
                if matches!(vector.kind, RecordKind::Vector(_)) =>
            {
                Small(vector.field_count() as i64)
            }
            _ => return None,
        })
    }
}

impl Binary {
    #[inline(always)]
    pub(super) fn of<'a>(
        self,
        left: Glimpse<'a>,
        right: Glimpse<'a>,
        store: &'a Store,
    ) -> Option<Glimpse<'a>> {
        let (Small(a), Small(b)) = (left, right) else { return self.of_others(left, right, store) };
        Some(match self {
            Binary::Add => Small(a.checked_add(b)?),
            Binary::Subtract => Small(a.checked_sub(b)?),
            Binary::Multiply => Small(a.checked_mul(b)?),
            Binary::Divide if a.checked_rem(b)? == 0 => Small(a / b),
            Binary::Quotient => Small(a.checked_div(b)?),
            Binary::Remainder => Small(a.checked_rem(b)?),
            Binary::Modulo if b > 0 => Small(a.rem_euclid(b)),
            Binary::Same => boolean(a == b),
            _ => self.of_order(a.cmp(&b))?,
        })
    }

    #[inline(always)]
    fn of_order(self, order: Ordering) -> Option<Glimpse<'static>> {
        Some(boolean(match self {
            Binary::Equals => order.is_eq(),
            Binary::Less => order.is_lt(),
            Binary::AtMost => order.is_le(),
            Binary::Greater => order.is_gt(),
            Binary::AtLeast => order.is_ge(),
            _ => return None,
        }))
    }

    fn of_others<'a>(self, left: Glimpse<'a>, right: Glimpse<'a>, store: &'a Store) -> Option<Glimpse<'a>> {
        let is_atom = |value: &Value| matches!(value, Value::Symbol(_) | Value::Empty | Value::Character(_));
        match (self, left, right) {
            (Binary::Same, Other(a), Other(b)) => (is_atom(a) || is_atom(b)).then(|| boolean(a.eqv(b))),
            (Binary::Same, Other(_), Small(_)) | (Binary::Same, Small(_), Other(_)) => Some(False),
            (Binary::VectorRef, Other(Value::Record(vector)), Small(index)) => {
                let index = usize::try_from(index).ok().filter(|index| *index < vector.field_count())?;
                matches!(vector.kind, RecordKind::Vector(_))
                    .then(|| Glimpse::of_stored(store.field(vector, index)))?
            }
            _ => {
                let (a, b) = (left.float()?, right.float()?);
                Some(Float(f64::to_bits(match self {
                    Binary::Add => a + b,
                    Binary::Subtract => a - b,
                    Binary::Multiply => a * b,
                    Binary::Divide if b != 0.0 => a / b,
                    _ => return self.of_order(a.partial_cmp(&b)?),
                })))
            }
        }
    }
}
