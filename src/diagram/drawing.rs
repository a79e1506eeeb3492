//! A diagram, placed on a grid of columns and rows.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

/// What stands for a pointer whose arrow would have to cross another.
pub(super) const LABELS: [&str; 9] = ["¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Point {
    pub x: usize,
    pub y: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tone {
    #[default]
    Plain,
    Faint,
    Title,
    Current,
    /// What the step made or changed.
    Changed,
}

#[derive(Clone, Default)]
pub struct Drawing {
    pub(super) parts: Vec<(Part, Tone)>,
    /// Whether some data is left out.
    pub is_folded: bool,
}

#[derive(Clone)]
pub(super) enum Part {
    Text(Point, String),
    /// A row of boxes. Each has its width, and a wall stands between two and at both ends.
    Boxes(Point, Vec<(Filling, usize, Tone)>),
    /// From a dot or a name, through each of these places, to the last, where its head is.
    Arrow(Vec<Point>),
    /// The corner and the size of a frame.
    Frame(Point, Point),
    /// From a frame's corner to the row under its parent, whose corner is the second place.
    Parent(Point, Point),
}

#[derive(Clone)]
pub(super) enum Filling {
    Text(String),
    Dot,
    Slash,
}

pub fn at(x: usize, y: usize) -> Point {
    Point { x, y }
}

impl Part {
    /// The places just past its right edge and its bottom.
    pub(super) fn end(&self) -> Point {
        match self {
            Part::Text(start, text) => at(start.x + text.width(), start.y + 1),
            Part::Boxes(start, boxes) => {
                at(start.x + 1 + boxes.iter().map(|(_, width, _)| width + 1).sum::<usize>(), start.y + 1)
            }
            Part::Arrow(points) => {
                points.iter().fold(at(0, 0), |end, point| at(end.x.max(point.x + 1), end.y.max(point.y + 1)))
            }
            Part::Frame(corner, size) => at(corner.x + size.x, corner.y + size.y),
            Part::Parent(corner, _) => *corner,
        }
    }
}

impl Drawing {
    pub(super) fn add(&mut self, part: Part, tone: Tone) {
        self.parts.push((part, tone));
    }

    /// In columns and rows.
    pub fn size(&self) -> (usize, usize) {
        self.parts
            .iter()
            .map(|(part, _)| part.end())
            .fold((0, 0), |(width, height), end| (width.max(end.x), height.max(end.y)))
    }

    /// The rows that matter most: those that the step changed, or else the current frame's.
    pub fn focus(&self) -> Range<usize> {
        let rows = |wanted: Tone| {
            let has_it = |(part, tone): &&(Part, Tone)| {
                *tone == wanted
                    || matches!(part, Part::Boxes(_, boxes) if boxes.iter().any(|(.., tone)| *tone == wanted))
            };
            let start = |part: &Part| match part {
                Part::Frame(corner, _) => corner.y,
                Part::Arrow(points) => points.iter().map(|point| point.y).min().unwrap_or(0),
                other => other.end().y.saturating_sub(1),
            };
            self.parts
                .iter()
                .filter(has_it)
                .map(|(part, _)| start(part)..part.end().y)
                .reduce(|one, other| one.start.min(other.start)..one.end.max(other.end))
        };
        rows(Tone::Changed).or_else(|| rows(Tone::Current)).unwrap_or(0..0)
    }
}
