//! The architecture page is true of the source.

use std::fs;
use std::path::{Path, PathBuf};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The folders in the order of the page's map.
fn folders() -> Vec<String> {
    let page = fs::read_to_string(format!("{ROOT}/docs/architecture.md")).expect("the page is there");
    let folder = |line: &str| Some(line.strip_prefix("| `")?.split_once("/` |")?.0.to_owned());
    page.lines().filter_map(folder).collect()
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).expect("it is a folder").map(|entry| entry.expect("it can be listed").path())
}

/// Each file under `src/FOLDER` with its text, leaving out the tests.
fn sources(folder: &str) -> Vec<(PathBuf, String)> {
    let (mut pending, mut files) = (vec![Path::new(ROOT).join("src").join(folder)], Vec::new());
    while let Some(path) = pending.pop() {
        if path.file_stem().is_some_and(|stem| stem == "tests") {
            continue;
        } else if path.is_dir() {
            pending.extend(entries(&path));
        } else if path.extension().is_some_and(|ending| ending == "rs") {
            let text = fs::read_to_string(&path).expect("it was listed").replace('\r', "");
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap_or_default().to_owned();
            files.push((path, code));
        }
    }
    files
}

fn assert_unmentioned(folder: &str, paths: &[String]) {
    for (file, code) in sources(folder) {
        let found = paths.iter().find(|path| code.contains(*path));
        assert_eq!(found, None, "in {}", file.display());
    }
}

#[test]
fn the_map_has_every_folder() {
    let name = |path: PathBuf| Some(path.file_name()?.to_str()?.to_owned());
    let mut present: Vec<String> =
        entries(&Path::new(ROOT).join("src")).filter(|path| path.is_dir()).filter_map(name).collect();
    present.retain(|name| name != "testing");
    let mut mapped = folders();
    present.sort();
    mapped.sort();
    assert_eq!(mapped, present);
}

#[test]
fn each_folder_uses_only_those_above_it() {
    let folders = folders();
    for (index, folder) in folders.iter().enumerate() {
        let below: Vec<String> = folders[index + 1..].iter().map(|name| format!("crate::{name}::")).collect();
        assert_unmentioned(folder, &below);
    }
}

#[test]
fn the_core_does_no_input_or_output_and_knows_no_terminal() {
    let outside =
        ["std::fs", "std::env", "std::time", "std::process", "io::std", "println!", "crossterm", "ratatui"];
    for folder in folders().iter().take_while(|folder| *folder != "system") {
        assert_unmentioned(folder, &outside.map(String::from));
    }
}
