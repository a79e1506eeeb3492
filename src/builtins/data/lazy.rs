//! How much of its arguments each built-in needs in Lazy Racket, and the functions that exist only to need more.

use crate::builtins::Family;
use crate::term::{Builtin, BuiltinKind, Depth, Library, Value};

macro_rules! forcing {
    ($name:literal, $purpose:literal) => {
        Builtin::compute(concat!("(", $name, " value) -> any"), |call| Ok(call.arguments[0].clone()))
            .offered_in(Library::LAZY)
            .help($purpose, concat!("(", $name, " (cons (+ 1 2) (list (+ 3 4))))"))
    };
}

pub static FAMILY: Family = &[
    forcing!("!", "The value, with its parts left as they are."),
    forcing!("!list", "The list, evaluated to its end, with its items left as they are."),
    forcing!("!!list", "The list and its items, evaluated."),
    forcing!("!!", "The value, with all its lists, vectors and boxes evaluated."),
];

impl Builtin {
    /// How far into `arguments` it looks, if it looks inside them at all.
    pub fn depth(&self, arguments: &[Value]) -> Option<Depth> {
        match (self.kind, self.name) {
            (BuiltinKind::SelectsPath(name), _) => Some(Depth::Path(name.trim_matches(['c', 'r']))),
            (BuiltinKind::SelectsField(_), _) => None,
            (_, "!list" | "length" | "list?" | "reverse" | "apply") => Some(Depth::Spine),
            (_, "equal?") => {
                let is_compound = |value: &Value| value.as_pair().is_some() || value.as_record().is_some();
                arguments.iter().all(is_compound).then_some(Depth::Whole)
            }
            (_, "!!" | "display" | "write" | "print" | "printf" | "error") => Some(Depth::Containers),
            (_, "!" | "not" | "void" | "mcons" | "hash-set" | "call/cc" | "values") => None,
            (_, name) if name.ends_with(['?', '!']) => None,
            _ => Some(Depth::Items),
        }
    }
}
