//! What the menus list, and what choosing each item means.

use std::ops::Range;

use crate::debug::{Breakpoint, Filter, StepKind};
use crate::session::{Destination, EXAMPLES, Example, Outcome, Workspace, toggled};
use crate::tui::input::commands;
use crate::tui::input::commands::Command;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Listing {
    Outline,
    /// Also takes an expression.
    Examples,
    Commands,
    Filters,
    Breakpoints,
}

pub struct Item {
    pub sign: Sign,
    pub label: String,
    pub detail: String,
    pub choice: Choice,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sign {
    None,
    Good,
    Bad,
}

pub enum Choice {
    Go(Destination),
    Open(&'static Example),
    Evaluate(String),
    Perform(Command),
    Filter(Filter),
    /// Ask which function to treat as a built-in.
    Skip,
    Toggle(Breakpoint),
}

impl Item {
    fn new(label: impl Into<String>, detail: impl Into<String>, choice: Choice) -> Item {
        Item { sign: Sign::None, label: label.into(), detail: detail.into(), choice }
    }

    /// With words for the signs that a screen shows.
    pub fn aloud(self) -> String {
        let label = match self.choice {
            Choice::Filter(_) => self.label.replacen("[x]", "hiding", 1).replacen("[ ]", "not hiding", 1),
            _ => self.label.trim_start_matches(['◆', ' ']).trim_end_matches('…').into(),
        };
        let detail = match (self.sign, self.detail.strip_prefix("→ ")) {
            (Sign::Good, _) => " passed".into(),
            (Sign::Bad, _) => format!(" failed. {}", self.detail),
            (_, Some(value)) => format!(" gives {value}"),
            _ if self.detail.is_empty() => String::new(),
            _ => format!(": {}", self.detail),
        };
        label + &detail
    }

    fn matches(&self, query: &str) -> bool {
        let text = format!("{} {}", self.label, self.detail).to_lowercase();
        query.to_lowercase().split_whitespace().all(|word| text.contains(word))
    }
}

impl Listing {
    pub fn title(self, workspace: &Workspace) -> String {
        match self {
            Listing::Outline => {
                [vec!["outline".into()], workspace.session().run.test_counts()].concat().join(" · ")
            }
            Listing::Examples => "choose an example, or type an expression".into(),
            Listing::Commands => "commands".into(),
            Listing::Filters => "hide steps".into(),
            Listing::Breakpoints => "breakpoints".into(),
        }
    }

    /// What `Enter` does.
    pub fn verb(self) -> &'static str {
        match self {
            Listing::Outline => "go there",
            Listing::Examples => "open",
            Listing::Commands => "do it",
            Listing::Filters => "switch",
            Listing::Breakpoints => "remove or add",
        }
    }

    pub fn count(self, workspace: &Workspace, typed: &str) -> usize {
        match self {
            Listing::Outline => workspace.session().run.outline().count(),
            _ => self.items(workspace, typed, 0..usize::MAX).len(),
        }
    }

    /// Made afresh each time, since the run goes on behind the menu. Of an outline, which may be very long,
    /// only the `wanted` ones are made.
    pub fn items(self, workspace: &Workspace, typed: &str, wanted: Range<usize>) -> Vec<Item> {
        let mut items: Vec<Item> = match self {
            Listing::Outline => {
                let forms = workspace.session().run.outline().take(wanted.end).skip(wanted.start);
                return forms.map(|form| form_item(workspace, form)).collect();
            }
            Listing::Filters => filter_items(&workspace.session().settings().filter),
            Listing::Breakpoints => breakpoint_items(&workspace.breakpoints),
            Listing::Examples => EXAMPLES
                .iter()
                .map(|example| Item::new(example.name(), example.description(), Choice::Open(example)))
                .collect(),
            Listing::Commands => commands::entries()
                .map(|entry| Item::new(entry.purpose, entry.keys.join(" "), Choice::Perform(entry.command)))
                .collect(),
        };
        items.retain(|item| item.matches(typed));
        if self == Listing::Examples && !typed.is_empty() {
            let place = if typed.starts_with(char::is_alphabetic) { items.len() } else { 0 };
            items.insert(place, Item::new(typed, "Step this expression.", Choice::Evaluate(typed.into())));
        }
        items.into_iter().take(wanted.end).skip(wanted.start).collect()
    }
}

fn form_item(workspace: &Workspace, form: usize) -> Item {
    let program = workspace.session().program();
    let (sign, detail) = match workspace.session().run.outcome(form) {
        Outcome::Open => (Sign::None, "not finished".into()),
        Outcome::Done => (Sign::None, String::new()),
        Outcome::Value(text) => (Sign::None, format!("→ {text}")),
        Outcome::Passed => (Sign::Good, String::new()),
        Outcome::Failed(message) => (Sign::Bad, message),
    };
    let label = program.sources.summary(program.forms[form].term.span);
    Item { sign, label, detail, choice: Choice::Go(Destination::form(form)) }
}

fn filter_items(present: &Filter) -> Vec<Item> {
    let now = || present.clone();
    let switch = |is_on, label: &str, detail: &str, filter| {
        Item::new(format!("[{}] {label}", if is_on { 'x' } else { ' ' }), detail, Choice::Filter(filter))
    };
    let only_calls = Filter { only_calls: !present.only_calls, ..now() };
    let mut items = vec![switch(
        present.only_calls,
        "all but calls",
        "Show only the calls of your functions",
        only_calls,
    )];
    let condensed = Filter { is_condensed: !present.is_condensed, ..now() };
    items.push(switch(
        present.is_condensed,
        "all but the shape",
        "Condense: only calls about to be made or just returned",
        condensed,
    ));
    items.extend(StepKind::ALL.map(|kind| {
        let filter = Filter { hidden: toggled(&present.hidden, kind), ..now() };
        switch(present.hidden.contains(&kind), kind.name(), kind.description(), filter)
    }));
    items.extend(present.skipped.iter().map(|name| {
        let filter = Filter { skipped: toggled(&present.skipped, *name), ..now() };
        switch(true, &format!("inside {name}"), "A call becomes its value in one step", filter)
    }));
    items.push(Item::new(
        "    inside a function…",
        "Treat one of your functions as a built-in",
        Choice::Skip,
    ));
    items
}

fn breakpoint_items(breakpoints: &[Breakpoint]) -> Vec<Item> {
    let set = breakpoints.iter().map(|one| Item::new(format!("◆ {one}"), "", Choice::Toggle(one.clone())));
    set.chain([Item::new("  add one…", "", Choice::Perform(Command::Break))]).collect()
}
