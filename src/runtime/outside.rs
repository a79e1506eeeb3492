//! Input, files and the clock. Each answer is recorded the first time, so that a replay gets the same one.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use super::aside::Tasks;
use super::{DirectoryEntry, Host, WorldEvent, reason};
use crate::source::FileId;

/// A browser may end a tab that takes much more.
const MOST_MEGABYTES: usize = if cfg!(target_family = "wasm") { 400 } else { 1100 };

/// The answer to a [`Need`]. `None` ends the input, or closes the world.
#[derive(Clone, Debug)]
pub enum Supply {
    InputLine(Option<Rc<str>>),
    Player(bool),
    WorldEvent(Option<WorldEvent>),
}

#[derive(Clone)]
pub(super) enum Reply {
    Time(f64),
    File(Result<Rc<[u8]>, String>),
    Written(Result<(), String>),
    Directory(Result<Rc<[DirectoryEntry]>, String>),
    Supplied(Supply),
}

/// Where a program's writes go.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Writes {
    /// Only the program itself can read them back.
    #[default]
    StayInMemory,
    ReachTheDisk,
}

/// One run's link to the outside, shared by all its states.
pub struct Outside {
    pub host: Rc<dyn Host>,
    writes: Writes,
    /// The files that the program wrote and the disk did not get.
    held_back: RefCell<BTreeSet<String>>,
    /// The files that the program has read, which a link to it must hold.
    read: RefCell<BTreeSet<String>>,
    /// The folder of each source, which its paths are relative to.
    folders: Vec<String>,
    pub(super) journal: RefCell<Vec<Reply>>,
    pub(super) tasks: RefCell<Tasks>,
}

impl Outside {
    pub fn new(host: Rc<dyn Host>, writes: Writes, folders: Vec<String>) -> Outside {
        let (held_back, read, journal, tasks) = Default::default();
        Outside { host, writes, held_back, read, folders, journal, tasks }
    }

    pub(super) fn read_file(&self, path: &str) -> Result<Rc<[u8]>, String> {
        self.read.borrow_mut().insert(path.into());
        self.host.read_file(path).map(Rc::from)
    }

    pub fn files_read(&self) -> BTreeSet<String> {
        self.read.borrow().clone()
    }

    pub fn has_had_input(&self) -> bool {
        self.journal.borrow().iter().any(|reply| matches!(reply, Reply::Supplied(Supply::InputLine(_))))
    }

    pub(super) fn write_file(&self, path: &str, contents: &[u8]) -> Result<(), String> {
        if self.writes == Writes::StayInMemory {
            self.held_back.borrow_mut().insert(path.into());
            return Ok(());
        }
        self.host
            .write_file(path.as_ref(), &mut |out| out.write_all(contents))
            .map_err(|error| reason(&error))
    }

    /// Names the files that the program wrote and the disk did not get, if there are any.
    pub fn held_back(&self) -> Option<String> {
        let names: Vec<String> = self.held_back.borrow().iter().cloned().collect();
        (!names.is_empty()).then(|| {
            format!(
                "the program wrote {} in memory only; --write-files lets it write to the disk",
                names.join(", ")
            )
        })
    }

    /// This is asked between slices of work.
    pub fn is_out_of_memory(&self) -> bool {
        self.host.memory_in_use() > MOST_MEGABYTES << 20
    }

    /// Whether a second copy of the program's data would be a burden.
    pub fn is_short_of_memory(&self) -> bool {
        self.host.memory_in_use() > (MOST_MEGABYTES / 4) << 20
    }

    /// Meets the need that the newest state is waiting on.
    pub fn supply(&self, supply: Supply) {
        self.journal.borrow_mut().push(Reply::Supplied(supply));
    }

    /// `path` as seen from the file that names it.
    pub fn resolve(&self, path: &str, from: FileId) -> String {
        let folders = &self.folders;
        let folder = folders.get(from.0 as usize).or(folders.first()).map_or("", String::as_str);
        std::path::Path::new(folder).join(path).to_string_lossy().into_owned()
    }
}

pub fn memory_limit_message() -> String {
    format!("the program is using more than {MOST_MEGABYTES} MB of memory; does something grow without end?")
}
