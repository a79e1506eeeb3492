//! What comes from outside the program. Each answer is recorded the first time and replayed after that.

use std::cell::RefCell;
use std::rc::Rc;

use crate::source::FileId;

/// The machine that a program runs on. The core reaches it through nothing else.
pub trait Host {
    /// Milliseconds since 1970.
    fn now(&self) -> f64;

    /// An error is the system's reason, in a few words.
    fn read_file(&self, path: &str) -> Result<Vec<u8>, String>;

    fn write_file(&self, path: &str, contents: &[u8]) -> Result<(), String>;

    /// The entries of a folder, sorted by name.
    fn list_directory(&self, path: &str) -> Result<Vec<DirectoryEntry>, String>;
}

#[derive(Clone)]
pub struct DirectoryEntry {
    pub name: String,
    /// A file's size in bytes. A folder has none.
    pub size: Option<u64>,
    /// Seconds since 1970.
    pub modified: i64,
}

/// The answer to a [`Need`]. `None` ends the input, or closes the world.
#[derive(Clone, Debug)]
pub enum Supply {
    InputLine(Option<Rc<str>>),
    Player(bool),
    WorldEvent(Option<WorldEvent>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum WorldEvent {
    Tick,
    /// A key's name as `2htdp/universe` has it: `"a"`, `"left"`, `" "`.
    Key(Rc<str>),
    Release(Rc<str>),
    /// `action` is a mouse event's name, such as `"button-down"`.
    Mouse {
        x: i64,
        y: i64,
        action: Rc<str>,
    },
}

#[derive(Clone)]
pub(super) enum Reply {
    Time(f64),
    File(Result<Rc<[u8]>, String>),
    Written(Result<(), String>),
    Directory(Result<Rc<[DirectoryEntry]>, String>),
    Supplied(Supply),
}

/// One run's link to the outside, shared by all its states.
pub struct Outside {
    pub(super) host: Rc<dyn Host>,
    /// The folder of each source, which its paths are relative to.
    folders: Vec<String>,
    pub(super) journal: RefCell<Vec<Reply>>,
}

impl Outside {
    pub fn new(host: Rc<dyn Host>, folders: Vec<String>) -> Outside {
        Outside { host, folders, journal: RefCell::default() }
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
