//! Turns pictures into cells, and keeps the ones that are still on show.

use clap::ValueEnum;
use image::RgbImage;
use ratatui::buffer::Buffer;
use ratatui::layout::{Rect, Size};

use super::kitty;
use super::lettering::{set_apart, write_lettering};
#[cfg(not(target_family = "wasm"))]
use super::protocols::Encoded;
use super::theme::{Alphabet, Depth, Look};
use crate::interruption;
use crate::picture::{Lettering, Picture, PictureError, Pixels};

/// A cell's size in pixels, where the terminal does not say.
const USUAL_CELL: Size = Size::new(10, 20);
const HALF_BLOCKS: Size = Size::new(1, 2);
/// From paper to ink.
const SHADES: [char; 8] = [' ', '.', ':', '-', '+', '*', '#', '@'];
/// A half-block's colour is taken from this many pixels each way. With more, thin lines would fade away.
const SAMPLES: u32 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Default, ValueEnum)]
pub enum Graphics {
    /// Coloured half-blocks, which any terminal can show
    #[default]
    Blocks,
    Kitty,
    Iterm2,
    Sixel,
    /// The browser's page lays each picture over the cells that are left blank for it.
    #[value(skip)]
    Page,
}

/// How the terminal can be given pixels.
#[derive(Clone, Copy, Default)]
pub struct GraphicsSupport {
    pub graphics: Graphics,
    /// A cell's size in pixels, if the terminal says.
    pub cell: Option<Size>,
    /// tmux passes a picture on only if it is wrapped for that.
    pub is_in_tmux: bool,
}

#[derive(Default)]
pub struct ImageCache {
    pub support: GraphicsSupport,
    /// One for each place on the screen. A new image has the old one's number, so the terminal replaces it.
    images: Vec<Option<Cached>>,
    used: usize,
    /// How many places have ever had an image put there by [`kitty::showing`].
    placed: usize,
    /// What this drawing leaves to the page, with the scale and the cells of each.
    pub for_the_page: Vec<(Picture, f32, Rect)>,
}

struct Cached {
    picture: Picture,
    size: Size,
    graphics: Graphics,
    ink: Result<Ink, String>,
}

enum Ink {
    /// With the text that is too small to read so.
    Blocks(RgbImage, Vec<Lettering>),
    Kitty(String),
    #[cfg(not(target_family = "wasm"))]
    Pixels(Encoded),
}

impl ImageCache {
    /// Forgets what the last drawing did not use.
    pub fn begin(&mut self) {
        self.images.truncate(std::mem::take(&mut self.used));
        self.for_the_page.clear();
    }

    /// Deletes the images that this drawing no longer has.
    pub fn finish(&self, buffer: &mut Buffer) {
        let shown = if self.support.graphics == Graphics::Kitty { self.used } else { 0 };
        if let Some(corner) = buffer.content.first_mut().filter(|_| shown < self.placed) {
            kitty::send_with(corner, &kitty::deleting(shown..self.placed));
        }
    }

    /// How many of a picture's pixels a cell shows.
    pub fn grain(&self) -> Size {
        if self.support.graphics == Graphics::Blocks {
            HALF_BLOCKS
        } else {
            self.support.cell.unwrap_or(USUAL_CELL)
        }
    }

    /// Draws `picture` at `scale` into `area`, which it fits.
    pub fn draw(
        &mut self,
        picture: &Picture,
        scale: f32,
        area: Rect,
        buffer: &mut Buffer,
        look: &Look,
    ) -> Result<(), String> {
        let (place, grain, size) = (self.used, self.grain(), area.as_size());
        let GraphicsSupport { graphics, is_in_tmux, .. } = self.support;
        if graphics == Graphics::Page {
            self.for_the_page.push((picture.clone(), scale, area));
            return Ok(());
        }
        self.used += 1;
        self.images.resize_with(self.images.len().max(self.used), || None);
        let kept = &mut self.images[place];
        kept.take_if(|old| {
            (old.picture.address(), old.size, old.graphics) != (picture.address(), size, graphics)
        });
        let cached = match kept {
            Some(cached) => cached,
            None => {
                let drawn = match interruption::allowed(|| render(picture, scale, graphics)) {
                    // The key that interrupted it leads to another drawing.
                    Err(PictureError::Interrupted) => return Ok(()),
                    drawn => drawn.map_err(|error| error.to_string()),
                };
                let id = kitty::FIRST_ID + place as u32;
                let ink = drawn.and_then(|drawn| ink(drawn, graphics, size, grain, id, is_in_tmux));
                kept.insert(Cached { picture: picture.clone(), size, graphics, ink })
            }
        };
        match cached.ink.as_ref()? {
            #[cfg(not(target_family = "wasm"))]
            Ink::Pixels(encoded) => encoded.draw(area, buffer),
            Ink::Kitty(commands) => {
                kitty::send_with(&mut buffer[area.as_position()], commands);
                self.placed = self.placed.max(self.used);
            }
            Ink::Blocks(image, lettering) => {
                blocks(image, area, buffer, look);
                write_lettering(lettering, scale, area, buffer, look);
            }
        }
        Ok(())
    }
}

fn render(
    picture: &Picture,
    scale: f32,
    graphics: Graphics,
) -> Result<(Pixels, Vec<Lettering>), PictureError> {
    match graphics {
        Graphics::Blocks => set_apart(picture, scale, SAMPLES),
        _ => Ok((picture.render(scale)?, Vec::new())),
    }
}

fn ink(
    (pixels, lettering): (Pixels, Vec<Lettering>),
    graphics: Graphics,
    size: Size,
    grain: Size,
    id: u32,
    is_in_tmux: bool,
) -> Result<Ink, String> {
    let samples = if graphics == Graphics::Blocks { SAMPLES } else { 1 };
    let (width, height) =
        (u32::from(size.width) * u32::from(grain.width), u32::from(size.height) * u32::from(grain.height));
    let height =
        if graphics == Graphics::Blocks { height.min(pixels.height.div_ceil(samples)) } else { height };
    let image =
        RgbImage::from_fn(width, height, |x, y| blend(&pixels, x * samples, y * samples, samples).into());
    match graphics {
        Graphics::Kitty if !is_in_tmux => Ok(Ink::Kitty(kitty::showing(&image, id))),
        #[cfg(not(target_family = "wasm"))]
        Graphics::Kitty => Encoded::kitty(image, size, id).map(Ink::Pixels),
        #[cfg(not(target_family = "wasm"))]
        Graphics::Iterm2 => Encoded::iterm2(image, size, is_in_tmux).map(Ink::Pixels),
        #[cfg(not(target_family = "wasm"))]
        Graphics::Sixel => Encoded::sixel(image, size, is_in_tmux).map(Ink::Pixels),
        _ => Ok(Ink::Blocks(image, lettering)),
    }
}

/// The mean colour of a square of pixels, laid on white paper as DrRacket shows them.
fn blend(pixels: &Pixels, left: u32, top: u32, side: u32) -> [u8; 3] {
    let (mut sums, mut count) = ([0u32; 3], 0);
    for y in top..(top + side).min(pixels.height) {
        for x in left..(left + side).min(pixels.width) {
            let pixel = &pixels.rgba[4 * (y * pixels.width + x) as usize..][..4];
            for (sum, part) in sums.iter_mut().zip(pixel) {
                *sum += u32::from(255 - part) * u32::from(pixel[3]) / 255;
            }
            count += 1;
        }
    }
    sums.map(|sum| 255 - (sum / count.max(1)) as u8)
}

fn blocks(image: &RgbImage, area: Rect, buffer: &mut Buffer, look: &Look) {
    for place in area.positions() {
        let (x, y) = (u32::from(place.x - area.x), 2 * u32::from(place.y - area.y));
        let Some(upper) = image.get_pixel_checked(x, y).map(|pixel| pixel.0) else { continue };
        let below = image.get_pixel_checked(x, y + 1).map(|pixel| pixel.0);
        let lower = below.unwrap_or(upper);
        let mean = [0, 1, 2].map(|part| upper[part].midpoint(lower[part]));
        let cell = &mut buffer[place];
        if look.depth == Depth::None {
            let darkness =
                255 - (2 * usize::from(mean[0]) + 5 * usize::from(mean[1]) + usize::from(mean[2])) / 8;
            cell.set_char(SHADES[(darkness * (SHADES.len() - 1)).div_ceil(255)]);
        } else if look.alphabet == Alphabet::Ascii || below == Some(upper) {
            cell.set_char(' ').set_bg(look.colour(mean).unwrap_or_default());
        } else {
            cell.set_char('▀').set_fg(look.colour(upper).unwrap_or_default());
            cell.bg = below.and_then(|lower| look.colour(lower)).unwrap_or(cell.bg);
        }
    }
}
