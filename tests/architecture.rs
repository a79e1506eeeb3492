//! The architecture page is true of the source.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
/// A built-in is a value, and its code is handed the runtime.
const THE_ONE_EXCEPTION: &str = "use crate::runtime::Call;";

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

fn assert_unmentioned(folder: &str, paths: &[impl AsRef<str>]) {
    for (file, code) in sources(folder) {
        let code = if folder == "term" { code.replace(THE_ONE_EXCEPTION, "") } else { code };
        let found = paths.iter().map(AsRef::as_ref).find(|path| code.contains(path));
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
fn only_the_host_names_the_machine() {
    let machine = [
        "crossterm",
        "signal_hook",
        "nix::",
        "thread::spawn",
        "thread::scope",
        "mpsc",
        "Instant",
        "SystemTime",
        "std::fs",
        " File::",
        "(File::",
        "tempfile",
        ".metadata()",
        ".canonicalize()",
        ".exists()",
        ".is_dir()",
        ".is_file()",
        "process::Command",
        "process::exit",
        "memory_stats",
        "stdin()",
    ];
    folders()
        .iter()
        .filter(|folder| *folder != "host")
        .for_each(|folder| assert_unmentioned(folder, &machine));
    for folder in folders().iter().take_while(|folder| *folder != "host") {
        assert_unmentioned(folder, &["std::env", "std::process", "io::std", "println!"]);
    }
}

#[test]
fn only_the_interface_knows_of_a_screen() {
    for folder in folders().iter().take_while(|folder| *folder != "tui") {
        assert_unmentioned(folder, &["ratatui"]);
    }
}

#[test]
fn an_app_and_a_session_are_each_implemented_in_at_most_three_files() {
    for header in ["\nimpl App {", "\nimpl Session {"] {
        let files: Vec<_> =
            sources("").into_iter().filter(|(_, code)| code.contains(header)).map(|(file, _)| file).collect();
        assert!((1..=3).contains(&files.len()), "{header} is in {files:?}");
    }
}

/// The file that a path such as `super::menu::Menu` leads to from `file`, if it is one of `files`.
fn file_named(path: &str, file: &Path, files: &[PathBuf]) -> Option<PathBuf> {
    let mut place = file.with_extension("");
    for name in path.split("::") {
        match name {
            "crate" => place = Path::new(ROOT).join("src"),
            "super" => _ = place.pop(),
            name => place.push(name),
        }
        if files.contains(&place.with_extension("rs")) {
            return Some(place.with_extension("rs"));
        }
    }
    assert!(!place.starts_with(file.parent()?), "{} imports {path} without naming its file", file.display());
    None
}

#[test]
fn the_interface_and_the_session_have_no_circle_of_imports() {
    for folder in ["tui", "session"] {
        let sources: Vec<_> =
            sources(folder).into_iter().filter(|(file, _)| !file.ends_with("mod.rs")).collect();
        let files: Vec<PathBuf> = sources.iter().map(|(file, _)| file.clone()).collect();
        let imports = |(file, code): &(PathBuf, String)| {
            let paths = code.lines().filter_map(|line| line.strip_prefix("use ")?.split([';', '{']).next());
            let own = paths.filter(|path| path.starts_with("super::") || path.starts_with("crate::"));
            (file.clone(), own.filter_map(|path| file_named(path, file, &files)).collect::<Vec<_>>())
        };
        let mut left: BTreeMap<_, _> = sources.iter().map(imports).collect();
        assert!(left.values().any(|imports| !imports.is_empty()));
        while let Some((file, _)) =
            left.iter().find(|(_, imports)| imports.iter().all(|other| !left.contains_key(other)))
        {
            left.remove(&file.clone());
        }
        assert!(left.is_empty(), "there is a circle among {:#?}", left.keys());
    }
}

#[test]
fn every_file_that_the_page_names_is_there() {
    let page = fs::read_to_string(format!("{ROOT}/docs/architecture.md")).expect("the page is there");
    for path in page.split('`').skip(1).step_by(2).filter(|word| word.ends_with(".rs") || word.ends_with('/'))
    {
        assert!(["", "src"].iter().any(|folder| Path::new(ROOT).join(folder).join(path).exists()), "{path}");
    }
}
