//! Notices that a file has been saved.

use std::path::{Path, PathBuf};

use super::document::Document;
use crate::reduce::Program;
use crate::runtime::{FileFacts, Host};

/// The files that a program was loaded from, as they were then.
pub struct Watch {
    files: Vec<(PathBuf, Option<FileFacts>)>,
    /// What the last look found, if that was a change.
    unsettled: Option<Vec<Option<FileFacts>>>,
}

impl Watch {
    pub fn over(document: &Document, program: &Program) -> Watch {
        let required =
            program.sources.iter().map(|source| source.name()).filter(|name| *name != document.source.name());
        let paths = document
            .path()
            .into_iter()
            .chain(required.map(Path::new))
            .chain(program.missing.iter().map(PathBuf::as_path));
        Watch {
            files: paths.map(|path| (path.to_owned(), program.outside.host.look_at(path))).collect(),
            unsettled: None,
        }
    }

    pub fn includes(&self, path: &Path) -> bool {
        self.files.iter().any(|(watched, _)| watched == path)
    }

    /// Whether a file has changed, and then stayed the same between two looks.
    /// An editor may save in several moves.
    pub fn has_settled_change(&mut self, host: &dyn Host) -> bool {
        let stamps: Vec<Option<FileFacts>> = self.files.iter().map(|(path, _)| host.look_at(path)).collect();
        if stamps.iter().eq(self.files.iter().map(|(_, stamp)| stamp)) {
            self.unsettled = None;
        } else if self.unsettled.replace(stamps.clone()).as_ref() == Some(&stamps) {
            self.files.iter_mut().zip(stamps).for_each(|((_, old), new)| *old = new);
            return true;
        }
        false
    }
}
