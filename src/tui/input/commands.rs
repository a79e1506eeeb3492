//! The one table of commands. It gives the keys, the hints, the command list, the help and docs/keys.md.

use super::events::Key;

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
    Over,
    BackOver,
    Out,
    BackOut,
    NextCall,
    PreviousCall,
    Failure,
    Break,
    Breakpoints,
    Continue,
    ContinueBack,
    Search,
    NextMatch,
    PreviousMatch,
    Stack,
    Diagram,
    AllFrames,
    Tree,
    Select,
    LastChange,
    FindBug,
    Values,
    Untested,
    Filters,
    HiddenForward,
    HiddenBack,
    Unfold,
    Fold,
    Constants,
    Describe,
    Pictures,
    SavePicture,
    Play,
    SendKey,
    SendEvents,
    Edit,
    Reload,
    ScrollUp,
    ScrollDown,
    NextPane,
    Zoom,
    Turn,
    Theme,
    Present,
    Practice,
    Rules,
    Export,
    Link,
    Examples,
    Commands,
    Help,
    Escape,
    Suspend,
    Quit,
}

/// A key, and a word or two on what it does.
pub type KeyHint = (&'static str, &'static str);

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
        entry(Command::Evaluate, &[":", "("], "evaluate", "Type definitions and expressions, and step them"),
        entry(Command::Escape, &["Esc"], "to the file", "Stop a long run, or return to the file"),
    ] },
    Group { title: "Jump", entries: &[
        entry(Command::Over, &["n"], "over", "Step over the marked expression, to its value"),
        entry(Command::BackOver, &["N"], "back over", "Step back over the value that just arrived"),
        entry(Command::Out, &["o"], "out", "Step out of the current call"),
        entry(Command::BackOut, &["O"], "back out", "Go back to where the current call began"),
        entry(Command::NextCall, &["]"], "next call", "Go to the next call of this function"),
        entry(Command::PreviousCall, &["["], "previous call", "Go to the previous call of this function"),
        entry(Command::Failure, &["!"], "first failure", "Go to the first failure, then to the next"),
        entry(Command::Search, &["/"], "find", "Search for text, or a pattern like (insert _ '())"),
        entry(Command::NextMatch, &["f"], "next match", "Find the next match"),
        entry(Command::PreviousMatch, &["F"], "previous match", "Find the previous match"),
        entry(Command::Break, &["b"], "break", "Set a breakpoint on a function, line or condition"),
        entry(Command::Breakpoints, &["B"], "breakpoints", "List the breakpoints, and remove one"),
        entry(Command::Continue, &["c"], "continue", "Continue to the next breakpoint"),
        entry(Command::ContinueBack, &["C"], "continue back", "Continue back to the previous breakpoint"),
    ] },
    Group { title: "Ask why", entries: &[
        entry(Command::FindBug, &["d"], "find the bug", "Find the bug behind a failure or a wrong value"),
        entry(Command::Values, &["V"], "what it gave", "List the values that an expression took"),
        entry(Command::Untested, &["u"], "untested", "Show the next code that no test reached"),
        entry(Command::Select, &["v"], "values", "Select a value, and see where it came from"),
        entry(Command::LastChange, &["m"], "last change", "Go to where a variable or value was last mutated"),
        entry(Command::Stack, &["s"], "stack", "Show or hide the stack of calls"),
        entry(Command::Diagram, &["M"], "diagram", "Show or hide the environments, boxes and pointers"),
        entry(Command::AllFrames, &["A"], "all frames", "Draw the frames that nothing reaches, too"),
        entry(Command::Tree, &["t"], "tree", "Open the tree of calls and their results"),
        entry(Command::Describe, &["D"], "describe", "Say what a built-in does (its documentation)"),
    ] },
    Group { title: "Pictures and worlds", entries: &[
        entry(Command::Pictures, &["i"], "pictures", "Show this step's pictures at full size"),
        entry(Command::SavePicture, &["S"], "save", "Save the picture as PNG or SVG"),
        entry(Command::Play, &["p"], "play", "Play the world live; pause it and go back"),
        entry(Command::SendKey, &["k"], "key", "Send the world the next key that you press"),
        entry(Command::SendEvents, &["w"], "events", "Type events for the world, or close it"),
    ] },
    Group { title: "Look", entries: &[
        entry(Command::Filters, &["h"], "hide", "Hide kinds of step, or a function's insides"),
        entry(Command::HiddenForward, &["."], "open hidden", "Step forward, into hidden steps too"),
        entry(Command::HiddenBack, &[","], "back into hidden", "Step back, into hidden steps too"),
        entry(Command::Unfold, &["+"], "unfold", "Unfold more of a large term"),
        entry(Command::Fold, &["-"], "fold", "Fold far context and long values"),
        entry(Command::Constants, &["="], "constants", "Show constants by name, or as values"),
        entry(Command::ScrollUp, &["↑"], "up", "Scroll the term up"),
        entry(Command::ScrollDown, &["↓"], "down", "Scroll the term down"),
        entry(Command::NextPane, &["l"], "next pane", "Make ↑ and ↓ scroll the next pane instead"),
        entry(Command::Zoom, &["z"], "zoom", "Give the term the whole screen, or give it back"),
        entry(Command::Turn, &["|"], "turn", "Put before and after side by side, or stack them"),
        entry(Command::Theme, &["T"], "theme", "Change the colour theme"),
    ] },
    Group { title: "Teach", entries: &[
        entry(Command::Present, &["P"], "projector", "Show only the term, for a projector and a clicker"),
        entry(Command::Practice, &["G"], "practice", "Practise: work out each step yourself"),
        entry(Command::Rules, &["R"], "rules", "Change between DrRacket's rules and CS 135's"),
        entry(Command::Export, &["x"], "export", "Export the steps as a page, handout or worksheet"),
        entry(Command::Link, &["L"], "link", "Make a link that opens this step in a browser"),
    ] },
    Group { title: "Everything else", entries: &[
        entry(Command::Edit, &["e"], "edit", "Open your editor at the marked line"),
        entry(Command::Reload, &["r"], "reload", "Load the program and run it afresh"),
        entry(Command::Examples, &["E"], "examples", "Open one of the examples"),
        entry(Command::Commands, &["Ctrl-P"], "commands", "Search this list, and run a command"),
        entry(Command::Help, &["?"], "help", "Show the keys"),
        entry(Command::Suspend, &["Ctrl-Z"], "suspend", "Suspend, and return to the shell"),
        entry(Command::Quit, &["q", "Ctrl-C"], "quit", "Quit"),
    ] },
];

/// The ten that the help starts with.
pub const ESSENTIAL: [Command; 10] = {
    use Command::*;
    [Forward, Back, Over, Outline, Failure, FindBug, Values, Evaluate, Edit, Quit]
};

pub fn entries() -> impl Iterator<Item = &'static Entry> {
    GROUPS.iter().flat_map(|group| group.entries)
}

impl Command {
    pub fn for_key(key: Key) -> Option<Command> {
        let key = if matches!(key, Key::CtrlLeft | Key::CtrlRight) { key.plain() } else { key };
        let has_it = |entry: &&Entry| entry.keys.iter().any(|name| Key::named(name) == Some(key));
        entries().find(has_it).map(|entry| entry.command)
    }

    pub fn hint(self) -> KeyHint {
        entries().find(|entry| entry.command == self).map_or(("", ""), |entry| (entry.keys[0], entry.label))
    }

    pub fn key(self) -> &'static str {
        self.hint().0
    }
}
