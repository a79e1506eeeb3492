//! Circular and hyperbolic functions. Complex arguments follow Kahan's formulas for the branch cuts.
//!
//! The hyperbolic ones work from `exp` wherever nothing cancels, as Racket's do: it shows in the last digit.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::exponentials::exp;
use super::powers::complex_root;
use super::{Computed, Number, NumberError};

impl Number {
    /// Applies a function in its real or complex form.
    fn through(&self, real: fn(f64) -> f64, complex: fn(Complex64) -> Complex64) -> Self {
        if self.is_real() { real(self.to_f64()).into() } else { complex(self.to_complex()).into() }
    }

    pub fn sin(&self) -> Self {
        if self.is_exact_zero() { Self::ZERO } else { self.through(f64::sin, Complex64::sin) }
    }

    pub fn cos(&self) -> Self {
        if self.is_exact_zero() { Self::ONE } else { self.through(f64::cos, Complex64::cos) }
    }

    pub fn tan(&self) -> Self {
        let complex = |z| turned_back(complex_tanh(turned(z)));
        if self.is_exact_zero() { Self::ZERO } else { self.through(f64::tan, complex) }
    }

    pub fn asin(&self) -> Self {
        match self.beyond_unit_interval() {
            _ if self.is_exact_zero() => Self::ZERO,
            Some((z, below, above)) => {
                let adjacent = if self.is_real() { 0.0 } else { (below * above).re };
                Complex64::new(z.re.atan2(adjacent), (below.conj() * above).im.asinh()).into()
            }
            None => self.to_f64().asin().into(),
        }
    }

    pub fn acos(&self) -> Self {
        match self.beyond_unit_interval() {
            _ if self.eqv(&Self::ONE) => Self::ZERO,
            Some((_, below, above)) => {
                Complex64::new(2.0 * below.re.atan2(above.re), (above.conj() * below).im.asinh()).into()
            }
            None => self.to_f64().acos().into(),
        }
    }

    /// `z`, `√(1 - z)` and `√(1 + z)`, for a number whose inverse sine is not real.
    fn beyond_unit_interval(&self) -> Option<(Complex64, Complex64, Complex64)> {
        let mut z = self.to_complex();
        if self.is_real() {
            z.im = 0f64.copysign(-z.re);
        }
        (!self.is_real() || z.re.abs() > 1.0)
            .then(|| (z, complex_root(Complex64::new(1.0 - z.re, -z.im)), complex_root(z + 1.0)))
    }

    /// Exact `+i` and `-i` have no inverse tangent.
    pub fn atan(&self) -> Computed {
        match self.parts() {
            (Self::Small(0), Self::Small(0)) => Ok(Self::ZERO),
            (Self::Small(0), Self::Small(1 | -1)) => Err(NumberError::DivisionByZero),
            _ => Ok(self.through(f64::atan, |z| turned_back(complex_atanh(turned(z))))),
        }
    }

    /// The direction from the origin of the point with real coordinates `x` and `y`.
    pub fn direction(y: &Self, x: &Self) -> Computed {
        match (y, x) {
            (Self::Small(0), Self::Small(0)) => Err(NumberError::DivisionByZero),
            (Self::Small(0), _) if x.to_f64().is_sign_positive() && !x.to_f64().is_nan() => Ok(Self::ZERO),
            _ if x.is_exact() && y.is_exact() && [x, y].iter().any(|n| n.is_beyond_floats()) => {
                let scale = x.magnitude().plus(&y.magnitude())?;
                Ok(y.divided_by(&scale)?.to_f64().atan2(x.divided_by(&scale)?.to_f64()).into())
            }
            _ => Ok(y.to_f64().atan2(x.to_f64()).into()),
        }
    }

    pub fn angle(&self) -> Computed {
        match self {
            Self::Complex(z) => Self::direction(&z.imaginary, &z.real),
            Self::Small(0) => Err(NumberError::DivisionByZero),
            Self::Float(float) if float.is_nan() => Ok(self.clone()),
            _ if self.to_f64().is_sign_negative() => Ok(PI.into()),
            _ => Ok(Self::ZERO),
        }
    }

    pub fn sinh(&self) -> Self {
        let real = |x: f64| if x.abs() < 0.13 { x.sinh() } else { (exp(x) - exp(-x)) / 2.0 };
        if self.is_zero() { self.clone() } else { self.through(real, Complex64::sinh) }
    }

    pub fn cosh(&self) -> Self {
        self.through(|x| (exp(x) + exp(-x)) / 2.0, |z| (z.exp() + (-z).exp()) / 2.0)
    }

    pub fn tanh(&self) -> Self {
        let real = |x: f64| {
            if x.abs() < 0.55 { x.tanh() } else { (1.0 - 2.0 / (1.0 + exp(2.0 * x.abs()))).copysign(x) }
        };
        if self.is_zero() { self.clone() } else { self.through(real, complex_tanh) }
    }
}

/// `z` times `i`.
fn turned(z: Complex64) -> Complex64 {
    Complex64::new(-z.im, z.re)
}

/// `z` over `i`.
fn turned_back(z: Complex64) -> Complex64 {
    Complex64::new(z.im, -z.re)
}

fn complex_tanh(z: Complex64) -> Complex64 {
    let (tangent, sinh) = (z.im.tan(), z.re.sinh());
    let secant_squared = 1.0 + tangent * tangent;
    let scale = 1.0 + secant_squared * (sinh * sinh);
    if scale.is_infinite() {
        return Complex64::new(z.re.signum(), 0f64.copysign(z.im));
    }
    Complex64::new(secant_squared * ((1.0 + sinh * sinh).sqrt() * sinh), tangent) / scale
}

fn complex_atanh(z: Complex64) -> Complex64 {
    let (x, y) = (z.re.abs(), z.im);
    let real = (4.0 * x / ((1.0 - x) * (1.0 - x) + y * y)).ln_1p() / 4.0;
    Complex64::new(real.copysign(z.re), (2.0 * y).atan2((1.0 - x) * (1.0 + x) - y * y) / 2.0)
}
