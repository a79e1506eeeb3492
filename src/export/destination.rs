//! Writing a trace to a file without harm to anything that is there.

use std::io::{self, Write};
use std::path::Path;

use super::{Stop, Style, Walk, export_beside};
use crate::reduce::Program;
use crate::runtime::{FileFacts, FileKind, reason};
use crate::source::Source;

/// Replaces the file at `path` once the trace is complete. An error is a whole message.
pub fn export_to_file(walk: &mut Walk, style: Style, path: &Path) -> Result<Stop, String> {
    let (program, mut stop) = (walk.state().program.clone(), Stop::ProgramEnded);
    let beside = Some(path)
        .filter(|_| program.outside.host.look_at(path).is_none_or(|facts| facts.kind == FileKind::File));
    write_safely(&program, path, &mut |out| export_beside(walk, style, beside, out).map(|end| stop = end))?;
    Ok(stop)
}

/// Refuses to write over any part of `program`.
pub fn write_safely(
    program: &Program,
    path: &Path,
    write: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>,
) -> Result<(), String> {
    let cannot = |reason: &str| format!("cannot write {}: {reason}", path.display());
    match program.outside.host.look_at(path) {
        Some(FileFacts { kind: FileKind::Folder, .. }) => return Err(cannot("it is a folder")),
        Some(FileFacts { kind: FileKind::File, real_path, .. }) if is_part_of(program, &real_path) => {
            return Err(cannot("it is the program, or a file that the program needs; choose another name"));
        }
        _ => {}
    }
    match program.outside.host.write_file(path, write) {
        Ok(()) => Ok(()),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Err(cannot("its folder does not exist")),
        Err(error) => Err(cannot(&reason(&error))),
    }
}

/// A file can have any number of names, so it is known by its text as well as by its path.
fn is_part_of(program: &Program, real_path: &Path) -> bool {
    let host = &program.outside.host;
    let text = host.open_source(real_path).ok().filter(|existing| !existing.text().is_empty());
    let is_it = |source: &Source| {
        text.as_ref().is_some_and(|existing| existing.text() == source.text())
            || host.look_at(source.name().as_ref()).is_some_and(|own| own.real_path == real_path)
    };
    program.sources.iter().any(is_it)
}
