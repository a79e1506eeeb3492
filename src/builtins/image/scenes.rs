//! Scenes, which keep their size whatever is placed on them.

use super::layouts::{Alignment, anchor};
use super::reader::{Blame, Mode, Paint, Reader, as_image};
use super::{Outcome, function};
use crate::builtins::Family;
use crate::picture::{Color, Picture, Place, Point, Real};
use crate::runtime::Call;

pub static FAMILY: Family = &[
    function("(empty-scene width height [color]) -> image", empty_scene).help(
        "A framed rectangle to place images on. It is white unless a colour is given.",
        "(empty-scene 50 50)",
    ),
    function("(place-image image x y scene) -> image", |call| place_one(call, Alignment::Centres)).help(
        "Puts the image's centre x from the scene's left and y from its top. \
         What sticks out is cut off.",
        r#"(place-image (circle 10 "solid" "red") 20 30 (empty-scene 50 50))"#,
    ),
    function("(place-image/align image x y x-place y-place scene) -> image", |call| {
        place_one(call, Alignment::Given)
    })
    .help(
        "Like place-image, but puts the given place of the image at x and y.",
        r#"(place-image/align (circle 10 "solid" "red") 0 0 "left" "top" (empty-scene 50 50))"#,
    ),
    function("(place-images images posns scene) -> image", |call| place_each(call, Alignment::Centres)).help(
        "Places each image at its posn, with the first on top.",
        "(place-images (list (circle 10 \"solid\" \"red\") (square 30 \"solid\" \"blue\")) (list \
         (make-posn 10 10) (make-posn 30 30)) (empty-scene 50 50))",
    ),
    function("(place-images/align images posns x-place y-place scene) -> image", |call| {
        place_each(call, Alignment::Given)
    })
    .help(
        "Like place-images, but puts the given place of each image at its posn.",
        "(place-images/align (list (circle 10 \"solid\" \"red\") (square 30 \"solid\" \"blue\")) \
         (list (make-posn 10 10) (make-posn 30 30)) \"left\" \"top\" (empty-scene 50 50))",
    ),
    function("(put-image image x y scene) -> image", put).help(
        "Like place-image, but measures y up from the scene's bottom.",
        r#"(put-image (circle 10 "solid" "red") 20 10 (empty-scene 50 50))"#,
    ),
];

fn empty_scene(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    let size = read.size()?;
    let paint = if read.has_more() { read.paint()? } else { Paint::Color(Color::WHITE) };
    let ink = paint.in_mode(Mode::Solid { opacity: 255 });
    let ink = ink.ok_or_else(|| Blame("rectangle", 4).rejects(call, &call.arguments[2], "image-color"))?;
    Ok(Picture::scene(size, ink).into())
}

fn place_one(call: &Call, alignment: Alignment) -> Outcome {
    let mut read = Reader::new(call);
    let (image, at, places, scene) =
        (read.image()?, read.point()?, alignment.places(&mut read)?, read.image()?);
    if places.contains(&Place::Pinhole) && image.pinhole().is_none() {
        let rule = "the the first image argument must have a pinhole";
        return Err(
            call.complains(format_args!("when x-place or y-place is 'pinhole or \"pinhole\", {rule}"))
        );
    }
    Ok(image.placed_on(&scene, at - anchor(&image, places)?).into())
}

fn place_each(call: &mut Call, alignment: Alignment) -> Outcome {
    let mut read = Reader::new(call);
    let (images, points) = (read.list("image-list", as_image)?, read.posns()?);
    let (places, mut scene) = (alignment.places(&mut read)?, read.image()?);
    if images.len() != points.len() {
        return Err(call.complains("expected images and posns arguments to have the same length"));
    }
    call.reserve_items(images.len())?;
    for (image, at) in images.iter().zip(points).rev() {
        scene = image.placed_on(&scene, at - anchor(image, places)?);
    }
    Ok(scene.into())
}

fn put(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    let (image, Point { x, y }, scene) = (read.image()?, read.point()?, read.image()?);
    let at = Point::new(x, Real::whole(scene.height() as i64) - y);
    Ok(image.placed_on(&scene, at - anchor(&image, [Place::Middle; 2])?).into())
}
