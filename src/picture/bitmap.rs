//! Grids of pixels, and the files that hold them.

use std::io::Cursor;
use std::rc::Rc;

use image::codecs::png::PngEncoder;
use image::{DynamicImage, ExtendedColorType, ImageDecoder, ImageEncoder, ImageError, ImageReader};

use super::error::check_pixels;
use super::point::Placement;
use super::shape::Body;
use super::{Color, Extent, Picture, PictureError, Point, Real};

/// A drawn picture: rows from the top, four bytes a pixel, with straight alpha.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pixels {
    pub width: u32,
    pub height: u32,
    pub rgba: Vec<u8>,
}

impl Pixels {
    pub fn colors(&self) -> impl DoubleEndedIterator<Item = Color> {
        self.rgba.as_chunks().0.iter().map(|&[red, green, blue, alpha]| Color { red, green, blue, alpha })
    }

    pub fn to_png(&self) -> Result<Vec<u8>, PictureError> {
        let mut png = Vec::new();
        PngEncoder::new(&mut png).write_image(
            &self.rgba,
            self.width,
            self.height,
            ExtendedColorType::Rgba8,
        )?;
        Ok(png)
    }
}

/// Pixels with premultiplied alpha, as painting needs them.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Bitmap {
    pub width: usize,
    pub height: usize,
    pub pixels: Vec<[u8; 4]>,
}

impl Bitmap {
    pub fn blank(width: u64, height: u64) -> Result<Bitmap, PictureError> {
        check_pixels(width, height)?;
        let (width, height) = (width as usize, height as usize);
        Ok(Bitmap { width, height, pixels: vec![[0; 4]; width * height] })
    }

    pub fn from_colors(
        width: u64,
        height: u64,
        colors: impl Iterator<Item = Color>,
    ) -> Result<Bitmap, PictureError> {
        let mut bitmap = Bitmap::blank(width, height)?;
        bitmap.pixels.iter_mut().zip(colors).for_each(|(pixel, color)| *pixel = color.premultiplied());
        Ok(bitmap)
    }

    pub fn decode(bytes: &[u8]) -> Result<Bitmap, PictureError> {
        let reader = ImageReader::new(Cursor::new(bytes)).with_guessed_format().map_err(ImageError::from)?;
        if reader.format().is_none() {
            return Err(PictureError::Unreadable("it is not a PNG, JPEG, GIF or BMP file".into()));
        }
        let decoder = reader.into_decoder()?;
        let (width, height) = decoder.dimensions();
        check_pixels(width.into(), height.into())?;
        let rgba = DynamicImage::from_decoder(decoder)?.into_rgba8().into_raw();
        Bitmap::from_colors(width.into(), height.into(), Pixels { width, height, rgba }.colors())
    }

    pub fn size(&self) -> Point {
        Point::new(Real::whole(self.width as i64), Real::whole(self.height as i64))
    }

    pub fn to_pixels(&self) -> Pixels {
        let mut rgba = self.pixels.clone();
        for pixel in rgba.iter_mut().filter(|pixel| pixel[3] != 255) {
            let Color { red, green, blue, alpha } = Color::from_premultiplied(*pixel);
            *pixel = [red, green, blue, alpha];
        }
        Pixels { width: self.width as u32, height: self.height as u32, rgba: rgba.into_flattened() }
    }

    /// The mean of a few dozen scattered pixels.
    pub fn average(&self) -> Color {
        const SAMPLES: usize = 61;
        let mut sums = [0; 4];
        for index in 0..SAMPLES {
            let (x, y) = (index * 23 % SAMPLES * self.width / SAMPLES, index * self.height / SAMPLES);
            let pixel = self.pixels.get(y * self.width + x).copied().unwrap_or_default();
            sums.iter_mut().zip(pixel).for_each(|(sum, part)| *sum += usize::from(part));
        }
        Color::from_premultiplied(sums.map(|sum| (sum / SAMPLES) as u8))
    }

    pub fn into_picture(self) -> Picture {
        let extent = Extent::standing(self.size());
        let body = Body::Bitmap { pixels: Rc::new(self), scale: Placement::NONE.scale, upside_down: false };
        Picture::of_body(body, extent)
    }
}

impl Picture {
    /// Reads a PNG, JPEG, GIF or BMP file.
    pub fn from_encoded(bytes: &[u8]) -> Result<Picture, PictureError> {
        Ok(Bitmap::decode(bytes)?.into_picture())
    }

    /// A file that was saved on a screen with `resolution` pixels for each of a picture's.
    pub fn from_encoded_at(bytes: &[u8], resolution: f64) -> Result<Picture, PictureError> {
        let whole = Picture::from_encoded(bytes)?;
        if resolution == 1.0 {
            return Ok(whole);
        }
        let factor =
            |pixels: u64| Real::ratio((pixels as f64 / resolution).ceil() as i128, pixels.max(1).into());
        Ok(whole.scaled(Point::new(factor(whole.width()), factor(whole.height()))))
    }

    /// A bitmap of `colors`, row by row.
    pub fn from_colors(width: u64, height: u64, colors: Vec<Color>) -> Result<Picture, PictureError> {
        Ok(Bitmap::from_colors(width, height, colors.into_iter())?.into_picture())
    }
}

impl From<ImageError> for PictureError {
    fn from(error: ImageError) -> PictureError {
        PictureError::Unreadable(error.to_string())
    }
}
