//! From marks to the three things that a surface can draw.

use std::f64::consts::{FRAC_PI_2, TAU};
use std::rc::Rc;

use super::path::{Path, Xy};
use super::stroke;
use crate::picture::bitmap::Bitmap;
use crate::picture::font::Letter;
use crate::picture::point::Bounds;
use crate::picture::shape::{Body, Mark};
use crate::picture::{Color, Corner, CurveEnd, Ink, Join, Pen, Point, Pull, Real};

pub enum Drawable {
    Fill(Path, Color),
    Stroke(Path, Pen),
    Bitmap(Rc<Bitmap>, Frame),
}

/// Where the origin and the unit steps of a bitmap land on the page.
#[derive(Clone, Copy)]
pub struct Frame {
    pub origin: Xy,
    pub across: Xy,
    pub down: Xy,
}

impl Frame {
    pub fn apply(self, point: Xy) -> Xy {
        self.origin + self.across * point.x + self.down * point.y
    }

    pub fn scaled(self, scale: f64) -> Frame {
        Frame { origin: self.origin * scale, across: self.across * scale, down: self.down * scale }
    }

    pub fn inverse(self) -> Option<Frame> {
        let factor = Some(self.across.cross(self.down).recip()).filter(|factor| factor.is_normal())?;
        let across = Xy::new(self.down.y, -self.across.y) * factor;
        let down = Xy::new(-self.down.x, self.across.x) * factor;
        Some(Frame { origin: -(across * self.origin.x + down * self.origin.y), across, down })
    }
}

/// Whether a bitmap moves to whole pixels. In Racket it goes by the shape drawn before it.
#[derive(Clone, Copy, PartialEq)]
pub enum Grid {
    Kept,
    Ignored,
}

impl Grid {
    pub fn after(mark: &Mark) -> Option<Grid> {
        match mark {
            Mark::Centred { body: Body::Bitmap { upside_down: false, .. }, .. } => None,
            Mark::Polygon(_, Ink::Hairline(_))
            | Mark::Centred { body: Body::Letter(_) | Body::Ellipse { ink: Ink::Hairline(_), .. }, .. } => {
                Some(Grid::Kept)
            }
            _ => Some(Grid::Ignored),
        }
    }
}

impl Drawable {
    /// The chords that stand for a smooth curve must not be mitred.
    fn without_corners(self) -> Drawable {
        match self {
            Drawable::Stroke(path, pen) => Drawable::Stroke(path, Pen { join: Join::Round, ..pen }),
            other => other,
        }
    }

    /// What `mark` draws. `to_grid` moves a point of a hairline to the middle of its pixel.
    pub fn of(mark: Mark, grid: Grid, to_grid: impl Fn(Xy) -> Xy) -> Option<Drawable> {
        let open = |path, ink| match ink {
            Ink::Fill(color) => Drawable::Fill(path, color),
            _ => Drawable::Stroke(path, ink.pen()),
        };
        let closed = |path: Path, ink| match ink {
            Ink::Hairline(_) => open(path.map(&to_grid), ink),
            _ => open(path, ink),
        };
        Some(match mark {
            Mark::Polygon(corners, ink) => closed(polygon(&corners), ink),
            Mark::Line([from, to], ink) => {
                let mut path = Path::default();
                path.move_to(from.into());
                path.line_to(to.into());
                open(path, ink)
            }
            Mark::Curve(ends, ink) => open(curve(&ends), ink).without_corners(),
            Mark::Centred { centre, angle, body } => {
                let (centre, heading) = (Xy::from(centre), Xy::heading(angle.radians().float()));
                match body {
                    Body::Ellipse { size, wedge, ink } => {
                        let path = ellipse(size.half().into(), wedge);
                        let figure =
                            closed(path.map(|point| (centre + point.turned(heading)).snapped()), ink);
                        if wedge.is_some() { figure } else { figure.without_corners() }
                    }
                    Body::Letter(letter) => Drawable::Fill(lettering(&letter, centre, heading), letter.color),
                    Body::Bitmap { pixels, scale, upside_down } => {
                        let scale = Xy::from(if upside_down { scale.mirrored() } else { scale });
                        let (across, down) = (heading * scale.x, Xy::new(0.0, scale.y).turned(heading));
                        let origin =
                            Frame { origin: centre, across, down }.apply((-pixels.size().half()).into());
                        let keeps_grid = grid == Grid::Kept && across == Xy::new(1.0, 0.0) && down.y == 1.0;
                        let origin = if keeps_grid { origin.map(f64::floor) } else { origin };
                        Drawable::Bitmap(pixels, Frame { origin, across, down })
                    }
                }
            }
            Mark::BeginCrop(_) | Mark::EndCrop => return None,
        })
    }
}

/// The box around a curve as `pen` would draw it without dashes.
pub fn curve_bounds(ends: &[CurveEnd; 2], pen: &Pen) -> Bounds {
    let outline =
        curve(ends).flatten().and_then(|lines| stroke::outline(&lines, &Pen { join: Join::Round, ..*pen }));
    let outline = outline.expect("one curve has far fewer points than the limit");
    // The last chord only comes close to the true direction of an end.
    let tips = ends.iter().filter(|end| end.pull.strength != 0.0).flat_map(|end| {
        let aside = Xy::heading(end.pull.degrees.to_radians() + FRAC_PI_2) * (pen.width / 2.0);
        [Xy::from(end.at) + aside, Xy::from(end.at) - aside]
    });
    let points = outline.into_iter().flatten().chain(tips).map(Xy::snapped);
    Bounds::around(points.map(|point| Point::new(point.x.into(), point.y.into())))
}

fn polygon(corners: &[Corner]) -> Path {
    let mut path = Path::default();
    let Some(first) = corners.first() else { return path };
    path.move_to(first.at.into());
    for (start, end) in corners.iter().zip(corners[1..].iter().chain([first])) {
        let (from, to) = (Xy::from(start.at), Xy::from(end.at));
        if start.leaving.strength == 0.0 && end.arriving.strength == 0.0 {
            path.line_to(to);
        } else {
            let bent =
                |side: Xy, pull: Pull| side.turned(Xy::heading(-pull.degrees.to_radians())) * pull.strength;
            path.curve_to([from + bent(to - from, start.leaving), to + bent(from - to, end.arriving), to]);
        }
    }
    path.close();
    path
}

fn curve([start, end]: &[CurveEnd; 2]) -> Path {
    let (from, to) = (Xy::from(start.at), Xy::from(end.at));
    let reach = |pull: Pull| Xy::heading(pull.degrees.to_radians()) * (pull.strength * (to - from).length());
    let mut path = Path::default();
    path.move_to(from);
    path.curve_to([from + reach(start.pull), to - reach(end.pull), to]);
    path
}

/// Around the origin, a quarter at a time.
fn ellipse(radii: Xy, wedge: Option<Real>) -> Path {
    let mut path = Path::default();
    let sweep = wedge.map_or(TAU, |degrees| degrees.radians().float().min(TAU));
    if wedge.is_some() {
        path.move_to(Xy::default());
        path.line_to(Xy::new(1.0, 0.0));
    } else {
        path.move_to(Xy::new(1.0, 0.0));
    }
    for start in (0..4).map(|quarter| f64::from(quarter) * FRAC_PI_2).filter(|start| *start < sweep) {
        let end = sweep.min(start + FRAC_PI_2);
        let handle = 4.0 / 3.0 * ((end - start) / 4.0).tan();
        let (from, to) = (Xy::heading(start), Xy::heading(end));
        path.curve_to([Xy::new(1.0, -handle).turned(from), Xy::new(1.0, handle).turned(to), to]);
    }
    path.close();
    // Racket runs a whole ellipse clockwise, which decides where its dashes fall.
    let direction = if wedge.is_some() { 1.0 } else { -1.0 };
    path.map(|point| Xy::new(point.x * radii.x, point.y * radii.y * direction))
}

/// A letter starts on a whole pixel, however it is placed.
fn lettering(letter: &Letter, centre: Xy, heading: Xy) -> Path {
    let extent = letter.extent();
    let to_page = |offset: Xy| Xy::new(offset.x, offset.y * letter.stretch).turned(heading);
    let start = Xy::new(0.0, extent.baseline.float()) - extent.size.half().into();
    let origin = (centre + to_page(start)).snapped().map(|value| (value + 0.5).floor());
    letter.outline().map(|point| origin + to_page(point))
}
