//! Functions that unfold into nested calls.

use super::checks::{Row, rows, student_traversal};
use crate::builtins::Family;
use crate::term::{Arity, Builtin, Call, Fault, Library, Term};

const FOLDR: Builtin =
    Builtin::unfold("foldr", Arity::at_least(3), |call| Ok(nest(folded_rows(call)?.into_iter().rev(), call)))
        .offered_in(Library::RACKET)
        .help(
            "(foldr function base list ...) -> any",
            "Combines the items from the right: (foldr f base (list a b)) is (f a (f b base)).",
            "(foldr cons '() (list 1 2 3))",
        );

const FOLDL: Builtin =
    Builtin::unfold("foldl", Arity::at_least(3), |call| Ok(nest(folded_rows(call)?, call)))
        .offered_in(Library::RACKET)
        .help(
            "(foldl function base list ...) -> any",
            "Combines the items from the left: (foldl f base (list a b)) is (f b (f a base)).",
            "(foldl cons '() (list 1 2 3))",
        );

pub static FAMILY: Family = &[
    FOLDR,
    FOLDR.variant(Library::FROM_ISL, Arity::at_least(2)),
    FOLDL,
    FOLDL.variant(Library::FROM_ISL, Arity::at_least(2)),
];

fn folded_rows(call: &mut Call) -> Result<Vec<Row>, Fault> {
    if call.is_for_students() {
        student_traversal(call, 2)?;
    }
    let function = &call.arguments[0];
    if !function.is_procedure() {
        return Err(call.expects_at(0, "procedure?"));
    }
    if let Some(index) =
        (2..call.arguments.len()).find(|index| !call.store().is_list(&call.arguments[*index]))
    {
        return Err(call.expects_at(index, "list?"));
    }
    let rows = rows(call, 2, |call, _, index| {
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

/// `(f b (f a base))` for the rows `a` and `b`.
fn nest(rows: impl IntoIterator<Item = Row>, call: &Call) -> Term {
    let function = Term::from(&call.arguments[0]);
    rows.into_iter().fold((&call.arguments[1]).into(), |so_far, row| {
        call.site.call(function.clone(), row.into_iter().map(Term::from).chain([so_far]))
    })
}
