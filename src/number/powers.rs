//! Roots, powers and logarithms.

use std::f64::consts::{LN_2, PI};

use num_bigint::BigInt;
use num_complex::Complex64;
use num_traits::Signed;

use super::exponentials::{exp, ln, pow};
use super::{Computed, Number, NumberError, ensure_fits, fraction};

impl From<Complex64> for Number {
    fn from(z: Complex64) -> Self {
        Self::rectangular(z.re.into(), z.im.into())
    }
}

impl Number {
    pub(super) fn to_complex(&self) -> Complex64 {
        Complex64::new(self.to_f64(), self.imaginary_part().to_f64())
    }

    /// The principal square root, exact whenever it can be.
    pub fn sqrt(&self) -> Self {
        match self {
            Self::Complex(_) => {
                self.exact_complex_root().unwrap_or_else(|| complex_root(self.to_complex()).into())
            }
            _ if self.is_negative() => Self::rectangular(Self::ZERO, self.negated().sqrt()),
            _ => self.exact_root().unwrap_or_else(|| Self::Float(self.inexact_root())),
        }
    }

    fn exact_root(&self) -> Option<Self> {
        if let Self::Small(small) = self {
            return small.checked_isqrt().filter(|root| root * root == *small).map(Self::Small);
        }
        let root = |n: &BigInt| Some(n.sqrt()).filter(|root| root * root == *n);
        let parts = self.fraction().filter(|parts| !parts.top.is_negative())?;
        fraction::coprime(root(&parts.top)?, root(&parts.bottom)?).ok()
    }

    fn inexact_root(&self) -> f64 {
        let float = self.to_f64();
        match self.fraction() {
            Some(parts) if !float.is_normal() => {
                let (top, bottom) = ((&*parts.top * &*parts.bottom) << 128u8, &*parts.bottom << 64u8);
                fraction::nearest_float(top.sqrt(), bottom)
            }
            _ => float.sqrt(),
        }
    }

    fn exact_complex_root(&self) -> Option<Self> {
        let (real, imaginary) = self.parts();
        let two = Self::Small(2);
        let root_real = self.magnitude().plus(real).ok()?.divided_by(&two).ok()?.exact_root()?;
        let root_imaginary = imaginary.divided_by(&root_real).ok()?.divided_by(&two).ok()?;
        Some(Self::rectangular(root_real, root_imaginary))
    }

    pub fn exp(&self) -> Self {
        match self {
            Self::Small(0) => Self::ONE,
            Self::Complex(z) => Self::polar(&exp(z.real.to_f64()).into(), &z.imaginary),
            real => Self::Float(exp(real.to_f64())),
        }
    }

    /// The natural logarithm. Exact zero has none.
    pub fn log(&self) -> Computed {
        Ok(match self {
            Self::Small(0) => return Err(NumberError::DivisionByZero),
            Self::Small(1) => Self::ZERO,
            Self::Complex(_) if self.is_exact() => {
                Complex64::new(self.times(&self.conjugate())?.real_log() / 2.0, self.to_complex().arg())
                    .into()
            }
            Self::Complex(_) => self.to_complex().ln().into(),
            _ if self.is_negative() => Complex64::new(self.negated().real_log(), PI).into(),
            _ => Self::Float(self.real_log()),
        })
    }

    /// The logarithm of a real that is not negative, even one beyond the range of floats.
    pub fn real_log(&self) -> f64 {
        let whole_log = |n: &BigInt| {
            let twos = if n.bits() < f64::MAX_EXP as u64 { 0 } else { n.bits() };
            ln(fraction::nearest_float(n.clone(), BigInt::from(1) << twos)) + twos as f64 * LN_2
        };
        let float = self.to_f64();
        match self.fraction() {
            Some(parts) if !float.is_normal() => whole_log(&parts.top) - whole_log(&parts.bottom),
            _ => ln(float),
        }
    }

    pub fn expt(&self, power: &Self) -> Computed {
        match (self, power) {
            (_, Self::Small(0)) | (Self::Small(1), _) => Ok(Self::ONE),
            (Self::Small(0), Self::Float(float)) if *float == 0.0 => Ok(Self::Float(1.0)),
            (Self::Small(0), Self::Float(float)) if float.is_nan() => Ok(power.clone()),
            (Self::Small(0), _) if power.real_part().is_positive() => Ok(Self::ZERO),
            (Self::Small(0), _) => Err(NumberError::DivisionByZero),
            (Self::Float(base), Self::Small(_) | Self::Big(_)) => {
                let size = pow(base.abs(), power.to_f64());
                Ok(Self::Float(if power.is_even() { size } else { size.copysign(*base) }))
            }
            (_, Self::Small(_) | Self::Big(_)) if power.is_negative() => {
                Self::ONE.divided_by(&self.whole_power(&power.negated())?)
            }
            (_, Self::Small(_) | Self::Big(_)) => self.whole_power(power),
            (_, Self::Ratio(_)) if power.plus(power)?.eqv(&Self::ONE) => Ok(self.sqrt()),
            (Self::Float(0.0), Self::Complex(z)) if !z.real.is_negative() => Ok(Self::Float(0.0)),
            _ if self.has_real_power(power) => Ok(Self::Float(pow(self.to_f64(), power.to_f64()))),
            _ => Ok(power.times(&self.log()?)?.exp()),
        }
    }

    /// Whether the floats' own power function gives the answer.
    fn has_real_power(&self, power: &Self) -> bool {
        self.is_real()
            && power.is_real()
            && !self.is_beyond_floats()
            && (!self.is_negative() || power.is_integer())
    }

    /// Raises to a positive exact integer.
    fn whole_power(&self, power: &Self) -> Computed {
        let exponent = power.terms()?.0;
        if let (Self::Small(base), Ok(exponent)) = (self, u32::try_from(&exponent))
            && let Some(small) = base.checked_pow(exponent)
        {
            return Ok(Self::Small(small));
        }
        if let Some(parts) = self.fraction().filter(|parts| parts.top.bits().max(parts.bottom.bits()) > 1) {
            let larger = Self::from(parts.top.abs().max(parts.bottom.abs()));
            ensure_fits((larger.real_log() / LN_2 * power.to_f64()) as u64)?;
            let exponent = u32::try_from(exponent).map_err(|_| NumberError::TooLarge)?;
            return fraction::coprime(parts.top.pow(exponent), parts.bottom.pow(exponent));
        }
        let (mut result, mut square) = (Self::ONE, self.clone());
        for bit in 0..exponent.bits() {
            if bit > 0 {
                square = square.times(&square)?;
            }
            if exponent.bit(bit) {
                result = result.times(&square)?;
            }
        }
        Ok(result)
    }
}

/// The principal root, with the sign of a zero imaginary part choosing the side of the cut.
pub(super) fn complex_root(z: Complex64) -> Complex64 {
    let length = z.norm();
    if z.im.is_infinite() {
        return Complex64::new(f64::INFINITY, z.im);
    } else if length == 0.0 {
        return Complex64::new(0.0, z.im);
    }
    let larger = (z.re.abs() / 2.0 + length / 2.0).sqrt();
    let smaller = z.im / larger / 2.0;
    if z.re < 0.0 {
        Complex64::new(smaller.abs(), larger.copysign(z.im))
    } else {
        Complex64::new(larger, smaller)
    }
}
