//! Triangles. Sides `a`, `b` and `c` face the corners `A`, `B` and `C`.
//! Side `c` is level, with `A` at its left.

use std::f64::consts::PI;

use super::reader::{Blame, Reader, as_mode, as_paint, as_real};
use super::shapes::straight_sided;
use super::{Outcome, function};
use crate::builtins::Family;
use crate::number::{Notation, Number};
use crate::picture::{Ink, Picture, Point, Real};
use crate::runtime::Call;
use crate::term::{Exception, Fault, FaultKind};

pub static FAMILY: Family = &[
    function("(triangle side mode color) -> image", equilateral)
        .help("A triangle with three equal sides, pointing up.", r#"(triangle 40 "solid" "tan")"#),
    function("(right-triangle width height mode color) -> image", right).help(
        "A triangle with a right angle at its lower left.",
        r#"(right-triangle 30 40 "solid" "black")"#,
    ),
    function("(isosceles-triangle side angle mode color) -> image", isosceles).help(
        "A triangle with two equal sides that meet at this angle.",
        r#"(isosceles-triangle 40 30 "solid" "green")"#,
    ),
    function("(triangle/sss side-a side-b side-c mode color) -> image", sss)
        .help("The triangle with these three sides.", r#"(triangle/sss 30 40 50 "solid" "teal")"#),
    function("(triangle/ass angle-a side-b side-c mode color) -> image", ass).help(
        "The triangle with angle A between sides b and c.",
        r#"(triangle/ass 60 40 50 "solid" "teal")"#,
    ),
    function("(triangle/sas side-a angle-b side-c mode color) -> image", sas).help(
        "The triangle with angle B between sides a and c.",
        r#"(triangle/sas 30 60 50 "solid" "teal")"#,
    ),
    function("(triangle/ssa side-a side-b angle-c mode color) -> image", ssa).help(
        "The triangle with angle C between sides a and b.",
        r#"(triangle/ssa 30 40 60 "solid" "teal")"#,
    ),
    function("(triangle/aas angle-a angle-b side-c mode color) -> image", aas).help(
        "The triangle with side c between angles A and B.",
        r#"(triangle/aas 40 60 50 "solid" "teal")"#,
    ),
    function("(triangle/asa angle-a side-b angle-c mode color) -> image", asa).help(
        "The triangle with side b between angles A and C.",
        r#"(triangle/asa 40 50 60 "solid" "teal")"#,
    ),
    function("(triangle/saa side-a angle-b angle-c mode color) -> image", saa).help(
        "The triangle with side a between angles B and C.",
        r#"(triangle/saa 50 40 60 "solid" "teal")"#,
    ),
];

/// The library builds these with `polygon`, which then takes the blame.
const POLYGON_COLOR: Blame = Blame("polygon", 3);

fn equilateral(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    straight_sided(read.length()?, 3, 1, read.ink()?)
}

fn right(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    let Point { x, y } = read.size()?;
    let corners = [Point::new(Real::ZERO, -y), Point::ORIGIN, Point::new(x, Real::ZERO)];
    Ok(Picture::polygon(corners, read.ink()?).into())
}

fn isosceles(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    Ok(Picture::isosceles_triangle(read.length()?, read.angle()?, read.ink()?).into())
}

/// The library does not check this one's arguments: errors come from what it does with them.
fn sss(call: &mut Call) -> Outcome {
    let (store, arguments) = (call.store(), call.arguments);
    let side = |index: usize| {
        let given = &arguments[index];
        let (who, expected) =
            if index < 2 && given.as_number().is_none() { ("+", "number?") } else { (">=", "real?") };
        let fault =
            || FaultKind::Contract { who, expected: expected.into(), given: given.clone(), position: None };
        as_real(store, given).ok_or_else(|| Fault::from(fault()))
    };
    let (a, b, c) = (side(0)?, side(1)?, side(2)?);
    if !(a + b >= c && a + c >= b && b + c >= a) {
        return Err(no_triangle(call, "side lengths", [a, b, c]));
    }
    let angle = angle_facing(a, b, c)?;
    let (mode, color) = (&arguments[3], &arguments[4]);
    let mode = as_mode(store, mode).ok_or_else(|| Blame("polygon", 2).rejects(call, mode, "mode"))?;
    let paint =
        as_paint(store, color).ok_or_else(|| POLYGON_COLOR.rejects(call, color, "image-color-or-pen"))?;
    triangle(
        angle,
        b,
        c,
        paint.in_mode(mode).ok_or_else(|| POLYGON_COLOR.rejects(call, color, "image-color"))?,
    )
}

fn ass(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    triangle(radians(read.angle()?), read.length()?, read.length()?, read.ink_blaming(POLYGON_COLOR)?)
}

fn sas(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    let (a, angle, c, ink) =
        (read.length()?, read.angle()?, read.length()?, read.ink_blaming(POLYGON_COLOR)?);
    let b = side_facing(radians(angle), a, c);
    triangle(angle_facing(a, b, c)?, b, c, ink)
}

fn ssa(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    let (a, b, angle, ink) =
        (read.length()?, read.length()?, read.angle()?, read.ink_blaming(POLYGON_COLOR)?);
    let c = side_facing(radians(angle), a, b);
    if c == Real::ZERO {
        return Err(no_triangle(call, "side, side, and, angle", [a, b, angle]));
    }
    triangle(angle_facing(a, b, c)?, b, c, ink)
}

fn aas(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    let (at_a, at_b, c) = (radians(read.angle()?), radians(read.angle()?), read.length()?);
    let b = c * at_b.sin() / third_angle(at_a, at_b).sin();
    triangle(at_a, b, c, read.ink_blaming(POLYGON_COLOR)?)
}

fn asa(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    let (at_a, b, at_c) = (radians(read.angle()?), read.length()?, radians(read.angle()?));
    let c = b * at_c.sin() / third_angle(at_a, at_c).sin();
    triangle(at_a, b, c, read.ink_blaming(POLYGON_COLOR)?)
}

fn saa(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    let (a, at_b, at_c) = (read.length()?, radians(read.angle()?), radians(read.angle()?));
    let at_a = third_angle(at_b, at_c);
    let [b, c] = [at_b, at_c].map(|angle| a * angle.sin() / at_a.sin());
    triangle(at_a, b, c, read.ink_blaming(POLYGON_COLOR)?)
}

fn triangle(at_a: Real, b: Real, c: Real, ink: Ink) -> Outcome {
    Ok(Picture::polygon([Point::ORIGIN, Point::new(c, Real::ZERO), Point::polar(b, at_a)], ink).into())
}

/// Divides first, unlike [`Real::radians`], since sizes depend on how the library rounds.
fn radians(degrees: Real) -> Real {
    degrees / Real::from(180.0) * PI.into()
}

fn third_angle(one: Real, another: Real) -> Real {
    Real::from(PI) - one - another
}

/// The law of cosines, solved for a side.
fn side_facing(angle: Real, one: Real, another: Real) -> Real {
    let square = one * one + another * another - Real::whole(2) * one * another * angle.cos();
    square.float().max(0.0).sqrt().into()
}

/// The law of cosines, solved for an angle.
fn angle_facing(side: Real, one: Real, another: Real) -> Result<Real, Fault> {
    if one * another == Real::ZERO {
        return Err(FaultKind::Message(Exception::DivideByZero, "/: division by zero".into()).into());
    }
    let cosine = (one * one + another * another - side * side) / (Real::whole(2) * one * another);
    Ok(cosine.float().clamp(-1.0, 1.0).acos().into())
}

fn no_triangle(call: &Call, what: &str, given: [Real; 3]) -> Fault {
    let [a, b, c] = given.map(|real| Number::from(real).to_text(Notation::Racket));
    call.complains(format_args!("the given {what} will not form a triangle {a}, {b}, and, {c}."))
}
