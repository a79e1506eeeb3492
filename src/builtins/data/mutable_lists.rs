//! Lists made of Racket's mutable pairs, as `compatibility/mlist` has them.

use std::rc::Rc;

use super::cells::MCONS;
use crate::builtins::Family;
use crate::runtime::{Call, Store};
use crate::term::{Builtin, Equivalence, Fault, Library, Record, RecordKind, Term, Value};

const fn function(signature: &'static str, run: fn(&mut Call) -> Result<Value, Fault>) -> Builtin {
    Builtin::compute(signature, run).offered_in(Library::MUTABLE_LISTS)
}

macro_rules! searches {
    ($member:literal, $assoc:literal, $equivalence:ident, $comparison:literal) => {
        [
            function(concat!("(", $member, " value mlist) -> mlist or false"), |call| {
                member(call, Equivalence::$equivalence)
            })
            .help(
                concat!("The list from the first item that is ", $comparison, " to the value."),
                concat!("(", $member, " 2 (mlist 1 2 3))"),
            ),
            function(concat!("(", $assoc, " key mlist) -> mpair or false"), |call| {
                entry(call, Equivalence::$equivalence)
            })
            .help(
                concat!("The first pair in the list whose first part is ", $comparison, " to the key."),
                concat!("(", $assoc, " 'a (mlist (mcons 'a 1)))"),
            ),
        ]
    };
}

pub static BY_EQUAL: Family = &searches!("mmember", "massoc", Equal, "equal?");
pub static BY_EQV: Family = &searches!("mmemv", "massv", Eqv, "eqv?");
pub static BY_EQ: Family = &searches!("mmemq", "massq", Eq, "eq?");

pub static FAMILY: Family = &[
    function("(mlist item ...) -> mlist", |call| Ok(chain(call.arguments.to_vec(), Value::Empty)))
        .help("A list of the items, made of mutable pairs.", "(mlist 1 2)"),
    function("(mlist? value) -> boolean", |call| {
        Ok(matches!(end_of(&call.arguments[0], call.store()), Some(Value::Empty)).into())
    })
    .help(
        "Whether the value is a chain of mutable pairs that ends in the empty list.",
        "(mlist? (mcons 1 2))",
    ),
    function("(list->mlist list) -> mlist", |call| Ok(chain(call.list(0)?, Value::Empty)))
        .help("A mutable list of a list's items.", "(list->mlist '(1 2))"),
    function("(mlist->list mlist) -> list", |call| items(call, 0).map(Value::list))
        .help("A list of a mutable list's items.", "(mlist->list (mlist 1 2))"),
    function("(mlength mlist) -> natural", |call| Ok(items(call, 0)?.len().into()))
        .help("How many items a mutable list has.", "(mlength (mlist 7 8))"),
    function("(mlist-tail mlist count) -> mlist", tail)
        .help("What is left of a mutable list after so many items.", "(mlist-tail (mlist 7 8) 1)"),
    function("(mlist-ref mlist index) -> any", |call| tail(call).and_then(|rest| part(call, &rest, 0)))
        .help("The item at an index. The first item's index is 0.", "(mlist-ref (mlist 7 8) 1)"),
    function("(mreverse mlist) -> mlist", |call| {
        Ok(items(call, 0)?.into_iter().fold(Value::Empty, |rest, item| link(item, rest)))
    })
    .help("A new mutable list with the items in the opposite order.", "(mreverse (mlist 1 2))"),
    function("(mappend mlist ...) -> mlist", append).help(
        "A mutable list with the items of all the lists. It shares the last one.",
        "(mappend (mlist 1) (mlist 2))",
    ),
    function("(mappend! mlist ...) -> mlist", append_in_place)
        .help("Joins the lists by changing the last pair of each.", "(mappend! (mlist 1) (mlist 2))"),
    Builtin::unfold("(mmap function mlist) -> mlist", map)
        .offered_in(Library::MUTABLE_LISTS)
        .help("A mutable list of the function's results for the items.", "(mmap add1 (mlist 1 2))"),
    Builtin::unfold("(mfor-each function mlist) -> void", |call| {
        calls(call).map(|calls| call.for_effect(calls))
    })
    .offered_in(Library::MUTABLE_LISTS)
    .help(
        "Calls the function on each item in turn, only for its effects.",
        "(mfor-each display (mlist 1 2))",
    ),
];

pub fn as_mutable_pair(value: &Value) -> Option<&Rc<Record>> {
    value.as_record().filter(|record| matches!(record.kind, RecordKind::MutablePair))
}

fn link(item: Value, rest: Value) -> Value {
    Value::record(RecordKind::MutablePair, [item, rest])
}

fn chain(items: Vec<Value>, end: Value) -> Value {
    items.into_iter().rfold(end, |rest, item| link(item, rest))
}

/// `list` and each rest of it. On a loop it stops some time after it has been all the way round.
fn tails<'a>(list: &'a Value, store: &'a Store) -> impl Iterator<Item = &'a Value> {
    let (mut landmark, mut count) = (None::<&Value>, 0usize);
    std::iter::successors(Some(list), |tail| Some(store.field(as_mutable_pair(tail)?, 1))).take_while(
        move |tail| {
            let is_new = !landmark.is_some_and(|landmark| landmark.eqv(tail));
            count += 1;
            if count.is_power_of_two() {
                landmark = Some(tail);
            }
            is_new
        },
    )
}

/// What follows the last pair, unless the chain is a loop.
fn end_of<'a>(list: &'a Value, store: &'a Store) -> Option<&'a Value> {
    tails(list, store).find(|tail| as_mutable_pair(tail).is_none())
}

/// The library leaves its complaints to `mcar` and `mcdr`.
fn part(call: &Call, pair: &Value, index: usize) -> Result<Value, Fault> {
    let refusal = || {
        let (who, expected) = (["mcar", "mcdr"][index], "mpair?".into());
        crate::term::FaultKind::Contract { who, expected, given: pair.clone(), position: None }.into()
    };
    as_mutable_pair(pair).map(|pair| call.store().field(pair, index).clone()).ok_or_else(refusal)
}

/// The pairs of the list at `index`, up to the first that is wanted. With that one, if there is one.
fn walk(
    call: &Call,
    index: usize,
    is_wanted: impl Fn(&Call, &Value) -> Result<bool, Fault>,
) -> Result<(Vec<Value>, Option<Value>), Fault> {
    let mut passed = Vec::new();
    for tail in tails(&call.arguments[index], call.store()) {
        if matches!(tail, Value::Empty) {
            return Ok((passed, None));
        }
        if is_wanted(call, &part(call, tail, 0)?)? {
            return Ok((passed, Some(tail.clone())));
        }
        passed.push(tail.clone());
    }
    Err(Fault::limit(format!("{}: this list is a loop, so the walk along it would never end", call.name)))
}

fn pairs(call: &mut Call, index: usize) -> Result<Vec<Value>, Fault> {
    let (pairs, _) = walk(call, index, |_, _| Ok(false))?;
    call.spend(pairs.len());
    Ok(pairs)
}

fn items(call: &mut Call, index: usize) -> Result<Vec<Value>, Fault> {
    pairs(call, index)?.iter().map(|pair| part(call, pair, 0)).collect()
}

fn member(call: &mut Call, equivalence: Equivalence) -> Result<Value, Fault> {
    let (_, found) = walk(call, 1, |call, item| equivalence.holds(&call.arguments[0], item, call.store()))?;
    Ok(found.unwrap_or(false.into()))
}

fn entry(call: &mut Call, equivalence: Equivalence) -> Result<Value, Fault> {
    let has_key = |call: &Call, entry: &Value| {
        equivalence.holds(&call.arguments[0], &part(call, entry, 0)?, call.store())
    };
    walk(call, 1, has_key)?.1.map_or(Ok(false.into()), |tail| part(call, &tail, 0))
}

fn tail(call: &mut Call) -> Result<Value, Fault> {
    let count = call.natural(1)?;
    call.reserve_items(count)?;
    (0..count).try_fold(call.arguments[0].clone(), |list, _| part(call, &list, 1))
}

fn append(call: &mut Call) -> Result<Value, Fault> {
    let Some((last, lists)) = call.arguments.split_last() else { return Ok(Value::Empty) };
    (0..lists.len()).try_rfold(last.clone(), |rest, index| {
        let front = items(call, index)?;
        call.reserve_items(front.len())?;
        Ok(chain(front, rest))
    })
}

fn append_in_place(call: &mut Call) -> Result<Value, Fault> {
    let Some((last, lists)) = call.arguments.split_last() else { return Ok(Value::Empty) };
    (0..lists.len()).try_rfold(last.clone(), |rest, index| {
        let pairs = pairs(call, index)?;
        let Some(end) = pairs.last().and_then(as_mutable_pair) else { return Ok(rest) };
        call.effects.store.set_field(end, 1, rest);
        Ok(lists[index].clone())
    })
}

fn calls(call: &mut Call) -> Result<Vec<Term>, Fault> {
    let (function, items) = (call.procedure(0)?, items(call, 1)?);
    call.reserve_calls(items.len())?;
    Ok(items.into_iter().map(|item| call.site.call(function, [item])).collect())
}

/// `(mmap f (mlist 1 2))` → `(mcons (f 1) (mcons (f 2) '()))`.
fn map(call: &mut Call) -> Result<Term, Fault> {
    Ok(calls(call)?.into_iter().rfold(Value::Empty.into(), |rest, item| call.site.call(&MCONS, [item, rest])))
}
