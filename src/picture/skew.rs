//! Stretches a picture over a parallelogram, as a painter of SICP does over its frame.

use super::bitmap::Bitmap;
use super::{Picture, PictureError, Point, Real};

/// Each pixel is the mean of this many samples each way.
const SAMPLES: usize = 3;

impl Picture {
    /// This picture on `scene`, with its upper left, upper right and lower left corners at these places.
    pub fn skewed_on(&self, scene: &Picture, corners: [[f64; 2]; 3]) -> Result<Picture, PictureError> {
        let [origin, right, lower] = corners;
        let [across, down] = [right, lower].map(|corner| [corner[0] - origin[0], corner[1] - origin[1]]);
        let area = across[0] * down[1] - across[1] * down[0];
        let [columns, rows] = [(0, scene.width()), (1, scene.height())].map(|(axis, size)| {
            let end =
                |pick: fn(f64, f64) -> f64| origin[axis] + pick(across[axis], 0.0) + pick(down[axis], 0.0);
            (end(f64::min).floor() as u64).min(size)..(end(f64::max).ceil() as u64).min(size)
        });
        if !area.is_normal()
            || columns.is_empty()
            || rows.is_empty()
            || self.width() == 0
            || self.height() == 0
        {
            return Ok(scene.clone());
        }
        let source = self.paint(self.window())?;
        let sample = |x: f64, y: f64| {
            let (x, y) = (x - origin[0], y - origin[1]);
            let (u, v) = ((x * down[1] - y * down[0]) / area, (y * across[0] - x * across[1]) / area);
            let at = |share: f64, size: usize| {
                (0.0..1.0).contains(&share).then_some((share * size as f64) as usize)
            };
            source.pixels.get(at(v, source.height)? * source.width + at(u, source.width)?)
        };
        let mut skewed = Bitmap::blank(columns.end - columns.start, rows.end - rows.start)?;
        let places =
            rows.clone().flat_map(|row| columns.clone().map(move |column| (column as f64, row as f64)));
        for (pixel, (x, y)) in skewed.pixels.iter_mut().zip(places) {
            let offset = |index: usize| (index as f64 + 0.5) / SAMPLES as f64;
            let samples = (0..SAMPLES * SAMPLES)
                .filter_map(|index| sample(x + offset(index % SAMPLES), y + offset(index / SAMPLES)));
            let mut sums = [0; 4];
            samples.for_each(|parts| {
                sums.iter_mut().zip(parts).for_each(|(sum, part)| *sum += usize::from(*part))
            });
            *pixel = sums.map(|sum| (sum / (SAMPLES * SAMPLES)) as u8);
        }
        let corner = Point::new(Real::whole(columns.start as i64), Real::whole(rows.start as i64));
        Ok(skewed.into_picture().placed_on(scene, corner))
    }
}
