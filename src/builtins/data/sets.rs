//! `racket/set`. A set is a table of its members, which it compares with `equal?`.

use std::rc::Rc;

use crate::builtins::Family;
use crate::runtime::Call;
use crate::term::Mutability::{self, Immutable, Mutable};
use crate::term::{Arity, Builtin, Collection, Fault, Library, Table, Term, Value};

const fn function(signature: &'static str, run: fn(&mut Call) -> Result<Value, Fault>) -> Builtin {
    Builtin::compute(signature, run).offered_in(Library::SET)
}

pub static FAMILY: Family = &[
    function("(set item ...) -> set", |call| set_of(call, call.arguments.to_vec(), Immutable))
        .help("An immutable set of the items.", "(set 1 2 1)"),
    function("(mutable-set item ...) -> set", |call| set_of(call, call.arguments.to_vec(), Mutable))
        .help("A set of the items, which can be changed.", "(mutable-set 1 2 1)"),
    function("(list->set list) -> set", |call| call.list(0).and_then(|items| set_of(call, items, Immutable)))
        .help("An immutable set of a list's items.", "(list->set '(1 2 1))"),
    function("(set->list set) -> list", |call| members(call, 0).map(Value::list))
        .also_called(&["in-set"])
        .help("A set's members, in no order that a program should rely on.", "(set->list (set 1))"),
    function("(set? value) -> boolean", |call| {
        Ok(as_set(call, 0).is_some_and(|set| set.mutability == Immutable).into())
    })
    .help("Whether the value is an immutable set.", "(set? (set))"),
    function("(set-mutable? value) -> boolean", |call| {
        Ok(as_set(call, 0).is_some_and(|set| set.mutability == Mutable).into())
    })
    .help("Whether the value is a set that can be changed.", "(set-mutable? (set))"),
    function("(set-count set) -> natural", |call| Ok(contents(call, 0)?.count().into()))
        .help("How many members a set has.", "(set-count (set 1 2 1))"),
    function("(set-empty? set) -> boolean", |call| Ok((contents(call, 0)?.count() == 0).into()))
        .help("Whether a set has no members.", "(set-empty? (set))"),
    function("(set-member? set value) -> boolean", |call| has(call, 0, &call.arguments[1]).map(Value::from))
        .help("Whether the value is in the set.", "(set-member? (set 1 2) 2)"),
    function("(set-first set) -> any", first)
        .help("One member of a set that is not empty.", "(set-first (set 1))"),
    function("(set-rest set) -> set", |call| {
        change(call, Immutable, |call, set| set.remove(&first(call)?, call.store()))
    })
    .help("A set without the member that set-first gives.", "(set-rest (set 1))"),
    function("(set-add set value) -> set", |call| change(call, Immutable, add))
        .help("A set like the given immutable one, with the value in it.", "(set-add (set 1) 2)"),
    function("(set-add! set value) -> void", |call| change(call, Mutable, add))
        .help("Puts the value in a mutable set.", "(let ([s (mutable-set)]) (set-add! s 1) s)"),
    function("(set-remove set value) -> set", |call| change(call, Immutable, remove))
        .help("A set like the given immutable one, without the value.", "(set-remove (set 1 2) 2)"),
    function("(set-remove! set value) -> void", |call| change(call, Mutable, remove))
        .help("Takes the value out of a mutable set.", "(let ([s (mutable-set 1 2)]) (set-remove! s 1) s)"),
    function("(set-union set ...) -> set", |call| change(call, Immutable, unite))
        .taking(Arity::at_least(1))
        .help("The set of what is in any of the sets.", "(set-union (set 1) (set 2))"),
    function("(set-intersect set ...) -> set", |call| change(call, Immutable, intersect))
        .taking(Arity::at_least(1))
        .help("The set of what is in all the sets.", "(set-intersect (set 1 2) (set 2 3))"),
    function("(set-subtract set ...) -> set", |call| change(call, Immutable, subtract))
        .taking(Arity::at_least(1))
        .help(
            "The set of what is in the first set and in none of the others.",
            "(set-subtract (set 1 2) (set 2 3))",
        ),
    function("(subset? set other) -> boolean", |call| is_within(call, 0, 1).map(Value::from))
        .help("Whether every member of the first set is in the second.", "(subset? (set 1) (set 1 2))"),
    function("(proper-subset? set other) -> boolean", |call| {
        Ok((is_within(call, 0, 1)? && !is_within(call, 1, 0)?).into())
    })
    .help(
        "Whether the second set has every member of the first, and more.",
        "(proper-subset? (set 1) (set 1))",
    ),
    function("(set=? set other) -> boolean", |call| {
        Ok((is_within(call, 0, 1)? && is_within(call, 1, 0)?).into())
    })
    .help("Whether two sets have the same members.", "(set=? (set 1 2) (set 2 1))"),
    Builtin::unfold("(set-map set function) -> list", |call| calls(call).map(|calls| call.listing(calls)))
        .offered_in(Library::SET)
        .help("The results of calling the function on each member.", "(set-map (set 1) add1)"),
    Builtin::unfold("(set-for-each set function) -> void", |call| {
        calls(call).map(|calls| call.for_effect(calls))
    })
    .offered_in(Library::SET)
    .help("Calls the function on each member, only for its effects.", "(set-for-each (set 1) display)"),
];

fn as_set<'a>(call: &Call<'a>, index: usize) -> Option<&'a Rc<Table>> {
    match &call.arguments[index] {
        Value::Table(table) if table.collection == Collection::Set => Some(table),
        _ => None,
    }
}

fn table_of(call: &Call, items: Vec<Value>, mutability: Mutability) -> Result<Table, Fault> {
    let mut set = Table::set(mutability);
    items.into_iter().try_for_each(|item| set.insert(item, Value::Void, call.store()))?;
    Ok(set)
}

pub fn set_of(call: &Call, items: Vec<Value>, mutability: Mutability) -> Result<Value, Fault> {
    table_of(call, items, mutability).map(Value::from)
}

/// What the argument at `index` holds now. Racket lets a list stand for the set of its items.
fn contents(call: &mut Call, index: usize) -> Result<Table, Fault> {
    if let Some(set) = as_set(call, index) {
        return Ok(call.store().table(set).clone());
    }
    let items = members(call, index)?;
    table_of(call, items, Immutable)
}

fn members(call: &mut Call, index: usize) -> Result<Vec<Value>, Fault> {
    let Some(set) = as_set(call, index) else {
        return call.list(index).map_err(|_| call.expects_at(index, "generic-set?"));
    };
    call.reserve_items(call.store().table(set).count())?;
    Ok(call.store().table(set).entries().map(|(member, _)| member.clone()).collect())
}

fn has(call: &mut Call, index: usize, value: &Value) -> Result<bool, Fault> {
    Ok(contents(call, index)?.get(value, call.store())?.is_some())
}

/// Racket compares and combines lists only with lists, and sets only with sets.
fn like_the_first(call: &Call, index: usize) -> Result<(), Fault> {
    if as_set(call, 0).is_some() == as_set(call, index).is_some() {
        return Ok(());
    }
    let details = [("first set", &call.arguments[0]), ("incompatible set", &call.arguments[index])];
    Err(call.complains_of("set arguments have incompatible equivalence predicates", &details))
}

fn is_within(call: &mut Call, inner: usize, outer: usize) -> Result<bool, Fault> {
    let (members, outer) = (members(call, inner)?, contents(call, outer)?);
    like_the_first(call, 1)?;
    members.iter().try_fold(true, |so_far, member| Ok(so_far && outer.get(member, call.store())?.is_some()))
}

fn first(call: &mut Call) -> Result<Value, Fault> {
    let member = contents(call, 0)?.entries().next().map(|(member, _)| member.clone());
    member.ok_or_else(|| call.expects(0, "(and/c set? (not/c set-empty?))"))
}

fn change(
    call: &mut Call,
    mutability: Mutability,
    edit: fn(&mut Call, &mut Table) -> Result<(), Fault>,
) -> Result<Value, Fault> {
    if mutability == Immutable && call.store().is_list(&call.arguments[0]) {
        let name = call.name;
        return Err(Fault::unsupported(format!(
            "{name}: making a list into another as if it were a set is unsupported in substep; use list->set"
        )));
    }
    let contract = if mutability == Mutable { "set-mutable?" } else { "set?" };
    let set = as_set(call, 0)
        .filter(|set| set.mutability == mutability)
        .ok_or_else(|| call.expects_at(0, contract))?;
    let mut changed = contents(call, 0)?;
    edit(call, &mut changed)?;
    if mutability == Immutable {
        return Ok(changed.into());
    }
    call.effects.store.replace_table(set, changed);
    Ok(Value::Void)
}

fn add(call: &mut Call, set: &mut Table) -> Result<(), Fault> {
    set.insert(call.arguments[1].clone(), Value::Void, call.store())
}

fn remove(call: &mut Call, set: &mut Table) -> Result<(), Fault> {
    set.remove(&call.arguments[1], call.store())
}

/// The members of all the sets after the first.
fn others(call: &mut Call) -> Result<Vec<Value>, Fault> {
    let mut all = Vec::new();
    for index in 1..call.arguments.len() {
        all.extend(members(call, index)?);
        like_the_first(call, index)?;
    }
    Ok(all)
}

fn unite(call: &mut Call, set: &mut Table) -> Result<(), Fault> {
    others(call)?.into_iter().try_for_each(|member| set.insert(member, Value::Void, call.store()))
}

fn subtract(call: &mut Call, set: &mut Table) -> Result<(), Fault> {
    others(call)?.iter().try_for_each(|member| set.remove(member, call.store()))
}

fn intersect(call: &mut Call, set: &mut Table) -> Result<(), Fault> {
    let members = members(call, 0)?;
    for index in 1..call.arguments.len() {
        like_the_first(call, index)?;
        for member in &members {
            if !has(call, index, member)? {
                set.remove(member, call.store())?;
            }
        }
    }
    Ok(())
}

/// `(f member)` for each member.
fn calls(call: &mut Call) -> Result<Vec<Term>, Fault> {
    let (members, function) = (members(call, 0)?, call.function(1, 1)?);
    Ok(members.into_iter().map(|member| call.site.call(function, [member])).collect())
}
