//! Pictures in a page. Each is embedded once, and referred to wherever it stands.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use rustc_hash::FxHashMap;

use crate::picture::Picture;

/// Past so many parts a picture is smaller as pixels.
const MOST_VECTOR_PARTS: u64 = 500;
const LONGEST_BITMAP_SIDE: f32 = 800.0;
/// So many pictures are remembered. One that comes back later is embedded again.
const MOST_REMEMBERED: usize = 256;

#[derive(Default)]
pub struct Gallery {
    /// By address. Holding the picture keeps its address from being used again.
    known: FxHashMap<usize, (Picture, Option<usize>)>,
    count: usize,
    /// The markup of the pictures that have been referred to and not yet written.
    pub unwritten: String,
}

fn data_url(picture: &Picture) -> Option<String> {
    let (kind, bytes) = if picture.parts() <= MOST_VECTOR_PARTS {
        ("svg+xml", picture.to_svg().ok()?.into_bytes())
    } else {
        let scale = LONGEST_BITMAP_SIDE / picture.width().max(picture.height()) as f32;
        ("png", picture.render(scale.min(1.0)).ok()?.to_png().ok()?)
    };
    Some(format!("data:image/{kind};base64,{}", STANDARD.encode(bytes)))
}

impl Gallery {
    /// The markup that shows `picture`, unless it is empty or cannot be drawn.
    pub fn show(&mut self, picture: &Picture) -> Option<String> {
        let (width, height) = (picture.width(), picture.height());
        if !self.known.contains_key(&picture.address()) {
            if self.known.len() == MOST_REMEMBERED {
                self.known.clear();
            }
            let url = (width > 0 && height > 0).then(|| data_url(picture)).flatten();
            let id = url.map(|url| {
                self.count += 1;
                self.unwritten += &format!(
                    "<svg class=\"store\"><image id=\"p{}\" width=\"{width}\" height=\"{height}\" \
                     href=\"{url}\"/></svg>\n",
                    self.count
                );
                self.count
            });
            self.known.insert(picture.address(), (picture.clone(), id));
        }
        let id = self.known[&picture.address()].1?;
        Some(format!(
            "<svg class=\"picture\" role=\"img\" aria-label=\"image, {width} by {height}\" width=\"{width}\" \
             height=\"{height}\" viewBox=\"0 0 {width} {height}\"><use href=\"#p{id}\"/></svg>"
        ))
    }
}
