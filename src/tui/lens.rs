//! How much of a run is shown: which steps, and how much of each term.

use super::app::App;
use super::menu::{Choice, Item};
use super::session::Session;
use crate::debug::{Filter, StepKind, check_names};
use crate::print::{Budget, Extent};
use crate::reader::Symbol;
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
const USUAL_BUDGET: usize = 2;

#[derive(Clone)]
pub struct Lens {
    pub filter: Filter,
    /// An index of [`BUDGETS`].
    budget: usize,
    constants: Constants,
}

impl Default for Lens {
    fn default() -> Lens {
        Lens { filter: Filter::default(), budget: USUAL_BUDGET, constants: Constants::AsValues }
    }
}

/// `items` without `item` if it is there, and with it if it is not.
pub fn toggled<T: Clone + PartialEq>(items: &[T], item: T) -> Vec<T> {
    let others = items.iter().filter(|other| **other != item).cloned();
    others.chain((!items.contains(&item)).then(|| item.clone())).collect()
}

impl Lens {
    pub fn view_options(&self) -> ViewOptions {
        let (budget, constants) = (BUDGETS[self.budget], self.constants);
        ViewOptions {
            extent: Extent::Waiting,
            definitions: MOST_DEFINITIONS,
            constants,
            ..ViewOptions::plain(budget)
        }
    }

    /// A few words on what the filter leaves out, if anything.
    pub fn hiding(&self) -> Option<String> {
        let Filter { hidden, only_calls, skipped } = &self.filter;
        let kinds = hidden.iter().map(|kind| kind.name().to_owned()).filter(|_| !only_calls);
        let insides = skipped.iter().map(|name| format!("inside {name}"));
        let parts: Vec<_> =
            only_calls.then(|| "all but calls".to_owned()).into_iter().chain(kinds).chain(insides).collect();
        (!parts.is_empty()).then(|| format!("hiding {}", parts.join(", ")))
    }

    pub fn filter_items(&self) -> Vec<Item> {
        let now = || self.filter.clone();
        let switch = |is_on, label: &str, detail: &str, filter| {
            Item::new(format!("[{}] {label}", if is_on { 'x' } else { ' ' }), detail, Choice::Filter(filter))
        };
        let only_calls = Filter { only_calls: !self.filter.only_calls, ..now() };
        let mut items = vec![switch(
            self.filter.only_calls,
            "all but calls",
            "Show only the calls of your functions",
            only_calls,
        )];
        items.extend(StepKind::ALL.map(|kind| {
            let filter = Filter { hidden: toggled(&self.filter.hidden, kind), ..now() };
            switch(self.filter.hidden.contains(&kind), kind.name(), kind.description(), filter)
        }));
        items.extend(self.filter.skipped.iter().map(|name| {
            let filter = Filter { skipped: toggled(&self.filter.skipped, *name), ..now() };
            switch(true, &format!("inside {name}"), "A call becomes its value in one step", filter)
        }));
        items.push(Item::new(
            "    inside a function…",
            "Treat one of your functions as a built-in",
            Choice::Skip,
        ));
        items
    }
}

impl Session {
    /// Whether some of the term is folded away.
    pub fn is_abridged(&self) -> bool {
        self.view().before.iter().chain(&self.view().after).any(|doc| doc.is_abridged)
    }
}

impl App {
    fn adjust(&mut self, change: impl FnOnce(&mut Lens)) {
        let mut lens = self.session().lens().clone();
        change(&mut lens);
        self.session_mut().set_lens(lens);
    }

    pub fn set_filter(&mut self, filter: Filter) {
        self.adjust(|lens| lens.filter = filter);
    }

    pub(super) fn skip(&mut self, name: &str) -> Result<(), String> {
        let name = Symbol::new(name);
        check_names(&[name], self.session().program())?;
        self.adjust(|lens| lens.filter.skipped = toggled(&lens.filter.skipped, name));
        Ok(())
    }

    pub(super) fn unfold(&mut self, levels: isize) {
        let budget =
            self.session().lens().budget.checked_add_signed(levels).filter(|budget| *budget < BUDGETS.len());
        match budget {
            Some(budget) if levels > 0 && budget > USUAL_BUDGET && !self.session().is_abridged() => {
                self.say("Nothing is folded.")
            }
            Some(budget) => {
                self.adjust(|lens| lens.budget = budget);
                let Budget { frames, value, .. } = BUDGETS[budget];
                self.say(format!(
                    "Showing {frames} levels around the marked expression, and {value} parts of each value."
                ));
            }
            None => self.say(if levels > 0 { "It unfolds no further." } else { "It folds no further." }),
        }
    }

    pub(super) fn toggle_constants(&mut self) {
        let (constants, notice) = match self.session().lens().constants {
            Constants::AsValues => (Constants::ByName, "Data that came from a constant shows as its name."),
            Constants::ByName => (Constants::AsValues, "Data shows in full."),
        };
        self.adjust(|lens| lens.constants = constants);
        self.say(notice);
    }
}
