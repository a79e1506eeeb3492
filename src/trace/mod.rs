//! A run as something to look at and move through.

mod explain;
mod step;
mod timeline;
mod view;

pub use step::Step;
pub use timeline::{Frontier, Timeline};
pub use view::{Constants, View, ViewOptions};
