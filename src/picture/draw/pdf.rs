//! Writes the operators of a PDF page. What is transparent is mixed with white, since they cannot say so.

use std::fmt::Write;

use super::Surface;
use super::clip::Clip;
use super::drawable::{Drawable, Frame};
use super::path::{Path, Segment, Xy};
use super::stroke::MITER_LIMIT;
use crate::picture::{Cap, Color, Join, PictureError, Pixels};

/// A larger bitmap is sampled, since its text is in TeX's memory.
const LONGEST_SIDE: u32 = 200;

pub struct Pdf(String);

impl Pdf {
    /// The origin is at the bottom left, and a pixel is `scale` points.
    pub fn new(size: Xy, scale: f64) -> Pdf {
        Pdf(format!("q {scale:.4} 0 0 -{scale:.4} 0 {:.2} cm {MITER_LIMIT} M\n", size.y * scale))
    }

    pub fn finish(self) -> String {
        self.0 + "Q"
    }

    fn points(&mut self, points: &[Xy], operator: &str) {
        points.iter().for_each(|point| _ = write!(self.0, "{:.2} {:.2} ", point.x, point.y));
        _ = writeln!(self.0, "{operator}");
    }

    fn path(&mut self, path: &Path, color: Color, [ink, operator]: [&str; 2]) {
        on_white(color).iter().for_each(|part| _ = write!(self.0, "{:.3} ", f64::from(*part) / 255.0));
        self.points(&[], ink);
        for segment in &path.segments {
            match segment {
                Segment::Move(to) => self.points(&[*to], "m"),
                Segment::Line(to) => self.points(&[*to], "l"),
                Segment::Curve(points) => self.points(points, "c"),
                Segment::Close => self.points(&[], "h"),
            }
        }
        self.points(&[], operator);
    }

    pub fn image(&mut self, pixels: &Pixels, Frame { origin, across, down }: Frame) {
        let (width, height) = (f64::from(pixels.width), f64::from(pixels.height));
        self.points(&[across * width, down * -height, origin + down * height], "cm");
        let stride = pixels.width.max(pixels.height).div_ceil(LONGEST_SIDE).max(1);
        let (columns, rows) = (pixels.width.div_ceil(stride), pixels.height.div_ceil(stride));
        _ = writeln!(self.0, "BI /W {columns} /H {rows} /BPC 8 /CS /RGB /F /AHx ID");
        let colors: Vec<Color> = pixels.colors().collect();
        for row in colors.chunks(pixels.width.max(1) as usize).step_by(stride as usize) {
            row.iter()
                .step_by(stride as usize)
                .flat_map(|color| on_white(*color))
                .for_each(|part| _ = write!(self.0, "{part:02x}"));
            self.0.push('\n');
        }
        self.0 += "> EI\n";
    }
}

fn on_white(Color { red, green, blue, alpha }: Color) -> [u8; 3] {
    [red, green, blue].map(|part| 255 - (u32::from(255 - part) * u32::from(alpha) / 255) as u8)
}

impl Surface for Pdf {
    fn draw(&mut self, figure: Drawable, _: f64, clip: &Clip) -> Result<(), PictureError> {
        self.0 += "q\n";
        for (index, corner) in clip.corners.iter().enumerate() {
            self.points(&[*corner], if index == 0 { "m" } else { "l" });
        }
        self.0 += "W n\n";
        match figure {
            Drawable::Fill(path, color) if color.alpha > 0 && !path.segments.is_empty() => {
                self.path(&path, color, ["rg", "f"])
            }
            Drawable::Stroke(path, pen) if pen.color.alpha > 0 && !path.segments.is_empty() => {
                let cap = match pen.cap {
                    Cap::Butt => 0,
                    Cap::Round => 1,
                    Cap::Projecting => 2,
                };
                let join = match pen.join {
                    Join::Miter => 0,
                    Join::Round => 1,
                    Join::Bevel => 2,
                };
                _ = write!(self.0, "{:.2} w {cap} J {join} j ", pen.width);
                if let Some((lengths, start)) = pen.dash_pattern() {
                    let lengths: Vec<String> = lengths.iter().map(|length| format!("{length:.2}")).collect();
                    _ = write!(self.0, "[{}] {start} d ", lengths.join(" "));
                }
                self.path(&path, pen.color, ["RG", "S"]);
            }
            Drawable::Bitmap(bitmap, frame) => self.image(&bitmap.to_pixels(), frame),
            Drawable::Fill(..) | Drawable::Stroke(..) => {}
        }
        self.0 += "Q\n";
        Ok(())
    }
}
