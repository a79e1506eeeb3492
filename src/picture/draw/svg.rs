//! Writes SVG. Letters go in as outlines, so a file needs no fonts and holds none of the user's text.

use std::rc::Rc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::Surface;
use super::clip::Clip;
use super::drawable::{Drawable, Frame};
use super::path::{Path, Segment, Xy};
use super::stroke::MITER_LIMIT;
use crate::picture::error::MOST_SVG_BYTES;
use crate::picture::{Cap, Color, Join, Pen, PictureError};

pub struct Svg {
    text: String,
    /// The clip of the group that is open.
    clip: Option<Rc<[Xy]>>,
}

impl Svg {
    pub fn new(Xy { x, y }: Xy) -> Svg {
        let size = format!(r#"width="{x}" height="{y}" viewBox="0 0 {x} {y}""#);
        Svg { text: format!("<svg xmlns=\"http://www.w3.org/2000/svg\" {size}>\n"), clip: None }
    }

    pub fn finish(mut self) -> String {
        self.close_group();
        self.text + "</svg>\n"
    }

    fn close_group(&mut self) {
        if self.clip.take().is_some() {
            self.text += "</g>\n";
        }
    }

    fn use_clip(&mut self, clip: &Clip) {
        if self.clip.as_ref() == Some(&clip.corners) {
            return;
        }
        self.close_group();
        let points = coordinates(&clip.corners);
        // A clip is named after its shape, so several pictures can share a page.
        let name = points.replace(' ', "_");
        self.text += &format!("<clipPath id=\"c{name}\"><polygon points=\"{points}\"/></clipPath>\n");
        self.text += &format!("<g clip-path=\"url(#c{name})\">\n");
        self.clip = Some(clip.corners.clone());
    }
}

impl Surface for Svg {
    fn draw(&mut self, figure: Drawable, scale: f64, clip: &Clip) -> Result<(), PictureError> {
        self.use_clip(clip);
        let data = |path: Path| path_data(&path.map(|point| point * scale));
        self.text += &match figure {
            Drawable::Fill(path, color) => format!("<path d=\"{}\" {}/>\n", data(path), paint("fill", color)),
            Drawable::Stroke(path, pen) => {
                format!("<path d=\"{}\" fill=\"none\" {}/>\n", data(path), stroke(&pen))
            }
            Drawable::Bitmap(bitmap, frame) => {
                let Frame { origin, across, down } = frame.scaled(scale);
                let matrix =
                    format!("{} {} {} {} {}", across.x, across.y, down.x, down.y, coordinates(&[origin]));
                let size = format!(r#"width="{}" height="{}""#, bitmap.width, bitmap.height);
                let png = STANDARD.encode(bitmap.to_pixels().to_png()?);
                format!(
                    "<image {size} transform=\"matrix({matrix})\" href=\"data:image/png;base64,{png}\"/>\n"
                )
            }
        };
        if self.text.len() > MOST_SVG_BYTES { Err(PictureError::SvgTooLong) } else { Ok(()) }
    }
}

fn short(number: f64) -> f64 {
    (number * 1000.0).round() / 1000.0 + 0.0
}

fn coordinates(points: &[Xy]) -> String {
    let pairs: Vec<String> =
        points.iter().map(|point| format!("{} {}", short(point.x), short(point.y))).collect();
    pairs.join(" ")
}

fn path_data(path: &Path) -> String {
    let command = |segment: &Segment| match segment {
        Segment::Move(to) => format!("M{}", coordinates(&[*to])),
        Segment::Line(to) => format!("L{}", coordinates(&[*to])),
        Segment::Curve(points) => format!("C{}", coordinates(points)),
        Segment::Close => "Z".to_string(),
    };
    path.segments.iter().map(command).collect()
}

fn paint(property: &str, Color { red, green, blue, alpha }: Color) -> String {
    let color = format!("{property}=\"#{red:02x}{green:02x}{blue:02x}\"");
    if alpha == 255 {
        color
    } else {
        format!("{color} {property}-opacity=\"{}\"", short(f64::from(alpha) / 255.0))
    }
}

fn stroke(pen: &Pen) -> String {
    let cap = match pen.cap {
        Cap::Round => "round",
        Cap::Projecting => "square",
        Cap::Butt => "butt",
    };
    let join = match pen.join {
        Join::Round => r#"stroke-linejoin="round""#.to_string(),
        Join::Bevel => r#"stroke-linejoin="bevel""#.to_string(),
        Join::Miter => format!(r#"stroke-miterlimit="{MITER_LIMIT}""#),
    };
    let dashes = pen.dash_pattern().map_or_else(String::new, |(pattern, start)| {
        let lengths: Vec<String> = pattern.iter().map(|length| short(*length).to_string()).collect();
        format!(r#" stroke-dasharray="{}" stroke-dashoffset="{start}""#, lengths.join(" "))
    });
    let (color, width) = (paint("stroke", pen.color), short(pen.width));
    format!(r#"{color} stroke-width="{width}" stroke-linecap="{cap}" {join}{dashes}"#)
}
