//! Racket's numeric tower: small and big integers, rationals, floats and complex numbers.

mod arithmetic;
mod compare;
pub mod exponentials;
mod fraction;
mod integers;
mod powers;
mod read;
#[cfg(test)]
mod tests;
mod trigonometry;
mod write;

use std::fmt;
use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

pub use fraction::nearest_float;
pub use integers::{Division, Rounding};
pub use write::with_point;

/// The most binary digits in an exact integer: about 1.26 million decimal ones.
pub const MOST_BITS: u64 = 1 << 22;

/// A number in its simplest form: a `Big` never fits a `Small`, a `Ratio` is never whole,
/// and a `Complex` never has an exact zero as its imaginary part.
#[derive(Clone, Debug)]
pub enum Number {
    Small(i64),
    Float(f64),
    Big(Arc<BigInt>),
    Ratio(Arc<BigRational>),
    Complex(Arc<Complex>),
}

/// Both parts are real, and both exact or both inexact.
#[derive(Debug)]
pub struct Complex {
    pub real: Number,
    pub imaginary: Number,
}

/// What a decimal point means in a literal with no `#e` or `#i`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decimals {
    Exact,
    Inexact,
}

/// How a language writes numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// `0.5`, `1/3`, `#i1.5`.
    Student,
    /// `1/2`, `#i1.5`.
    StudentRatios,
    /// `1/2`, `1.5`, as `number->string` gives.
    Racket,
    /// CS 61A's: `1e-05`, `6.0`.
    Python,
}

/// Why an operation has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NumberError {
    DivisionByZero,
    /// The result would pass [`MOST_BITS`].
    TooLarge,
    /// An infinity or NaN was asked to be exact.
    NoExactForm,
}

impl fmt::Display for NumberError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::DivisionByZero => f.write_str("division by zero"),
            Self::TooLarge => write!(
                f,
                "the number is too large (the limit is {MOST_BITS} binary digits, and less in a fraction)"
            ),
            Self::NoExactForm => f.write_str("no exact representation"),
        }
    }
}

/// A number, or the reason that there is none.
pub type Computed = Result<Number, NumberError>;

/// Refuses work whose result is known to need at least this many bits.
fn ensure_fits(bits: u64) -> Result<(), NumberError> {
    if bits > MOST_BITS { Err(NumberError::TooLarge) } else { Ok(()) }
}

impl From<i64> for Number {
    #[inline]
    fn from(integer: i64) -> Self {
        Self::Small(integer)
    }
}

impl From<usize> for Number {
    fn from(count: usize) -> Self {
        i64::try_from(count).map_or_else(|_| BigInt::from(count).into(), Self::Small)
    }
}

impl From<f64> for Number {
    #[inline]
    fn from(float: f64) -> Self {
        Self::Float(float)
    }
}

impl From<BigInt> for Number {
    fn from(integer: BigInt) -> Self {
        integer.to_i64().map_or_else(|| Self::Big(Arc::new(integer)), Self::Small)
    }
}

impl Number {
    pub const ZERO: Self = Self::Small(0);
    pub const ONE: Self = Self::Small(1);

    /// The number with these real parts. If one is inexact both become so, unless the second is exact 0.
    pub fn rectangular(real: Self, imaginary: Self) -> Self {
        if imaginary.is_exact_zero() {
            real
        } else if real.is_exact() == imaginary.is_exact() {
            Self::Complex(Arc::new(Complex { real, imaginary }))
        } else {
            Self::rectangular(real.to_inexact(), imaginary.to_inexact())
        }
    }

    /// The number with this real magnitude and angle.
    pub fn polar(magnitude: &Self, angle: &Self) -> Self {
        if magnitude.is_exact_zero() || angle.is_exact_zero() {
            return magnitude.clone();
        }
        let (length, (sine, cosine)) = (magnitude.to_f64(), angle.to_f64().sin_cos());
        Self::rectangular((length * cosine).into(), (length * sine).into())
    }

    pub fn real_part(&self) -> &Self {
        match self {
            Self::Complex(complex) => &complex.real,
            real => real,
        }
    }

    pub fn imaginary_part(&self) -> &Self {
        match self {
            Self::Complex(complex) => &complex.imaginary,
            _ => &Self::Small(0),
        }
    }

    /// The float nearest to the real part.
    pub fn to_f64(&self) -> f64 {
        match self {
            Self::Small(small) => *small as f64,
            Self::Float(float) => *float,
            Self::Big(big) => big.to_f64().unwrap_or(f64::NAN),
            Self::Ratio(ratio) => ratio.to_f64().unwrap_or(f64::NAN),
            Self::Complex(complex) => complex.real.to_f64(),
        }
    }

    /// The value of an exact integer that fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self {
            Self::Small(small) => Some(*small),
            _ => None,
        }
    }

    pub fn to_inexact(&self) -> Self {
        match self {
            Self::Complex(z) => Self::rectangular(z.real.to_inexact(), z.imaginary.to_inexact()),
            real => Self::Float(real.to_f64()),
        }
    }

    pub fn to_exact(&self) -> Computed {
        match self {
            Self::Float(float) => fraction::from_float(*float).ok_or(NumberError::NoExactForm),
            Self::Complex(z) => Ok(Self::rectangular(z.real.to_exact()?, z.imaginary.to_exact()?)),
            exact => Ok(exact.clone()),
        }
    }

    pub fn is_exact(&self) -> bool {
        !matches!(self.real_part(), Self::Float(_))
    }

    #[inline]
    pub fn is_real(&self) -> bool {
        !matches!(self, Self::Complex(_))
    }

    /// Racket's `integer?`, which whole floats satisfy too.
    pub fn is_integer(&self) -> bool {
        match self {
            Self::Small(_) | Self::Big(_) => true,
            Self::Float(float) => float.fract() == 0.0,
            Self::Ratio(_) | Self::Complex(_) => false,
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        match self {
            Self::Small(small) => *small == 0,
            Self::Float(float) => *float == 0.0,
            Self::Big(_) | Self::Ratio(_) => false,
            Self::Complex(complex) => complex.real.is_zero() && complex.imaginary.is_zero(),
        }
    }

    pub fn is_exact_zero(&self) -> bool {
        matches!(self, Self::Small(0))
    }

    /// Racket's `rational?`: a real that is neither infinite nor NaN.
    pub fn is_finite(&self) -> bool {
        self.is_real() && (self.is_exact() || self.to_f64().is_finite())
    }

    /// Whether an exact real is too large or too small for a float to stand for it.
    fn is_beyond_floats(&self) -> bool {
        matches!(self, Self::Big(_) | Self::Ratio(_)) && !self.to_f64().is_normal()
    }

    /// How many machine words the digits fill, if they need more than the number itself.
    pub fn words(&self) -> usize {
        match self {
            Self::Small(_) | Self::Float(_) => 0,
            Self::Big(big) => big.iter_u64_digits().len(),
            Self::Ratio(ratio) => {
                ratio.numer().iter_u64_digits().len() + ratio.denom().iter_u64_digits().len()
            }
            Self::Complex(complex) => complex.real.words() + complex.imaginary.words(),
        }
    }

    /// Whether this is a real above zero.
    pub fn is_positive(&self) -> bool {
        self.compare(&Self::ZERO).is_some_and(|order| order.is_gt())
    }

    /// Whether this is a real below zero.
    pub fn is_negative(&self) -> bool {
        match self {
            Self::Small(small) => *small < 0,
            Self::Float(float) => *float < 0.0,
            Self::Big(big) => big.is_negative(),
            Self::Ratio(ratio) => ratio.is_negative(),
            Self::Complex(_) => false,
        }
    }
}
