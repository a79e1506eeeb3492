//! Exact arithmetic on a numerator and a denominator.
//!
//! `num-rational` only stores the result: its own operations reduce by a gcd that takes a pass for each bit,
//! and its comparison recurses.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Float, One, Signed, ToPrimitive, Zero};

use super::{Computed, MOST_BITS, Number, NumberError, ensure_fits};

/// A gcd takes quadratic time, so what it must work through has a lower limit than an integer.
const MOST_GCD_BITS: u64 = MOST_BITS / 8;

/// An exact real in lowest terms, with a positive denominator.
pub(super) struct Fraction<'a> {
    pub top: Cow<'a, BigInt>,
    pub bottom: Cow<'a, BigInt>,
}

impl Number {
    /// The parts of an exact real.
    pub(super) fn fraction(&self) -> Option<Fraction<'_>> {
        let whole = |top| Some(Fraction { top, bottom: Cow::Owned(BigInt::one()) });
        match self {
            Self::Small(small) => whole(Cow::Owned(BigInt::from(*small))),
            Self::Big(big) => whole(Cow::Borrowed(&**big)),
            Self::Ratio(ratio) => {
                Some(Fraction { top: Cow::Borrowed(ratio.numer()), bottom: Cow::Borrowed(ratio.denom()) })
            }
            Self::Float(_) | Self::Complex(_) => None,
        }
    }
}

impl Fraction<'_> {
    pub fn plus(&self, other: &Self) -> Computed {
        if self.bottom.is_one() && other.bottom.is_one() {
            return integer(&*self.top + &*other.top);
        }
        let shared = gcd(&self.bottom, &other.bottom)?;
        let (left, right) = (&*self.bottom / &shared, &*other.bottom / &shared);
        let top = product(&self.top, &right)? + product(&other.top, &left)?;
        let common = gcd(&top, &shared)?;
        coprime(top / &common, product(&left, &(&*other.bottom / &common))?)
    }

    pub fn times(&self, other: &Self) -> Computed {
        if self.bottom.is_one() && other.bottom.is_one() {
            return integer(product(&self.top, &other.top)?);
        }
        let (down, up) = (gcd(&self.top, &other.bottom)?, gcd(&other.top, &self.bottom)?);
        coprime(
            product(&(&*self.top / &down), &(&*other.top / &up))?,
            product(&(&*self.bottom / &up), &(&*other.bottom / &down))?,
        )
    }

    pub fn reciprocal(&self) -> Result<Self, NumberError> {
        if self.top.is_zero() {
            return Err(NumberError::DivisionByZero);
        }
        Ok(Self { top: Cow::Owned(&*self.bottom * self.top.signum()), bottom: Cow::Owned(self.top.abs()) })
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        if self.bottom == other.bottom {
            return self.top.cmp(&other.top);
        }
        (&*self.top * &*other.bottom).cmp(&(&*other.top * &*self.bottom))
    }
}

pub(super) fn integer(value: BigInt) -> Computed {
    ensure_fits(value.bits())?;
    Ok(value.into())
}

pub(super) fn product(left: &BigInt, right: &BigInt) -> Result<BigInt, NumberError> {
    ensure_fits((left.bits() + right.bits()).saturating_sub(1))?;
    Ok(left * right)
}

/// `top / bottom`, where they share no factor and `bottom` is positive.
pub(super) fn coprime(top: BigInt, bottom: BigInt) -> Computed {
    ensure_fits(top.bits().max(bottom.bits()))?;
    Ok(if bottom.is_one() || top.is_zero() {
        top.into()
    } else {
        Number::Ratio(Arc::new(BigRational::new_raw(top, bottom)))
    })
}

/// The float nearest to `top / bottom`, which need not be in lowest terms.
pub fn nearest_float(top: BigInt, bottom: BigInt) -> f64 {
    BigRational::new_raw(top, bottom).to_f64().unwrap_or(f64::NAN)
}

/// The exact value of a finite float.
pub(super) fn from_float(float: f64) -> Option<Number> {
    if float == 0.0 || !float.is_finite() {
        return float.is_finite().then_some(Number::ZERO);
    }
    let (mantissa, exponent, sign) = float.integer_decode();
    let twos = mantissa.trailing_zeros();
    let (odd, exponent) = (BigInt::from(mantissa >> twos) * sign, i32::from(exponent) + twos as i32);
    coprime(odd << exponent.max(0), BigInt::one() << (-exponent).max(0)).ok()
}

/// The greatest common divisor, by Lehmer's method.
pub(super) fn gcd(left: &BigInt, right: &BigInt) -> Result<BigInt, NumberError> {
    if left.is_zero() || right.is_zero() {
        return Ok((left + right).abs());
    }
    // Powers of two are set aside first: they are all there is to the denominator of a float.
    let twos = [left, right].map(|n| n.trailing_zeros().unwrap_or(0));
    let (mut larger, mut smaller) = (left.abs() >> twos[0], right.abs() >> twos[1]);
    if larger < smaller {
        std::mem::swap(&mut larger, &mut smaller);
    }
    while !smaller.is_zero() {
        if let (Some(a), Some(b)) = (larger.to_u64(), smaller.to_u64()) {
            larger = a.gcd(&b).into();
            break;
        }
        let leap = if smaller.bits() > MOST_GCD_BITS { None } else { leading_steps(&larger, &smaller) };
        (larger, smaller) = match leap {
            Some([a, b, c, d]) => (&larger * a + &smaller * b, &larger * c + &smaller * d),
            None => {
                let rest = &larger % &smaller;
                if rest.bits() > MOST_GCD_BITS {
                    return Err(NumberError::TooLarge);
                }
                (smaller, rest)
            }
        };
    }
    Ok(larger << twos[0].min(twos[1]))
}

/// The matrix of as many of Euclid's steps as the leading bits alone decide, if they decide any.
fn leading_steps(larger: &BigInt, smaller: &BigInt) -> Option<[i128; 4]> {
    let dropped = larger.bits().saturating_sub(124);
    let (mut x, mut y) = ((larger >> dropped).to_i128()?, (smaller >> dropped).to_i128()?);
    let [mut a, mut b, mut c, mut d] = [1, 0, 0, 1];
    while y + c > 0 && y + d > 0 {
        let quotient = (x + a) / (y + c);
        if quotient != (x + b) / (y + d) {
            break;
        }
        [a, b, c, d] = [c, d, a - quotient * c, b - quotient * d];
        (x, y) = (y, x - quotient * y);
    }
    (b != 0).then_some([a, b, c, d])
}
