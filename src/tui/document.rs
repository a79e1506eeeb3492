//! The program that is open, and the choices that every run of it shares.

use std::rc::Rc;

use super::Example;
use super::session::Session;
use crate::language::Language;
use crate::reduce::{Program, Settings};
use crate::source::Source;
use crate::system::{Disk, Script, Writes};

#[derive(Clone, Default)]
pub struct Setup {
    pub settings: Settings,
    pub writes: Writes,
    pub events: Script,
}

pub struct Document {
    pub source: Source,
    /// For an example whose text does not say.
    language: Option<&'static Language>,
}

impl Document {
    pub fn new(source: Source) -> Document {
        Document { source, language: None }
    }

    /// No program: there are only the expressions that the user types.
    pub fn blank() -> Document {
        Document::new(Source::from_text("", ""))
    }

    pub fn example(example: &Example) -> Document {
        Document { source: Source::from_text(example.file, example.text), language: example.language() }
    }

    pub fn is_blank(&self) -> bool {
        self.source.name().is_empty()
    }

    pub fn load(&self, setup: &Setup, expression: Option<String>) -> (Rc<Program>, Rc<Disk>) {
        let language = self.language.or(setup.settings.language);
        let settings = Settings { language, expression, ..setup.settings.clone() };
        let disk = Rc::new(Disk::new(setup.writes));
        (Program::load(self.source.clone(), &settings, disk.clone()), disk)
    }

    /// A run of the file, or of `expression` with the file's definitions.
    pub fn start(&self, setup: &Setup, expression: Option<String>) -> Session {
        let (program, disk) = self.load(setup, expression);
        Session::new(program, disk, setup.events.clone())
    }
}
