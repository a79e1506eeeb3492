//! The four operations, with Racket's rules of exactness.

use std::rc::Rc;

use num_bigint::BigInt;

use super::{Computed, Number, NumberError};

impl Number {
    #[inline]
    pub fn plus(&self, other: &Self) -> Computed {
        if let (Self::Small(a), Self::Small(b)) = (self, other)
            && let Some(sum) = a.checked_add(*b)
        {
            return Ok(Self::Small(sum));
        }
        sum(self, other)
    }

    #[inline]
    pub fn minus(&self, other: &Self) -> Computed {
        if let (Self::Small(a), Self::Small(b)) = (self, other)
            && let Some(difference) = a.checked_sub(*b)
        {
            return Ok(Self::Small(difference));
        }
        sum(self, &other.negated())
    }

    #[inline]
    pub fn times(&self, other: &Self) -> Computed {
        if let (Self::Small(a), Self::Small(b)) = (self, other)
            && let Some(product) = a.checked_mul(*b)
        {
            return Ok(Self::Small(product));
        }
        product(self, other)
    }

    #[inline]
    pub fn divided_by(&self, other: &Self) -> Computed {
        if let (Self::Small(a), Self::Small(b)) = (self, other)
            && a.checked_rem(*b) == Some(0)
        {
            return Ok(Self::Small(a / b));
        }
        quotient(self, other)
    }

    pub fn negated(&self) -> Self {
        match self {
            Self::Small(n) => n.checked_neg().map_or_else(|| (-BigInt::from(*n)).into(), Self::Small),
            Self::Float(float) => Self::Float(-float),
            Self::Big(big) => (-&**big).into(),
            Self::Ratio(ratio) => Self::Ratio(Rc::new(-&**ratio)),
            Self::Complex(z) => Self::rectangular(z.real.negated(), z.imaginary.negated()),
        }
    }

    /// The distance from zero.
    pub fn magnitude(&self) -> Self {
        match self {
            Self::Float(float) => Self::Float(float.abs()),
            Self::Complex(z) => Self::Float(z.real.to_f64().hypot(z.imaginary.to_f64())),
            negative if negative.is_negative() => negative.negated(),
            other => other.clone(),
        }
    }

    pub(super) fn parts(&self) -> (&Self, &Self) {
        (self.real_part(), self.imaginary_part())
    }
}

fn sum(left: &Number, right: &Number) -> Computed {
    match (left, right) {
        (Number::Float(a), Number::Float(b)) => Ok(Number::Float(a + b)),
        (Number::Small(0), other) | (other, Number::Small(0)) => Ok(other.clone()),
        (Number::Complex(_), _) | (_, Number::Complex(_)) => {
            let ((a, b), (c, d)) = (left.parts(), right.parts());
            Ok(Number::rectangular(a.plus(c)?, b.plus(d)?))
        }
        _ => match (left.fraction(), right.fraction()) {
            (Some(a), Some(b)) => a.plus(&b),
            _ => Ok(Number::Float(left.to_f64() + right.to_f64())),
        },
    }
}

fn product(left: &Number, right: &Number) -> Computed {
    match (left, right) {
        (Number::Float(a), Number::Float(b)) => Ok(Number::Float(a * b)),
        (Number::Small(0), _) | (_, Number::Small(0)) => Ok(Number::ZERO),
        (Number::Complex(_), _) | (_, Number::Complex(_)) => {
            let ((a, b), (c, d)) = (left.parts(), right.parts());
            Ok(Number::rectangular(a.times(c)?.minus(&b.times(d)?)?, a.times(d)?.plus(&b.times(c)?)?))
        }
        _ => match (left.fraction(), right.fraction()) {
            (Some(a), Some(b)) => a.times(&b),
            _ => Ok(Number::Float(left.to_f64() * right.to_f64())),
        },
    }
}

fn quotient(left: &Number, right: &Number) -> Computed {
    match (left, right) {
        (Number::Float(a), Number::Float(b)) => Ok(Number::Float(a / b)),
        (_, Number::Small(0)) => Err(NumberError::DivisionByZero),
        (Number::Small(0), _) => Ok(Number::ZERO),
        (_, Number::Complex(_)) => complex_quotient(left, right),
        (Number::Complex(z), _) => {
            Ok(Number::rectangular(z.real.divided_by(right)?, z.imaginary.divided_by(right)?))
        }
        _ => match (left.fraction(), right.fraction()) {
            (Some(a), Some(b)) => a.times(&b.reciprocal()?),
            _ => Ok(Number::Float(left.to_f64() / right.to_f64())),
        },
    }
}

/// Smith's method, which scales by the divisor's larger part so that floats do not overflow on the way.
fn complex_quotient(left: &Number, right: &Number) -> Computed {
    let ((a, b), (c, d)) = (left.parts(), right.parts());
    let (real, imaginary, scale) = if c.magnitude().compare(&d.magnitude()).is_some_and(|o| o.is_ge()) {
        let ratio = d.divided_by(c)?;
        (a.plus(&b.times(&ratio)?)?, b.minus(&a.times(&ratio)?)?, c.plus(&d.times(&ratio)?)?)
    } else {
        let ratio = c.divided_by(d)?;
        (a.times(&ratio)?.plus(b)?, b.times(&ratio)?.minus(a)?, c.times(&ratio)?.plus(d)?)
    };
    Ok(Number::rectangular(real.divided_by(&scale)?, imaginary.divided_by(&scale)?))
}
