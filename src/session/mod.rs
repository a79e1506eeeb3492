//! One run of a program and the user's place in it. Nothing here knows of a screen or a key.
//!
//! A `Session` is a `Run`, a `Cursor` in it, and the `Job` that is moving the cursor. A `Workspace` holds the
//! sessions of the open file and of a typed expression.

mod complaints;
mod cursor;
mod document;
mod examples;
mod interactions;
mod job;
mod link;
mod moves;
mod navigation;
mod notice;
mod outline;
mod pictures;
mod reload;
mod run;
mod state;
mod view_settings;
mod watch;
mod workspace;

pub use cursor::Selected;
pub use document::{Document, Setup};
pub use examples::{EXAMPLES, Example};
pub use interactions::Tone;
pub use job::{Destination, Hunt};
pub use link::{Address, Link, LinkedFile, Mode, Site, plain_name};
pub use navigation::is_opening;
pub use notice::{Suggestion, grouped};
pub use outline::Outcome;
pub use pictures::{Caption, Exhibit, exhibits_in};
pub use reload::{BrokenSave, Events};
pub use run::{Certainty, SLICE, WorldFrame, pace};
pub use state::Session;
pub use view_settings::{Frames, toggled};
pub use workspace::{Question, Workspace};
