//! The library's structures: colours, pens and pulled points.

use super::reader::{Reader, as_byte, as_name, as_real};
use super::{Outcome, Run, function};
use crate::builtins::Family;
use crate::builtins::structures::{Structure, build, instance, structure};
use crate::picture::{Cap, Color, Corner, Dashes, Join, Pen, Point, Pull, Real};
use crate::runtime::{Call, Store};
use crate::term::{Arity, Behaviour, Builtin, Constructor, Fault, Library, Value};

structure!(COLOR, "color", 4, Transparent);
structure!(PEN, "pen", 5, Transparent);
structure!(PULLED_POINT, "pulled-point", 6, Transparent);

pub static FAMILY: Family = &[
    constructor("(make-color red green blue [alpha]) -> color", color).taking(Arity::at_least(0)).help(
        "A colour from parts between 0 and 255. It is opaque unless an alpha is given.",
        "(make-color 255 128 0)",
    ),
    function("(color red green blue [alpha]) -> color", color)
        .taking(Arity::at_least(0))
        .help("The same as make-color.", "(color 255 128 0)"),
    function("(color? value) -> boolean", |call| is_a(call, &COLOR))
        .help("Whether the value was made by make-color.", r#"(color? "red")"#),
    function("(color-red color) -> number", |call| select(call, &COLOR, 0))
        .help("How much red a colour has, from 0 to 255.", "(color-red (make-color 255 128 0))"),
    function("(color-green color) -> number", |call| select(call, &COLOR, 1))
        .help("How much green a colour has, from 0 to 255.", "(color-green (make-color 255 128 0))"),
    function("(color-blue color) -> number", |call| select(call, &COLOR, 2))
        .help("How much blue a colour has, from 0 to 255.", "(color-blue (make-color 255 128 0))"),
    function("(color-alpha color) -> number", |call| select(call, &COLOR, 3))
        .help("How opaque a colour is, from 0 to 255.", "(color-alpha (make-color 255 128 0))"),
    constructor("(make-pen color width style cap join) -> pen", pen).help(
        "A pen, which outlines and lines take in place of a colour.",
        r#"(make-pen "red" 4 "dot" "round" "bevel")"#,
    ),
    function("(pen color width style cap join) -> pen", pen)
        .help("The same as make-pen.", r#"(pen "red" 4 "dot" "round" "bevel")"#),
    function("(pen? value) -> boolean", |call| is_a(call, &PEN))
        .help("Whether the value was made by make-pen.", r#"(pen? "red")"#),
    function("(pen-color pen) -> color or string", |call| select(call, &PEN, 0))
        .help("A pen's colour.", r#"(pen-color (make-pen "red" 4 "dot" "round" "bevel"))"#),
    function("(pen-width pen) -> number", |call| select(call, &PEN, 1))
        .help("A pen's width in pixels.", r#"(pen-width (make-pen "red" 4 "dot" "round" "bevel"))"#),
    function("(pen-style pen) -> symbol", |call| select(call, &PEN, 2))
        .help("A pen's pattern of dashes.", r#"(pen-style (make-pen "red" 4 "dot" "round" "bevel"))"#),
    function("(pen-cap pen) -> symbol", |call| select(call, &PEN, 3))
        .help("How a pen ends a line.", r#"(pen-cap (make-pen "red" 4 "dot" "round" "bevel"))"#),
    function("(pen-join pen) -> symbol", |call| select(call, &PEN, 4))
        .help("How a pen turns a corner.", r#"(pen-join (make-pen "red" 4 "dot" "round" "bevel"))"#),
    constructor("(make-pulled-point lpull langle x y rpull rangle) -> pulled-point", pulled_point).help(
        "A corner of a polygon that bends the side before it and the side after it.",
        "(make-pulled-point 1/2 20 0 0 1/2 -20)",
    ),
    function("(pulled-point lpull langle x y rpull rangle) -> pulled-point", pulled_point)
        .help("The same as make-pulled-point.", "(pulled-point 1/2 20 0 0 1/2 -20)"),
    function("(pulled-point? value) -> boolean", |call| is_a(call, &PULLED_POINT))
        .help("Whether the value was made by make-pulled-point.", r#"(pulled-point? "red")"#),
    function("(pulled-point-lpull pulled-point) -> number", |call| select(call, &PULLED_POINT, 0)).help(
        "How hard a pulled point bends the side before it.",
        "(pulled-point-lpull (make-pulled-point 1/2 20 0 0 1/2 -20))",
    ),
    function("(pulled-point-langle pulled-point) -> number", |call| select(call, &PULLED_POINT, 1)).help(
        "The angle at which the side before a pulled point arrives.",
        "(pulled-point-langle (make-pulled-point 1/2 20 0 0 1/2 -20))",
    ),
    function("(pulled-point-x pulled-point) -> number", |call| select(call, &PULLED_POINT, 2)).help(
        "How far to the right a pulled point is.",
        "(pulled-point-x (make-pulled-point 1/2 20 0 0 1/2 -20))",
    ),
    function("(pulled-point-y pulled-point) -> number", |call| select(call, &PULLED_POINT, 3))
        .help("How far down a pulled point is.", "(pulled-point-y (make-pulled-point 1/2 20 0 0 1/2 -20))"),
    function("(pulled-point-rpull pulled-point) -> number", |call| select(call, &PULLED_POINT, 4)).help(
        "How hard a pulled point bends the side after it.",
        "(pulled-point-rpull (make-pulled-point 1/2 20 0 0 1/2 -20))",
    ),
    function("(pulled-point-rangle pulled-point) -> number", |call| select(call, &PULLED_POINT, 5)).help(
        "The angle at which the side after a pulled point leaves.",
        "(pulled-point-rangle (make-pulled-point 1/2 20 0 0 1/2 -20))",
    ),
];

const fn constructor(signature: &'static str, run: Run) -> Builtin {
    Builtin::new(signature, Behaviour::Construct(Constructor::Record, run)).offered_in(Library::IMAGE)
}

fn is_a(call: &Call, structure: &'static Structure) -> Outcome {
    Ok(instance(structure, &call.arguments[0]).is_some().into())
}

fn select(call: &Call, structure: &'static Structure, index: usize) -> Outcome {
    structure.with(|kind| match call.arguments[0].as_instance_of(kind) {
        Some(record) => Ok(call.store().field(record, index).clone()),
        None => Err(call.expects(0, &format!("{}?", kind.name.as_str()))),
    })
}

fn fields<'a, const COUNT: usize>(
    store: &'a Store,
    value: &'a Value,
    structure: &'static Structure,
) -> Option<[&'a Value; COUNT]> {
    let record = instance(structure, value)?;
    Some(std::array::from_fn(|index| store.field(record, index)))
}

fn color(call: &mut Call) -> Outcome {
    if !matches!(call.arguments.len(), 3 | 4) {
        return Err(call.no_such_form());
    }
    let mut read = Reader::new(call);
    let opaque = Color::opaque(read.byte()?, read.byte()?, read.byte()?);
    Ok(make_color(if read.has_more() { opaque.faded(read.byte()?) } else { opaque }))
}

pub fn make_color(Color { red, green, blue, alpha }: Color) -> Value {
    build(&COLOR, [red, green, blue, alpha].map(|part| i64::from(part).into()))
}

/// A colour structure, or the name of a colour.
pub fn as_color(store: &Store, value: &Value) -> Option<Color> {
    if let Some(name) = as_name(store, value) {
        return Color::from_racket_name(name);
    }
    let [red, green, blue, alpha] = fields(store, value, &COLOR)?.map(|part| as_byte(store, part));
    Some(Color { red: red?, green: green?, blue: blue?, alpha: alpha? })
}

/// A pen keeps its colour's name as a string, and its other names as symbols.
fn pen(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    read.paint()?;
    let color = match &call.arguments[0] {
        Value::Symbol(name) => name.as_str().into(),
        color => color.clone(),
    };
    let width =
        read.take("real between 0 and 255", |store, value| as_width(store, value).map(|_| value.clone()))?;
    let style = read.choice("pen-style", |name| Dashes::named(name).map(|_| Value::symbol(name)))?;
    let cap = read.choice("pen-cap", |name| Cap::named(name).map(|_| Value::symbol(name)))?;
    let join = read.choice("pen-join", |name| Join::named(name).map(|_| Value::symbol(name)))?;
    Ok(build(&PEN, [color, width, style, cap, join]))
}

fn as_width(_: &Store, value: &Value) -> Option<f64> {
    value.as_real().map(|number| number.to_f64()).filter(|width| (0.0..=255.0).contains(width))
}

pub fn as_pen(store: &Store, value: &Value) -> Option<Pen> {
    let [color, width, style, cap, join] = fields(store, value, &PEN)?;
    Some(Pen {
        color: as_color(store, color)?,
        width: as_width(store, width)?,
        dashes: Dashes::named(as_name(store, style)?)?,
        cap: Cap::named(as_name(store, cap)?)?,
        join: Join::named(as_name(store, join)?)?,
    })
}

fn pulled_point(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    let (arriving, _, leaving) = (angle_of_pull(&mut read)?, read.point()?, angle_of_pull(&mut read)?);
    let mut fields = call.arguments.to_vec();
    (fields[1], fields[5]) = (arriving.into(), leaving.into());
    Ok(build(&PULLED_POINT, fields))
}

/// A pull of no strength keeps no angle.
fn angle_of_pull(read: &mut Reader) -> Result<Real, Fault> {
    let (strength, angle) = (read.real()?, read.angle()?);
    Ok(if strength == Real::ZERO { Real::ZERO } else { angle })
}

pub fn as_pulled_point(store: &Store, value: &Value) -> Option<Corner> {
    let [lpull, langle, x, y, rpull, rangle] =
        fields(store, value, &PULLED_POINT)?.map(|it| as_real(store, it));
    Some(Corner {
        at: Point::new(x?, y?),
        arriving: Pull::new(lpull?, langle?),
        leaving: Pull::new(rpull?, rangle?),
    })
}
