//! The table of commands, for someone who types them as lines: a key, or the word that a hint gives it.

use super::readings;
use crate::session::Session;
use crate::tui::input::commands::{Command, Entry, entries};
use crate::tui::input::events::Key;

/// These make sense with no screen to look at.
const SPOKEN: &[Command] = {
    use Command::*;
    &[
        Forward,
        Back,
        Start,
        End,
        GoToStep,
        Outline,
        NextForm,
        PreviousForm,
        Evaluate,
        Escape,
        Over,
        BackOver,
        Out,
        BackOut,
        NextCall,
        PreviousCall,
        Failure,
        Search,
        NextMatch,
        PreviousMatch,
        Break,
        Breakpoints,
        Continue,
        ContinueBack,
        FindBug,
        Untested,
        LastChange,
        Describe,
        SavePicture,
        SendEvents,
        Filters,
        HiddenForward,
        HiddenBack,
        Unfold,
        Fold,
        Constants,
        Link,
        Edit,
        Reload,
        Examples,
        Quit,
    ]
};

/// These ask a question, whose answer may follow on the same line.
const ASKING: &[Command] = {
    use Command::*;
    &[
        GoToStep,
        Outline,
        Evaluate,
        Search,
        Break,
        Breakpoints,
        Describe,
        SavePicture,
        SendEvents,
        Filters,
        Link,
        Examples,
    ]
};

/// Something to read out. It takes the place of the key that would show the same.
pub struct Reading {
    name: &'static str,
    command: Option<Command>,
    purpose: &'static str,
    pub read: fn(&Session) -> Vec<String>,
}

const fn reading(
    name: &'static str,
    command: Option<Command>,
    purpose: &'static str,
    read: fn(&Session) -> Vec<String>,
) -> Reading {
    Reading { name, command, purpose, read }
}

const READINGS: &[Reading] = &[
    reading("term", Some(Command::Zoom), "Read the whole term, before and after", readings::term),
    reading("definitions", None, "Read the definitions that the term needs", readings::definitions),
    reading("source", None, "Read the line of the program that the step is on", readings::source),
    reading("stack", Some(Command::Stack), "Read the calls that are under way", readings::calls),
    reading("results", None, "Read the output, the values and the count of tests", readings::results),
    reading("pictures", Some(Command::Pictures), "Describe this step's pictures", readings::pictures),
    reading("help", Some(Command::Help), "Read this list", |_| help()),
];

pub enum Typed<'a> {
    /// With the answer to the question that the key asks, if the line goes on.
    Press(Key, &'a str),
    Read(&'static Reading),
    /// Say the step once more.
    Again,
}

fn can_be_typed(key: &&&str) -> bool {
    key.is_ascii() && !key.starts_with("Ctrl-") && !["Space", "PageUp", "PageDown"].contains(key)
}

fn help() -> Vec<String> {
    let line = |name: &str, entry: Option<&Entry>, purpose: &str| {
        let key = entry.and_then(|entry| entry.keys.iter().find(can_be_typed));
        match key.filter(|key| !key.eq_ignore_ascii_case(name)) {
            Some(key) => format!("{name}, or {key}: {purpose}."),
            None => format!("{name}: {purpose}."),
        }
    };
    let spoken = entries().filter(|entry| SPOKEN.contains(&entry.command));
    let readings = READINGS.iter().map(|reading| {
        line(reading.name, entries().find(|entry| Some(entry.command) == reading.command), reading.purpose)
    });
    let start = [
        "Type one command a line. An empty line steps forward.",
        "An answer may follow its command, as in: go to 41",
        "again: Read this step again.",
    ];
    let commands = spoken.map(|entry| line(entry.label, Some(entry), entry.purpose));
    start.into_iter().map(String::from).chain(readings).chain(commands).collect()
}

/// What follows `name` in `line`. A sign needs no space after it, and a word does.
fn after<'a>(line: &'a str, name: &str) -> Option<&'a str> {
    let (head, rest) = line.split_at_checked(name.len())?;
    let is_named = if name.len() > 1 { head.eq_ignore_ascii_case(name) } else { head == name };
    let is_whole = rest.is_empty() || rest.starts_with(' ') || !name.ends_with(char::is_alphanumeric);
    (is_named && is_whole).then(|| rest.trim_start())
}

/// An error says why the line is no command.
pub fn parse(line: &str) -> Result<Typed<'_>, String> {
    let line = line.trim();
    let key_of = |command: Command| Key::named(command.key()).unwrap_or(Key::Other);
    if line.is_empty() {
        return Ok(Typed::Press(key_of(Command::Forward), ""));
    } else if line.starts_with('(') {
        return Ok(Typed::Press(key_of(Command::Evaluate), line));
    } else if line.eq_ignore_ascii_case("again") {
        return Ok(Typed::Again);
    } else if let Some(reading) = READINGS.iter().find(|reading| line.eq_ignore_ascii_case(reading.name)) {
        return Ok(Typed::Read(reading));
    }
    let named = entries().flat_map(|entry| {
        entry.keys.iter().chain([&entry.label]).filter_map(move |name| Some((entry, after(line, name)?)))
    });
    // The longest name wins, so that `back over` is not `back`.
    let Some((entry, rest)) = named.min_by_key(|(_, rest)| rest.len()) else {
        return Err(format!("There is no command {line}. Type help to hear them."));
    };
    match READINGS.iter().find(|reading| reading.command == Some(entry.command)) {
        _ if !rest.is_empty() && !ASKING.contains(&entry.command) => {
            Err(format!("Nothing can follow the command {}.", entry.label))
        }
        Some(reading) => Ok(Typed::Read(reading)),
        None if SPOKEN.contains(&entry.command) => Ok(Typed::Press(key_of(entry.command), rest)),
        None => Err(format!("That needs the full screen: {}.", entry.purpose)),
    }
}
