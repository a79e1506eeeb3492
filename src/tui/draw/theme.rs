//! How things look: themes, and what is left of them on a terminal with few colours or characters.

use clap::ValueEnum;
use ratatui::style::{Color, Style};

use crate::print::Role;
use crate::source::harmless;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum Theme {
    /// The terminal's own colours
    #[default]
    Terminal,
    Light,
    Dark,
    HighContrast,
}

/// How many colours the terminal has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    None,
    Sixteen,
    Indexed,
    True,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alphabet {
    Unicode,
    Ascii,
}

/// Every mark differs from plain text in more than its colour.
#[derive(Clone)]
pub struct Look {
    pub theme: Theme,
    pub depth: Depth,
    pub alphabet: Alphabet,
    pub base: Style,
    pub faint: Style,
    pub accent: Style,
    pub redex: Style,
    pub result: Style,
    pub changed: Style,
    pub selected: Style,
    pub good: Style,
    pub bad: Style,
    pub untested: Style,
    keyword: Style,
    literal: Style,
}

/// The hues stay apart for viewers who confuse red and green: amber against blue.
struct Palette {
    ink: Color,
    paper: Color,
    faint: Color,
    accent: Color,
    literal: Color,
    bad: Color,
    /// The text on a highlight, and the three highlights.
    marked_ink: Color,
    highlights: [Color; 3],
}

impl Palette {
    fn plain(ink: Color, paper: Color) -> Palette {
        let (faint, accent, literal, bad) = (ink, ink, ink, ink);
        Palette { ink, paper, faint, accent, literal, bad, marked_ink: paper, highlights: [ink; 3] }
    }

    /// The 256-colour table is the same on every terminal, so its contrasts can be checked.
    fn indexed(text: [u8; 6], highlights: [u8; 3]) -> Palette {
        let [ink, paper, faint, accent, literal, bad] = text.map(Color::Indexed);
        let (marked_ink, highlights) = (Color::Indexed(16), highlights.map(Color::Indexed));
        Palette { ink, paper, faint, accent, literal, bad, marked_ink, highlights }
    }

    fn of(theme: Theme, depth: Depth) -> Palette {
        let highlighted = |ink, paper| Palette {
            marked_ink: Color::Black,
            highlights: [Color::LightYellow, Color::LightCyan, Color::LightGreen],
            ..Palette::plain(ink, paper)
        };
        match (theme, depth) {
            (_, Depth::None) => Palette::plain(Color::Reset, Color::Reset),
            (Theme::Terminal, _) => Palette {
                accent: Color::Cyan,
                literal: Color::Green,
                bad: Color::Red,
                ..highlighted(Color::Reset, Color::Reset)
            },
            (Theme::Light, Depth::Sixteen) => highlighted(Color::Black, Color::White),
            (_, Depth::Sixteen) => highlighted(Color::White, Color::Black),
            (Theme::Light, _) => Palette::indexed([16, 231, 239, 19, 22, 88], [221, 153, 219]),
            (Theme::Dark, _) => Palette::indexed([254, 234, 249, 117, 151, 216], [221, 117, 219]),
            (Theme::HighContrast, _) => Palette::indexed([231, 16, 231, 51, 231, 226], [226, 51, 231]),
        }
    }
}

impl Theme {
    pub fn next(self) -> Theme {
        let all = Theme::value_variants();
        all[(self as usize + 1) % all.len()]
    }

    pub fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
    }
}

impl Look {
    pub fn new(theme: Theme, depth: Depth, alphabet: Alphabet) -> Look {
        let palette = Palette::of(theme, depth);
        let ink = |colour| Style::new().fg(colour);
        // Reversed, so that a highlight outlives its colours.
        let [redex, result, changed] =
            palette.highlights.map(|hue| ink(hue).bg(palette.marked_ink).reversed());
        Look {
            theme,
            depth,
            alphabet,
            base: ink(palette.ink).bg(palette.paper),
            faint: if palette.faint == Color::Reset { Style::new().dim() } else { ink(palette.faint) },
            accent: ink(palette.accent).bold(),
            redex,
            result,
            changed: changed.underlined(),
            selected: ink(palette.ink).bg(palette.paper).reversed(),
            good: ink(palette.literal).bold(),
            bad: ink(palette.bad).bold(),
            untested: ink(palette.bad).underlined(),
            keyword: Style::new().bold(),
            literal: ink(palette.literal),
        }
    }

    pub fn role(&self, role: Role) -> Style {
        match role {
            Role::Bracket | Role::Name | Role::Picture(_) => Style::new(),
            Role::Keyword => self.keyword,
            Role::Literal | Role::Text => self.literal,
            Role::Label => self.accent,
            Role::Ellipsis => self.faint,
        }
    }

    /// The nearest that the terminal has to a picture's colour.
    pub fn colour(&self, [red, green, blue]: [u8; 3]) -> Option<Color> {
        let nearest = |indices: std::ops::RangeInclusive<u8>| {
            let distance = |index: &u8| {
                let gaps = rgb_of(*index).into_iter().zip([red, green, blue]).map(|(a, b)| a.abs_diff(b));
                gaps.map(|gap| u32::from(gap).pow(2)).sum::<u32>()
            };
            indices.min_by_key(distance)
        };
        match self.depth {
            Depth::None => None,
            Depth::Sixteen => nearest(0..=15).map(|index| SIXTEEN[usize::from(index)].0),
            Depth::Indexed => nearest(16..=255).map(Color::Indexed),
            Depth::True => Some(Color::Rgb(red, green, blue)),
        }
    }

    /// Anyone's text, made fit to show.
    pub fn text(&self, text: &str) -> String {
        let text = harmless(text);
        if self.alphabet == Alphabet::Unicode || text.is_ascii() {
            return text;
        }
        let spellings = [("…", "..."), ("□", "[]"), ("λ", "lambda"), ("←→", "<>"), ("→", "->"), ("←", "<-")];
        spellings.iter().fold(text, |text, (sign, spelling)| text.replace(sign, spelling))
    }
}

/// The one ASCII character that stands in for a cell's text.
pub fn ascii_for(symbol: &str) -> char {
    match symbol.chars().next().unwrap_or(' ') {
        ascii if ascii.is_ascii() => ascii,
        '─' | '·' => '-',
        '━' => '=',
        '│' | '▌' => '|',
        '╭' | '╮' | '╰' | '╯' | '├' | '✓' => '+',
        '●' | '■' => '#',
        '◆' => '*',
        '┄' | '…' => '.',
        '✗' | '×' => 'x',
        '↑' | '▴' => '^',
        '◂' => '<',
        'λ' => '\\',
        raised if let Some(index) = "¹²³⁴⁵⁶⁷⁸⁹".chars().position(|digit| digit == raised) => {
            char::from(b'1' + index as u8)
        }
        '↓' | '▾' => 'v',
        '▸' | '›' | '↳' => '>',
        '↻' => '@',
        _ => '?',
    }
}

const SIXTEEN: [(Color, [u8; 3]); 16] = [
    (Color::Black, [0, 0, 0]),
    (Color::Red, [205, 0, 0]),
    (Color::Green, [0, 205, 0]),
    (Color::Yellow, [205, 205, 0]),
    (Color::Blue, [0, 0, 238]),
    (Color::Magenta, [205, 0, 205]),
    (Color::Cyan, [0, 205, 205]),
    (Color::Gray, [229, 229, 229]),
    (Color::DarkGray, [127, 127, 127]),
    (Color::LightRed, [255, 0, 0]),
    (Color::LightGreen, [0, 255, 0]),
    (Color::LightYellow, [255, 255, 0]),
    (Color::LightBlue, [92, 92, 255]),
    (Color::LightMagenta, [255, 0, 255]),
    (Color::LightCyan, [0, 255, 255]),
    (Color::White, [255, 255, 255]),
];

/// A colour of xterm's table.
pub fn rgb_of(index: u8) -> [u8; 3] {
    match index {
        0..16 => SIXTEEN[usize::from(index)].1,
        16..232 => [36, 6, 1].map(|place| [0, 95, 135, 175, 215, 255][usize::from((index - 16) / place % 6)]),
        _ => [8 + 10 * (index - 232); 3],
    }
}

#[cfg(test)]
mod tests {
    use ratatui::style::Modifier;

    use super::*;

    /// WCAG 2's relative luminance.
    fn luminance(colour: Option<Color>) -> f64 {
        let rgb = match colour.expect("a theme sets both colours") {
            Color::Indexed(index) => rgb_of(index),
            named => SIXTEEN.iter().find(|(known, _)| *known == named).expect("a fixed colour").1,
        };
        let [red, green, blue] = rgb
            .map(|part| f64::from(part) / 255.0)
            .map(|part| if part <= 0.04045 { part / 12.92 } else { ((part + 0.055) / 1.055).powf(2.4) });
        0.2126 * red + 0.7152 * green + 0.0722 * blue
    }

    #[test]
    fn all_text_in_the_fixed_themes_has_a_contrast_of_seven_to_one() {
        for theme in [Theme::Light, Theme::Dark, Theme::HighContrast] {
            for depth in [Depth::Sixteen, Depth::Indexed] {
                let look = Look::new(theme, depth, Alphabet::Unicode);
                let marks = [look.redex, look.result, look.changed, look.selected];
                let texts = [look.faint, look.accent, look.good, look.bad, look.keyword, look.literal];
                for style in marks.into_iter().chain(texts).map(|style| look.base.patch(style)) {
                    let (ink, paper) = (luminance(style.fg) + 0.05, luminance(style.bg) + 0.05);
                    let contrast = ink.max(paper) / ink.min(paper);
                    assert!(contrast >= 7.0, "{theme:?} at {depth:?}: {style:?} has {contrast:.1}");
                }
            }
        }
    }

    #[test]
    fn no_mark_depends_on_colour() {
        for theme in Theme::value_variants() {
            for depth in [Depth::None, Depth::Sixteen, Depth::Indexed, Depth::True] {
                let look = Look::new(*theme, depth, Alphabet::Unicode);
                for mark in [look.redex, look.result, look.changed] {
                    assert!(mark.add_modifier.contains(Modifier::REVERSED));
                }
                assert_ne!(look.changed.add_modifier, look.result.add_modifier);
            }
        }
    }
}
