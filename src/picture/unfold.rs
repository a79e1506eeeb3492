//! Unfolds a picture's tree into its marks, from the back to the front, without recursion.

use super::error::{MOST_PARTS_DRAWN, check_parts};
use super::point::Placement;
use super::shape::Mark;
use super::turtle::Trace;
use super::{Content, Picture, PictureError, Placed};

pub(super) struct Marks<'a> {
    pending: Vec<Pending<'a>>,
}

enum Pending<'a> {
    Picture(&'a Picture, Placement),
    Run(Box<dyn Iterator<Item = Mark> + 'a>),
    EndCrop,
}

impl Picture {
    pub(super) fn marks(&self) -> Result<Marks<'_>, PictureError> {
        check_parts(self.0.parts, MOST_PARTS_DRAWN)?;
        Ok(Marks { pending: vec![Pending::Picture(self, Placement::NONE)] })
    }
}

impl<'a> Marks<'a> {
    /// Queues the parts of `picture`, and gives its first mark if that is at hand.
    fn open(&mut self, picture: &'a Picture, placement: Placement) -> Option<Mark> {
        let queued = |part: &'a Placed| Pending::Picture(&part.picture, placement.shifted(part.at));
        match &picture.0.content {
            Content::Marks(at, marks) => {
                let placement = placement.shifted(*at);
                let place = move |mark: &Mark| mark.clone().placed(placement);
                match &marks[..] {
                    [only] => return Some(place(only)),
                    _ => self.pending.push(Pending::Run(Box::new(marks.iter().map(place)))),
                }
            }
            Content::Traces(traces) => {
                let marks = traces.iter().map(Trace::mark).map(move |mark| mark.placed(placement));
                self.pending.push(Pending::Run(Box::new(marks)));
            }
            Content::Shifted(inner) => self.pending.push(queued(inner)),
            Content::Scaled(by, inner) => {
                let scale = placement.scale.stretched(*by);
                self.pending.push(Pending::Picture(inner, Placement { scale, ..placement }));
            }
            Content::Cropped(corners, inner) => {
                self.pending.extend([Pending::EndCrop, queued(inner)]);
                return Some(Mark::BeginCrop(**corners).placed(placement));
            }
            Content::Layered { top, bottom } => self.pending.extend([queued(top), queued(bottom)]),
        }
        None
    }
}

impl Iterator for Marks<'_> {
    type Item = Mark;

    fn next(&mut self) -> Option<Mark> {
        loop {
            let found = match self.pending.pop()? {
                Pending::Picture(picture, placement) => self.open(picture, placement),
                Pending::Run(mut run) => run.next().inspect(|_| self.pending.push(Pending::Run(run))),
                Pending::EndCrop => Some(Mark::EndCrop),
            };
            if found.is_some() {
                return found;
            }
        }
    }
}
