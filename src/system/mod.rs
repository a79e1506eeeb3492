//! The real machine, as the command line and the interface both use it.

mod disk;
mod events;
mod feed;
mod files;
mod memory;
mod saving;
pub mod signals;

pub use disk::{Disk, Writes};
pub use events::Script;
pub use feed::{Feed, Keyboard};
pub use files::{OpenError, open_source, reason};
pub use memory::{memory_is_exhausted, memory_limit_message};
pub use saving::replace_file;
