//! A picture's small text, written in the terminal's own letters, since half-blocks would make a smear of it.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use super::text::prefix;
use super::theme::Look;
use crate::picture::{Lettering, Picture, PictureError, Pixels};

/// Text that is this many half-blocks high can be read as it is drawn.
const LEGIBLE_HEIGHT: f64 = 14.0;

/// The picture without its small text, at `samples` pixels for each half-block, and as much of that text as shows.
pub fn set_apart(
    picture: &Picture,
    scale: f32,
    samples: u32,
) -> Result<(Pixels, Vec<Lettering>), PictureError> {
    let (tallest, zoom) = (LEGIBLE_HEIGHT / f64::from(scale), scale * samples as f32);
    let (whole, mut lettering) = (picture.render(zoom)?, picture.lettering(tallest)?);
    if lettering.is_empty() {
        return Ok((whole, lettering));
    }
    let bare = picture.render_unlettered(zoom, tallest)?;
    let within = |from: f64, to: f64, length: u32| {
        (from * f64::from(zoom)) as u32..((to * f64::from(zoom)).ceil() as u32).min(length)
    };
    let differs = |at: usize| whole.rgba[4 * at..][..4] != bare.rgba[4 * at..][..4];
    // Text that is covered or cropped away changes no pixel.
    lettering.retain(|row| {
        let mut lines = within(row.middle - row.height / 2.0, row.middle + row.height / 2.0, bare.height);
        lines.any(|y| within(row.left, row.right, bare.width).any(|x| differs((y * bare.width + x) as usize)))
    });
    lettering.sort_by(|one, other| one.middle.total_cmp(&other.middle));
    Ok((bare, lettering))
}

/// Each row is centred where it would be drawn, or on the next free line under that.
pub fn write_lettering(lettering: &[Lettering], scale: f32, area: Rect, buffer: &mut Buffer, look: &Look) {
    let (scale, mut taken) = (f64::from(scale), Vec::<Rect>::new());
    for row in lettering {
        let text = look.text(row.text.trim());
        let (text, middle) = (prefix(&text, area.width.into()), (row.left + row.right) / 2.0 * scale);
        let width = text.width() as u16;
        let x = area.x + ((middle - f64::from(width) / 2.0).round() as u16).min(area.width - width);
        let first = area.y + ((row.middle * scale / 2.0) as u16).min(area.height - 1);
        let mut places = (first..area.bottom()).map(|y| Rect { x, y, width, height: 1 });
        let Some(place) = places.find(|place| !taken.iter().any(|other| other.intersects(*place))) else {
            continue;
        };
        let ink = look.colour([row.color.red, row.color.green, row.color.blue]);
        buffer.set_string(x, place.y, text, ink.map_or(Style::new(), |ink| Style::new().fg(ink)));
        taken.push(place);
    }
}
