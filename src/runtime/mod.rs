//! What a step changes besides the term. `Effects` holds all of it.

mod aside;
mod call;
mod collector;
mod effects;
mod equality;
mod feed;
mod host;
mod lifting;
mod outside;
mod overlay;
mod ports;
mod quoting;
mod random;
mod regexp;
mod store;
mod tables;
mod world_events;

pub use call::Call;
pub use effects::{Declarations, Difference, Effects, Failure, Verdict};
pub use feed::{Feed, Keyboard};
pub use host::{DirectoryEntry, FileFacts, FileKind, Host, Nowhere, OpenError, reason};
pub use outside::{Outside, Supply, Writes, memory_limit_message};
pub use ports::{Input, Ports};
pub use quoting::{Literals, syntax_of, value_among, value_of};
pub use random::Random;
pub use regexp::{Matcher, PatternSyntax};
pub use store::{Place, Store};
pub use world_events::{Script, WorldEvent};
