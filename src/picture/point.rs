//! Points, turns and bounding boxes. The y axis points down, and angles run counterclockwise.

use std::ops::{Add, Neg, Sub};

use super::Real;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    pub x: Real,
    pub y: Real,
}

impl Point {
    pub const ORIGIN: Point = Point::new(Real::ZERO, Real::ZERO);

    pub const fn new(x: Real, y: Real) -> Point {
        Point { x, y }
    }

    /// The point `radius` away, `radians` from the x axis toward the y axis.
    pub fn polar(radius: Real, radians: Real) -> Point {
        Point::new(radius * radians.cos(), radius * radians.sin())
    }

    pub(super) fn half(self) -> Point {
        Point::new(self.x.half(), self.y.half())
    }

    pub(super) fn stretched(self, by: Point) -> Point {
        Point::new(by.x * self.x, by.y * self.y)
    }

    pub(super) fn mirrored(self) -> Point {
        Point::new(self.x, -self.y)
    }

    /// The part of an offset that points right or down.
    pub(super) fn positive_part(self) -> Point {
        let positive = |value: Real| if value < Real::ZERO { Real::ZERO } else { value };
        Point::new(positive(self.x), positive(self.y))
    }

    pub(super) fn min(self, other: Point) -> Point {
        Point::new(self.x.min(other.x), self.y.min(other.y))
    }

    pub(super) fn max(self, other: Point) -> Point {
        Point::new(self.x.max(other.x), self.y.max(other.y))
    }

    /// The corners of the rectangle between the origin and this point.
    pub(super) fn corners(self) -> [Point; 4] {
        [Point::ORIGIN, Point::new(self.x, Real::ZERO), self, Point::new(Real::ZERO, self.y)]
    }
}

impl Add for Point {
    type Output = Point;

    fn add(self, other: Point) -> Point {
        Point::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Point;

    fn sub(self, other: Point) -> Point {
        Point::new(self.x - other.x, self.y - other.y)
    }
}

impl Neg for Point {
    type Output = Point;

    fn neg(self) -> Point {
        Point::new(-self.x, -self.y)
    }
}

/// A rotation about the origin. Right angles are exact.
#[derive(Clone, Copy)]
pub(super) struct Turn {
    pub degrees: Real,
    cos: Real,
    sin: Real,
}

impl Turn {
    pub fn new(degrees: Real) -> Turn {
        let degrees = degrees.modulo(360);
        let exact = |cos, sin| (Real::whole(cos), Real::whole(sin));
        let (cos, sin) = match degrees {
            Real::Exact(0, _) => exact(1, 0),
            Real::Exact(90, 1) => exact(0, 1),
            Real::Exact(180, 1) => exact(-1, 0),
            Real::Exact(270, 1) => exact(0, -1),
            _ => (degrees.radians().cos(), degrees.radians().sin()),
        };
        Turn { degrees, cos, sin }
    }

    pub fn apply(self, point: Point) -> Point {
        Point::new(self.cos * point.x + self.sin * point.y, self.cos * point.y - self.sin * point.x)
    }

    /// Turns a polygon side by side, so that rounding errors fall as they do in Racket.
    pub fn apply_along<'a>(self, corners: impl Iterator<Item = &'a mut Point>) {
        let (mut before, mut after) = (Point::ORIGIN, Point::ORIGIN);
        for corner in corners {
            after = after + self.apply(*corner - before);
            before = std::mem::replace(corner, after);
        }
    }
}

/// A scaling followed by a shift.
#[derive(Clone, Copy)]
pub(super) struct Placement {
    pub shift: Point,
    pub scale: Point,
}

impl Placement {
    pub const NONE: Placement = Placement { shift: Point::ORIGIN, scale: Point::new(Real::ONE, Real::ONE) };

    pub fn apply(self, point: Point) -> Point {
        self.shift + point.stretched(self.scale)
    }

    pub fn shifted(self, by: Point) -> Placement {
        Placement { shift: self.apply(by), ..self }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub least: Point,
    pub most: Point,
}

impl Bounds {
    pub fn around(points: impl IntoIterator<Item = Point>) -> Bounds {
        let spots = points.into_iter().map(|point| Bounds { least: point, most: point });
        spots.reduce(Bounds::union).unwrap_or(Bounds { least: Point::ORIGIN, most: Point::ORIGIN })
    }

    pub fn union(self, other: Bounds) -> Bounds {
        Bounds { least: self.least.min(other.least), most: self.most.max(other.most) }
    }

    pub fn intersection(self, other: Bounds) -> Bounds {
        Bounds { least: self.least.max(other.least), most: self.most.min(other.most) }
    }

    pub fn shifted(self, by: Point) -> Bounds {
        Bounds { least: self.least + by, most: self.most + by }
    }

    pub fn size(self) -> Point {
        self.most - self.least
    }
}
