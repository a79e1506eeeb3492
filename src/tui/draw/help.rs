//! The help screen.

use ratatui::layout::Constraint::Fill;
use ratatui::layout::{Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::text::wrapped;
use super::{Painter, Pane};
use crate::tui::commands::{Command, GROUPS, Group};

const NARROWEST_COLUMN: u16 = 56;
const KEY_WIDTH: usize = 7;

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
                lines.extend(self.help_row(entry.keys[0], self.look.accent, &purpose, width));
            }
            lines.push(Line::default());
            lines
        };
        GROUPS.iter().map(group_lines).chain([self.legend(width)]).collect()
    }

    fn legend(&self, width: usize) -> Vec<Line<'static>> {
        let look = self.look;
        let marks = [
            ("text", look.redex, "The expression that this step replaces"),
            ("text", look.result, "What it becomes"),
            ("text", look.changed, "What else the step changes"),
            ("✗", look.bad, "On the timeline, a failed test or an error"),
        ];
        let rows = marks
            .into_iter()
            .flat_map(|(sample, style, meaning)| self.help_row(sample, style, meaning, width));
        [Line::styled(" Marks", Style::new().bold())]
            .into_iter()
            .chain(rows)
            .chain([Line::default()])
            .collect()
    }

    fn help_row(&self, key: &str, style: Style, meaning: &str, width: usize) -> Vec<Line<'static>> {
        let keys = [self.look.text(key)].into_iter().chain(std::iter::repeat(String::new()));
        let row = |(key, text): (String, String)| {
            let gap = " ".repeat(KEY_WIDTH.saturating_sub(key.width()));
            Line::from(vec![Span::raw("  "), Span::styled(key, style), Span::raw(gap + &text)])
        };
        keys.zip(wrapped(&self.look.text(meaning), width.saturating_sub(KEY_WIDTH + 3))).map(row).collect()
    }
}
