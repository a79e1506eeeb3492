//! The stack of calls and the tree of calls.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Borders;
use unicode_width::UnicodeWidthStr;

use super::code::Row;
use super::text::{fitted, shortened};
use super::{Painter, Pane, Target, indented, row_of};
use crate::debug::{self, Fold, Outcome};
use crate::tui::menu::Choice;
use crate::tui::session::grouped;
use crate::tui::travel::Goal;
use crate::tui::tree::Browser;

const MOST_CALLS_LISTED: usize = 100;
const FEWEST_COLUMNS_FOR_STEPS: usize = 60;
const STEP_WIDTH: usize = 18;

impl Painter<'_, '_> {
    /// The innermost call is first. A click goes to where a call began.
    pub(super) fn stack(&mut self, area: Rect) {
        if area.height < 2 {
            return;
        }
        let (stack, look) = (debug::stack(&self.session.step().before, MOST_CALLS_LISTED), self.look);
        let inside = self.pane(area, "stack", Borders::TOP);
        let width = usize::from(inside.width).saturating_sub(2);
        let line = |call: &debug::Activation| {
            let text = shortened(&look.text(&call.text), width);
            let names: Vec<String> =
                call.arguments.iter().map(|(name, value)| format!("{name} = {value}")).collect();
            let names = Some(look.text(&format!("  {}", names.join(", "))))
                .filter(|names| text.width() + names.width() <= width);
            Line::from(vec![Span::raw(text), Span::styled(names.unwrap_or_default(), look.faint)])
        };
        let last = if stack.has_more {
            Some("and more further out")
        } else {
            stack.calls.is_empty().then_some("inside no call")
        };
        let lines = stack.calls.iter().map(line).chain(last.map(|words| Line::styled(words, look.faint)));
        let rows: Vec<Row> = lines.map(Row::from).collect();
        let top = self.canvas.top(Pane::Stack, rows.len(), inside.height.into(), 0..1);
        self.place(area, Pane::Stack);
        self.scrolled_rows(area, inside, rows, top);
        for (index, call) in stack.calls.iter().skip(top).enumerate() {
            self.canvas.offer(row_of(inside, index), Target::Choice(Choice::Go(Goal::Moment(call.moment))));
        }
    }

    pub(super) fn tree(&mut self, screen: Rect, browser: &Browser) {
        let hints = [("↑↓", "choose"), ("Enter", "go"), ("→", "open"), ("←", "fold"), ("Esc", "close")];
        let title = if browser.is_growing { "calls (running)" } else { "calls" };
        let inside = self.dialog(screen, title, screen.height.into(), &hints);
        let rows = self.session.tree.as_ref().map_or(&[][..], |tree| tree.rows());
        if rows.is_empty() && !browser.is_growing {
            return self
                .paragraph(indented(inside, 1), "This run calls none of the program's own functions.");
        }
        let (selected, width, look) = (browser.selected(self.session), usize::from(inside.width), self.look);
        let top = self.canvas.top(Pane::Menu, rows.len(), inside.height.into(), selected..selected + 1);
        let below = rows.len().saturating_sub(top + usize::from(inside.height));
        self.count_hidden(Rect { y: inside.y.saturating_sub(1), ..inside }, top, below);
        // In a deep tree the rows around the selected one move left.
        let hidden_levels = rows.get(selected).map_or(0, |row| row.call.level.saturating_sub(width / 6));
        for (index, debug::Row { call, fold, .. }) in
            rows.iter().enumerate().skip(top).take(inside.height.into())
        {
            let indent = (2 * call.level.saturating_sub(hidden_levels)).min(width / 2);
            let sign = match fold {
                Fold::Leaf => ' ',
                Fold::Folded | Fold::More => '▸',
                Fold::Open => '▾',
            };
            let margin = format!(" {:indent$}{sign} {}", "", if call.is_tail { "↳ " } else { "" });
            let step_width = if width >= FEWEST_COLUMNS_FOR_STEPS { STEP_WIDTH } else { 0 };
            let room = width.saturating_sub(margin.width() + step_width);
            let (text, outcome) = match fold {
                Fold::More => ("more calls".into(), String::new()),
                _ => (look.text(&call.text), look.text(&format!(" → {}", call.outcome))),
            };
            let text = shortened(&text, room - outcome.width().min(room / 2));
            let tone = if matches!(call.outcome, Outcome::Error(_)) { look.bad } else { look.good };
            let step = format!("{:>step_width$}", format!("step {} ", grouped(call.step)));
            let fold_area =
                Rect { width: inside.width.min(indent as u16 + 3), ..row_of(inside, index - top) };
            let parts = [
                (margin, look.accent),
                (text.clone(), Style::new()),
                (fitted(&outcome, room - text.width()), tone),
                (step, look.faint),
            ];
            self.list_row(row_of(inside, index - top), parts, (index == selected).then_some(look.selected));
            let jump = Target::Choice(Choice::Go(Goal::Moment(call.moment)));
            self.canvas.offer(
                row_of(inside, index - top),
                if matches!(fold, Fold::More) { Target::Fold(index) } else { jump },
            );
            self.canvas.offer(fold_area, Target::Fold(index));
        }
    }
}
