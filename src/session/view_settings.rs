//! How much of a run is shown: which steps, and how much of each term.

use crate::debug::Filter;
use crate::diagram::USUAL_ROOM;
use crate::print::{Budget, Extent, Telling, Values};
use crate::reduce::Program;
use crate::trace::{Constants, ViewOptions};

const MOST_DEFINITIONS: usize = 8;
/// From the most folded to the least.
const BUDGETS: [Budget; 5] = [
    Budget { frames: 2, term: 60, value: 16 },
    Budget { frames: 10, term: 300, value: 60 },
    Budget::SCREEN,
    Budget { frames: 250, term: 6_000, value: 2_000 },
    Budget { frames: 1_000, term: 24_000, value: 16_000 },
];
const NODES_IN_A_DIAGRAM: [usize; 5] = [3, 6, USUAL_ROOM, 40, 150];
const USUAL_BUDGET: usize = 2;

#[derive(Clone)]
pub struct ViewSettings {
    pub filter: Filter,
    /// An index of [`BUDGETS`].
    budget: usize,
    pub constants: Constants,
    pub frames: Frames,
}

/// Which frames a diagram has.
#[derive(Clone, Copy, PartialEq)]
pub enum Frames {
    Reachable,
    /// Also those of the latest steps that nothing reaches any more.
    Recent,
}

impl Default for ViewSettings {
    fn default() -> ViewSettings {
        ViewSettings {
            filter: Filter::default(),
            budget: USUAL_BUDGET,
            constants: Constants::AsValues,
            frames: Frames::Reachable,
        }
    }
}

/// `items` without `item` if it is there, and with it if it is not.
pub fn toggled<T: Clone + PartialEq>(items: &[T], item: T) -> Vec<T> {
    let others = items.iter().filter(|other| **other != item).cloned();
    others.chain((!items.contains(&item)).then(|| item.clone())).collect()
}

impl ViewSettings {
    pub fn options(&self) -> ViewOptions {
        let (budget, constants) = (BUDGETS[self.budget], self.constants);
        ViewOptions {
            extent: Extent::Waiting,
            definitions: MOST_DEFINITIONS,
            constants,
            ..ViewOptions::plain(budget)
        }
    }

    pub fn room_in_diagrams(&self) -> usize {
        NODES_IN_A_DIAGRAM[self.budget]
    }

    /// Unfolding opens the values that are folded to names, too.
    pub fn telling(&self, program: &Program) -> Telling {
        let usual = self.filter.telling(program);
        if self.budget > USUAL_BUDGET && !self.filter.is_condensed {
            Telling { values: Values::AsPrograms, ..usual }
        } else {
            usual
        }
    }

    /// Shows more of each term, or less if `levels` is negative. Gives what to tell the user.
    pub fn unfold(&mut self, levels: isize, is_abridged: bool) -> String {
        match self.budget.checked_add_signed(levels).filter(|budget| *budget < BUDGETS.len()) {
            Some(budget) if levels > 0 && budget > USUAL_BUDGET && !is_abridged => {
                "Nothing is folded.".into()
            }
            Some(budget) => {
                self.budget = budget;
                let Budget { frames, value, .. } = BUDGETS[budget];
                format!(
                    "Showing {frames} levels around the marked expression, and {value} parts of each value."
                )
            }
            None => if levels > 0 { "It unfolds no further." } else { "It folds no further." }.into(),
        }
    }

    /// A few words on what the filter leaves out, if anything. A bundled function counts as a built-in.
    pub fn hiding(&self, program: &Program) -> Option<String> {
        let Filter { hidden, only_calls, is_condensed, skipped } = &self.filter;
        if *is_condensed {
            return Some("condensed".into());
        }
        let kinds = hidden.iter().map(|kind| kind.name().to_owned()).filter(|_| !only_calls);
        let bundled = program.forms.iter().take_while(|form| program.is_bundled(form.term.span.file));
        let bundled: Vec<_> =
            bundled.flat_map(|form| form.term.defined_globals()).map(|own| own.name).collect();
        let insides =
            skipped.iter().filter(|name| !bundled.contains(name)).map(|name| format!("inside {name}"));
        let parts: Vec<_> =
            only_calls.then(|| "all but calls".to_owned()).into_iter().chain(kinds).chain(insides).collect();
        (!parts.is_empty()).then(|| format!("hiding {}", parts.join(", ")))
    }
}
