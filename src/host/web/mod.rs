//! The interface in a browser. It runs in a worker, and the page in `web/` draws the cells that it is sent.
//!
//! Requests and replies are JSON, as `web/src/messages.ts` lists them.

#[cfg(target_family = "wasm")]
mod bridge;
mod events;
mod files;
#[cfg(any(test, fuzzing))]
pub mod fuzzing;
mod screen;
#[cfg(test)]
mod tests;

use std::rc::Rc;
use std::time::Duration;

use serde_json::{Value, json};

use self::files::Files;
use self::screen::Screen;
use crate::language::LANGUAGES;
use crate::runtime::Host;
use crate::session::{EXAMPLES, Link, LinkedFile, Mode, Site};
use crate::tui::{App, Command, Narrator, Request, Time};

/// How long work goes on before the page's requests are looked at.
const BURST: Duration = Duration::from_millis(40);

/// What the worker does for us.
pub trait Browser {
    /// Sends a reply to the page, with the bytes of a picture or a download.
    fn post(&self, reply: &Value, bytes: &[u8]);

    /// Since 1970.
    fn now(&self) -> Duration;

    /// In bytes.
    fn memory_in_use(&self) -> usize;
}

pub struct Worker {
    browser: Rc<dyn Browser>,
    screen: Screen,
    site: Option<Site>,
    open: Option<Open>,
}

struct Open {
    app: App,
    files: Rc<Files>,
    /// The mode to enter once the run has come to the link's step.
    mode: Option<Mode>,
    narrator: Narrator,
    /// Whether the user has done something that has yet to be announced.
    has_news: bool,
}

impl Worker {
    pub fn new(browser: Rc<dyn Browser>) -> Worker {
        let examples = EXAMPLES.iter().map(|example| {
            let file = LinkedFile { name: example.file.into(), bytes: example.text.into() };
            let program =
                json!({ "files": [file.to_json()], "language": example.language().map(|own| own.id) });
            json!({ "name": example.name(), "description": example.description(), "program": program })
        });
        let languages =
            LANGUAGES.iter().map(|language| json!({ "id": language.id, "title": language.title }));
        let (examples, languages) = (Vec::from_iter(examples), Vec::from_iter(languages));
        browser.post(&json!({ "kind": "ready", "examples": examples, "languages": languages }), &[]);
        Worker { browser, screen: Screen::default(), site: None, open: None }
    }

    pub fn take(&mut self, request: &Value) {
        if let Err(message) = self.carry_out(request) {
            self.browser.post(&json!({ "kind": "problem", "message": message }), &[]);
        }
    }

    /// An error is a sentence for the user.
    fn carry_out(&mut self, request: &Value) -> Result<(), String> {
        let text = |field: &str| request[field].as_str().unwrap_or_default();
        let program = || {
            Link::from_json(&request["program"])
                .map_err(|reason| format!("This program cannot be opened: {reason}."))
        };
        match (text("kind"), &mut self.open) {
            ("site", _) => self.site = text("address").parse().ok(),
            ("screen", open) => self.screen.arrange(request, open.as_mut().map(|open| &mut open.app)),
            ("open", _) => self.start(program()?)?,
            ("follow", _) => self.start(Link::from_fragment(text("fragment"))?)?,
            (_, None) => {}
            ("save", Some(Open { app, files, has_news, .. })) => {
                LinkedFile::from_json(&request["file"]).into_iter().for_each(|file| files.save(file));
                *has_news = app.reload_if_settled();
            }
            ("link", Some(open)) => open.app.perform(Command::Link),
            (_, Some(open)) => {
                events::input_of(request).into_iter().for_each(|input| open.app.handle(input));
                open.has_news |= request["action"] != "move";
            }
        }
        self.meet_request();
        Ok(())
    }

    fn start(&mut self, link: Link) -> Result<(), String> {
        self.open = None;
        let files = Rc::new(Files::new(self.browser.clone(), &link.files));
        // The editor gets the text first, so that a program can be mended even if loading it stops the worker.
        let text = |file: &LinkedFile| {
            let source = files.open_source(file.name.as_ref()).ok()?;
            Some(json!({ "text": source.text(), "isInEditorFormat": source.is_in_editor_format }))
        };
        let texts = Vec::from_iter(link.files.iter().map(text));
        let opened = json!({ "kind": "opened", "program": link.to_json(), "texts": texts });
        self.browser.post(&opened, &[]);
        let mut app = App::new(link.open(files.clone())?, self.screen.look());
        app.workspace.site = self.site.clone();
        if link.has_diagram {
            app.perform(Command::Diagram);
        }
        self.open =
            Some(Open { app, files, mode: Some(link.mode), narrator: Narrator::default(), has_news: true });
        Ok(())
    }

    fn meet_request(&mut self) {
        let Some(Open { app, .. }) = &mut self.open else { return };
        let document = &app.workspace.document;
        let reply = match app.request.take() {
            Some(Request::Edit(path, line)) => {
                json!({ "kind": "edit", "name": path.to_string_lossy(), "line": line })
            }
            Some(Request::Share(link)) => {
                json!({ "kind": "link", "address": link.text, "remarks": link.remarks })
            }
            Some(Request::Quit | Request::Suspend) => json!({ "kind": "leave" }),
            // The page opens it afresh, so that the editor has it too.
            None if document.path().is_none() && !document.is_blank() => {
                json!({ "kind": "example", "file": document.source.name() })
            }
            None => return,
        };
        self.browser.post(&reply, &[]);
    }

    /// Works for a moment and draws. Says how soon there is more to do, if there is.
    pub fn advance(&mut self) -> Option<Duration> {
        let (open, browser) = (self.open.as_mut()?, &*self.browser);
        let (app, until) = (&mut open.app, browser.now() + BURST);
        let was_busy = app.workspace.session().is_busy();
        while app.has_work() && browser.now() < until && app.workspace.session().is_busy() == was_busy {
            app.work();
        }
        let is_busy = app.workspace.session().is_busy();
        open.mode.take_if(|_| !is_busy).into_iter().for_each(|mode| app.enter(mode));
        let due = app.tick(Time(browser.now()));
        let is_time_to_speak = open.has_news && !app.workspace.session().is_busy();
        // A playing world would be a flood of words.
        let words = (is_time_to_speak && app.mode() != Mode::Play).then(|| open.narrator.announcement(app));
        open.has_news &= !is_time_to_speak;
        self.screen.send(app, words.unwrap_or_default(), browser);
        if app.has_work() { Some(Duration::ZERO) } else { due.map(|due| due.0.saturating_sub(browser.now())) }
    }
}
