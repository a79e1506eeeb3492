//! Colours and their names.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

/// A colour with straight alpha: 0 is invisible and 255 is opaque.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Color {
    pub red: u8,
    pub green: u8,
    pub blue: u8,
    pub alpha: u8,
}

impl Color {
    pub const BLACK: Color = Color::opaque(0, 0, 0);
    pub const WHITE: Color = Color::opaque(255, 255, 255);

    pub const fn opaque(red: u8, green: u8, blue: u8) -> Color {
        Color { red, green, blue, alpha: 255 }
    }

    /// The colour that `2htdp/image` means by `name`, whatever its case and spacing.
    pub fn from_racket_name(name: &str) -> Option<Color> {
        static NAMES: LazyLock<Names> = LazyLock::new(|| {
            let mut names: Names = entries(WEB).chain(entries(RACKET)).collect();
            names.remove("rebeccapurple");
            names.insert("transparent", Color { alpha: 0, ..Color::WHITE });
            names
        });
        // Two names mean another colour when they are written with a space.
        let name = name.to_lowercase();
        let plain = || name.replace(' ', "").replace("grey", "gray");
        NAMES.get(name.as_str()).or_else(|| NAMES.get(plain().as_str())).copied()
    }

    /// `#rgb`, `#rrggbb` or a web colour's name, whatever its case, spaces and underscores.
    pub fn from_web_name(name: &str) -> Option<Color> {
        static NAMES: LazyLock<Names> = LazyLock::new(|| entries(WEB).collect());
        let name = name.to_lowercase().replace([' ', '_'], "").replace("grey", "gray");
        match name.strip_prefix('#') {
            Some(digits) => from_hex(digits),
            None => NAMES.get(name.as_str()).copied(),
        }
    }

    /// The plainest name that `2htdp/image` has for it, or else its red, green and blue.
    pub(super) fn name(self) -> String {
        let opaque = Color { alpha: 255, ..self };
        let names = entries(WEB).chain(entries(RACKET)).map(|(name, _)| name);
        let own = names.filter(|name| Color::from_racket_name(name) == Some(opaque));
        let name = own.min_by_key(|name| (!COMMONEST.contains(name), name.len()));
        let name =
            name.map_or_else(|| format!("RGB {} {} {}", self.red, self.green, self.blue), String::from);
        match self.alpha {
            0 => "transparent".into(),
            255 => name,
            _ => format!("translucent {name}"),
        }
    }

    /// This colour seen through a further `opacity`.
    pub fn faded(self, opacity: u8) -> Color {
        Color { alpha: fraction_of(self.alpha, opacity), ..self }
    }

    pub fn rgb(self) -> [u8; 3] {
        [self.red, self.green, self.blue]
    }

    pub(super) fn premultiplied(self) -> [u8; 4] {
        let [red, green, blue] = self.rgb().map(|part| fraction_of(part, self.alpha));
        [red, green, blue, self.alpha]
    }

    /// As paint, which Racket premultiplies in 16 bits and then cuts short.
    pub(super) fn as_paint(self) -> [u8; 4] {
        let scaled = |part: u8| (((u32::from(part) * u32::from(self.alpha) * 257 + 127) / 255) >> 8) as u8;
        [self.red, self.green, self.blue, 255].map(scaled)
    }

    /// Where nothing was painted, Racket reports a transparent white.
    pub(super) fn from_premultiplied([red, green, blue, alpha]: [u8; 4]) -> Color {
        let straight = |part: u8| match alpha {
            0 => 255,
            _ => ((u32::from(part) * 255 + u32::from(alpha / 2)) / u32::from(alpha)).min(255) as u8,
        };
        Color { red: straight(red), green: straight(green), blue: straight(blue), alpha }
    }
}

/// `value × share / 255`, rounded.
#[inline]
pub(super) fn fraction_of(value: u8, share: u8) -> u8 {
    ((u32::from(value) * u32::from(share) + 127) / 255) as u8
}

/// Each of these has another name too, which may be shorter.
const COMMONEST: [&str; 5] = ["green", "cyan", "magenta", "brown", "purple"];

type Names = FxHashMap<&'static str, Color>;

fn entries(table: &'static str) -> impl Iterator<Item = (&'static str, Color)> {
    table.split(',').filter_map(|entry| {
        let (name, digits) = entry.trim().split_once('=')?;
        Some((name, from_hex(digits)?))
    })
}

fn from_hex(digits: &str) -> Option<Color> {
    let digits: Vec<u8> =
        digits.chars().map(|digit| Some(digit.to_digit(16)? as u8)).collect::<Option<_>>()?;
    match digits[..] {
        [red, green, blue] => Some(Color::opaque(red * 17, green * 17, blue * 17)),
        [a, b, c, d, e, f] => Some(Color::opaque(a * 16 + b, c * 16 + d, e * 16 + f)),
        _ => None,
    }
}

/// The named colours of CSS.
const WEB: &str = "
    aliceblue=f0f8ff, antiquewhite=faebd7, aqua=00ffff, aquamarine=7fffd4, azure=f0ffff, beige=f5f5dc,
    bisque=ffe4c4, black=000000, blanchedalmond=ffebcd, blue=0000ff, blueviolet=8a2be2, brown=a52a2a,
    burlywood=deb887, cadetblue=5f9ea0, chartreuse=7fff00, chocolate=d2691e, coral=ff7f50,
    cornflowerblue=6495ed, cornsilk=fff8dc, crimson=dc143c, cyan=00ffff, darkblue=00008b,
    darkcyan=008b8b, darkgoldenrod=b8860b, darkgray=a9a9a9, darkgreen=006400, darkkhaki=bdb76b,
    darkmagenta=8b008b, darkolivegreen=556b2f, darkorange=ff8c00, darkorchid=9932cc, darkred=8b0000,
    darksalmon=e9967a, darkseagreen=8fbc8f, darkslateblue=483d8b, darkslategray=2f4f4f,
    darkturquoise=00ced1, darkviolet=9400d3, deeppink=ff1493, deepskyblue=00bfff, dimgray=696969,
    dodgerblue=1e90ff, firebrick=b22222, floralwhite=fffaf0, forestgreen=228b22, fuchsia=ff00ff,
    gainsboro=dcdcdc, ghostwhite=f8f8ff, gold=ffd700, goldenrod=daa520, gray=808080, green=008000,
    greenyellow=adff2f, honeydew=f0fff0, hotpink=ff69b4, indianred=cd5c5c, indigo=4b0082, ivory=fffff0,
    khaki=f0e68c, lavender=e6e6fa, lavenderblush=fff0f5, lawngreen=7cfc00, lemonchiffon=fffacd,
    lightblue=add8e6, lightcoral=f08080, lightcyan=e0ffff, lightgoldenrodyellow=fafad2,
    lightgray=d3d3d3, lightgreen=90ee90, lightpink=ffb6c1, lightsalmon=ffa07a, lightseagreen=20b2aa,
    lightskyblue=87cefa, lightslategray=778899, lightsteelblue=b0c4de, lightyellow=ffffe0, lime=00ff00,
    limegreen=32cd32, linen=faf0e6, magenta=ff00ff, maroon=800000, mediumaquamarine=66cdaa,
    mediumblue=0000cd, mediumorchid=ba55d3, mediumpurple=9370db, mediumseagreen=3cb371,
    mediumslateblue=7b68ee, mediumspringgreen=00fa9a, mediumturquoise=48d1cc, mediumvioletred=c71585,
    midnightblue=191970, mintcream=f5fffa, mistyrose=ffe4e1, moccasin=ffe4b5, navajowhite=ffdead,
    navy=000080, oldlace=fdf5e6, olive=808000, olivedrab=6b8e23, orange=ffa500, orangered=ff4500,
    orchid=da70d6, palegoldenrod=eee8aa, palegreen=98fb98, paleturquoise=afeeee, palevioletred=db7093,
    papayawhip=ffefd5, peachpuff=ffdab9, peru=cd853f, pink=ffc0cb, plum=dda0dd, powderblue=b0e0e6,
    purple=800080, rebeccapurple=663399, red=ff0000, rosybrown=bc8f8f, royalblue=4169e1,
    saddlebrown=8b4513, salmon=fa8072, sandybrown=f4a460, seagreen=2e8b57, seashell=fff5ee,
    sienna=a0522d, silver=c0c0c0, skyblue=87ceeb, slateblue=6a5acd, slategray=708090, snow=fffafa,
    springgreen=00ff7f, steelblue=4682b4, tan=d2b48c, teal=008080, thistle=d8bfd8, tomato=ff6347,
    turquoise=40e0d0, violet=ee82ee, wheat=f5deb3, white=ffffff, whitesmoke=f5f5f5, yellow=ffff00,
    yellowgreen=9acd32";

/// What Racket adds to them, or means otherwise.
const RACKET: &str = "
    aquamarine=70d890, brown=843c24, cadet blue=60a0a0, cornflower blue=44406c, darkbrown=510900,
    darkpink=cc8d98, darkpurple=6d00bd, darkseagreen=8fbc8b, darkyellow=cccc00, gray=bebebe,
    green=00ff00, lightbrown=b76f57, lightgoldenrod=ffd853, lightorange=ffd833, lightpurple=d353ff,
    lightred=ff6666, lightturquoise=9b9bff, maroon=b03060, mediumbrown=843c24, mediumcyan=00ffff,
    mediumforestgreen=6b8e23, mediumgoldenrod=eaeaad, mediumgray=bebebe, mediumgreen=00ff00,
    mediumorange=ffa500, mediumpink=ffc0cb, mediumred=ff0000, mediumyellow=ffff00, navy=24248c,
    purple=a020f0, violetred=d02090";
