//! Writing a trace to a file without harm to anything that is there.

use std::io;
use std::path::Path;

use super::{Stop, Style, Walk, export};
use crate::reduce::Program;
use crate::source::Source;
use crate::system::{open_source, reason, replace_file};

/// Replaces the file at `path` once the trace is complete. An error is a whole message.
pub fn export_to_file(walk: &mut Walk, style: Style, path: &Path) -> Result<Stop, String> {
    let cannot = |reason: &str| format!("cannot write {}: {reason}", path.display());
    if is_part_of(&walk.state().program, path) {
        return Err(cannot("it is the program, or a file that the program needs; choose another name"));
    }
    if path.is_dir() {
        return Err(cannot("it is a folder"));
    }
    replace_file(path, |out| export(walk, style, out)).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => cannot("its folder does not exist"),
        _ => cannot(&reason(&error)),
    })
}

/// Links and redirections give a file names without number, so it is known by its text as well as its path.
fn is_part_of(program: &Program, path: &Path) -> bool {
    let Some(path) = path.canonicalize().ok().filter(|path| path.is_file()) else { return false };
    let text = open_source(&path).ok().filter(|existing| !existing.text().is_empty());
    let is_it = |source: &Source| {
        text.as_ref().is_some_and(|existing| existing.text() == source.text())
            || Path::new(source.name()).canonicalize().is_ok_and(|own| own == path)
    };
    program.sources.iter().any(is_it)
}
