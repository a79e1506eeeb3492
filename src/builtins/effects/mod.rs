//! Printing, reading, files, clocks and errors.

mod clock;
mod errors;
pub(super) mod files;
mod format;
mod input;
mod output;
pub(super) mod ports;

pub(super) use input::{rest_of_input, split_lines};
pub(super) use output::laid_out;

use super::Family;
use crate::builtins::lists::unfolding::thunk_around;
use crate::runtime::Call;
use crate::term::{Builtin, Shape, Term, Value};

pub static FAMILIES: &[Family] = &[
    clock::FAMILY,
    errors::FAMILY,
    files::FAMILY,
    format::FAMILY,
    input::FAMILY,
    output::FAMILY,
    ports::FAMILY,
];

/// `(name shown ... (lambda () (thunk)))`: calls `thunk` in plain view,
/// and then `finish` with `kept` and its result.
fn around_thunk(
    call: &Call,
    shown: &[Value],
    thunk: &Value,
    finish: &'static Builtin,
    kept: impl IntoIterator<Item = Value>,
) -> Term {
    let body = call.site.call(thunk, Term::NONE);
    let shape = Shape::form(call.name, shown.iter().cloned().map(Shape::Value).chain([thunk_around(&body)]));
    call.site.call_shown_as(shape, finish, kept.into_iter().map(Term::from).chain([body]))
}
