//! Order, equality and hashing.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use super::{Number, fraction};

impl Number {
    /// The order of two reals, by their exact values. NaN and complex numbers have none.
    #[inline]
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Small(a), Self::Small(b)) => Some(a.cmp(b)),
            _ => self.compare_mixed(other),
        }
    }

    fn compare_mixed(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Complex(_), _) | (_, Self::Complex(_)) => None,
            (Self::Float(a), Self::Float(b)) => a.partial_cmp(b),
            (_, Self::Float(_)) => other.compare_mixed(self).map(Ordering::reverse),
            (Self::Float(a), Self::Small(b)) if b.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS => {
                a.partial_cmp(&(*b as f64))
            }
            (Self::Float(float), _) => match fraction::from_float(*float) {
                Some(exact) => exact.compare(other),
                None => float.partial_cmp(&0.0),
            },
            _ => Some(self.fraction()?.compare(&other.fraction()?)),
        }
    }

    /// Racket's `=`.
    #[inline]
    pub fn equals(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Small(a), Self::Small(b)) => a == b,
            _ => {
                let ((a, b), (c, d)) = (self.parts(), other.parts());
                a.compare(c) == Some(Ordering::Equal) && b.compare(d) == Some(Ordering::Equal)
            }
        }
    }

    /// Racket's `eqv?`: exactness and the sign of zero count, and NaN is itself.
    #[inline]
    pub fn eqv(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Small(a), Self::Small(b)) => a == b,
            (Self::Float(a), Self::Float(b)) => identity(*a) == identity(*b),
            (Self::Big(a), Self::Big(b)) => a == b,
            (Self::Ratio(a), Self::Ratio(b)) => a.numer() == b.numer() && a.denom() == b.denom(),
            (Self::Complex(a), Self::Complex(b)) => a.real.eqv(&b.real) && a.imaginary.eqv(&b.imaginary),
            _ => false,
        }
    }

    /// The student languages' `=~`.
    pub fn is_within(&self, other: &Self, tolerance: &Self) -> bool {
        let gap = self.minus(other).unwrap_or_else(|_| Self::Float(self.to_f64() - other.to_f64()));
        gap.magnitude().compare(tolerance).is_some_and(Ordering::is_le)
    }
}

/// A float's bits, the same for every NaN.
fn identity(float: f64) -> u64 {
    if float.is_nan() { f64::NAN } else { float }.to_bits()
}

/// Consistent with [`Number::eqv`].
impl Hash for Number {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Small(small) => small.hash(state),
            Self::Float(float) => identity(*float).hash(state),
            Self::Big(big) => big.hash(state),
            Self::Ratio(ratio) => (ratio.numer(), ratio.denom()).hash(state),
            Self::Complex(complex) => (&complex.real, &complex.imaginary).hash(state),
        }
    }
}
