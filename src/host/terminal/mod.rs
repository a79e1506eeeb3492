//! The real terminal: taking it, running the interface on it, and giving it back.

mod events;
pub mod graphics;

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crossterm::clipboard::CopyToClipboard;
use crossterm::event::{
    self, DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;
use ratatui::layout::Size;
use signal_hook::consts::{SIGINT, TERM_SIGNALS};

use super::editor;
use super::signals::{self, suspension};
use crate::interruption::{self, Listener};
use crate::session::Address;
use crate::source::harmless;
use crate::tui::{App, Graphics, GraphicsSupport, Request, Time};

/// How long work goes on before the keyboard is looked at, and before its progress is drawn.
const BURST: Duration = Duration::from_millis(10);
const REDRAW: Duration = Duration::from_millis(80);
/// How long the interface sleeps when nothing is due.
const NAP: Duration = Duration::from_millis(250);
/// The shortest look at the keyboard. The way that crossterm reads it on macOS sees nothing in no time.
const GLANCE: Duration = Duration::from_micros(if cfg!(target_os = "macos") { 200 } else { 0 });
/// How long one look at the keyboard lasts in the middle of a long step.
const GLANCE_IN_A_STEP: Duration = Duration::from_micros(500);
/// A whole frame is written at once, so that a signal never cuts a control code in two.
const FRAME_BYTES: usize = 1 << 20;

/// While the editor has the terminal, these are meant for it.
#[cfg(unix)]
const FROM_THE_KEYBOARD: &[i32] = &[SIGINT, signal_hook::consts::SIGQUIT];
#[cfg(not(unix))]
const FROM_THE_KEYBOARD: &[i32] = &[SIGINT];

static IS_TAKEN: AtomicBool = AtomicBool::new(false);

type Display = Terminal<CrosstermBackend<BufWriter<Stdout>>>;

/// Runs the interface until the user quits.
pub fn run(app: &mut App, graphics: Graphics) -> io::Result<()> {
    // The look has already allowed for NO_COLOR, which `--color always` overrides.
    crossterm::style::force_color_output(true);
    guard_the_exits()?;
    interruption::listen(Listener {
        hears_the_user: || event::poll(GLANCE_IN_A_STEP).unwrap_or(false),
        start_aside: |work| drop(std::thread::spawn(work)),
    });
    let outcome = take().and_then(|screen| interact(app, screen, graphics));
    give_back();
    outcome
}

fn take() -> io::Result<Display> {
    terminal::enable_raw_mode()?;
    IS_TAKEN.store(true, Ordering::SeqCst);
    let clear = terminal::Clear(terminal::ClearType::All);
    execute!(io::stdout(), EnterAlternateScreen, clear, EnableMouseCapture, EnableBracketedPaste)?;
    Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(FRAME_BYTES, io::stdout())))
}

fn give_back() {
    if IS_TAKEN.swap(false, Ordering::SeqCst) {
        // A terminal that has gone cannot be put right, and nobody is there to be told.
        let _ = execute!(
            io::stdout(),
            DisableBracketedPaste,
            DisableMouseCapture,
            LeaveAlternateScreen,
            cursor::Show
        );
        let _ = terminal::disable_raw_mode();
    }
}

/// Gives the terminal back on a panic or a signal, and ends the process if the terminal closes.
fn guard_the_exits() -> io::Result<()> {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        give_back();
        report(panic);
    }));
    suspension::hold()?;
    #[cfg(unix)]
    let hangup = [signal_hook::consts::SIGHUP];
    #[cfg(not(unix))]
    let hangup = [];
    // On its own thread, because a read from a closed terminal never returns.
    signals::watch(&[TERM_SIGNALS, &hangup].concat(), |signal| {
        let signal =
            signal.filter(|signal| IS_TAKEN.load(Ordering::SeqCst) || !FROM_THE_KEYBOARD.contains(signal));
        if signal.is_some() || !io::stdout().is_terminal() {
            let _no_more_frames = io::stdout().lock();
            give_back();
            std::process::exit(128 + signal.unwrap_or(1));
        }
    })
}

fn interact(app: &mut App, mut screen: Display, graphics: Graphics) -> io::Result<()> {
    let (start, is_in_tmux) = (Instant::now(), std::env::var_os("TMUX").is_some());
    loop {
        let due = app.tick(Time(start.elapsed())).map(|due| start + due.0);
        screen.draw(|frame| app.draw(frame, GraphicsSupport { graphics, cell: cell_size(), is_in_tmux }))?;
        wait(app, due)?;
        // Keys that have piled up are all taken before the next drawing.
        let deadline = Instant::now() + REDRAW;
        while app.request.is_none() && Instant::now() < deadline && event::poll(GLANCE)? {
            for input in events::read()? {
                app.handle(input);
            }
        }
        if let Some(request) = app.request.take().or(suspension::is_asked_for().then_some(Request::Suspend)) {
            drop(screen);
            give_back();
            match request {
                Request::Quit => return Ok(()),
                Request::Suspend => suspension::suspend()?,
                Request::Share(address) => suspension::allowed(|| show_link(&address))??,
                Request::Edit(path, line) => {
                    suspension::allowed(|| editor::edit(&path, line))?
                        .unwrap_or_else(|complaint| app.workspace.say(complaint));
                    FROM_THE_KEYBOARD.iter().copied().for_each(signals::forget);
                }
            }
            screen = take()?;
            app.forget_images();
        }
    }
}

/// On the shell's own screen a long link is one line, which can be selected. No terminal says whether it copied.
fn show_link(address: &Address) -> io::Result<()> {
    let words = "If your terminal allows it, the link is on the clipboard too. Press any key to go back.";
    write!(io::stdout(), "\n{}\n\n{words}\n", harmless(&address.with_remarks()))?;
    _ = execute!(io::stdout(), CopyToClipboard::to_clipboard_from(&address.text));
    terminal::enable_raw_mode()?;
    IS_TAKEN.store(true, Ordering::SeqCst);
    while !event::read()?.is_key_press() {}
    Ok(())
}

/// Works or sleeps until there is a key to take or something new to draw.
fn wait(app: &mut App, due: Option<Instant>) -> io::Result<()> {
    let left =
        |most: Duration| due.map_or(most, |due| due.saturating_duration_since(Instant::now()).min(most));
    if !app.has_work() {
        while !event::poll(left(NAP).max(GLANCE))?
            && !app.reload_if_saved()
            && !left(NAP).is_zero()
            && !suspension::is_asked_for()
        {}
        return Ok(());
    }
    let (redraw, was_busy) = (Instant::now() + left(REDRAW), app.workspace.session().is_busy());
    loop {
        let burst = Instant::now() + BURST;
        while Instant::now() < burst {
            app.work();
            if !app.has_work() || app.workspace.session().is_busy() != was_busy {
                return Ok(());
            }
        }
        if Instant::now() >= redraw || event::poll(GLANCE)? {
            app.reload_if_saved();
            return Ok(());
        }
    }
}

/// A cell's size in pixels, if the terminal says.
fn cell_size() -> Option<Size> {
    let window = terminal::window_size().ok()?;
    Some(Size::new(window.width.checked_div(window.columns)?, window.height.checked_div(window.rows)?))
        .filter(|cell| cell.width > 0 && cell.height > 0)
}

/// How many columns the standard output has, if it is a terminal.
pub fn width() -> Option<u16> {
    terminal::size().ok().filter(|_| io::stdout().is_terminal()).map(|(columns, _)| columns)
}

/// On Windows this also asks the console to obey them, which it does not do unasked.
pub fn obeys_control_codes() -> bool {
    #[cfg(windows)]
    if !crossterm::ansi_support::supports_ansi() {
        return false;
    }
    std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}
