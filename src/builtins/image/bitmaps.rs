//! Images as pixels, and in files.

use super::reader::Reader;
use super::structures::{as_color, make_color};
use super::{Outcome, function};
use crate::builtins::Family;
use crate::number::{Notation, Number};
use crate::picture::{Color, Ink, Picture, Point, Real, Window};
use crate::runtime::Call;
use crate::term::{Arity, Builtin, Exception, Fault, FaultKind, Library, Value};

pub static FAMILY: Family = &[
    function("(bitmap path) -> image", load).help(
        "The picture in a PNG, JPEG, GIF or BMP file, as bitmap/file gives it.",
        r#"(save-image (circle 5 "solid" "red") "dot.png") (bitmap "dot.png")"#,
    ),
    function("(bitmap/file path) -> image", load).help(
        "The picture in a PNG, JPEG, GIF or BMP file. The path starts from the program's folder.",
        r#"(save-image (circle 5 "solid" "red") "dot.png") (bitmap/file "dot.png")"#,
    ),
    function("(bitmap/url url) -> image", download).help(
        "In DrRacket, the picture at a web address. substep does not use the network.",
        r#"(bitmap/url "https://example.com/cat.png")"#,
    ),
    function("(image->color-list image) -> list", to_colors).help(
        "The colours of the image's pixels, row by row from the top.",
        r#"(image->color-list (rectangle 2 1 "solid" "red"))"#,
    ),
    function("(color-list->bitmap colors width height)", from_colors).help(
        "The image whose pixels have these colours, row by row from the top.",
        r#"(color-list->bitmap (list "red" "green" "blue") 3 1)"#,
    ),
    function("(freeze [[x y] width height] image) -> image", freeze).taking(Arity::at_least(1)).help(
        "The image, or a rectangle of it, drawn once and kept as pixels.",
        r#"(freeze (circle 10 "solid" "red"))"#,
    ),
    Builtin::compute("(place-skewed image scene x y x y x y) -> image", place_skewed)
        .offered_in(Library::BUNDLED),
    function("(save-image image path [width height]) -> boolean", save_png).help(
        "Writes the image to a PNG file, and gives true.",
        r#"(save-image (circle 10 "solid" "red") "dot.png")"#,
    ),
    function("(save-svg-image image path [width height]) -> void", save_svg)
        .help("Writes the image to an SVG file.", r#"(save-svg-image (circle 10 "solid" "red") "dot.svg")"#),
];

/// The room that one colour in a list takes, against a plain item.
const ITEMS_PER_COLOR: u64 = 3;

fn load(call: &mut Call) -> Outcome {
    let path = Reader::new(call).path()?;
    let Ok(bytes) = call.effects.read_file(call.outside, &call.outside.resolve(&path, call.site.0.file))?
    else {
        return Err(Fault::failure(format!("{}: could not find the file {path}", call.name)));
    };
    match Picture::from_encoded(&bytes) {
        Err(error) if !error.is_limit() => Err(Fault::failure(format!("{}: {path}: {error}", call.name))),
        picture => drawn(call, picture?),
    }
}

fn download(call: &mut Call) -> Outcome {
    Reader::new(call).string()?;
    Err(Fault::unsupported(
        "bitmap/url: substep does not use the network; save the picture and use bitmap/file",
    ))
}

fn to_colors(call: &mut Call) -> Outcome {
    let image = Reader::new(call).image()?;
    let count = image.width().saturating_mul(image.height());
    call.reserve_items(count.saturating_mul(ITEMS_PER_COLOR) as usize)?;
    let pixels = image.pixels_within(image.window())?;
    Ok(Value::list(pixels.colors().map(make_color)))
}

fn from_colors(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    // The library ignores the opacity of a named colour, so "transparent" is white here.
    let colors = read.list("color-list", |store, item| {
        as_color(store, item)
            .map(|color| if item.as_record().is_some() { color } else { Color { alpha: 255, ..color } })
    })?;
    let size = read.size()?;
    if size.x * size.y != Real::whole(colors.len() as i64) {
        let [width, height] = [size.x, size.y].map(|length| Number::from(length).to_text(Notation::Racket));
        return Err(call.complains(format_args!(
            "the length of the color list to match the product of the width and the height, \
         but the list has {} elements and the width and height are {width} and {height} respectively",
            colors.len()
        )));
    }
    bitmap(call, size, |width, height| Ok(Picture::from_colors(width, height, colors)?))
}

fn freeze(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    let (corner, size) = match call.arguments.len() {
        1 => (Point::ORIGIN, None),
        3 => (Point::ORIGIN, Some(read.size()?)),
        5 => (read.point()?, Some(read.size()?)),
        _ => return Err(call.no_such_form()),
    };
    let image = read.image()?;
    let size = size.unwrap_or_else(|| whole_size(&image));
    bitmap(call, size, |width, height| Ok(image.frozen(Window { corner, width, height })?))
}

fn place_skewed(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    let (image, scene) = (read.image()?, read.image()?);
    let corners = [read.point()?, read.point()?, read.point()?].map(|at| [at.x.float(), at.y.float()]);
    drawn(call, image.skewed_on(&scene, corners)?)
}

/// A bitmap of `size`, or an empty rectangle if it would have no pixels.
fn bitmap(call: &mut Call, size: Point, make: impl FnOnce(u64, u64) -> Result<Picture, Fault>) -> Outcome {
    if size.x == Real::ZERO || size.y == Real::ZERO {
        return Ok(Picture::rectangle(size, Ink::Fill(Color::BLACK)).into());
    }
    let whole = |length: Real| match length {
        Real::Exact(_, 1) => Ok(length.pixels()),
        _ => Err(call.rejects(&length.into(), "exact-positive-integer?", None)),
    };
    let picture = make(whole(size.x)?, whole(size.y)?)?;
    drawn(call, picture)
}

/// Accounts for the pixels of a new bitmap.
fn drawn(call: &mut Call, bitmap: Picture) -> Outcome {
    call.reserve_items((bitmap.width() * bitmap.height() / 16) as usize)?;
    Ok(bitmap.into())
}

fn whole_size(image: &Picture) -> Point {
    let [width, height] = [image.width(), image.height()].map(|length| Real::ratio(length.into(), 1));
    Point::new(width, height)
}

/// The arguments of both ways to save: what, where, and how much of it.
fn to_save(call: &Call) -> Result<(Picture, String, Window), Fault> {
    let mut read = Reader::new(call);
    let (image, path) = (read.image()?, read.path()?);
    let mut length =
        |own: u64| if read.has_more() { read.length().map(|it| it.float().ceil() as u64) } else { Ok(own) };
    let window = Window::at_origin(length(image.width())?, length(image.height())?);
    Ok((image, call.outside.resolve(&path, call.site.0.file), window))
}

fn save_png(call: &mut Call) -> Outcome {
    let (image, path, window) = to_save(call)?;
    if window.width == 0 || window.height == 0 {
        return Err(call.complains("the width must not be zero, got 0"));
    }
    write(call, &path, &image.pixels_within(window)?.to_png()?)?;
    Ok(true.into())
}

fn save_svg(call: &mut Call) -> Outcome {
    let (image, path, window) = to_save(call)?;
    write(call, &path, image.svg_within(window)?.as_bytes())?;
    Ok(Value::Void)
}

pub fn write(call: &mut Call, path: &str, contents: &[u8]) -> Result<(), Fault> {
    call.effects.write_file(call.outside, path, contents)?.map_err(|reason| {
        FaultKind::Message(Exception::Filesystem, format!("{}: cannot write {path}: {reason}", call.name))
            .into()
    })
}
