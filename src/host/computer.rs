//! The computer that substep is installed on: its clock, files, standard input and memory.

use std::fs::File;
use std::io::{self, BufRead, Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use super::saving::replace_file;
use crate::runtime::{DirectoryEntry, FileFacts, FileKind, Host, OpenError, reason};
use crate::source::{MOST_BYTES, Source, SourceError};

const MOST_FILE_BYTES: usize = 100_000_000;
/// A line longer than this is taken in pieces.
const MOST_LINE_BYTES: u64 = 16 << 20;

pub struct Computer;

fn since_1970(time: SystemTime) -> Duration {
    time.duration_since(UNIX_EPOCH).unwrap_or_default()
}

/// At most one byte more than `most`, so that a file without end is seen to be too large.
fn read_bounded(path: &Path, most: usize) -> io::Result<Vec<u8>> {
    if path.is_dir() {
        return Err(io::Error::other("it is a folder, not a file"));
    }
    read_from(File::open(path)?, most)
}

fn read_from(reader: impl Read, most: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(most as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

impl Host for Computer {
    fn now(&self) -> f64 {
        1000.0 * since_1970(SystemTime::now()).as_secs_f64()
    }

    fn read_file(&self, path: &str) -> Result<Vec<u8>, String> {
        let bytes = read_bounded(Path::new(path), MOST_FILE_BYTES).map_err(|error| reason(&error))?;
        if bytes.len() > MOST_FILE_BYTES {
            Err(format!("it is larger than {MOST_FILE_BYTES} bytes"))
        } else {
            Ok(bytes)
        }
    }

    /// `-` is standard input.
    fn open_source(&self, path: &Path) -> Result<Source, OpenError> {
        let name = path.to_string_lossy().into_owned();
        let refuse = |reason, is_limit| OpenError { name: name.clone(), reason, is_limit };
        let bytes =
            if name == "-" { read_from(io::stdin(), MOST_BYTES) } else { read_bounded(path, MOST_BYTES) };
        let bytes = bytes.map_err(|error| refuse(reason(&error), false))?;
        Source::decode(&name, &bytes)
            .map_err(|error: SourceError| refuse(error.to_string(), error.is_limit()))
    }

    fn write_file(
        &self,
        path: &Path,
        write: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        replace_file(path, write)
    }

    fn list_directory(&self, path: &str) -> Result<Vec<DirectoryEntry>, String> {
        let describe = |entry: io::Result<std::fs::DirEntry>| {
            let entry = entry?;
            let facts = entry.metadata()?;
            let (name, modified) = (
                entry.file_name().to_string_lossy().into_owned(),
                since_1970(facts.modified()?).as_secs() as i64,
            );
            Ok(DirectoryEntry { name, size: (!facts.is_dir()).then_some(facts.len()), modified })
        };
        let folder = if path.is_empty() { "." } else { path };
        let listed = std::fs::read_dir(folder)
            .and_then(|entries| entries.map(describe).collect::<io::Result<Vec<_>>>());
        let mut entries = listed.map_err(|error| reason(&error))?;
        entries.sort_by(|a, b| a.name.cmp(&b.name));
        Ok(entries)
    }

    fn look_at(&self, path: &Path) -> Option<FileFacts> {
        let (facts, real_path) = (path.metadata().ok()?, path.canonicalize().unwrap_or_else(|_| path.into()));
        let kind = match facts.file_type() {
            kind if kind.is_file() => FileKind::File,
            kind if kind.is_dir() => FileKind::Folder,
            _ => FileKind::Stream,
        };
        Some(FileFacts {
            kind,
            real_path,
            size: facts.len(),
            modified: since_1970(facts.modified().unwrap_or(UNIX_EPOCH)),
        })
    }

    fn home_folder(&self) -> Option<PathBuf> {
        std::env::home_dir()
    }

    fn read_line(&self) -> Option<String> {
        let mut bytes = Vec::new();
        io::stdin().lock().take(MOST_LINE_BYTES).read_until(b'\n', &mut bytes).ok()?;
        (!bytes.is_empty()).then(|| String::from_utf8_lossy(&bytes).into_owned())
    }

    fn memory_in_use(&self) -> usize {
        memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem)
    }
}
