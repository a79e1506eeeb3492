//! Saving what substep makes. It may write where a shell's `>` may, but never leaves half a file.

use std::fs::{File, Metadata};
use std::io::{self, BufWriter, ErrorKind, Seek, Write};
use std::path::Path;

use super::signals::uninterrupted;

/// What was at `path` stays until `write` has succeeded.
pub fn replace_file<T>(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> io::Result<T> {
    let fill = |file: &File| {
        let mut out = BufWriter::new(file);
        write(&mut out).and_then(|result| out.flush().map(|()| result))
    };
    if let Some(stream) = stream_at(path)? {
        return fill(&stream);
    }
    // Asking first saves the work of a long trace that could not be kept.
    match File::options().write(true).open(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            uninterrupted(|| File::create(path).and_then(|_| std::fs::remove_file(path.canonicalize()?)))?
        }
        existing => drop(existing?),
    }
    // The draft has no name on the disk, so nothing is left behind if the process dies.
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut draft = tempfile::tempfile_in(folder).or_else(|_| tempfile::tempfile())?;
    let result = fill(&draft)?;
    draft.rewind()?;
    uninterrupted(|| put_in_place(&mut draft, path))?;
    Ok(result)
}

/// A device, a pipe, or a file that this process was given open. Those are added to, never replaced.
fn stream_at(path: &Path) -> io::Result<Option<File>> {
    let Ok(existing) = path.metadata() else { return Ok(None) };
    if let Some(own) = own_streams().find(|own| own.metadata().is_ok_and(|own| is_same_file(&own, &existing)))
    {
        return Ok(Some(own));
    }
    let is_given_open = path.starts_with("/dev/fd") || path.starts_with("/proc/self/fd");
    (is_given_open || !existing.is_file()).then(|| File::options().append(true).open(path)).transpose()
}

fn put_in_place(draft: &mut File, path: &Path) -> io::Result<()> {
    let is_new = !path.exists();
    let mut target = File::options().write(true).create(true).truncate(false).open(path)?;
    let (existing, path) = (target.metadata()?, path.canonicalize()?);
    let twin = tempfile::Builder::new().prefix(".substep-").tempfile_in(path.parent().unwrap_or(&path));
    // Renaming is safest, but it would break the file's hard links or change its owner.
    match twin.ok().filter(|twin| twin.as_file().metadata().is_ok_and(|twin| can_stand_for(&twin, &existing)))
    {
        Some(mut twin) => {
            drop(target);
            let copied = io::copy(draft, twin.as_file_mut())
                .and(twin.as_file().set_permissions(existing.permissions()));
            copied.and_then(|()| Ok(twin.persist(&path).map(drop)?)).inspect_err(|_| {
                _ = is_new.then(|| std::fs::remove_file(&path));
            })
        }
        None => {
            // The part past the old end goes first, so that a full disk is found before anything is lost.
            let (old, new) = (existing.len(), draft.metadata()?.len());
            let mut copy_from = |start| {
                draft.seek(io::SeekFrom::Start(start))?;
                target.seek(io::SeekFrom::Start(start))?;
                io::copy(draft, &mut target).map(drop)
            };
            let copied = copy_from(old).and_then(|()| copy_from(0));
            target.set_len(if copied.is_ok() { new } else { old }).and(copied)
        }
    }
}

#[cfg(unix)]
fn own_streams() -> impl Iterator<Item = File> {
    use std::os::fd::AsFd;
    [io::stdout().as_fd().try_clone_to_owned(), io::stderr().as_fd().try_clone_to_owned()]
        .into_iter()
        .flatten()
        .map(File::from)
}

#[cfg(unix)]
fn is_same_file(a: &Metadata, b: &Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;
    (a.dev(), a.ino()) == (b.dev(), b.ino())
}

#[cfg(unix)]
fn can_stand_for(new: &Metadata, old: &Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;
    old.nlink() == 1 && (new.dev(), new.uid(), new.gid()) == (old.dev(), old.uid(), old.gid())
}

#[cfg(not(unix))]
fn own_streams() -> impl Iterator<Item = File> {
    std::iter::empty()
}

#[cfg(not(unix))]
fn is_same_file(_: &Metadata, _: &Metadata) -> bool {
    false
}

#[cfg(not(unix))]
fn can_stand_for(_: &Metadata, _: &Metadata) -> bool {
    true
}
