//! Images stacked, in rows and in columns.

use super::reader::Reader;
use super::{Outcome, function};
use crate::builtins::Family;
use crate::picture::{Picture, PinholeOf, Place, Point};
use crate::runtime::Call;
use crate::term::{Arity, Fault, FaultKind};

pub static FAMILY: Family = &[
    function("(overlay image image ...) -> image", |call| stack(call, Order::FirstOnTop, Alignment::Centres))
        .taking(Arity::at_least(2))
        .help(
            "Stacks images by their centres, with the first on top.",
            r#"(overlay (circle 10 "solid" "red") (square 30 "solid" "blue"))"#,
        ),
    function("(overlay/align x-place y-place image image ...) -> image", |call| {
        stack(call, Order::FirstOnTop, Alignment::Given)
    })
    .taking(Arity::at_least(4))
    .help(
        "Stacks images by the given places, with the first on top.",
        r#"(overlay/align "left" "bottom" (circle 10 "solid" "red") (square 30 "solid" "blue"))"#,
    ),
    function("(overlay/pinhole image image ...) -> image", |call| {
        stack(call, Order::FirstOnTop, Alignment::Pinholes)
    })
    .taking(Arity::at_least(2))
    .help(
        "Stacks images by their pinholes, or centres if they have none, with the first on top.",
        r#"(overlay/pinhole (put-pinhole 0 0 (circle 10 "solid" "red")) (square 30 "solid" "blue"))"#,
    ),
    function("(overlay/offset image x y image) -> image", |call| {
        offset(call, Order::FirstOnTop, Alignment::Centres)
    })
    .help(
        "Like overlay, with the second image moved x to the right and y down.",
        r#"(overlay/offset (circle 10 "solid" "red") 10 5 (square 30 "solid" "blue"))"#,
    ),
    function("(overlay/align/offset x-place y-place image x y image) -> image", |call| {
        offset(call, Order::FirstOnTop, Alignment::Given)
    })
    .help(
        "Like overlay/align, with the second image moved x to the right and y down.",
        "(overlay/align/offset \"right\" \"top\" (circle 10 \"solid\" \"red\") 10 5 (square 30 \
         \"solid\" \"blue\"))",
    ),
    function("(overlay/xy image x y image) -> image", |call| by_corners(call, Order::FirstOnTop)).help(
        "Puts the second image's upper left corner at x and y from the first's, with the first on top.",
        r#"(overlay/xy (circle 10 "solid" "red") 10 5 (square 30 "solid" "blue"))"#,
    ),
    function("(underlay image image ...) -> image", |call| {
        stack(call, Order::FirstBelow, Alignment::Centres)
    })
    .taking(Arity::at_least(2))
    .help(
        "Stacks images by their centres, with the first at the bottom.",
        r#"(underlay (square 30 "solid" "blue") (circle 10 "solid" "red"))"#,
    ),
    function("(underlay/align x-place y-place image image ...) -> image", |call| {
        stack(call, Order::FirstBelow, Alignment::Given)
    })
    .taking(Arity::at_least(4))
    .help(
        "Stacks images by the given places, with the first at the bottom.",
        r#"(underlay/align "left" "bottom" (square 30 "solid" "blue") (circle 10 "solid" "red"))"#,
    ),
    function("(underlay/pinhole image image ...) -> image", |call| {
        stack(call, Order::FirstBelow, Alignment::Pinholes)
    })
    .taking(Arity::at_least(2))
    .help(
        "Stacks images by their pinholes, or centres if they have none, with the first at the bottom.",
        r#"(underlay/pinhole (put-pinhole 0 0 (square 30 "solid" "blue")) (circle 10 "solid" "red"))"#,
    ),
    function("(underlay/offset image x y image) -> image", |call| {
        offset(call, Order::FirstBelow, Alignment::Centres)
    })
    .help(
        "Like underlay, with the second image moved x to the right and y down.",
        r#"(underlay/offset (square 30 "solid" "blue") 10 5 (circle 10 "solid" "red"))"#,
    ),
    function("(underlay/align/offset x-place y-place image x y image) -> image", |call| {
        offset(call, Order::FirstBelow, Alignment::Given)
    })
    .help(
        "Like underlay/align, with the second image moved x to the right and y down.",
        "(underlay/align/offset \"right\" \"top\" (square 30 \"solid\" \"blue\") 10 5 (circle 10 \
         \"solid\" \"red\"))",
    ),
    function("(underlay/xy image x y image) -> image", |call| by_corners(call, Order::FirstBelow)).help(
        "Puts the second image's upper left corner at x and y from the \
         first's, with the first at the bottom.",
        r#"(underlay/xy (square 30 "solid" "blue") 10 5 (circle 10 "solid" "red"))"#,
    ),
    function("(beside image image ...) -> image", |call| row(call, Alignment::Centres))
        .taking(Arity::at_least(2))
        .help(
            "Puts images in a row from left to right, with their centres level.",
            r#"(beside (circle 10 "solid" "red") (square 30 "solid" "blue"))"#,
        ),
    function("(beside/align y-place image image ...) -> image", |call| row(call, Alignment::Given))
        .taking(Arity::at_least(3))
        .help(
            r#"Puts images in a row, lined up by "top", "middle", "bottom", "baseline" or "pinhole"."#,
            r#"(beside/align "bottom" (circle 10 "solid" "red") (square 30 "solid" "blue"))"#,
        ),
    function("(above image image ...) -> image", |call| column(call, Alignment::Centres))
        .taking(Arity::at_least(2))
        .help(
            "Puts images in a column from top to bottom, centred.",
            r#"(above (circle 10 "solid" "red") (square 30 "solid" "blue"))"#,
        ),
    function("(above/align x-place image image ...) -> image", |call| column(call, Alignment::Given))
        .taking(Arity::at_least(3))
        .help(
            r#"Puts images in a column, lined up by "left", "middle", "right" or "pinhole"."#,
            r#"(above/align "left" (circle 10 "solid" "red") (square 30 "solid" "blue"))"#,
        ),
];

#[derive(Clone, Copy, PartialEq)]
enum Order {
    FirstOnTop,
    FirstBelow,
}

impl Order {
    fn first(self) -> PinholeOf {
        if self == Order::FirstOnTop { PinholeOf::Top } else { PinholeOf::Bottom }
    }
}

/// What lines images up.
#[derive(Clone, Copy, PartialEq)]
pub enum Alignment {
    Centres,
    Pinholes,
    /// Places among the arguments.
    Given,
}

impl Alignment {
    pub fn places(self, read: &mut Reader) -> Result<[Place; 2], Fault> {
        match self {
            Alignment::Centres => Ok([Place::Middle; 2]),
            Alignment::Pinholes => Ok([Place::Pinhole; 2]),
            Alignment::Given => read.places(),
        }
    }
}

/// Where the library does not check for a pinhole, this is how it fails.
pub fn anchor(picture: &Picture, [across, down]: [Place; 2]) -> Result<Point, Fault> {
    picture.anchor(across, down).ok_or_else(|| {
        let who = if across == Place::Pinhole { "point-x" } else { "point-y" };
        FaultKind::Contract { who, expected: "point?".into(), given: false.into(), position: None }.into()
    })
}

/// Joins each image to those before it, given how far apart their anchors are.
fn line_up(
    call: &Call,
    images: Vec<Picture>,
    (named, places): (&str, [Place; 2]),
    join: impl Fn(&Picture, &Picture, Point) -> Picture,
) -> Outcome {
    if places.contains(&Place::Pinhole) && images.iter().any(|image| image.pinhole().is_none()) {
        let rule = "then all of the arguments must have pinholes";
        return Err(call.complains(format_args!("when {named} is 'pinhole or \"pinhole\", {rule}")));
    }
    let mut whole = images[0].clone();
    for next in &images[1..] {
        whole = join(&whole, next, anchor(&whole, places)? - anchor(next, places)?);
    }
    Ok(whole.into())
}

fn stack(call: &Call, order: Order, alignment: Alignment) -> Outcome {
    let mut read = Reader::new(call);
    let (places, mut images) = (alignment.places(&mut read)?, read.remaining_images()?);
    if alignment == Alignment::Pinholes {
        for image in images.iter_mut().filter(|image| image.pinhole().is_none()) {
            *image = image.with_central_pinhole();
        }
    }
    if order == Order::FirstBelow {
        images.reverse();
    }
    line_up(call, images, ("x-place or y-place", places), |top, bottom, gap| {
        top.over(bottom, gap, order.first())
    })
}

fn row(call: &Call, alignment: Alignment) -> Outcome {
    let mut read = Reader::new(call);
    let places = [Place::Start, if alignment == Alignment::Given { read.y_place()? } else { Place::Middle }];
    line_up(call, read.remaining_images()?, ("y-place", places), |left, right, gap| left.beside(right, gap.y))
}

fn column(call: &Call, alignment: Alignment) -> Outcome {
    let mut read = Reader::new(call);
    let places = [if alignment == Alignment::Given { read.x_place()? } else { Place::Middle }, Place::Start];
    line_up(call, read.remaining_images()?, ("x-place", places), |upper, lower, gap| {
        upper.above(lower, gap.x)
    })
}

/// Two images and the shift between them, as the top one, the shift from it, and the bottom one.
fn layers(read: &mut Reader, order: Order) -> Result<(Picture, Point, Picture), Fault> {
    let (first, shift, second) = (read.image()?, read.point()?, read.image()?);
    Ok(if order == Order::FirstOnTop { (first, shift, second) } else { (second, -shift, first) })
}

fn offset(call: &Call, order: Order, alignment: Alignment) -> Outcome {
    let mut read = Reader::new(call);
    let (places, (top, shift, bottom)) = (alignment.places(&mut read)?, layers(&mut read, order)?);
    Ok(top.over(&bottom, anchor(&top, places)? - anchor(&bottom, places)? + shift, PinholeOf::Top).into())
}

fn by_corners(call: &Call, order: Order) -> Outcome {
    let (top, shift, bottom) = layers(&mut Reader::new(call), order)?;
    Ok(top.over(&bottom, shift, order.first()).into())
}
