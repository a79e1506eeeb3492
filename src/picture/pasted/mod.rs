//! Reads a `2htdp/image` value that was pasted into a program.
//!
//! DrRacket saves it as `(shape box pinhole)`, in which each structure is written as a vector:
//! `#(struct:translate 5 5 #(struct:ellipse 10 10 0 255 "red" #f))`. Older versions have fewer fields.

mod tokens;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::bitmap::Bitmap;
use super::font::Letter;
use super::shape::{Body, Mark};
use super::{
    Cap, Color, Content, Corner, CurveEnd, Dashes, Extent, Family, Font, Ink, Join, Pen, Picture,
    PictureError, Point, Pull, Real, Weight,
};
use tokens::{Token, Tokens};

/// A datum, understood as soon as it closes. So only pictures nest, and nothing here recurses.
#[derive(Clone)]
enum Part<'a> {
    Number(Real),
    Word(&'a str),
    Text(Rc<str>),
    Bytes(Rc<[u8]>),
    Corner(Corner),
    Corners(Rc<[Corner]>),
    Color(Color),
    Pen(Pen),
    Extent(Extent),
    /// A bitmap, and how many of its pixels make one of the screen's.
    Pixels(Rc<Bitmap>, Real),
    Shape(Picture),
    Whole(Picture),
}

impl Picture {
    pub fn from_pasted_image(bytes: &[u8]) -> Result<Picture, PictureError> {
        let damaged = || PictureError::Unreadable("the pasted image is damaged".into());
        let mut tokens = Tokens { rest: std::str::from_utf8(bytes).map_err(|_| damaged())? };
        let mut labelled = FxHashMap::default();
        let mut open: Vec<(Option<u32>, Vec<Part>)> = Vec::new();
        let mut label = None;
        loop {
            let part = match tokens.read().ok_or_else(damaged)? {
                Token::Open => {
                    open.push((label.take(), Vec::new()));
                    continue;
                }
                Token::Label(name) => {
                    label = Some(name);
                    continue;
                }
                Token::Close => {
                    let items;
                    (label, items) = open.pop().ok_or_else(damaged)?;
                    understand(&items)?
                }
                Token::Reference(name) => labelled.get(&name).cloned().ok_or_else(damaged)?,
                Token::Number(number) => Part::Number(number),
                Token::Word(word) => Part::Word(word),
                Token::Text(text) => Part::Text(text.into()),
                Token::Bytes(bytes) => Part::Bytes(bytes.into()),
            };
            labelled.extend(label.take().map(|name| (name, part.clone())));
            match (open.last_mut(), part) {
                (Some((_, items)), part) => items.push(part),
                (None, Part::Whole(picture)) => return Ok(picture),
                (None, _) => return Err(damaged()),
            }
        }
    }
}

fn understand<'a>(items: &[Part<'a>]) -> Result<Part<'a>, PictureError> {
    let unknown =
        |what: &str| PictureError::Unreadable(format!("the pasted image has an unknown kind of {what}"));
    match items {
        [Part::Word(tag), fields @ ..] => {
            let name = tag.trim_start_matches("struct:");
            let part = attribute(name, fields).or_else(|| shape(name, fields).map(Part::Shape));
            part.ok_or_else(|| unknown(&format!("part, {name:?}")))
        }
        [Part::Bytes(png), Part::Number(density)] => {
            Ok(Part::Pixels(Rc::new(Bitmap::decode(png)?), *density))
        }
        [Part::Bytes(argb), Part::Number(width), Part::Number(height)]
            if width.pixels().checked_mul(height.pixels()) == Some(argb.len() as u64 / 4) =>
        {
            let colors =
                argb.as_chunks().0.iter().map(|&[alpha, red, green, blue]| Color { red, green, blue, alpha });
            Ok(Part::Pixels(
                Rc::new(Bitmap::from_colors(width.pixels(), height.pixels(), colors)?),
                Real::ONE,
            ))
        }
        [Part::Shape(shape), Part::Extent(extent), pinhole @ ..] => {
            let pinhole = pinhole.first().and_then(Part::corner).map(|corner| corner.at);
            Ok(Part::Whole(Picture::new(Content::Shifted(shape.placed_at(Point::ORIGIN)), *extent, pinhole)))
        }
        _ => items
            .iter()
            .map(Part::corner)
            .collect::<Option<_>>()
            .map(Part::Corners)
            .ok_or_else(|| unknown("list")),
    }
}

/// The structures that describe shapes.
fn attribute<'a>(name: &str, fields: &[Part<'a>]) -> Option<Part<'a>> {
    if let ("pen", [color, Part::Number(width), Part::Word(dashes), Part::Word(cap), Part::Word(join)]) =
        (name, fields)
    {
        let (dashes, cap, join) = (Dashes::named(dashes)?, Cap::named(cap)?, Join::named(join)?);
        return Some(Part::Pen(Pen { color: color.color()?, width: width.float().abs(), dashes, cap, join }));
    }
    let numbers: Vec<Real> = fields.iter().map(Part::number).collect::<Option<_>>()?;
    let byte = |number: Real| number.float() as u8;
    Some(match (name, &numbers[..]) {
        ("point", &[x, y]) => Part::Corner(Point::new(x, y).into()),
        ("pulled-point", &[in_strength, in_angle, x, y, out_strength, out_angle]) => Part::Corner(Corner {
            at: Point::new(x, y),
            arriving: Pull::new(in_strength, in_angle),
            leaving: Pull::new(out_strength, out_angle),
        }),
        ("bb", &[width, height, baseline]) => {
            Part::Extent(Extent { size: Point::new(width, height), baseline })
        }
        ("color", &[red, green, blue, ref alpha @ ..]) => {
            let opacity = alpha.first().copied().map_or(255, byte);
            Part::Color(Color::opaque(byte(red), byte(green), byte(blue)).faded(opacity))
        }
        _ => return None,
    })
}

fn shape(name: &str, fields: &[Part]) -> Option<Picture> {
    let content = match (name, fields) {
        ("overlay", [Part::Shape(top), Part::Shape(bottom)]) => {
            Content::Layered { top: top.placed_at(Point::ORIGIN), bottom: bottom.placed_at(Point::ORIGIN) }
        }
        ("translate", [x, y, Part::Shape(inner)]) => Content::Shifted(inner.placed_at(point(x, y)?)),
        ("scale", [x, y, Part::Shape(inner)]) => Content::Scaled(point(x, y)?, inner.clone()),
        ("crop", [Part::Corners(corners), Part::Shape(inner)]) => {
            let corners = <[Corner; 4]>::try_from(&corners[..]).ok()?.map(|corner| corner.at);
            Content::Cropped(Box::new(corners), inner.placed_at(Point::ORIGIN))
        }
        _ => Content::Marks(Point::ORIGIN, Box::new([mark(name, fields)?])),
    };
    // Only the whole picture has a box.
    Some(Picture::new(content, Extent::standing(Point::ORIGIN), None))
}

fn mark(name: &str, fields: &[Part]) -> Option<Mark> {
    let centred =
        |angle: &Part, body| Some(Mark::Centred { centre: Point::ORIGIN, angle: angle.number()?, body });
    let outline = Part::Word("outline");
    match (name, fields) {
        ("polygon", [Part::Corners(corners), mode, color]) => {
            Some(Mark::Polygon(corners[..].into(), ink(mode, color)?))
        }
        ("line-segment", [from, to, color]) => {
            Some(Mark::Line([from.corner()?.at, to.corner()?.at], ink(&outline, color)?))
        }
        ("curve-segment", [from, from_angle, from_pull, to, to_angle, to_pull, mode @ .., color]) => {
            let ends = [curve_end(from, from_angle, from_pull)?, curve_end(to, to_angle, to_pull)?];
            Some(Mark::Curve(ends, ink(mode.first().unwrap_or(&outline), color)?))
        }
        ("ellipse", [width, height, angle, mode, color, wedge @ ..]) => {
            let wedge = wedge.first().and_then(Part::number);
            centred(angle, Body::Ellipse { size: point(width, height)?, wedge, ink: ink(mode, color)? })
        }
        ("text", [Part::Text(text), angle, stretch, color, size, style @ ..]) => {
            let (color, size, stretch) = (color.color()?, size.number()?, stretch.number()?.float());
            centred(
                angle,
                Body::Letter(Letter {
                    character: text.chars().next(),
                    font: font(style)?,
                    color,
                    size,
                    stretch,
                }),
            )
        }
        ("bitmap", [Part::Pixels(pixels, density), rest @ ..]) => {
            // Older versions have a mask before the angle.
            let start = rest.iter().position(|field| field.number().is_some())?;
            let [angle, x, y, ..] = &rest[start..] else { return None };
            let scale = Point::new(x.number()? / *density, y.number()? / *density);
            centred(angle, Body::Bitmap { pixels: pixels.clone(), scale, upside_down: false })
        }
        ("flip", [Part::Word(flipped), Part::Shape(inner)]) => {
            let mut mark = inner.marks().ok()?.next()?;
            let Mark::Centred { body: Body::Bitmap { upside_down, .. }, .. } = &mut mark else { return None };
            *upside_down = is_true(flipped);
            Some(mark)
        }
        _ => None,
    }
}

fn font(fields: &[Part]) -> Option<Font> {
    let [face, Part::Word(family), Part::Word(slant), Part::Word(weight), Part::Word(underlined)] = fields
    else {
        return None;
    };
    let family = if let Part::Text(face) = face { Family::resembling(face) } else { Family::named(family)? };
    Some(Font {
        family,
        slanted: *slant != "normal",
        weight: Weight::named(weight)?,
        underlined: is_true(underlined),
    })
}

fn ink(mode: &Part, color: &Part) -> Option<Ink> {
    Some(match (mode, color) {
        (_, Part::Pen(pen)) => Ink::Pen(*pen),
        (Part::Word("outline"), _) => Ink::Hairline(color.color()?),
        (Part::Number(opacity), _) => Ink::Fill(color.color()?.faded(opacity.float() as u8)),
        _ => Ink::Fill(color.color()?),
    })
}

fn curve_end(at: &Part, angle: &Part, strength: &Part) -> Option<CurveEnd> {
    Some(CurveEnd { at: at.corner()?.at, pull: Pull::new(strength.number()?, angle.number()?) })
}

fn point(x: &Part, y: &Part) -> Option<Point> {
    Some(Point::new(x.number()?, y.number()?))
}

fn is_true(word: &str) -> bool {
    word.starts_with("#t")
}

impl Part<'_> {
    fn number(&self) -> Option<Real> {
        if let Part::Number(number) = self { Some(*number) } else { None }
    }

    fn corner(&self) -> Option<Corner> {
        if let Part::Corner(corner) = self { Some(*corner) } else { None }
    }

    fn color(&self) -> Option<Color> {
        match self {
            Part::Color(color) => Some(*color),
            Part::Text(name) => Some(Color::from_racket_name(name).unwrap_or(Color::BLACK)),
            _ => None,
        }
    }
}
