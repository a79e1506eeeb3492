//! One line after another, for a screen reader, a braille display or an editor's shell. The cursor never moves.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGINT, TERM_SIGNALS};

use super::{Computer, editor, signals};
use crate::runtime::Host;
use crate::tui::{App, Narrator, Request};

/// How long a run goes on in silence before it says how far it has come.
const BETWEEN_REPORTS: Duration = Duration::from_secs(5);

/// While this is set, Ctrl-C stops the run and not substep.
static IS_WORKING: AtomicBool = AtomicBool::new(false);

/// Runs until the user quits or the input ends.
pub fn run(app: &mut App) -> io::Result<()> {
    signals::watch(TERM_SIGNALS, |signal| match signal {
        Some(SIGINT) if IS_WORKING.swap(false, Ordering::SeqCst) => {}
        signal => _ = signal.map(signal_hook::low_level::emulate_default_handler),
    })?;
    let mut narrator = Narrator::default();
    finish_work(app)?;
    let advice = vec!["An empty line steps forward, help lists the commands, and q quits.".into()];
    say(&[Narrator::greeting(app), advice, narrator.news(app)].concat())?;
    while let Some(line) = Computer.read_line() {
        if app.reload_if_settled() {
            finish_work(app)?;
            say(&narrator.news(app))?;
        }
        if let Some(answer) = narrator.take_line(app, line.trim_end_matches(['\r', '\n'])) {
            say(&answer)?;
            continue;
        }
        match app.request.take() {
            Some(Request::Quit) => break,
            Some(Request::Share(address)) => app.workspace.say(address.with_remarks()),
            Some(Request::Edit(path, line)) => match editor::edit(&path, line) {
                Ok(()) => _ = app.reload_if_settled(),
                Err(complaint) => app.workspace.say(complaint),
            },
            Some(Request::Suspend) | None => {}
        }
        finish_work(app)?;
        say(&narrator.news(app))?;
    }
    Ok(())
}

fn say(lines: &[String]) -> io::Result<()> {
    writeln!(io::stdout(), "{}\n", lines.join("\n"))
}

fn finish_work(app: &mut App) -> io::Result<()> {
    let mut reported = Instant::now();
    IS_WORKING.store(true, Ordering::SeqCst);
    while app.has_work() && IS_WORKING.load(Ordering::SeqCst) {
        app.work();
        if reported.elapsed() > BETWEEN_REPORTS
            && let Some(progress) = app.workspace.session().progress()
        {
            writeln!(io::stdout(), "{progress}. Control C stops.")?;
            reported = Instant::now();
        }
    }
    IS_WORKING.store(false, Ordering::SeqCst);
    app.workspace.session_mut().stop();
    Ok(())
}
