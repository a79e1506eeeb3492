//! The help screen.

use ratatui::layout::Constraint::Fill;
use ratatui::layout::{Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::screen::{Action, Layer, Screen};
use crate::session::Workspace;
use crate::tui::draw::canvas::Pane;
use crate::tui::draw::painter::Painter;
use crate::tui::draw::text::wrapped;
use crate::tui::draw::theme::Look;
use crate::tui::input::commands::{Command, ESSENTIAL, Entry, GROUPS, entries};
use crate::tui::input::events::Key;

const NARROWEST_COLUMN: u16 = 56;
const KEY_WIDTH: usize = 7;

#[derive(Default)]
pub struct Help {
    /// What keys have scrolled by since the last drawing.
    scrolled: isize,
}

impl Screen for Help {
    fn layer(&self) -> Layer {
        Layer::Dialog
    }

    /// A key that does not scroll closes the help, and then does what the help says.
    fn key(&mut self, key: Key, workspace: &mut Workspace) -> Action {
        match (key.rows_moved(), Command::for_key(key)) {
            (Some(rows), _) => {
                self.scrolled += rows;
                Action::Stay
            }
            (_, None | Some(Command::Help | Command::Escape)) if workspace.is_empty() => {
                Action::Perform(Command::Examples)
            }
            (_, None | Some(Command::Help | Command::Escape)) => Action::Close,
            _ => Action::Pass,
        }
    }

    fn draw(&mut self, painter: &mut Painter) {
        let screen = painter.frame.area();
        painter.canvas.scroll(Pane::Help, std::mem::take(&mut self.scrolled));
        let hints =
            [("↑↓", "scroll"), (Command::Commands.key(), "search"), ("Esc", "close"), Command::Quit.hint()];
        let inside = painter.dialog(screen, "keys", screen.height.into(), &hints);
        let count = usize::from(inside.width / NARROWEST_COLUMN).max(1);
        let areas = Layout::horizontal(vec![Fill(1); count]).split(inside);
        let groups = groups(painter.look, areas[0].width.into());
        let share = groups.iter().map(Vec::len).sum::<usize>().div_ceil(count);
        let (mut columns, mut placed) = (vec![Vec::new(); count], 0);
        for group in groups {
            let column = ((placed + group.len() / 2) / share).min(count - 1);
            placed += group.len();
            columns[column].extend(group);
        }
        let (rows, height) = (columns.iter().map(Vec::len).max().unwrap_or(0) - 1, inside.height.into());
        let top = painter.canvas.top(Pane::Help, rows, height, 0..0);
        painter.canvas.place(inside, Pane::Help);
        for (column, area) in columns.into_iter().zip(areas.iter()) {
            painter.lines(*area, column.into_iter().skip(top).collect());
        }
        if top + height < rows && inside.width > 12 {
            let edge = Rect { x: inside.right() - 10, y: inside.bottom(), width: 9, height: 1 };
            painter.line(edge.intersection(screen), Line::styled(" ↓ more ", painter.look.accent));
        }
    }
}

fn groups(look: &Look, width: usize) -> Vec<Vec<Line<'static>>> {
    let group_lines = |(title, entries): (&str, Vec<&Entry>)| {
        let mut lines = vec![Line::styled(format!(" {title}"), Style::new().bold())];
        for entry in entries {
            let purpose = match &entry.keys[1..] {
                [] => entry.purpose.to_owned(),
                others => format!("{} (also {})", entry.purpose, others.join(", ")),
            };
            lines.extend(row(look, entry.keys[0], look.accent, &purpose, width));
        }
        lines.push(Line::default());
        lines
    };
    let essential = ESSENTIAL.iter().filter_map(|command| entries().find(|entry| entry.command == *command));
    let others = GROUPS.iter().map(|group| {
        (group.title, group.entries.iter().filter(|entry| !ESSENTIAL.contains(&entry.command)).collect())
    });
    [("The ten that matter", essential.collect())]
        .into_iter()
        .chain(others)
        .map(group_lines)
        .chain([legend(look, width)])
        .collect()
}

fn legend(look: &Look, width: usize) -> Vec<Line<'static>> {
    let marks = [
        ("text", look.redex, "The expression that this step replaces"),
        ("text", look.result, "What it becomes"),
        ("text", look.changed, "What else the step changes"),
        ("text", look.untested, "Code that no test reached"),
        ("✗", look.bad, "On the timeline, a failed test or an error"),
    ];
    let rows =
        marks.into_iter().flat_map(|(sample, style, meaning)| row(look, sample, style, meaning, width));
    [Line::styled(" Marks", Style::new().bold())].into_iter().chain(rows).chain([Line::default()]).collect()
}

fn row(look: &Look, key: &str, style: Style, meaning: &str, width: usize) -> Vec<Line<'static>> {
    let keys = [look.text(key)].into_iter().chain(std::iter::repeat(String::new()));
    let row = |(key, text): (String, String)| {
        let gap = " ".repeat(KEY_WIDTH.saturating_sub(key.width()));
        Line::from(vec![Span::raw("  "), Span::styled(key, style), Span::raw(gap + &text)])
    };
    keys.zip(wrapped(&look.text(meaning), width.saturating_sub(KEY_WIDTH + 3))).map(row).collect()
}
