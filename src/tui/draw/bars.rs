//! The single rows: the title, the timeline, the hints and the prompt.

use std::cmp::Reverse;

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::source::short_name;
use super::text::{shortened, wrapped};
use super::{Painter, Target, indented, row_of};
use crate::reduce::Event;
use crate::syntax::Purpose;
use crate::term::{Moment, Need};
use crate::trace::Frontier;
use crate::tui::app::Overlay;
use crate::tui::commands::{Command, Hint};
use crate::tui::keys;
use crate::tui::prompt::Prompt;
use crate::tui::world::pace;

const FEWEST_COLUMNS_FOR_WIDE_GAPS: u16 = 60;
/// How many failures are marked on the timeline.
const MOST_MARKS: usize = 5000;

/// How much the hint for `key` is wanted at this place in the row.
fn worth(key: &str, index: usize) -> (u8, Reverse<usize>) {
    let rank = match (key, index) {
        ("?" | "Esc", _) => 3,
        (_, 1) => 2,
        ("q", _) => 1,
        _ => 0,
    };
    (rank, Reverse(index))
}

impl Painter<'_, '_> {
    pub(super) fn title(&mut self, area: Rect) {
        let position = if self.app.is_empty() { String::new() } else { self.session.position() };
        let file = Some(short_name(&self.app.document.source)).filter(|name| !name.is_empty());
        let name = match (file, &self.app.asked) {
            (Some(file), Some(asked)) => format!("{file} › {}", shortened(&asked.text, 40)),
            (Some(file), None) => file,
            (None, _) => "substep".into(),
        };
        let room = usize::from(area.width).saturating_sub(position.len() + 3);
        let name = shortened(&self.look.text(&name), room);
        let language = Some(match self.session.lens().hiding() {
            Some(hiding) => {
                self.look.text(&format!(" · {}", shortened(&hiding, room.saturating_sub(name.width() + 3))))
            }
            None => format!(" · {}", self.session.program().language.title),
        });
        let language =
            language.filter(|language| name.width() + language.width() <= room).unwrap_or_default();
        let left = vec![
            Span::styled(format!(" {name}"), Style::new().bold()),
            Span::styled(language, self.look.faint),
        ];
        self.line(area, left.into());
        let start = usize::from(area.width).saturating_sub(position.len() + 1);
        self.line(indented(area, start), Line::styled(position, self.look.accent));
    }

    pub(super) fn welcome(&mut self, area: Rect, hints: Rect) {
        self.paragraph(
            indented(area, 1),
            "\nsubstep shows how a program runs, one step of algebra at a time.",
        );
        self.hints(hints, &self.usual_hints());
    }

    pub(super) fn timeline(&mut self, area: Rect) {
        let (timeline, look) = (self.session.timeline(), self.look);
        let open_end = if timeline.frontier() == Frontier::End { "" } else { "┄┄┄" };
        let cells = usize::from(area.width).saturating_sub(2 + open_end.chars().count());
        if area.is_empty() || cells < 2 {
            return;
        }
        let start = timeline.start().0;
        let length = u128::from(self.session.last_stop().0.saturating_sub(start).max(1));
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
        for moment in self.session.failures().take(MOST_MARKS) {
            (bar[cell_of(moment)], moments[cell_of(moment)]) = (Span::styled("✗", look.bad), moment);
        }
        bar[here] = Span::styled("●", look.accent);
        bar.push(Span::styled(open_end, look.faint));
        self.line(indented(area, 1), bar.into());
        for (cell, moment) in moments.into_iter().enumerate() {
            self.canvas.offer(Rect { width: 1, ..indented(area, cell + 1) }, Target::Moment(moment));
        }
    }

    /// The bottom row: progress, or else a notice, or else hints.
    pub(super) fn status(&mut self, area: Rect, hints: &[Hint]) {
        let progress =
            self.session.progress().map(|progress| format!("{progress}. {} stops.", Command::Escape.key()));
        match progress.or_else(|| self.session.notice.clone()) {
            Some(text) => self.notice(
                row_of(self.frame.area(), self.frame.area().height.saturating_sub(1).into()),
                &text,
                self.look.accent,
            ),
            None => self.hints(area, hints),
        }
    }

    /// Text that ends in the row `area`, and covers as many above as it needs, short of the title.
    fn notice(&mut self, area: Rect, text: &str, style: Style) {
        let mut lines = wrapped(&self.look.text(text), usize::from(area.width).saturating_sub(2));
        lines.truncate(usize::from(area.y).min(4));
        let height = lines.len() as u16;
        let area = Rect { y: area.bottom().saturating_sub(height), height, ..area };
        self.clear(area);
        self.lines(indented(area, 1), lines.into_iter().map(|line| Line::styled(line, style)).collect());
    }

    /// The few keys that make most sense here.
    pub(super) fn usual_hints(&self) -> Vec<Hint> {
        let (app, session) = (self.app, self.session);
        match (&app.overlay, &session.hunt, &session.selection) {
            (Some(Overlay::WorldKey), ..) => return vec![("any key", "goes to the world")],
            (Some(Overlay::Hunt), Some(hunt), _) => return hunt.hints(),
            (Some(Overlay::Selecting), _, Some(selected)) => return selected.hints(),
            _ => {}
        }
        let way_back = (Command::Escape, app.asked.is_some() && !app.document.is_blank());
        if session.program().mistake.is_some() || session.step().event == Event::End {
            let offers = [
                (Command::Edit, session.program().mistake.is_some() && app.document.path().is_some()),
                (Command::Evaluate, app.file.program().mistake.is_none()),
                way_back,
                (Command::Examples, true),
                (Command::Help, true),
                (Command::Quit, true),
            ];
            return offers
                .into_iter()
                .filter(|(_, is_apt)| *is_apt)
                .map(|(command, _)| command.hint())
                .collect();
        }
        let is_at_world = session.need().is_some() && session.waiting_world().is_some();
        let has_failed = session.failures().next().is_some();
        let form = session.step().before.form_index();
        let is_defining =
            session.step().before.form().is_some_and(|form| form.purpose == Purpose::Definition);
        let apt = [
            way_back,
            (Command::Play, session.waiting_world().is_some() || !session.frames().is_empty()),
            (Command::SendKey, is_at_world),
            (Command::SendEvents, is_at_world),
            (Command::Continue, !app.breakpoints.is_empty()),
            (Command::NextMatch, app.query.is_some()),
            (Command::Failure, has_failed && !session.is_at_failure()),
            (Command::FindBug, session.is_at_failure()),
            (Command::Edit, session.is_at_failure() && app.document.path().is_some()),
            (Command::NextForm, is_defining && session.expressions_and_tests().next_back() > Some(form)),
            (Command::HiddenForward, !session.lens().filter.shows_everything()),
            (Command::Unfold, session.is_abridged()),
            (Command::Pictures, !session.exhibits().is_empty()),
        ];
        let apt = apt.into_iter().filter(|(_, is_apt)| *is_apt).map(|(command, _)| command);
        let zoom = (self.canvas.form.is_cramped || app.panes.is_zoomed).then_some(Command::Zoom);
        let usual = [Command::Outline, Command::Over, Command::Evaluate].into_iter().chain(zoom);
        let usual = usual.chain([Command::Help, Command::Quit]);
        let first = match session.step().event {
            Event::Waiting(need) if pace(need).is_some() => ("→", "tick"),
            Event::Waiting(Need::InputLine) => ("→", "type it"),
            _ => ("←→", "step"),
        };
        [first].into_iter().chain(apt.chain(usual).map(Command::hint)).collect()
    }

    /// Hints that do not fit are dropped. Each can be clicked.
    pub(super) fn hints(&mut self, area: Rect, hints: &[Hint]) {
        let mut hints: Vec<_> =
            hints.iter().map(|(key, label)| (*key, self.look.text(key), *label)).collect();
        let gap = if area.width < FEWEST_COLUMNS_FOR_WIDE_GAPS { 2 } else { 3 };
        let width = |(_, key, label): &(&str, String, &str)| key.width() + 1 + label.width() + gap;
        while hints.iter().map(width).sum::<usize>() >= usize::from(area.width) + gap
            && let Some(least) = (1..hints.len()).min_by_key(|index| worth(hints[*index].0, *index))
        {
            hints.remove(least);
        }
        self.clear(area);
        let mut rest = indented(area, 1);
        for hint in &hints {
            let (name, key, label) = hint;
            self.line(rest, vec![Span::styled(key, self.look.accent), Span::raw(format!(" {label}"))].into());
            if let Some(key) = keys::named(name.trim_start_matches('←')) {
                self.canvas.offer(
                    Rect { width: rest.width.min((width(hint) - gap) as u16), ..rest },
                    Target::Key(key),
                );
            }
            rest = indented(rest, width(hint));
        }
    }

    pub(super) fn prompt(&mut self, screen: Rect, prompt: &Prompt) {
        let row = |from_bottom: usize| {
            usize::from(screen.height)
                .checked_sub(from_bottom)
                .map_or(Rect::ZERO, |index| row_of(screen, index))
        };
        match &prompt.complaint {
            Some(complaint) => self.notice(row(2), complaint, self.look.bad),
            None => {
                let usual = prompt.usual.as_ref().map(|usual| format!(" Enter alone: {usual}"));
                self.notice(
                    row(2),
                    &format!("{}{}", prompt.question.advice(), usual.unwrap_or_default()),
                    self.look.faint,
                );
            }
        }
        let label = format!(" {} › ", prompt.question.label());
        self.clear(row(1));
        self.line(row(1), Line::styled(&label, self.look.accent));
        prompt.field.draw(self.frame, indented(row(1), label.width()), self.look);
    }
}
