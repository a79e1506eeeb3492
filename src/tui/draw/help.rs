//! The help screen.

use ratatui::layout::Constraint::Fill;
use ratatui::layout::{Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::text::{fitted, wrapped};
use super::{Painter, Pane};
use crate::tui::commands::{Command, GROUPS, Group};

const NARROWEST_COLUMN: u16 = 56;
const KEY_WIDTH: usize = 9;

impl Painter<'_, '_> {
    pub(super) fn help(&mut self, screen: Rect) {
        let hints =
            [("↑↓", "scroll"), (Command::Commands.key(), "search"), ("Esc", "close"), Command::Quit.hint()];
        let inside = self.dialog(screen, "keys", screen.height.into(), &hints);
        let count = usize::from(inside.width / NARROWEST_COLUMN).max(1);
        let areas = Layout::horizontal(vec![Fill(1); count]).split(inside);
        let groups = self.help_groups(areas[0].width.into());
        let share = groups.iter().map(Vec::len).sum::<usize>().div_ceil(count);
        let (mut columns, mut placed) = (vec![Vec::new(); count], 0);
        for group in groups {
            let column = ((placed + group.len() / 2) / share).min(count - 1);
            placed += group.len();
            columns[column].extend(group);
        }
        let (rows, height) = (columns.iter().map(Vec::len).max().unwrap_or(0) - 1, inside.height.into());
        let top = self.canvas.top(Pane::Help, rows, height, 0..0);
        self.canvas.place(inside, Pane::Help);
        for (column, area) in columns.into_iter().zip(areas.iter()) {
            self.lines(*area, column.into_iter().skip(top).collect());
        }
        if top + height < rows && inside.width > 12 {
            let edge = Rect { x: inside.right() - 10, y: inside.bottom(), width: 9, height: 1 };
            self.line(edge.intersection(screen), Line::styled(" ↓ more ", self.look.accent));
        }
    }

    fn help_groups(&self, width: usize) -> Vec<Vec<Line<'static>>> {
        let group_lines = |group: &Group| {
            let mut lines = vec![Line::styled(format!(" {}", group.title), Style::new().bold())];
            for entry in group.entries {
                let purpose = match &entry.keys[1..] {
                    [] => entry.purpose.to_owned(),
                    others => format!("{} (also {})", entry.purpose, others.join(", ")),
                };
                let keys = [entry.keys[0]].into_iter().chain(std::iter::repeat(""));
                for (key, text) in
                    keys.zip(wrapped(&self.look.text(&purpose), width.saturating_sub(KEY_WIDTH + 1)))
                {
                    let key = fitted(&format!("  {}", self.look.text(key)), KEY_WIDTH);
                    lines.push(vec![Span::styled(key, self.look.accent), Span::raw(text)].into());
                }
            }
            lines.push(Line::default());
            lines
        };
        GROUPS.iter().map(group_lines).collect()
    }
}
