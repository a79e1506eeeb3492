//! What a step shows: terms, values and substitutions.

mod build;
mod builtin;
mod context;
mod dialect;
mod fault;
mod forms;
mod node;
mod paged;
mod procedure;
mod record;
mod scope;
mod shape;
mod simplicity;
mod slot;
mod stack;
mod table;
mod thunk;
mod value;
mod walk;

pub use build::Site;
pub use builtin::{Behaviour, Builtin, BuiltinKind, Constructor, Control, Help, Library, Standing, Steps};
pub use context::{Context, Focus, Frame, Moment};
pub use dialect::{Dialect, Functions, Lists, Printing, Wording};
pub use fault::{Exception, Fault, FaultKind, Need};
pub use forms::*;
pub use node::{Kind, Progress, Term, WorldState};
pub use paged::Paged;
pub use procedure::{Arity, Closure, Flavour, Lambda, Operation, OptionalParameter, Role, Spelling};
pub use record::{Appearance, Mutability, Record, RecordKind, StructType};
pub use scope::{
    Binding, Bindings, Env, FrameNumber, Global, Layer, Local, Name, Scope, ScopeKind, Suspension, Variable,
};
pub use shape::{Shape, Written};
pub use simplicity::{Binary, Shortcut, Simplicity, Unary};
pub use slot::Slot;
pub use stack::Stack;
pub use table::{Collection, Equivalence, Table};
pub use thunk::Depth;
pub use value::{Pair, Text, Value};
pub use walk::all_terms;
