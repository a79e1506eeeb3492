//! Running `substep` on files that a test writes.

use std::fs;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

/// A temporary folder.
pub struct Folder(TempDir);

pub struct Outcome {
    pub status: i32,
    pub out: String,
    pub errors: String,
}

impl Folder {
    /// It holds `program.rkt`.
    pub fn with(program: &str) -> Folder {
        let folder = Folder(TempDir::new().unwrap());
        folder.write("program.rkt", program);
        folder
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::write(self.path().join(name), text).unwrap();
    }

    /// `substep`, to be run in this folder. Spaces separate the arguments.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = crate::common::substep();
        command.current_dir(self.path()).args(arguments.split_whitespace());
        command
    }
}

impl Outcome {
    pub fn of(command: &mut Command) -> Outcome {
        let output = command.output().unwrap();
        let [out, errors] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Outcome { status: output.status.code().unwrap(), out, errors }
    }
}
