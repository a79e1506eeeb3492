//! `2htdp/image`.

mod bitmaps;
mod layouts;
mod lines;
mod properties;
mod reader;
mod scenes;
mod shapes;
mod structures;
mod transforms;
mod triangles;

pub(super) use bitmaps::write;

use super::Family;
use crate::runtime::Call;
use crate::term::{Builtin, Fault, Library, Value};

pub static FAMILIES: &[Family] = &[
    shapes::FAMILY,
    triangles::FAMILY,
    lines::FAMILY,
    layouts::FAMILY,
    scenes::FAMILY,
    transforms::FAMILY,
    bitmaps::FAMILY,
    properties::FAMILY,
    structures::FAMILY,
];

type Outcome = Result<Value, Fault>;
type Run = fn(&mut Call) -> Outcome;

const fn function(signature: &'static str, run: Run) -> Builtin {
    Builtin::compute(signature, run).offered_in(Library::IMAGE)
}
