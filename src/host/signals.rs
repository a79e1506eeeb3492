//! Holds back a signal that would end or suspend the process, until that can do no harm.

use std::io;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};
use std::time::Duration;

use signal_hook::consts::TERM_SIGNALS;

const BETWEEN_LOOKS: Duration = Duration::from_millis(80);

static CAUGHT: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);
static IS_WATCHED: AtomicBool = AtomicBool::new(false);
/// Held during work that a signal must not cut short.
static BUSY: Mutex<()> = Mutex::new(());

/// Calls `look` several times a second, on a thread of its own, with the one of `signals` that has come, if any has.
/// Only the first watcher is kept.
pub fn watch(signals: &[i32], look: impl Fn(Option<i32>) + Send + 'static) -> io::Result<()> {
    if IS_WATCHED.swap(true, Ordering::SeqCst) {
        return Ok(());
    }
    for signal in signals {
        signal_hook::flag::register_usize(*signal, CAUGHT.clone(), *signal as usize)?;
    }
    std::thread::spawn(move || {
        loop {
            std::thread::sleep(BETWEEN_LOOKS);
            let _idle = BUSY.lock().unwrap_or_else(PoisonError::into_inner);
            look(Some(CAUGHT.swap(0, Ordering::SeqCst) as i32).filter(|signal| *signal != 0));
        }
    });
    Ok(())
}

/// Does `work`, which must be short, before any signal ends the process.
pub fn uninterrupted<T>(work: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
    watch(TERM_SIGNALS, |signal| _ = signal.map(signal_hook::low_level::emulate_default_handler))?;
    let _busy = BUSY.lock().unwrap_or_else(PoisonError::into_inner);
    work()
}

/// Forgets `signal` if it has come and has not been looked at.
pub fn forget(signal: i32) {
    _ = CAUGHT.compare_exchange(signal as usize, 0, Ordering::SeqCst, Ordering::SeqCst);
}

/// Stopping for the shell's job control. A request to stop is held until the terminal has been given back.
#[cfg(unix)]
pub mod suspension {
    use std::io;
    use std::sync::atomic::{AtomicBool, Ordering};

    use nix::sys::signal::{SigSet, Signal, kill};
    use nix::unistd::Pid;

    static IS_ASKED_FOR: AtomicBool = AtomicBool::new(false);

    /// Must come before any other thread is started, since each inherits what is held.
    pub fn hold() -> io::Result<()> {
        SigSet::from(Signal::SIGTSTP).thread_block()?;
        std::thread::spawn(|| {
            while SigSet::from(Signal::SIGTSTP).wait().is_ok() {
                IS_ASKED_FOR.store(true, Ordering::SeqCst);
            }
        });
        Ok(())
    }

    pub fn is_asked_for() -> bool {
        IS_ASKED_FOR.load(Ordering::SeqCst)
    }

    /// Lets the process be stopped in the usual way during `work`.
    pub fn allowed<T>(work: impl FnOnce() -> T) -> io::Result<T> {
        SigSet::from(Signal::SIGTSTP).thread_unblock()?;
        let result = work();
        SigSet::from(Signal::SIGTSTP).thread_block()?;
        Ok(result)
    }

    /// Stops the whole process group, as the terminal's own key does: the shell waits for the script that started us.
    pub fn suspend() -> io::Result<()> {
        IS_ASKED_FOR.store(false, Ordering::SeqCst);
        Ok(allowed(|| kill(Pid::from_raw(0), Signal::SIGTSTP))??)
    }
}

/// Other systems have no job control.
#[cfg(not(unix))]
pub mod suspension {
    use std::io;

    pub fn hold() -> io::Result<()> {
        Ok(())
    }

    pub fn is_asked_for() -> bool {
        false
    }

    pub fn allowed<T>(work: impl FnOnce() -> T) -> io::Result<T> {
        Ok(work())
    }

    pub fn suspend() -> io::Result<()> {
        Ok(())
    }
}
