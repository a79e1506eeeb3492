//! Where two pictures differ.

use std::ops::Range;

use super::bitmap::Bitmap;
use super::{Picture, PictureError, Point, Real, Window};

/// A part that has moved further than this is not recognised.
const FURTHEST_SHIFT: i64 = 12;
/// A difference grows by a pixel each way for so many of its length, so that a thin one outlives shrinking.
const LENGTH_PER_THICKENING: usize = 60;
const SMALLEST_CLOSE_UP: usize = 16;
const MARKED: [u8; 4] = [213, 0, 109, 255];

pub struct Mismatch {
    /// How many pixels differ, and the least rectangle that holds them.
    pub count: usize,
    pub columns: Range<usize>,
    pub rows: Range<usize>,
    /// How far to the right and down that rectangle's content has moved, if moving is all that it did.
    pub shift: Option<(i64, i64)>,
    painted: [Bitmap; 2],
}

impl Picture {
    /// None if every pixel agrees. Pictures of different sizes are laid corner on corner.
    pub fn mismatch(&self, expected: &Picture) -> Result<Option<Mismatch>, PictureError> {
        let side = |length: fn(&Picture) -> u64| length(self).max(length(expected)).saturating_add(1);
        let window = Window::at_origin(side(Picture::width), side(Picture::height));
        let painted = [self.paint_briefly(window)?, expected.paint_briefly(window)?];
        let (mut count, mut least, mut most) = (0, (usize::MAX, usize::MAX), (0, 0));
        for (x, y) in differing(&painted) {
            (count, least, most) =
                (count + 1, (least.0.min(x), least.1.min(y)), (most.0.max(x), most.1.max(y)));
        }
        let mismatch =
            Mismatch { count, columns: least.0..most.0 + 1, rows: least.1..most.1 + 1, shift: None, painted };
        Ok((count > 0).then(|| Mismatch { shift: mismatch.find_shift(), ..mismatch }))
    }
}

fn differing([one, other]: &[Bitmap; 2]) -> impl Iterator<Item = (usize, usize)> {
    (0..one.pixels.len())
        .filter(|at| one.pixels[*at] != other.pixels[*at])
        .map(|at| (at % one.width, at / one.width))
}

impl Mismatch {
    fn find_shift(&self) -> Option<(i64, i64)> {
        let [actual, expected] = &self.painted;
        let pixel = |bitmap: &Bitmap, x: usize, y: usize| bitmap.pixels[y * bitmap.width + x];
        let fits = |&(across, down): &(i64, i64)| {
            // Only what stays inside the rectangle is compared, and that must be most of it.
            let staying = |range: &Range<usize>, by: i64| {
                range.start + by.max(0) as usize..range.end.saturating_sub(by.min(0).unsigned_abs() as usize)
            };
            let (columns, rows) = (staying(&self.columns, across), staying(&self.rows, down));
            let places = || rows.clone().flat_map(|y| columns.clone().map(move |x| (x, y)));
            let source = |(x, y): (usize, usize)| {
                pixel(expected, (x as i64 - across) as usize, (y as i64 - down) as usize)
            };
            2 * columns.len() * rows.len() > self.columns.len() * self.rows.len()
                && places().all(|(x, y)| pixel(actual, x, y) == source((x, y)))
        };
        let offsets = || -FURTHEST_SHIFT..=FURTHEST_SHIFT;
        let mut shifts = offsets().flat_map(|across| offsets().map(move |down| (across, down))).filter(fits);
        shifts.next().filter(|_| shifts.next().is_none())
    }

    /// The expected picture, faded, with the pixels that differ in one strong colour.
    pub fn picture(&self) -> Picture {
        let Bitmap { width, height, pixels } = &self.painted[1];
        let mut pixels: Vec<_> = pixels.iter().map(|pixel| pixel.map(|part| part / 6)).collect();
        let reach = (self.columns.len().max(self.rows.len()) / LENGTH_PER_THICKENING).min(8);
        for (x, y) in differing(&self.painted) {
            for row in y.saturating_sub(reach)..(y + reach + 1).min(*height) {
                pixels[row * width..][x.saturating_sub(reach)..(x + reach + 1).min(*width)].fill(MARKED);
            }
        }
        Bitmap { width: *width, height: *height, pixels }.into_picture()
    }

    /// The part of `picture` around the difference.
    pub fn close_up(&self, picture: &Picture) -> Picture {
        let around = |range: &Range<usize>, length: usize| {
            let margin = (range.len() / 8).max(SMALLEST_CLOSE_UP.saturating_sub(range.len()) / 2).max(2);
            let start = range.start.saturating_sub(margin);
            [start, (range.end + margin).min(length) - start].map(|pixels| Real::whole(pixels as i64))
        };
        let ([left, width], [top, height]) =
            (around(&self.columns, self.painted[0].width), around(&self.rows, self.painted[0].height));
        picture.cropped(Point::new(left, top), Point::new(width, height))
    }
}
