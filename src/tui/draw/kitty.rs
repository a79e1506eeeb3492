//! kitty's way of placing an image at the cursor. Its newer way, by special characters, shows only boxes in the
//! kitty that Debian 12 and Ubuntu 22.04 have, and nothing in the environment tells the versions apart.

use std::num::NonZeroU16;
use std::ops::Range;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use image::RgbImage;
use ratatui::buffer::{Cell, CellDiffOption};

pub const FIRST_ID: u32 = 0x5b5e00;
/// A command holds at most 4,096 letters of base 64.
const CHUNK_BYTES: usize = 3072;

/// The commands that show `image`, in the place of any other with this `id`. They leave the cursor where it is.
pub fn showing(image: &RgbImage, id: u32) -> String {
    let (mut keys, chunks) = (
        format!("a=T,f=24,s={},v={},i={id},p=1,C=1,", image.width(), image.height()),
        image.chunks(CHUNK_BYTES),
    );
    let last = chunks.len().saturating_sub(1);
    let command = |(index, chunk)| {
        let (keys, has_more) = (std::mem::take(&mut keys), u8::from(index < last));
        format!("\x1b_G{keys}q=2,m={has_more};{}\x1b\\", STANDARD.encode(chunk))
    };
    chunks.enumerate().map(command).collect()
}

/// Text does not wipe out an image, so one that has gone must be deleted.
pub fn deleting(places: Range<usize>) -> String {
    places.map(|place| format!("\x1b_Ga=d,d=I,i={},q=2\x1b\\", FIRST_ID + place as u32)).collect()
}

/// Has `commands` sent just before the cell's own text.
pub fn send_with(cell: &mut Cell, commands: &str) {
    let text = format!("{commands}{}", cell.symbol());
    cell.set_symbol(&text).set_diff_option(CellDiffOption::ForcedWidth(NonZeroU16::MIN));
}
