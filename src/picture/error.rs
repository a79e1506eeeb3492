//! Why a picture cannot be made or drawn, and the limits that keep drawing short.

use std::fmt;

use crate::interruption;

/// The most pixels in one bitmap or drawing.
const MOST_PIXELS: u64 = 36_000_000;
/// The most parts (shapes, combinations of them, and fours of corners) in a picture that is drawn.
pub const MOST_PARTS_DRAWN: u64 = 10_000_000;
/// The most parts in a picture that is rotated or flipped, which copies every one of them.
pub const MOST_PARTS_COPIED: u64 = 1_000_000;
/// The effort between two looks at the keyboard.
const UNBROKEN_EFFORT: u64 = 1 << 24;
/// The most points along the edge of one shape, once its curves, corners and dashes are worked out.
const MOST_POINTS: usize = 5_000_000;
pub const MOST_SVG_BYTES: usize = 64 << 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PictureError {
    TooManyPixels {
        width: u64,
        height: u64,
    },
    TooManyParts {
        most: u64,
    },
    TooMuchPainting,
    /// The user has pressed a key, which comes first.
    Interrupted,
    SvgTooLong,
    /// `2htdp/image` does not mirror text.
    FlippedText,
    /// Bytes that are not a picture, and why not.
    Unreadable(String),
}

impl PictureError {
    /// Whether the picture is sound, and only too large.
    pub fn is_limit(&self) -> bool {
        !matches!(self, PictureError::FlippedText | PictureError::Unreadable(_))
    }
}

impl fmt::Display for PictureError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            PictureError::TooManyPixels { width, height } => write!(
                out,
                "a picture of {width} by {height} pixels is too large to draw \
                 (the limit is {} million pixels)",
                MOST_PIXELS / 1_000_000
            ),
            PictureError::TooManyParts { most } => {
                write!(out, "this picture has too many parts (the limit is {} million)", most / 1_000_000)
            }
            PictureError::TooMuchPainting => write!(
                out,
                "this picture takes too long to draw (the limit is about {} billion pixels painted)",
                Effort::FULL.left / 1_000_000_000
            ),
            PictureError::Interrupted => out.write_str("a key has interrupted it"),
            PictureError::SvgTooLong => {
                write!(out, "this picture is too detailed for SVG (the limit is {} MB)", MOST_SVG_BYTES >> 20)
            }
            PictureError::FlippedText => out.write_str("cannot flip shapes that contain text"),
            PictureError::Unreadable(why) => write!(out, "this picture cannot be read: {why}"),
        }
    }
}

impl std::error::Error for PictureError {}

/// What may still be spent on one drawing, in units of about one pixel painted.
pub(super) struct Effort {
    left: u64,
    since_a_look: u64,
}

impl Effort {
    pub const FULL: Effort = Effort { left: 4_000_000_000, since_a_look: 0 };
    /// For a drawing that only adds detail to a message.
    pub const BRIEF: Effort = Effort { left: 100_000_000, since_a_look: 0 };

    pub fn spend(&mut self, amount: usize) -> Result<(), PictureError> {
        self.left = self.left.checked_sub(amount as u64).ok_or(PictureError::TooMuchPainting)?;
        self.since_a_look += amount as u64;
        if self.since_a_look > UNBROKEN_EFFORT {
            self.since_a_look = 0;
            if interruption::has_come() {
                return Err(PictureError::Interrupted);
            }
        }
        Ok(())
    }
}

pub(super) fn check_pixels(width: u64, height: u64) -> Result<(), PictureError> {
    if width.max(1).saturating_mul(height.max(1)) > MOST_PIXELS {
        return Err(PictureError::TooManyPixels { width, height });
    }
    Ok(())
}

pub(super) fn check_parts(parts: u64, most: u64) -> Result<(), PictureError> {
    if parts > most { Err(PictureError::TooManyParts { most }) } else { Ok(()) }
}

pub(super) fn check_points(points: usize) -> Result<(), PictureError> {
    if points > MOST_POINTS { Err(PictureError::TooMuchPainting) } else { Ok(()) }
}
