//! One image turned, resized, mirrored, cut or framed.

use super::layouts::anchor;
use super::reader::Reader;
use super::{Outcome, function};
use crate::builtins::Family;
use crate::picture::{Color, Ink, Picture, PictureError, Point};
use crate::runtime::Call;
use crate::term::Fault;

pub static FAMILY: Family = &[
    function("(rotate angle image) -> image", rotate).help(
        "The image turned counterclockwise by this many degrees.",
        r#"(rotate 45 (square 30 "solid" "blue"))"#,
    ),
    function("(scale factor image) -> image", scale).help(
        "The image with its width and height multiplied by the factor.",
        r#"(scale 2 (circle 10 "solid" "red"))"#,
    ),
    function("(scale/xy x-factor y-factor image) -> image", scale_xy).help(
        "The image stretched by one factor across and another down.",
        r#"(scale/xy 3 1 (circle 10 "solid" "red"))"#,
    ),
    function("(flip-horizontal image) -> image", |call| flip(call, Picture::flipped_horizontally)).help(
        "The image mirrored left to right. It must hold no text.",
        r#"(flip-horizontal (right-triangle 30 20 "solid" "red"))"#,
    ),
    function("(flip-vertical image) -> image", |call| flip(call, Picture::flipped_vertically)).help(
        "The image mirrored top to bottom. It must hold no text.",
        r#"(flip-vertical (right-triangle 30 20 "solid" "red"))"#,
    ),
    function("(crop x y width height image) -> image", crop).help(
        "The rectangle of the image that has its upper left corner at x and y.",
        r#"(crop 0 0 10 10 (circle 10 "solid" "red"))"#,
    ),
    function("(crop/align x-place y-place width height image) -> image", crop_align).help(
        "The rectangle of the image that lines up with it at the given places.",
        r#"(crop/align "right" "top" 10 10 (circle 10 "solid" "red"))"#,
    ),
    function("(frame image) -> image", |call| Ok(Reader::new(call).image()?.framed(Color::BLACK).into()))
        .help("The image with a black line around its box.", r#"(frame (circle 10 "solid" "red"))"#),
    function("(color-frame color image) -> image", color_frame).help(
        "The image with a line of this colour around its box.",
        r#"(color-frame "green" (circle 10 "solid" "red"))"#,
    ),
];

fn rotate(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    let (angle, image) = (read.angle()?, read.image()?);
    remade(call, image.rotated(angle))
}

fn flip(call: &mut Call, flipped: fn(&Picture) -> Result<Picture, PictureError>) -> Outcome {
    let image = Reader::new(call).image()?;
    remade(call, flipped(&image))
}

/// Accounts for a picture whose every part is new.
fn remade(call: &mut Call, picture: Result<Picture, PictureError>) -> Outcome {
    let picture = picture.map_err(|error| match error {
        PictureError::FlippedText => Fault::failure(format!("flip: {error}")),
        _ => error.into(),
    })?;
    call.reserve_items(4 * picture.parts() as usize)?;
    Ok(picture.into())
}

fn scale(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    let factor = read.positive()?;
    Ok(read.image()?.scaled(Point::new(factor, factor)).into())
}

fn scale_xy(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    let factors = Point::new(read.positive()?, read.positive()?);
    Ok(read.image()?.scaled(factors).into())
}

fn crop(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    let (corner, size) = (read.point()?, read.size()?);
    Ok(read.image()?.cropped(corner, size).into())
}

fn crop_align(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    let (places, size, image) = (read.places()?, read.size()?, read.image()?);
    let window = Picture::rectangle(size, Ink::Fill(Color::BLACK));
    Ok(image.cropped(anchor(&image, places)? - anchor(&window, places)?, size).into())
}

fn color_frame(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    let color = read.paint()?.color();
    Ok(read.image()?.framed(color).into())
}
