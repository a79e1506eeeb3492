//! Functions that unfold into nested calls.

use super::arguments::{Row, side_by_side, student_traversal};
use crate::builtins::Family;
use crate::runtime::Call;
use crate::term::{Arity, Builtin, Fault, Library, Term, Wording};

const FOLDR: Builtin =
    Builtin::unfold("(foldr function base list ...) -> any", |call| fold(call, Nesting::FromRight))
        .taking(Arity::at_least(3))
        .offered_in(Library::RACKET)
        .help(
            "Combines the items from the right: (foldr f base (list a b)) is (f a (f b base)).",
            "(foldr cons '() (list 1 2 3))",
        );

const FOLDL: Builtin =
    Builtin::unfold("(foldl function base list ...) -> any", |call| fold(call, Nesting::FromLeft))
        .taking(Arity::at_least(3))
        .offered_in(Library::RACKET)
        .help(
            "Combines the items from the left: (foldl f base (list a b)) is (f b (f a base)).",
            "(foldl cons '() (list 1 2 3))",
        );

pub static FAMILY: Family = &[
    FOLDR,
    FOLDR.variant(Library::FROM_ISL, Arity::at_least(2)),
    FOLDL,
    FOLDL.variant(Library::FROM_ISL, Arity::at_least(2)),
    Builtin::unfold("(fold-right function base list ...) -> any", |call| fold(call, Nesting::FromRight))
        .taking(Arity::at_least(3))
        .offered_in(Library::SCHEME)
        .help(
            "Combines the items from the right: (fold-right f base '(a b)) is (f a (f b base)).",
            "(fold-right cons '() '(1 2 3))",
        ),
    Builtin::unfold("(fold-left function base list ...) -> any", |call| fold(call, Nesting::Leftward))
        .taking(Arity::at_least(3))
        .offered_in(Library::SCHEME)
        .help(
            "Combines the items from the left: (fold-left f base '(a b)) is (f (f base a) b).",
            "(fold-left - 10 '(1 2 3))",
        ),
    Builtin::unfold("(fold function base list ...) -> any", |call| fold(call, Nesting::FromLeft))
        .taking(Arity::at_least(3))
        .offered_in(Library::SCHEME)
        .help(
            "Combines the items from the left: (fold f base '(a b)) is (f b (f a base)).",
            "(fold cons '() '(1 2 3))",
        ),
    Builtin::unfold("(reduce function default list) -> any", |call| reduce(call, Nesting::FromLeft))
        .offered_in(Library::SCHEME)
        .help(
            "Like fold, starting from the first item. An empty list gives the default.",
            "(reduce + 0 '(1 2 3))",
        ),
    Builtin::unfold("(reduce-left function default list) -> any", |call| reduce(call, Nesting::Leftward))
        .offered_in(Library::SCHEME)
        .help(
            "Like fold-left, starting from the first item. An empty list gives the default.",
            "(reduce-left - 0 '(1 2 3))",
        ),
    Builtin::unfold("(reduce-right function default list) -> any", |call| reduce(call, Nesting::FromRight))
        .offered_in(Library::SCHEME)
        .help(
            "Like fold-right, starting from the last item. An empty list gives the default.",
            "(reduce-right - 0 '(1 2 3))",
        ),
    Builtin::unfold("(reduce function list) -> any", cs61a_reduce).offered_in(Library::CS61A).help(
        "Combines the items of a list that is not empty: (reduce f '(a b c)) is (f (f a b) c).",
        "(reduce - '(10 1 2))",
    ),
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Nesting {
    /// `(f a (f b base))`
    FromRight,
    /// `(f b (f a base))`
    FromLeft,
    /// `(f (f base a) b)`
    Leftward,
}

fn nest(call: &Call, nesting: Nesting, base: impl Into<Term>, mut rows: Vec<Row>) -> Term {
    if nesting == Nesting::FromRight {
        rows.reverse();
    }
    let function = Term::from(&call.arguments[0]);
    rows.into_iter().fold(base.into(), |so_far, row| {
        let items = row.into_iter().map(Term::from);
        match nesting {
            Nesting::Leftward => call.site.call(function.clone(), std::iter::once(so_far).chain(items)),
            _ => call.site.call(function.clone(), items.chain([so_far])),
        }
    })
}

fn fold(call: &mut Call, nesting: Nesting) -> Result<Term, Fault> {
    const FOLD_LEFT: Builtin = Builtin::unfold("(fold-left _ _ _)", |call| fold(call, Nesting::Leftward));
    let (function, base) = (&call.arguments[0], &call.arguments[1]);
    let Some((front, rest)) = call.pieces(3) else {
        let rows = checked_rows(call)?;
        return Ok(nest(call, nesting, base, rows));
    };
    let (rows, site) = (call.with_last(front, checked_rows)?, call.site);
    let onward = |builtin, base| site.call(builtin, [function.into(), base, rest.into()]);
    Ok(match nesting {
        Nesting::FromRight => nest(call, nesting, onward(&FOLDR, base.into()), rows),
        Nesting::FromLeft => onward(&FOLDL, nest(call, nesting, base, rows)),
        Nesting::Leftward => onward(&FOLD_LEFT, nest(call, nesting, base, rows)),
    })
}

fn checked_rows(call: &mut Call) -> Result<Vec<Row>, Fault> {
    if call.dialect.wording == Wording::Student {
        student_traversal(call, 2)?;
    }
    let function = call.procedure_at(0)?;
    call.lists_from(2)?;
    let rows = side_by_side(call, 2, Call::list, |call, _, index| {
        let list = call.show(&call.arguments[index]);
        call.complains(format!("given list does not have the same size as the first list: {list}"))
    })?;
    let count = call.arguments.len() - 1;
    if !function.accepts(count) {
        return Err(call.complains(format!(
            "given procedure does not accept {count} arguments: {}",
            call.show(function)
        )));
    }
    Ok(rows)
}

/// Folds the last argument from one of its own items, if it has any.
fn fold_items(call: &mut Call, nesting: Nesting) -> Result<Option<Term>, Fault> {
    call.procedure(0)?;
    let mut items = call.list(call.arguments.len() - 1)?.into_iter();
    let base = if nesting == Nesting::FromRight { items.next_back() } else { items.next() };
    Ok(base.map(|base| nest(call, nesting, &base, items.map(|item| vec![item]).collect())))
}

fn reduce(call: &mut Call, nesting: Nesting) -> Result<Term, Fault> {
    Ok(fold_items(call, nesting)?.unwrap_or_else(|| (&call.arguments[1]).into()))
}

fn cs61a_reduce(call: &mut Call) -> Result<Term, Fault> {
    fold_items(call, Nesting::Leftward)?.ok_or_else(|| call.expects(1, "pair?"))
}
