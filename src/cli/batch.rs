//! Runs many files on all cores, and prints their reports in the order given.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{PoisonError, RwLock, mpsc};

use indicatif::{ProgressBar, ProgressStyle};

use super::status::{Failure, Status};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Memory {
    Enough,
    /// The process ran short, which may be another file's doing.
    Exhausted,
}

/// `run` writes one file's report.
pub fn run_all(
    files: &[PathBuf],
    run: impl Fn(&Path, &mut Vec<u8>) -> Result<(Status, Memory), Failure> + Sync,
) -> Result<Status, Failure> {
    let (next, turn) = (AtomicUsize::new(0), RwLock::new(()));
    let report = |file: &Path| {
        let mut text = Vec::new();
        let mut outcome = {
            let _with_others = turn.read().unwrap_or_else(PoisonError::into_inner);
            run(file, &mut text)
        };
        // Memory is measured for the whole process, so a file is blamed only if it runs short on its own.
        if matches!(outcome, Ok((_, Memory::Exhausted))) {
            let _alone = turn.write().unwrap_or_else(PoisonError::into_inner);
            text.clear();
            outcome = run(file, &mut text);
        }
        outcome.map(|(status, _)| (status, text))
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
                indices.try_for_each(|index| sender.send((index, report(&files[index]))).ok())
            });
        }
        drop(sender);
        let (mut waiting, mut printed, mut worst) = (std::collections::BTreeMap::new(), 0, Status::Success);
        for (index, outcome) in finished {
            progress.inc(1);
            waiting.insert(index, outcome?);
            while let Some((status, text)) = waiting.remove(&printed) {
                progress.suspend(|| io::stdout().write_all(&text))?;
                (printed, worst) = (printed + 1, worst.max(status));
            }
        }
        Ok(worst)
    });
    progress.finish_and_clear();
    status
}
