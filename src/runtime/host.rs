//! What substep needs of the machine that it runs on. Nothing outside `host/` reaches the machine in another way.

use std::fmt;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::source::Source;

/// Each method's default is that of a machine with no files, no keyboard and no clock.
pub trait Host {
    /// Milliseconds since 1970.
    fn now(&self) -> f64 {
        0.0
    }

    /// An error is the system's reason, in a few words.
    fn read_file(&self, _path: &str) -> Result<Vec<u8>, String> {
        Err(NO_SUCH_FILE.into())
    }

    fn open_source(&self, path: &Path) -> Result<Source, OpenError> {
        Err(OpenError { name: path.display().to_string(), reason: NO_SUCH_FILE.into(), is_limit: false })
    }

    /// What was at `path` stays until `write` has succeeded.
    fn write_file(
        &self,
        _path: &Path,
        _write: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    /// The entries of a folder, sorted by name.
    fn list_directory(&self, _path: &str) -> Result<Vec<DirectoryEntry>, String> {
        Ok(Vec::new())
    }

    /// What is at `path`, if anything is.
    fn look_at(&self, _path: &Path) -> Option<FileFacts> {
        None
    }

    fn home_folder(&self) -> Option<PathBuf> {
        None
    }

    /// The next line of the standard input.
    fn read_line(&self) -> Option<String> {
        None
    }

    /// In bytes.
    fn memory_in_use(&self) -> usize {
        0
    }
}

const NO_SUCH_FILE: &str = "No such file or directory";

/// A host that has nothing.
pub struct Nowhere;

impl Host for Nowhere {}

impl dyn Host {
    pub fn is_file(&self, path: &Path) -> bool {
        self.look_at(path).is_some_and(|facts| facts.kind == FileKind::File)
    }
}

#[derive(Clone, PartialEq)]
pub struct FileFacts {
    pub kind: FileKind,
    /// With every link followed.
    pub real_path: PathBuf,
    pub size: u64,
    /// Since 1970.
    pub modified: Duration,
}

#[derive(Clone, Copy, PartialEq)]
pub enum FileKind {
    File,
    Folder,
    /// A pipe or a device.
    Stream,
}

#[derive(Clone)]
pub struct DirectoryEntry {
    pub name: String,
    /// A file's size in bytes. A folder has none.
    pub size: Option<u64>,
    /// Seconds since 1970.
    pub modified: i64,
}

#[derive(Debug)]
pub struct OpenError {
    pub name: String,
    pub reason: String,
    pub is_limit: bool,
}

impl fmt::Display for OpenError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cannot read {}: {}", self.name, self.reason)
    }
}

/// The system's reason, without its number.
pub fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_owned()
}
