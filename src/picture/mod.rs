//! Images and turtle drawings: geometry and pixels.
//!
//! A [`Picture`] is a tree that shares its parts. It unfolds (`unfold`) into a run of simple shapes
//! (`shape`), which `draw` paints or writes as SVG. Sizes and equality follow `2htdp/image`.

mod basic_pictures;
mod bitmap;
mod color;
mod combine;
mod description;
mod draw;
mod error;
mod font;
mod font_files;
mod ink;
mod lettering;
mod likeness;
mod mismatch;
mod pasted;
mod point;
mod real;
mod shape;
mod skew;
#[cfg(test)]
mod tests;
mod tint;
mod turtle;
mod unfold;

use std::fmt;
use std::rc::Rc;

pub use bitmap::Pixels;
pub use color::Color;
pub use combine::{PinholeOf, Place};
pub use draw::Window;
pub use error::PictureError;
pub use font::{Family, Font, Weight};
#[cfg(target_family = "wasm")]
pub use font_files::fetch_fonts_with;
pub use ink::{Cap, Dashes, Ink, Join, Pen};
pub use lettering::Lettering;
pub use point::Point;
pub use real::Real;
pub use shape::{Corner, CurveEnd, Pull};
pub use turtle::Turtle;

use crate::dropping::release;
use shape::Mark;
use tint::Tint;

/// An immutable image. Clones share it.
#[derive(Clone)]
pub struct Picture(Rc<Node>);

struct Node {
    extent: Extent,
    pinhole: Option<Point>,
    /// How many parts unfolding it visits, counting a shared one each time.
    parts: u64,
    tint: Tint,
    content: Content,
}

#[derive(Clone, Copy, Debug)]
struct Extent {
    size: Point,
    baseline: Real,
}

enum Content {
    /// Marks, and how far they are shifted.
    Marks(Point, Box<[Mark]>),
    Traces(turtle::Traces),
    Shifted(Placed),
    Scaled(Point, Picture),
    Cropped(Box<[Point; 4]>, Placed),
    Layered {
        top: Placed,
        bottom: Placed,
    },
}

struct Placed {
    at: Point,
    picture: Picture,
}

impl Extent {
    /// A box that stands on its baseline.
    fn standing(size: Point) -> Extent {
        Extent { size, baseline: size.y }
    }
}

impl Picture {
    fn new(content: Content, extent: Extent, pinhole: Option<Point>) -> Picture {
        let (parts, tint) = match &content {
            Content::Marks(_, marks) => (
                marks.iter().map(Mark::parts).sum(),
                marks.iter().map(Tint::of).fold(Tint::NONE, Tint::mixed),
            ),
            Content::Traces(traces) => (traces.len() as u64, Tint::NONE),
            Content::Shifted(inner) | Content::Cropped(_, inner) => {
                (inner.picture.0.parts, inner.picture.0.tint)
            }
            Content::Scaled(by, inner) => (inner.0.parts, inner.0.tint.scaled(*by)),
            Content::Layered { top, bottom } => {
                let (top, bottom) = (&top.picture.0, &bottom.picture.0);
                (top.parts.saturating_add(bottom.parts), top.tint.mixed(bottom.tint))
            }
        };
        Picture(Rc::new(Node { extent, pinhole, parts: parts.saturating_add(1), tint, content }))
    }

    /// Tells one picture from another while both are alive.
    pub fn address(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }

    /// The width and height before rounding.
    pub fn size(&self) -> Point {
        self.0.extent.size
    }

    pub fn width(&self) -> u64 {
        self.size().x.pixels()
    }

    pub fn height(&self) -> u64 {
        self.size().y.pixels()
    }

    /// How far below the top text would stand.
    pub fn baseline(&self) -> Real {
        self.0.extent.baseline
    }

    /// A measure of how much there is to draw.
    pub fn parts(&self) -> u64 {
        self.0.parts
    }

    pub fn pinhole(&self) -> Option<Point> {
        self.0.pinhole
    }

    /// A guess at the main colour, made without drawing.
    pub fn tint(&self) -> Option<[u8; 3]> {
        self.0.tint.rgb()
    }

    fn placed_at(&self, at: Point) -> Placed {
        Placed { at, picture: self.clone() }
    }
}

impl fmt::Debug for Picture {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Picture({}×{})", self.width(), self.height())
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        release(std::mem::replace(&mut self.content, Content::Marks(Point::ORIGIN, Box::default())));
    }
}
