//! Drives the built program through a real pseudo-terminal.

#![cfg(unix)]

use std::io::{Read, Write};
use std::process::Command;
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

const SUBSTEP: &str = env!("CARGO_BIN_EXE_substep");
/// Only a test that is failing waits this long.
const PATIENCE: Duration = Duration::from_secs(60);
const RIGHT: &str = "\x1b[C";
const LEFT: &str = "\x1b[D";
const END: &str = "\x1b[F";

struct Terminal {
    master: Box<dyn MasterPty + Send>,
    keyboard: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    parser: vt100::Parser,
    /// All that the terminal has been sent.
    received: Vec<u8>,
    child: Box<dyn Child + Send + Sync>,
    /// The line settings before the program started.
    settings: String,
}

fn size(cols: u16, rows: u16) -> PtySize {
    PtySize { rows, cols, pixel_width: 10 * cols, pixel_height: 20 * rows }
}

/// Runs `script` in a shell whose `$0` is substep.
fn shell(script: &str) -> CommandBuilder {
    let mut command = CommandBuilder::new("sh");
    command.args(["-c", script, SUBSTEP]);
    command.cwd(std::env::temp_dir());
    command.env("TERM", "xterm-256color");
    [
        "NO_COLOR",
        "VISUAL",
        "SUBSTEP_LANG",
        "SUBSTEP_THEME",
        "SUBSTEP_GRAPHICS",
        "TMUX",
        "TERM_PROGRAM",
        "LC_TERMINAL",
    ]
    .into_iter()
    .for_each(|name| command.env_remove(name));
    command
}

impl Terminal {
    fn run(script: &str) -> Terminal {
        let pair = native_pty_system().openpty(size(80, 24)).unwrap();
        let settings = format!("{:?}", pair.master.get_termios().unwrap());
        let child = pair.slave.spawn_command(shell(script)).unwrap();
        let (mut reader, (sender, output)) = (pair.master.try_clone_reader().unwrap(), channel());
        std::thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(count @ 1..) = reader.read(&mut bytes)
                && sender.send(bytes[..count].to_vec()).is_ok()
            {}
        });
        let (keyboard, parser) = (pair.master.take_writer().unwrap(), vt100::Parser::new(24, 80, 0));
        Terminal { master: pair.master, keyboard, output, parser, received: Vec::new(), child, settings }
    }

    fn press(&mut self, keys: &str) -> &mut Terminal {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Terminal {
        self.until(text, |terminal| terminal.parser.screen().contents().contains(text))
    }

    #[track_caller]
    fn until(&mut self, what: &str, is_so: impl Fn(&Terminal) -> bool) -> &mut Terminal {
        let deadline = Instant::now() + PATIENCE;
        while !is_so(self) {
            match self.output.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
                Ok(bytes) => {
                    self.parser.process(&bytes);
                    self.received.extend(bytes);
                }
                Err(_) => panic!("no {what} in\n{}", self.parser.screen().contents()),
            }
        }
        self
    }

    fn times_sent(&self, code: &str) -> usize {
        String::from_utf8_lossy(&self.received).matches(code).count()
    }

    fn resize(&mut self, columns: u16, rows: u16) -> &mut Terminal {
        self.master.resize(size(columns, rows)).unwrap();
        self.parser.screen_mut().set_size(rows.max(2), columns.max(2));
        // crossterm holds back a key that comes in the same instant as a resize.
        std::thread::sleep(std::time::Duration::from_millis(200));
        self
    }

    /// Checks that the program ends with `status`, and leaves the terminal as it found it.
    #[track_caller]
    fn ends_with(&mut self, status: u32) {
        while let Ok(bytes) = self.output.recv_timeout(PATIENCE) {
            self.parser.process(&bytes);
        }
        assert_eq!(exit_code(&mut *self.child), status);
        let screen = self.parser.screen();
        assert!(!screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste());
        assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        assert_eq!(format!("{:?}", self.master.get_termios().unwrap()), self.settings);
    }
}

#[track_caller]
fn exit_code(child: &mut dyn Child) -> u32 {
    let deadline = Instant::now() + PATIENCE;
    while Instant::now() < deadline {
        if let Some(status) = child.try_wait().unwrap() {
            return status.exit_code();
        }
        std::thread::sleep(Duration::from_millis(20));
    }
    child.kill().unwrap();
    panic!("the program did not end");
}

#[test]
fn an_example_is_stepped_from_any_folder() {
    let mut terminal = Terminal::run("exec $0 --example fibonacci");
    terminal
        .shows("step 1 of 43")
        .press(RIGHT)
        .press(" ")
        .shows("step 3 of 43")
        .press(LEFT)
        .shows("step 2 of 43");
    assert!(terminal.parser.screen().alternate_screen());
    terminal.press(END).shows("step 43 of 43").press("q").ends_with(0);
}

#[test]
fn the_options_choose_the_first_step() {
    Terminal::run("exec $0 --example fibonacci --step 17").shows("step 17 of 43").press("q").ends_with(0);
    Terminal::run("exec $0 --example fibonacci --break '(= n 2)'")
        .shows("step 11 of 43")
        .press("q")
        .ends_with(0);
    Terminal::run("exec $0 --example fibonacci --break fob").shows("substep: --break: ").ends_with(2);
}

#[test]
fn the_program_comes_from_a_pipe_and_the_keys_from_the_terminal() {
    Terminal::run("echo '(+ 1 (* 2 3))' | $0 -")
        .shows("step 1 of 2")
        .press(RIGHT)
        .shows("step 2 of 2")
        .press("q")
        .ends_with(0);
}

#[test]
fn without_a_terminal_it_writes_the_trace() {
    let output = |arguments: &[&str]| Command::new(SUBSTEP).args(arguments).output().unwrap().stdout;
    let traced = output(&["trace", "examples/fibonacci.rkt", "--only-calls"]);
    assert!(String::from_utf8_lossy(&traced).contains("(fib 3)"));
    assert_eq!(output(&["examples/fibonacci.rkt", "--only-calls"]), traced);
    assert_eq!(output(&["--example", "fibonacci", "--only-calls"]), traced);
}

#[test]
fn keys_interrupt_an_endless_run() {
    let mut terminal = Terminal::run("exec $0 -e '(define (up n) (up (+ n 1))) (up 0)'");
    terminal.shows("step 1").press(END).shows("Running").press("\x1b").shows("Stopped");
    terminal.press(END).shows("Running").press("\x03").ends_with(0);
}

#[test]
fn it_survives_the_smallest_terminal() {
    let mut terminal = Terminal::run("exec $0 --example fibonacci");
    terminal.shows("step 1 of 43").resize(1, 1).press(RIGHT).resize(30, 5).shows("step 2 of 43");
    terminal.resize(80, 24).press(RIGHT).shows("step 3 of 43").press("q").ends_with(0);
}

#[test]
fn a_signal_gives_the_terminal_back() {
    for (signal, number) in [("-HUP", 1), ("-INT", 2), ("-TERM", 15)] {
        let mut terminal = Terminal::run("exec $0 --example fibonacci");
        let id = terminal.shows("step 1 of 43").child.process_id().unwrap();
        assert!(Command::new("sh").args(["-c", &format!("kill {signal} {id}")]).status().unwrap().success());
        terminal.ends_with(128 + number);
    }
}

#[test]
fn a_closed_terminal_ends_the_program_even_with_no_hangup_signal() {
    for is_controlling in [true, false] {
        let pair = native_pty_system().openpty(size(80, 24)).unwrap();
        let mut command = shell("exec $0 --example fibonacci");
        command.set_controlling_tty(is_controlling);
        let mut child = pair.slave.spawn_command(command).unwrap();
        let (mut reader, mut seen) = (pair.master.try_clone_reader().unwrap(), Vec::new());
        while !String::from_utf8_lossy(&seen).contains("43") {
            let mut byte = [0];
            reader.read_exact(&mut byte).unwrap();
            seen.extend(byte);
        }
        drop((reader, pair));
        assert_ne!(exit_code(&mut *child), 0);
    }
}

#[test]
fn the_editor_is_given_the_line_and_its_save_is_loaded() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.rkt"), "; sums\n(+ 1 2)").unwrap();
    std::fs::write(folder.path().join("editor"), "echo \"(* 100 $1)\" > \"$2\"").unwrap();
    let script = format!("cd '{}' && EDITOR='sh editor' exec $0 a.rkt", folder.path().display());
    Terminal::run(&script).shows("(+ 1 2) is 3.").press("e").shows("is 200.").press("q").ends_with(0);
}

#[test]
fn the_turtles_drawing_is_saved_on_quitting() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("line.png");
    let script = format!("exec $0 --lang cs61a -e '(forward 100)' --turtle-save-path '{}'", path.display());
    Terminal::run(&script).shows("step 1 of 1").press("q").ends_with(0);
    assert!(std::fs::read(path).unwrap().starts_with(b"\x89PNG"));
}

#[test]
fn no_color_is_honoured_and_the_redex_still_shows() {
    let mut terminal = Terminal::run("NO_COLOR=1 exec $0 --example fibonacci");
    let screen = terminal.shows("q quit").parser.screen();
    let cells: Vec<_> =
        (0..24).flat_map(|row| (0..80).filter_map(move |column| screen.cell(row, column))).collect();
    assert!(cells.iter().all(|cell| [cell.fgcolor(), cell.bgcolor()] == [vt100::Color::Default; 2]));
    let marked: String = cells.iter().filter(|cell| cell.inverse()).map(|cell| cell.contents()).collect();
    assert!(marked.starts_with("(fib 4)"), "{marked}");
    terminal.press("q").ends_with(0);
}

/// Step 1 has no picture, steps 2 and 3 have one of 6 by 3 cells, and step 4 has none.
const PICTURE: &str = "-e '(require 2htdp/image) (+ (+ 1 1) (image-width (square 60 \"solid\" \"red\")))'";

#[test]
fn the_whole_screen_is_sent_around_a_picture_in_each_protocol() {
    for (variables, start) in [
        ("TERM=xterm-kitty", "\x1b_Ga=T,f=24,s=60,v=60"),
        ("TERM=foot", "\x1bP"),
        ("TERM_PROGRAM=iTerm.app", "\x1b]1337;File="),
    ] {
        let mut terminal = Terminal::run(&format!("{variables} exec $0 {PICTURE}"));
        assert_eq!(terminal.shows("step 1 of 4").shows("q quit").times_sent(start), 0);
        // The dot of the timeline is drawn after the picture, and moves with each step.
        let dot = |terminal: &Terminal| terminal.parser.screen().contents().matches('━').count();
        terminal.press(RIGHT).until("picture", |now| now.times_sent(start) == 1 && dot(now) > 20);
        terminal.resize(120, 35).shows("pictures").until("wider screen", |now| {
            let last_row = now.parser.screen().rows(0, 120).nth(34).unwrap_or_default();
            last_row.contains("q quit") && now.times_sent(start) == 2
        });
        assert_eq!(terminal.times_sent("\x1b_Ga=d"), 0);
        terminal.press(END).shows("step 4 of 4").until("full timeline", |now| dot(now) > 110);
        assert_eq!(terminal.times_sent("\x1b_Ga=d"), usize::from(variables.contains("kitty")));
        terminal.press("q").ends_with(0);
    }
}

#[test]
fn a_picture_is_wrapped_for_tmux_to_pass_on() {
    let mut terminal = Terminal::run(&format!("TMUX=inside exec $0 --graphics kitty --step 2 {PICTURE}"));
    terminal.shows("q quit");
    assert!(terminal.times_sent("\x1b_G") > 0);
    assert_eq!(terminal.times_sent("\x1b_G"), terminal.times_sent("\x1bPtmux;\x1b\x1b_G"));
    terminal.press("q").ends_with(0);
}

#[test]
fn a_dumb_terminal_gets_one_line_after_another() {
    let mut terminal = Terminal::run("TERM=dumb exec $0 -e '(+ 1 2)'");
    assert_eq!(terminal.shows("Result: 3").press("\n").shows("the last step").times_sent("\x1b"), 0);
    terminal.press("q\n").ends_with(0);
}

#[test]
fn interrupting_a_plain_run_stops_the_run_and_not_the_session() {
    let mut terminal = Terminal::run("exec $0 --plain --lang bsl -e '(define (f n) (f (+ n 1))) (f 0)'");
    terminal.shows("Redex: (f 0)").press("end\n").shows("Control C stops").press("\x03").shows("Stopped");
    terminal.press("go to 2\n").shows("Redex: (+ 0 1)").press("q\n").ends_with(0);
}

#[test]
fn a_link_is_shown_on_the_shells_screen_until_a_key_is_pressed() {
    let mut terminal = Terminal::run("exec $0 --example fibonacci --step 7 --site https://example.org/s/");
    terminal.shows("step 7 of").press("L").shows("https://example.org/s/#v=1&step=7&data=");
    terminal.shows("any key").press(" ").shows("step 7 of").press("q").ends_with(0);
}

#[test]
fn the_editors_command_is_a_shells_and_interrupting_it_leads_back_to_the_stepper() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.rkt"), "(+ 1 2)").unwrap();
    std::fs::write(folder.path().join("editor"), "echo waiting with $1; exec sleep 60").unwrap();
    let script =
        format!("cd '{}' && HOME=$PWD EDITOR='sh ~/editor -x' exec $0 a.rkt", folder.path().display());
    let mut terminal = Terminal::run(&script);
    terminal.shows("(+ 1 2) is 3.").press("e").shows("waiting with -x").press("\x03").shows("sh ended with");
    // A signal that was kept for later would end the program within this time.
    std::thread::sleep(Duration::from_millis(300));
    terminal.press(RIGHT).shows("This is the last step.").press("q").ends_with(0);
}

#[test]
fn suspending_stops_the_script_that_started_it_and_fg_restores_all() {
    for is_by_key in [true, false] {
        let folder = tempfile::tempdir().unwrap();
        let wrapper = format!("sh -c 'echo $$ > id; exec {SUBSTEP} --example fibonacci'; echo after $?");
        std::fs::write(folder.path().join("wrapper"), wrapper).unwrap();
        // With -m the shell has job control, as one at a prompt does.
        let job = "sh wrapper; echo stopped; read line; fg";
        let mut terminal = Terminal::run(&format!("cd '{}'; exec sh -mc '{job}'", folder.path().display()));
        terminal.shows("step 1 of 43");
        if is_by_key {
            terminal.press("\x1a");
        } else {
            Command::new("sh")
                .args(["-c", "kill -TSTP $(cat id)"])
                .current_dir(folder.path())
                .status()
                .unwrap();
        }
        assert!(!terminal.shows("stopped").parser.screen().alternate_screen());
        assert_eq!(format!("{:?}", terminal.master.get_termios().unwrap()), terminal.settings);
        terminal.press("\n").shows("step 1 of 43").press(RIGHT).shows("step 2 of 43");
        terminal.press("q").shows("after 0").ends_with(0);
    }
}

#[test]
fn a_required_file_that_was_missing_is_loaded_once_it_is_there() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.rkt"), "#lang racket\n(require \"lib.rkt\")\n(+ x 1)").unwrap();
    let mut terminal = Terminal::run(&format!("cd '{}' && exec $0 a.rkt", folder.path().display()));
    terminal.shows("cannot open module file");
    std::fs::write(folder.path().join("lib.rkt"), "#lang racket\n(provide x)\n(define x 2)").unwrap();
    terminal.shows("step 1 of 2").press("q").ends_with(0);
}

#[test]
fn the_results_count_the_whole_run_in_whole_words() {
    let open = |name| Terminal::run(&format!("exec $0 '{}/tests/truth/{name}'", env!("CARGO_MANIFEST_DIR")));
    open("three-failures.rkt").shows("step 1").press("!").shows("✗ 3 tests failed").press("q").ends_with(0);
    let mut terminal = open("clipped-words.rkt");
    let has_field = |now: &Terminal| now.parser.screen().contents().matches("tributaries").count() == 2;
    terminal.until("whole field", has_field).press(END).shows("10 tests passed").shows("2 tests failed");
    terminal.press("q").ends_with(0);
}
