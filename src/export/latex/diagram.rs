//! A diagram in LaTeX's own `picture` environment, whose unit is the width of a letter.

use super::escape::escaped;
use super::{FONTS, MACROS};
use crate::diagram::{Drawing, ROW_HEIGHT, Stroke, Tone};

fn colour(tone: Tone) -> &'static str {
    match tone {
        Tone::Plain | Tone::Title => "black",
        Tone::Faint => "black!55",
        Tone::Current => "blue!70!black",
        Tone::Changed => "red!70!black",
    }
}

pub fn picture(drawing: &Drawing) -> String {
    let (width, height) = (drawing.size().0 + 2, drawing.size().1);
    let top = height as f64 * ROW_HEIGHT;
    let put = |(x, y): (f64, f64), what: String| format!("\\put({x:.2},{:.2}){{{what}}}\n", top - y);
    let mut out = format!(
        "{{\\ttfamily\\frenchspacing\\setlength\\unitlength{{\\fontcharwd\\font`x}}\\begin{{picture}}({width},{top:.2})\n"
    );
    for (stroke, tone) in drawing.strokes() {
        let ink = |what: String| format!("\\color{{{}}}{what}", colour(tone));
        match stroke {
            Stroke::Text(at, text) => {
                let set = escaped(&text);
                out += &put(at, ink(if tone == Tone::Title { format!("\\textbf{{{set}}}") } else { set }));
            }
            Stroke::Dot(at) => out += &put(at, ink("\\circle*{0.6}".into())),
            Stroke::Line { points, has_head } => {
                for (index, &[from, to]) in points.array_windows().enumerate() {
                    let (across, up) = (to.0 - from.0, from.1 - to.1);
                    let command = if has_head && index + 2 == points.len() { "vector" } else { "line" };
                    let sign = |length: f64| if length.abs() < 0.01 { 0 } else { length.signum() as i8 };
                    out += &match (sign(across), sign(up)) {
                        (0, 0) => String::new(),
                        (x @ 0, y) | (x, y @ 0) => {
                            put(from, ink(format!("\\{command}({x},{y}){{{:.2}}}", across.abs() + up.abs())))
                        }
                        // Its own lines come in few slopes, and no short ones.
                        _ => put(
                            from,
                            ink(format!(
                                "\\qbezier(0,0)({:.2},{:.2})({across:.2},{up:.2})",
                                across / 2.0,
                                up / 2.0
                            )),
                        ),
                    };
                }
            }
        }
    }
    out + "\\end{picture}}"
}

/// A whole document, on a page of the diagram's own size.
pub fn diagram_document(drawing: &Drawing) -> String {
    let (width, height) = drawing.size();
    // A letter of the typewriter font is 5.25 points wide.
    let [width, height] = [width as f64, height as f64 * ROW_HEIGHT].map(|letters| letters * 5.25 + 60.0);
    format!(
        "\\documentclass{{article}}\n{FONTS}\\usepackage{{xcolor}}\n\\usepackage[papersize={{{width:.0}pt,{height:.0}pt}},margin=20pt]{{geometry}}\n\
         {MACROS}\\pagestyle{{empty}}\n\\begin{{document}}\n\\noindent{}\n\\end{{document}}\n",
        picture(drawing)
    )
}
