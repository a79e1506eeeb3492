//! Outlines made of lines and curves, and their approximation by lines alone.

use std::ops::{Add, Mul, Neg, Sub};

use crate::picture::error::check_points;
use crate::picture::{PictureError, Point};

/// How far a chord may stray from its curve, in pixels.
pub const TOLERANCE: f64 = 0.1;
/// Positions are rounded to this many steps a pixel, which hides the errors of arithmetic.
pub const STEPS: f64 = 256.0;
const MOST_HALVINGS: u32 = 10;

/// A point or a direction, where exactness no longer matters.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Xy {
    pub x: f64,
    pub y: f64,
}

impl Xy {
    pub const fn new(x: f64, y: f64) -> Xy {
        Xy { x, y }
    }

    /// The unit direction `radians` counterclockwise on the page from the x axis.
    pub fn heading(radians: f64) -> Xy {
        let (sin, cos) = radians.sin_cos();
        Xy::new(cos, -sin)
    }

    pub fn map(self, change: impl Fn(f64) -> f64) -> Xy {
        Xy::new(change(self.x), change(self.y))
    }

    pub fn snapped(self) -> Xy {
        self.map(|value| (value * STEPS).round_ties_even() / STEPS)
    }

    pub fn toward(self, other: Xy, share: f64) -> Xy {
        self + (other - self) * share
    }

    /// Turned as far as `heading` is from the x axis.
    pub fn turned(self, heading: Xy) -> Xy {
        Xy::new(self.x * heading.x - self.y * heading.y, self.x * heading.y + self.y * heading.x)
    }

    pub fn dot(self, other: Xy) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub fn cross(self, other: Xy) -> f64 {
        self.x * other.y - self.y * other.x
    }

    pub fn length(self) -> f64 {
        self.x.hypot(self.y)
    }

    /// The least and the greatest coordinates among `points`.
    pub fn range(points: impl IntoIterator<Item = Xy>) -> (Xy, Xy) {
        let far = Xy::new(f64::INFINITY, f64::INFINITY);
        points.into_iter().fold((far, -far), |(least, most), Xy { x, y }| {
            (Xy::new(least.x.min(x), least.y.min(y)), Xy::new(most.x.max(x), most.y.max(y)))
        })
    }
}

impl From<Point> for Xy {
    fn from(point: Point) -> Xy {
        Xy::new(point.x.float(), point.y.float())
    }
}

impl Add for Xy {
    type Output = Xy;

    fn add(self, other: Xy) -> Xy {
        Xy::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Xy {
    type Output = Xy;

    fn sub(self, other: Xy) -> Xy {
        Xy::new(self.x - other.x, self.y - other.y)
    }
}

impl Neg for Xy {
    type Output = Xy;

    fn neg(self) -> Xy {
        Xy::new(-self.x, -self.y)
    }
}

impl Mul<f64> for Xy {
    type Output = Xy;

    fn mul(self, factor: f64) -> Xy {
        Xy::new(self.x * factor, self.y * factor)
    }
}

#[derive(Default)]
pub struct Path {
    pub(super) segments: Vec<Segment>,
}

#[derive(Clone, Copy)]
pub(super) enum Segment {
    Move(Xy),
    Line(Xy),
    /// Two control points and the end.
    Curve([Xy; 3]),
    Close,
}

/// A connected run of straight lines, in which no point repeats the one before.
pub(super) struct Polyline {
    pub points: Vec<Xy>,
    pub closed: bool,
}

impl Path {
    pub fn move_to(&mut self, to: Xy) {
        self.segments.push(Segment::Move(to));
    }

    pub fn line_to(&mut self, to: Xy) {
        self.segments.push(Segment::Line(to));
    }

    pub fn curve_to(&mut self, points: [Xy; 3]) {
        self.segments.push(Segment::Curve(points));
    }

    pub fn close(&mut self) {
        self.segments.push(Segment::Close);
    }

    pub fn add_polygon(&mut self, corners: impl IntoIterator<Item = Xy>) {
        for (index, corner) in corners.into_iter().enumerate() {
            if index == 0 { self.move_to(corner) } else { self.line_to(corner) }
        }
        self.close();
    }

    pub(super) fn map(mut self, change: impl Fn(Xy) -> Xy) -> Path {
        for segment in &mut self.segments {
            match segment {
                Segment::Move(point) | Segment::Line(point) => *point = change(*point),
                Segment::Curve(points) => *points = points.map(&change),
                Segment::Close => {}
            }
        }
        self
    }

    pub(super) fn flatten(&self) -> Result<Vec<Polyline>, PictureError> {
        let mut lines: Vec<Polyline> = Vec::new();
        for segment in &self.segments {
            match (*segment, lines.last_mut()) {
                (Segment::Move(to), _) => lines.push(Polyline::starting_at(to.snapped())),
                (Segment::Line(to), Some(line)) => line.extend_to(to.snapped()),
                (Segment::Curve(points), Some(line)) => {
                    let [first, second, to] = points.map(Xy::snapped);
                    line.follow([line.end(), first, second, to], MOST_HALVINGS);
                    check_points(line.points.len())?;
                }
                (Segment::Close, Some(line)) => line.close(),
                (_, None) => {}
            }
        }
        Ok(lines)
    }
}

impl Polyline {
    pub fn starting_at(start: Xy) -> Polyline {
        Polyline { points: vec![start], closed: false }
    }

    fn end(&self) -> Xy {
        self.points[self.points.len() - 1]
    }

    pub fn extend_to(&mut self, point: Xy) {
        if self.end() != point {
            self.points.push(point);
        }
    }

    fn close(&mut self) {
        self.closed = true;
        if self.points.len() > 1 && self.end() == self.points[0] {
            self.points.pop();
        }
    }

    /// Halves a Bézier curve until its control points lie close to its chord.
    fn follow(&mut self, [a, b, c, d]: [Xy; 4], halvings: u32) {
        let chord = d - a;
        let strays = |control: Xy| {
            let along = ((control - a).dot(chord) / chord.dot(chord).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
            let gap = control - a.toward(d, along);
            gap.dot(gap) >= TOLERANCE * TOLERANCE
        };
        if halvings == 0 || !(strays(b) || strays(c)) {
            return self.extend_to(d.snapped());
        }
        let (ab, bc, cd) = (a.toward(b, 0.5), b.toward(c, 0.5), c.toward(d, 0.5));
        let (abc, bcd) = (ab.toward(bc, 0.5), bc.toward(cd, 0.5));
        let middle = abc.toward(bcd, 0.5);
        self.follow([a, ab, abc, middle], halvings - 1);
        self.follow([middle, bcd, cd, d], halvings - 1);
    }
}

/// The sides of the polygon with these corners.
pub(super) fn sides(corners: &[Xy]) -> impl Iterator<Item = (Xy, Xy)> {
    corners.iter().copied().zip(corners.iter().copied().cycle().skip(1))
}
