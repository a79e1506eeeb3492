//! The bytes of the fonts. They are part of the terminal build, and a browser fetches each when it is first needed.

use super::font::{Family, Font, Weight};

#[cfg(not(target_family = "wasm"))]
macro_rules! font_file {
    ($bundled:path, $name:literal) => {
        $bundled()
    };
}

#[cfg(target_family = "wasm")]
macro_rules! font_file {
    ($bundled:path, $name:literal) => {{
        static BYTES: std::sync::OnceLock<Vec<u8>> = std::sync::OnceLock::new();
        BYTES.get_or_init(|| FETCH.get().expect("the host has said how to fetch fonts")($name))
    }};
}

#[cfg(target_family = "wasm")]
static FETCH: std::sync::OnceLock<fn(&str) -> Vec<u8>> = std::sync::OnceLock::new();

#[cfg(target_family = "wasm")]
pub fn fetch_fonts_with(fetch: fn(&str) -> Vec<u8>) {
    _ = FETCH.set(fetch);
}

pub(super) fn bytes_of(font: Font) -> &'static [u8] {
    match (font.family, font.weight, font.slanted) {
        (Family::Sans, Weight::Light, false) => {
            font_file!(dejavu::sans::extra_light, "DejaVuSans-ExtraLight.ttf")
        }
        (Family::Sans, Weight::Bold, false) => font_file!(dejavu::sans::bold, "DejaVuSans-Bold.ttf"),
        (Family::Sans, Weight::Bold, true) => {
            font_file!(dejavu::sans::bold_oblique, "DejaVuSans-BoldOblique.ttf")
        }
        (Family::Sans, _, false) => font_file!(dejavu::sans::regular, "DejaVuSans.ttf"),
        (Family::Sans, _, true) => font_file!(dejavu::sans::oblique, "DejaVuSans-Oblique.ttf"),
        (Family::Serif, Weight::Bold, false) => font_file!(dejavu::serif::bold, "DejaVuSerif-Bold.ttf"),
        (Family::Serif, Weight::Bold, true) => {
            font_file!(dejavu::serif::bold_italic, "DejaVuSerif-BoldItalic.ttf")
        }
        (Family::Serif, _, false) => font_file!(dejavu::serif::regular, "DejaVuSerif.ttf"),
        (Family::Serif, _, true) => font_file!(dejavu::serif::italic, "DejaVuSerif-Italic.ttf"),
        (Family::Mono, Weight::Bold, false) => font_file!(dejavu::sans_mono::bold, "DejaVuSansMono-Bold.ttf"),
        (Family::Mono, Weight::Bold, true) => {
            font_file!(dejavu::sans_mono::bold_oblique, "DejaVuSansMono-BoldOblique.ttf")
        }
        (Family::Mono, _, false) => font_file!(dejavu::sans_mono::regular, "DejaVuSansMono.ttf"),
        (Family::Mono, _, true) => font_file!(dejavu::sans_mono::oblique, "DejaVuSansMono-Oblique.ttf"),
    }
}
