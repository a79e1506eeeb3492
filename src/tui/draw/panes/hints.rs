//! The keys that the bottom row offers.

use std::cmp::Reverse;

use ratatui::layout::Rect;
use ratatui::text::Span;
use unicode_width::UnicodeWidthStr;

use crate::reduce::Event;
use crate::session::pace;
use crate::term::Need;
use crate::tui::draw::canvas::Target;
use crate::tui::draw::painter::{Painter, indented};
use crate::tui::input::commands::{Command, KeyHint};
use crate::tui::input::events::Key;

const FEWEST_COLUMNS_FOR_WIDE_GAPS: u16 = 60;

/// When the row is too short, the hints that are worth least are dropped first.
fn worth(key: &str, index: usize) -> (u8, Reverse<usize>) {
    let rank = match (key, index) {
        ("?" | "Esc", _) => 3,
        (_, 1) => 2,
        ("q", _) => 1,
        _ => 0,
    };
    (rank, Reverse(index))
}

fn those_apt(offers: impl IntoIterator<Item = (Command, bool)>) -> impl Iterator<Item = KeyHint> {
    offers.into_iter().filter(|(_, is_apt)| *is_apt).map(|(command, _)| command.hint())
}

impl Painter<'_, '_> {
    /// The few keys that make most sense here.
    pub fn usual_hints(&self) -> Vec<KeyHint> {
        let (workspace, session) = (self.workspace, self.session);
        let way_back = (Command::Escape, workspace.asked.is_some() && !workspace.document.is_blank());
        if session.program().mistake.is_some() || session.step().event == Event::End {
            let offers = [
                (Command::Edit, session.program().mistake.is_some() && workspace.document.path().is_some()),
                (Command::Evaluate, workspace.file.program().mistake.is_none()),
                way_back,
                (Command::Examples, true),
                (Command::Help, true),
                (Command::Quit, true),
            ];
            return those_apt(offers).collect();
        }
        let is_at_world = session.need().is_some() && session.run.waiting_world().is_some();
        let has_failed = session.run.failures().next().is_some();
        let form = session.step().before.form_index();
        let has_later_test = || session.run.expressions_and_tests().next_back() > Some(form);
        let has_diagram = self.canvas.arrangement.has_diagram;
        let has_trouble = has_failed || session.run.endless.is_some();
        let is_at_trouble = session.is_at_failure() || session.is_at_the_loop();
        let is_untested =
            workspace.asked.is_none() && session.run.never_ran().is_some_and(|spans| !spans.is_empty());
        // The first that is apt is the one that helps now, and a narrow row keeps it.
        let offers = [
            (Command::FindBug, session.is_at_failure()),
            (Command::Failure, has_trouble && !is_at_trouble),
            (Command::Edit, is_at_trouble && workspace.document.path().is_some()),
            (Command::Play, session.run.has_world()),
            (Command::SendKey, is_at_world),
            (Command::SendEvents, is_at_world),
            (Command::Continue, !workspace.breakpoints.is_empty()),
            (Command::NextMatch, workspace.query.is_some()),
            (Command::Pictures, session.cursor.compares_pictures()),
            (
                Command::FindBug,
                !session.is_at_failure()
                    && session.is_at_end()
                    && session.step().rule().is_some()
                    && !has_trouble,
            ),
            (Command::Untested, is_untested && !has_trouble),
            way_back,
            (Command::NextForm, session.cursor.is_in_a_definition() && has_later_test()),
            (Command::HiddenForward, !session.settings().filter.shows_everything()),
            (
                Command::Diagram,
                has_diagram
                    || (session.program().language.has_effects
                        && session.timeline().furthest().effects.store.has_state()),
            ),
            (Command::Unfold, session.cursor.is_abridged() || (has_diagram && self.canvas.is_diagram_folded)),
            (Command::Pictures, !session.cursor.exhibits().is_empty() && !session.cursor.compares_pictures()),
            (Command::Values, is_at_trouble),
            (Command::Outline, workspace.asked.is_none()),
            (Command::Over, true),
            (Command::Evaluate, true),
            (Command::Zoom, self.canvas.form.is_cramped || self.canvas.arrangement.is_zoomed),
            (Command::Help, true),
            (Command::Quit, true),
        ];
        let first = match session.step().event {
            Event::Waiting(need) if pace(need).is_some() => ("→", "tick"),
            Event::Waiting(Need::InputLine) => ("→", "type it"),
            _ => ("←→", "step"),
        };
        let relabelled = |hint: KeyHint| {
            if hint == Command::Failure.hint() && !has_failed { (hint.0, "to the loop") } else { hint }
        };
        [first].into_iter().chain(those_apt(offers).map(relabelled)).collect()
    }

    /// Hints that do not fit are dropped. Each can be clicked.
    pub fn hints(&mut self, area: Rect, hints: &[KeyHint]) {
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
            if let Some(key) = Key::named(name.trim_start_matches('←')) {
                self.canvas.offer(
                    Rect { width: rest.width.min((width(hint) - gap) as u16), ..rest },
                    Target::Key(key),
                );
            }
            if name.starts_with('←') {
                self.canvas.offer(Rect { width: rest.width.min(1), ..rest }, Target::Key(Key::Left));
            }
            rest = indented(rest, width(hint));
        }
    }
}
