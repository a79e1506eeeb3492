//! Draws a picture's marks as pixels, as SVG or for a PDF page.

mod canvas;
mod clip;
mod coverage;
mod drawable;
mod path;
mod pdf;
mod stroke;
mod svg;

pub(super) use drawable::curve_bounds;
pub(super) use path::{Path, Xy};

use super::bitmap::Bitmap;
use super::error::Effort;
use super::point::Placement;
use super::shape::Mark;
use super::{Color, Ink, Picture, PictureError, Pixels, Point, Real};
use crate::interruption;
use canvas::Canvas;
use clip::Clip;
use drawable::{Drawable, Frame, Grid};
use pdf::Pdf;
use svg::Svg;

const MOST_PIXELS_BRIEFLY: u64 = 4_000_000;

/// The rectangle of a picture that gets drawn.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    pub corner: Point,
    pub width: u64,
    pub height: u64,
}

impl Window {
    pub fn at_origin(width: u64, height: u64) -> Window {
        Window { corner: Point::ORIGIN, width, height }
    }

    fn size(self) -> Xy {
        Xy::new(self.width as f64, self.height as f64)
    }
}

/// Whom a drawing is for.
#[derive(Clone, Copy)]
enum Audience {
    /// A program, which must find the pixels that it would in Racket.
    Program,
    /// A person, who should see an outline's right and bottom edges though they fall outside its box.
    Person {
        scale: f64,
        /// Level text up to this height is left out.
        unlettered: f64,
    },
}

impl Audience {
    const AT_FULL_SIZE: Audience = Audience::Person { scale: 1.0, unlettered: 0.0 };
}

trait Surface {
    /// Draws `figure` enlarged by `scale`, which `clip` is already.
    fn draw(&mut self, figure: Drawable, scale: f64, clip: &Clip) -> Result<(), PictureError>;
}

impl Picture {
    /// The window that shows all of it.
    pub fn window(&self) -> Window {
        Window::at_origin(self.width(), self.height())
    }

    /// The picture at `scale` times its size, and at least one pixel each way.
    pub fn render(&self, scale: f32) -> Result<Pixels, PictureError> {
        self.render_unlettered(scale, 0.0)
    }

    /// Likewise, without what [`Picture::lettering`] gives.
    pub fn render_unlettered(&self, scale: f32, tallest: f64) -> Result<Pixels, PictureError> {
        let scaled = |length: u64| ((length as f64 * f64::from(scale)).round() as u64).max(1);
        let window = Window::at_origin(scaled(self.width()), scaled(self.height()));
        let audience = Audience::Person { scale: scale.into(), unlettered: tallest };
        Ok(self.paint_for(audience, window, Effort::FULL)?.to_pixels())
    }

    pub fn to_png(&self) -> Result<Vec<u8>, PictureError> {
        self.render(1.0)?.to_png()
    }

    pub fn to_svg(&self) -> Result<String, PictureError> {
        self.svg_within(self.window())
    }

    pub fn svg_within(&self, window: Window) -> Result<String, PictureError> {
        let mut svg = Svg::new(window.size());
        self.draw_on(&mut svg, Audience::AT_FULL_SIZE, window)?;
        Ok(svg.finish())
    }

    /// The operators that draw it with `scale` points for each pixel.
    pub fn to_pdf(&self, scale: f64) -> Result<String, PictureError> {
        let window = self.window();
        let mut pdf = Pdf::new(window.size(), scale);
        self.draw_on(&mut pdf, Audience::AT_FULL_SIZE, window)?;
        Ok(pdf.finish())
    }

    /// Likewise, as one bitmap that has `detail` pixels for each of the picture's.
    pub fn pixels_to_pdf(&self, scale: f64, detail: f64) -> Result<String, PictureError> {
        let mut pdf = Pdf::new(self.window().size(), scale);
        let (across, down) = (Xy::new(detail.recip(), 0.0), Xy::new(0.0, detail.recip()));
        pdf.image(&self.render(detail as f32)?, Frame { origin: Xy::default(), across, down });
        Ok(pdf.finish())
    }

    pub fn pixels_within(&self, window: Window) -> Result<Pixels, PictureError> {
        Ok(self.paint(window)?.to_pixels())
    }

    /// A bitmap of what shows in `window`.
    pub fn frozen(&self, window: Window) -> Result<Picture, PictureError> {
        Ok(self.paint(window)?.into_picture())
    }

    pub(super) fn paint(&self, window: Window) -> Result<Bitmap, PictureError> {
        self.paint_for(Audience::Program, window, Effort::FULL)
    }

    /// Gives up on a picture that would keep a key waiting.
    pub(super) fn paint_briefly(&self, window: Window) -> Result<Bitmap, PictureError> {
        if window.width.saturating_mul(window.height) > MOST_PIXELS_BRIEFLY {
            return Err(PictureError::TooMuchPainting);
        }
        interruption::forbidden(|| self.paint_for(Audience::Program, window, Effort::BRIEF))
    }

    fn paint_for(&self, audience: Audience, window: Window, effort: Effort) -> Result<Bitmap, PictureError> {
        let mut canvas = Canvas::new(Bitmap::blank(window.width, window.height)?, effort);
        self.draw_on(&mut canvas, audience, window)?;
        Ok(canvas.bitmap)
    }

    fn draw_on(
        &self,
        surface: &mut impl Surface,
        audience: Audience,
        window: Window,
    ) -> Result<(), PictureError> {
        let (scale, own_edge) = match audience {
            Audience::Program => (1.0, None),
            Audience::Person { scale, .. } => {
                (scale, Some(Xy::new(self.width() as f64, self.height() as f64)))
            }
        };
        let shift = Placement::NONE.shifted(-window.corner);
        let mut clip = Clip::page(window.size());
        let mut outer_clips = Vec::new();
        let mut grid = Grid::Kept;
        for mark in self.marks()?.chain(self.pinhole_marks()) {
            match if window.corner == Point::ORIGIN { mark } else { mark.placed(shift) } {
                Mark::BeginCrop(corners) => {
                    let inner = clip.within(corners.map(|corner| Xy::from(corner) * scale));
                    outer_clips.push(std::mem::replace(&mut clip, inner));
                }
                Mark::EndCrop => clip = outer_clips.pop().unwrap_or(clip),
                _ if clip.is_empty() => {}
                mark if let Audience::Person { unlettered: tallest @ 1.0.., .. } = audience
                    && mark.lettering(tallest).is_some() => {}
                mark => {
                    let edge = own_edge.filter(|_| outer_clips.is_empty());
                    grid = Grid::after(&mark).unwrap_or(grid);
                    if let Some(figure) = Drawable::of(mark, grid, |point| to_grid(point, edge)) {
                        surface.draw(figure, scale, &clip)?;
                    }
                }
            }
        }
        Ok(())
    }

    /// A pinhole shows as a cross of faint light and dark lines.
    fn pinhole_marks(&self) -> impl Iterator<Item = Mark> {
        let half = Real::ONE.half();
        let far = self.size() - Point::new(half, half);
        let cross = move |at: Point, color: Color| {
            let upright = [Point::new(at.x, half), Point::new(at.x, far.y)];
            let level = [Point::new(half, at.y), Point::new(far.x, at.y)];
            [upright, level].map(|ends| Mark::Line(ends, Ink::Hairline(color.faded(128))))
        };
        let nudge = Point::new(half, half);
        let crosses =
            self.pinhole().map(|at| [cross(at + nudge, Color::WHITE), cross(at - nudge, Color::BLACK)]);
        crosses.into_iter().flatten().flatten()
    }
}

/// The middle of the pixel that holds `point`, or of the one before if that is just over `edge`.
fn to_grid(point: Xy, edge: Option<Xy>) -> Xy {
    let middle =
        |value: f64, edge: Option<f64>| value.floor() + if Some(value.floor()) == edge { -0.5 } else { 0.5 };
    Xy::new(middle(point.x, edge.map(|edge| edge.x)), middle(point.y, edge.map(|edge| edge.y)))
}
