//! The text in a picture, for a screen that is too coarse to draw its letters.

use super::shape::{Body, Mark};
use super::{Color, Picture, PictureError, Real};

/// A level row of letters. Its measures are the picture's own pixels.
pub struct Lettering {
    pub text: String,
    pub color: Color,
    pub left: f64,
    pub right: f64,
    pub middle: f64,
    pub height: f64,
}

impl Mark {
    /// This mark as a row of one letter, if it is a level letter that is no taller than `tallest`.
    pub(super) fn lettering(&self, tallest: f64) -> Option<Lettering> {
        let Mark::Centred { centre, angle, body: Body::Letter(letter) } = self else { return None };
        let size = letter.extent().size;
        let (x, half, height) = (centre.x.float(), size.x.float() / 2.0, size.y.float() * letter.stretch);
        let (text, color, middle) = (letter.character?.into(), letter.color, centre.y.float());
        (*angle == Real::ZERO && height <= tallest).then_some(Lettering {
            text,
            color,
            left: x - half,
            right: x + half,
            middle,
            height,
        })
    }
}

impl Lettering {
    /// Takes in `other` if that stands right beside it.
    fn join(&mut self, other: &Lettering) -> bool {
        let touches = |a: f64, b: f64| (a - b).abs() < 1.0;
        if !touches(self.middle, other.middle) || self.color != other.color {
            return false;
        } else if touches(self.right, other.left) {
            self.text.push_str(&other.text);
            self.right = other.right;
        } else if touches(other.right, self.left) {
            self.text.insert_str(0, &other.text);
            self.left = other.left;
        } else {
            return false;
        }
        true
    }
}

/// Joins the letters that stand side by side.
pub(super) fn rows(letters: impl Iterator<Item = Lettering>) -> Vec<Lettering> {
    let mut rows: Vec<Lettering> = Vec::new();
    for letter in letters {
        if !rows.last_mut().is_some_and(|row| row.join(&letter)) {
            rows.push(letter);
        }
    }
    rows
}

impl Picture {
    /// Its level text that is no taller than `tallest`, hidden or not.
    pub fn lettering(&self, tallest: f64) -> Result<Vec<Lettering>, PictureError> {
        Ok(rows(self.marks()?.filter_map(|mark| mark.lettering(tallest))))
    }
}
