//! What a step changes besides the term. `Effects` holds all of it.

mod call;
mod collector;
mod effects;
mod equality;
mod lifting;
mod outside;
mod ports;
mod quoting;
mod random;
mod regexp;
mod store;
mod tables;

pub use call::Call;
pub use effects::{Declarations, Effects, Failure, Verdict};
pub use outside::{DirectoryEntry, Host, Outside, Supply, WorldEvent};
pub use ports::{Input, Ports};
pub use quoting::{Literals, syntax_of, value_among, value_of};
pub use random::Random;
pub use regexp::{Matcher, PatternSyntax};
pub use store::{Place, Store};
