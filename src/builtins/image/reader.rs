//! Takes a call's arguments from left to right, and complains of a bad one in the library's words.

use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::structures::{as_color, as_pen, as_pulled_point};
use crate::builtins::posn::as_posn;
use crate::number::Number;
use crate::picture::{Color, Corner, Ink, Pen, Picture, Place, Point, Pull, Real};
use crate::runtime::{Call, Store};
use crate::term::{Fault, Value};

pub struct Reader<'a> {
    call: &'a Call<'a>,
    /// How many arguments have been taken.
    taken: usize,
}

/// Whom an error names, and at which position, counting from 1. Some functions blame another's argument.
#[derive(Clone, Copy)]
pub struct Blame(pub &'static str, pub usize);

#[derive(Clone, Copy)]
pub enum Mode {
    Solid { opacity: u8 },
    Outline,
}

#[derive(Clone, Copy)]
pub enum Paint {
    Color(Color),
    Pen(Pen),
}

/// Recognises one kind of argument.
pub type Parse<T> = fn(&Store, &Value) -> Option<T>;

impl<'a> Reader<'a> {
    pub fn new(call: &'a Call) -> Reader<'a> {
        Reader { call, taken: 0 }
    }

    pub fn has_more(&self) -> bool {
        self.taken < self.call.arguments.len()
    }

    /// The next argument, if `parse` accepts it. `expected` is what the library calls such a thing.
    pub fn take<T>(
        &mut self,
        expected: &str,
        parse: impl Fn(&Store, &Value) -> Option<T>,
    ) -> Result<T, Fault> {
        self.taken += 1;
        parse(self.call.store(), self.last()).ok_or_else(|| self.rejects(expected))
    }

    /// A further demand on the argument just taken.
    pub fn require(&self, is_met: bool, expected: &str) -> Result<(), Fault> {
        if is_met { Ok(()) } else { Err(self.rejects(expected)) }
    }

    fn last(&self) -> &'a Value {
        &self.call.arguments[self.taken - 1]
    }

    fn rejects(&self, expected: &str) -> Fault {
        Blame(self.call.name, self.taken).rejects(self.call, self.last(), expected)
    }

    pub fn image(&mut self) -> Result<Picture, Fault> {
        self.take("image", as_image)
    }

    pub fn remaining_images(&mut self) -> Result<Vec<Picture>, Fault> {
        (self.taken..self.call.arguments.len()).map(|_| self.image()).collect()
    }

    pub fn list<T>(&mut self, expected: &str, parse: Parse<T>) -> Result<Vec<T>, Fault> {
        self.take(expected, |store, list| {
            store.is_list(list).then(|| store.items(list).map(|item| parse(store, item)).collect())?
        })
    }

    pub fn real(&mut self) -> Result<Real, Fault> {
        self.take("real number", as_real)
    }

    pub fn point(&mut self) -> Result<Point, Fault> {
        Ok(Point::new(self.real()?, self.real()?))
    }

    pub fn length(&mut self) -> Result<Real, Fault> {
        let is_length = |length: &Real| *length >= Real::ZERO || length.float().is_nan();
        self.take("non negative real number", |store, value| as_real(store, value).filter(is_length))
    }

    pub fn size(&mut self) -> Result<Point, Fault> {
        Ok(Point::new(self.length()?, self.length()?))
    }

    pub fn positive(&mut self) -> Result<Real, Fault> {
        self.take("positive real number", |store, value| as_real(store, value).filter(|it| *it > Real::ZERO))
    }

    /// From 0 up to 360.
    pub fn angle(&mut self) -> Result<Real, Fault> {
        Ok(self.take("angle in degrees", as_angle)?.modulo(360))
    }

    pub fn count(&mut self, expected: &str, least: u64) -> Result<u64, Fault> {
        self.take(expected, |_, value| as_count(value, least))
    }

    pub fn byte(&mut self) -> Result<u8, Fault> {
        self.take("integer between 0 and 255", as_byte)
    }

    /// One of a few names, given as a string or a symbol.
    pub fn choice<T>(&mut self, expected: &str, named: fn(&str) -> Option<T>) -> Result<T, Fault> {
        self.take(expected, |store, value| named(as_name(store, value)?))
    }

    pub fn string(&mut self) -> Result<String, Fault> {
        self.take("string", as_string)
    }

    pub fn path(&mut self) -> Result<String, Fault> {
        let is_path = |path: &String| !path.is_empty() && !path.contains('\0');
        self.take("path-string", |store, value| as_string(store, value).filter(is_path))
    }

    pub fn x_place(&mut self) -> Result<Place, Fault> {
        self.choice("x-place", x_place)
    }

    pub fn y_place(&mut self) -> Result<Place, Fault> {
        self.choice("y-place", y_place)
    }

    pub fn places(&mut self) -> Result<[Place; 2], Fault> {
        Ok([self.x_place()?, self.y_place()?])
    }

    pub fn paint(&mut self) -> Result<Paint, Fault> {
        self.take("image-color-or-pen", as_paint)
    }

    pub fn line_ink(&mut self) -> Result<Ink, Fault> {
        Ok(self.paint()?.outline())
    }

    /// A mode and a colour.
    pub fn ink(&mut self) -> Result<Ink, Fault> {
        self.ink_blaming(Blame(self.call.name, self.taken + 2))
    }

    /// A mode and a colour. `blame` is for a pen given to a solid shape.
    pub fn ink_blaming(&mut self, blame: Blame) -> Result<Ink, Fault> {
        let mode = self.take("mode", as_mode)?;
        self.paint()?.in_mode(mode).ok_or_else(|| blame.rejects(self.call, self.last(), "image-color"))
    }

    /// Points whose coordinates may not be numbers.
    fn real_valued<T>(&self, points: Vec<Option<T>>) -> Result<Vec<T>, Fault> {
        let points: Option<Vec<T>> = points.into_iter().collect();
        points.ok_or_else(|| self.rejects("list-of-posns-with-real-valued-x-and-y-coordinates"))
    }

    pub fn posns(&mut self) -> Result<Vec<Point>, Fault> {
        let points =
            self.list("list-of-posns", |store, item| as_posn(item).map(|_| as_point(store, item)))?;
        self.real_valued(points)
    }

    pub fn corners(&mut self) -> Result<Vec<Corner>, Fault> {
        let corners = self.list("list-of-posns-or-pulled-points", |store, item| match as_posn(item) {
            Some(_) => Some(as_point(store, item).map(Corner::from)),
            None => as_pulled_point(store, item).map(Some),
        })?;
        let corners = self.real_valued(corners)?;
        self.require(corners.len() >= 3, "list-of-at-least-three-posns-or-pulled-points")?;
        Ok(corners)
    }

    /// A strength, then an angle.
    pub fn pull(&mut self) -> Result<Pull, Fault> {
        Ok(Pull::new(self.real()?, self.angle()?))
    }
}

impl Blame {
    #[cold]
    pub fn rejects(self, call: &Call, given: &Value, expected: &str) -> Fault {
        const ORDINALS: [&str; 10] =
            ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"];
        let Blame(who, position) = self;
        // The library does say "11st".
        let suffix = ["th", "st", "nd", "rd"].get(position % 10).unwrap_or(&"th");
        let ordinal =
            ORDINALS.get(position - 1).map_or_else(|| format!("{position}{suffix}"), |it| it.to_string());
        let article = if expected.starts_with(['a', 'e', 'i', 'o', 'u']) { "an" } else { "a" };
        let given = call.show(given);
        Fault::contract(format!("{who}: expects {article} {expected} as {ordinal} argument, given {given}"))
    }
}

impl Paint {
    pub fn color(self) -> Color {
        match self {
            Paint::Color(color) | Paint::Pen(Pen { color, .. }) => color,
        }
    }

    fn outline(self) -> Ink {
        match self {
            Paint::Color(color) => Ink::Hairline(color),
            Paint::Pen(pen) => Ink::Pen(pen),
        }
    }

    /// A pen cannot fill.
    pub fn in_mode(self, mode: Mode) -> Option<Ink> {
        match (mode, self) {
            (Mode::Outline, _) => Some(self.outline()),
            (Mode::Solid { opacity }, Paint::Color(color)) => Some(Ink::Fill(color.faded(opacity))),
            (Mode::Solid { .. }, Paint::Pen(_)) => None,
        }
    }
}

impl From<Real> for Number {
    fn from(real: Real) -> Number {
        match real {
            Real::Exact(whole, 1) => Number::Small(whole),
            Real::Exact(top, bottom) => Number::Ratio(BigRational::new_raw(top.into(), bottom.into()).into()),
            Real::Inexact(float) => Number::Float(float),
        }
    }
}

impl From<Real> for Value {
    fn from(real: Real) -> Value {
        Number::from(real).into()
    }
}

pub fn as_image(_: &Store, value: &Value) -> Option<Picture> {
    if let Value::Picture(picture) = value { Some(picture.clone()) } else { None }
}

pub fn as_real(_: &Store, value: &Value) -> Option<Real> {
    let number = value.as_real()?;
    let exact = match number {
        Number::Small(whole) => Some(Real::whole(*whole)),
        Number::Ratio(ratio) => {
            ratio.numer().to_i128().zip(ratio.denom().to_i128()).map(|(a, b)| Real::ratio(a, b))
        }
        _ => None,
    };
    Some(exact.unwrap_or_else(|| number.to_f64().into()))
}

pub fn as_angle(store: &Store, value: &Value) -> Option<Real> {
    as_real(store, value).filter(|angle| angle.float().is_finite())
}

/// An integer, exact or not, of at least `least`.
pub fn as_count(value: &Value, least: u64) -> Option<u64> {
    let count = value.as_number().filter(|number| number.is_integer())?.to_f64();
    (count >= least as f64).then_some(count as u64)
}

pub fn as_byte(_: &Store, value: &Value) -> Option<u8> {
    as_count(value, 0)?.try_into().ok()
}

pub fn as_string(store: &Store, value: &Value) -> Option<String> {
    if let Value::String(text) = value { Some(store.text(text).as_str().to_owned()) } else { None }
}

/// The text of a string or a symbol.
pub fn as_name<'a>(store: &'a Store, value: &'a Value) -> Option<&'a str> {
    match value {
        Value::String(text) => Some(store.text(text).as_str()),
        Value::Symbol(symbol) => Some(symbol.as_str()),
        _ => None,
    }
}

pub fn as_point(store: &Store, value: &Value) -> Option<Point> {
    let posn = as_posn(value)?;
    Some(Point::new(as_real(store, store.field(posn, 0))?, as_real(store, store.field(posn, 1))?))
}

pub fn as_mode(store: &Store, value: &Value) -> Option<Mode> {
    match as_name(store, value) {
        Some("solid") => Some(Mode::Solid { opacity: 255 }),
        Some("outline") => Some(Mode::Outline),
        _ => as_byte(store, value).map(|opacity| Mode::Solid { opacity }),
    }
}

pub fn as_paint(store: &Store, value: &Value) -> Option<Paint> {
    as_color(store, value).map(Paint::Color).or_else(|| as_pen(store, value).map(Paint::Pen))
}

pub fn x_place(name: &str) -> Option<Place> {
    match name {
        "left" => Some(Place::Start),
        "right" => Some(Place::End),
        _ => either_place(name),
    }
}

pub fn y_place(name: &str) -> Option<Place> {
    match name {
        "top" => Some(Place::Start),
        "bottom" => Some(Place::End),
        "baseline" => Some(Place::Baseline),
        _ => either_place(name),
    }
}

fn either_place(name: &str) -> Option<Place> {
    match name {
        "middle" | "center" => Some(Place::Middle),
        "pinhole" => Some(Place::Pinhole),
        _ => None,
    }
}
