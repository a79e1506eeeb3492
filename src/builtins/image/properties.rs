//! Sizes, pinholes, and the questions that tell the library's kinds of argument apart.

use super::reader::{
    Parse, Reader, as_angle, as_count, as_image, as_mode, as_name, as_point, x_place, y_place,
};
use super::structures::as_color;
use super::{Outcome, function};
use crate::builtins::Family;
use crate::number::{Notation, Number};
use crate::picture::{Cap, Dashes, Join, Picture, Point, Real};
use crate::runtime::Call;
use crate::term::{Builtin, Library};

pub static FAMILY: Family = &[
    function("(image? value) -> boolean", |call| is(call, as_image))
        .offered_in(Library::STUDENT)
        .help("Whether the value is an image.", r#"(image? "circle")"#),
    Builtin::compute("(image=? image image) -> boolean", same_image).offered_in(Library::STUDENT).help(
        "Whether two images have the same size, pinhole and pixels.",
        "(require 2htdp/image) (image=? (square 30 \"solid\" \"blue\") (rotate 90 (square 30 \"solid\" \
             \"blue\")))",
    ),
    function("(image-width image) -> natural", |call| measure(call, |image| image.size().x))
        .help("The image's width, to the nearest pixel.", r#"(image-width (circle 10 "solid" "red"))"#),
    function("(image-height image) -> natural", |call| measure(call, |image| image.size().y))
        .help("The image's height, to the nearest pixel.", r#"(image-height (circle 10 "solid" "red"))"#),
    function("(image-baseline image) -> natural", |call| measure(call, Picture::baseline)).help(
        "How far below the image's top its text stands, or its height if it has none.",
        r#"(image-baseline (text "jump" 24 "black"))"#,
    ),
    function("(put-pinhole x y image) -> image", put_pinhole).help(
        "The image with a pinhole at x and y, to line it up by.",
        r#"(put-pinhole 5 5 (square 30 "solid" "blue"))"#,
    ),
    function("(center-pinhole image) -> image", |call| {
        Ok(Reader::new(call).image()?.with_central_pinhole().into())
    })
    .help("The image with a pinhole in its centre.", r#"(center-pinhole (square 30 "solid" "blue"))"#),
    function("(clear-pinhole image) -> image", |call| {
        Ok(Reader::new(call).image()?.with_pinhole(None).into())
    })
    .help("The image without a pinhole.", r#"(clear-pinhole (center-pinhole (square 30 "solid" "blue")))"#),
    function("(pinhole-x image) -> number or false", |call| pinhole(call, |at| at.x)).help(
        "How far the pinhole is from the image's left, or false if there is none.",
        r#"(pinhole-x (center-pinhole (square 30 "solid" "blue")))"#,
    ),
    function("(pinhole-y image) -> number or false", |call| pinhole(call, |at| at.y)).help(
        "How far the pinhole is from the image's top, or false if there is none.",
        r#"(pinhole-y (center-pinhole (square 30 "solid" "blue")))"#,
    ),
    function("(image-color? value) -> boolean", |call| is(call, as_color)).help(
        "Whether the value is a colour structure or a colour's name.",
        r#"(image-color? "light blue")"#,
    ),
    function("(mode? value) -> boolean", |call| is(call, as_mode)).help(
        r#"Whether the value is "solid", "outline" or an opacity from 0 to 255."#,
        r#"(mode? "solid")"#,
    ),
    function("(angle? value) -> boolean", |call| is(call, as_angle))
        .help("Whether the value is a finite real number.", "(angle? -45)"),
    function("(side-count? value) -> boolean", |call| is(call, |_, value| as_count(value, 3)))
        .help("Whether the value is an integer of at least 3.", "(side-count? 2)"),
    function("(step-count? value) -> boolean", |call| is(call, |_, value| as_count(value, 1)))
        .help("Whether the value is an integer of at least 1.", "(step-count? 2)"),
    function("(real-valued-posn? value) -> boolean", |call| is(call, as_point)).help(
        "Whether the value is a posn of two real numbers.",
        r#"(real-valued-posn? (make-posn 1 "two"))"#,
    ),
    function("(x-place? value) -> boolean", |call| names(call, x_place)).help(
        r#"Whether the value is "left", "right", "middle", "center" or "pinhole"."#,
        r#"(x-place? "left")"#,
    ),
    function("(y-place? value) -> boolean", |call| names(call, y_place)).help(
        r#"Whether the value is "top", "bottom", "middle", "center", "baseline" or "pinhole"."#,
        r#"(y-place? "left")"#,
    ),
    function("(pen-style? value) -> boolean", |call| names(call, Dashes::named)).help(
        r#"Whether the value is "solid", "dot", "long-dash", "short-dash" or "dot-dash"."#,
        r#"(pen-style? "dot")"#,
    ),
    function("(pen-cap? value) -> boolean", |call| names(call, Cap::named))
        .help(r#"Whether the value is "round", "projecting" or "butt"."#, r#"(pen-cap? "butt")"#),
    function("(pen-join? value) -> boolean", |call| names(call, Join::named))
        .help(r#"Whether the value is "round", "bevel" or "miter"."#, r#"(pen-join? "miter")"#),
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
