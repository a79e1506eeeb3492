//! A run as something to look at and move through.

mod explain;
mod readable;
mod step;
#[cfg(test)]
mod tests;
mod timeline;
mod topics;
mod view;

pub use step::Step;
pub use timeline::{Frontier, Timeline};
pub use topics::{Topic, near_topics};
pub use view::{Constants, View, ViewOptions};
