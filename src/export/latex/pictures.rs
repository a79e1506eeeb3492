//! Pictures in LaTeX, as the PDF operators that draw them. They need no package and no other file.

use crate::export::gallery::{Gallery, MOST_VECTOR_PARTS};
use crate::picture::Picture;

/// In points.
const PIXEL: f64 = 0.75;
const TALLEST: f64 = 54.0;
const WIDEST: f64 = 140.0;
/// A picture with very many parts is set as pixels, with at most so many along a side.
const MOST_PIXELS: f64 = 200.0;

impl Gallery {
    /// The command that sets `picture`, unless it is empty or cannot be drawn.
    pub(super) fn set(&mut self, picture: &Picture) -> Option<String> {
        let (width, height) = (picture.width() as f64, picture.height() as f64);
        let scale = PIXEL.min(TALLEST / height).min(WIDEST / width);
        let number = self.number(picture, |number| {
            let operators = match picture.parts() {
                ..=MOST_VECTOR_PARTS => picture.to_pdf(scale),
                _ => picture.pixels_to_pdf(scale, (MOST_PIXELS / width.max(height)).min(1.0)),
            };
            let (width, height, operators) = (width * scale, height * scale, operators.ok()?);
            Some(format!("\\expandafter\\gdef\\csname substepimage{number}\\endcsname{{\\substeppicture{{{width:.2}}}{{{height:.2}}}{{{operators}}}}}%\n"))
        })?;
        Some(format!(r"\csname substepimage{number}\endcsname{{}}"))
    }
}
