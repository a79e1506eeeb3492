//! Taking numbers from a call, and giving one back.

use std::fmt::Display;

use crate::number::{Computed, Number, NumberError};
use crate::runtime::Call;
use crate::term::{Exception, Fault, FaultKind, Value};

/// The product of two lengths in words, from which an operation may take some milliseconds.
const LONG_WORK: usize = 1 << 24;

/// The numbers that an operation accepts.
#[derive(Clone, Copy)]
pub enum Domain {
    Any,
    /// The same numbers as `Any`, where Racket's message calls them complex.
    Complex,
    Real,
    Rational,
    /// The same numbers as `Rational`, where Racket's message calls them rational numbers.
    Fraction,
    Integer,
    ExactInteger,
}

impl Domain {
    #[inline]
    pub fn contains(self, number: &Number) -> bool {
        match self {
            Domain::Any | Domain::Complex => true,
            Domain::Real => number.is_real(),
            Domain::Rational | Domain::Fraction => number.is_finite(),
            Domain::Integer => number.is_integer(),
            Domain::ExactInteger => matches!(number, Number::Small(_) | Number::Big(_)),
        }
    }

    fn contract(self) -> &'static str {
        match self {
            Domain::Any => "number?",
            Domain::Complex => "complex-number?",
            Domain::Real => "real?",
            Domain::Rational => "rational?",
            Domain::Fraction => "rational-number?",
            Domain::Integer => "integer?",
            Domain::ExactInteger => "exact-integer?",
        }
    }

    /// The argument at `index`.
    #[inline]
    pub fn take<'a>(self, call: &Call<'a>, index: usize) -> Result<&'a Number, Fault> {
        match &call.arguments[index] {
            Value::Number(number) if self.contains(number) => Ok(number),
            _ => Err(call.expects(index, self.contract())),
        }
    }

    /// Both arguments, where Racket looks at the second one first.
    #[inline]
    pub fn take_from_right<'a>(self, call: &Call<'a>) -> Result<(&'a Number, &'a Number), Fault> {
        let right = self.take(call, 1)?;
        Ok((self.take(call, 0)?, right))
    }

    /// Answers a question about the only argument.
    #[inline]
    pub fn ask(self, call: &Call, question: impl FnOnce(&Number) -> bool) -> Result<Value, Fault> {
        Ok(question(self.take(call, 0)?).into())
    }

    /// Applies a function that cannot fail to the only argument.
    #[inline]
    pub fn map(self, call: &mut Call, function: fn(&Number) -> Number) -> Result<Value, Fault> {
        self.try_map(call, move |number| Ok(function(number)))
    }

    #[inline]
    pub fn try_map(
        self,
        call: &mut Call,
        function: impl FnOnce(&Number) -> Computed + Send + 'static,
    ) -> Result<Value, Fault> {
        let number = self.take(call, 0)?;
        let result = work_on(call, [number; 2], |number, _| function(number))?;
        give(call, result)
    }

    /// Combines the arguments from the left. A lone argument is combined with `unit`, which comes first.
    #[inline(always)]
    pub fn fold(self, call: &mut Call, unit: i64, combine: Combine) -> Result<Value, Fault> {
        match two_small_integers(call).map(|(left, right)| combine(left, right)) {
            Some(Ok(result)) => Ok(Value::Number(result)),
            _ => self.fold_any(call, unit, combine),
        }
    }

    #[inline(never)]
    fn fold_any(self, call: &mut Call, unit: i64, combine: Combine) -> Result<Value, Fault> {
        let count = call.arguments.len();
        let mut result = if count > 1 { self.take(call, 0)?.clone() } else { Number::Small(unit) };
        for index in usize::from(count > 1)..count {
            result = work_on(call, [&result, self.take(call, index)?], combine)?
                .map_err(|error| fault(call, error))?;
        }
        give(call, Ok(result))
    }
}

pub type Combine = fn(&Number, &Number) -> Computed;

/// Does `work` here, or aside if the numbers are so long that it might keep a key waiting.
#[inline]
pub fn work_on<T: Clone + Send + Sync + 'static>(
    call: &Call,
    operands @ [left, right]: [&Number; 2],
    work: impl FnOnce(&Number, &Number) -> T + Send + 'static,
) -> Result<T, Fault> {
    if left.words().saturating_mul(right.words()) < LONG_WORK {
        Ok(work(left, right))
    } else {
        call.aside(operands, work)
    }
}

/// The arguments of nearly every call, which need no check and cost no more than a step.
#[inline]
pub fn two_small_integers<'a>(call: &Call<'a>) -> Option<(&'a Number, &'a Number)> {
    match call.arguments {
        [Value::Number(left @ Number::Small(_)), Value::Number(right @ Number::Small(_))] => {
            Some((left, right))
        }
        _ => None,
    }
}

/// The call's result, once the work on any long numbers is accounted for.
#[inline]
pub fn give(call: &mut Call, result: Computed) -> Result<Value, Fault> {
    let number = result.map_err(|error| fault(call, error))?;
    let words =
        number.words() + call.arguments.iter().filter_map(Value::as_number).map(Number::words).sum::<usize>();
    if words > 0 {
        // Multiplying and dividing take longer than a pass over the digits.
        call.spend(words * words.isqrt() / 8);
        call.effects.store.note_allocation(number.words() / 4);
    }
    Ok(Value::Number(number))
}

#[cold]
pub fn fault(call: &Call, error: NumberError) -> Fault {
    match error {
        NumberError::DivisionByZero => undefined(call.name, error),
        NumberError::TooLarge => Fault::limit(format!("{}: {error}", call.name)),
        NumberError::NoExactForm => call.complains(error),
    }
}

/// A function has no value for its arguments, which Racket counts as a division by zero.
#[cold]
pub fn undefined(who: &str, complaint: impl Display) -> Fault {
    FaultKind::Message(Exception::DivideByZero, format!("{who}: {complaint}")).into()
}
