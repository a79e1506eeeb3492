//! Practice mode: the student picks each redex and types its result, or types each whole term.

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;

use crate::debug::Side;
use crate::practice::{Hint, Question, Score};
use crate::print::TokenKind;
use crate::reduce::Event;
use crate::session::{Destination, Mode, Session, Workspace};
use crate::syntax::Purpose;
use crate::term::{Focus, Moment};
use crate::tui::draw::canvas::Target;
use crate::tui::draw::code::refocused;
use crate::tui::draw::page::{hint_line, inset, prose, take_bottom, take_top, term_rows, tone, top_for};
use crate::tui::draw::painter::{Painter, indented};
use crate::tui::draw::theme::Look;
use crate::tui::input::commands::{Command, KeyHint};
use crate::tui::input::events::{Key, Time};
use crate::tui::input::field::Field;
use crate::tui::screens::screen::{Action, Layer, Screen};

const MOST_LINES_OF_ADVICE: usize = 3;

const KEYS: [KeyHint; 10] = [
    ("← →", "move among the parts"),
    ("↑ ↓", "a larger or smaller part"),
    ("Enter", "pick, check or go on"),
    ("(", "type the whole term"),
    ("↑", "copy, to edit the answer"),
    ("Ctrl-U", "clear the answer"),
    ("Tab", "show me, for no point"),
    ("T", "change the theme"),
    ("Esc", "finish, and see the score"),
    ("q", "quit"),
];

enum Stage {
    /// With the index of the choice that the cursor is on.
    Picking(Question, usize),
    /// What the redex becomes.
    Typing(Question, Field),
    /// The whole next term, or that there is none.
    Writing(Question, Field),
    /// The event is a value or an error. The student may say so, or go on.
    Offering(Question),
    /// The event is on show, and the next key goes on.
    Showing,
    Summary,
}

/// What the last try came to.
enum Feedback {
    None,
    Right,
    Wrong(Hint),
}

pub struct Practice {
    /// The event that `stage` is about.
    event: (Moment, Event),
    stage: Stage,
    feedback: Feedback,
    score: Score,
    /// Whether the student has chosen to write whole terms.
    writes: bool,
    shows_keys: bool,
    /// How far the keys have moved a long result.
    scrolled: isize,
}

fn first_stage(session: &Session, writes: bool) -> Stage {
    match Question::about(session.step(), &session.settings().filter) {
        Some(question) if writes && (question.asks_result || !question.is_about_a_step()) => {
            Stage::Writing(question, Field::default())
        }
        Some(question) if !question.is_about_a_step() => Stage::Offering(question),
        Some(question) if question.choices.len() > 1 => Stage::Picking(question, 0),
        Some(question) => after_picking(question),
        None => Stage::Showing,
    }
}

fn after_picking(question: Question) -> Stage {
    if question.asks_result { Stage::Typing(question, Field::default()) } else { Stage::Showing }
}

/// The choice that an arrow leads to: left and right in reading order, up to the enclosing one and down into it.
fn moved(question: &Question, index: usize, key: Key) -> Option<usize> {
    let (choices, count) = (&question.choices, question.choices.len());
    let holds = |outer: usize, inner: usize| choices[outer].end >= choices[inner].end;
    match key {
        Key::Right | Key::Char(' ') => Some((index + 1) % count),
        Key::Left => Some((index + count - 1) % count),
        Key::Up => (0..index).rfind(|outer| holds(*outer, index)),
        Key::Down => Some(index + 1).filter(|inner| *inner < count && holds(index, *inner)),
        _ => None,
    }
}

impl Practice {
    pub fn new(session: &Session) -> Practice {
        let (event, stage) = ((session.moment(), session.step().event), first_stage(session, false));
        Practice {
            event,
            stage,
            feedback: Feedback::None,
            score: Score::default(),
            writes: false,
            shows_keys: false,
            scrolled: 0,
        }
    }

    fn follow(&mut self, session: &Session) {
        let event = (session.moment(), session.step().event);
        if std::mem::replace(&mut self.event, event) != event {
            (self.stage, self.feedback, self.scrolled) =
                (first_stage(session, self.writes), Feedback::None, 0);
        }
    }

    /// Marks what has been picked or typed.
    fn submit(&mut self, session: &mut Session) {
        let (outcome, moment) = match &mut self.stage {
            Stage::Picking(question, index) => {
                (question.check_choice(&question.choices[*index].clone()), question.moment())
            }
            Stage::Typing(question, field) => (question.check_result(field.text()), question.moment()),
            Stage::Writing(question, field) => (question.check_term(field.text()), question.moment()),
            _ => return,
        };
        if moment != self.event.0 {
            session.go(Destination::Event(moment));
            self.event = (session.moment(), session.step().event);
        }
        self.score.record(&outcome);
        match outcome {
            Ok(()) => self.go_on(Feedback::Right),
            Err(hint) => self.feedback = Feedback::Wrong(hint),
        }
    }

    fn go_on(&mut self, feedback: Feedback) {
        self.feedback = feedback;
        if let Stage::Picking(question, _) = std::mem::replace(&mut self.stage, Stage::Showing) {
            self.stage = after_picking(question);
        }
    }

    /// Puts a field that holds `first` in the place of the choices.
    fn start_writing(&mut self, first: char) {
        if let Stage::Picking(question, _) | Stage::Offering(question) =
            std::mem::replace(&mut self.stage, Stage::Showing)
        {
            (self.stage, self.writes) = (Stage::Writing(question, Field::holding(&first.to_string())), true);
        }
    }

    fn next_event(&mut self, session: &mut Session) -> Action {
        if session.need().is_some() {
            return Action::Perform(Command::Forward);
        }
        let after = &session.step().after;
        // The stepper passes over a form's value, but a written calculation ends by saying that it is one.
        let ends_form = matches!(self.event.1, Event::Step(_))
            && after.depth() == 0
            && matches!(after.focus, Focus::Value(_));
        session.go(match after.form() {
            Some(form) if self.writes && ends_form && form.purpose == Purpose::Expression => {
                Destination::Event(after.moment())
            }
            _ => Destination::Next,
        });
        if session.moment() == self.event.0 && !session.is_busy() {
            (self.stage, session.notice) = (Stage::Summary, None);
        }
        self.follow(session);
        Action::Stay
    }

    fn advice(&self, session: &Session, look: &Look) -> (String, Style) {
        let step = session.step();
        let praise = if matches!(self.feedback, Feedback::Right) { "Right. " } else { "" };
        match (&self.feedback, &self.stage) {
            (Feedback::Wrong(hint), _) => {
                let (initial, rest) = hint.name().split_at(1);
                (format!("{}{rest}. {hint}", initial.to_uppercase()), look.bad)
            }
            (_, Stage::Picking(..)) => {
                ("Which part is rewritten next? Or type the next term.".into(), Style::new())
            }
            (_, Stage::Writing(..) | Stage::Offering(_)) => {
                ("Type the next term, or simplest form, or error.".into(), Style::new())
            }
            (_, Stage::Typing(..)) => (format!("{praise}What does it become, in one step?"), Style::new()),
            (Feedback::Right, _) => (format!("{praise}{}", step.sentence()), look.good),
            _ => (step.sentence(), tone(step, look)),
        }
    }

    fn keys(&self) -> &'static [KeyHint] {
        match self.stage {
            Stage::Picking(..) => {
                &[("←→", "move"), ("Enter", "pick"), ("Tab", "show"), ("?", "keys"), ("Esc", "finish")]
            }
            Stage::Typing(..) => &[("Enter", "check"), ("↑", "copy"), ("Tab", "show"), ("Esc", "finish")],
            Stage::Writing(..) => &[
                ("Enter", "check"),
                ("↑", "copy"),
                ("Tab", "show"),
                ("Esc", "finish"),
                ("Backspace", "pick"),
            ],
            Stage::Showing | Stage::Offering(_) => &[("Enter", "go on"), ("Esc", "finish")],
            Stage::Summary => &[("r", "again"), ("Esc", "leave"), ("q", "quit")],
        }
    }

    fn summary(&self, look: &Look) -> Vec<Line<'static>> {
        let Score { points, asked, mistakes, .. } = &self.score;
        let total = format!("{points} of {asked} right at the first try");
        let mut lines = vec![Line::styled(total, if points == asked { look.good } else { look.accent })];
        lines.extend((!mistakes.is_empty()).then(Line::default));
        lines.extend(mistakes.iter().map(|(name, count)| Line::raw(format!("{count} × {name}"))));
        lines
    }

    /// Draws the term, and takes the rows that it needs off `area`.
    fn term(&mut self, painter: &mut Painter, area: &mut Rect, most: usize) {
        let (session, look) = (painter.session, painter.look);
        let (width, view) = (usize::from(area.width), session.cursor.view());
        let rows = match &self.stage {
            Stage::Picking(question, index) => term_rows(
                &[refocused(&question.term, &question.choices[*index])],
                width,
                look,
                Some(look.selected),
            ),
            Stage::Typing(question, _) => {
                term_rows(&[refocused(&question.term, &question.redex)], width, look, Some(look.redex))
            }
            Stage::Writing(question, _) | Stage::Offering(question) => {
                term_rows(&[refocused(&question.term, &(0..0))], width, look, None)
            }
            _ if view.after.is_empty() => {
                term_rows(&view.before, width, look, (self.event.1 == Event::Error).then_some(look.redex))
            }
            _ => term_rows(&view.after, width, look, Some(look.result)),
        };
        let room = take_top(area, rows.len().min(most));
        let top = top_for(&rows, room.height.into(), &mut self.scrolled);
        painter.put_arrows(room, top, rows.len());
        let mut lines = Vec::new();
        for (row, y) in rows.into_iter().skip(top).zip(room.y..room.bottom()) {
            let place =
                |columns: Range<usize>| Rect::new(room.x + columns.start as u16, y, columns.len() as u16, 1);
            for (columns, token) in row.tokens {
                painter.canvas.offer(place(columns), Target::Token { side: Side::Before, doc: 0, token });
            }
            lines.push(row.line);
        }
        painter.lines(room, lines);
    }

    fn exercise(&mut self, painter: &mut Painter, mut area: Rect) {
        let (session, look) = (painter.session, painter.look);
        let (width, gap) = (usize::from(area.width), usize::from(area.height >= 14));
        let (advice, style) = self.advice(session, look);
        let advice = prose(&advice, width, MOST_LINES_OF_ADVICE, look, style);
        take_top(&mut area, gap);
        let most = usize::from(area.height).saturating_sub(advice.len() + 1 + gap).max(1);
        self.term(painter, &mut area, most);
        take_top(&mut area, gap);
        if let Stage::Typing(_, field) | Stage::Writing(_, field) = &self.stage {
            let row = take_top(&mut area, 1);
            painter.line(row, Line::styled("›", look.accent));
            painter.field(indented(row, 2), field);
        }
        painter.lines(take_top(&mut area, advice.len()), advice);
        // The redex's own definition usually comes first, which would give the answer away.
        let mut definitions = session.cursor.view().definitions.clone();
        if matches!(self.stage, Stage::Picking(..) | Stage::Writing(..)) {
            definitions.sort_by(|a, b| a.text.cmp(&b.text));
        }
        let mut lines: Vec<Line> =
            term_rows(&definitions, width, look, None).into_iter().map(|row| row.line).collect();
        if !lines.is_empty() && area.height >= 2 {
            lines.insert(0, Line::styled(format!("─ definitions {}", "─".repeat(width)), look.faint));
            let room = take_bottom(&mut area, lines.len());
            painter.put_arrows(room, 0, lines.len());
            painter.lines(room, lines);
        }
    }
}

impl Screen for Practice {
    fn layer(&self) -> Layer {
        Layer::Base
    }

    fn mode(&self) -> Option<Mode> {
        Some(Mode::Practice)
    }

    fn holds_the_run(&self) -> bool {
        true
    }

    fn key(&mut self, key: Key, workspace: &mut Workspace) -> Action {
        let session = workspace.session_mut();
        self.follow(session);
        let command = Command::for_key(key);
        if std::mem::take(&mut self.shows_keys) && command != Some(Command::Quit) {
            return Action::Stay;
        }
        let goes_on = key == Key::Enter || command == Some(Command::Forward);
        match (&mut self.stage, key) {
            (Stage::Summary, Key::Char('r')) => {
                session.go(Destination::Start);
                *self = Practice::new(session);
            }
            (Stage::Summary, Key::Esc) => return Action::Close,
            (_, Key::Esc) if self.score.asked == 0 => return Action::Close,
            (_, Key::Esc) => self.stage = Stage::Summary,
            (Stage::Picking(..) | Stage::Typing(..) | Stage::Writing(..), Key::Enter) => self.submit(session),
            (Stage::Picking(..) | Stage::Typing(..) | Stage::Writing(..), Key::Tab) => {
                self.score.give_up();
                self.go_on(Feedback::None);
            }
            (Stage::Typing(question, field), Key::Up) => {
                *field = Field::holding(&question.draft());
            }
            (Stage::Writing(question, field), Key::Up) => *field = Field::holding(&question.term.text),
            (Stage::Writing(_, field), Key::Backspace) if field.text().is_empty() => {
                (self.stage, self.writes) = (first_stage(session, false), false);
            }
            (Stage::Typing(_, field) | Stage::Writing(_, field), _) => field.key(key),
            (Stage::Picking(question, index), _) if let Some(next) = moved(question, *index, key) => {
                *index = next
            }
            (Stage::Showing | Stage::Offering(_), Key::Up) => self.scrolled -= 1,
            (Stage::Showing | Stage::Offering(_), Key::Down) => self.scrolled += 1,
            (Stage::Offering(_), _) if key == Key::Tab || (goes_on && self.event.1 == Event::Error) => {
                self.go_on(Feedback::None)
            }
            (Stage::Showing | Stage::Offering(_), _) if goes_on => {
                return self.next_event(session);
            }
            _ if command == Some(Command::Help) => self.shows_keys = true,
            _ if let Some(command @ (Command::Quit | Command::Theme | Command::NextForm)) = command => {
                return Action::Perform(command);
            }
            (Stage::Picking(..) | Stage::Offering(_), Key::Char(first)) => self.start_writing(first),
            _ => {}
        }
        Action::Stay
    }

    fn paste(&mut self, text: &str) -> Action {
        if let Stage::Typing(_, field) | Stage::Writing(_, field) = &mut self.stage {
            field.paste(&text.replace(char::is_control, " "));
        }
        Action::Stay
    }

    fn click(&mut self, target: Target, workspace: &mut Workspace) -> Action {
        match (&mut self.stage, target) {
            (Stage::Picking(question, index), Target::Token { token, .. }) => {
                // A click on a function's name means its call, unless the name is the redex.
                let is_head = token > 0 && question.term.tokens[token - 1].kind == TokenKind::Open;
                let fits = |choice: &Range<usize>| {
                    choice.contains(&token) && (!is_head || choice.len() > 1 || *choice == question.redex)
                };
                if let Some(innermost) = question.choices.iter().rposition(fits) {
                    *index = innermost;
                    self.submit(workspace.session_mut());
                }
            }
            (Stage::Offering(_), _) if self.event.1 == Event::Error => self.go_on(Feedback::None),
            (Stage::Showing | Stage::Offering(_), _) => return self.next_event(workspace.session_mut()),
            _ => {}
        }
        Action::Stay
    }

    fn tick(&mut self, _: Time, session: &mut Session) -> Option<Time> {
        self.follow(session);
        None
    }

    fn draw(&mut self, painter: &mut Painter) {
        let (session, look) = (painter.session, painter.look);
        self.follow(session);
        let mut area = inset(painter.frame.area());
        if self.shows_keys {
            return painter.put_keys(area, &KEYS);
        }
        painter.canvas.offer(painter.frame.area(), Target::Row(0));
        let (title, bottom) = (take_top(&mut area, 1), take_bottom(&mut area, 1));
        let Score { points, asked, .. } = self.score;
        painter.line(title, Line::styled(format!("Practice · score {points}/{asked}"), Style::new().bold()));
        painter.line(title, Line::styled(session.position(), look.accent).right_aligned());
        let notice = session.progress().map(|progress| Line::styled(progress, look.accent));
        painter.line(bottom, notice.unwrap_or_else(|| hint_line(self.keys(), bottom.width.into(), look)));
        match self.stage {
            Stage::Summary => painter.put_in_middle(area, self.summary(look)),
            _ => self.exercise(painter, area),
        }
    }
}
