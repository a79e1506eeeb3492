//! Places that a lecturer wants to come back to.

use std::collections::BTreeSet;

use super::notice::grouped;
use super::state::Session;
use crate::trace::Frontier;

impl Session {
    /// Each becomes a bookmark once the run has come so far.
    pub fn bookmark_steps(&mut self, steps: &[u64]) {
        self.awaited_bookmarks.extend(steps);
        self.place_bookmarks();
    }

    pub(super) fn place_bookmarks(&mut self) {
        let timeline = &self.run.timeline;
        let last = timeline.furthest().steps();
        let reached = self.awaited_bookmarks.extract_if(..=last, |_| true);
        self.bookmarks.extend(reached.filter_map(|step| timeline.moment_of_step(step)));
        if timeline.frontier() == Frontier::End
            && let Some(step) = std::mem::take(&mut self.awaited_bookmarks).first()
        {
            self.say(format!(
                "There is no step {} to bookmark: the last is {}.",
                grouped(*step),
                grouped(last)
            ));
        }
    }

    /// A bookmark at a value or a verdict counts as one at the step before it.
    pub fn bookmarked_steps(&mut self) -> BTreeSet<u64> {
        let placed = self.bookmarks.iter().map(|moment| self.run.timeline.step_at(*moment).number().max(1));
        placed.chain(self.awaited_bookmarks.iter().copied()).collect()
    }
}
