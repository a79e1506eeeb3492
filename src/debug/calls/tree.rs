//! The tree of calls, which holds only the rows that have been opened.

use super::notation::Outcome;
use super::recorder::{Call, Recorder};
use crate::debug::observer::Halt;
use crate::debug::replay::Onward;
use crate::term::Moment;
use crate::trace::Timeline;

/// How many calls of one caller are listed at a time.
const PAGE: usize = 200;

pub struct CallTree {
    /// In the order of their moments, which is also that of the tree.
    rows: Vec<Row>,
    listings: Vec<Listing>,
}

pub struct Row {
    pub call: Call,
    pub fold: Fold,
    /// The depth of its caller.
    within: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fold {
    /// It makes no calls, as far as is known.
    Leaf,
    Folded,
    Open,
    /// The row stands for this call and the later ones of the same caller.
    More,
}

/// A page of calls that is being found.
struct Listing {
    replay: Onward,
    recorder: Recorder,
    first: Moment,
    level: usize,
    within: Option<usize>,
}

impl CallTree {
    pub fn new(timeline: &mut Timeline) -> CallTree {
        let mut tree = CallTree { rows: Vec::new(), listings: Vec::new() };
        tree.list(timeline.start(), 0, None, timeline);
        tree
    }

    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// Finds more rows and outcomes, with about `fuel` steps' work. Says whether more work would find more.
    pub fn work(&mut self, timeline: &mut Timeline, fuel: u64) -> bool {
        let (share, mut is_busy) = (fuel.div_ceil(self.listings.len().max(1) as u64), false);
        self.listings.retain_mut(|listing| {
            let halt = listing.replay.work(&mut listing.recorder, timeline, share);
            listing.publish(&mut self.rows);
            is_busy |= halt.is_none();
            matches!(halt, None | Some(Halt::Waiting(_)))
        });
        is_busy
    }

    /// Starts to list the calls that a folded row makes, or that a [`Fold::More`] stands for.
    pub fn open(&mut self, index: usize, timeline: &mut Timeline) {
        let Some(Row { call, fold, within }) = self.rows.get_mut(index) else { return };
        let (first, level, within) = match fold {
            Fold::Leaf | Fold::Open => return,
            Fold::Folded => (Moment(call.moment.0 + 1), call.level + 1, Some(call.depth)),
            Fold::More => (call.moment, call.level, *within),
        };
        *fold = if *fold == Fold::More { Fold::Leaf } else { Fold::Open };
        self.list(first, level, within, timeline);
    }

    /// Forgets the rows under an open row.
    pub fn fold(&mut self, index: usize) {
        let Some(row) = self.rows.get_mut(index).filter(|row| row.fold == Fold::Open) else { return };
        row.fold = Fold::Folded;
        let (moment, level) = (row.call.moment, row.call.level);
        let count = self.rows[index + 1..].iter().take_while(|row| row.call.level > level).count();
        self.rows.drain(index + 1..=index + count);
        let next = self.rows.get(index + 1).map(|row| row.call.moment);
        self.listings.retain(|listing| {
            listing.level <= level || listing.first <= moment || next.is_some_and(|next| listing.first > next)
        });
    }

    /// The last row whose call is made no later than `moment`.
    pub fn row_at(&self, moment: Moment) -> Option<usize> {
        self.rows.partition_point(|row| row.call.moment <= moment).checked_sub(1)
    }

    pub fn parent(&self, index: usize) -> Option<usize> {
        let level = self.rows.get(index)?.call.level;
        self.rows[..index].iter().rposition(|row| row.call.level < level)
    }

    fn list(&mut self, first: Moment, level: usize, within: Option<usize>, timeline: &mut Timeline) {
        let mut replay = Onward::from(first, timeline);
        // The holes that are filled on the way to the first event belong to earlier calls.
        replay.state.find_redex();
        self.listings.push(Listing {
            replay,
            recorder: Recorder::page(within, PAGE + 1),
            first,
            level,
            within,
        });
    }
}

impl Listing {
    fn publish(&self, rows: &mut Vec<Row>) {
        for (position, call) in self.recorder.calls.iter().enumerate() {
            let index =
                rows.binary_search_by_key(&call.moment, |row| row.call.moment).unwrap_or_else(|index| {
                    let fold = if position == PAGE { Fold::More } else { Fold::Leaf };
                    rows.insert(
                        index,
                        Row { call: Call { level: self.level, ..call.clone() }, fold, within: self.within },
                    );
                    index
                });
            let row = &mut rows[index];
            if call.outcome != Outcome::Unknown {
                row.call.outcome.clone_from(&call.outcome);
            }
            if call.has_calls && row.fold == Fold::Leaf {
                row.fold = Fold::Folded;
            }
        }
    }
}
