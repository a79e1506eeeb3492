//! Runs many files on all cores, and hands over their reports in the order given.
//!
//! Each file has a process of its own, so that nothing it does to memory or the stack reaches another's report.
//! That process is this same command again, told by a variable which of the files is its own.

use std::ffi::{OsStr, OsString};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{PoisonError, RwLock, mpsc};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use rustc_hash::FxHashMap;

use crate::source::Colour;

const OWN_FILE: &str = "SUBSTEP_OWN_FILE";
const OWN_COLOUR: &str = "SUBSTEP_OWN_COLOUR";

/// The file that this process was started for, and how to colour its report.
pub fn own_file() -> Option<(PathBuf, Colour)> {
    let file = std::env::var_os(OWN_FILE)?.into();
    Some((file, if std::env::var_os(OWN_COLOUR).is_some() { Colour::Ansi } else { Colour::Plain }))
}

/// Ends this process with `report` as its own, if it is still at work after `patience`.
pub fn give_up_after(patience: Duration, report: String) {
    std::thread::spawn(move || {
        std::thread::sleep(patience);
        let mut out = io::stdout().lock();
        std::process::exit(writeln!(out, "{report}").map_or(1, |()| 0));
    });
}

/// A file's exit status and report, or else what became of its process.
pub type Outcome = Result<(u8, Vec<u8>), String>;

/// This command's arguments with hardly any of the `files`, so that a process's cost does not grow with their number.
fn shared_arguments(files: &[PathBuf]) -> Vec<OsString> {
    let arguments: Vec<OsString> = wild::args_os().skip(1).collect();
    let mut other_uses: FxHashMap<&OsStr, isize> = FxHashMap::default();
    arguments.iter().for_each(|argument| *other_uses.entry(argument).or_default() += 1);
    // The command needs one file. A word that is also an option's value stays too.
    files.iter().skip(1).for_each(|file| *other_uses.entry(file.as_os_str()).or_default() -= 1);
    arguments.iter().filter(|argument| other_uses[argument.as_os_str()] > 0).cloned().collect()
}

fn run_one(file: &Path, arguments: &[OsString], colour: Colour, worst: u8) -> Outcome {
    let mut command = Command::new(std::env::current_exe().map_err(|error| error.to_string())?);
    command.args(arguments).env(OWN_FILE, file).stdin(std::process::Stdio::inherit());
    command.envs((colour == Colour::Ansi).then_some((OWN_COLOUR, "yes")));
    let output = command.output().map_err(|error| error.to_string())?;
    let status = output.status.code().and_then(|code| u8::try_from(code).ok()).filter(|code| *code <= worst);
    Ok((status.ok_or_else(|| output.status.to_string())?, output.stdout))
}

/// A process that gives no exit status up to `worst` is taken for lost.
pub fn run_all(
    files: &[PathBuf],
    colour: Colour,
    worst: u8,
    mut take: impl FnMut(&Path, Outcome) -> io::Result<()>,
) -> io::Result<()> {
    let arguments = shared_arguments(files);
    let (next, turn) = (AtomicUsize::new(0), RwLock::new(()));
    let report = |index: usize| {
        let outcome = {
            let _with_others = turn.read().unwrap_or_else(PoisonError::into_inner);
            run_one(&files[index], &arguments, colour, worst)
        };
        // When the machine is short of memory it may kill any process, so a file is blamed only for dying alone.
        let outcome = outcome.or_else(|_| {
            let _alone = turn.write().unwrap_or_else(PoisonError::into_inner);
            run_one(&files[index], &arguments, colour, worst)
        });
        outcome.map_err(|fate| format!("substep could not finish this file ({fate})"))
    };
    let style = ProgressStyle::with_template("{bar:30} {pos} of {len} files")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let progress = ProgressBar::new(files.len() as u64).with_style(style);
    let workers = std::thread::available_parallelism().map_or(1, usize::from).min(files.len());
    let status = std::thread::scope(|scope| {
        let (sender, finished) = mpsc::channel();
        for _ in 0..workers {
            let (sender, next, report) = (sender.clone(), &next, &report);
            scope.spawn(move || {
                let mut indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
                    .take_while(|index| *index < files.len());
                indices.try_for_each(|index| sender.send((index, report(index))).ok())
            });
        }
        drop(sender);
        let (mut waiting, mut taken) = (std::collections::BTreeMap::new(), 0);
        for (index, outcome) in finished {
            progress.inc(1);
            waiting.insert(index, outcome);
            while let Some(outcome) = waiting.remove(&taken) {
                progress.suspend(|| take(&files[taken], outcome))?;
                taken += 1;
            }
        }
        Ok(())
    });
    progress.finish_and_clear();
    status
}
