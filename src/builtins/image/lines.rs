//! Lines, curves and polygons drawn onto an image.

use super::reader::{Blame, Reader};
use super::structures::as_color;
use super::{Outcome, function};
use crate::builtins::Family;
use crate::picture::{CurveEnd, Ink, Picture, Pull};
use crate::runtime::Call;
use crate::term::Fault;

pub static FAMILY: Family = &[
    function("(line x y color) -> image", line)
        .help("A line that runs x to the right and y down.", r#"(line 30 20 "black")"#),
    function("(add-line image x1 y1 x2 y2 color) -> image", add_line).help(
        "The image with a line on it, grown to hold the line.",
        r#"(add-line (square 30 "solid" "blue") 0 0 40 40 "red")"#,
    ),
    function("(add-curve image x1 y1 angle1 pull1 x2 y2 angle2 pull2 color) -> image", add_curve).help(
        "The image with a curve on it. Each end has a direction, and a pull that keeps the curve to it.",
        r#"(add-curve (square 30 "solid" "blue") 5 5 0 1/2 25 25 0 1/2 "white")"#,
    ),
    function("(add-solid-curve image x1 y1 angle1 pull1 x2 y2 angle2 pull2 color) -> image", add_solid_curve)
        .help(
            "Like add-curve, but fills the space between the curve and the line that joins its ends.",
            r#"(add-solid-curve (square 30 "solid" "blue") 5 25 90 1 25 25 -90 1 "white")"#,
        ),
    function("(add-polygon image corners mode color) -> image", add_polygon).help(
        "The image with a polygon on it, grown to hold the polygon.",
        "(add-polygon (square 30 \"solid\" \"blue\") (list (make-posn 5 5) (make-posn 60 20) \
         (make-posn 20 40)) \"solid\" \"red\")",
    ),
    function("(scene+line scene x1 y1 x2 y2 color) -> image", scene_line).help(
        "The scene with a line on it, cut off at the scene's edges.",
        r#"(scene+line (empty-scene 50 50) 0 0 80 40 "red")"#,
    ),
    function("(scene+curve scene x1 y1 angle1 pull1 x2 y2 angle2 pull2 color) -> image", scene_curve).help(
        "Like add-curve, but cuts the curve off at the scene's edges.",
        r#"(scene+curve (empty-scene 50 50) 5 5 0 1 45 45 0 1 "red")"#,
    ),
    function("(scene+polygon scene corners mode color) -> image", scene_polygon).help(
        "The scene with a polygon on it, cut off at the scene's edges.",
        "(scene+polygon (empty-scene 50 50) (list (make-posn 5 5) (make-posn 60 20) (make-posn \
         20 40)) \"solid\" \"red\")",
    ),
];

fn line(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    Ok(Picture::line(read.point()?, read.line_ink()?).into())
}

fn add_line(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    Ok(read.image()?.with_line([read.point()?, read.point()?], read.line_ink()?).into())
}

fn add_curve(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    Ok(read.image()?.with_curve(curve(&mut read)?, read.line_ink()?).into())
}

fn add_solid_curve(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    Ok(read.image()?.with_curve(curve(&mut read)?, Ink::Fill(read.take("image-color", as_color)?)).into())
}

fn add_polygon(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    Ok(read.image()?.with_polygon(read.corners()?, read.ink_blaming(Blame("add-polygon", 3))?).into())
}

fn scene_line(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    Ok(read.image()?.with_line_inside([read.point()?, read.point()?], read.line_ink()?).into())
}

fn scene_curve(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    Ok(read.image()?.with_curve_inside(curve(&mut read)?, read.line_ink()?).into())
}

fn scene_polygon(call: &mut Call) -> Outcome {
    let mut read = Reader::new(call);
    Ok(read.image()?.with_polygon_inside(read.corners()?, read.ink()?).into())
}

fn curve(read: &mut Reader) -> Result<[CurveEnd; 2], Fault> {
    let mut end = || -> Result<CurveEnd, Fault> {
        let (at, angle) = (read.point()?, read.angle()?);
        Ok(CurveEnd { at, pull: Pull::new(read.real()?, angle) })
    };
    Ok([end()?, end()?])
}
