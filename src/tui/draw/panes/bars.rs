//! The single rows: the title, the timeline and the status.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::source::short_name;
use crate::session::{Session, Suggestion};
use crate::term::Moment;
use crate::trace::Frontier;
use crate::tui::draw::canvas::Target;
use crate::tui::draw::painter::{Painter, indented, row_of};
use crate::tui::draw::text::{shortened, wrapped};
use crate::tui::input::commands::{Command, KeyHint};

/// How many failures are marked on the timeline.
const MOST_MARKS: usize = 5000;

impl Painter<'_, '_> {
    pub fn title(&mut self, area: Rect) {
        let position = if self.workspace.is_empty() { String::new() } else { self.session.position() };
        let file = Some(short_name(&self.workspace.document.source)).filter(|name| !name.is_empty());
        let name = match (file, &self.workspace.asked) {
            (Some(file), Some(asked)) => {
                format!("{file} › {}", shortened(&self.workspace.interactions[asked.index].text, 40))
            }
            (Some(file), None) => file,
            (None, _) => "substep".into(),
        };
        // Unusual rules change every step, so they are named however narrow the row is.
        let rules = self.session.program().language.rules.if_unusual();
        let rules = rules.map_or(String::new(), |rules| format!(" · {}", rules.title));
        let room = usize::from(area.width).saturating_sub(position.len() + 3 + rules.width());
        let name = shortened(&self.look.text(&name), room);
        let remark = match self.session.settings().hiding(self.session.program()) {
            Some(hiding) => self.look.text(&shortened(&hiding, room.saturating_sub(name.width() + 3))),
            None => self.session.program().language.title.into(),
        };
        let remark =
            if name.width() + 3 + remark.width() <= room { format!(" · {remark}") } else { String::new() };
        let left = vec![
            Span::styled(format!(" {name}"), Style::new().bold()),
            Span::styled(remark + &rules, self.look.faint),
        ];
        self.line(area, left.into());
        let start = usize::from(area.width).saturating_sub(position.len() + 1);
        self.line(indented(area, start), Line::styled(position, self.look.accent));
    }

    pub fn welcome(&mut self, area: Rect, hints: Rect) {
        self.paragraph(
            indented(area, 1),
            "\nsubstep shows how a program runs, one step of algebra at a time.",
        );
        self.hints(hints, &self.usual_hints());
    }

    pub fn timeline(&mut self, area: Rect) {
        let (timeline, look) = (self.session.timeline(), self.look);
        let open_end = if timeline.frontier() == Frontier::End { "" } else { "┄┄┄" };
        let cells = usize::from(area.width).saturating_sub(2 + open_end.chars().count());
        if area.is_empty() || cells < 2 {
            return;
        }
        let start = timeline.start().0;
        let length = u128::from(self.session.run.last_stop().0.saturating_sub(start).max(1));
        let last = cells as u128 - 1;
        let cell_of =
            |moment: Moment| (u128::from(moment.0.saturating_sub(start)) * last / length).min(last) as usize;
        let here = cell_of(self.session.moment());
        let mut bar: Vec<Span> =
            (0..cells)
                .map(|cell| {
                    if cell < here {
                        Span::styled("━", look.accent)
                    } else {
                        Span::styled("─", look.faint)
                    }
                })
                .collect();
        let mut moments: Vec<Moment> =
            (0..=last).map(|cell| Moment(start + ((cell * length + last / 2) / last) as u64)).collect();
        for moment in &self.session.bookmarks {
            (bar[cell_of(*moment)], moments[cell_of(*moment)]) = (Span::styled("◆", look.accent), *moment);
        }
        for moment in self.session.run.failures().take(MOST_MARKS) {
            (bar[cell_of(moment)], moments[cell_of(moment)]) = (Span::styled("✗", look.bad), moment);
        }
        bar[here] = Span::styled("●", look.accent);
        bar.push(Span::styled(open_end, look.faint));
        self.line(indented(area, 1), bar.into());
        for (cell, moment) in moments.into_iter().enumerate() {
            self.canvas.offer(Rect { width: 1, ..indented(area, cell + 1) }, Target::Timeline(moment));
        }
    }

    /// The bottom row: progress, or else a notice, or else hints.
    pub fn status(&mut self, area: Rect, hints: &[KeyHint]) {
        let progress =
            self.session.progress().map(|progress| format!("{progress}. {} stops.", Command::Escape.key()));
        match progress.or_else(|| notice_of(self.session)) {
            Some(text) => self.notice(
                row_of(self.frame.area(), self.frame.area().height.saturating_sub(1).into()),
                &text,
                self.look.accent,
            ),
            None => self.hints(area, hints),
        }
    }

    /// Text that ends in the row `area`, and covers as many above as it needs, short of the title.
    pub fn notice(&mut self, area: Rect, text: &str, style: Style) {
        let mut lines = wrapped(&self.look.text(text), usize::from(area.width).saturating_sub(2));
        lines.truncate(usize::from(area.y).min(4));
        let height = lines.len() as u16;
        let area = Rect { y: area.bottom().saturating_sub(height), height, ..area };
        self.clear(area);
        self.lines(indented(area, 1), lines.into_iter().map(|line| Line::styled(line, style)).collect());
    }
}

/// What the last move has to say, with the keys for what it suggests.
pub fn notice_of(session: &Session) -> Option<String> {
    let notice = session.notice.as_ref()?;
    let (forward, back) = (Command::Continue.key(), Command::ContinueBack.key());
    let suggestion = match notice.suggestion {
        None => String::new(),
        Some(Suggestion::PreviousMatch) => format!(" {} looks back.", Command::PreviousMatch.key()),
        Some(Suggestion::PreviousBreakpoint) => format!(" {back} looks back."),
        Some(Suggestion::NewBreakpoint) => format!(" {forward} continues to it, and {back} goes back to it."),
        Some(Suggestion::Evaluate) => {
            format!(" Press {} and type a call that goes wrong.", Command::Evaluate.key())
        }
        Some(Suggestion::Help) => format!(" {} lists the keys.", Command::Help.key()),
        Some(Suggestion::BackOver) => format!(" {} goes back.", Command::BackOver.key()),
    };
    Some(notice.text.clone() + &suggestion)
}
