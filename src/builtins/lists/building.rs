//! Making lists, and measuring them.

use super::pairs::legal_rest;
use super::selecting::last_pair;
use crate::builtins::Family;
use crate::builtins::arguments::MOST_ITEMS;
use crate::number::Number;
use crate::runtime::Call;
use crate::term::{Arity, Builtin, BuiltinKind, Fault, Library, Value};

const fn appending(run: fn(&mut Call) -> Result<Value, Fault>) -> Builtin {
    Builtin::compute("(append list ...) -> list", run).that(BuiltinKind::Appends).help(
        "One list with the items of all the lists, in order.",
        "(append (list 1 2) (list 3) (list 4 5))",
    )
}

pub const APPEND: Builtin =
    appending(|call| append(call, call.arguments)).offered_in(Library::RACKET_AND_SCHEME);

const LIST_STAR: Builtin = Builtin::compute("(list* item ... list) -> list", list_star)
    .help("The list with all the items put at its front.", "(list* 1 2 (list 3 4))");

const MAKE_LIST: Builtin = Builtin::compute("(make-list count item) -> list", make_list)
    .offered_in(Library::STUDENT.union(Library::LIST))
    .help("A list that has the item so many times.", "(make-list 3 \"ho\")");

pub static FAMILY: Family = &[
    Builtin::compute("(length list) -> natural", length)
        .offered_in(Library::EVERYWHERE)
        .help("How many items a list has.", "(length (list 7 8 9))"),
    APPEND,
    appending(student_append).variant(Library::BSL, Arity::at_least(2)),
    appending(student_append).offered_in(Library::FROM_ISL),
    appending(cs61a_append).offered_in(Library::CS61A_2020),
    APPEND.variant(Library::CS61A_2024, APPEND.arity),
    Builtin::compute("(append! list ...) -> list", append_in_place)
        .offered_in(Library::SCHEME)
        .help("Joins the lists by changing the last pair of each.", "(append! (list 1 2) (list 3))"),
    Builtin::compute("(append* list ... lists) -> list", append_star)
        .offered_in(Library::LIST)
        .help("Appends the lists, and then all those in the last argument.", "(append* '((1 2) (3) (4)))"),
    LIST_STAR.offered_in(Library::RACKET),
    LIST_STAR.also_called(&["cons*"]).offered_in(Library::SCHEME),
    Builtin { help: LIST_STAR.help, ..Builtin::compute("list*", student_list_star) }
        .offered_in(Library::STUDENT),
    MAKE_LIST,
    MAKE_LIST.variant(Library::SCHEME, Arity::between(1, 2)),
    Builtin::compute("(list-copy list) -> list", |call| Ok(Value::list(call.list(0)?)))
        .offered_in(Library::SCHEME)
        .help("A list of the same items, made of new pairs.", "(list-copy '(1 2))"),
    Builtin::compute("(range start end step) -> list", student_range)
        .offered_in(Library::STUDENT)
        .help("The numbers from the start, by steps, up to but not including the end.", "(range 0 10 3)"),
    Builtin::compute("(range [start] end [step]) -> list", |call| range(call, End::Excluded))
        .taking(Arity::between(1, 3))
        .offered_in(Library::LIST)
        .help("The numbers from the start, or 0, by steps, up to but not including the end.", "(range 5)"),
    Builtin::compute("(inclusive-range start end [step]) -> list", |call| range(call, End::Included))
        .offered_in(Library::LIST)
        .help("The numbers from the start, by steps, up to and including the end.", "(inclusive-range 1 5)"),
    Builtin::compute("(iota count [start step]) -> list", iota)
        .offered_in(Library::SCHEME)
        .help("So many numbers, counting from the start, or 0, by steps.", "(iota 5 1)"),
];

fn length(call: &mut Call) -> Result<Value, Fault> {
    let list = call.whole_list(0).map_err(|_| call.not_a_list(&call.arguments[0], 0))?;
    let length = call.store().items(list).count();
    call.spend(length / 8);
    Ok(length.into())
}

/// Copies all the lists but the last, which may be any value.
fn append(call: &mut Call, lists: &[Value]) -> Result<Value, Fault> {
    let Some((last, others)) = lists.split_last() else { return Ok(Value::Empty) };
    // Racket joins from the right, so it complains of the last that is no list.
    if let Some(index) = others.iter().rposition(|list| !call.store().is_list(list)) {
        return Err(call.not_a_list(&others[index], index));
    }
    let mut items = Vec::new();
    for list in others {
        items.extend(call.store().items(list).cloned());
        if items.len() > MOST_ITEMS {
            break;
        }
    }
    call.reserve_items(items.len())?;
    Ok(Value::list_onto(items, last.clone()))
}

fn last_is_a_list(call: &Call) -> Result<(), Fault> {
    match call.arguments.last().filter(|last| !last.starts_like_a_list()) {
        Some(last) => {
            Err(call.complains(format!("last argument must be a list, but received {}", call.show(last))))
        }
        None => Ok(()),
    }
}

fn student_append(call: &mut Call) -> Result<Value, Fault> {
    last_is_a_list(call)?;
    append(call, call.arguments)
}

fn cs61a_append(call: &mut Call) -> Result<Value, Fault> {
    let joined = append(call, call.arguments)?;
    if let (Value::Pair(_), Some(last)) = (&joined, call.arguments.last()) {
        legal_rest(call, last)?;
    }
    Ok(joined)
}

fn append_in_place(call: &mut Call) -> Result<Value, Fault> {
    let Some((last, others)) = call.arguments.split_last() else { return Ok(Value::Empty) };
    let mut joints = Vec::new();
    for (index, list) in others.iter().enumerate().filter(|(_, list)| !matches!(list, Value::Empty)) {
        joints.push((list, last_pair(call, index)?));
    }
    let joined = joints.into_iter().rfold(last, |rest, (list, end)| {
        end.as_pair().into_iter().for_each(|end| call.effects.store.set_rest(end, rest.clone()));
        list
    });
    Ok(joined.clone())
}

fn append_star(call: &mut Call) -> Result<Value, Fault> {
    let last = call.arguments.len() - 1;
    let lists =
        [call.arguments[..last].to_vec(), call.on_behalf_of("apply", |call| call.list(last))?].concat();
    call.on_behalf_of("append", |call| append(call, &lists))
}

fn list_star(call: &mut Call) -> Result<Value, Fault> {
    let (items, last) = call.arguments.split_at(call.arguments.len() - 1);
    Ok(Value::list_onto(items.iter().cloned(), last[0].clone()))
}

fn student_list_star(call: &mut Call) -> Result<Value, Fault> {
    if call.arguments.is_empty() {
        // DrRacket does count -1 arguments.
        return Err(call.arity_mismatch("expected: at least 1\n  given: -1"));
    }
    last_is_a_list(call)?;
    list_star(call)
}

fn make_list(call: &mut Call) -> Result<Value, Fault> {
    let count = call.count_at(0)?;
    call.reserve_items(count)?;
    Ok(Value::list(std::iter::repeat_n(call.arguments.get(1).cloned().unwrap_or_default(), count)))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum End {
    Included,
    Excluded,
}

fn student_range(call: &mut Call) -> Result<Value, Fault> {
    match call.arguments.iter().find(|bound| bound.as_real().is_none()) {
        Some(other) => Err(call.complains(format!("expected a real, but received {}", call.show(other)))),
        None => range(call, End::Excluded),
    }
}

fn range(call: &mut Call, last: End) -> Result<Value, Fault> {
    if let Some(index) = call.arguments.iter().position(|bound| bound.as_real().is_none()) {
        call.name = if last == End::Included { "in-inclusive-range" } else { "in-range" };
        return Err(call.expects(index, "real?"));
    }
    let (zero, one) = (Number::ZERO, Number::ONE);
    let (start, end) = match call.arguments.len() {
        1 => (&zero, call.number(0)?),
        _ => (call.number(0)?, call.number(1)?),
    };
    let step = call.arguments.get(2).and_then(Value::as_real).unwrap_or(&one);
    let is_inside = |here: &Number| {
        let way = if step.is_negative() { here.compare(end) } else { end.compare(here) };
        way.is_some_and(|way| way.is_gt() || (way.is_eq() && last == End::Included))
    };
    if is_inside(start) {
        let estimate = end.minus(start).map_or(f64::INFINITY, |span| (span.to_f64() / step.to_f64()).abs());
        call.reserve_items(estimate as usize)?;
    }
    let (mut numbers, mut here) = (Vec::new(), start.clone());
    while is_inside(&here) {
        // A step too small to change an inexact number gets past any estimate.
        if numbers.len() == MOST_ITEMS {
            call.reserve_items(usize::MAX)?;
        }
        let next = here.plus(step).map_err(|_| too_large(call))?;
        numbers.push(std::mem::replace(&mut here, next).into());
    }
    Ok(Value::list(numbers))
}

/// Unlike `range` it multiplies, so an inexact step's errors do not add up.
fn iota(call: &mut Call) -> Result<Value, Fault> {
    let count = call.natural(0)?;
    let optional =
        |index, usual| if index < call.arguments.len() { call.number(index).cloned() } else { Ok(usual) };
    let (start, step) = (optional(1, Number::ZERO)?, optional(2, Number::ONE)?);
    call.reserve_items(count)?;
    let numbers = (0..count).map(|index| start.plus(&step.times(&index.into())?).map(Value::from));
    numbers.collect::<Result<Vec<_>, _>>().map(Value::list).map_err(|_| too_large(call))
}

fn too_large(call: &Call) -> Fault {
    Fault::limit(format!("{}: the numbers would be too large", call.name))
}
