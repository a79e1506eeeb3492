//! The pane with the stack of calls.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use ratatui::widgets::Borders;
use unicode_width::UnicodeWidthStr;

use crate::debug;
use crate::tui::draw::canvas::{Pane, Target};
use crate::tui::draw::code::Row;
use crate::tui::draw::painter::{Painter, row_of};
use crate::tui::draw::text::shortened;

const MOST_CALLS_LISTED: usize = 100;

impl Painter<'_, '_> {
    /// The innermost call is first. A click goes to where a call began.
    pub fn stack(&mut self, area: Rect) {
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
            self.canvas.offer(row_of(inside, index), Target::Call(call.moment));
        }
    }
}
