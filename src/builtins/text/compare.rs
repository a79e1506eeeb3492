//! Comparing characters and strings, with and without regard to case.

use std::borrow::Cow;
use std::cmp::Ordering;

use super::{Family, case, character, searched};
use crate::runtime::Call;
use crate::term::{Arity, Builtin, Fault, Library, Value};

/// One comparison, with help that is put together from its name, its purpose and two sample arguments.
macro_rules! comparison {
    ($kind:literal $sign:literal, $compare:ident by $key:expr, $holds:path, [$($purpose:literal),*], $sample:expr) => {
        Builtin::compute(concat!("(", $kind, $sign, " first second ...) -> boolean"), |call| {
            $compare(call, $key, $holds)
        })
        .taking(Arity::at_least(1))
        .offered_in(ANY_NUMBER)
        .help(concat!("Whether each ", $($purpose),*, "."), concat!("(", $kind, $sign, " ", $sample, ")"))
    };
}

/// For each relation: characters and strings, each as they are and with case ignored.
macro_rules! comparisons {
    ($($sign:literal, $holds:path, $relation:literal;)*) => {&[$(
        comparison!("char" $sign, characters by |c| c, $holds, ["character ", $relation], r"#\a #\b")
            .offered_in(Library::BSL),
        comparison!("char-ci" $sign, characters by case::fold, $holds,
            ["character ", $relation, ", ignoring case"], r"#\a #\A")
            .offered_in(Library::BSL),
        comparisons!(@strings $sign, $holds, $relation),
        comparisons!(@strings $sign, $holds, $relation).variant(Library::BSL, Arity::exactly(2)),
        comparisons!(@folded $sign, $holds, $relation),
        comparisons!(@folded $sign, $holds, $relation).variant(Library::BSL, Arity::exactly(2)),
    )*]};
    (@strings $sign:literal, $holds:path, $relation:literal) => {
        comparison!("string" $sign, strings by |text| text.into(), $holds, ["string ", $relation], r#""ant" "bee""#)
    };
    (@folded $sign:literal, $holds:path, $relation:literal) => {
        comparison!("string-ci" $sign, strings by |text| case::fold_string(text).into(), $holds,
            ["string ", $relation, ", ignoring case"], r#""ant" "ANT""#)
    };
}

/// Beginning Student compares just two strings at a time.
const ANY_NUMBER: Library = Library::ALL_BUT_CS61A.difference(Library::BSL);

pub const FAMILY: Family = comparisons! {
    "=?", Ordering::is_eq, "is the same as the next";
    "<?", Ordering::is_lt, "sorts before the next";
    ">?", Ordering::is_gt, "sorts after the next";
    "<=?", Ordering::is_le, "sorts before the next or is the same";
    ">=?", Ordering::is_ge, "sorts after the next or is the same";
};

/// Whether each argument's key stands in this relation to the next. Every argument is checked regardless.
pub fn chain<K: Ord>(
    call: &Call,
    key: impl Fn(usize) -> Result<K, Fault>,
    holds: fn(Ordering) -> bool,
) -> Result<bool, Fault> {
    let (mut previous, mut all_hold) = (key(0)?, true);
    for index in 1..call.arguments.len() {
        let next = key(index)?;
        all_hold = all_hold && holds(previous.cmp(&next));
        previous = next;
    }
    Ok(all_hold)
}

fn characters(call: &Call, key: fn(char) -> char, holds: fn(Ordering) -> bool) -> Result<Value, Fault> {
    chain(call, |index| character(call, index).map(key), holds).map(Value::from)
}

fn strings(call: &mut Call, key: fn(&str) -> Cow<str>, holds: fn(Ordering) -> bool) -> Result<Value, Fault> {
    let answer = chain(call, |index| call.string(index).map(key), holds)?;
    searched(call, answer)
}
