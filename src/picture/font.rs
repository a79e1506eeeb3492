//! Letters, set in the DejaVu fonts that Racket uses on Linux.

use skrifa::instance::{LocationRef, Size};
use skrifa::outline::{DrawSettings, OutlinePen};
use skrifa::{FontRef, GlyphId, MetadataProvider};

use super::draw::{Path, Xy};
use super::font_files::bytes_of;
use super::{Color, Extent, Point, Real};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Font {
    pub family: Family,
    pub slanted: bool,
    pub weight: Weight,
    pub underlined: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Family {
    #[default]
    Sans,
    Serif,
    Mono,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Weight {
    Light,
    #[default]
    Normal,
    Bold,
}

impl Family {
    /// One of Racket's font families.
    pub fn named(name: &str) -> Option<Family> {
        match name {
            "roman" => Some(Family::Serif),
            "modern" => Some(Family::Mono),
            "default" | "decorative" | "script" | "swiss" | "symbol" | "system" => Some(Family::Sans),
            _ => None,
        }
    }

    /// What stands in for a typeface such as "Courier New".
    pub fn resembling(face: &str) -> Family {
        let face = face.to_lowercase();
        let mentions = |words: &[&str]| words.iter().any(|word| face.contains(word));
        if mentions(&["mono", "courier", "consol"]) {
            Family::Mono
        } else if !mentions(&["sans"])
            && mentions(&["serif", "times", "georgia", "garamond", "palatino", "cambria"])
        {
            Family::Serif
        } else {
            Family::Sans
        }
    }
}

impl Weight {
    pub fn named(name: &str) -> Option<Weight> {
        match name {
            "light" => Some(Weight::Light),
            "normal" => Some(Weight::Normal),
            "bold" => Some(Weight::Bold),
            _ => None,
        }
    }
}

impl Font {
    fn file(self) -> FontRef<'static> {
        FontRef::new(bytes_of(self)).expect("the bundled fonts are sound")
    }

    /// The glyph for `character`, from the fullest font if this one lacks it.
    fn glyph(self, character: char) -> Option<(FontRef<'static>, GlyphId)> {
        [self, Font::default()].into_iter().map(Font::file).find_map(|file| {
            let glyph = file.charmap().map(character)?;
            Some((file, glyph))
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Letter {
    /// Empty text has no character, but it has a height.
    pub character: Option<char>,
    pub font: Font,
    pub color: Color,
    pub size: Real,
    /// How many times taller than usual it is.
    pub stretch: f64,
}

impl Letter {
    /// Racket's fonts come only in whole sizes up to 255.
    fn pixel_size(&self) -> f32 {
        self.size.pixels().clamp(1, 255) as f32
    }

    pub fn extent(&self) -> Extent {
        let size = Size::new(self.pixel_size());
        let advance = |character| match self.font.glyph(character) {
            Some((file, glyph)) => file.glyph_metrics(size, LocationRef::default()).advance_width(glyph),
            None => Some(self.pixel_size() * 0.95),
        };
        let (width, lines) = match self.character {
            None => (None, 1.0),
            Some('\n' | '\r') => (None, 2.0),
            Some('\t') => (advance(' ').map(|space| 8.0 * space.round()), 1.0),
            Some(character) => (advance(character), 1.0),
        };
        let metrics = self.font.file().metrics(size, LocationRef::default());
        let (ascent, descent) = (metrics.ascent.ceil(), (-metrics.descent).ceil());
        let real = |length: f32| Real::Inexact(length.into());
        let size = Point::new(real(width.unwrap_or(0.0).round()), real(lines * (ascent + descent)));
        Extent { size, baseline: real(ascent) }
    }

    /// The shape to fill, starting from the origin on the baseline.
    pub fn outline(&self) -> Path {
        let mut pen = Tracer { path: Path::default(), origin: Xy::default(), last: Xy::default() };
        let size = self.pixel_size();
        if let Some(character) = self.character.filter(|character| !character.is_whitespace()) {
            match self.font.glyph(character) {
                Some(glyph) => pen.trace(glyph, size),
                None => pen.trace_code(character, size),
            }
        }
        if self.font.underlined {
            let (width, thickness) = (self.extent().size.x.float(), f64::from(size / 22.0).ceil());
            let corners = [(0.0, 1.0), (width, 1.0), (width, 2.0), (0.0, 2.0)];
            pen.path.add_polygon(corners.map(|(x, depth)| Xy::new(x, depth * thickness)));
        }
        pen.path
    }
}

/// Collects glyphs into a path, with y pointing down.
struct Tracer {
    path: Path,
    origin: Xy,
    last: Xy,
}

impl Tracer {
    fn trace(&mut self, (file, glyph): (FontRef<'_>, GlyphId), size: f32) {
        if let Some(outline) = file.outline_glyphs().get(glyph) {
            let settings = DrawSettings::unhinted(Size::new(size), LocationRef::default());
            outline.draw(settings, self).expect("the bundled fonts are sound");
        }
    }

    /// A character that no font has shows as its code, so that different ones look different.
    fn trace_code(&mut self, character: char, size: f32) {
        let code = format!("{:06X}", u32::from(character));
        let digits = code.strip_prefix("00").unwrap_or(&code);
        let columns = digits.len() / 2;
        for (index, glyph) in digits.chars().filter_map(|digit| Font::default().glyph(digit)).enumerate() {
            let across = 0.1 + 0.8 * (index % columns) as f64 / columns as f64;
            self.origin = Xy::new(across, if index < columns { -0.4 } else { 0.0 }) * f64::from(size);
            self.trace(glyph, size * 0.42);
        }
    }

    fn reach(&mut self, x: f32, y: f32) -> Xy {
        self.last = self.origin + Xy::new(x.into(), (-y).into());
        self.last
    }
}

impl OutlinePen for Tracer {
    fn move_to(&mut self, x: f32, y: f32) {
        let to = self.reach(x, y);
        self.path.move_to(to);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let to = self.reach(x, y);
        self.path.line_to(to);
    }

    fn quad_to(&mut self, control_x: f32, control_y: f32, x: f32, y: f32) {
        let (from, control, to) = (self.last, self.reach(control_x, control_y), self.reach(x, y));
        self.path.curve_to([from.toward(control, 2.0 / 3.0), to.toward(control, 2.0 / 3.0), to]);
    }

    fn curve_to(&mut self, x0: f32, y0: f32, x1: f32, y1: f32, x: f32, y: f32) {
        let points = [self.reach(x0, y0), self.reach(x1, y1), self.reach(x, y)];
        self.path.curve_to(points);
    }

    fn close(&mut self) {
        self.path.close();
    }
}
