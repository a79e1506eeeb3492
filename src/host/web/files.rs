//! The files that the student has given the page. What substep writes becomes a download.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};
use std::path::Path;
use std::rc::Rc;
use std::time::Duration;

use serde_json::json;

use super::Browser;
use crate::runtime::{DirectoryEntry, FileFacts, FileKind, Host, OpenError};
use crate::session::{LinkedFile, plain_name};
use crate::source::Source;

const NOT_OPEN: &str = "the page has no such file; open it together with the program";
const MOST_DOWNLOAD_BYTES: usize = 200_000_000;

pub struct Files {
    browser: Rc<dyn Browser>,
    by_name: RefCell<BTreeMap<String, Kept>>,
}

#[derive(Clone)]
struct Kept {
    bytes: Rc<[u8]>,
    /// Stands for the time of the last save, which a browser's coarse clock could give to two.
    saves: u32,
}

/// A download that is being written. It stops short of filling the memory.
struct Download(Vec<u8>);

impl Write for Download {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.len() + bytes.len() > MOST_DOWNLOAD_BYTES {
            return Err(io::Error::other("a download holds at most 200 MB"));
        }
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Files {
    pub fn new(browser: Rc<dyn Browser>, files: &[LinkedFile]) -> Files {
        let kept = Files { browser, by_name: RefCell::default() };
        files.iter().rev().for_each(|file| kept.save(file.clone()));
        kept
    }

    pub fn save(&self, file: LinkedFile) {
        let (mut by_name, name) = (self.by_name.borrow_mut(), plain_name(file.name.as_ref()));
        let saves = by_name.get(&name).map_or(0, |old| old.saves + 1);
        by_name.insert(name, Kept { bytes: file.bytes.into(), saves });
    }

    /// A browser does not say which folder a chosen file was in, so its last name alone will do.
    fn find(&self, path: &Path) -> Option<(String, Kept)> {
        let by_name = self.by_name.borrow();
        let found = by_name.get_key_value(&plain_name(path));
        let (name, kept) = found.or_else(|| by_name.get_key_value(path.file_name()?.to_str()?))?;
        Some((name.clone(), kept.clone()))
    }

    /// The rest of each name that is inside the folder at `path`, with the file's size.
    fn inside(&self, path: &Path) -> BTreeSet<(String, Option<u64>)> {
        let entry = |(name, kept): (&String, &Kept)| {
            let mut rest = Path::new(name).strip_prefix(plain_name(path)).ok()?.iter();
            let first = rest.next()?.to_str().filter(|first| *first != "..")?.to_owned();
            Some((first, rest.next().is_none().then_some(kept.bytes.len() as u64)))
        };
        self.by_name.borrow().iter().filter_map(entry).collect()
    }
}

impl Host for Files {
    fn now(&self) -> f64 {
        1000.0 * self.browser.now().as_secs_f64()
    }

    fn read_file(&self, path: &str) -> Result<Vec<u8>, String> {
        self.find(path.as_ref()).map(|(_, kept)| kept.bytes.to_vec()).ok_or(NOT_OPEN.into())
    }

    fn open_source(&self, path: &Path) -> Result<Source, OpenError> {
        let name = path.to_string_lossy().into_owned();
        let refuse = |reason, is_limit| OpenError { name: name.clone(), reason, is_limit };
        let bytes = self.read_file(&name).map_err(|reason| refuse(reason, false))?;
        Source::decode(&name, &bytes).map_err(|error| refuse(error.to_string(), error.is_limit()))
    }

    fn write_file(
        &self,
        path: &Path,
        write: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut download = Download(Vec::new());
        write(&mut download)?;
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        self.browser.post(&json!({ "kind": "download", "name": name }), &download.0);
        Ok(())
    }

    fn list_directory(&self, path: &str) -> Result<Vec<DirectoryEntry>, String> {
        let entries = self.inside(path.as_ref());
        if entries.is_empty() {
            return Err("the page has no such folder".into());
        }
        Ok(entries.into_iter().map(|(name, size)| DirectoryEntry { name, size, modified: 0 }).collect())
    }

    fn look_at(&self, path: &Path) -> Option<FileFacts> {
        let (kind, name, size, saves) = match self.find(path) {
            Some((name, kept)) => (FileKind::File, name, kept.bytes.len() as u64, kept.saves),
            None if self.inside(path).is_empty() => return None,
            None => (FileKind::Folder, plain_name(path), 0, 0),
        };
        Some(FileFacts { kind, real_path: name.into(), size, modified: Duration::from_secs(saves.into()) })
    }

    fn memory_in_use(&self) -> usize {
        self.browser.memory_in_use()
    }
}
