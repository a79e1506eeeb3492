//! Timing processes and keys, over several rounds.

use std::fmt;
use std::io::{Read, Write};
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use portable_pty::{CommandBuilder, PtySize, native_pty_system};

use super::SUBSTEP;

pub fn timed(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

/// What one thing measured in each round.
pub struct Rounds(pub Vec<f64>);

impl Rounds {
    pub fn of(count: usize, measure: impl FnMut(usize) -> f64) -> Rounds {
        Rounds((0..count).map(measure).collect())
    }

    /// Combines each round with the same round of `other`.
    pub fn with(&self, other: &Rounds, combine: impl Fn(f64, f64) -> f64) -> Rounds {
        Rounds::of(self.0.len(), |round| combine(self.0[round], other.0[round]))
    }

    pub fn over(&self, other: &Rounds) -> Rounds {
        self.with(other, |own, other| own / other)
    }

    fn sorted(&self) -> Vec<f64> {
        let mut all = self.0.clone();
        all.sort_by(f64::total_cmp);
        all
    }

    pub fn median(&self) -> f64 {
        self.sorted()[self.0.len() / 2]
    }
}

impl fmt::Display for Rounds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (all, digits) = (self.sorted(), f.precision().unwrap_or(0));
        write!(f, "{:.digits$} ({:.digits$} to {:.digits$})", self.median(), all[0], all[all.len() - 1])
    }
}

/// The times of each command, in seconds. They take turns, so that a busy spell slows them alike.
pub fn times<const N: usize>(rounds: usize, commands: [Command; N]) -> Option<[Rounds; N]> {
    times_by(|work| timed(work), 0, rounds, commands)
}

/// Likewise by another clock, for commands that should end with `status`.
pub fn times_by<const N: usize>(
    clock: fn(&mut dyn FnMut()) -> f64,
    status: i32,
    rounds: usize,
    mut commands: [Command; N],
) -> Option<[Rounds; N]> {
    let mut times = [(); N].map(|()| Rounds(Vec::new()));
    for _ in 0..rounds {
        for (command, times) in commands.iter_mut().zip(&mut times) {
            let mut has_run = true;
            times
                .0
                .push(clock(&mut || has_run = command.status().is_ok_and(|end| end.code() == Some(status))));
            if !has_run {
                println!("  not measured: {} did not run to its end", command.get_program().display());
                return None;
            }
        }
    }
    Some(times)
}

/// The processor's time for the processes that `work` runs. Only Linux tells it, in hundredths of a second.
pub fn processor_time(work: &mut dyn FnMut()) -> f64 {
    let so_far = || {
        let facts = std::fs::read_to_string("/proc/self/stat").unwrap_or_default();
        facts.split(' ').skip(15).take(2).filter_map(|ticks| ticks.parse::<f64>().ok()).sum::<f64>() / 100.0
    };
    let start = so_far();
    work();
    so_far() - start
}

/// The times from pressing → until the interface shows the next step, starting at `step`.
pub fn key_to_screen(file: &Path, step: u64) -> Option<Rounds> {
    const PRESSES: u64 = 21;
    let size = PtySize { rows: 35, cols: 120, ..PtySize::default() };
    let terminal = native_pty_system().openpty(size).ok()?;
    let mut builder = CommandBuilder::new(SUBSTEP);
    builder.args([&*file.to_string_lossy(), "--step", &step.to_string()]);
    let mut child = terminal.slave.spawn_command(builder).ok()?;
    let (mut reader, mut keys) =
        (terminal.master.try_clone_reader().ok()?, terminal.master.take_writer().ok()?);
    let (sender, output) = std::sync::mpsc::channel();
    std::thread::spawn(move || {
        let mut bytes = [0; 1 << 16];
        while let Ok(count @ 1..) = reader.read(&mut bytes)
            && sender.send(bytes[..count].to_vec()).is_ok()
        {}
    });
    let mut screen = vt100::Parser::new(size.rows, size.cols, 0);
    let mut shows = |step: u64| {
        while !screen.screen().contents().replace(',', "").contains(&format!("step {step}")) {
            screen.process(&output.recv_timeout(Duration::from_secs(30)).ok()?);
        }
        Some(())
    };
    let times: Option<Vec<f64>> = shows(step).and_then(|()| {
        let press = |count| {
            let start = Instant::now();
            keys.write_all(b" ").ok()?;
            shows(step + count).map(|()| start.elapsed().as_secs_f64())
        };
        (1..=PRESSES).map(press).collect()
    });
    child.kill().ok()?;
    times.map(Rounds)
}
