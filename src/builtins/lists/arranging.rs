//! Putting a list's items in other orders and groupings.

use crate::builtins::arguments::MOST_ITEMS;
use crate::builtins::{Family, STUDENT_AND_RACKET};
use crate::runtime::Call;
use crate::term::{Builtin, Fault, Library, Value};

const REVERSE: Builtin = Builtin::compute("(reverse list) -> list", reverse)
    .help("The same items, from last to first.", "(reverse (list 1 2 3))");

pub static FAMILY: Family = &[
    REVERSE.offered_in(STUDENT_AND_RACKET),
    REVERSE.also_called(&["reverse!"]).offered_in(Library::SCHEME),
    Builtin::compute("(flatten value) -> list", flatten)
        .offered_in(Library::LIST)
        .help("One list of everything inside nested lists.", "(flatten '(1 (2 (3)) 4))"),
    Builtin::compute("(add-between list separator) -> list", add_between)
        .offered_in(Library::LIST)
        .help("The list with the separator between each two items.", "(add-between '(a b c) 'and)"),
    Builtin::compute("(shuffle list) -> list", shuffle)
        .offered_in(Library::LIST)
        .help("The same items, in a random order.", "(length (shuffle '(1 2 3)))"),
    Builtin::compute("(permutations list) -> list", permutations)
        .offered_in(Library::LIST)
        .help("Every order that the items can be put in.", "(permutations '(1 2 3))"),
    Builtin::compute("(combinations list [size]) -> list", combinations)
        .offered_in(Library::LIST)
        .help("Every way to choose some of the items, or exactly so many.", "(combinations '(1 2 3) 2)"),
    Builtin::compute("(cartesian-product list ...) -> list", cartesian_product)
        .offered_in(Library::LIST)
        .help("Every way to take one item from each list.", "(cartesian-product '(1 2) '(a b))"),
];

fn reverse(call: &mut Call) -> Result<Value, Fault> {
    Ok(Value::list(call.list(0)?.into_iter().rev()))
}

fn flatten(call: &mut Call) -> Result<Value, Fault> {
    let (mut pending, mut leaves, mut pairs) = (vec![&call.arguments[0]], Vec::new(), 0);
    // Counting pairs, not leaves, also ends the walk round a cycle that has none.
    while let Some(value) = pending.pop().filter(|_| pairs <= MOST_ITEMS) {
        match value {
            Value::Empty => {}
            Value::Pair(pair) => {
                pairs += 1;
                pending.extend([call.store().rest(pair), call.store().first(pair)]);
            }
            leaf => leaves.push(leaf.clone()),
        }
    }
    call.reserve_items(pairs)?;
    Ok(Value::list(leaves))
}

fn add_between(call: &mut Call) -> Result<Value, Fault> {
    let items = call.list_at(0)?;
    call.reserve_items(items.len() * 2)?;
    let separated = items.into_iter().flat_map(|item| [call.arguments[1].clone(), item]);
    Ok(Value::list(separated.skip(1).collect::<Vec<_>>()))
}

fn shuffle(call: &mut Call) -> Result<Value, Fault> {
    let mut items = call.list(0)?;
    for index in 1..items.len() {
        items.swap(index, call.effects.random.below(index as u64 + 1) as usize);
    }
    Ok(Value::list(items))
}

fn permutations(call: &mut Call) -> Result<Value, Fault> {
    let items = call.list(0)?;
    call.reserve_items((1..=items.len()).fold(items.len(), usize::saturating_mul))?;
    // Each entry has the items that are still to be placed, and the end of the list so far.
    let mut partial = vec![(items.clone(), Value::Empty)];
    for _ in &items {
        let place_one = |(unplaced, end): &(Vec<Value>, Value), index| {
            let mut others = unplaced.clone();
            let placed = Value::cons(others.remove(index), end.clone());
            (others, placed)
        };
        partial = partial
            .iter()
            .flat_map(|entry| (0..entry.0.len()).rev().map(move |index| place_one(entry, index)))
            .collect();
    }
    Ok(Value::list(partial.into_iter().map(|(_, order)| order)))
}

fn combinations(call: &mut Call) -> Result<Value, Fault> {
    let (items, size) = call.on_behalf_of("in-combinations", |call| {
        Ok::<_, Fault>((call.list(0)?, call.arguments.get(1).map(|_| call.natural(1)).transpose()?))
    })?;
    if let Some(size) = size {
        return choose(call, &items, size);
    }
    call.reserve_items(items.iter().fold(1, |count, _| count.saturating_mul(2)))?;
    let subsets = items.iter().rfold(vec![Value::Empty], |later, item| {
        later.into_iter().flat_map(|subset| [subset.clone(), Value::cons(item.clone(), subset)]).collect()
    });
    Ok(Value::list(subsets))
}

fn choose(call: &mut Call, items: &[Value], size: usize) -> Result<Value, Fault> {
    let Some(spare) = items.len().checked_sub(size) else { return Ok(Value::Empty) };
    let ways = (0..size.min(spare))
        .fold(1.0, |ways, taken| ways * (items.len() - taken) as f64 / (taken + 1) as f64);
    call.reserve_items((ways * size as f64) as usize)?;
    let (mut chosen, mut all): (Vec<usize>, _) = ((0..size).collect(), Vec::new());
    loop {
        all.push(Value::list(chosen.iter().map(|index| items[*index].clone())));
        let Some(moved) = (0..size).rfind(|place| chosen[*place] < spare + place) else {
            return Ok(Value::list(all));
        };
        let start = chosen[moved] + 1;
        chosen[moved..].iter_mut().zip(start..).for_each(|(index, next)| *index = next);
    }
}

fn cartesian_product(call: &mut Call) -> Result<Value, Fault> {
    let lists: Vec<_> =
        (0..call.arguments.len()).map(|index| call.list_at(index)).collect::<Result<_, _>>()?;
    if lists.iter().any(Vec::is_empty) {
        return Ok(Value::Empty);
    }
    let mut tuples = vec![Value::Empty];
    for items in lists.iter().rev() {
        call.reserve_items(tuples.len().saturating_mul(items.len()))?;
        tuples = items
            .iter()
            .flat_map(|item| tuples.iter().map(|rest| Value::cons(item.clone(), rest.clone())))
            .collect();
    }
    Ok(Value::list(tuples))
}
