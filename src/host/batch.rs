//! Runs many files on all cores, and prints their reports in the order given.
//!
//! Each file has a process of its own, so that nothing it does to memory or the stack reaches another's report.
//! That process is this same command again, told by a variable which of the files is its own.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{PoisonError, RwLock, mpsc};

use indicatif::{ProgressBar, ProgressStyle};

use crate::source::Colour;

const OWN_FILE: &str = "SUBSTEP_OWN_FILE";
const OWN_COLOUR: &str = "SUBSTEP_OWN_COLOUR";

/// The one of `files` that this process was started for, and how to colour its report.
pub fn own_file(files: &[PathBuf]) -> Option<(&Path, Colour)> {
    let file = files.get(std::env::var(OWN_FILE).ok()?.parse::<usize>().ok()?)?;
    Some((file, if std::env::var_os(OWN_COLOUR).is_some() { Colour::Ansi } else { Colour::Plain }))
}

/// The exit status and the report of the file at `index`, or else what became of its process.
fn run_one(index: usize, colour: Colour, worst: u8) -> Result<(u8, Vec<u8>), String> {
    let mut command = Command::new(std::env::current_exe().map_err(|error| error.to_string())?);
    command
        .args(std::env::args_os().skip(1))
        .env(OWN_FILE, index.to_string())
        .stdin(std::process::Stdio::inherit());
    command.envs((colour == Colour::Ansi).then_some((OWN_COLOUR, "yes")));
    let output = command.output().map_err(|error| error.to_string())?;
    let status = output.status.code().and_then(|code| u8::try_from(code).ok()).filter(|code| *code <= worst);
    Ok((status.ok_or_else(|| output.status.to_string())?, output.stdout))
}

/// Gives the highest exit status. A file whose process gave none up to `worst` gets that, and `lost` writes its report.
pub fn run_all(
    files: &[PathBuf],
    colour: Colour,
    worst: u8,
    lost: impl Fn(&Path, &str) -> String + Sync,
) -> io::Result<u8> {
    let (next, turn) = (AtomicUsize::new(0), RwLock::new(()));
    let report = |index: usize| {
        let outcome = {
            let _with_others = turn.read().unwrap_or_else(PoisonError::into_inner);
            run_one(index, colour, worst)
        };
        // When the machine is short of memory it may kill any process, so a file is blamed only for dying alone.
        let outcome = outcome.or_else(|_| {
            let _alone = turn.write().unwrap_or_else(PoisonError::into_inner);
            run_one(index, colour, worst)
        });
        outcome.unwrap_or_else(|fate| {
            (worst, lost(&files[index], &format!("substep could not finish this file ({fate})")).into_bytes())
        })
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
        let (mut waiting, mut printed, mut highest) = (std::collections::BTreeMap::new(), 0, 0);
        for (index, outcome) in finished {
            progress.inc(1);
            waiting.insert(index, outcome);
            while let Some((status, text)) = waiting.remove(&printed) {
                progress.suspend(|| io::stdout().write_all(&text))?;
                (printed, highest) = (printed + 1, highest.max(status));
            }
        }
        Ok(highest)
    });
    progress.finish_and_clear();
    status
}
