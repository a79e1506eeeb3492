//! The four operations, with Racket's rules of exactness.

use std::sync::Arc;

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
            Self::Ratio(ratio) => Self::Ratio(Arc::new(-&**ratio)),
            Self::Complex(z) => Self::rectangular(z.real.negated(), z.imaginary.negated()),
        }
    }

    pub fn conjugate(&self) -> Self {
        Self::rectangular(self.real_part().clone(), self.imaginary_part().negated())
    }

    /// The distance from zero.
    pub fn magnitude(&self) -> Self {
        match self {
            Self::Float(float) => Self::Float(float.abs()),
            Self::Complex(z) => match self.is_exact().then(|| self.times(&self.conjugate())) {
                Some(Ok(square)) => square.sqrt(),
                _ => Self::Float(z.real.to_f64().hypot(z.imaginary.to_f64())),
            },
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
            _ => mixed(left, right, Number::plus, |a, b| a + b),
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
            _ => mixed(left, right, Number::times, |a, b| a * b),
        },
    }
}

fn quotient(left: &Number, right: &Number) -> Computed {
    match (left, right) {
        (Number::Float(a), Number::Float(b)) => Ok(Number::Float(a / b)),
        (_, Number::Small(0)) => Err(NumberError::DivisionByZero),
        (Number::Small(0), _) => Ok(Number::ZERO),
        (_, Number::Complex(z)) => {
            let norm = z.real.times(&z.real)?.plus(&z.imaginary.times(&z.imaginary)?)?;
            if !norm.is_exact() && !norm.to_f64().is_normal() {
                return scaled_quotient(left, right);
            }
            if left.is_real() {
                let scale = left.divided_by(&norm)?;
                return Ok(Number::rectangular(z.real.times(&scale)?, z.imaginary.times(&scale)?.negated()));
            }
            left.times(&right.conjugate())?.divided_by(&norm)
        }
        (Number::Complex(z), _) => {
            Ok(Number::rectangular(z.real.divided_by(right)?, z.imaginary.divided_by(right)?))
        }
        _ => match (left.fraction(), right.fraction()) {
            (Some(a), Some(b)) => a.times(&b.reciprocal()?),
            _ => mixed(left, right, Number::divided_by, |a, b| a / b),
        },
    }
}

/// Combines an exact real with a float. One beyond the range of floats must not become infinite or zero.
fn mixed(
    left: &Number,
    right: &Number,
    exactly: fn(&Number, &Number) -> Computed,
    inexactly: fn(f64, f64) -> f64,
) -> Computed {
    let (a, b) = (left.to_f64(), right.to_f64());
    let (rounded, float) = if left.is_exact() { (a, b) } else { (b, a) };
    if !rounded.is_normal() && float.is_finite() && float != 0.0 {
        return Ok(exactly(&left.to_exact()?, &right.to_exact()?)?.to_inexact());
    }
    let in_range = |x: f64| x.abs().clamp(f64::MIN_POSITIVE, f64::MAX).copysign(x);
    let result = inexactly(a, b);
    Ok(Number::Float(match result.is_nan() {
        true if left.is_exact() => inexactly(in_range(a), b),
        true => inexactly(a, in_range(b)),
        false => result,
    }))
}

/// Smith's method, which scales by the divisor's larger part so that floats do not overflow on the way.
fn scaled_quotient(left: &Number, right: &Number) -> Computed {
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
