//! A picture in words, for someone who cannot see it.

use super::shape::{Body, Mark};
use super::{Content, Ink, Picture, Point, Real};

const MOST_SHAPES_NAMED: usize = 8;
const MOST_PARTS_READ: u64 = 100_000;
const LONGEST_TEXT: usize = 60;

struct Shape {
    words: String,
    centre: Point,
}

fn by(size: Point) -> String {
    format!("{} by {}", size.x.pixels(), size.y.pixels())
}

fn point(at: Point) -> String {
    format!("{}, {}", at.x.float().round() as i64, at.y.float().round() as i64)
}

fn painted(ink: Ink, noun: &str) -> String {
    let manner = if matches!(ink, Ink::Fill(_)) { "a solid" } else { "an outlined" };
    format!("{manner} {} {noun}", ink.color().name())
}

fn words_for(mark: &Mark) -> Option<String> {
    let bounds = mark.bounds();
    let size = bounds.size();
    Some(match mark {
        Mark::Polygon(corners, ink) => {
            let box_corners = size.corners().map(|corner| corner + bounds.least);
            let fills_its_box = box_corners.iter().all(|at| corners.iter().any(|corner| corner.at == *at));
            let is_straight = corners.iter().all(|corner| corner.leaving.strength == 0.0);
            let noun = match corners.len() {
                count if !is_straight => format!("curved shape with {count} corners"),
                3 => "triangle".into(),
                4 if fills_its_box && size.x == size.y => "square".into(),
                4 if fills_its_box => "rectangle".into(),
                count => format!("polygon with {count} corners"),
            };
            format!("{}, {}", painted(*ink, &noun), by(size))
        }
        Mark::Line([from, to], ink) => {
            format!("a {} line from {} to {}", ink.color().name(), point(*from), point(*to))
        }
        Mark::Curve([from, to], ink) => {
            format!("a {} curve from {} to {}", ink.color().name(), point(from.at), point(to.at))
        }
        Mark::Centred { body: Body::Ellipse { size, wedge, ink }, .. } => match wedge {
            Some(degrees) => format!("{} of {} degrees", painted(*ink, "wedge"), degrees.float().round()),
            None if size.x == size.y => {
                format!("{} of radius {}", painted(*ink, "circle"), size.half().x.pixels())
            }
            None => format!("{}, {}", painted(*ink, "ellipse"), by(*size)),
        },
        Mark::Centred { body: Body::Bitmap { .. }, .. } => format!("a bitmap, {}", by(size)),
        Mark::Centred { body: Body::Letter(_), .. } | Mark::BeginCrop(_) | Mark::EndCrop => return None,
    })
}

impl Picture {
    /// Its size, and the shapes that it was built from, whether they show or are covered.
    pub fn description(&self) -> String {
        let size = format!("{} wide and {} high", self.width(), self.height());
        let Some(shapes) = self.shapes() else { return format!("{size}, of too many parts to name") };
        let placed = |shape: &Shape| format!("{}, centred at {}", shape.words, point(shape.centre));
        match &shapes[..] {
            [] => format!("{size}, with nothing in it"),
            [only] if matches!(self.0.content, Content::Marks(..)) => format!("{size}: {}", only.words),
            [only] => format!("{size}: {}", placed(only)),
            _ => {
                let named: Vec<String> = shapes.iter().rev().take(MOST_SHAPES_NAMED).map(placed).collect();
                let rest = match shapes.len() - named.len() {
                    0 => String::new(),
                    count => format!("; and {count} more"),
                };
                format!(
                    "{size}, built from {} shapes. From the front: {}{rest}",
                    shapes.len(),
                    named.join("; ")
                )
            }
        }
    }

    /// From the back to the front. Letters that stand side by side are one shape.
    fn shapes(&self) -> Option<Vec<Shape>> {
        let marks: Vec<Mark> = self.marks().ok().filter(|_| self.parts() <= MOST_PARTS_READ)?.collect();
        let is_letter = |mark: &Mark| matches!(mark, Mark::Centred { body: Body::Letter(_), .. });
        let mut shapes = Vec::new();
        for run in marks.chunk_by(|a, b| is_letter(a) && is_letter(b)) {
            for row in super::lettering::rows(run.iter().filter_map(|mark| mark.lettering(f64::MAX))) {
                let text: String = row.text.chars().take(LONGEST_TEXT).collect();
                let more = if text == row.text { "" } else { " and so on" };
                shapes.push(Shape {
                    words: format!("the {} text {text:?}{more}", row.color.name()),
                    centre: Point::new(row.left.midpoint(row.right).into(), row.middle.into()),
                });
            }
            let is_turned =
                |mark: &&Mark| matches!(mark, Mark::Centred { angle, .. } if *angle != Real::ZERO);
            let words = match run.iter().find(is_turned) {
                Some(mark) if is_letter(mark) => Some("turned text".into()),
                _ => words_for(&run[0]),
            };
            shapes.extend(words.map(|words| {
                let bounds = run[run.len() / 2].bounds();
                Shape { words, centre: bounds.least + bounds.size().half() }
            }));
        }
        Some(shapes)
    }
}
