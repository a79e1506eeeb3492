//! Keeps the manual's pages true.

use std::collections::HashSet;

use super::Driver;
use crate::tui::input::commands::{GROUPS, entries};
use crate::tui::{Command, Key};

const TABLES_START: &str = "<!-- These tables are written by a test, from the table of commands. -->\n";
const TABLES_END: &str = "<!-- The written tables end here. -->\n";

fn page(name: &str) -> (String, String) {
    let path = format!("{}/docs/{name}", env!("CARGO_MANIFEST_DIR"));
    (std::fs::read_to_string(&path).unwrap(), path)
}

/// Checks what lies between two lines of a page. `INSTA_UPDATE=always` rewrites it, as it does snapshots.
#[track_caller]
fn check_part(name: &str, start: &str, end: &str, expected: &str) {
    let (text, path) = page(name);
    let (head, rest) = text.split_once(start).unwrap();
    let (part, tail) = rest.split_once(end).unwrap();
    if std::env::var("INSTA_UPDATE").is_ok_and(|value| value == "always") {
        std::fs::write(path, [head, start, expected, end, tail].concat()).unwrap();
    } else {
        assert_eq!(part, expected, "{name} is out of date");
    }
}

#[test]
fn each_key_can_be_pressed_and_has_one_command() {
    let mut seen = HashSet::new();
    for (entry, name) in entries().flat_map(|entry| entry.keys.iter().map(move |name| (entry, name))) {
        assert!(seen.insert(name), "{name} has two commands");
        assert_eq!(Key::named(name).and_then(Command::for_key), Some(entry.command), "{name}");
    }
}

#[test]
fn the_page_of_keys_is_the_table_of_commands() {
    let mut tables = String::new();
    for group in GROUPS {
        tables += &format!("\n## {}\n\n| Key | Does |\n|---|---|\n", group.title);
        for entry in group.entries {
            let keys: Vec<String> =
                entry.keys.iter().map(|key| format!("`{}`", key.replace('|', "\\|"))).collect();
            tables += &format!("| {} | {} |\n", keys.join(" "), entry.purpose.replace('_', "\\_"));
        }
    }
    check_part("keys.md", TABLES_START, TABLES_END, &(tables + "\n"));
}

/// The page's first table has a row for each key: the key, and then words that the screen shows after it.
#[test]
fn the_debugging_page_finds_the_planted_bug_in_under_ten_keys() {
    let (text, _) = page("debugging.md");
    let rows: Vec<&str> = text
        .lines()
        .skip_while(|line| !line.starts_with("| `"))
        .take_while(|line| line.starts_with('|'))
        .collect();
    assert!((1..10).contains(&rows.len()));
    let mut driver = Driver::example("find-the-bug", (80, 24));
    for row in rows {
        let mut quoted = row.split('`').skip(1).step_by(2);
        let (key, words) = (quoted.next().unwrap(), quoted.next().unwrap());
        let screen = driver.keys(key).text();
        assert!(
            screen.split_whitespace().collect::<Vec<_>>().join(" ").contains(words),
            "no {words} in\n{screen}"
        );
    }
    check_part("debugging.md", "```text\n", "```\n", &driver.shows("the bug").text());
}
