//! The pictures of a trace, numbered so that each is written once and referred to wherever it stands.

use rustc_hash::FxHashMap;

use crate::picture::Picture;

/// Past so many parts a picture is smaller as pixels.
pub const MOST_VECTOR_PARTS: u64 = 500;
/// So many pictures are remembered. One that comes back later is written again.
const MOST_REMEMBERED: usize = 256;

#[derive(Default)]
pub struct Gallery {
    /// By address. Holding the picture keeps its address from being used again.
    known: FxHashMap<usize, (Picture, Option<usize>)>,
    count: usize,
    /// The text for the pictures that have been referred to and not yet written.
    pub unwritten: String,
}

impl Gallery {
    /// The number of `picture`, unless it is empty or cannot be drawn. `write` gives the text for a new one.
    pub fn number(
        &mut self,
        picture: &Picture,
        write: impl FnOnce(usize) -> Option<String>,
    ) -> Option<usize> {
        if !self.known.contains_key(&picture.address()) {
            if self.known.len() == MOST_REMEMBERED {
                self.known.clear();
            }
            let text = (picture.width() > 0 && picture.height() > 0).then(|| write(self.count + 1)).flatten();
            self.count += usize::from(text.is_some());
            self.known.insert(picture.address(), (picture.clone(), text.is_some().then_some(self.count)));
            self.unwritten.extend(text);
        }
        self.known[&picture.address()].1
    }
}

/// A PNG file that is no larger than a page has use for.
pub fn png_of(picture: &Picture) -> Option<Vec<u8>> {
    const LONGEST_SIDE: f32 = 800.0;
    picture.render((LONGEST_SIDE / picture.width().max(picture.height()) as f32).min(1.0)).ok()?.to_png().ok()
}
