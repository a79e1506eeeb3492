//! Whether two pictures look the same.

use std::cell::RefCell;
use std::collections::VecDeque;

use super::error::Effort;
use super::{Picture, PictureError, Window};

/// What looking at one mark costs, against painting one pixel.
const MARK_EFFORT: usize = 100;
/// Pictures of fewer pixels and parts than this are quick enough to paint again.
const QUICK: u64 = 1 << 20;
const MOST_KEPT: usize = 32;

thread_local! {
    /// The latest slow comparisons. A replay makes the same ones, and cannot be interrupted.
    static SLOW: RefCell<VecDeque<([Picture; 2], bool)>> = const { RefCell::new(VecDeque::new()) };
}

impl Picture {
    /// Racket's equality: the same size, the same pinhole and the same pixels.
    pub fn looks_like(&self, other: &Picture) -> Result<bool, PictureError> {
        let same_pinhole = match (self.pinhole(), other.pinhole()) {
            (Some(one), Some(another)) => one.x.is_identical(another.x) && one.y.is_identical(another.y),
            (one, another) => one.is_none() && another.is_none(),
        };
        if !same_pinhole || (self.width(), self.height()) != (other.width(), other.height()) {
            return Ok(false);
        } else if self.is_built_like(other)? {
            return Ok(true);
        }
        // An outline's right and bottom edges fall just outside its box.
        let window = Window::at_origin(self.width().saturating_add(1), self.height().saturating_add(1));
        let by_pixels = || Ok(self.paint(window)? == other.paint(window)?);
        if window.width.saturating_mul(window.height).saturating_mul(self.parts().max(other.parts())) < QUICK
        {
            return by_pixels();
        }
        SLOW.with_borrow_mut(|slow| {
            for ([one, another], answer) in slow.iter() {
                if self.is_built_like(one)? && other.is_built_like(another)? {
                    return Ok(*answer);
                }
            }
            let answer = by_pixels()?;
            slow.truncate(MOST_KEPT - 1);
            slow.push_front(([self.clone(), other.clone()], answer));
            Ok(answer)
        })
    }

    /// Whether the two have the same size and marks, and so need not be painted to be found equal.
    fn is_built_like(&self, other: &Picture) -> Result<bool, PictureError> {
        let outline = |picture: &Picture| (picture.width(), picture.height(), picture.pinhole());
        if self.address() == other.address() {
            return Ok(true);
        } else if outline(self) != outline(other) {
            return Ok(false);
        }
        let (marks, mut others, mut effort) = (self.marks()?, other.marks()?, Effort::FULL);
        for mark in marks {
            effort.spend(MARK_EFFORT)?;
            if others.next() != Some(mark) {
                return Ok(false);
            }
        }
        Ok(others.next().is_none())
    }
}
