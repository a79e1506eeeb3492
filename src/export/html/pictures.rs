//! Pictures in a page.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use crate::export::gallery::{Gallery, MOST_VECTOR_PARTS, png_of};
use crate::picture::Picture;

fn data_url(picture: &Picture) -> Option<String> {
    let (kind, bytes) = if picture.parts() <= MOST_VECTOR_PARTS {
        ("svg+xml", picture.to_svg().ok()?.into_bytes())
    } else {
        ("png", png_of(picture)?)
    };
    Some(format!("data:image/{kind};base64,{}", STANDARD.encode(bytes)))
}

impl Gallery {
    /// The markup that shows `picture`, unless it is empty or cannot be drawn.
    pub(super) fn show(&mut self, picture: &Picture) -> Option<String> {
        let (width, height) = (picture.width(), picture.height());
        let id = self.number(picture, |id| {
            let url = data_url(picture)?;
            Some(format!("<svg class=\"store\"><image id=\"p{id}\" width=\"{width}\" height=\"{height}\" href=\"{url}\"/></svg>\n"))
        })?;
        Some(format!(
            "<svg class=\"picture\" role=\"img\" aria-label=\"image, {width} by {height}\" width=\"{width}\" \
             height=\"{height}\" viewBox=\"0 0 {width} {height}\"><use href=\"#p{id}\"/></svg>"
        ))
    }
}
