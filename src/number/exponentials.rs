//! Powers and logarithms. WebAssembly's own maths library misses the last digit of e, and MinGW's that of 10⁻⁷.

#[cfg(not(unix))]
pub use pxfm::{f_asinh as asinh, f_cosh as cosh, f_exp as exp, f_log as ln, f_pow as pow, f_sinh as sinh};

#[cfg(unix)]
pub use system::{asinh, cosh, exp, ln, pow, sinh};

#[cfg(unix)]
mod system {
    pub fn exp(x: f64) -> f64 {
        x.exp()
    }

    pub fn ln(x: f64) -> f64 {
        x.ln()
    }

    pub fn pow(base: f64, power: f64) -> f64 {
        base.powf(power)
    }

    pub fn sinh(x: f64) -> f64 {
        x.sinh()
    }

    pub fn asinh(x: f64) -> f64 {
        x.asinh()
    }

    pub fn cosh(x: f64) -> f64 {
        x.cosh()
    }
}
