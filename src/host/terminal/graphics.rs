//! How the terminal can be given pixels.
//!
//! The terminal is never asked: one that does not answer would stall the start, and one that answers late
//! would have its answer taken for keys. Its environment and its size in pixels tell enough.

use crate::tui::Graphics;

/// Each is set by a program that stands between us and the terminal.
const MULTIPLEXERS: [&str; 6] = ["TMUX", "ZELLIJ", "STY", "NVIM", "VIM_TERMINAL", "INSIDE_EMACS"];
/// Each is set by a terminal that leaves `TERM_PROGRAM` as it found it.
const OTHER_TERMINALS: [&str; 6] = [
    "XTERM_VERSION",
    "VTE_VERSION",
    "KONSOLE_VERSION",
    "ALACRITTY_WINDOW_ID",
    "TERMINAL_EMULATOR",
    "WT_SESSION",
];

/// `variable` reads the environment.
pub fn detect(variable: impl Fn(&str) -> Option<String>) -> Graphics {
    let has = |name, words: &[&str]| {
        variable(name).is_some_and(|value| words.iter().any(|word| value.contains(word)))
    };
    // A terminal that is started from another inherits its variables, so those of the inner one come first.
    let is_inner = OTHER_TERMINALS.iter().any(|name| variable(name).is_some());
    let is_iterm2 = match variable("TERM_PROGRAM") {
        Some(_) => has("TERM_PROGRAM", &["iTerm", "WezTerm", "mintty", "rio"]),
        None => has("LC_TERMINAL", &["iTerm"]),
    };
    if has("TERM", &["tmux", "screen"]) || MULTIPLEXERS.iter().any(|name| variable(name).is_some()) {
        Graphics::Blocks
    } else if has("TERM", &["kitty", "ghostty"]) {
        Graphics::Kitty
    } else if is_iterm2 && !is_inner && has("TERM", &["xterm", "wezterm", "mintty", "rio", "iterm", "iTerm"])
    {
        Graphics::Iterm2
    } else if has("TERM", &["foot", "mlterm", "contour", "sixel"]) {
        Graphics::Sixel
    } else {
        Graphics::Blocks
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_terminal_that_is_known_and_reached_directly_gets_a_protocol() {
        let cases: [(&[(&str, &str)], Graphics); 9] = [
            (&[("TERM", "xterm-256color")], Graphics::Blocks),
            (&[("TERM", "xterm-kitty")], Graphics::Kitty),
            (&[("TERM", "foot")], Graphics::Sixel),
            (&[("TERM", "xterm-256color"), ("TERM_PROGRAM", "iTerm.app")], Graphics::Iterm2),
            (&[("TERM", "xterm-256color"), ("LC_TERMINAL", "iTerm2")], Graphics::Iterm2),
            (
                &[("TERM", "xterm-256color"), ("TERM_PROGRAM", "vscode"), ("LC_TERMINAL", "iTerm2")],
                Graphics::Blocks,
            ),
            (
                &[("TERM", "xterm"), ("TERM_PROGRAM", "WezTerm"), ("XTERM_VERSION", "XTerm(379)")],
                Graphics::Blocks,
            ),
            (&[("TERM", "foot"), ("TERM_PROGRAM", "WezTerm")], Graphics::Sixel),
            (&[("LC_TERMINAL", "iTerm2"), ("TERM", "tmux-256color")], Graphics::Blocks),
        ];
        for (environment, expected) in cases {
            let variable = |name: &str| {
                environment.iter().find(|(known, _)| *known == name).map(|(_, value)| value.to_string())
            };
            assert_eq!(detect(variable), expected, "{environment:?}");
        }
    }
}
