//! Finds a way for each arrow that touches no box and no other arrow.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::drawing::{Point, at};

/// What a bend costs, in columns, and what a row does.
const BEND: usize = 4;
const ROW: usize = 2;
/// An arrow that would cost more is not drawn.
const DEAREST: usize = 400;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Way {
    Right,
    Down,
    Left,
    Up,
}

pub struct Grid {
    width: usize,
    /// The rows that arrows may use.
    rows: Range<usize>,
    taken: FxHashSet<Point>,
}

impl Way {
    fn from(self, Point { x, y }: Point) -> Option<Point> {
        Some(match self {
            Way::Right => at(x + 1, y),
            Way::Down => at(x, y + 1),
            Way::Left => at(x.checked_sub(1)?, y),
            Way::Up => at(x, y.checked_sub(1)?),
        })
    }
}

impl Grid {
    pub fn new(width: usize, top: usize) -> Grid {
        Grid { width, rows: top..top, taken: FxHashSet::default() }
    }

    pub fn fill(&mut self, start: Point, width: usize) {
        self.taken.extend((0..width).map(|offset| at(start.x + offset, start.y)));
        self.rows.end = self.rows.end.max(start.y + 3);
    }

    fn is_free(&self, point: Point) -> bool {
        point.x < self.width && self.rows.contains(&point.y) && !self.taken.contains(&point)
    }

    /// Takes `width` columns right above or under the node that starts at `place`.
    pub fn room_by(&mut self, place: Point, node_width: usize, width: usize) -> Option<Point> {
        let rows = place.y.checked_sub(1).into_iter().chain([place.y + 1]);
        let mut starts = rows.flat_map(|y| (place.x..place.x + node_width).map(move |x| at(x, y)));
        let start =
            starts.find(|start| (0..width).all(|offset| self.is_free(at(start.x + offset, start.y))))?;
        self.taken.extend((0..width).map(|offset| at(start.x + offset, start.y)));
        Some(start)
    }

    /// Takes a way from the dot at `source` to the node in these `columns` of `row`, and gives it with the dot first.
    /// `end` is the column after the source's node, if the arrow may leave that way.
    pub fn route(
        &mut self,
        source: Point,
        end: Option<usize>,
        columns: Range<usize>,
        row: usize,
    ) -> Option<Vec<Point>> {
        let last_way = |point: Point| match point {
            _ if point.y == row => (point.x + 1 == columns.start).then_some(Way::Right),
            _ if !(columns.start + 1..columns.end - 1).contains(&point.x) => None,
            _ if point.y + 1 == row => Some(Way::Down),
            _ => (point.y == row + 1).then_some(Way::Up),
        };
        let sideways = end.map(|x| (at(x, source.y), Way::Right));
        let starts =
            [Way::Down, Way::Up].into_iter().filter_map(|way| Some((way.from(source)?, way))).chain(sideways);
        let mut queue: BinaryHeap<_> = starts.map(|place| Reverse((0, place, None))).collect();
        let mut came_from: FxHashMap<(Point, Way), Option<(Point, Way)>> = FxHashMap::default();
        let arrival = loop {
            let Reverse((cost, place @ (point, way), earlier)) =
                queue.pop().filter(|Reverse((cost, ..))| *cost < DEAREST)?;
            if !self.is_free(point) || came_from.contains_key(&place) {
                continue;
            }
            came_from.insert(place, earlier);
            // A head needs a line behind it.
            if last_way(point) == Some(way) && earlier.is_some() {
                break place;
            }
            for next in [Way::Right, Way::Down, Way::Left, Way::Up]
                .into_iter()
                .filter(|next| (*next as u8).abs_diff(way as u8) != 2)
            {
                let price = if next == way { 0 } else { BEND }
                    + if matches!(next, Way::Up | Way::Down) { ROW } else { 1 };
                queue.extend(
                    next.from(point).map(|point| Reverse((cost + price, (point, next), Some(place)))),
                );
            }
        };
        let mut points: Vec<Point> =
            std::iter::successors(Some(arrival), |place| came_from[place]).map(|(point, _)| point).collect();
        let count = self.taken.len();
        self.taken.extend(points.iter().copied());
        // A way that crosses itself is none.
        (self.taken.len() == count + points.len()).then_some(())?;
        points.push(source);
        points.reverse();
        Some(points)
    }
}
