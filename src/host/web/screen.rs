//! The interface's cells and pictures, as the page draws them.

use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::buffer::Cell;
use ratatui::layout::Size;
use ratatui::style::{Color, Modifier};
use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use super::Browser;
use crate::debug::Finding;
use crate::picture::Picture;
use crate::session::Mode;
use crate::tui::{
    Alphabet, App, Command, Depth, Graphics, GraphicsSupport, HUNT_ANSWERS, Look, Theme, rgb_of,
};

const LARGEST: Size = Size::new(500, 200);
/// A picture is enlarged for a fine display up to this many pixels.
const MOST_FINE_PIXELS: f32 = 4e6;
const CLASSES: [(Modifier, &str); 4] = [
    (Modifier::BOLD, "bold"),
    (Modifier::DIM, "dim"),
    (Modifier::ITALIC, "italic"),
    (Modifier::UNDERLINED, "underlined"),
];

pub struct Screen {
    size: Size,
    /// A cell's size in the page's pixels, and how many of the display's make one of those.
    cell: Size,
    density: f32,
    theme: Theme,
    /// The pictures that the page has, by their places, with the scale of each.
    sent: Vec<(Picture, f32)>,
}

impl Default for Screen {
    fn default() -> Screen {
        Screen {
            size: Size::new(80, 24),
            cell: Size::new(9, 18),
            density: 1.0,
            theme: Theme::Light,
            sent: Vec::new(),
        }
    }
}

/// As CSS. `usual` names the page's own ink or paper.
fn colour(colour: Color, usual: &str) -> String {
    let [red, green, blue] = match colour {
        Color::Rgb(red, green, blue) => [red, green, blue],
        Color::Indexed(index) => rgb_of(index),
        Color::Reset => return format!("var(--{usual})"),
        named => return format!("var(--{})", named.to_string().to_lowercase()),
    };
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// A row as runs of text, each with its width in cells, its two colours and its classes.
/// A character that is not ASCII may come from a font of another width, so it is a run by itself.
fn runs(row: &[Cell]) -> Value {
    let (mut runs, mut column) = (Vec::new(), 0);
    while let Some(first) = row.get(column) {
        let is_like = |cell: &&Cell| {
            first.symbol().is_ascii() && cell.symbol().is_ascii() && cell.style() == first.style()
        };
        let run = &row[column..][..row[column..].iter().take_while(is_like).count().max(1)];
        let (text, width) =
            (String::from_iter(run.iter().map(Cell::symbol)), run.len().max(first.symbol().width()));
        let mut colours = [colour(first.fg, "ink"), colour(first.bg, "paper")];
        colours.rotate_left(first.modifier.contains(Modifier::REVERSED).into());
        let classes = CLASSES.iter().filter(|(modifier, _)| first.modifier.contains(*modifier));
        runs.push(json!([
            text,
            width,
            colours[0],
            colours[1],
            Vec::from_iter(classes.map(|(_, class)| *class)).join(" ")
        ]));
        column += width;
    }
    runs.into()
}

/// The keys that a finger needs most just now, each with a label. The list of commands has the rest.
fn buttons(app: &App, is_typing: bool) -> Vec<(&'static str, &'static str)> {
    use Command::*;
    let session = app.workspace.session();
    let arrows = [("←", "left"), ("↑", "up"), ("↓", "down"), ("→", "right")];
    match (session.hunt.as_ref().map(|hunt| &hunt.finding), app.mode()) {
        _ if is_typing => vec![arrows[1], arrows[2], ("Enter", "enter"), ("Esc", "close")],
        (Some(Finding::Ask(_)), _) => HUNT_ANSWERS.into(),
        (_, Mode::Play | Mode::Practice) => {
            [&arrows[..], &[("Space", "space"), ("Enter", "enter"), ("Esc", "escape")]].concat()
        }
        _ => {
            let for_this_run = if session.run.has_world() { Play } else { FindBug };
            let commands = [Back, Forward, Over, Start, End, for_this_run, Commands];
            commands.map(Command::hint).into_iter().chain([("Esc", "escape")]).collect()
        }
    }
}

impl Screen {
    pub fn look(&self) -> Look {
        Look::new(self.theme, Depth::True, Alphabet::Unicode)
    }

    pub fn arrange(&mut self, request: &Value, app: Option<&mut App>) {
        let number =
            |field: &str, most: u16| request[field].as_u64().unwrap_or(1).clamp(1, most.into()) as u16;
        self.size = Size::new(number("columns", LARGEST.width), number("rows", LARGEST.height));
        self.cell = Size::new(number("cellWidth", 100), number("cellHeight", 200));
        self.density = request["density"].as_f64().unwrap_or(1.0).clamp(1.0, 3.0) as f32;
        let theme = if request["isDark"] == true { Theme::Dark } else { Theme::Light };
        if std::mem::replace(&mut self.theme, theme) != theme {
            app.into_iter().for_each(|app| app.look = self.look());
        }
    }

    /// `words` are for a screen reader.
    pub fn send(&mut self, app: &mut App, words: Vec<String>, browser: &dyn Browser) {
        // This backend only keeps what it is given, which is all that is needed.
        let Ok(mut terminal) = Terminal::new(TestBackend::new(self.size.width, self.size.height));
        let support = GraphicsSupport { graphics: Graphics::Page, cell: Some(self.cell), is_in_tmux: false };
        let Ok(drawn) = terminal.draw(|frame| app.draw(frame, support));
        let rows = Vec::from_iter(drawn.buffer.content.chunks(self.size.width.into()).map(runs));
        let cursor =
            Some(terminal.backend().cursor_position()).filter(|_| terminal.backend().cursor_visible());
        let pictures = self.send_pictures(app, browser);
        let frame = json!({
            "kind": "frame",
            "rows": rows,
            "paper": colour(app.look.base.bg.unwrap_or_default(), "paper"),
            "cursor": cursor.map(|at| [at.x, at.y]),
            "pictures": pictures,
            "words": words,
            "buttons": buttons(app, cursor.is_some()),
            "isPlaying": app.mode() == Mode::Play,
        });
        browser.post(&frame, &[]);
    }

    /// Sends the pixels of each picture that is new in its place, and gives where all of them are.
    fn send_pictures(&mut self, app: &App, browser: &dyn Browser) -> Vec<Value> {
        let (mut places, sent) = (Vec::new(), std::mem::take(&mut self.sent));
        for (index, (picture, scale, area)) in app.pictures_for_the_page().iter().enumerate() {
            let [width, height] = [picture.width(), picture.height()].map(|pixels| pixels as f32 * scale);
            let fine = scale * self.density.min((MOST_FINE_PIXELS / (width * height)).sqrt()).max(1.0);
            if sent.get(index).is_none_or(|old| (old.0.address(), old.1) != (picture.address(), fine)) {
                match picture.render(fine) {
                    Ok(pixels) => browser.post(
                        &json!({ "kind": "picture", "index": index, "width": pixels.width, "height": pixels.height }),
                        &pixels.rgba,
                    ),
                    Err(reason) => {
                        let reason = format!("It cannot be drawn: {reason}.");
                        browser.post(&json!({ "kind": "no-picture", "index": index, "reason": reason }), &[]);
                    }
                }
            }
            self.sent.push((picture.clone(), fine));
            places
                .push(json!({ "cells": [area.x, area.y, area.width, area.height], "size": [width, height] }));
        }
        places
    }
}
