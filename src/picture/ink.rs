//! How a shape is painted.

use super::Color;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ink {
    Fill(Color),
    /// An outline one pixel wide at any scale. Around a closed shape it keeps to the pixel grid.
    Hairline(Color),
    Pen(Pen),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pen {
    pub color: Color,
    pub width: f64,
    pub dashes: Dashes,
    pub cap: Cap,
    pub join: Join,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dashes {
    Solid,
    Dot,
    Long,
    Short,
    DotDash,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cap {
    Round,
    Projecting,
    Butt,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Join {
    Round,
    Bevel,
    Miter,
}

impl Ink {
    pub(super) fn color(self) -> Color {
        match self {
            Ink::Fill(color) | Ink::Hairline(color) | Ink::Pen(Pen { color, .. }) => color,
        }
    }

    /// The pen that draws this ink along a line.
    pub(super) fn pen(self) -> Pen {
        match self {
            Ink::Pen(pen) if pen.width == 0.0 => Pen { width: 1.0, ..pen },
            Ink::Pen(pen) => pen,
            Ink::Fill(color) | Ink::Hairline(color) => Pen { join: Join::Miter, ..Pen::round(color, 1.0) },
        }
    }
}

impl Pen {
    pub fn round(color: Color, width: f64) -> Pen {
        Pen { color, width, dashes: Dashes::Solid, cap: Cap::Round, join: Join::Round }
    }

    /// The lengths of dashes and gaps in turn, and how far into them a line starts.
    pub(super) fn dash_pattern(&self) -> Option<(Vec<f64>, f64)> {
        let (dashes, start): (&[f64], f64) = match self.dashes {
            Dashes::Solid => return None,
            Dashes::Dot => (&[1.0], 2.0),
            Dashes::Long => (&[4.0], 2.0),
            Dashes::Short => (&[2.0], 2.0),
            Dashes::DotDash => (&[1.0, 4.0], 4.0),
        };
        let (unit, gap) = if self.width > 1.0 { (self.width, 2.0 * self.width) } else { (1.0, 4.0) };
        Some((dashes.iter().flat_map(|dash| [dash * unit, gap]).collect(), start))
    }
}

impl Dashes {
    pub fn named(name: &str) -> Option<Dashes> {
        match name {
            "solid" => Some(Dashes::Solid),
            "dot" => Some(Dashes::Dot),
            "long-dash" => Some(Dashes::Long),
            "short-dash" => Some(Dashes::Short),
            "dot-dash" => Some(Dashes::DotDash),
            _ => None,
        }
    }
}

impl Cap {
    pub fn named(name: &str) -> Option<Cap> {
        match name {
            "round" => Some(Cap::Round),
            "projecting" => Some(Cap::Projecting),
            "butt" => Some(Cap::Butt),
            _ => None,
        }
    }
}

impl Join {
    pub fn named(name: &str) -> Option<Join> {
        match name {
            "round" => Some(Join::Round),
            "bevel" => Some(Join::Bevel),
            "miter" => Some(Join::Miter),
            _ => None,
        }
    }
}
