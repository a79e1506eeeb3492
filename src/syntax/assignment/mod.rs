//! What comes with a CS 61A assignment: its `.ok` file, and tests of what its expressions print.

pub(super) mod cases;
mod python;

use std::path::Path;

use crate::language::Language;
use crate::reader::{ReadStyle, Reader};
use crate::runtime::{Host, value_of};
use crate::source::FileId;
use crate::term::Value;

/// The first year of the course's newer interpreter, as a term's name has it.
const NEWER_FROM: u32 = 21;

/// What an `.ok` file says.
pub struct Assignment {
    /// The name of the `.ok` file.
    pub name: String,
    pub language: &'static Language,
    /// The student's Scheme files.
    pub files: Vec<String>,
}

/// The names of the plain files in `folder` that have this ending.
fn files_in(folder: &Path, ending: &str, host: &(dyn Host + 'static)) -> Vec<String> {
    let names = host
        .list_directory(&folder.to_string_lossy())
        .unwrap_or_default()
        .into_iter()
        .map(|entry| entry.name);
    names.filter(|name| name.ends_with(ending) && host.is_file(&folder.join(name))).collect()
}

impl Assignment {
    /// Those that lie beside the Scheme file at `path`.
    pub fn beside(path: &Path, host: &(dyn Host + 'static)) -> Vec<Assignment> {
        let Some(folder) = path.parent().filter(|_| path.extension().is_some_and(|ending| ending == "scm"))
        else {
            return Vec::new();
        };
        let read = |name: String| Assignment::read(&host.read_file(folder.join(&name).to_str()?).ok()?, name);
        files_in(folder, ".ok", host).into_iter().filter_map(read).collect()
    }

    fn read(bytes: &[u8], name: String) -> Option<Assignment> {
        let json: serde_json::Value =
            serde_json::from_slice(bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes)).ok()?;
        let files = json["src"].as_array()?.iter().filter_map(|file| file.as_str());
        // The endpoint names the term, as in `cal/cs61a/fa20/hw07`.
        let year = |part: &str| {
            let (season, year) = part.split_at_checked(2)?;
            year.parse::<u32>().ok().filter(|_| ["sp", "su", "fa"].contains(&season))
        };
        let year = json["endpoint"].as_str().unwrap_or_default().split('/').find_map(year);
        let language = Language::with_id(if year.is_some_and(|year| year < NEWER_FROM) {
            "cs61a"
        } else {
            "cs61a-2024"
        })?;
        Some(Assignment {
            name,
            language,
            files: files.filter(|file| file.ends_with(".scm")).map(String::from).collect(),
        })
    }

    pub fn lists(&self, path: &Path) -> bool {
        self.files.iter().any(|file| Some(file.as_ref()) == path.file_name())
    }
}

/// What a top-level form should print.
pub struct Expectation {
    pub lines: Vec<String>,
    pub printed: Printed,
    /// The data that the last line spells, if it spells any.
    pub value: Option<Value>,
}

/// Which of the printed lines a test is about.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Printed {
    /// The last few since the test before.
    Latest,
    /// All of the form's own.
    All,
}

impl Expectation {
    fn new(lines: Vec<String>, printed: Printed, style: ReadStyle) -> Expectation {
        let last = lines.last().map_or("", String::as_str);
        let data = Reader::new(last, 0, FileId::default(), style).collect::<Result<Vec<_>, _>>();
        let value = if let Ok([only]) = data.as_deref() { value_of(only).ok() } else { None };
        Expectation { lines, printed, value }
    }

    /// The test that a comment such as `; expect 1; 2` makes, if the text after a form starts with one.
    pub(super) fn in_comment(after: &str, style: ReadStyle) -> Option<Expectation> {
        let comment = after.trim_start().strip_prefix(';')?.lines().next()?.trim();
        let (word, lines) = comment.split_once(char::is_whitespace).unwrap_or((comment, ""));
        let lines = lines.split(';').map(|line| line.trim().to_owned());
        word.eq_ignore_ascii_case("expect").then(|| Expectation::new(lines.collect(), Printed::Latest, style))
    }
}
