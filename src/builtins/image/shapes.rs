//! Circles, polygons, stars and text.

use num_integer::Integer;

use super::reader::{Blame, Reader, as_angle, as_byte, as_string};
use super::{Outcome, function};
use crate::builtins::Family;
use crate::picture::{self, Font, Ink, Picture, Point, Pull, Real, Weight};
use crate::runtime::Call;
use crate::term::{Builtin, Fault, Library};

pub static FAMILY: Family = &[
    Builtin::constant("empty-image", || Picture::empty().into())
        .offered_in(Library::IMAGE)
        .help("An image with no width and no height.", "(image-width empty-image)"),
    function("(circle radius mode color) -> image", circle).help(
        r#"A circle. The mode is "solid", "outline" or an opacity from 0 to 255."#,
        r#"(circle 10 "solid" "red")"#,
    ),
    function("(ellipse width height mode color) -> image", ellipse)
        .help("An ellipse that fills a box of this size.", r#"(ellipse 40 20 "outline" "blue")"#),
    function("(wedge radius angle mode color) -> image", wedge).help(
        "A slice of a circle, counterclockwise from three o'clock.",
        r#"(wedge 20 300 "solid" "gold")"#,
    ),
    function("(square side mode color) -> image", square)
        .help("A square with sides of this length.", r#"(square 30 "solid" "blue")"#),
    function("(rectangle width height mode color) -> image", rectangle)
        .help("A rectangle of this size.", r#"(rectangle 40 20 "solid" "green")"#),
    function("(rhombus side angle mode color) -> image", rhombus)
        .help("A diamond with this angle at its top and bottom.", r#"(rhombus 30 45 "solid" "magenta")"#),
    function("(polygon corners mode color) -> image", polygon).help(
        "The shape whose corners are these posns or pulled points.",
        r#"(polygon (list (make-posn 0 0) (make-posn 30 10) (make-posn 10 30)) "solid" "tan")"#,
    ),
    function("(regular-polygon side count mode color) -> image", regular_polygon)
        .help("A polygon with this many equal sides.", r#"(regular-polygon 20 6 "outline" "black")"#),
    function("(pulled-regular-polygon side count pull angle mode color) -> image", pulled_regular_polygon)
        .help(
            "A regular polygon whose sides curve away from each corner at this angle.",
            r#"(pulled-regular-polygon 30 4 1/3 30 "solid" "blue")"#,
        ),
    function("(star side mode color) -> image", star).help(
        "A five-pointed star, made from a pentagon with sides of this length.",
        r#"(star 20 "solid" "gold")"#,
    ),
    function("(star-polygon side count step mode color) -> image", star_polygon).help(
        "A star that joins each corner of a regular polygon to the one this many steps on.",
        r#"(star-polygon 20 7 3 "outline" "red")"#,
    ),
    function("(radial-star count inner outer mode color) -> image", radial_star).help(
        "A star with this many points, between circles of two radii.",
        r#"(radial-star 8 10 30 "solid" "orange")"#,
    ),
    function("(text string size color) -> image", text).help(
        "The string as an image, in letters from 1 to 255 pixels in size.",
        r#"(text "Hello" 24 "olive")"#,
    ),
    function("(text/font string size color face family style weight underline?) -> image", text).help(
        "The string as an image in a chosen font. A bundled sans, serif or fixed-width font \
         stands in for any face.",
        r#"(text/font "Hello" 24 "navy" #false "roman" "italic" "bold" #false)"#,
    ),
];

fn circle(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    let diameter = read.length()? * Real::whole(2);
    let size = Point::new(diameter, diameter);
    Ok(Picture::ellipse(size, read.ink()?).into())
}

fn ellipse(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    Ok(Picture::ellipse(read.size()?, read.ink()?).into())
}

fn wedge(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    let (radius, angle) = (read.positive()?, read.take("angle in degrees", as_angle)?);
    read.require((0.0..=360.0).contains(&angle.float()), "angle between 0 and 360")?;
    read.require(angle != Real::ZERO, "angle that is not 0")?;
    read.require(angle != Real::whole(360), "angle that is not 360")?;
    Ok(Picture::wedge(radius, angle, read.ink_blaming(Blame("ellipse", 4))?).into())
}

fn square(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    let side = read.length()?;
    Ok(Picture::rectangle(Point::new(side, side), read.ink()?).into())
}

fn rectangle(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    Ok(Picture::rectangle(read.size()?, read.ink()?).into())
}

fn rhombus(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    Ok(Picture::rhombus(read.length()?, read.angle()?, read.ink_blaming(Blame("rhombus", 3))?).into())
}

fn polygon(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    Ok(Picture::polygon(read.corners()?, read.ink()?).into())
}

/// Joins every `step`th corner of a regular polygon with straight sides.
pub fn straight_sided(side: Real, count: u64, step: u64, ink: Ink) -> Outcome {
    Ok(Picture::regular_polygon(side, count, step, Pull::default(), ink)?.into())
}

fn regular_polygon(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    straight_sided(read.length()?, read.count("side-count", 3)?, 1, read.ink()?)
}

fn pulled_regular_polygon(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    let (side, count, pull) = (read.length()?, read.count("side-count", 3)?, read.pull()?);
    Ok(Picture::regular_polygon(side, count, 1, pull, read.ink_blaming(Blame("regular-polygon", 4))?)?.into())
}

fn star(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    straight_sided(read.length()?, 5, 2, read.ink()?)
}

fn star_polygon(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    let (side, count, step) = (read.length()?, read.count("side-count", 3)?, read.count("step-count", 1)?);
    let ink = read.ink()?;
    let relation = match count.gcd(&step) {
        _ if step >= count => "smaller than",
        1 => return straight_sided(side, count, step, ink),
        _ => "relatively prime to",
    };
    let expected = format!("number that is {relation} the side-count ({count})");
    Err(Blame(call.name, 3).rejects(call, &call.arguments[2], &expected))
}

fn radial_star(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    let count = read.count("integer greater than or equal to 2", 2)?;
    Ok(Picture::radial_star(count, [read.length()?, read.length()?], read.ink()?)?.into())
}

fn text(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    let string = read.string()?;
    let size = read.take("font-size", |store, value| as_byte(store, value).filter(|size| *size > 0))?;
    let color = read.paint()?.color();
    let font = if read.has_more() { font(&mut read)? } else { Font::default() };
    call.reserve_items(string.len())?;
    Ok(Picture::text(&string, size, color, font)?.into())
}

fn font(read: &mut Reader) -> Result<Font, Fault> {
    let face =
        read.take(
            "face",
            |store, value| if value.is_false() { Some(None) } else { as_string(store, value).map(Some) },
        )?;
    let family = read.choice("family", picture::Family::named)?;
    Ok(Font {
        family: face.as_deref().map_or(family, picture::Family::resembling),
        slanted: read.choice("style", |name| {
            matches!(name, "normal" | "italic" | "slant").then_some(name != "normal")
        })?,
        weight: read.choice("weight", Weight::named)?,
        underlined: read.take("boolean", |_, value| Some(!value.is_false()))?,
    })
}
