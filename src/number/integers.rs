//! Rounding, whole division, divisors and bits.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::{Computed, Number, NumberError, ensure_fits, fraction};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    Floor,
    Ceiling,
    Truncate,
    /// A tie goes to the even neighbour.
    Nearest,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Division {
    Quotient,
    /// Has the dividend's sign.
    Remainder,
    /// Has the divisor's sign.
    Modulo,
}

impl Division {
    fn of<T: Integer + Clone>(self, dividend: &T, divisor: &T) -> T {
        match self {
            Self::Quotient => dividend.div_rem(divisor).0,
            Self::Remainder => dividend.div_rem(divisor).1,
            Self::Modulo => dividend.mod_floor(divisor),
        }
    }

    pub fn of_floats(self, dividend: f64, divisor: f64) -> f64 {
        let rest = dividend % divisor;
        match self {
            Self::Quotient => (dividend / divisor).trunc(),
            _ if rest == 0.0 => 0.0,
            Self::Modulo if (rest < 0.0) != (divisor < 0.0) => rest + divisor,
            Self::Remainder | Self::Modulo => rest,
        }
    }
}

impl Number {
    /// A real, made whole without a change of exactness.
    pub fn rounded(&self, rounding: Rounding) -> Self {
        match self {
            Self::Float(float) => Self::Float(match rounding {
                Rounding::Floor => float.floor(),
                Rounding::Ceiling => float.ceil(),
                Rounding::Truncate => float.trunc(),
                Rounding::Nearest => float.round_ties_even(),
            }),
            Self::Ratio(ratio) => {
                let (floor, rest) = ratio.numer().div_mod_floor(ratio.denom());
                let goes_up = match rounding {
                    Rounding::Floor => false,
                    Rounding::Ceiling => true,
                    Rounding::Truncate => ratio.is_negative(),
                    Rounding::Nearest => match (rest << 1u8).cmp(ratio.denom()) {
                        Ordering::Equal => floor.is_odd(),
                        order => order.is_gt(),
                    },
                };
                (floor + u8::from(goes_up)).into()
            }
            whole => whole.clone(),
        }
    }

    /// The value of an exact integer.
    pub fn to_big(&self) -> Option<BigInt> {
        match self {
            Self::Small(small) => Some(BigInt::from(*small)),
            Self::Big(big) => Some(BigInt::clone(big)),
            _ => None,
        }
    }

    /// Whether this is an integer that two divides.
    pub fn is_even(&self) -> bool {
        match self {
            Self::Small(small) => small.is_even(),
            Self::Big(big) => big.is_even(),
            Self::Float(float) => float % 2.0 == 0.0,
            Self::Ratio(_) | Self::Complex(_) => false,
        }
    }

    /// Divides one integer by another.
    #[inline]
    pub fn divide_whole(&self, divisor: &Self, division: Division) -> Computed {
        match (self, divisor) {
            (Self::Small(a), Self::Small(b)) if *b > 0 => Ok(Self::Small(division.of(a, b))),
            _ => self.divide_whole_mixed(divisor, division),
        }
    }

    fn divide_whole_mixed(&self, divisor: &Self, division: Division) -> Computed {
        if divisor.is_zero() {
            return Err(NumberError::DivisionByZero);
        } else if self.is_exact_zero()
            || (division != Division::Quotient && divisor.magnitude().eqv(&Self::ONE))
        {
            return Ok(Self::ZERO);
        }
        Ok(match (self.to_big(), divisor.to_big()) {
            (Some(a), Some(b)) => division.of(&a, &b).into(),
            _ if division == Division::Quotient => self.divided_by(divisor)?.rounded(Rounding::Truncate),
            _ => (division.of_floats(self.to_f64(), divisor.to_f64())).into(),
        })
    }

    /// The numerator and denominator of a finite real's exact value.
    pub(super) fn terms(&self) -> Result<(BigInt, BigInt), NumberError> {
        let exact = self.to_exact()?;
        let parts = exact.fraction().ok_or(NumberError::NoExactForm)?;
        Ok((parts.top.into_owned(), parts.bottom.into_owned()))
    }

    /// Inexact if any of the operands that led to it is.
    fn as_exact_as(&self, operands: &[&Self]) -> Self {
        if operands.iter().all(|operand| operand.is_exact()) { self.clone() } else { self.to_inexact() }
    }

    pub fn numerator(&self) -> Computed {
        Ok(if self.is_integer() { self.clone() } else { Self::from(self.terms()?.0).as_exact_as(&[self]) })
    }

    pub fn denominator(&self) -> Computed {
        Ok(Self::from(self.terms()?.1).as_exact_as(&[self]))
    }

    /// The greatest rational that goes a whole number of times into both.
    pub fn gcd(&self, other: &Self) -> Computed {
        let ((a, b), (c, d)) = (self.terms()?, other.terms()?);
        Ok(fraction::coprime(fraction::gcd(&a, &c)?, least_multiple(&b, &d)?)?.as_exact_as(&[self, other]))
    }

    pub fn lcm(&self, other: &Self) -> Computed {
        let ((a, b), (c, d)) = (self.terms()?, other.terms()?);
        Ok(fraction::coprime(least_multiple(&a, &c)?, fraction::gcd(&b, &d)?)?.as_exact_as(&[self, other]))
    }

    /// The whole part of an integer's square root, which is imaginary for a negative one.
    pub fn integer_sqrt(&self) -> Computed {
        if self.is_zero() {
            return Ok(self.clone());
        }
        let root = Self::from(self.terms()?.0.abs().sqrt()).as_exact_as(&[self]);
        Ok(if self.is_negative() { Self::rectangular(Self::ZERO, root) } else { root })
    }

    /// The real that lies further in this direction: `max` for `Greater`, `min` for `Less`.
    pub fn extreme(&self, other: &Self, direction: Ordering) -> Self {
        match self.compare(other) {
            Some(order) => if order == direction { self } else { other }.as_exact_as(&[self, other]),
            None => Self::Float(f64::NAN),
        }
    }

    /// An exact integer times a power of two, rounded down.
    pub fn shifted(&self, places: &Self) -> Computed {
        let (value, distance) = (self.terms()?.0, places.magnitude().to_f64() as u64);
        if places.is_negative() || value.is_zero() {
            return Ok((&value >> distance.min(value.bits())).into());
        }
        ensure_fits(value.bits().saturating_add(distance))?;
        Ok((value << distance).into())
    }

    /// The exponent of the greatest power of ten that does not pass a positive finite real.
    pub fn order_of_magnitude(&self) -> Result<i64, NumberError> {
        let (top, bottom) = self.terms()?;
        let mut order = ((top.bits() as f64 - bottom.bits() as f64 + 1.0) * 2f64.log10()).ceil() as i64;
        let scale = |n: &BigInt, exponent: i64| n * BigInt::from(10).pow(exponent.max(0) as u32);
        while scale(&top, -order) < scale(&bottom, order) {
            order -= 1;
        }
        Ok(order)
    }

    /// The simplest rational that lies within `tolerance` of a real.
    pub fn rationalize(&self, tolerance: &Self) -> Computed {
        let (Ok(centre), Ok(reach)) = (self.to_exact(), tolerance.magnitude().to_exact()) else {
            let (centre, reach) = (self.to_f64(), tolerance.to_f64());
            return Ok(Self::Float(if reach.is_finite() { centre } else { (centre / reach).abs() }));
        };
        let (low, high) = (centre.magnitude().minus(&reach)?, centre.magnitude().plus(&reach)?);
        if !low.is_positive() {
            return Ok(Self::ZERO.as_exact_as(&[self]));
        }
        let size = simplest_between(low.terms()?, high.terms()?)?;
        Ok(if centre.is_negative() { size.negated() } else { size }.as_exact_as(&[self, tolerance]))
    }
}

fn least_multiple(left: &BigInt, right: &BigInt) -> Result<BigInt, NumberError> {
    if left.is_zero() || right.is_zero() {
        return Ok(BigInt::ZERO);
    }
    Ok(fraction::product(&(left / fraction::gcd(left, right)?), right)?.abs())
}

/// Follows the continued fractions of two positive bounds until they part.
fn simplest_between(mut low: (BigInt, BigInt), mut high: (BigInt, BigInt)) -> Computed {
    // Each term costs a division, so the work is quadratic.
    ensure_fits(low.1.bits().min(high.1.bits()) * 32)?;
    let (mut earlier, mut latest) = ([0, 1].map(BigInt::from), [1, 0].map(BigInt::from));
    loop {
        let (whole, rest) = low.0.div_rem(&low.1);
        let passes_an_integer = !rest.is_zero() && whole < &high.0 / &high.1;
        let term = whole + u8::from(passes_an_integer);
        let [top, bottom] = [0, 1].map(|part| &term * &latest[part] + &earlier[part]);
        if rest.is_zero() || passes_an_integer {
            return fraction::coprime(top, bottom);
        }
        (earlier, latest) = (latest, [top, bottom]);
        let high_rest = &high.0 % &high.1;
        (low, high) = ((high.1, high_rest), (low.1, rest));
    }
}
