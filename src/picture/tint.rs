//! A running guess at a picture's main colour.

use super::shape::{Body, Mark};
use super::{Color, Ink, Point};

/// A colour, and how much it catches the eye.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Tint {
    rgb: [u8; 3],
    weight: f32,
}

impl Tint {
    pub const NONE: Tint = Tint { rgb: [0; 3], weight: 0.0 };

    /// White and grey are mostly backgrounds and frames, so a little colour outweighs them.
    fn new(color: Color, area: f64) -> Tint {
        let rgb = color.rgb();
        let interest =
            match (color.red.min(color.green).min(color.blue), color.red.max(color.green).max(color.blue)) {
                (240.., _) => 1e-6,
                (least, most) if most - least < 24 => 0.02,
                _ => 1.0,
            };
        Tint { rgb, weight: (area * interest * f64::from(color.alpha) / 255.0) as f32 }
    }

    pub fn of(mark: &Mark) -> Tint {
        let size = mark.bounds().size();
        let (width, height) = (size.x.float(), size.y.float());
        match mark {
            Mark::Polygon(_, ink)
            | Mark::Line(_, ink)
            | Mark::Curve(_, ink)
            | Mark::Centred { body: Body::Ellipse { ink, .. }, .. } => match ink {
                Ink::Fill(color) => Tint::new(*color, width * height),
                _ => Tint::new(ink.color(), width + height),
            },
            Mark::Centred { body: Body::Letter(letter), .. } => Tint::new(letter.color, width * height / 2.0),
            Mark::Centred { body: Body::Bitmap { pixels, .. }, .. } => {
                Tint::new(pixels.average(), width * height)
            }
            Mark::BeginCrop(_) | Mark::EndCrop => Tint::NONE,
        }
    }

    pub fn mixed(self, other: Tint) -> Tint {
        if self.rgb == other.rgb {
            Tint { weight: self.weight + other.weight, ..self }
        } else if self.weight >= other.weight {
            self
        } else {
            other
        }
    }

    pub fn scaled(self, by: Point) -> Tint {
        Tint { weight: self.weight * (by.x * by.y).float() as f32, ..self }
    }

    pub fn rgb(self) -> Option<[u8; 3]> {
        (self.weight > 0.0).then_some(self.rgb)
    }
}
