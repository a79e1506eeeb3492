//! How the terminal can be given pixels.
//!
//! The terminal is never asked: one that does not answer would stall the start, and one that answers late
//! would have its answer taken for keys. Its environment and its size in pixels tell enough.

use clap::ValueEnum;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Graphics {
    /// Coloured half-blocks, which any terminal can show
    Blocks,
    Kitty,
    Iterm2,
    Sixel,
}

impl Graphics {
    /// `variable` reads the environment.
    pub fn detect(variable: impl Fn(&str) -> Option<String>) -> Graphics {
        let has = |name, words: &[&str]| {
            variable(name).is_some_and(|value| words.iter().any(|word| value.contains(word)))
        };
        if variable("TMUX").is_some() || variable("ZELLIJ").is_some() || has("TERM", &["tmux", "screen"]) {
            Graphics::Blocks
        } else if has("TERM", &["kitty", "ghostty"]) {
            Graphics::Kitty
        } else if has("TERM_PROGRAM", &["iTerm", "WezTerm", "mintty", "rio"])
            || has("LC_TERMINAL", &["iTerm"])
        {
            Graphics::Iterm2
        } else if has("TERM", &["foot", "mlterm", "contour", "sixel"]) {
            Graphics::Sixel
        } else {
            Graphics::Blocks
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_terminal_that_is_known_and_reached_directly_gets_a_protocol() {
        let cases: [(&[(&str, &str)], Graphics); 5] = [
            (&[("TERM", "xterm-256color")], Graphics::Blocks),
            (&[("TERM", "xterm-kitty")], Graphics::Kitty),
            (&[("TERM", "foot")], Graphics::Sixel),
            (&[("TERM_PROGRAM", "iTerm.app")], Graphics::Iterm2),
            (&[("LC_TERMINAL", "iTerm2"), ("TERM", "tmux-256color")], Graphics::Blocks),
        ];
        for (environment, expected) in cases {
            let variable = |name: &str| {
                environment.iter().find(|(known, _)| *known == name).map(|(_, value)| value.to_string())
            };
            assert_eq!(Graphics::detect(variable), expected, "{environment:?}");
        }
    }
}
