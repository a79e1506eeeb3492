//! The part of the page that shows through all the crops around a shape.

use std::rc::Rc;

use super::path::{Xy, sides};

/// Crops are parallelograms, so however many overlap, what is left is one convex polygon.
#[derive(Clone)]
pub struct Clip {
    /// Clockwise.
    pub corners: Rc<[Xy]>,
    pub least: Xy,
    pub most: Xy,
    /// Whether every side is level or upright.
    pub is_box: bool,
}

impl Clip {
    pub fn page(size: Xy) -> Clip {
        Clip::new(vec![Xy::default(), Xy::new(size.x, 0.0), size, Xy::new(0.0, size.y)])
    }

    fn new(corners: Vec<Xy>) -> Clip {
        let (least, most) = Xy::range(corners.iter().copied());
        let is_box = sides(&corners).all(|(from, to)| from.x == to.x || from.y == to.y);
        Clip { corners: corners.into(), least, most, is_box }
    }

    pub fn is_empty(&self) -> bool {
        self.corners.len() < 3
    }

    pub fn within(&self, crop: [Xy; 4]) -> Clip {
        let mut crop = crop.map(Xy::snapped);
        match (crop[1] - crop[0]).cross(crop[2] - crop[1]) {
            area if area > 0.0 => {}
            area if area < 0.0 => crop.reverse(),
            _ => return Clip::new(Vec::new()),
        }
        sides(&crop).fold(self.clone(), |clip, (from, to)| clip.right_of(from, to))
    }

    fn right_of(self, start: Xy, end: Xy) -> Clip {
        let depth = |point: Xy| (end - start).cross(point - start);
        if self.corners.iter().all(|corner| depth(*corner) >= 0.0) {
            return self;
        }
        let mut kept = Vec::new();
        for (from, to) in sides(&self.corners) {
            let (here, there) = (depth(from), depth(to));
            if here >= 0.0 {
                kept.push(from);
            }
            if here * there < 0.0 {
                kept.push(from.toward(to, here / (here - there)).snapped());
            }
        }
        Clip::new(kept)
    }

    /// Where the level line at `y` enters and leaves.
    pub fn span_at(&self, y: f64) -> (f64, f64) {
        if self.is_box {
            return (self.least.x, self.most.x);
        }
        let crossed = sides(&self.corners).filter(|(from, to)| (from.y < y) != (to.y < y));
        let (least, most) =
            Xy::range(crossed.map(|(from, to)| from.toward(to, (y - from.y) / (to.y - from.y))));
        (least.x, most.x)
    }
}
