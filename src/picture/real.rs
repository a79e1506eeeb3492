//! Lengths and angles that stay exact while they can.

use std::cmp::Ordering;
use std::f64::consts::PI;
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_integer::Integer;

/// A size of exactly 31.5 rounds to 32 where `0.7 * 45.0` rounds to 31, and a pinhole keeps its
/// exactness, so geometry follows Racket's arithmetic. A fraction too long to fit becomes a float.
#[derive(Clone, Copy, Debug)]
pub enum Real {
    /// A numerator and a denominator, in lowest terms.
    Exact(i64, u32),
    Inexact(f64),
}

impl Real {
    pub const ZERO: Real = Real::whole(0);
    pub const ONE: Real = Real::whole(1);

    pub const fn whole(value: i64) -> Real {
        Real::Exact(value, 1)
    }

    pub fn ratio(numerator: i128, denominator: i128) -> Real {
        let common = match denominator {
            0 | 1 => 1,
            _ => numerator.gcd(&denominator) * denominator.signum(),
        };
        match (i64::try_from(numerator / common), u32::try_from(denominator / common)) {
            (Ok(numerator), Ok(denominator @ 1..)) => Real::Exact(numerator, denominator),
            _ => Real::Inexact(numerator as f64 / denominator as f64),
        }
    }

    #[inline]
    pub fn float(self) -> f64 {
        match self {
            Real::Exact(numerator, denominator) => numerator as f64 / f64::from(denominator),
            Real::Inexact(value) => value,
        }
    }

    /// The nearest size in pixels; a half goes to the even neighbour.
    pub fn pixels(self) -> u64 {
        self.float().round_ties_even() as u64
    }

    pub fn half(self) -> Real {
        self / Real::whole(2)
    }

    pub fn abs(self) -> Real {
        if self < Real::ZERO { -self } else { self }
    }

    pub fn max(self, other: Real) -> Real {
        if self < other { other.tainted_by(self) } else { self.tainted_by(other) }
    }

    pub fn min(self, other: Real) -> Real {
        if other < self { other.tainted_by(self) } else { self.tainted_by(other) }
    }

    /// This angle brought into `0..period` degrees.
    pub fn modulo(self, period: u32) -> Real {
        match self {
            Real::Exact(numerator, denominator) => {
                Real::Exact(numerator.rem_euclid(i64::from(period) * i64::from(denominator)), denominator)
            }
            Real::Inexact(value) => Real::Inexact(value.rem_euclid(period.into()) % f64::from(period)),
        }
    }

    pub fn radians(self) -> Real {
        self * Real::Inexact(PI / 180.0)
    }

    pub fn cos(self) -> Real {
        if self.is_exact_zero() { Real::ONE } else { Real::Inexact(self.float().cos()) }
    }

    pub fn sin(self) -> Real {
        if self.is_exact_zero() { self } else { Real::Inexact(self.float().sin()) }
    }

    /// Equal in value and in exactness, as `eqv?` has it.
    pub fn is_identical(self, other: Real) -> bool {
        self == other && matches!(self, Real::Exact(..)) == matches!(other, Real::Exact(..))
    }

    fn is_exact_zero(self) -> bool {
        matches!(self, Real::Exact(0, _))
    }

    fn tainted_by(self, other: Real) -> Real {
        match other {
            Real::Exact(..) => self,
            Real::Inexact(_) => Real::Inexact(self.float()),
        }
    }

    /// Both fractions, wide enough to multiply, if both are exact.
    #[inline]
    fn fractions(self, other: Real) -> Option<[i128; 4]> {
        match (self, other) {
            (Real::Exact(a, b), Real::Exact(c, d)) => Some([a.into(), b.into(), c.into(), d.into()]),
            _ => None,
        }
    }
}

impl From<f64> for Real {
    fn from(value: f64) -> Real {
        Real::Inexact(value)
    }
}

impl PartialEq for Real {
    fn eq(&self, other: &Real) -> bool {
        self.float() == other.float()
    }
}

impl PartialOrd for Real {
    fn partial_cmp(&self, other: &Real) -> Option<Ordering> {
        self.float().partial_cmp(&other.float())
    }
}

impl Add for Real {
    type Output = Real;

    fn add(self, other: Real) -> Real {
        match self.fractions(other) {
            Some([_, _, 0, _]) => self,
            Some([a, b, c, d]) => Real::ratio(a * d + c * b, b * d),
            None => Real::Inexact(self.float() + other.float()),
        }
    }
}

impl Neg for Real {
    type Output = Real;

    fn neg(self) -> Real {
        match self {
            Real::Exact(numerator, denominator) if numerator > i64::MIN => {
                Real::Exact(-numerator, denominator)
            }
            _ => Real::Inexact(-self.float()),
        }
    }
}

impl Sub for Real {
    type Output = Real;

    fn sub(self, other: Real) -> Real {
        self + -other
    }
}

impl Mul for Real {
    type Output = Real;

    fn mul(self, other: Real) -> Real {
        match self.fractions(other) {
            Some([1, 1, _, _]) => other,
            Some([a, b, c, d]) => Real::ratio(a * c, b * d),
            None if self.is_exact_zero() || other.is_exact_zero() => Real::ZERO,
            None => Real::Inexact(self.float() * other.float()),
        }
    }
}

impl Div for Real {
    type Output = Real;

    fn div(self, other: Real) -> Real {
        match self.fractions(other) {
            Some([a, b, c, d]) => Real::ratio(a * d, b * c),
            None if self.is_exact_zero() => self,
            None => Real::Inexact(self.float() / other.float()),
        }
    }
}
