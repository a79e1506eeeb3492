//! The pane of pictures, and the screens that show one at full size.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::Line;
use ratatui::widgets::Borders;

use crate::picture::Picture;
use crate::session::{Caption, Exhibit};
use crate::tui::draw::canvas::Target;
use crate::tui::draw::painter::Painter;
use crate::tui::input::commands::{Command, KeyHint};

const MOST_IN_THE_PANE: usize = 4;
const SMALLEST_SLOT: (u16, u16) = (15, 5);
/// A picture with more parts than this would slow every step, so it is drawn only on request.
pub const MOST_PARTS_UNASKED: u64 = 100_000;
/// How far a picture is enlarged, at most, in the pane and on its own screen.
const PANE_ZOOM: f32 = 1.0;
pub const SCREEN_ZOOM: f32 = 4.0;
const CLOSE_UP_ZOOM: f32 = 16.0;

/// The title, the body, the timeline and the hints.
fn bands(screen: Rect) -> [Rect; 4] {
    Layout::vertical([Length(1), Fill(1), Length(1), Length(1)]).areas(screen)
}

impl Painter<'_, '_> {
    pub fn pictures(&mut self, area: Rect) {
        let inside = self.pane(area, "pictures", Borders::TOP);
        self.exhibition(self.session.cursor.exhibits(), inside, PANE_ZOOM, MOST_PARTS_UNASKED);
    }

    /// The two pictures of a failed test and their difference, each cut down to where they differ.
    pub fn close_up_pictures(&mut self, area: Rect) {
        let exhibits = self.session.cursor.exhibits();
        let slots = Layout::horizontal(vec![Fill(1); exhibits.len()]).spacing(1).split(area);
        let least = slots
            .iter()
            .min_by_key(|slot| slot.width)
            .map_or(area, |slot| Rect { height: slot.height.saturating_sub(1), ..*slot });
        for (index, (exhibit, slot)) in exhibits.iter().zip(slots.iter()).enumerate() {
            let picture = exhibit.close_up.as_ref().unwrap_or(&exhibit.picture);
            let is_part =
                picture.width() < exhibit.picture.width() || picture.height() < exhibit.picture.height();
            let room = self.pane(
                *slot,
                &format!("{}{}", exhibit.label(), if is_part { ", part" } else { "" }),
                Borders::TOP,
            );
            self.canvas.offer(*slot, Target::Picture(index));
            self.picture(picture, self.scale(picture, least, CLOSE_UP_ZOOM), room, exhibit.caption);
        }
    }

    /// As many of the step's pictures as there is room for. Two that a test compared have one scale.
    pub fn exhibition(&mut self, exhibits: &[Exhibit], inside: Rect, zoom: f32, most_parts: u64) {
        let is_row = inside.width > 2 * inside.height;
        let slots = if is_row { inside.width / SMALLEST_SLOT.0 } else { inside.height / SMALLEST_SLOT.1 };
        let is_comparison = exhibits.first().is_some_and(|first| first.caption == Caption::Actual);
        let count =
            exhibits.len().min(usize::from(slots).clamp(1 + usize::from(is_comparison), MOST_IN_THE_PANE));
        let is_canvas = |exhibit: &Exhibit| matches!(exhibit.caption, Caption::World | Caption::Turtle);
        let shares = exhibits[..count].iter().map(|exhibit| Fill(if is_canvas(exhibit) { 3 } else { 1 }));
        let slots = if is_row { Layout::horizontal(shares).spacing(1) } else { Layout::vertical(shares) }
            .split(inside);
        let rooms: Vec<[Rect; 2]> =
            slots.iter().map(|slot| Layout::vertical([Length(1), Fill(1)]).areas(*slot)).collect();
        let mut scales: Vec<f32> = exhibits
            .iter()
            .zip(&rooms)
            .map(|(exhibit, [_, room])| self.scale(&exhibit.picture, *room, zoom))
            .collect();
        if is_comparison {
            scales = vec![scales.iter().copied().fold(zoom, f32::min); count];
        }
        for (index, ([label, room], scale)) in rooms.into_iter().zip(scales).enumerate() {
            let exhibit = &exhibits[index];
            self.line(label, Line::styled(exhibit.label(), self.look.faint).centered());
            self.canvas.offer(label.union(room), Target::Picture(index));
            if exhibit.picture.parts() > most_parts {
                self.paragraph(room, &format!("Press {} to draw it.", Command::Pictures.key()));
            } else {
                let room = Rect { height: self.cells(&exhibit.picture, scale, room).height, ..room };
                self.picture(&exhibit.picture, scale, room, exhibit.caption);
            }
        }
    }

    /// Draws the title bar and a heading, and gives the room between them and the foot.
    pub fn stage(&mut self, screen: Rect, heading: &str) -> Rect {
        let [title, body, ..] = bands(screen);
        self.title(title);
        self.pane(body, heading, Borders::TOP)
    }

    pub fn foot(&mut self, screen: Rect, hints: &[KeyHint]) {
        let [.., timeline, status] = bands(screen);
        self.timeline(timeline);
        self.status(status, hints);
    }

    pub fn scale(&self, picture: &Picture, room: Rect, most: f32) -> f32 {
        let grain = self.canvas.images.grain();
        let fit =
            |cells: u16, grain: u16, pixels: u64| f32::from(cells) * f32::from(grain) / pixels.max(1) as f32;
        fit(room.width, grain.width, picture.width())
            .min(fit(room.height, grain.height, picture.height()))
            .min(most)
    }

    /// The cells that `picture` covers in the middle of `room`.
    fn cells(&self, picture: &Picture, scale: f32, room: Rect) -> Rect {
        let grain = self.canvas.images.grain();
        let length = |pixels: u64, grain: u16| {
            ((pixels as f32 * scale).round().max(1.0) / f32::from(grain)).ceil() as u16
        };
        let width = length(picture.width(), grain.width).min(room.width);
        let height = length(picture.height(), grain.height).min(room.height);
        Rect { x: room.x + (room.width - width) / 2, y: room.y + (room.height - height) / 2, width, height }
    }

    pub fn picture(&mut self, picture: &Picture, scale: f32, room: Rect, caption: Caption) {
        let area = self.cells(picture, scale, room);
        if area.is_empty() {
            return;
        }
        if let Err(reason) = self.canvas.images.draw(picture, scale, area, self.frame.buffer_mut(), self.look)
        {
            return self.paragraph(room, &format!("It cannot be drawn: {reason}."));
        }
        if caption == Caption::World {
            self.canvas.place_scene(area, picture);
        }
    }
}
