//! From terms to laid-out text with marks. Every view and export prints through here.

mod aliases;
mod compose;
mod compound;
mod contract;
mod difference;
mod doc;
mod forms;
mod indentation;
mod layout;
mod lists;
mod message;
mod procedures;
mod readable;
mod sharing;
mod source_text;
mod surroundings;
mod terms;
mod thunks;
mod values;

pub use aliases::Aliases;
pub use compose::{Budget, Highlights, Loops, Manner, Printer};
pub use doc::{Doc, Mark, Mention, Origin, Piece, Role, Shown, TokenKind};
pub use forms::Extent;
pub use indentation::indentation_after;
pub use layout::Line;
pub use message::{argument_count, ordinal};
pub use readable::{Telling, Values};
pub use surroundings::Surroundings;
