//! The pictures that are not made from other pictures.

use std::f64::consts::{FRAC_PI_2, TAU};

use rustc_hash::FxHashMap;

use super::error::{MOST_PARTS_COPIED, check_parts};
use super::font::Letter;
use super::shape::{Body, Mark};
use super::{
    Color, Content, Corner, Extent, Font, Ink, Pen, Picture, PictureError, PinholeOf, Point, Pull, Real,
};

impl Picture {
    /// One mark, moved so that its box starts at the origin.
    fn of_mark(mark: Mark) -> Picture {
        let bounds = mark.bounds();
        Picture::new(Content::Marks(-bounds.least, Box::new([mark])), Extent::standing(bounds.size()), None)
    }

    /// A body that fills `extent`.
    pub(super) fn of_body(body: Body, extent: Extent) -> Picture {
        let mark = Mark::Centred { centre: Point::ORIGIN, angle: Real::ZERO, body };
        Picture::new(Content::Marks(extent.size.half(), Box::new([mark])), extent, None)
    }

    pub fn empty() -> Picture {
        Picture::rectangle(Point::ORIGIN, Ink::Fill(Color::BLACK))
    }

    pub fn polygon(corners: impl IntoIterator<Item = impl Into<Corner>>, ink: Ink) -> Picture {
        Picture::of_mark(Mark::Polygon(corners.into_iter().map(Into::into).collect(), ink))
    }

    pub fn rectangle(size: Point, ink: Ink) -> Picture {
        Picture::polygon(size.corners(), ink)
    }

    /// A rectangle in a black frame, which nothing sticks out of.
    pub fn scene(size: Point, ink: Ink) -> Picture {
        let frame = Picture::rectangle(size, Ink::Pen(Pen::round(Color::BLACK, 2.0)));
        frame.over(&Picture::rectangle(size, ink), Point::ORIGIN, PinholeOf::Top).cropped(Point::ORIGIN, size)
    }

    pub fn ellipse(size: Point, ink: Ink) -> Picture {
        if size.x == Real::ZERO || size.y == Real::ZERO {
            return Picture::rectangle(size, ink);
        }
        Picture::of_body(Body::Ellipse { size, wedge: None, ink }, Extent::standing(size))
    }

    pub fn wedge(radius: Real, degrees: Real, ink: Ink) -> Picture {
        let size = Point::new(radius + radius, radius + radius);
        let body = Body::Ellipse { size, wedge: Some(degrees), ink };
        Picture::of_mark(Mark::Centred { centre: Point::ORIGIN, angle: Real::ZERO, body })
    }

    pub fn line(to: Point, ink: Ink) -> Picture {
        Picture::of_mark(Mark::Line([Point::ORIGIN, to], ink))
    }

    pub fn isosceles_triangle(side: Real, degrees: Real, ink: Ink) -> Picture {
        let [right, left] = legs(side, degrees);
        Picture::polygon([Point::ORIGIN, right, left], ink)
    }

    pub fn rhombus(side: Real, degrees: Real, ink: Ink) -> Picture {
        let [right, left] = legs(side, degrees);
        Picture::polygon([Point::ORIGIN, right, left + right, left], ink)
    }

    /// Joins every `step`th corner of a regular polygon, bending each side by `pull`.
    pub fn regular_polygon(
        side: Real,
        count: u64,
        step: u64,
        pull: Pull,
        ink: Ink,
    ) -> Result<Picture, PictureError> {
        check_parts(count / 4, MOST_PARTS_COPIED)?;
        let mut next = Point::ORIGIN;
        let corners: Vec<Point> = (0..count)
            .map(|index| {
                let direction = Real::from(-TAU) * Real::ratio(index.into(), count.into());
                let after = next + Point::polar(side, direction);
                std::mem::replace(&mut next, after)
            })
            .collect();
        let leaving = Pull { degrees: -pull.degrees, ..pull };
        let corner = |index| Corner { at: corners[(index * step % count) as usize], arriving: pull, leaving };
        Ok(Picture::polygon((0..count).map(corner), ink))
    }

    /// A star whose corners lie on two circles in turn.
    pub fn radial_star(count: u64, radii: [Real; 2], ink: Ink) -> Result<Picture, PictureError> {
        check_parts(count / 2, MOST_PARTS_COPIED)?;
        let radii = radii.map(|radius| radius - Real::ONE);
        let corner = |index: i128| {
            let direction = Real::from(TAU) * Real::ratio(index - 1, 2 * i128::from(count));
            Point::new(radii[1], radii[1]) + Point::polar(radii[usize::from(index % 2 == 0)], direction)
        };
        Ok(Picture::polygon((0..2 * i128::from(count)).rev().map(corner), ink))
    }

    /// Each letter is a shape of its own, so text cut in two and put side by side looks the same.
    pub fn text(text: &str, size: u8, color: Color, font: Font) -> Result<Picture, PictureError> {
        check_parts(text.len() as u64, MOST_PARTS_COPIED)?;
        let letter = |character| {
            let letter = Letter { character, font, color, size: Real::whole(size.into()), stretch: 1.0 };
            Picture::of_body(Body::Letter(letter), letter.extent())
        };
        let mut known = FxHashMap::default();
        let mut line = |line: &str| {
            let letters = line.chars().map(|it| known.entry(it).or_insert_with(|| letter(Some(it))).clone());
            let join =
                |left: Picture, right: Picture| left.beside(&right, left.baseline() - right.baseline());
            letters.reduce(join).unwrap_or_else(|| letter(None))
        };
        // Racket splits only when two lines remain once a break is taken from each end.
        let inner = text.strip_prefix('\n').unwrap_or(text);
        let inner = inner.strip_suffix('\n').unwrap_or(inner);
        Ok(match inner.split_once('\n') {
            Some((first, rest)) => {
                rest.split('\n').fold(line(first), |upper, lower| upper.above(&line(lower), Real::ZERO))
            }
            None => line(text),
        })
    }
}

/// The far ends of two sides that hang from the origin, `degrees` apart.
fn legs(side: Real, degrees: Real) -> [Point; 2] {
    let (down, spread) = (Real::from(FRAC_PI_2), degrees.radians().half());
    [Point::polar(side, down - spread), Point::polar(side, down + spread)]
}
