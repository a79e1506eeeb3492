//! The area that a pen covers as it follows a line.

use std::f64::consts::TAU;

use super::path::{Polyline, TOLERANCE, Xy, sides};
use crate::picture::error::check_points;
use crate::picture::{Cap, Join, Pen, PictureError};

/// A mitre longer than this many pen widths is cut off.
pub const MITER_LIMIT: f64 = 10.0;
/// A dash has at least this many points along its edge.
const POINTS_PER_DASH: usize = 4;

/// Polygons that cover the stroke when filled by the non-zero rule.
pub fn outline(lines: &[Polyline], pen: &Pen) -> Result<Vec<Vec<Xy>>, PictureError> {
    let radius = pen.width / 2.0;
    let corners = (TAU / (1.0 - TOLERANCE / radius).acos()).ceil().min(1024.0);
    let nib_corners = if radius > TOLERANCE { (corners as u32).next_multiple_of(2).max(4) } else { 4 };
    let stroker = Stroker { pen, radius, nib_step: TAU / f64::from(nib_corners) };
    let mut polygons = Vec::new();
    let mut points = 0;
    for line in lines {
        if let [dot] = line.points[..] {
            polygons.push(stroker.dot(dot));
            continue;
        }
        let backward: Vec<Xy> = line.points.iter().rev().copied().collect();
        let (there, back) = (stroker.side(&line.points, line.closed)?, stroker.side(&backward, line.closed)?);
        points += there.len() + back.len();
        check_points(points)?;
        if line.closed {
            polygons.extend([there, back]);
        } else {
            polygons.push([there, back].concat());
        }
    }
    Ok(polygons)
}

/// Cuts lines into dashes. `pattern` has the lengths of dashes and gaps in turn.
pub fn dashed(lines: &[Polyline], pattern: &[f64], start: f64) -> Result<Vec<Polyline>, PictureError> {
    let mut dashes = Vec::new();
    for line in lines {
        let (mut phase, mut left) = (0, pattern[0] - start);
        while left <= 0.0 {
            phase += 1;
            left += pattern[phase % pattern.len()];
        }
        let mut dash = Polyline::starting_at(line.points[0]);
        for (from, to) in sides(&line.points).take(line.points.len() - usize::from(!line.closed)) {
            let length = (to - from).length();
            while left < length {
                let cut = from.toward(to, left / length).snapped();
                dash.extend_to(cut);
                let ended = std::mem::replace(&mut dash, Polyline::starting_at(cut));
                dashes.extend((phase % 2 == 0).then_some(ended));
                phase += 1;
                left += pattern[phase % pattern.len()];
                check_points(dashes.len() * POINTS_PER_DASH)?;
            }
            left -= length;
            dash.extend_to(to);
        }
        dashes.extend((phase % 2 == 0).then_some(dash));
    }
    Ok(dashes)
}

struct Stroker<'a> {
    pen: &'a Pen,
    radius: f64,
    /// A round nib is a regular polygon with this angle between its corners.
    nib_step: f64,
}

impl Stroker<'_> {
    /// The edge to the left of `points`, and the cap at their end unless they are closed.
    fn side(&self, points: &[Xy], closed: bool) -> Result<Vec<Xy>, PictureError> {
        let count = points.len();
        let mut edge = Vec::with_capacity(2 * count + 8);
        let segments = if closed { count } else { count - 1 };
        for index in 0..segments {
            let (from, to) = (points[index], points[(index + 1) % count]);
            let offset = self.offset(from, to);
            edge.extend([from + offset, to + offset]);
            if closed || index + 1 < segments {
                self.join(&mut edge, to, offset, self.offset(to, points[(index + 2) % count]));
            } else {
                self.cap(&mut edge, to, offset);
            }
            check_points(edge.len())?;
        }
        Ok(edge)
    }

    /// From the middle of a line to its left edge.
    fn offset(&self, from: Xy, to: Xy) -> Xy {
        let along = to - from;
        Xy::new(along.y, -along.x) * (self.radius / along.length())
    }

    fn join(&self, edge: &mut Vec<Xy>, corner: Xy, before: Xy, after: Xy) {
        if before.cross(after) < 0.0 {
            // On the inside of a bend the two segments overlap already.
            return edge.push(corner);
        }
        let straightness = 1.0 + before.dot(after) / (self.radius * self.radius);
        match self.pen.join {
            Join::Round => {
                self.round(edge, corner, before, before.cross(after).abs().atan2(before.dot(after)))
            }
            Join::Miter if straightness * MITER_LIMIT * MITER_LIMIT >= 2.0 => {
                edge.push(corner + (before + after) * straightness.recip());
            }
            Join::Miter | Join::Bevel => {}
        }
    }

    fn cap(&self, edge: &mut Vec<Xy>, end: Xy, offset: Xy) {
        let onward = Xy::new(-offset.y, offset.x);
        match self.pen.cap {
            Cap::Round => self.round(edge, end, offset, TAU / 2.0),
            Cap::Projecting => edge.extend([end + offset + onward, end - offset + onward]),
            Cap::Butt => {}
        }
    }

    /// A line of no length shows only with a round nib.
    fn dot(&self, centre: Xy) -> Vec<Xy> {
        let mut edge = Vec::new();
        if self.pen.cap == Cap::Round {
            self.round(&mut edge, centre, Xy::new(1.0, 0.0), TAU);
        }
        edge
    }

    /// The nib's corners in the `sweep` that runs clockwise from `from`.
    fn round(&self, edge: &mut Vec<Xy>, centre: Xy, from: Xy, sweep: f64) {
        let start = from.y.atan2(from.x);
        let (first, last) =
            ((start / self.nib_step).ceil() as i32, ((start + sweep) / self.nib_step).floor() as i32);
        edge.extend(
            (first..=last).map(|index| centre + Xy::heading(-f64::from(index) * self.nib_step) * self.radius),
        );
    }
}
