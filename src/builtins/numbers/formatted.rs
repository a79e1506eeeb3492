//! `~r`, and the student languages' `number->string-digits`.

use super::Family;
use super::operands::{Domain, fault};
use crate::number::{Computed, Number, NumberError, Rounding, with_point};
use crate::runtime::Call;
use crate::term::{Arity, Builtin, Fault, Library, Value};

const KEYWORDS: &[&str] = &[
    "sign",
    "base",
    "precision",
    "notation",
    "format-exponent",
    "min-width",
    "pad-string",
    "groups",
    "group-sep",
    "decimal-sep",
];

pub static FAMILY: Family = &[
    Builtin::compute(
        "(~r rational [#:precision places] [#:min-width width] [#:pad-string string] ...) -> string",
        format,
    )
    .taking(Arity::exactly(1))
    .with_keywords(KEYWORDS)
    .offered_in(Library::RACKET)
    .help(
        "The number written with at most six decimal places, or as the keywords ask. A precision \
             of '(= 2) keeps exactly two.",
        "(~r 2/3 #:precision 2)",
    ),
    Builtin::compute("(number->string-digits number places) -> string", with_digits)
        .offered_in(Library::STUDENT)
        .help("The number written with at most so many decimal places.", "(number->string-digits pi 4)"),
];

#[derive(Clone, Copy)]
enum Precision {
    AtMost(usize),
    Exactly(usize),
}

#[derive(Clone, Copy)]
struct Base {
    radix: u32,
    is_upper_case: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Layout {
    Positional,
    Exponential,
}

/// What goes before and after a positive number, zero and a negative number.
type Signs = [[String; 2]; 3];

struct Format {
    signs: Signs,
    base: Base,
    precision: Precision,
    layout: Layout,
    exponent_mark: Option<String>,
    least_width: usize,
    padding: String,
    /// The sizes of the groups of whole digits. The last is nearest the point, and the first repeats.
    groups: Vec<usize>,
    group_separator: String,
    point: String,
}

fn format(call: &mut Call) -> Result<Value, Fault> {
    let number = Domain::Rational.take(call, 0)?;
    let format = Format::asked_by(call)?;
    format.write(call, number)
}

fn with_digits(call: &mut Call) -> Result<Value, Fault> {
    let [number, places] = [0, 1].map(|index| call.arguments[index].as_number());
    let (index, expected) = match places.filter(|places| places.is_integer() && places.is_positive()) {
        _ if number.is_none() => (0, "a number as first"),
        None => (1, "a positive integer as second"),
        Some(places) => {
            return call.on_behalf_of("~r", |call| {
                let format = Format {
                    precision: Precision::AtMost(places.to_f64() as usize),
                    ..Format::asked_by(call)?
                };
                format.write(call, Domain::Rational.take(call, 0)?)
            });
        }
    };
    Err(call
        .complains(format_args!("expected {expected} argument; given {}", call.show(&call.arguments[index]))))
}

/// Reads the keyword arguments of a call.
struct Options<'a>(&'a Call<'a>);

impl Options<'_> {
    fn get<T>(
        &self,
        keyword: &str,
        contract: &str,
        read: impl Fn(&Value) -> Option<T>,
    ) -> Result<Option<T>, Fault> {
        self.0
            .keyword(keyword)
            .map(|value| read(value).ok_or_else(|| self.0.rejects(value, contract, None)))
            .transpose()
    }

    fn string(&self, value: &Value) -> Option<String> {
        match value {
            Value::String(text) => Some(self.0.store().text(text).as_str().to_owned()),
            _ => None,
        }
    }

    fn list<T>(&self, value: &Value, read: impl Fn(&Value) -> Option<T>) -> Option<Vec<T>> {
        self.0.store().is_list(value).then(|| self.0.store().items(value).map(read).collect())?
    }

    /// The natural number in `value`, which may be alone or in a list after `tag`, and whether it was tagged.
    fn tagged(&self, value: &Value, tag: &str) -> Option<(usize, bool)> {
        match self.list(value, |item| Some(item.clone())).as_deref() {
            Some([Value::Symbol(first), second]) if first.as_str() == tag => {
                Some((second.as_natural()?, true))
            }
            _ => Some((value.as_natural()?, false)),
        }
    }

    fn signs(&self, value: &Value) -> Option<Signs> {
        let around = |item: &Value| match self.string(item) {
            Some(before) => Some([before, String::new()]),
            None => self.list(item, |part| self.string(part))?.try_into().ok(),
        };
        match value {
            Value::Boolean(false) => Some(signs(["", "", "-"], "")),
            Value::Symbol(name) => match name.as_str() {
                "+" => Some(signs(["+", "", "-"], "")),
                "++" => Some(signs(["+", "+", "-"], "")),
                "parens" => Some(signs(["", "", "("], ")")),
                _ => None,
            },
            _ => self.list(value, around)?.try_into().ok(),
        }
    }
}

fn signs([positive, zero, negative]: [&str; 3], after_negative: &str) -> Signs {
    [[positive, ""], [zero, ""], [negative, after_negative]].map(|around| around.map(str::to_owned))
}

impl Format {
    fn asked_by(call: &Call) -> Result<Format, Fault> {
        if ["notation", "format-exponent"]
            .iter()
            .filter_map(|name| call.keyword(name))
            .any(|value| value.accepts(1))
        {
            return Err(Fault::unsupported(
                "~r: substep does not take a function for #:notation or #:format-exponent",
            ));
        }
        let options = Options(call);
        let string = |value: &Value| options.string(value);
        let positive = |value: &Value| value.as_natural().filter(|size| *size > 0);
        let base = |value: &Value| match options.tagged(value, "up")? {
            (radix @ 2..=36, is_upper_case) => Some(Base { radix: radix as u32, is_upper_case }),
            _ => None,
        };
        let precision = |value: &Value| match options.tagged(value, "=")? {
            (places, true) => Some(Precision::Exactly(places)),
            (places, false) => Some(Precision::AtMost(places)),
        };
        let layout = |value: &Value| match value {
            Value::Symbol(name) if name.as_str() == "positional" => Some(Layout::Positional),
            Value::Symbol(name) if name.as_str() == "exponential" => Some(Layout::Exponential),
            _ => None,
        };
        let mark = |value: &Value| if value.is_false() { Some(None) } else { string(value).map(Some) };
        let padding = |value: &Value| string(value).filter(|text| !text.is_empty());
        let groups = |value: &Value| options.list(value, positive).filter(|sizes| !sizes.is_empty());
        let bases = "(or/c (integer-in 2 36) (list/c 'up (integer-in 2 36)))";
        Ok(Format {
            signs: options
                .get("sign", "(or/c #f '+ '++ 'parens list?)", |value| options.signs(value))?
                .unwrap_or_else(|| signs(["", "", "-"], "")),
            base: options.get("base", bases, base)?.unwrap_or(Base { radix: 10, is_upper_case: false }),
            precision: options
                .get("precision", "(or/c natural? (list/c '= natural?))", precision)?
                .unwrap_or(Precision::AtMost(6)),
            layout: options
                .get("notation", "(or/c 'positional 'exponential)", layout)?
                .unwrap_or(Layout::Positional),
            exponent_mark: options.get("format-exponent", "(or/c #f string?)", mark)?.flatten(),
            least_width: options.get("min-width", "exact-positive-integer?", positive)?.unwrap_or(1),
            padding: options.get("pad-string", "non-empty-string?", padding)?.unwrap_or_else(|| " ".into()),
            groups: options
                .get("groups", "(non-empty-listof exact-positive-integer?)", groups)?
                .unwrap_or_else(|| vec![3]),
            group_separator: options.get("group-sep", "string?", string)?.unwrap_or_default(),
            point: options.get("decimal-sep", "string?", string)?.unwrap_or_else(|| ".".into()),
        })
    }

    fn write(&self, call: &mut Call, number: &Number) -> Result<Value, Fault> {
        let size = number.magnitude();
        let (scaled, exponent) = match self.layout {
            Layout::Positional => self.scaled(&size).map(|scaled| (scaled, String::new())),
            Layout::Exponential => {
                self.normalised(&size).map(|(scaled, power)| (scaled, self.exponent(power)))
            }
        }
        .map_err(|error| fault(call, error))?;
        let digits = scaled.to_text_in_radix(self.base.radix).unwrap_or_default();
        let separators = digits.len().saturating_mul(self.group_separator.len());
        let widest_padding = self.least_width.saturating_mul(char::MAX.len_utf8());
        call.reserve_bytes(widest_padding.saturating_add(separators).saturating_add(self.places()))?;
        let text =
            self.pointed(&if self.base.is_upper_case { digits.to_uppercase() } else { digits }) + &exponent;
        let padding: String = self
            .padding
            .chars()
            .cycle()
            .take(self.least_width.saturating_sub(text.chars().count()))
            .collect();
        let side = if number.to_f64().is_sign_negative() { 2 } else { usize::from(number.is_zero()) };
        let [before, after] = &self.signs[side];
        Ok(format!("{before}{padding}{text}{after}").into())
    }

    fn places(&self) -> usize {
        let (Precision::AtMost(places) | Precision::Exactly(places)) = self.precision;
        places
    }

    fn power(&self, exponent: impl Into<Number>) -> Computed {
        Number::Small(self.base.radix.into()).expt(&exponent.into())
    }

    /// All the digits to show, as one integer. A float's fraction is scaled as a float, so 0.15 rounds up.
    fn scaled(&self, size: &Number) -> Computed {
        let (whole, unit) = (size.rounded(Rounding::Floor), self.power(self.places())?);
        let fraction = size.minus(&whole)?;
        let units = fraction.times(&unit)?.to_exact().or_else(|_| fraction.to_exact()?.times(&unit))?;
        let rounded = units.plus(&Number::Float(0.5).to_exact()?)?.rounded(Rounding::Floor);
        whole.to_exact()?.times(&unit)?.plus(&rounded)
    }

    /// The digits to show with one before the point, and the power that they are then multiplied by.
    fn normalised(&self, size: &Number) -> Result<(Number, i64), NumberError> {
        if size.is_zero() {
            return Ok((Number::ZERO, 0));
        }
        let (exact, bound) = (size.to_exact()?, self.power(self.places().saturating_add(1))?);
        let mut exponent = (exact.real_log() / f64::from(self.base.radix).ln()).floor() as i64 - 1;
        loop {
            let scaled = self.scaled(&exact.divided_by(&self.power(exponent)?)?)?;
            if scaled.minus(&bound)?.is_negative() {
                return Ok((scaled, exponent));
            }
            exponent += 1;
        }
    }

    fn exponent(&self, power: i64) -> String {
        match (&self.exponent_mark, self.base.radix) {
            (Some(mark), _) => format!("{mark}{power:+03}"),
            (None, 10) => format!("e{power:+03}"),
            (None, radix) => format!("*{radix}^{power:+03}"),
        }
    }

    fn pointed(&self, digits: &str) -> String {
        let plain = with_point(digits, self.places());
        let (whole, fraction) = plain.split_once('.').unwrap_or((&plain, ""));
        let whole = self.grouped(whole);
        match (self.precision, fraction.trim_end_matches('0')) {
            (Precision::Exactly(_), _) => format!("{whole}{}{fraction}", self.point),
            (Precision::AtMost(_), "") => whole,
            (Precision::AtMost(_), needed) => format!("{whole}{}{needed}", self.point),
        }
    }

    fn grouped(&self, mut digits: &str) -> String {
        let mut groups = Vec::new();
        while !digits.is_empty() {
            let size = self.groups[self.groups.len().saturating_sub(groups.len() + 1)];
            let (rest, group) = digits.split_at(digits.len().saturating_sub(size));
            groups.push(group);
            digits = rest;
        }
        groups.reverse();
        groups.join(&self.group_separator)
    }
}
