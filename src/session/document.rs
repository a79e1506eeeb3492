//! The program that is open, and the choices that every run of it shares.

use std::path::Path;
use std::rc::Rc;

use super::examples::Example;
use super::state::Session;
use super::view_settings::ViewSettings;
use crate::language::Language;
use crate::reduce::{Program, Settings};
use crate::runtime::{Host, Script};
use crate::source::Source;

#[derive(Clone)]
pub struct Setup {
    pub settings: Settings,
    pub host: Rc<dyn Host>,
    pub events: Script,
}

#[derive(Clone)]
pub struct Document {
    pub source: Source,
    home: Home,
}

#[derive(Clone, Copy)]
enum Home {
    /// The source's name is its path.
    File,
    /// With the language of an example whose text does not say.
    Memory(Option<&'static Language>),
}

impl Document {
    pub fn new(source: Source) -> Document {
        Document { source, home: Home::Memory(None) }
    }

    /// A pipe or a device cannot be read a second time, so it is not watched.
    pub fn file(source: Source, setup: &Setup) -> Document {
        let is_file = source.name() != "-" && setup.host.is_file(source.name().as_ref());
        Document { source, home: if is_file { Home::File } else { Home::Memory(None) } }
    }

    /// No program: there are only the expressions that the user types.
    pub fn blank() -> Document {
        Document::new(Source::from_text("", ""))
    }

    pub fn example(example: &Example) -> Document {
        Document {
            source: Source::from_text(example.file, example.text),
            home: Home::Memory(example.language()),
        }
    }

    pub fn is_blank(&self) -> bool {
        self.source.name().is_empty()
    }

    pub fn path(&self) -> Option<&Path> {
        matches!(self.home, Home::File).then(|| Path::new(self.source.name()))
    }

    /// The file, or else the last of the `typed` texts, with the file's definitions and the others'.
    pub fn load(&self, setup: &Setup, mut typed: Vec<String>) -> Rc<Program> {
        let own = if let Home::Memory(language) = self.home { language } else { None };
        let (language, expression) = (own.or(setup.settings.language), typed.pop());
        let settings = Settings { language, expression, typed_earlier: typed, ..setup.settings.clone() };
        Program::load(self.source.clone(), &settings, setup.host.clone())
    }

    pub(super) fn start(&self, setup: &Setup, typed: Vec<String>, settings: ViewSettings) -> Session {
        Session::new(self.load(setup, typed), setup.events.clone(), settings)
    }
}
