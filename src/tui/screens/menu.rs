//! A list to choose from.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use super::interactions::Interactions;
use super::listings::{Choice, Item, Listing, Sign};
use super::prompt::Prompt;
use super::screen::{Action, Layer, Screen};
use crate::session::{Document, Question, Workspace};
use crate::tui::draw::canvas::{Pane, Target};
use crate::tui::draw::painter::{Painter, indented, row_of};
use crate::tui::draw::text::{fitted, shortened};
use crate::tui::input::commands::Command;
use crate::tui::input::events::Key;
use crate::tui::input::field::Field;
use crate::tui::speech::words::Speech;

/// The two bars, the two edges and the query.
const ROWS_AROUND_A_LIST: usize = 5;
/// What a title leaves of the top edge, for the counts of the rows that are out of view.
const COLUMNS_FOR_COUNTS: usize = 16;
/// So many items set the width of the columns, along with those on show, so that scrolling seldom moves them.
const ITEMS_MEASURED: usize = 200;
const MOST_ITEMS_READ: usize = 200;

pub struct Menu {
    listing: Listing,
    selected: usize,
    /// What narrows the list, if it can be searched.
    query: Option<Field>,
}

impl Menu {
    pub fn new(listing: Listing, selected: usize) -> Menu {
        let is_searched = matches!(listing, Listing::Examples | Listing::Commands);
        Menu { listing, selected, query: is_searched.then(Field::default) }
    }

    fn typed(&self) -> &str {
        self.query.as_ref().map_or("", Field::text).trim()
    }

    fn choose(&self, index: usize, workspace: &mut Workspace) -> Action {
        let Some(item) = self.listing.items(workspace, self.typed(), index..index + 1).pop() else {
            return Action::Stay;
        };
        match item.choice {
            Choice::Filter(filter) => workspace.session_mut().change_view(|view| view.filter = filter),
            Choice::Toggle(breakpoint) => {
                workspace.toggle_breakpoint(breakpoint).unwrap_or_else(|complaint| workspace.say(complaint))
            }
            Choice::Skip => return Prompt::ask(Question::Skip, workspace.session().cursor.function()),
            Choice::Perform(command) => return Action::CloseAndPerform(command),
            Choice::Go(destination) => workspace.go(destination),
            Choice::Open(example) => workspace.open(Document::example(example)),
            Choice::Evaluate(text) => workspace.evaluate(&text),
        }
        // A list of switches stays open for the next one.
        if matches!(self.listing, Listing::Filters | Listing::Breakpoints) {
            Action::Stay
        } else {
            Action::Close
        }
    }
}

impl Screen for Menu {
    fn layer(&self) -> Layer {
        Layer::Dialog
    }

    fn key(&mut self, key: Key, workspace: &mut Workspace) -> Action {
        let last = self.listing.count(workspace, self.typed()).saturating_sub(1);
        // No expression starts with `q` or `?`, so they are commands until something has been typed.
        let takes_commands =
            self.query.is_none() || (self.listing == Listing::Examples && self.typed().is_empty());
        match (key, Command::for_key(key), &mut self.query) {
            (Key::Esc | Key::Tab, ..) => return Action::Close,
            (Key::Enter, ..) | (Key::Char(' '), _, None) => {
                return self.choose(self.selected.min(last), workspace);
            }
            (_, Some(command @ (Command::Quit | Command::Help)), _) if takes_commands => {
                return Action::Perform(command);
            }
            (_, Some(Command::Evaluate), _) if takes_commands && self.listing == Listing::Examples => {
                return Interactions::opened_by(key);
            }
            _ if let Some(rows) = key.rows_moved() => {
                self.selected = self.selected.saturating_add_signed(rows).min(last)
            }
            (.., Some(query)) => {
                query.key(key);
                self.selected = 0;
            }
            (Key::Home, ..) => self.selected = 0,
            (Key::End, ..) => self.selected = last,
            _ => {}
        }
        Action::Stay
    }

    fn speak(&self, workspace: &Workspace) -> Option<Speech> {
        let items = |wanted| self.listing.items(workspace, self.typed(), wanted).into_iter().map(Item::aloud);
        let mut lines = vec![format!("List: {}.", self.listing.title(workspace).replace(" · ", ", "))];
        lines.extend(items(0..MOST_ITEMS_READ).zip(1..).map(|(item, number)| format!("{number}. {item}")));
        let count = self.listing.count(workspace, self.typed());
        lines.extend((count > MOST_ITEMS_READ).then(|| format!("And so on, up to {count}.")));
        let highlighted = items(self.selected..self.selected + 1).next();
        Some(Speech { highlighted, ..Speech::of(lines) }.inviting("Type a number to choose, or a command."))
    }

    fn answer(&mut self, line: &str, workspace: &mut Workspace) -> Option<Action> {
        let count = self.listing.count(workspace, self.typed());
        Some(match line.trim().parse::<usize>() {
            Ok(number) if (1..=count).contains(&number) => self.choose(number - 1, workspace),
            Ok(_) => {
                workspace.say(format!("The numbers go from 1 to {count}."));
                Action::Stay
            }
            Err(_) if line.trim().is_empty() => Action::Close,
            Err(_) => Action::Pass,
        })
    }

    fn click(&mut self, target: Target, workspace: &mut Workspace) -> Action {
        if let Target::Row(index) = target { self.choose(index, workspace) } else { Action::Stay }
    }

    fn paste(&mut self, text: &str) -> Action {
        if self.listing == Listing::Examples && text.contains('(') {
            return Interactions::holding(text);
        }
        self.query.iter_mut().for_each(|query| query.paste(text));
        Action::Stay
    }

    fn draw(&mut self, painter: &mut Painter) {
        let screen = painter.frame.area();
        let items = |wanted| self.listing.items(painter.workspace, self.typed(), wanted);
        let (count, look) = (self.listing.count(painter.workspace, self.typed()), painter.look);
        let rows = if self.query.is_some() { screen.height.into() } else { count.max(1) };
        let hints = match self.listing {
            Listing::Examples if painter.workspace.is_empty() => {
                [("↑↓", "choose"), ("Enter", "open"), ("q", "quit")]
            }
            _ => [("↑↓", "choose"), ("Enter", self.listing.verb()), ("Esc", "close")],
        };
        let may_scroll = count + ROWS_AROUND_A_LIST > screen.height.into();
        let room = usize::from(screen.width).saturating_sub(if may_scroll { COLUMNS_FOR_COUNTS } else { 0 });
        let title = shortened(&self.listing.title(painter.workspace), room);
        let mut inside = painter.dialog(screen, &title, rows, &hints);
        let edge = Rect { y: inside.y.saturating_sub(1), ..inside };
        if let Some(query) = &self.query {
            painter.line(inside, Line::styled(" ›", look.accent));
            painter.field(indented(row_of(inside, 0), 3), query);
            inside = Rect { y: inside.y + 1, height: inside.height.saturating_sub(1), ..inside };
        }
        if count == 0 {
            return painter.line(indented(inside, 3), Line::styled("There are none.", look.faint));
        }
        let (selected, height) = (self.selected.min(count - 1), usize::from(inside.height));
        let top = painter.canvas.top(Pane::Menu, count, height, selected..selected + 1);
        painter.count_hidden(edge, top, count.saturating_sub(top + height));
        let (first, shown) = (items(0..ITEMS_MEASURED), items(top..top + height));
        let widest = |text: fn(&Item) -> &String| {
            first.iter().chain(&shown).map(|item| text(item).width()).max().unwrap_or(0)
        };
        let room = usize::from(inside.width).saturating_sub(6);
        let labels = widest(|item| &item.label)
            .min((room * 2 / 3).max(room.saturating_sub(widest(|item| &item.detail))));
        for (index, item) in (top..).zip(shown) {
            let (sign, style) = match item.sign {
                Sign::None => (if index == selected { "▸" } else { " " }, Style::new()),
                Sign::Good => ("✓", look.good),
                Sign::Bad => ("✗", look.bad),
            };
            let parts = [
                (format!(" {sign} "), style),
                (fitted(&look.text(&item.label), labels) + "  ", Style::new()),
                (fitted(&look.text(&item.detail), room - labels) + " ", look.faint),
            ];
            painter.list_row(
                row_of(inside, index - top),
                parts,
                (index == selected).then_some(look.selected),
            );
            painter.canvas.offer(row_of(inside, index - top), Target::Row(index));
        }
    }
}
