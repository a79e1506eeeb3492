//! Paths to the parts of data, and which operand of a step a part of its result came from.

use std::mem::discriminant;

use crate::runtime::Store;
use crate::term::{Builtin, BuiltinKind, Constructor, Role, Value};

/// A search through data gives up after this many parts.
pub const MOST_PARTS: usize = 20_000;
const MOST_PARTS_COMPARED: usize = 200;

/// Which field to take at each node. A pair's first is 0 and its rest is 1.
pub type Path = Vec<usize>;

/// The path to the item of a list that has this index.
pub fn path_to_item(index: usize) -> Path {
    [vec![1; index], vec![0]].concat()
}

pub fn part<'a>(value: &'a Value, turn: usize, store: &'a Store) -> Option<&'a Value> {
    match (value, turn) {
        (Value::Pair(pair), 0) => Some(store.first(pair)),
        (Value::Pair(pair), 1) => Some(store.rest(pair)),
        (Value::Record(record), _) if turn < record.field_count() => Some(store.field(record, turn)),
        _ => None,
    }
}

fn parts<'a>(value: &'a Value, store: &'a Store) -> impl Iterator<Item = &'a Value> {
    (0..MOST_PARTS).map_while(move |turn| part(value, turn, store))
}

/// `whole` and each value on the way along `path`.
pub fn descend<'a>(whole: &'a Value, path: &[usize], store: &'a Store) -> impl Iterator<Item = &'a Value> {
    let mut turns = path.iter();
    std::iter::successors(Some(whole), move |value| part(value, *turns.next()?, store))
}

/// Whether two values, which may belong to different replays, look the same as far as a quick comparison goes.
pub fn resembles(a: (&Value, &Store), b: (&Value, &Store)) -> bool {
    let (mut next, mut pending, mut count) = (Some((a.0, b.0)), Vec::new(), 0);
    while let Some((x, y)) = next.filter(|_| count < MOST_PARTS_COMPARED) {
        let is_alike = match (x, y) {
            (Value::String(x), Value::String(y)) => a.1.text(x).as_str() == b.1.text(y).as_str(),
            (Value::Closure(x), Value::Closure(y)) => x.lambda.body.span == y.lambda.body.span,
            (Value::Record(x), Value::Record(y)) => x.field_count() == y.field_count(),
            _ if x.address().is_some() => discriminant(x) == discriminant(y),
            _ => x.eqv(y),
        };
        if !is_alike {
            return false;
        }
        pending.extend(parts(x, a.1).zip(parts(y, b.1)).take(MOST_PARTS_COMPARED));
        (next, count) = (pending.pop(), count + 1);
    }
    true
}

/// The first of `operands` to hold a value that `is_wanted`, as near the surface as any, and the path to it.
pub fn locate(
    operands: &[Value],
    store: &Store,
    mut is_wanted: impl FnMut(&Value) -> bool,
) -> Option<(usize, Path)> {
    // Each with the position of its holder, if it has one, and the turn taken there.
    let mut met: Vec<(&Value, Option<usize>, usize)> =
        operands.iter().enumerate().map(|(index, operand)| (operand, None, index)).collect();
    for position in 0.. {
        let value = met.get(position)?.0;
        if is_wanted(value) {
            let ancestors = std::iter::successors(Some(position), |position| met[*position].1);
            let mut path: Path = ancestors.map(|position| met[position].2).collect();
            let operand = path.pop()?;
            path.reverse();
            return Some((operand, path));
        } else if met.len() < MOST_PARTS {
            met.extend(parts(value, store).enumerate().map(|(turn, inner)| (inner, Some(position), turn)));
        }
    }
    None
}

/// Which operand of a call of a constructor gives the part at `path`, and the path within it.
pub fn through_constructor<'p>(builtin: Option<&Builtin>, path: &'p [usize]) -> Option<(usize, &'p [usize])> {
    if builtin.and_then(Builtin::constructor) == Some(Constructor::List) {
        let index = path.iter().position(|turn| *turn == 0)?;
        Some((index + 1, &path[index + 1..]))
    } else {
        path.split_first().map(|(field, rest)| (field + 1, rest))
    }
}

/// The path into its first argument that a call takes, if it only selects.
fn selected(operands: &[Value]) -> Option<Path> {
    let index = || usize::try_from(operands.get(2)?.as_number()?.to_i64()?).ok();
    match &operands[0] {
        Value::Operation(operation) if let Role::Selector(field) = operation.role => Some(vec![field]),
        Value::Builtin(builtin) => match builtin.kind {
            BuiltinKind::SelectsField(field) => Some(vec![field]),
            BuiltinKind::SelectsItem(index) => Some(path_to_item(index)),
            BuiltinKind::SelectsGivenField => index().map(|field| vec![field]),
            BuiltinKind::SelectsGivenItem => index().map(path_to_item),
            BuiltinKind::SelectsPath(letters) => {
                Some(letters.chars().rev().filter_map(|letter| "ad".find(letter)).collect())
            }
            _ => None,
        },
        _ => None,
    }
}

/// Which of a call's operands, the function being the first, passed on the part of `result` at `path`,
/// and where in that operand it was. None if the call computed it.
pub fn passed_on(operands: &[Value], result: &Value, path: &[usize], store: &Store) -> Option<(usize, Path)> {
    let builtin = if let Value::Builtin(builtin) = operands.first()? { Some(*builtin) } else { None };
    let arguments = &operands[1..];
    if let Some(taken) = selected(operands) {
        return Some((1, [&taken[..], path].concat()));
    } else if matches!(builtin.and_then(Builtin::constructor), Some(Constructor::List | Constructor::Cons)) {
        return through_constructor(builtin, path).map(|(operand, path)| (operand, path.to_vec()));
    }
    let along: Vec<&Value> = descend(result, path, store).collect();
    // Data that has an identity is found exactly. Of a number it is only known that an equal one went in.
    let position = |value: &Value| along.iter().position(|own| own.address().is_some() && own.eqv(value));
    let mut depth = path.len();
    let found = locate(arguments, store, |value| position(value).map(|position| depth = position).is_some());
    let may_pass = !path.is_empty() || builtin.is_some_and(|builtin| builtin.kind == BuiltinKind::Chooses);
    let (argument, way) = found.or_else(|| {
        let wanted = along.last().filter(|_| may_pass)?;
        locate(arguments, store, |value| value.eqv(wanted))
    })?;
    Some((argument + 1, [&way[..], &path[depth..]].concat()))
}
