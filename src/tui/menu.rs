//! Lists to choose from.

use std::ops::Range;

use crossterm::event::{KeyCode, KeyEvent};

use super::app::{App, Overlay};
use super::commands::{self, Command};
use super::field::Field;
use super::keys::rows_moved;
use super::outline::{Outcome, summary};
use super::session::Session;
use super::travel::Goal;
use super::{EXAMPLES, Example};
use crate::debug::{Breakpoint, Filter};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Listing {
    Outline,
    /// Also takes an expression.
    Examples,
    Commands,
    Filters,
    Breakpoints,
}

pub struct Menu {
    pub listing: Listing,
    pub selected: usize,
    /// What narrows the list, if it can be searched.
    pub query: Option<Field>,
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

#[derive(Clone)]
pub enum Choice {
    Go(Goal),
    Open(&'static Example),
    Evaluate(String),
    Perform(Command),
    Filter(Filter),
    /// Ask which function to treat as a built-in.
    Skip,
    Toggle(Breakpoint),
    Picture(usize),
}

impl Choice {
    pub fn keeps_the_menu(&self) -> bool {
        matches!(self, Choice::Filter(_) | Choice::Toggle(_))
    }
}

impl Item {
    pub fn new(label: impl Into<String>, detail: impl Into<String>, choice: Choice) -> Item {
        Item { sign: Sign::None, label: label.into(), detail: detail.into(), choice }
    }

    fn matches(&self, query: &str) -> bool {
        let text = format!("{} {}", self.label, self.detail).to_lowercase();
        query.to_lowercase().split_whitespace().all(|word| text.contains(word))
    }
}

impl Menu {
    pub fn new(listing: Listing) -> Menu {
        let is_searched = matches!(listing, Listing::Examples | Listing::Commands);
        Menu { listing, selected: 0, query: is_searched.then(Field::default) }
    }

    pub fn title(&self, app: &App) -> String {
        match self.listing {
            Listing::Outline => outline_title(app.session()),
            Listing::Examples => "choose an example, or type an expression".into(),
            Listing::Commands => "commands".into(),
            Listing::Filters => "hide steps".into(),
            Listing::Breakpoints => "breakpoints".into(),
        }
    }

    /// What `Enter` does.
    pub fn verb(&self) -> &'static str {
        match self.listing {
            Listing::Outline => "go there",
            Listing::Examples => "open",
            Listing::Commands => "do it",
            Listing::Filters => "switch",
            Listing::Breakpoints => "remove or add",
        }
    }

    pub fn typed(&self) -> &str {
        self.query.as_ref().map_or("", Field::text).trim()
    }

    pub fn count(&self, app: &App) -> usize {
        match self.listing {
            Listing::Outline => app.session().outline().count(),
            _ => self.items(app, 0..usize::MAX).len(),
        }
    }

    /// Made afresh each time, since the run goes on behind the menu. Of an outline, which may be very long,
    /// only the `wanted` ones are made.
    pub fn items(&self, app: &App, wanted: Range<usize>) -> Vec<Item> {
        let mut items: Vec<Item> = match self.listing {
            Listing::Outline => {
                let forms = app.session().outline().take(wanted.end).skip(wanted.start);
                return forms.map(|form| form_item(app, form)).collect();
            }
            Listing::Filters => app.session().lens().filter_items(),
            Listing::Breakpoints => app.breakpoint_items(),
            Listing::Examples => EXAMPLES
                .iter()
                .map(|example| Item::new(example.name(), example.description(), Choice::Open(example)))
                .collect(),
            Listing::Commands => commands::entries()
                .map(|entry| Item::new(entry.purpose, entry.keys.join(" "), Choice::Perform(entry.command)))
                .collect(),
        };
        let typed = self.typed();
        items.retain(|item| item.matches(typed));
        if self.listing == Listing::Examples && !typed.is_empty() {
            let place = if typed.starts_with(char::is_alphabetic) { items.len() } else { 0 };
            items.insert(place, Item::new(typed, "Step this expression.", Choice::Evaluate(typed.into())));
        }
        items.into_iter().take(wanted.end).skip(wanted.start).collect()
    }
}

fn outline_title(session: &Session) -> String {
    let tally = session.timeline().furthest().tally();
    let tallies = [(tally.passed, "passed"), (tally.failed, "failed"), (tally.not_run, "not run")];
    let tallies = tallies.iter().filter(|(count, _)| *count > 0);
    format!("outline{}", tallies.map(|(count, word)| format!(" · {count} {word}")).collect::<String>())
}

fn form_item(app: &App, form: usize) -> Item {
    let program = app.session().program();
    let (sign, detail) = match app.session().outcome(form) {
        Outcome::Open => (Sign::None, "not finished".into()),
        Outcome::Done => (Sign::None, String::new()),
        Outcome::Value(text) => (Sign::None, format!("→ {text}")),
        Outcome::Passed => (Sign::Good, String::new()),
        Outcome::Failed(message) => (Sign::Bad, message),
    };
    let label = summary(&program.sources, program.forms[form].term.span);
    Item { sign, label, detail, choice: Choice::Go(Goal::form(form)) }
}

impl App {
    pub(super) fn menu_key(&mut self, mut menu: Menu, key: KeyEvent) {
        let last = menu.count(self).saturating_sub(1);
        let selected = menu.selected.min(last);
        let item = menu.items(self, selected..selected + 1).pop();
        // Where an expression may be typed, none starts with these.
        let takes_commands =
            menu.query.is_none() || (menu.listing == Listing::Examples && menu.typed().is_empty());
        match (key.code, Command::for_key(key), &mut menu.query) {
            (KeyCode::Esc | KeyCode::Tab, ..) => return,
            (KeyCode::Enter, ..) | (KeyCode::Char(' '), _, None) if let Some(item) = item => {
                self.overlay = Some(Overlay::Menu(menu));
                return self.choose(item.choice);
            }
            (_, Some(command @ (Command::Quit | Command::Help)), _) if takes_commands => {
                return self.perform(command);
            }
            _ if let Some(rows) = rows_moved(key) => {
                menu.selected = menu.selected.saturating_add_signed(rows).min(last)
            }
            (.., Some(query)) => {
                query.key(key);
                menu.selected = 0;
            }
            (KeyCode::Home, ..) => menu.selected = 0,
            (KeyCode::End, ..) => menu.selected = last,
            _ => {}
        }
        self.overlay = Some(Overlay::Menu(menu));
    }
}
