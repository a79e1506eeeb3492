//! The one table of commands. It gives the keys, the hints, the command list, the help and docs/keys.md.

use crossterm::event::KeyEvent;

use super::keys::name_of;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Forward,
    Back,
    Start,
    End,
    GoToStep,
    Outline,
    NextForm,
    PreviousForm,
    Evaluate,
    ScrollUp,
    ScrollDown,
    Theme,
    Present,
    Practice,
    Export,
    Examples,
    Commands,
    Help,
    Escape,
    Suspend,
    Quit,
}

pub struct Entry {
    pub command: Command,
    /// The first is the one that hints show.
    pub keys: &'static [&'static str],
    /// A word or two, for a hint.
    pub label: &'static str,
    pub purpose: &'static str,
}

pub struct Group {
    pub title: &'static str,
    pub entries: &'static [Entry],
}

const fn entry(
    command: Command,
    keys: &'static [&'static str],
    label: &'static str,
    purpose: &'static str,
) -> Entry {
    Entry { command, keys, label, purpose }
}

#[rustfmt::skip]
pub const GROUPS: &[Group] = &[
    Group { title: "Step", entries: &[
        entry(Command::Forward, &["→", "Space", "PageDown"], "step", "Step forward"),
        entry(Command::Back, &["←", "PageUp"], "back", "Step back"),
        entry(Command::Start, &["Home"], "start", "Go to the first step"),
        entry(Command::End, &["End"], "end", "Run to the last step"),
        entry(Command::GoToStep, &["g"], "go to", "Go to a step by its number"),
        entry(Command::Outline, &["Tab"], "outline", "List the expressions and tests, and go to one"),
        entry(Command::NextForm, &["}"], "next test", "Go to the next expression or test"),
        entry(Command::PreviousForm, &["{"], "previous test", "Go to the previous expression or test"),
        entry(Command::Evaluate, &[":"], "evaluate", "Type an expression and step it"),
        entry(Command::Escape, &["Esc"], "to the file", "Stop a long run, or return to the file"),
    ] },
    Group { title: "Look", entries: &[
        entry(Command::ScrollUp, &["↑"], "up", "Scroll the term up"),
        entry(Command::ScrollDown, &["↓"], "down", "Scroll the term down"),
        entry(Command::Theme, &["T"], "theme", "Change the colour theme"),
    ] },
    Group { title: "Teach", entries: &[
        entry(Command::Present, &["P"], "projector", "Show only the term, for a projector and a clicker"),
        entry(Command::Practice, &["G"], "practice", "Practise: pick each redex and type its result"),
        entry(Command::Export, &["x"], "export", "Write the steps as a page, a handout or a worksheet"),
    ] },
    Group { title: "Everything else", entries: &[
        entry(Command::Examples, &["E"], "examples", "Open one of the examples"),
        entry(Command::Commands, &["Ctrl-P"], "commands", "Search this list, and run a command"),
        entry(Command::Help, &["?"], "help", "Show the keys"),
        entry(Command::Suspend, &["Ctrl-Z"], "suspend", "Suspend, and return to the shell"),
        entry(Command::Quit, &["q", "Ctrl-C"], "quit", "Quit"),
    ] },
];

pub fn entries() -> impl Iterator<Item = &'static Entry> {
    GROUPS.iter().flat_map(|group| group.entries)
}

impl Command {
    pub fn for_key(key: KeyEvent) -> Option<Command> {
        let name = name_of(key)?;
        entries().find(|entry| entry.keys.contains(&name.as_str())).map(|entry| entry.command)
    }

    /// Its key and its label.
    pub fn hint(self) -> (&'static str, &'static str) {
        entries().find(|entry| entry.command == self).map_or(("", ""), |entry| (entry.keys[0], entry.label))
    }

    pub fn key(self) -> &'static str {
        self.hint().0
    }
}
