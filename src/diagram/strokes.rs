//! A drawing as lines, dots and text, and those as SVG.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::drawing::{Drawing, Filling, LABELS, Part, Point, Tone};

/// Lengths are in widths of a letter.
pub const ROW_HEIGHT: f64 = 2.6;
const HALF_BOX: f64 = 1.05;
const HALF_FRAME_GAP: f64 = 0.2;
/// In pixels.
const LETTER: f64 = 8.4;

pub type Place = (f64, f64);

pub enum Stroke {
    /// The place is the start of its baseline.
    Text(Place, String),
    Dot(Place),
    Line {
        points: Vec<Place>,
        has_head: bool,
    },
}

/// There is a column's margin on the left, for the edges of frames.
fn middle(Point { x, y }: Point) -> Place {
    (x as f64 + 1.5, (y as f64 + 0.5) * ROW_HEIGHT)
}

fn line(points: impl Into<Vec<Place>>) -> Stroke {
    Stroke::Line { points: points.into(), has_head: false }
}

fn rectangle((left, top): Place, (right, bottom): Place) -> Stroke {
    line([(left, top), (right, top), (right, bottom), (left, bottom), (left, top)])
}

/// Raised digits and the terminal's signs are in few fonts.
fn lettered((x, y): Place, text: &str) -> Stroke {
    match LABELS.iter().position(|label| *label == text) {
        // Two letters stand where one did, so they start half a letter sooner.
        Some(index) => Stroke::Text((x - 1.0, y + 0.5), format!("*{}", index + 1)),
        None => Stroke::Text((x - 0.5, y + 0.5), text.replace('◂', "←").replace('●', "•")),
    }
}

fn arrow(points: &[Point]) -> Stroke {
    let mut places: Vec<Place> = points.iter().copied().map(middle).collect();
    if let [.., from, head] = &mut places[..] {
        // The head goes on to the box's edge.
        let (across, down) = (head.0 - from.0, head.1 - from.1);
        *head = if across.abs() > 0.5 {
            (head.0 + 1.0, head.1)
        } else {
            (head.0, head.1 + (ROW_HEIGHT - HALF_BOX).copysign(down))
        };
    }
    let is_corner =
        |index: &usize| match (index.checked_sub(1).map(|earlier| places[earlier]), places.get(index + 1)) {
            (Some(before), Some(after)) => before.0 != after.0 && before.1 != after.1,
            _ => true,
        };
    Stroke::Line {
        points: (0..places.len()).filter(is_corner).map(|index| places[index]).collect(),
        has_head: true,
    }
}

fn boxes(start: Point, boxes: &[(Filling, usize, Tone)], strokes: &mut Vec<(Stroke, Tone)>) {
    let (mut x, y) = middle(start);
    for (filling, width, tone) in boxes {
        let right = x + *width as f64 + 1.0;
        strokes.push((rectangle((x, y - HALF_BOX), (right, y + HALF_BOX)), Tone::Plain));
        let inside = match filling {
            Filling::Text(text) => lettered((x + 1.0, y), text),
            Filling::Dot => Stroke::Dot((x + 1.0, y)),
            Filling::Slash => line([(x, y + HALF_BOX), (right, y - HALF_BOX)]),
        };
        strokes.push((inside, *tone));
        x = right;
    }
}

impl Drawing {
    pub fn strokes(&self) -> Vec<(Stroke, Tone)> {
        let mut strokes = Vec::new();
        for (part, tone) in &self.parts {
            let stroke = match part {
                Part::Text(_, text) if text.is_empty() => continue,
                Part::Text(start, text) => lettered(middle(*start), text),
                Part::Boxes(start, row) => {
                    boxes(*start, row, &mut strokes);
                    continue;
                }
                Part::Arrow(points) => arrow(points),
                Part::Frame(corner, size) => {
                    let (x, y) = (corner.x as f64, corner.y as f64 * ROW_HEIGHT);
                    rectangle(
                        (x + 0.4, y + HALF_FRAME_GAP),
                        (x + size.x as f64 + 1.6, y + size.y as f64 * ROW_HEIGHT - HALF_FRAME_GAP),
                    )
                }
                Part::Parent(corner, parent) => {
                    let ((x, y), (stem, _)) = (middle(*corner), middle(*parent));
                    let points =
                        vec![(x - 1.1, y), (stem, y), (stem, parent.y as f64 * ROW_HEIGHT - HALF_FRAME_GAP)];
                    Stroke::Line { points, has_head: true }
                }
            };
            strokes.push((stroke, *tone));
        }
        strokes
    }

    pub fn to_svg(&self) -> String {
        let (columns, rows) = self.size();
        let (width, height) =
            (((columns + 3) as f64 * LETTER).ceil(), ((rows as f64 * ROW_HEIGHT + 1.0) * LETTER).ceil());
        let escaped = |text: &str| text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        let pixels = |(x, y): Place| (x * LETTER, (y + 0.5) * LETTER);
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
             font-family=\"'DejaVu Sans Mono', Menlo, Consolas, monospace\" font-size=\"14\">\n\
             <title>The environments and the data</title>\n<rect width=\"{width}\" height=\"{height}\" fill=\"white\"/>\n"
        );
        for (stroke, tone) in self.strokes() {
            let colour = match tone {
                Tone::Plain | Tone::Title => "#111",
                Tone::Faint => "#666",
                Tone::Current => "#0b4fb3",
                Tone::Changed => "#b3260b",
            };
            _ = match stroke {
                Stroke::Text(start, text) => {
                    let ((x, y), weight) = (
                        pixels(start),
                        if matches!(tone, Tone::Title | Tone::Changed) { "bold" } else { "normal" },
                    );
                    let (length, text) = (text.width() as f64 * LETTER, escaped(&text));
                    writeln!(
                        svg,
                        r#"<text x="{x:.1}" y="{y:.1}" textLength="{length:.1}" fill="{colour}" font-weight="{weight}">{text}</text>"#
                    )
                }
                Stroke::Dot(place) => {
                    let (x, y) = pixels(place);
                    writeln!(svg, r#"<circle cx="{x:.1}" cy="{y:.1}" r="2.6" fill="{colour}"/>"#)
                }
                Stroke::Line { points, has_head } => {
                    let points: Vec<Place> = points.into_iter().map(pixels).collect();
                    let listed = |points: &[Place]| {
                        points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect::<Vec<_>>().join(" ")
                    };
                    if let ([.., from, (x, y)], true) = (&points[..], has_head) {
                        let length = (x - from.0).hypot(y - from.1);
                        let (across, down) = ((x - from.0) / length, (y - from.1) / length);
                        let barb =
                            |side: f64| (x - 7.0 * across + side * down, y - 7.0 * down - side * across);
                        _ = writeln!(
                            svg,
                            r#"<polygon points="{}" fill="{colour}"/>"#,
                            listed(&[(*x, *y), barb(3.0), barb(-3.0)])
                        );
                    }
                    writeln!(svg, r#"<polyline points="{}" fill="none" stroke="{colour}"/>"#, listed(&points))
                }
            };
        }
        svg + "</svg>\n"
    }
}
