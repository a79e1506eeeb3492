//! Numbers to text.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;

use super::{Notation, Number};

impl Number {
    pub fn to_text(&self, notation: Notation) -> String {
        let is_marked = matches!(notation, Notation::Student | Notation::StudentRatios) && !self.is_exact();
        let text = self.unmarked_text(notation);
        if is_marked { format!("#i{text}") } else { text }
    }

    /// An exact number in a radix from 2 to 36.
    pub fn to_text_in_radix(&self, radix: u32) -> Option<String> {
        Some(match self {
            Self::Ratio(ratio) => {
                format!("{}/{}", ratio.numer().to_str_radix(radix), ratio.denom().to_str_radix(radix))
            }
            Self::Complex(z) => {
                join_parts(&z.real.to_text_in_radix(radix)?, &z.imaginary.to_text_in_radix(radix)?)
            }
            other => other.to_big()?.to_str_radix(radix),
        })
    }

    fn unmarked_text(&self, notation: Notation) -> String {
        match self {
            Self::Small(small) => small.to_string(),
            Self::Big(big) => big.to_string(),
            Self::Float(float) if notation == Notation::Python => python_float(*float),
            Self::Float(float) => racket_float(*float),
            Self::Ratio(ratio) => (notation == Notation::Student)
                .then(|| terminating_decimal(ratio))
                .flatten()
                .unwrap_or_else(|| ratio.to_string()),
            Self::Complex(z) => {
                join_parts(&z.real.unmarked_text(notation), &z.imaginary.unmarked_text(notation))
            }
        }
    }
}

fn join_parts(real: &str, imaginary: &str) -> String {
    let sign = if imaginary.starts_with(['+', '-']) { "" } else { "+" };
    format!("{real}{sign}{imaginary}i")
}

/// The decimal of a fraction whose denominator has no factor but 2 and 5.
fn terminating_decimal(ratio: &BigRational) -> Option<String> {
    let twos = ratio.denom().trailing_zeros()?;
    let odd = ratio.denom() >> twos;
    // Only one power of five has any given length.
    let fives = ((odd.bits() - 1) as f64 / 5f64.log2()).ceil() as u64;
    let power_of_five = |exponent: u64| BigInt::from(5).pow(exponent as u32);
    if power_of_five(fives) != odd {
        return None;
    }
    let places = twos.max(fives);
    let scaled = (ratio.numer().abs() * power_of_five(places - fives)) << (places - twos);
    let sign = if ratio.is_negative() { "-" } else { "" };
    Some(format!("{sign}{}", with_point(&scaled.to_string(), places as usize)))
}

/// Puts a point before the last `places` digits, with a digit at least before it.
pub fn with_point(digits: &str, places: usize) -> String {
    let mut text = "0".repeat((places + 1).saturating_sub(digits.len())) + digits;
    text.insert(text.len() - places, '.');
    text
}

/// The fewest digits that read back as a finite float, which is `d.ddd` times ten to the `exponent`.
struct Shortest {
    sign: &'static str,
    digits: String,
    exponent: i32,
}

impl Shortest {
    fn of(float: f64) -> Self {
        let text = format!("{:e}", float.abs());
        let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        Self {
            sign: if float.is_sign_negative() { "-" } else { "" },
            digits: mantissa.replace('.', ""),
            exponent: exponent.parse().unwrap_or(0),
        }
    }

    /// How many zeros stand between the digits and the point; negative when digits follow the point.
    fn padding(&self) -> i32 {
        self.exponent + 1 - self.digits.len() as i32
    }

    fn positional(&self) -> String {
        match usize::try_from(self.padding()) {
            Ok(zeros) => format!("{}{}{}.0", self.sign, self.digits, "0".repeat(zeros)),
            Err(_) => format!("{}{}", self.sign, with_point(&self.digits, -self.padding() as usize)),
        }
    }

    fn scientific(&self, exponent_width: usize) -> String {
        let (first, rest) = self.digits.split_at(1);
        let point = if rest.is_empty() { "" } else { "." };
        format!("{}{first}{point}{rest}e{:+0width$}", self.sign, self.exponent, width = exponent_width + 1)
    }
}

fn racket_float(float: f64) -> String {
    if float.is_nan() {
        return "+nan.0".to_owned();
    } else if float.is_infinite() {
        return format!("{float:+}.0");
    }
    let shortest = Shortest::of(float);
    let is_positional = shortest.exponent >= -4 && (shortest.exponent < 14 || shortest.padding() <= 3);
    if is_positional { shortest.positional() } else { shortest.scientific(1) }
}

fn python_float(float: f64) -> String {
    if !float.is_finite() {
        return float.to_string().to_lowercase();
    }
    let shortest = Shortest::of(float);
    if (-4..16).contains(&shortest.exponent) { shortest.positional() } else { shortest.scientific(2) }
}
