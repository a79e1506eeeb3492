//! Tests of the interface: a screen, keys, a screen.

mod classroom;
mod debugging;
mod diagrams;
mod editing;
mod effects;
mod limits;
mod monkey;
mod pages;
mod pictures;
mod prompt;
mod stepping;
mod stuck;

use std::rc::Rc;

use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::style::Modifier;
use unicode_width::UnicodeWidthStr;

use super::{Alphabet, App, Button, Depth, Graphics, GraphicsSupport, Input, Key, Look, Mouse, Theme};
use crate::host::Computer;
use crate::language::Language;
use crate::reduce::Settings;
use crate::runtime::Script;
use crate::session::{Document, Example, Setup, Workspace};
use crate::source::Source;

/// Enough for every test's program to end, and few enough that an endless one is still under way.
const SLICES_BETWEEN_KEYS: usize = 3;

/// Uses the interface as a person would, and keeps a record of what was pressed and seen.
pub struct Driver {
    pub app: App,
    graphics: Graphics,
    terminal: Terminal<TestBackend>,
    record: String,
}

/// What the command line would give the interface.
pub struct Launch {
    document: Document,
    pub setup: Setup,
}

pub fn launch(document: Document) -> Launch {
    Launch { document, setup: setup() }
}

pub fn setup() -> Setup {
    Setup { settings: Settings::default(), events: Script::default(), host: Rc::new(Computer) }
}

impl Driver {
    pub fn new(language: &str, program: &str, size: (u16, u16)) -> Driver {
        let mut launch = launch(Document::new(Source::from_text("test.rkt", program)));
        launch.setup.settings.language = Language::with_id(language);
        Driver { record: format!("{language}:\n{program}\n"), ..Driver::launched(launch, size) }
    }

    pub fn example(name: &str, size: (u16, u16)) -> Driver {
        let example = Example::named(name).expect("there is such an example");
        Driver {
            record: format!("examples/{}\n", example.file),
            ..Driver::launched(launch(Document::example(example)), size)
        }
    }

    pub fn launched(launch: Launch, (width, height): (u16, u16)) -> Driver {
        let look = Look::new(Theme::Terminal, Depth::True, Alphabet::Unicode);
        let terminal = Terminal::new(TestBackend::new(width, height)).unwrap();
        let mut driver = Driver {
            app: App::new(Workspace::new(launch.document, launch.setup), look),
            graphics: Graphics::Blocks,
            terminal,
            record: String::new(),
        };
        driver.settle();
        driver
    }

    pub fn settle(&mut self) {
        for _ in 0..SLICES_BETWEEN_KEYS {
            if self.app.has_work() {
                self.app.work();
            }
        }
        let support = GraphicsSupport { graphics: self.graphics, ..GraphicsSupport::default() };
        self.terminal.draw(|frame| self.app.draw(frame, support)).unwrap();
    }

    pub fn send(&mut self, input: Input) {
        self.app.handle(input);
        self.settle();
    }

    /// Presses keys by the names that the help gives them, with spaces between.
    pub fn keys(&mut self, names: &str) -> &mut Driver {
        self.record += &format!("\nkeys: {names}");
        for name in names.split_whitespace() {
            self.send(Input::Key(Key::named(name).unwrap_or_else(|| panic!("no key is called {name}"))));
        }
        self
    }

    pub fn typing(&mut self, text: &str) -> &mut Driver {
        self.record += &format!("\ntyping: {text}");
        text.chars().for_each(|letter| self.send(Input::Key(Key::Char(letter))));
        self
    }

    /// Lets all work come to its end.
    pub fn finish(&mut self) -> &mut Driver {
        while self.app.has_work() {
            self.app.work();
        }
        self.settle();
        self
    }

    /// As `shows`, wherever the lines break.
    #[track_caller]
    pub fn says(&mut self, words: &str) -> &mut Driver {
        let screen = self.text().split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(screen.contains(words), "no {words} in\n{}", self.text());
        self
    }

    /// Types `text` and presses Enter.
    pub fn enter(&mut self, text: &str) -> &mut Driver {
        self.record += &format!("\ntyped: {text}");
        for code in text.chars().map(Key::Char).chain([Key::Enter]) {
            self.send(Input::Key(code));
        }
        self
    }

    pub fn mouse(&mut self, mouse: Mouse, (column, row): (u16, u16)) -> &mut Driver {
        let deed = match mouse {
            Mouse::Press(button) => format!("Down({button:?})"),
            Mouse::Wheel(rows) => format!("Scroll{}", if rows < 0 { "Up" } else { "Down" }),
            other => format!("{other:?}"),
        };
        self.record += &format!("\nmouse: {deed} at column {column}, row {row}");
        self.send(Input::Mouse(mouse, (column, row).into()));
        self
    }

    /// Clicks the first place that shows `text`.
    pub fn click(&mut self, text: &str) -> &mut Driver {
        let screen = self.text();
        let found = screen
            .lines()
            .zip(0..)
            .find_map(|(line, row)| Some((line[..line.find(text)?].width() as u16, row)));
        self.mouse(Mouse::Press(Button::Left), found.unwrap_or_else(|| panic!("no {text} in\n{screen}")))
    }

    pub fn resize(&mut self, (width, height): (u16, u16)) -> &mut Driver {
        self.terminal.backend_mut().resize(width, height);
        self.settle();
        self
    }

    /// Each row's text, and under it a `^` for each highlighted cell, or a `~` if that is underlined too.
    fn rows(&self) -> Vec<(String, String)> {
        let buffer = self.terminal.backend().buffer();
        let row = |y| {
            let (mut text, mut marks) = (String::new(), String::new());
            while text.width() < buffer.area.width.into() {
                let cell = &buffer[(text.width() as u16, y)];
                let mark =
                    match [Modifier::REVERSED, Modifier::UNDERLINED].map(|way| cell.modifier.contains(way)) {
                        [true, true] => "~",
                        [true, false] => "^",
                        _ => " ",
                    };
                text += cell.symbol();
                marks += &mark.repeat(cell.symbol().width());
            }
            (text.trim_end().to_owned(), marks.trim_end().to_owned())
        };
        (0..buffer.area.height).map(row).collect()
    }

    pub fn text(&self) -> String {
        self.rows().into_iter().map(|(text, _)| text + "\n").collect()
    }

    /// The text of the cells that are highlighted.
    pub fn highlighted(&self) -> String {
        let cells = self.terminal.backend().buffer().content.iter();
        cells.filter(|cell| cell.modifier.contains(Modifier::REVERSED)).map(|cell| cell.symbol()).collect()
    }

    #[track_caller]
    pub fn shows(&mut self, text: &str) -> &mut Driver {
        assert!(self.text().contains(text), "no {text} in\n{}", self.text());
        self
    }

    #[track_caller]
    pub fn lacks(&mut self, text: &str) -> &mut Driver {
        assert!(!self.text().contains(text), "{text} is in\n{}", self.text());
        self
    }

    /// Adds the screen to the record.
    pub fn look(&mut self) -> &mut Driver {
        self.record += "\n\n";
        for (text, marks) in self.rows() {
            self.record += &format!("|{text}\n");
            self.record.extend((!marks.is_empty()).then(|| format!(" {marks}\n")));
        }
        self
    }

    /// Checks the record, which ends with the present screen.
    pub fn snapshot(&mut self, name: &str) {
        self.snapshot_in("tui", name);
    }

    pub fn snapshot_in(&mut self, folder: &str, name: &str) {
        self.look();
        let folder = format!("{}/snapshots/{folder}", env!("CARGO_MANIFEST_DIR"));
        let mut settings = insta::Settings::clone_current();
        settings.set_snapshot_path(folder);
        settings.set_prepend_module_to_snapshot(false);
        settings.set_omit_expression(true);
        settings.bind(|| insta::assert_snapshot!(name, self.record));
    }
}
