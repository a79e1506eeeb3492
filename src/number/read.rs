//! Text to numbers.

use num_bigint::BigInt;
use num_traits::Zero;

use super::{Computed, Decimals, Number, NumberError, ensure_fits, fraction};

impl Number {
    /// Reads Racket's number syntax in a radix from 2 to 16. `Ok(None)` means that the text is not a number.
    pub fn parse(text: &str, radix: u32, decimals: Decimals) -> Result<Option<Self>, NumberError> {
        if let Ok(small) = i64::from_str_radix(text, radix) {
            return Ok(Some(Self::Small(small)));
        }
        let Some(mut scanner) = Scanner::after_prefixes(text, radix) else { return Ok(None) };
        let Some(literal) = scanner.literal() else { return Ok(None) };
        let value = |real: &Real| real.value(scanner.radix, scanner.forced, decimals);
        Ok(Some(match literal {
            Literal::Real(real) => value(&real)?,
            Literal::Rectangular(real, imaginary) => Self::rectangular(value(&real)?, value(&imaginary)?),
            Literal::Polar(magnitude, angle) => {
                let number = Self::polar(&value(&magnitude)?, &value(&angle)?);
                if scanner.forced == Some(Decimals::Exact) { number.to_exact()? } else { number }
            }
        }))
    }

    /// Reads CS 61A's syntax: what starts with a digit, sign or dot and is a Python `int` or `float`.
    pub fn parse_python(text: &str) -> Option<Self> {
        if !text.starts_with(|c: char| c.is_ascii_digit() || matches!(c, '+' | '-' | '.')) {
            return None;
        }
        let is_digit = |c: char| c.is_ascii_digit();
        let between_digits =
            |at: usize| text[..at].ends_with(is_digit) && text[at + 1..].starts_with(is_digit);
        if !text.match_indices('_').all(|(at, _)| between_digits(at)) {
            return None;
        }
        let text = text.replace('_', "");
        if text.strip_prefix(['+', '-']).unwrap_or(&text).chars().all(is_digit) {
            Self::parse(&text, 10, Decimals::Inexact).ok()?
        } else {
            text.parse().ok().map(Self::Float)
        }
    }
}

enum Literal<'a> {
    Real(Real<'a>),
    Rectangular(Real<'a>, Real<'a>),
    Polar(Real<'a>, Real<'a>),
}

/// A real as it is written. Nothing is computed until the whole text is known to be a number.
enum Real<'a> {
    Special(f64),
    Finite(Finite<'a>),
}

/// Runs of digits may end in `#`s, which stand for unknown digits and count as zeros.
#[derive(Default)]
struct Finite<'a> {
    is_negative: bool,
    whole: &'a str,
    after_point: Option<&'a str>,
    denominator: Option<&'a str>,
    exponent: Option<i64>,
}

struct Scanner<'a> {
    rest: &'a str,
    radix: u32,
    /// The exactness that `#e` or `#i` asks for.
    forced: Option<Decimals>,
}

impl<'a> Scanner<'a> {
    fn after_prefixes(mut text: &'a str, default_radix: u32) -> Option<Self> {
        let (mut radix, mut forced) = (None, None);
        while let [b'#', letter, ..] = text.as_bytes() {
            let is_repeated = match letter.to_ascii_lowercase() {
                b'e' => forced.replace(Decimals::Exact).is_some(),
                b'i' => forced.replace(Decimals::Inexact).is_some(),
                b'b' => radix.replace(2).is_some(),
                b'o' => radix.replace(8).is_some(),
                b'd' => radix.replace(10).is_some(),
                b'x' => radix.replace(16).is_some(),
                _ => return None,
            };
            if is_repeated {
                return None;
            }
            text = &text[2..];
        }
        Some(Self { rest: text, radix: radix.unwrap_or(default_radix), forced })
    }

    fn literal(&mut self) -> Option<Literal<'a>> {
        let start = self.rest;
        if let Some(imaginary) = self.imaginary() {
            return Some(Literal::Rectangular(Real::Finite(Finite::digit("0")), imaginary));
        }
        self.rest = start;
        let first = self.real()?;
        if self.rest.is_empty() {
            Some(Literal::Real(first))
        } else if self.eat("@") {
            let starts_with_point = self.rest.starts_with('.');
            self.real()
                .filter(|_| self.rest.is_empty() && !starts_with_point)
                .map(|angle| Literal::Polar(first, angle))
        } else {
            self.imaginary().map(|imaginary| Literal::Rectangular(first, imaginary))
        }
    }

    /// A signed imaginary part that ends the text.
    fn imaginary(&mut self) -> Option<Real<'a>> {
        if self.rest.strip_prefix(['+', '-'])?.eq_ignore_ascii_case("i") {
            return Some(Real::Finite(Finite { is_negative: self.eat("-"), ..Finite::digit("1") }));
        }
        self.real().filter(|_| self.rest.eq_ignore_ascii_case("i"))
    }

    fn real(&mut self) -> Option<Real<'a>> {
        let is_negative = self.eat("-");
        if is_negative || self.eat("+") {
            if self.eat("inf.0") || self.eat("inf.f") {
                return Some(Real::Special(if is_negative { f64::NEG_INFINITY } else { f64::INFINITY }));
            } else if self.eat("nan.0") || self.eat("nan.f") {
                return Some(Real::Special(f64::NAN));
            }
        }
        let has_digits = |run: &str| !run.is_empty() && !run.starts_with('#');
        let mut finite = Finite { is_negative, whole: self.digits(), ..Finite::default() };
        if self.eat(".") {
            let after = self.digits();
            if has_digits(after) && finite.whole.ends_with('#') {
                return None;
            }
            finite.after_point = Some(after);
        } else if self.eat("/") {
            finite.denominator = Some(Some(self.digits()).filter(|run| has_digits(run))?);
        }
        if !has_digits(finite.whole) && !finite.after_point.is_some_and(has_digits) {
            return None;
        }
        let is_digit_next = self.rest.starts_with(|c: char| c.is_digit(self.radix));
        if !is_digit_next && ["e", "d", "f", "s", "l"].iter().any(|marker| self.eat(marker)) {
            finite.exponent = Some(self.exponent()?);
        }
        Some(Real::Finite(finite))
    }

    fn exponent(&mut self) -> Option<i64> {
        let is_negative = !self.eat("+") && self.eat("-");
        let digits = self.digits();
        if digits.is_empty() || digits.ends_with('#') {
            return None;
        }
        // Every exponent beyond this one means the same: too large, infinite or zero.
        let size = i64::from(u32::from_str_radix(digits, self.radix).unwrap_or(u32::MAX));
        Some(if is_negative { -size } else { size })
    }

    fn digits(&mut self) -> &'a str {
        let after = self.rest.trim_start_matches(|c: char| c.is_digit(self.radix)).trim_start_matches('#');
        let run = &self.rest[..self.rest.len() - after.len()];
        self.rest = after;
        run
    }

    fn eat(&mut self, word: &str) -> bool {
        match self.rest.split_at_checked(word.len()) {
            Some((start, after)) if start.eq_ignore_ascii_case(word) => {
                self.rest = after;
                true
            }
            _ => false,
        }
    }
}

impl Real<'_> {
    fn value(&self, radix: u32, forced: Option<Decimals>, decimals: Decimals) -> Computed {
        match self {
            Self::Special(_) if forced == Some(Decimals::Exact) => Err(NumberError::NoExactForm),
            Self::Special(float) => Ok(Number::Float(*float)),
            Self::Finite(finite) => {
                let written = if finite.is_decimal() { decimals } else { Decimals::Exact };
                let size = match forced.unwrap_or(written) {
                    Decimals::Exact => finite.exact_size(radix)?,
                    Decimals::Inexact => Number::Float(finite.inexact_size(radix)?),
                };
                Ok(if finite.is_negative { size.negated() } else { size })
            }
        }
    }
}

impl Finite<'_> {
    fn digit(whole: &'static str) -> Self {
        Self { whole, ..Self::default() }
    }

    fn is_decimal(&self) -> bool {
        self.after_point.is_some()
            || self.exponent.is_some()
            || self.whole.ends_with('#')
            || self.denominator.is_some_and(|run| run.ends_with('#'))
    }

    /// The size as `top / bottom * radix ^ scale`.
    fn terms(&self, radix: u32) -> Result<(BigInt, BigInt, i64), NumberError> {
        let integer = |run: &str| {
            let run = run.trim_start_matches('0').replace('#', "0");
            ensure_fits((run.len().saturating_sub(1) as f64 * f64::from(radix).log2()) as u64)?;
            Ok(BigInt::parse_bytes(run.as_bytes(), radix).unwrap_or_default())
        };
        let after_point = self.after_point.unwrap_or("");
        let scale = self.exponent.unwrap_or(0) - after_point.len() as i64;
        Ok((integer(&[self.whole, after_point].concat())?, integer(self.denominator.unwrap_or("1"))?, scale))
    }

    fn exact_size(&self, radix: u32) -> Computed {
        let (top, bottom, scale) = self.terms(radix)?;
        let unscaled = fraction::integer(top)?.divided_by(&fraction::integer(bottom)?)?;
        if scale == 0 || unscaled.is_zero() {
            return Ok(unscaled);
        }
        ensure_fits((scale.abs() as f64 * f64::from(radix).log2()) as u64)?;
        let power = BigInt::from(radix).pow(scale.unsigned_abs() as u32).into();
        if scale > 0 { unscaled.times(&power) } else { unscaled.divided_by(&power) }
    }

    fn inexact_size(&self, radix: u32) -> Result<f64, NumberError> {
        /// No float is this many binary places from one.
        const BEYOND_FLOATS: f64 = 1100.0;
        let (top, bottom, scale) = self.terms(radix)?;
        if bottom.is_zero() && !self.denominator.is_some_and(|run| run.ends_with('#')) {
            return Err(NumberError::DivisionByZero);
        } else if top.is_zero() || bottom.is_zero() {
            return Ok(f64::from(!top.is_zero()) / f64::from(!bottom.is_zero()));
        }
        let places = top.bits() as f64 - bottom.bits() as f64 + scale as f64 * f64::from(radix).log2();
        if places.abs() > BEYOND_FLOATS {
            return Ok(places.exp2());
        }
        let power = BigInt::from(radix).pow(scale.unsigned_abs() as u32);
        let (top, bottom) = if scale > 0 { (top * power, bottom) } else { (top, bottom * power) };
        Ok(fraction::nearest_float(top, bottom))
    }
}
