//! Tells calls that have the same function, arguments and outcome from those that do not.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem::discriminant;

use smallvec::SmallVec;

use crate::runtime::Store;
use crate::term::{Binding, RecordKind, Value};

/// Larger values get no fingerprint, so that a recursion along a long list stays linear.
const MOST_PARTS: usize = 256;

/// It is the same in every replay.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Fingerprint(u64);

impl Fingerprint {
    pub const NOTHING: Fingerprint = Fingerprint(0);

    /// This fingerprint followed by `values`. What it costs is added to `work`.
    pub fn and<'a>(
        self,
        values: impl Iterator<Item = &'a Value>,
        store: &'a Store,
        work: &mut i64,
    ) -> Option<Fingerprint> {
        let mut hasher = DefaultHasher::new();
        self.hash(&mut hasher);
        let mut pending: SmallVec<[&Value; 16]> = values.take(MOST_PARTS + 1).collect();
        for _ in 0..MOST_PARTS {
            let Some(value) = pending.pop() else { return Some(Fingerprint(hasher.finish())) };
            *work += 1;
            value.hash_surface(&mut hasher);
            match value {
                Value::String(text) => Some(store.text(text))
                    .filter(|text| text.length() < 16 * MOST_PARTS)?
                    .as_str()
                    .hash(&mut hasher),
                Value::Pair(pair) => pending.extend([store.rest(pair), store.first(pair)]),
                Value::Record(record) if !matches!(record.kind, RecordKind::Promise(_)) => {
                    (
                        discriminant(&record.kind),
                        record.struct_type().map(|kind| kind.name),
                        record.field_count(),
                    )
                        .hash(&mut hasher);
                    pending.extend(store.fields(record).take(MOST_PARTS));
                }
                Value::Closure(closure) => {
                    closure.lambda.body.span.hash(&mut hasher);
                    for binding in closure.env.layers().flat_map(|layer| &layer.bindings) {
                        pending.extend(match binding {
                            Binding::Value(value) => Some(value),
                            // A local function is told by its text, and may well name itself.
                            Binding::Lifted(variable) => store
                                .variable(variable)
                                .filter(|value| value.procedure_name() != Some(variable.name.as_str())),
                            Binding::Suspended(_) => return None,
                        });
                    }
                }
                Value::Builtin(_) | Value::Operation(_) => value.procedure_name().hash(&mut hasher),
                _ if value.address().is_some() => return None,
                _ => {}
            }
        }
        None
    }
}
