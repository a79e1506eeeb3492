//! The step's pictures at full size. Moves through the run leave it on show.

use super::prompt::Prompt;
use super::screen::{Action, Layer, Screen};
use crate::session::{Exhibit, Workspace};
use crate::tui::draw::painter::Painter;
use crate::tui::draw::panes::pictures::SCREEN_ZOOM;
use crate::tui::input::commands::Command;
use crate::tui::input::events::Key;

pub struct Gallery {
    pub index: usize,
}

impl Screen for Gallery {
    fn layer(&self) -> Layer {
        Layer::Page
    }

    fn key(&mut self, key: Key, workspace: &mut Workspace) -> Action {
        let (session, count) = (workspace.session(), workspace.session().cursor.exhibits().len());
        let last = count.saturating_sub(1);
        self.index = self.index.min(last);
        match Command::for_key(key) {
            Some(Command::Escape | Command::Pictures) if !session.is_busy() => return Action::Close,
            Some(Command::SavePicture) if count > 0 => return Prompt::ask_to_save(self.index, session),
            Some(Command::ScrollUp) => self.index = self.index.saturating_sub(1),
            Some(Command::ScrollDown) => self.index = (self.index + 1).min(last),
            // The pictures are those of a question, which the key may answer.
            _ if session.hunt.is_some() => return Action::Pass,
            Some(command) => return Action::Perform(command),
            None => {}
        }
        Action::Stay
    }

    fn draw(&mut self, painter: &mut Painter) {
        let screen = painter.frame.area();
        let exhibits = painter.session.cursor.exhibits();
        let index = self.index.min(exhibits.len().saturating_sub(1));
        let first = if painter.session.hunt.is_some() { ("y n", "answer") } else { ("←→", "step") };
        let hints = [first, ("↑↓", "other pictures"), Command::SavePicture.hint(), ("Esc", "close")];
        let title = exhibits.get(index).map_or("no picture at this step".into(), |exhibit| {
            format!("picture {} of {} · {}", index + 1, exhibits.len(), exhibit.label())
        });
        let room = painter.stage(screen, &title);
        if painter.session.cursor.compares_pictures() {
            painter.exhibition(exhibits, room, SCREEN_ZOOM, u64::MAX);
        } else if let Some(Exhibit { picture, caption, .. }) = exhibits.get(index) {
            painter.picture(picture, painter.scale(picture, room, SCREEN_ZOOM), room, *caption);
        }
        painter.foot(screen, &hints);
    }
}
