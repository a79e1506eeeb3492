//! Sizes, pinholes, and the questions that tell the library's kinds of argument apart.

use super::reader::{
    Parse, Reader, as_angle, as_count, as_image, as_mode, as_name, as_point, x_place, y_place,
};
use super::structures::as_color;
use super::{Outcome, taking};
use crate::builtins::Family;
use crate::number::{Notation, Number};
use crate::picture::{Cap, Dashes, Join, Picture, Point, Real};
use crate::runtime::Call;
use crate::term::{Arity, Builtin, Library};

pub static FAMILY: Family = &[
    taking(1, "image?", |call| is(call, as_image)).offered_in(Library::STUDENT).help(
        "(image? value) -> boolean",
        "Whether the value is an image.",
        r#"(image? "circle")"#,
    ),
    Builtin::compute("image=?", Arity::exactly(2), same_image).offered_in(Library::STUDENT).help(
        "(image=? image image) -> boolean",
        "Whether two images have the same size, pinhole and pixels.",
        r#"(require 2htdp/image) (image=? (square 30 "solid" "blue") (rotate 90 (square 30 "solid" "blue")))"#,
    ),
    taking(1, "image-width", |call| measure(call, |image| image.size().x)).help(
        "(image-width image) -> natural",
        "The image's width, to the nearest pixel.",
        r#"(image-width (circle 10 "solid" "red"))"#,
    ),
    taking(1, "image-height", |call| measure(call, |image| image.size().y)).help(
        "(image-height image) -> natural",
        "The image's height, to the nearest pixel.",
        r#"(image-height (circle 10 "solid" "red"))"#,
    ),
    taking(1, "image-baseline", |call| measure(call, Picture::baseline)).help(
        "(image-baseline image) -> natural",
        "How far below the image's top its text stands, or its height if it has none.",
        r#"(image-baseline (text "jump" 24 "black"))"#,
    ),
    taking(3, "put-pinhole", put_pinhole).help(
        "(put-pinhole x y image) -> image",
        "The image with a pinhole at x and y, to line it up by.",
        r#"(put-pinhole 5 5 (square 30 "solid" "blue"))"#,
    ),
    taking(1, "center-pinhole", |call| Ok(Reader::new(call).image()?.with_central_pinhole().into())).help(
        "(center-pinhole image) -> image",
        "The image with a pinhole in its centre.",
        r#"(center-pinhole (square 30 "solid" "blue"))"#,
    ),
    taking(1, "clear-pinhole", |call| Ok(Reader::new(call).image()?.with_pinhole(None).into())).help(
        "(clear-pinhole image) -> image",
        "The image without a pinhole.",
        r#"(clear-pinhole (center-pinhole (square 30 "solid" "blue")))"#,
    ),
    taking(1, "pinhole-x", |call| pinhole(call, |at| at.x)).help(
        "(pinhole-x image) -> number or false",
        "How far the pinhole is from the image's left, or false if there is none.",
        r#"(pinhole-x (center-pinhole (square 30 "solid" "blue")))"#,
    ),
    taking(1, "pinhole-y", |call| pinhole(call, |at| at.y)).help(
        "(pinhole-y image) -> number or false",
        "How far the pinhole is from the image's top, or false if there is none.",
        r#"(pinhole-y (center-pinhole (square 30 "solid" "blue")))"#,
    ),
    taking(1, "image-color?", |call| is(call, as_color)).help(
        "(image-color? value) -> boolean",
        "Whether the value is a colour structure or a colour's name.",
        r#"(image-color? "light blue")"#,
    ),
    taking(1, "mode?", |call| is(call, as_mode)).help(
        "(mode? value) -> boolean",
        r#"Whether the value is "solid", "outline" or an opacity from 0 to 255."#,
        r#"(mode? "solid")"#,
    ),
    taking(1, "angle?", |call| is(call, as_angle)).help(
        "(angle? value) -> boolean",
        "Whether the value is a finite real number.",
        "(angle? -45)",
    ),
    taking(1, "side-count?", |call| is(call, |_, value| as_count(value, 3))).help(
        "(side-count? value) -> boolean",
        "Whether the value is an integer of at least 3.",
        "(side-count? 2)",
    ),
    taking(1, "step-count?", |call| is(call, |_, value| as_count(value, 1))).help(
        "(step-count? value) -> boolean",
        "Whether the value is an integer of at least 1.",
        "(step-count? 2)",
    ),
    taking(1, "real-valued-posn?", |call| is(call, as_point)).help(
        "(real-valued-posn? value) -> boolean",
        "Whether the value is a posn of two real numbers.",
        r#"(real-valued-posn? (make-posn 1 "two"))"#,
    ),
    taking(1, "x-place?", |call| names(call, x_place)).help(
        "(x-place? value) -> boolean",
        r#"Whether the value is "left", "right", "middle", "center" or "pinhole"."#,
        r#"(x-place? "left")"#,
    ),
    taking(1, "y-place?", |call| names(call, y_place)).help(
        "(y-place? value) -> boolean",
        r#"Whether the value is "top", "bottom", "middle", "center", "baseline" or "pinhole"."#,
        r#"(y-place? "left")"#,
    ),
    taking(1, "pen-style?", |call| names(call, Dashes::named)).help(
        "(pen-style? value) -> boolean",
        r#"Whether the value is "solid", "dot", "long-dash", "short-dash" or "dot-dash"."#,
        r#"(pen-style? "dot")"#,
    ),
    taking(1, "pen-cap?", |call| names(call, Cap::named)).help(
        "(pen-cap? value) -> boolean",
        r#"Whether the value is "round", "projecting" or "butt"."#,
        r#"(pen-cap? "butt")"#,
    ),
    taking(1, "pen-join?", |call| names(call, Join::named)).help(
        "(pen-join? value) -> boolean",
        r#"Whether the value is "round", "bevel" or "miter"."#,
        r#"(pen-join? "miter")"#,
    ),
];

fn is<T>(call: &Call, parse: Parse<T>) -> Outcome {
    Ok(parse(call.store(), &call.arguments[0]).is_some().into())
}

fn names<T>(call: &Call, named: fn(&str) -> Option<T>) -> Outcome {
    Ok(as_name(call.store(), &call.arguments[0]).and_then(named).is_some().into())
}

fn same_image(call: &mut Call) -> Outcome {
    let image = |index: usize| {
        as_image(call.store(), &call.arguments[index]).ok_or_else(|| {
            let [given, other] = [index, 1 - index].map(|index| call.show(&call.arguments[index]));
            call.complains(format_args!("expects a image; given: {given}; other arguments: {other}"))
        })
    };
    Ok(image(0)?.looks_like(&image(1)?)?.into())
}

fn measure(call: &Call, length: fn(&Picture) -> Real) -> Outcome {
    let length = Number::Float(length(&Reader::new(call).image()?).float().round_ties_even());
    let endless =
        |_| call.complains(format_args!("the image's size is {}", length.to_text(Notation::Racket)));
    Ok(length.to_exact().map_err(endless)?.into())
}

fn put_pinhole(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    let at = read.point()?;
    Ok(read.image()?.with_pinhole(Some(at)).into())
}

fn pinhole(call: &Call, coordinate: fn(Point) -> Real) -> Outcome {
    Ok(Reader::new(call).image()?.pinhole().map_or(false.into(), |at| coordinate(at).into()))
}
