//! Functions that first find a key for every item, in plain view, and then decide in one step.

use super::LIST_AND_SCHEME;
use super::filtering::question_and_list;
use super::pairs::{FIRST, LIST};
use super::removing::REMOVE_EACH;
use super::selecting::SECOND;
use super::unfolding::{sketch, twin};
use crate::builtins::Family;
use crate::runtime::Call;
use crate::term::{
    Arity, Behaviour, Builtin, BuiltinKind, Constructor, Equivalence, Fault, Library, Mutability, Shape,
    Table, Term, Value,
};

const EXTREMES: Library = Library::FROM_ISL.union(Library::LIST);

const REMOVE_DUPLICATES: Builtin =
    Builtin::unfold("(remove-duplicates list [same?] [#:key function]) -> list", remove_duplicates)
        .with_keywords(&["key"])
        .offered_in(Library::LIST)
        .help(
            "The list with only the first of any items that are equal?.",
            "(remove-duplicates '(a b a c b))",
        );

pub static FAMILY: Family = &[
    Builtin::unfold("(argmax function list) -> any", extreme::<true>)
        .that(BuiltinKind::Chooses)
        .offered_in(EXTREMES)
        .help(
            "The first item for which the function gives its largest number.",
            "(argmax abs (list 1 -3 2))",
        ),
    Builtin::unfold("(argmin function list) -> any", extreme::<false>)
        .that(BuiltinKind::Chooses)
        .offered_in(EXTREMES)
        .help(
            "The first item for which the function gives its smallest number.",
            "(argmin abs (list -3 1 2))",
        ),
    Builtin::unfold("(partition question list) -> list list", partition).offered_in(LIST_AND_SCHEME).help(
        "Two values: the items for which the function answers true, and the others.",
        "(call-with-values (lambda () (partition odd? '(1 2 3))) list)",
    ),
    Builtin::unfold("(group-by function list) -> list", group_by)
        .taking(Arity::between(2, 3))
        .offered_in(Library::LIST)
        .help(
            "The items in groups, one for each result that the function gives.",
            "(group-by odd? '(1 2 3 4))",
        ),
    REMOVE_DUPLICATES,
    Builtin::unfold("(delete-duplicates list [same?]) -> list", remove_duplicates)
        .offered_in(Library::SCHEME)
        .help(
            "The list with only the first of any items that are equal?.",
            "(delete-duplicates '(a b a c b))",
        ),
    Builtin::unfold("(check-duplicates list) -> any", check_duplicates)
        .taking(Arity::between(1, 2))
        .offered_in(Library::LIST)
        .help(
            "The first item that is equal? to an earlier one, or false if there is none.",
            "(check-duplicates '(a b c b))",
        ),
];

/// A key, and the item that it was found for.
type Keyed = (Value, Value);

/// `(list (list (f a) a) ...)`, where `entry` is the inner `list`.
fn with_keys(call: &Call, entry: &'static Builtin, function: &Value, items: Vec<Value>) -> Term {
    let keyed = |item: Value| call.site.call(entry, [call.site.call(function, [&item]), item.into()]);
    call.listing(items.into_iter().map(keyed).collect())
}

/// The value of [`with_keys`], which is the last argument.
fn keyed_items(call: &mut Call) -> Result<Vec<Keyed>, Fault> {
    let entries = call.list(call.arguments.len() - 1)?;
    let parts = |entry: &Value| call.split(entry).and_then(|(key, rest)| Some((key, call.split(&rest)?.0)));
    Ok(entries.iter().filter_map(parts).collect())
}

/// The program that `text` spells, which `finish` ends in one step once the keys are found.
fn finished_by(
    call: &Call,
    text: &str,
    finish: &'static Builtin,
    function: &Value,
    items: Vec<Value>,
) -> Term {
    let keyed = with_keys(call, &LIST, function, items);
    call.site.call_shown_as(sketch(text, [Shape::from(&keyed)]), finish, [keyed])
}

const fn extreme_name(is_greatest: bool) -> &'static str {
    if is_greatest { "argmax" } else { "argmin" }
}

/// `(argmax f (list a b))` → `(second (argmax first (list (list (f a) a) (list (f b) b))))`.
fn extreme<const GREATEST: bool>(call: &mut Call) -> Result<Term, Fault> {
    let function = call.function(0, 1).map_err(|_| call.expects_at(0, "(any/c . -> . real?)"))?;
    let items = call.list(1).ok().filter(|items| !items.is_empty());
    let items = items.ok_or_else(|| call.expects_at(1, "(and/c list? (not/c empty?))"))?;
    let entry =
        &const { Builtin::new("(list _ _)", Behaviour::Construct(Constructor::List, measured::<GREATEST>)) };
    let finish =
        &const { Builtin::compute(extreme_name(GREATEST), best::<GREATEST>).taking(Arity::exactly(2)) };
    let best = call.site.call(finish, [Term::from(&FIRST), with_keys(call, entry, function, items)]);
    Ok(call.site.call(&SECOND, [best]))
}

/// `list`, except that it complains at once of a measure that is not a real number.
fn measured<const GREATEST: bool>(call: &mut Call) -> Result<Value, Fault> {
    let measure = &call.arguments[0];
    if measure.as_real().is_some() {
        return Ok(Value::list(call.arguments.iter().cloned()));
    }
    call.name = extreme_name(GREATEST);
    Err(call.complains_of("contract violation\n  expected: real?", &[("result", measure)]))
}

fn best<const GREATEST: bool>(call: &mut Call) -> Result<Value, Fault> {
    let beats = |new: &Value, old: &Value| {
        let order = new.as_number().zip(old.as_number()).and_then(|(new, old)| new.compare(old));
        order.is_some_and(|order| if GREATEST { order.is_gt() } else { order.is_lt() })
    };
    let best =
        keyed_items(call)?.into_iter().reduce(|old, new| if beats(&new.0, &old.0) { new } else { old });
    Ok(Value::list(best.into_iter().flat_map(|(measure, item)| [measure, item])))
}

fn partition(call: &mut Call) -> Result<Term, Fault> {
    const TEXT: &str = "(let ([asked _]) (values (map cadr (filter car asked)) (map cadr (filter (compose \
                        not car) asked))))";
    const FINISH: Builtin = twin("partition", |call| {
        let (others, chosen): (Vec<Keyed>, _) =
            keyed_items(call)?.into_iter().partition(|(answer, _)| answer.is_false());
        let [chosen, others] =
            [chosen, others].map(|group| Value::list(group.into_iter().map(|(_, item)| item)));
        Ok(call.both(chosen, others))
    });
    question_and_list(call)?;
    let items = call.list(1)?;
    Ok(finished_by(call, TEXT, &FINISH, &call.arguments[0], items))
}

/// The items that have equal keys, in the order in which the keys first came.
fn groups(call: &Call, keyed: Vec<Keyed>) -> Result<Vec<Vec<Value>>, Fault> {
    let (mut places, mut groups) =
        (Table::new(Equivalence::Equal, Mutability::Immutable), Vec::<Vec<Value>>::new());
    for (key, item) in keyed {
        match places.get(&key, call.store())?.and_then(Value::as_natural) {
            Some(place) => groups[place].push(item),
            None => {
                places.insert(key, groups.len().into(), call.store())?;
                groups.push(vec![item]);
            }
        }
    }
    Ok(groups)
}

fn firsts(call: &Call, keyed: Vec<Keyed>) -> Result<Value, Fault> {
    Ok(Value::list(groups(call, keyed)?.into_iter().map(|mut group| group.swap_remove(0))))
}

fn other_comparison(call: &Call) -> Fault {
    Fault::unsupported(format!(
        "{}: a comparison other than equal? is unsupported here in substep",
        call.name
    ))
}

fn group_by(call: &mut Call) -> Result<Term, Fault> {
    const FINISH: Builtin = Builtin::compute("(group-by _)", |call| {
        let keyed = keyed_items(call)?;
        Ok(Value::list(groups(call, keyed)?.into_iter().map(Value::list)))
    });
    let (function, items) = (call.unary_at(0)?, call.list_at(1)?);
    if call.arguments.len() == 3 {
        return Err(other_comparison(call));
    }
    Ok(finished_by(call, "(map (curry map second) (group-by first _))", &FINISH, function, items))
}

fn remove_duplicates(call: &mut Call) -> Result<Term, Fault> {
    const FINISH: Builtin = Builtin::compute("(remove-duplicates _)", |call| {
        let keyed = keyed_items(call)?;
        firsts(call, keyed)
    });
    let items = call.list(0)?;
    match (call.arguments.get(1), call.keyword("key").filter(|key| !key.is_false())) {
        (None, None) => {
            Ok(firsts(call, items.into_iter().map(|item| (item.clone(), item)).collect())?.into())
        }
        (None, Some(key)) => {
            Ok(finished_by(call, "(map second (remove-duplicates _ #:key first))", &FINISH, key, items))
        }
        (Some(same), None) => {
            call.mapping(1, 2)?;
            let Some((item, rest)) = call.split(&call.arguments[0]) else { return Ok(Value::Empty.into()) };
            let others = call.site.call(&REMOVE_EACH, [Value::list([item.clone()]), rest, same.clone()]);
            Ok(call.consing(item, call.site.call(&REMOVE_DUPLICATES, [others, same.into()])))
        }
        (Some(_), Some(_)) => Err(other_comparison(call)),
    }
}

fn check_duplicates(call: &mut Call) -> Result<Term, Fault> {
    let (items, mut seen) = (call.list(0)?, Table::new(Equivalence::Equal, Mutability::Immutable));
    if call.arguments.len() == 2 {
        return Err(other_comparison(call));
    }
    for item in items {
        if seen.get(&item, call.store())?.is_some() {
            return Ok(item.into());
        }
        seen.insert(item, Value::Void, call.store())?;
    }
    Ok(Value::from(false).into())
}
