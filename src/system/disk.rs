//! The clock and the files that a program sees.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::path::Path;
use std::time::{SystemTime, UNIX_EPOCH};

use super::files::{read_bounded, reason};
use super::replace_file;
use crate::runtime::{DirectoryEntry, Host};

const MOST_FILE_BYTES: usize = 100_000_000;

/// Where a program's writes go.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Writes {
    /// Only the program itself can read them back.
    #[default]
    StayInMemory,
    ReachTheDisk,
}

#[derive(Default)]
pub struct Disk {
    writes: Writes,
    held_back: RefCell<BTreeSet<String>>,
}

fn seconds_since_1970(time: SystemTime) -> f64 {
    time.duration_since(UNIX_EPOCH).unwrap_or_default().as_secs_f64()
}

impl Disk {
    pub fn new(writes: Writes) -> Disk {
        Disk { writes, ..Disk::default() }
    }

    /// Names the files that the program wrote and the disk did not get, if there are any.
    pub fn notice(&self) -> Option<String> {
        let names: Vec<String> = self.held_back.borrow().iter().cloned().collect();
        (!names.is_empty()).then(|| {
            format!(
                "the program wrote {} in memory only; --write-files lets it write to the disk",
                names.join(", ")
            )
        })
    }
}

impl Host for Disk {
    fn now(&self) -> f64 {
        1000.0 * seconds_since_1970(SystemTime::now())
    }

    fn read_file(&self, path: &str) -> Result<Vec<u8>, String> {
        let bytes = read_bounded(Path::new(path), MOST_FILE_BYTES).map_err(|error| reason(&error))?;
        if bytes.len() > MOST_FILE_BYTES {
            Err(format!("it is larger than {MOST_FILE_BYTES} bytes"))
        } else {
            Ok(bytes)
        }
    }

    fn write_file(&self, path: &str, contents: &[u8]) -> Result<(), String> {
        if self.writes == Writes::StayInMemory {
            self.held_back.borrow_mut().insert(path.into());
            return Ok(());
        }
        replace_file(Path::new(path), |out| out.write_all(contents)).map_err(|error| reason(&error))
    }

    fn list_directory(&self, path: &str) -> Result<Vec<DirectoryEntry>, String> {
        let describe = |entry: std::io::Result<std::fs::DirEntry>| {
            let entry = entry?;
            let facts = entry.metadata()?;
            let (name, modified) = (
                entry.file_name().to_string_lossy().into_owned(),
                seconds_since_1970(facts.modified()?) as i64,
            );
            Ok(DirectoryEntry { name, size: (!facts.is_dir()).then_some(facts.len()), modified })
        };
        let folder = if path.is_empty() { "." } else { path };
        let listed = std::fs::read_dir(folder)
            .and_then(|entries| entries.map(describe).collect::<std::io::Result<Vec<_>>>());
        let mut entries = listed.map_err(|error| reason(&error))?;
        entries.sort_by(|a, b| a.name.cmp(&b.name));
        Ok(entries)
    }
}
