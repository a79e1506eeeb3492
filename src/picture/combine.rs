//! Pictures from pictures. Rotating and flipping visit every part; the rest take constant time.

use super::draw::curve_bounds;
use super::error::{MOST_PARTS_COPIED, check_parts};
use super::point::{Bounds, Turn};
use super::shape::Mark;
use super::{Color, Content, Corner, CurveEnd, Extent, Ink, Pen, Picture, PictureError, Point, Real};

/// A position along one axis by which pictures are lined up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Start,
    Middle,
    End,
    Baseline,
    Pinhole,
}

/// Which of two layers gives its pinhole to the whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PinholeOf {
    Top,
    Bottom,
}

impl Picture {
    /// The point at two places, unless one is a pinhole that this picture lacks.
    pub fn anchor(&self, across: Place, down: Place) -> Option<Point> {
        let point = |place| match place {
            Place::Start => Some(Point::ORIGIN),
            Place::Middle => Some(self.size().half()),
            Place::End => Some(self.size()),
            Place::Baseline => Some(Point::new(Real::ZERO, self.baseline())),
            Place::Pinhole => self.pinhole(),
        };
        Some(Point::new(point(across)?.x, point(down)?.y))
    }

    pub fn with_pinhole(&self, pinhole: Option<Point>) -> Picture {
        Picture::new(Content::Shifted(self.placed_at(Point::ORIGIN)), self.0.extent, pinhole)
    }

    /// The pinhole goes halfway between the top and the baseline.
    pub fn with_central_pinhole(&self) -> Picture {
        self.with_pinhole(Some(Point::new(self.size().x, self.baseline()).half()))
    }

    /// This picture on top of `bottom`, whose corner is `offset` from this one's.
    pub fn over(&self, bottom: &Picture, offset: Point, pinhole: PinholeOf) -> Picture {
        self.layered(bottom, offset, pinhole, Real::max)
    }

    /// With `right` next to this picture, and its top `lower` than this one's.
    pub fn beside(&self, right: &Picture, lower: Real) -> Picture {
        let descent = |picture: &Picture| picture.size().y - picture.baseline();
        let baseline = |own: Real, other: Real| match descent(self).partial_cmp(&descent(right)) {
            Some(std::cmp::Ordering::Less) => other,
            Some(std::cmp::Ordering::Greater) => own,
            _ => own.max(other),
        };
        self.layered(right, Point::new(self.size().x, lower), PinholeOf::Top, baseline)
    }

    /// With `lower` under this picture, and its left edge `indent` from this one's.
    pub fn above(&self, lower: &Picture, indent: Real) -> Picture {
        self.over(lower, Point::new(indent, self.size().y), PinholeOf::Top)
    }

    fn layered(
        &self,
        bottom: &Picture,
        offset: Point,
        pinhole: PinholeOf,
        baseline: impl Fn(Real, Real) -> Real,
    ) -> Picture {
        let (top, bottom) =
            (self.placed_at((-offset).positive_part()), bottom.placed_at(offset.positive_part()));
        let size = (top.picture.size() + top.at).max(bottom.picture.size() + bottom.at);
        let [upper, lower] = [&top, &bottom].map(|layer| layer.picture.baseline() + layer.at.y);
        let owner = if pinhole == PinholeOf::Top { &top } else { &bottom };
        let pinhole = owner.picture.pinhole().map(|pinhole| pinhole + owner.at);
        Picture::new(
            Content::Layered { top, bottom },
            Extent { size, baseline: baseline(upper, lower) },
            pinhole,
        )
    }

    pub fn cropped(&self, corner: Point, size: Point) -> Picture {
        let content = Content::Cropped(Box::new(size.corners()), self.placed_at(-corner));
        let extent = Extent { size, baseline: size.y.min(self.baseline()) };
        Picture::new(content, extent, self.pinhole().map(|pinhole| pinhole - corner))
    }

    /// This picture on `scene` with its corner at `corner`, cut off at the scene's edges.
    pub fn placed_on(&self, scene: &Picture, corner: Point) -> Picture {
        self.over(scene, -corner, PinholeOf::Bottom).cropped((-corner).positive_part(), scene.size())
    }

    pub fn scaled(&self, by: Point) -> Picture {
        let extent = Extent { size: self.size().stretched(by), baseline: by.y * self.baseline() };
        Picture::new(Content::Scaled(by, self.clone()), extent, self.pinhole().map(|it| it.stretched(by)))
    }

    /// With a line just inside its edges.
    pub fn framed(&self, color: Color) -> Picture {
        self.with_inside(Mark::polygon(self.size().corners(), Ink::Pen(Pen::round(color, 2.0))))
    }

    pub fn with_line_inside(&self, ends: [Point; 2], ink: Ink) -> Picture {
        self.with_inside(Mark::Line(ends, ink))
    }

    pub fn with_curve_inside(&self, ends: [CurveEnd; 2], ink: Ink) -> Picture {
        self.with_inside(Mark::Curve(ends, ink))
    }

    pub fn with_polygon_inside(&self, corners: Vec<Corner>, ink: Ink) -> Picture {
        self.with_inside(Mark::Polygon(corners.into(), ink))
    }

    /// With a line on top, grown to hold it.
    pub fn with_line(&self, ends: [Point; 2], ink: Ink) -> Picture {
        self.grown_to_hold(Mark::Line(ends, ink), Bounds::around(ends))
    }

    pub fn with_curve(&self, ends: [CurveEnd; 2], ink: Ink) -> Picture {
        self.grown_to_hold(Mark::Curve(ends, ink), curve_bounds(&ends, &ink.pen()))
    }

    pub fn with_polygon(&self, corners: Vec<Corner>, ink: Ink) -> Picture {
        let corner = Bounds::around(corners.iter().map(|corner| corner.at)).least;
        Picture::polygon(corners, ink).over(self, -corner, PinholeOf::Top)
    }

    fn with_inside(&self, mark: Mark) -> Picture {
        let marks = [Mark::BeginCrop(self.size().corners()), mark, Mark::EndCrop];
        self.under_marks(Box::new(marks), Point::ORIGIN, self.0.extent)
    }

    fn grown_to_hold(&self, mark: Mark, bounds: Bounds) -> Picture {
        let shift = Point::ORIGIN.max(-bounds.least);
        let size = (bounds.most + shift).max(self.size() + shift);
        self.under_marks(Box::new([mark]), shift, Extent { size, baseline: shift.y + self.baseline() })
    }

    /// As in Racket, the pinhole does not follow the shift.
    fn under_marks(&self, marks: Box<[Mark]>, shift: Point, extent: Extent) -> Picture {
        let top = Picture::new(Content::Marks(Point::ORIGIN, marks), extent, None).placed_at(shift);
        Picture::new(Content::Layered { top, bottom: self.placed_at(shift) }, extent, self.pinhole())
    }

    pub fn rotated(&self, degrees: Real) -> Result<Picture, PictureError> {
        let turn = Turn::new(degrees);
        self.remade(|mark| Ok(mark.turned(turn)), |point| turn.apply(point))
    }

    pub fn flipped_vertically(&self) -> Result<Picture, PictureError> {
        self.remade(Mark::flipped, Point::mirrored)
    }

    pub fn flipped_horizontally(&self) -> Result<Picture, PictureError> {
        self.rotated(Real::whole(270))?.flipped_vertically()?.rotated(Real::whole(90))
    }

    /// Changes every mark, and fits a new box around the results.
    fn remade(
        &self,
        change: impl Fn(Mark) -> Result<Mark, PictureError>,
        move_pinhole: impl Fn(Point) -> Point,
    ) -> Result<Picture, PictureError> {
        check_parts(self.0.parts, MOST_PARTS_COPIED)?;
        let marks: Box<[Mark]> = self.marks()?.map(change).collect::<Result<_, _>>()?;
        let bounds = visible_bounds(&marks);
        let pinhole = self.pinhole().map(|pinhole| move_pinhole(pinhole) - bounds.least);
        Ok(Picture::new(Content::Marks(-bounds.least, marks), Extent::standing(bounds.size()), pinhole))
    }
}

fn visible_bounds(marks: &[Mark]) -> Bounds {
    let mut found: Option<Bounds> = None;
    let mut crops = Vec::new();
    for mark in marks {
        let addition = match mark {
            Mark::BeginCrop(_) => {
                crops.push((mark.bounds(), found.take()));
                continue;
            }
            Mark::EndCrop => {
                let Some((crop, outside)) = crops.pop() else { continue };
                std::mem::replace(&mut found, outside).map_or(crop, |inside| crop.intersection(inside))
            }
            _ => mark.bounds(),
        };
        found = Some(found.map_or(addition, |found| found.union(addition)));
    }
    found.unwrap_or(Bounds::around([]))
}
