//! Paints onto a grid of pixels.

use std::rc::Rc;

use super::clip::Clip;
use super::coverage::{Scanner, Span};
use super::drawable::{Drawable, Frame};
use super::path::Xy;
use super::{Surface, stroke};
use crate::picture::bitmap::Bitmap;
use crate::picture::color::fraction_of;
use crate::picture::error::Effort;
use crate::picture::{Color, Pen, PictureError};

/// In a thumbnail, lines keep this width in pixels so that they still show.
const THINNEST: f64 = 0.6;
/// The most samples taken each way for one pixel of a shrunken bitmap.
const MOST_SAMPLES: f64 = 6.0;

pub struct Canvas {
    pub bitmap: Bitmap,
    scanner: Scanner,
}

impl Canvas {
    pub fn new(bitmap: Bitmap, effort: Effort) -> Canvas {
        Canvas { bitmap, scanner: Scanner::new(effort) }
    }

    fn fill(&mut self, polygons: &[Vec<Xy>], color: Color, clip: &Clip) -> Result<(), PictureError> {
        let (bitmap, source) = (&mut self.bitmap, color.as_paint());
        self.scanner.scan(polygons, clip, |Span { y, xs, coverage }| {
            let pixels = &mut bitmap.pixels[y * bitmap.width..][xs];
            if coverage == 255 && color.alpha == 255 {
                pixels.fill(source);
                return pixels.len() / 2;
            }
            let source = thinned(source, coverage);
            pixels.iter_mut().for_each(|pixel| cover(pixel, source));
            pixels.len() * 2
        })
    }

    fn stamp(&mut self, source: &Rc<Bitmap>, frame: Frame, clip: &Clip) -> Result<(), PictureError> {
        let Some(inverse) = frame.inverse() else { return Ok(()) };
        let samples = |step: Xy| (step.length() - 0.01).ceil().clamp(1.0, MOST_SAMPLES) as u32;
        let (across, down) = (samples(inverse.across), samples(inverse.down));
        let offset = |index: u32, count: u32| (f64::from(index) + 0.5) / f64::from(count);
        let offsets: Vec<Xy> = (0..across * down)
            .map(|it| Xy::new(offset(it % across, across), offset(it / across, down)))
            .collect();

        // The edge of a bitmap fades out over its last pixel, so paint a little beyond it.
        let corners = source.size().corners().map(|corner| frame.apply(corner.into()));
        let (least, most) = Xy::range(corners);
        let margin = frame.across.length().max(frame.down.length()) + 1.0;
        let (least, most) = (least.map(|it| (it - margin).floor()), most.map(|it| (it + margin).ceil()));
        let area = vec![least, Xy::new(most.x, least.y), most, Xy::new(least.x, most.y)];

        let bitmap = &mut self.bitmap;
        self.scanner.scan(&[area], clip, |Span { y, xs, coverage }| {
            for x in xs.clone() {
                let mut sum = [0.0; 4];
                for offset in &offsets {
                    add_sample(&mut sum, source, inverse.apply(Xy::new(x as f64, y as f64) + *offset));
                }
                let mean = sum.map(|part| (part / offsets.len() as f64 + 0.5) as u8);
                cover(&mut bitmap.pixels[y * bitmap.width + x], thinned(mean, coverage));
            }
            xs.len() * offsets.len() * 16
        })
    }
}

impl Surface for Canvas {
    fn draw(&mut self, figure: Drawable, scale: f64, clip: &Clip) -> Result<(), PictureError> {
        match figure {
            Drawable::Fill(path, color) => {
                let lines = path.map(|point| point * scale).flatten()?;
                self.fill(&lines.into_iter().map(|line| line.points).collect::<Vec<_>>(), color, clip)
            }
            Drawable::Stroke(path, pen) => {
                let mut lines = path.map(|point| point * scale).flatten()?;
                let width = (pen.width * scale).max(pen.width.min(THINNEST));
                if let Some((pattern, start)) = pen.dash_pattern() {
                    let scale = width / pen.width;
                    let pattern: Vec<f64> = pattern.iter().map(|length| length * scale).collect();
                    lines = stroke::dashed(&lines, &pattern, start * scale)?;
                }
                self.fill(&stroke::outline(&lines, &Pen { width, ..pen })?, pen.color, clip)
            }
            Drawable::Bitmap(source, frame) => self.stamp(&source, frame.scaled(scale), clip),
        }
    }
}

/// Adds the colour at `point`, blended from the four nearest pixels.
fn add_sample(sum: &mut [f64; 4], source: &Bitmap, point: Xy) {
    let point = (point - Xy::new(0.5, 0.5)).snapped();
    let corner = point.map(f64::floor);
    let within = point - corner;
    for (y, share_down) in [(corner.y, 1.0 - within.y), (corner.y + 1.0, within.y)] {
        for (x, share_across) in [(corner.x, 1.0 - within.x), (corner.x + 1.0, within.x)] {
            let share = share_down * share_across;
            if share > 0.0 && x >= 0.0 && y >= 0.0 && x < source.width as f64 && y < source.height as f64 {
                let pixel = source.pixels[y as usize * source.width + x as usize];
                sum.iter_mut().zip(pixel).for_each(|(sum, part)| *sum += share * f64::from(part));
            }
        }
    }
}

fn thinned(pixel: [u8; 4], coverage: u8) -> [u8; 4] {
    pixel.map(|part| fraction_of(part, coverage))
}

#[inline]
fn cover(pixel: &mut [u8; 4], source: [u8; 4]) {
    let showing = 255 - source[3];
    for (part, added) in pixel.iter_mut().zip(source) {
        *part = added.saturating_add(fraction_of(*part, showing));
    }
}
