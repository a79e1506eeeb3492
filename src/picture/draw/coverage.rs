//! How much of each pixel a polygon covers.
//!
//! Pictures are equal when their pixels are, so this samples on the grid that Racket's renderer
//! uses, 256 across and 15 down. A coarser one calls pictures equal that Racket tells apart.

use std::ops::Range;

use super::clip::Clip;
use super::path::{STEPS, Xy, sides};
use crate::picture::PictureError;
use crate::picture::error::Effort;

const LINES: i64 = 15;
const COLUMNS: i64 = STEPS as i64;
/// What following one edge across one line costs, against painting one pixel.
const EDGE_EFFORT: usize = 16;

/// Pixels of one row that are covered alike.
pub struct Span {
    pub y: usize,
    pub xs: Range<usize>,
    pub coverage: u8,
}

struct Edge {
    top: Xy,
    slope: f64,
    lines: Range<i64>,
    winding: i32,
}

/// Keeps its buffers from one polygon to the next, and counts the effort spent on all of them.
pub struct Scanner {
    /// The topmost is last.
    waiting: Vec<Edge>,
    active: Vec<Edge>,
    crossings: Vec<(i64, i32)>,
    /// The pixels of this row at which coverage changes, and by how much.
    changes: Vec<(i64, i64)>,
    effort: Effort,
}

impl Scanner {
    pub fn new(effort: Effort) -> Scanner {
        Scanner {
            waiting: Vec::new(),
            active: Vec::new(),
            crossings: Vec::new(),
            changes: Vec::new(),
            effort,
        }
    }

    /// Reports what `polygons` cover within `clip`, by the non-zero rule. `paint` returns its effort.
    pub fn scan(
        &mut self,
        polygons: &[Vec<Xy>],
        clip: &Clip,
        mut paint: impl FnMut(Span) -> usize,
    ) -> Result<(), PictureError> {
        self.effort.spend(polygons.iter().map(Vec::len).sum::<usize>() * EDGE_EFFORT * 4)?;
        self.collect_edges(polygons, clip);
        let Some(mut line) = self.waiting.last().map(|edge| edge.lines.start) else { return Ok(()) };
        while !(self.waiting.is_empty() && self.active.is_empty()) {
            let row = line / LINES;
            let mut effort = 0;
            while line < (row + 1) * LINES {
                let alike = self.advance_to(line, (row + 1) * LINES, clip);
                self.cross(line, alike, clip);
                effort += (self.active.len() + clip.corners.len() / 4) * EDGE_EFFORT;
                line += alike;
            }
            effort += self.finish_row(row as usize, &mut paint);
            self.effort.spend(effort)?;
        }
        Ok(())
    }

    fn collect_edges(&mut self, polygons: &[Vec<Xy>], clip: &Clip) {
        let line_at = |y: f64| (y.max(clip.least.y).min(clip.most.y) * LINES as f64 + 0.5) as i64;
        for (from, to) in polygons.iter().flat_map(|corners| sides(corners)) {
            let (from, to) = (from.snapped(), to.snapped());
            let (top, bottom, winding) = if from.y < to.y { (from, to, 1) } else { (to, from, -1) };
            let lines = line_at(top.y)..line_at(bottom.y);
            if !lines.is_empty() {
                self.waiting.push(Edge {
                    top,
                    slope: (bottom.x - top.x) / (bottom.y - top.y),
                    lines,
                    winding,
                });
            }
        }
        self.waiting.sort_unstable_by_key(|edge| -edge.lines.start);
    }

    /// Brings the active edges up to `line`, and counts the lines before `limit` that are like it.
    fn advance_to(&mut self, line: i64, limit: i64, clip: &Clip) -> i64 {
        self.active.retain(|edge| edge.lines.end > line);
        while let Some(edge) = self.waiting.pop_if(|edge| edge.lines.start <= line) {
            self.active.push(edge);
        }
        if !clip.is_box || self.active.iter().any(|edge| edge.slope != 0.0) {
            return 1;
        }
        let ends = self.active.iter().map(|edge| edge.lines.end);
        ends.chain(self.waiting.last().map(|edge| edge.lines.start)).fold(limit, i64::min) - line
    }

    /// Adds what is covered along `line`, counted `weight` times, to the row.
    fn cross(&mut self, line: i64, weight: i64, clip: &Clip) {
        let y = (line as f64 + 0.5) / LINES as f64;
        let (left, right) = clip.span_at(y);
        if left >= right {
            return;
        }
        self.crossings.clear();
        for edge in &self.active {
            let x = (edge.top.x + edge.slope * (y - edge.top.y)).max(left).min(right);
            self.crossings.push(((x * STEPS + 0.5) as i64, edge.winding));
        }
        self.crossings.sort_unstable();
        let mut winding = 0;
        for &(x, turn) in &self.crossings {
            let change = weight * (i64::from(winding + turn != 0) - i64::from(winding != 0));
            winding += turn;
            if change != 0 {
                let (pixel, within) = (x / COLUMNS, x % COLUMNS);
                self.changes.push((pixel, change * (COLUMNS - within)));
                self.changes.push((pixel + 1, change * within));
            }
        }
    }

    fn finish_row(&mut self, y: usize, paint: &mut impl FnMut(Span) -> usize) -> usize {
        self.changes.sort_unstable_by_key(|change| change.0);
        let (mut from, mut covered, mut effort) = (0, 0, 0);
        for (x, change) in self.changes.drain(..) {
            if x > from && covered > 0 {
                let coverage = ((covered * 255 + LINES * COLUMNS / 2) / (LINES * COLUMNS)) as u8;
                effort += paint(Span { y, xs: from as usize..x as usize, coverage });
            }
            (from, covered) = (x, covered + change);
        }
        effort
    }
}
