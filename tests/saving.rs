//! `-o` writes where a shell's `>` does, and loses nothing.

#![cfg(unix)]

mod common;
#[path = "common/folder.rs"]
mod folder;

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};

use folder::{Folder, Outcome};

const TRACE: &str = "   (+ 1 2)\n";
const NOBODY: u32 = 65534;

fn save(folder: &Folder, name: &str) -> Outcome {
    Outcome::of(&mut folder.command(&format!("trace program.rkt --format text -o {name}")))
}

fn contents(folder: &Folder, name: &str) -> String {
    fs::read_to_string(folder.path().join(name)).unwrap()
}

#[test]
fn a_log_that_is_the_output_keeps_its_lines() {
    for (path, redirection) in [("/dev/stdout", ">>"), ("/dev/fd/3", "3>>")] {
        let folder = Folder::with("(+ 1 2)");
        folder.write("log", "before\n");
        let script = format!("{{ $0 trace program.rkt -o {path}; echo after >> log; }} {redirection} log");
        Command::new("sh")
            .args(["-c", &script, env!("CARGO_BIN_EXE_substep")])
            .current_dir(folder.path())
            .status()
            .unwrap();
        let log = contents(&folder, "log");
        assert!(log.starts_with(&format!("before\n{TRACE}")) && log.ends_with("; +\nafter\n"), "{log}");
    }
}

#[test]
fn links_are_written_through() {
    let folder = Folder::with("(+ 1 2)");
    symlink("target", folder.path().join("dangling")).unwrap();
    folder.write("first", &"a longer text than the trace\n".repeat(9));
    fs::hard_link(folder.path().join("first"), folder.path().join("second")).unwrap();
    assert_eq!([save(&folder, "dangling").status, save(&folder, "second").status], [0, 0]);
    assert!(folder.path().join("dangling").is_symlink() && contents(&folder, "target").starts_with(TRACE));
    assert_eq!(contents(&folder, "first"), contents(&folder, "target"));
}

#[test]
fn a_files_own_permission_decides() {
    let folder = Folder::with("(+ 1 2)");
    let program = folder.path().join("substep");
    // Another process makes the copy, since a file that any thread of this one has open to write cannot be run.
    Command::new("cp").arg(env!("CARGO_BIN_EXE_substep")).arg(&program).status().unwrap();
    fs::create_dir(folder.path().join("closed")).unwrap();
    ["locked", "closed/open"].into_iter().for_each(|name| folder.write(name, "old"));
    let allow =
        |name, mode| fs::set_permissions(folder.path().join(name), Permissions::from_mode(mode)).unwrap();
    [(".", 0o777), ("locked", 0o444), ("closed/open", 0o666), ("closed", 0o555)]
        .into_iter()
        .for_each(|(name, mode)| allow(name, mode));
    let save = |name| {
        let mut command = Command::new(&program);
        // Permissions do not bind the superuser.
        if folder.path().metadata().unwrap().uid() == 0 {
            command.uid(NOBODY);
        }
        Outcome::of(command.args(["trace", "program.rkt", "-o", name]).current_dir(folder.path()))
    };
    let (locked, open, new) = (save("locked"), save("closed/open"), save("closed/new"));
    allow("closed", 0o755);
    assert_eq!(
        (locked.status, locked.errors.as_str()),
        (2, "substep: cannot write locked: Permission denied\n")
    );
    assert_eq!((contents(&folder, "locked").as_str(), open.status, new.status), ("old", 0, 2));
    assert!(contents(&folder, "closed/open").starts_with(TRACE) && open.out.is_empty());
}

#[test]
fn an_interrupted_trace_leaves_the_old_file_and_nothing_else() {
    // The program says by writing a file that the trace is under way.
    let folder = Folder::with(
        "(require 2htdp/batch-io) (write-file \"begun\" \"\") (define (up n) (up (+ n 1))) (up 0)",
    );
    folder.write("old.txt", "old");
    let mut command = folder.command("trace program.rkt -o old.txt --write-files --max-steps 1000000000");
    let mut child = command.stdin(Stdio::null()).spawn().unwrap();
    while !folder.path().join("begun").exists() && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    Command::new("sh").args(["-c", &format!("kill -TERM {}", child.id())]).status().unwrap();
    assert!(!child.wait().unwrap().success());
    assert_eq!(
        (contents(&folder, "old.txt").as_str(), fs::read_dir(folder.path()).unwrap().count()),
        ("old", 3)
    );
}
