//! The commands in the README and the docs do what the pages say, and the pages' links lead somewhere.
//!
//! In a `console` block, each `$ substep` line is run and must print the lines after it, where `...` stands for
//! any lines. In a `sh` block, the options of each `substep` line must parse.

mod common;

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::Stdio;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn files_in(folder: &str) -> impl Iterator<Item = PathBuf> + use<> {
    let entries = fs::read_dir(Path::new(ROOT).join(folder)).expect("it is a folder");
    entries.map(|entry| entry.expect("it can be listed").path()).filter(|path| path.is_file())
}

fn pages() -> Vec<(PathBuf, String)> {
    let is_page = |path: &PathBuf| path.extension().is_some_and(|ending| ending == "md");
    let paths = files_in("docs").filter(is_page).chain([Path::new(ROOT).join("README.md")]);
    paths.map(|path| (path.clone(), fs::read_to_string(path).expect("a page is text"))).collect()
}

/// The lines of each fenced block in `language`.
fn blocks<'a>(page: &'a str, language: &str) -> Vec<Vec<&'a str>> {
    let (mut lines, mut found) = (page.lines(), Vec::new());
    while lines.any(|line| line.strip_prefix("```") == Some(language)) {
        found.push(lines.by_ref().take_while(|line| *line != "```").collect());
    }
    found
}

fn fits(expected: &[&str], printed: &[&str]) -> bool {
    match (expected, printed) {
        (["...", rest @ ..], _) => (0..=printed.len()).any(|skipped| fits(rest, &printed[skipped..])),
        ([line, rest @ ..], [first, others @ ..]) => {
            line.trim_end() == first.trim_end() && fits(rest, others)
        }
        _ => expected.is_empty() && printed.is_empty(),
    }
}

fn arguments(command: &str) -> Option<Vec<String>> {
    let words = shell_words::split(command).expect("the command's quotes are closed");
    let (program, rest) = words.split_first()?;
    (program == "substep")
        .then(|| rest.iter().take_while(|word| !["|", ">", "<"].contains(&word.as_str())).cloned().collect())
}

/// What a terminal would show: both streams, in the order in which they were written.
fn printed(folder: &Path, arguments: &[String]) -> String {
    let (mut reader, writer) = std::io::pipe().expect("a pipe can be made");
    let errors = writer.try_clone().expect("a pipe can be shared");
    let mut child = common::substep()
        .current_dir(folder)
        .args(arguments)
        .stdin(Stdio::null())
        .stdout(writer)
        .stderr(errors)
        .spawn()
        .expect("substep runs");
    let mut text = String::new();
    reader.read_to_string(&mut text).expect("it prints text");
    child.wait().expect("substep ends");
    text
}

#[test]
fn commands_print_what_is_shown() {
    let scratch = tempfile::tempdir().expect("there is a temporary folder");
    for folder in ["examples", "docs", "docs/papers", "tests/diagrams"] {
        let copy = scratch.path().join(folder);
        fs::create_dir_all(&copy).expect("the folder can be written");
        for file in files_in(folder) {
            fs::copy(&file, copy.join(file.file_name().unwrap_or_default())).expect("it can be copied");
        }
    }
    let mut count = 0;
    for (path, page) in pages() {
        for block in blocks(&page, "console") {
            for lines in block.chunk_by(|_, next| !next.starts_with("$ ")) {
                let command = lines[0].strip_prefix("$ ").and_then(arguments);
                let command =
                    command.unwrap_or_else(|| panic!("{}: cannot run {}", path.display(), lines[0]));
                let text = printed(scratch.path(), &command);
                let shown: Vec<&str> = text.trim_end().lines().collect();
                assert!(fits(&lines[1..], &shown), "{}: {} prints\n{text}", path.display(), lines[0]);
                count += 1;
            }
        }
    }
    assert!(count >= 10, "only {count} commands were found");
}

#[test]
fn options_exist() {
    for (path, page) in pages() {
        for line in blocks(&page, "sh").concat() {
            let Some(command) = arguments(line) else { continue };
            let output = common::substep().args(command).arg("--help").output().expect("substep runs");
            let complaint = String::from_utf8_lossy(&output.stderr);
            assert!(output.status.success(), "{}: {line}\n{complaint}", path.display());
        }
    }
}

#[test]
fn every_option_is_on_the_page_of_commands() {
    let page = fs::read_to_string(format!("{ROOT}/docs/commands.md")).expect("the page is there");
    for command in ["", "run", "trace", "calls", "check"] {
        let arguments: Vec<String> = command.split_whitespace().chain(["-h"]).map(String::from).collect();
        let help = printed(Path::new(ROOT), &arguments);
        for option in help.split([' ', '\n', ',']).filter(|word| word.starts_with("--")) {
            assert!(page.contains(option), "substep {command} {option}");
        }
    }
}

#[test]
fn the_manual_page_and_the_completions_know_the_subcommands_options() {
    let manual = printed(Path::new(ROOT), &["man".into()]);
    assert!(manual.contains(".SH \"SUBSTEP TRACE\"") && manual.contains(r"\-\-worksheet"), "{manual}");
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let script = printed(Path::new(ROOT), &["completions".into(), shell.into()]);
        assert!(script.contains("worksheet"), "{shell}");
    }
}

#[test]
fn links_lead_to_files() {
    for (path, page) in pages() {
        let targets = page.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|target| !target.contains([':', ' '])) {
            let linked = path.parent().unwrap_or(Path::new(ROOT)).join(target);
            assert!(linked.exists(), "{}: {target}", path.display());
        }
    }
}
