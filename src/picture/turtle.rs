//! CS 61A's turtle and its canvas.

use std::rc::Rc;

use super::draw::Xy;
use super::shape::Mark;
use super::{Color, Content, Extent, Ink, Pen, Picture, PinholeOf, Point, Real};

/// The width and height of the canvas.
const SIDE: u32 = 1000;

/// A turtle with all that it has drawn. Clones share the drawing.
///
/// The origin is the centre of the canvas and y points up. Headings are degrees clockwise from north.
#[derive(Clone, Debug)]
pub struct Turtle {
    position: Xy,
    heading: f64,
    pub pen_is_down: bool,
    pub is_visible: bool,
    pub color: Color,
    /// The side of the squares that [`Turtle::paint_pixel`] paints.
    pub pixel_size: u64,
    background: Option<Color>,
    /// The corners passed since filling began.
    filling: Option<im::Vector<Xy>>,
    traces: Traces,
    /// How many corners the fills among the traces have.
    filled_corners: usize,
}

pub(super) type Traces = im::Vector<Trace>;

/// Something drawn. It is far smaller than a picture, since a drawing may hold a million.
#[derive(Clone, Debug)]
pub(super) enum Trace {
    Line([Xy; 2], Color),
    Square { lower_left: Xy, side: f64, color: Color },
    Fill(Rc<[Xy]>, Color),
}

impl Default for Turtle {
    fn default() -> Turtle {
        Turtle {
            position: Xy::default(),
            heading: 0.0,
            pen_is_down: true,
            is_visible: true,
            color: Color::BLACK,
            pixel_size: 1,
            background: None,
            filling: None,
            traces: Traces::new(),
            filled_corners: 0,
        }
    }
}

impl Turtle {
    /// Enough to paint every pixel of the canvas several times over.
    pub const MOST_STROKES: usize = 5_000_000;

    pub fn is_overdrawn(&self) -> bool {
        self.traces.len() + self.filled_corners + self.filling.as_ref().map_or(0, im::Vector::len)
            > Turtle::MOST_STROKES
    }

    pub fn has_drawn(&self) -> bool {
        !self.traces.is_empty() || self.background.is_some()
    }

    /// The canvas as it stands, as it is saved.
    pub fn picture(&self) -> Picture {
        let size = Point::new(Real::whole(SIDE.into()), Real::whole(SIDE.into()));
        let paper = Picture::rectangle(size, Ink::Fill(self.background.unwrap_or(Color::WHITE)));
        let traces = Picture::new(Content::Traces(self.traces.clone()), Extent::standing(size), None);
        traces.over(&paper, Point::ORIGIN, PinholeOf::Top)
    }

    /// The canvas with an arrowhead where the turtle stands, unless it is hidden.
    pub fn picture_with_turtle(&self) -> Picture {
        if !self.is_visible {
            return self.picture();
        }
        let corner =
            |(turn, reach): (f64, f64)| on_canvas(self.position + direction(self.heading + turn) * reach);
        let arrowhead = [(0.0, 16.0), (135.0, 14.0), (180.0, 4.0), (225.0, 14.0)].map(|it| corner(it).into());
        self.picture()
            .with_polygon_inside(arrowhead.to_vec(), Ink::Fill(self.color))
            .with_polygon_inside(arrowhead.to_vec(), Ink::Pen(Pen::round(Color::opaque(128, 128, 128), 2.0)))
    }

    /// How many pixels of the present size fit across the canvas.
    pub fn pixels_across(&self) -> u64 {
        u64::from(SIDE) / self.pixel_size
    }

    pub fn set_heading(&mut self, degrees: f64) {
        self.heading = degrees.rem_euclid(360.0);
    }

    pub fn turn_right(&mut self, degrees: f64) {
        self.set_heading(self.heading + degrees);
    }

    pub fn forward(&mut self, distance: f64) {
        self.walk_to(self.position + direction(self.heading) * distance);
    }

    pub fn go_to(&mut self, x: f64, y: f64) {
        self.walk_to(Xy::new(x, y));
    }

    /// Walks `extent` degrees around a centre that is `radius` to the left.
    pub fn circle(&mut self, radius: f64, extent: f64) {
        let centre = self.position + direction(self.heading - 90.0) * radius;
        // Going round more than once shows nothing new.
        let extent = if extent.abs() > 720.0 { extent % 360.0 + 360.0_f64.copysign(extent) } else { extent };
        let turn = if radius < 0.0 { extent } else { -extent };
        // Chords of this many degrees stray from the arc by about a tenth of a pixel.
        let chord = (50.0 / radius.abs().sqrt()).clamp(0.5, 30.0);
        let chords = (extent.abs() / chord).ceil().max(1.0);
        for index in 1..=chords as u32 {
            let heading = self.heading + turn * (f64::from(index) / chords);
            self.walk_to(centre + direction(heading + 90.0) * radius);
        }
        self.turn_right(turn);
    }

    pub fn begin_fill(&mut self) {
        self.filling = Some(im::Vector::unit(self.position));
    }

    pub fn end_fill(&mut self) {
        if let Some(corners) = self.filling.take() {
            self.filled_corners += corners.len();
            self.traces.push_back(Trace::Fill(corners.into_iter().collect(), self.color));
        }
    }

    pub fn paint_pixel(&mut self, x: f64, y: f64, color: Color) {
        let side = self.pixel_size as f64;
        self.traces.push_back(Trace::Square { lower_left: Xy::new(x, y) * side, side, color });
    }

    pub fn set_background(&mut self, color: Color) {
        self.background = Some(color);
    }

    pub fn clear(&mut self) {
        self.traces.clear();
        self.filled_corners = 0;
    }

    fn walk_to(&mut self, target: Xy) {
        if self.pen_is_down {
            self.traces.push_back(Trace::Line([self.position, target], self.color));
        }
        if let Some(corners) = &mut self.filling {
            corners.push_back(target);
        }
        self.position = target;
    }
}

impl Trace {
    pub fn mark(&self) -> Mark {
        match self {
            // Through the middles of pixels, so that level and upright lines are sharp.
            Trace::Line(ends, color) => {
                Mark::Line(ends.map(|end| on_canvas(end + Xy::new(0.5, -0.5))), Ink::Hairline(*color))
            }
            Trace::Square { lower_left, side, color } => {
                let corners = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)];
                let corners = corners.map(|(x, y)| on_canvas(*lower_left + Xy::new(x, y) * *side));
                Mark::polygon(corners, Ink::Fill(*color))
            }
            Trace::Fill(corners, color) => {
                Mark::polygon(corners.iter().copied().map(on_canvas), Ink::Fill(*color))
            }
        }
    }
}

fn direction(heading: f64) -> Xy {
    let (sin, cos) = heading.to_radians().sin_cos();
    Xy::new(sin, cos)
}

fn on_canvas(position: Xy) -> Point {
    let middle = f64::from(SIDE / 2);
    Point::new((middle + position.x).into(), (middle - position.y).into())
}
