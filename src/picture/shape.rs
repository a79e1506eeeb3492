//! The simple shapes that pictures are made of, and how each is moved, turned and measured.

use std::f64::consts::{PI, TAU};
use std::rc::Rc;

use super::bitmap::Bitmap;
use super::font::Letter;
use super::point::{Bounds, Placement, Turn};
use super::{Ink, PictureError, Point, Real};

/// One instruction for drawing. A picture unfolds into a run of them, from the back to the front.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Mark {
    Polygon(Box<[Corner]>, Ink),
    Line([Point; 2], Ink),
    Curve([CurveEnd; 2], Ink),
    /// A body, turned by an angle about its centre.
    Centred {
        centre: Point,
        angle: Real,
        body: Body,
    },
    /// Until the matching `EndCrop`, only what lies within these corners shows.
    BeginCrop([Point; 4]),
    EndCrop,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Body {
    /// With a `wedge`, only that many degrees of it.
    Ellipse {
        size: Point,
        wedge: Option<Real>,
        ink: Ink,
    },
    Letter(Letter),
    Bitmap {
        pixels: Rc<Bitmap>,
        scale: Point,
        upside_down: bool,
    },
}

/// A corner of a polygon, and how it bends the sides that arrive at it and leave it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Corner {
    pub at: Point,
    pub arriving: Pull,
    pub leaving: Pull,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CurveEnd {
    pub at: Point,
    pub pull: Pull,
}

/// The direction of a curve at one end, and for what share of its length it tries to keep to it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pull {
    pub strength: f64,
    pub degrees: f64,
}

impl From<Point> for Corner {
    fn from(at: Point) -> Corner {
        Corner { at, arriving: Pull::default(), leaving: Pull::default() }
    }
}

impl Pull {
    pub fn new(strength: Real, degrees: Real) -> Pull {
        Pull { strength: strength.float(), degrees: degrees.float() }
    }

    fn mirror(&mut self) {
        self.degrees = (-self.degrees).rem_euclid(360.0);
    }
}

impl Mark {
    pub fn polygon(points: impl IntoIterator<Item = Point>, ink: Ink) -> Mark {
        Mark::Polygon(points.into_iter().map(Corner::from).collect(), ink)
    }

    /// How much this mark counts toward the limits on a picture's parts.
    pub fn parts(&self) -> u64 {
        match self {
            Mark::Polygon(corners, _) => corners.len().div_ceil(4) as u64,
            _ => 1,
        }
    }

    fn move_points(&mut self, to: impl Fn(Point) -> Point) {
        let step = |point: &mut Point| *point = to(*point);
        match self {
            Mark::Polygon(corners, _) => corners.iter_mut().for_each(|corner| step(&mut corner.at)),
            Mark::Line(ends, _) => ends.iter_mut().for_each(step),
            Mark::Curve(ends, _) => ends.iter_mut().for_each(|end| step(&mut end.at)),
            Mark::Centred { centre, .. } => step(centre),
            Mark::BeginCrop(corners) => corners.iter_mut().for_each(step),
            Mark::EndCrop => {}
        }
    }

    pub fn placed(mut self, placement: Placement) -> Mark {
        self.move_points(|point| placement.apply(point));
        let by = placement.scale;
        if by == Placement::NONE.scale {
            return self;
        }
        match &mut self {
            Mark::Polygon(_, ink) | Mark::Line(_, ink) | Mark::Curve(_, ink) => widen(ink, by),
            Mark::Centred { angle, body: Body::Ellipse { size, ink, .. }, .. } => {
                widen(ink, by);
                (*size, *angle) = stretch_ellipse(*size, *angle, by);
            }
            Mark::Centred { body: Body::Letter(letter), .. } => {
                letter.size = letter.size * by.x;
                letter.stretch *= (by.y / by.x).float();
            }
            Mark::Centred { body: Body::Bitmap { scale, .. }, .. } => *scale = scale.stretched(by),
            Mark::BeginCrop(_) | Mark::EndCrop => {}
        }
        self
    }

    pub fn turned(mut self, turn: Turn) -> Mark {
        match &mut self {
            Mark::Polygon(corners, _) => turn.apply_along(corners.iter_mut().map(|corner| &mut corner.at)),
            Mark::BeginCrop(corners) => turn.apply_along(corners.iter_mut()),
            _ => self.move_points(|point| turn.apply(point)),
        }
        match &mut self {
            Mark::Curve(ends, _) => {
                for end in ends {
                    end.pull.degrees = (end.pull.degrees + turn.degrees.float()).rem_euclid(360.0);
                }
            }
            Mark::Centred { angle, body, .. } => *angle = body.settle(*angle + turn.degrees),
            _ => {}
        }
        self
    }

    /// Mirrored in the x axis.
    pub fn flipped(mut self) -> Result<Mark, PictureError> {
        self.move_points(Point::mirrored);
        match &mut self {
            Mark::Polygon(corners, _) => {
                corners.iter_mut().flat_map(|it| [&mut it.arriving, &mut it.leaving]).for_each(Pull::mirror);
            }
            Mark::Curve(ends, _) => ends.iter_mut().for_each(|end| end.pull.mirror()),
            Mark::Centred { angle, body, .. } => {
                match body {
                    Body::Letter(_) => return Err(PictureError::FlippedText),
                    Body::Bitmap { upside_down, .. } => *upside_down = !*upside_down,
                    Body::Ellipse { wedge, .. } => *angle = *angle + wedge.unwrap_or(Real::ZERO),
                }
                *angle = body.settle(-*angle);
            }
            _ => {}
        }
        Ok(self)
    }

    /// The box that Racket measures. It leaves out the pen's width and the bulge of a curve.
    pub fn bounds(&self) -> Bounds {
        let with_last_pixel = |ends: [Point; 2]| {
            let Bounds { least, most } = Bounds::around(ends);
            Bounds { least, most: most + Point::new(Real::ONE, Real::ONE) }
        };
        match self {
            Mark::Polygon(corners, _) => Bounds::around(corners.iter().map(|corner| corner.at)),
            Mark::Line(ends, _) => with_last_pixel(*ends),
            Mark::Curve(ends, _) => with_last_pixel(ends.map(|end| end.at)),
            Mark::Centred { centre, angle, body } => body.bounds(*angle).shifted(*centre),
            Mark::BeginCrop(corners) => Bounds::around(*corners),
            Mark::EndCrop => Bounds::around([]),
        }
    }
}

impl Body {
    /// The least angle that looks like `angle`, so that equal ellipses are drawn by equal paths.
    fn settle(&mut self, angle: Real) -> Real {
        let Body::Ellipse { size, wedge: None, .. } = self else { return angle.modulo(360) };
        if size.x == size.y {
            return Real::ZERO;
        }
        if angle.modulo(180) >= Real::whole(90) {
            *size = Point::new(size.y, size.x);
        }
        angle.modulo(90)
    }

    fn bounds(&self, angle: Real) -> Bounds {
        let turned_box = |size: Point| {
            let turn = Turn::new(angle);
            Bounds::around(size.corners().map(|corner| turn.apply(corner - size.half())))
        };
        match self {
            Body::Ellipse { size, wedge, .. } => ellipse_bounds(size.half(), angle.radians(), *wedge),
            Body::Letter(letter) => turned_box(letter.extent().size),
            Body::Bitmap { pixels, scale, .. } => turned_box(pixels.size().stretched(*scale)),
        }
    }
}

fn widen(ink: &mut Ink, by: Point) {
    if let Ink::Pen(pen) = ink {
        pen.width *= (by.x + by.y).half().float();
    }
}

/// The axes and angle of a turned ellipse once the page is stretched under it.
fn stretch_ellipse(size: Point, angle: Real, by: Point) -> (Point, Real) {
    if angle == Real::ZERO || size.x == size.y || by.x == by.y {
        return (size.stretched(by), angle);
    }
    // The singular value decomposition of stretch × turn × axes.
    let (sin, cos) = angle.radians().float().sin_cos();
    let [width, height, across, down] = [size.x, size.y, by.x, by.y].map(Real::float);
    let (a, b) = (across * cos * width, -across * sin * height);
    let (c, d) = (down * sin * width, down * cos * height);
    let (mean, spread) = ((a + d).hypot(c - b) / 2.0, (a - d).hypot(c + b) / 2.0);
    let direction = ((c - b).atan2(a + d) + (c + b).atan2(a - d)) / 2.0;
    (
        Point::new((mean + spread).into(), (mean - spread).into()),
        Real::from(direction.to_degrees()).modulo(360),
    )
}

fn ellipse_bounds(radii: Point, radians: Real, wedge: Option<Real>) -> Bounds {
    let (cos, sin) = (radians.cos(), radians.sin());
    let rim = |along: Real| {
        let across = radii.x * cos * along.cos() - radii.y * sin * along.sin();
        Point::new(across, -(radii.x * sin * along.cos() + radii.y * cos * along.sin()))
    };
    let widest =
        if sin == Real::ZERO { Real::ZERO } else { (-radii.y * sin / (radii.x * cos)).float().atan().into() };
    let tallest = Real::from(((radii.y * cos).float() / (radii.x * sin).float()).atan());
    let Some(wedge) = wedge else {
        let reach = Point::new(rim(widest).x.abs(), rim(tallest).y.abs());
        return Bounds { least: -reach, most: reach };
    };
    let sweep = wedge.radians();
    let extremes = [widest, tallest, widest + PI.into(), tallest + PI.into()];
    let reached = extremes.into_iter().filter(|along| along.float().rem_euclid(TAU) <= sweep.float());
    Bounds::around(reached.chain([Real::ZERO, sweep]).map(rim).chain([Point::ORIGIN]))
}
